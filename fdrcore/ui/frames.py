"""Pictures that are sent ahead of a slider. Visitors with the same settings share them."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

# This many visitors who open one link within these seconds are a class, and will soon all drag at once.
_CLASS, _ARRIVING_WITHIN = 5, 120


@dataclass(frozen=True)
class Frame:
    """In JSON, which takes a good part of the time to make."""

    picture: bytes
    controls: bytes  # where the other sliders and the handles stand in it
    is_final: bool


class FrameStore:
    """The frames last used, up to `most_bytes`. No two threads draw the same one at once."""

    def __init__(self, most_bytes: int) -> None:
        self._room = most_bytes
        self._frames: OrderedDict[Hashable, Frame] = OrderedDict()
        self._being_drawn: set[Hashable] = set()
        self._changed = threading.Condition()

    def find(self, key: Hashable, final: bool = False) -> Frame | None:
        with self._changed:
            frame = self._frames.get(key)
            if frame is None or (final and not frame.is_final):
                return None
            self._frames.move_to_end(key)
            return frame

    def draw_unless_taken(self, key: Hashable, draw: Callable[[], Frame], final: bool = False) -> None:
        """See that the frame is stored, or that another thread is at work on it."""
        with self._changed:
            if key in self._being_drawn or self.find(key, final):
                return
            self._being_drawn.add(key)
        self._draw(key, draw)

    def get(self, key: Hashable, draw: Callable[[], Frame]) -> Frame:
        """The frame, whether it is stored, must be waited for, or must be drawn."""
        with self._changed:
            self._changed.wait_for(lambda: key in self._frames or key not in self._being_drawn)
            if frame := self.find(key):
                return frame
            self._being_drawn.add(key)
        return self._draw(key, draw)

    def _draw(self, key: Hashable, draw: Callable[[], Frame]) -> Frame:
        try:
            frame = draw()
            with self._changed:
                self._store(key, frame)
            return frame
        finally:
            with self._changed:
                self._being_drawn.remove(key)
                self._changed.notify_all()

    def _store(self, key: Hashable, frame: Frame) -> None:
        if rougher := self._frames.pop(key, None):
            self._room += len(rougher.picture)
        self._frames[key] = frame
        self._room -= len(frame.picture)
        while self._room < 0:
            self._room += len(self._frames.popitem(last=False)[1].picture)


class Arrivals:
    """Who has lately come to which settings."""

    def __init__(self) -> None:
        self._visitors: dict[Hashable, tuple[float, set[str]]] = {}  # since when, and who
        self._lock = threading.Lock()

    def makes_a_class(self, settings: Hashable, visitor: str) -> bool:
        """Note an arrival. True for the one with whom they become a class."""
        now = time.monotonic()
        with self._lock:
            self._visitors = {
                key: seen for key, seen in self._visitors.items() if now - seen[0] < _ARRIVING_WITHIN
            }
            _, visitors = self._visitors.setdefault(settings, (now, set()))
            is_new = visitor not in visitors
            visitors.add(visitor)
            return is_new and len(visitors) == _CLASS


def frame_key(basis: Hashable, sent: Mapping[str, object]) -> Hashable:
    # Handles send a list.
    values = (tuple(value) if isinstance(value, list) else value for value in sent.values())
    return basis, frozenset(zip(sent, values, strict=True))


# About 2,500 frames: every stop of every slider, for nine links.
SHARED = FrameStore(64 * 10**6)
ARRIVALS = Arrivals()
# One thread, so that it takes little from the visitors' own.
IN_ADVANCE = ThreadPoolExecutor(1, thread_name_prefix="frames")
