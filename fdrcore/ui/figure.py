"""The live figure, which draws every figure of the app. browser/figure.js is its other half.

    def draw(at: SliderValues) -> Picture:
        found = family.tally(method, at[ALPHA]).discoveries
        return Picture(some_figure(family, at[ALPHA]), headline=f"{found} discoveries")

    live_chart(draw, "discoveries", "Sorted p-values", [LEVEL_SLIDER])

- During a drag only `draw` runs, so it must not call Streamlit, and only the Picture's texts follow.
  On release the setting is kept, the URL is written, and the whole page runs.
- While `at.dragging`, `ALPHA.value` is still the value from before the drag: frame the axes by that, and
  they stay still. Drawing takes about 30 µs a marker, so send a few hundred.
- A slider has a box for typing any value, and stands in for the setting's Streamlit widget.
- Pointing at a legend's entry, or focusing it, fades the traces of every other `legendgroup`.
- Every figure has a "Save figure" button: SVG or PNG, on white, one or two columns wide.
- `display.chart` is the short form for a figure with no sliders.
"""

import time
import uuid
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.figures.formats import as_json
from fdrcore.figures.style import Figure
from fdrcore.ui.assets import mount
from fdrcore.ui.frames import ARRIVALS, IN_ADVANCE, SHARED, Frame, FrameStore, frame_key
from fdrcore.ui.housekeeping import has_own_data
from fdrcore.ui.internals import connected_session, only_fragments_run, page_widget_changed
from fdrcore.ui.settings import fingerprint, page_settings, with_present_settings
from fdrcore.ui.sliders import Control, Slider, SliderValues

# How long a reply may spend on frames that are not yet drawn, by the kind of request. Whatever the visitor
# does next has to wait that long.
_SECONDS_FOR_FRAMES = {"preview": 0.06, "ahead": 0.12, "preload": 0.1}
_MOST_FRAMES = 24  # in one reply, as in browser/frames.js
_BYTES_UNSHARED = 10**7
# How long each sharper picture takes. With sliders, a drag may have to wait that long.
_TIME_BUDGET, _TIME_BUDGET_WITH_SLIDERS = 0.8, 0.25
_TIME_BUDGET_AT_FIRST = 0.0


@dataclass(frozen=True)
class Picture:
    """The texts are shown as they are, never as Markdown or HTML, so they may hold users' text."""

    figure: Figure
    headline: str = ""  # above the figure, in bold
    caption: str = ""  # under the sliders
    status: str = ""  # in small print
    progress: float = 1.0  # until it is 1, the browser keeps asking for a sharper picture
    model: str = ""  # the settings that it is for: under the headline, and at the foot of a saved file


def blank(height: int, message: str) -> Picture:
    """In place of a figure that cannot be drawn, so that its sliders can still undo the cause."""
    hidden = {"visible": False}
    return Picture(Figure(data=[], layout={"height": height, "xaxis": hidden, "yaxis": hidden}), message)


@dataclass(frozen=True)
class _Chart:
    draw: Callable[[SliderValues], Picture]
    name: str
    alt: str
    sliders: Sequence[Control]
    ahead: bool
    preload: bool
    page_waits: bool
    key: str
    height: int

    def values(self, sent: Mapping[str, object], time_budget: float = 0) -> SliderValues:
        moved: dict[Any, Any] = {}
        for slider in self.sliders:
            if slider.setting.name in sent:
                moved[slider.setting] = slider.read(sent[slider.setting.name], SliderValues(moved))
        return SliderValues(moved, time_budget)

    def receive(self) -> None:
        request = dict(st.session_state[self.key].get("request") or {})
        st.session_state[f"{self.key}.answers"] = request.get("id")
        if request.get("kind") in ("keep", "release"):
            try:
                for setting, value in self.values(request["moved"]).moved.items():
                    setting.set(value)
            except InputError as error:
                request["fault"] = str(error)
        st.session_state[f"{self.key}.request"] = request

    def take_request(self) -> dict[str, Any]:
        request: dict[str, Any] = st.session_state.pop(f"{self.key}.request", {})
        return request

    def handles(self, at: SliderValues) -> dict[str, Any] | None:
        return next((one.describe(at) for one in self.sliders if not isinstance(one, Slider)), None)

    def positions(self, at: SliderValues) -> dict[str, float]:
        return {one.setting.name: one.position(at) for one in self.sliders if isinstance(one, Slider)}

    def attempt(self, sent: Mapping[str, object], time_budget: float = 0) -> tuple[SliderValues, Picture]:
        try:
            at = self.values(sent, time_budget)
            return at, self.draw(at)
        except InputError as error:
            return SliderValues(), blank(self.height, str(error))

    def frame(self, sent: Mapping[str, object], time_budget: float = 0) -> Frame:
        at, picture = self.attempt(sent, time_budget)
        controls = {"positions": self.positions(at), "handles": self.handles(at)}
        return Frame(as_json(vars(picture)), as_json(controls), picture.progress == 1)

    def basis(self) -> Hashable:
        """All that a frame depends on, but for the values that it is asked for by."""
        sliders = [slider.setting for slider in self.sliders] if self.preload else []
        return self.key, page_settings(without=sliders)

    def prepare_for_a_class(self) -> None:
        """Once several visitors have come to these settings, draw every frame before any is asked for."""
        basis, visitor = self.basis(), connected_session()
        if not visitor or has_own_data() or not ARRIVALS.makes_a_class(basis, visitor):
            return
        draw = with_present_settings(self.frame)
        sliders = [one.describe(SliderValues()) for one in self.sliders if isinstance(one, Slider)]
        for step in (4, 2, 1):  # soon there are some all along each slider
            for sent in ({one["name"]: stop} for one in sliders for stop in one["stops"][::step]):
                IN_ADVANCE.submit(SHARED.draw_unless_taken, frame_key(basis, sent), partial(draw, sent))

    def send_frames(self, kind: str, moved: dict[str, object], wanted: list[dict[str, object]]) -> None:
        """The picture for `moved`, and those of `wanted` that are ready or can be in time."""
        # Whatever `ahead` promises, nothing is shared by a visitor whose own data could be in it.
        store = FrameStore(_BYTES_UNSHARED) if has_own_data() else SHARED
        key, draw, final = (
            partial(frame_key, self.basis()),
            with_present_settings(self.frame),
            kind == "preload",
        )
        picture: Picture | bytes
        if moved:
            place = self.positions(SliderValues()) | moved if self.preload else moved
            picture = store.get(key(place), partial(draw, place)).picture
        else:
            _, picture = self.attempt({})
        deadline = time.monotonic() + _SECONDS_FOR_FRAMES[kind]
        for sent in wanted:
            if (left := deadline - time.monotonic()) > 0:
                store.draw_unless_taken(key(sent), partial(draw, sent, left if final else 0), final)
        ready = ((sent, store.find(key(sent), final)) for sent in wanted)
        frames = [[sent, frame.picture, frame.controls] for sent, frame in ready if frame]
        try:
            at = self.values(moved)
        except InputError:
            at = SliderValues()
        self.send(picture, at, moved=moved, frames=as_json(frames))

    def answer(self) -> None:
        """A request that came while the rest of the page stood still."""
        request = self.take_request()
        kind, moved = request.get("kind", ""), request.get("moved", {})
        is_for_the_page = kind == "release" or "fault" in request or (kind == "stop" and self.page_waits)
        if is_for_the_page or (only_fragments_run() and page_widget_changed()):
            st.session_state[f"{self.key}.request"] = request
            st.rerun()
        if self.ahead and kind in _SECONDS_FOR_FRAMES:
            self.send_frames(kind, moved, request.get("frames", [])[:_MOST_FRAMES])
            return
        time_budget = 0.0
        if kind == "sharpen":
            time_budget = _TIME_BUDGET_WITH_SLIDERS if self.sliders else _TIME_BUDGET
        at, picture = self.attempt(moved, time_budget)
        if kind == "sharpen" and picture.progress == 1 and self.page_waits:
            st.rerun()
        self.send(picture, at, moved=moved)

    def send(self, picture: Picture | bytes, at: SliderValues, **extra: object) -> None:
        reply = {
            "answers": st.session_state.get(f"{self.key}.answers"),
            "session": st.session_state.setdefault("session", uuid.uuid4().hex),
            "picture": vars(picture) if isinstance(picture, Picture) else picture,
            "sliders": [one.describe(at) for one in self.sliders if isinstance(one, Slider)],
            "handles": self.handles(at),
            "context": fingerprint(without=[slider.setting for slider in self.sliders]),
            "name": self.name,
            "alt": self.alt,
            "ahead": str(hash(self.basis())) if self.ahead else "",
            "preload": self.preload,
            "moved": {},
            "frames": [],
            "fault": "",
        }
        mount("figure", self.key, reply | extra, on_request_change=self.receive)


def live_chart(
    draw: Callable[[SliderValues], Picture],
    name: str,
    alt: str,
    sliders: Sequence[Control] = (),
    ahead: bool = False,
    key: str | None = None,
    page_waits: bool = False,
    preload: bool = False,
) -> bool:
    """Returns whether the picture is final: as sharp as it gets, or stopped by the visitor.

    Args:
        draw: The picture for any values of the sliders.
        name: For the saved file. Also the key, unless one is given.
        alt: What the figure shows, for a screen reader.
        sliders: Their settings must be among the page's.
        ahead: Send pictures ahead along the slider in hand, and share them between visitors. Only for a
            `draw` that is quick, and depends on nothing but the page's settings.
        key: Tells apart two figures of one name. Under a new key, zoom and hidden traces are forgotten.
        page_waits: Run the whole page again once the picture is final, for a page that shows more then.
        preload: With `ahead`, send the final picture for every stop of every slider before any is touched.
            Only for a few stops, and a `draw` that reads the sliders through its argument alone.
    """
    # Drawn outside the fragment, so that bad input reaches the page's own handling of it.
    picture = draw(SliderValues(time_budget=_TIME_BUDGET_AT_FIRST))
    key, height = f"figure-{key or name}", picture.figure["layout"]["height"]
    chart = _Chart(draw, name, alt, sliders, ahead, ahead and preload, page_waits, key, height)
    request, unsent = chart.take_request(), [picture]

    @st.fragment
    def follow() -> None:
        if unsent:
            chart.send(unsent.pop(), SliderValues(), fault=request.get("fault", ""))
        else:
            chart.answer()

    follow()
    if ahead and not preload:
        chart.prepare_for_a_class()
    return picture.progress == 1 or request.get("kind") == "stop"
