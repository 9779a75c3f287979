"""Thirty visitors dragging from one link: python -m benchmarks.same_link

Each speaks Streamlit's protocol and asks for frames as ui/browser/frames.js does, so the browsers' cost is
not measured. All open the link on a fresh server. A little later, each drags a slider of their choice to and
fro, all at once. They let go at different values, so in a second drag they share next to nothing.
"""

import asyncio
import random
import statistics
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field

import psutil

from benchmarks.classroom import VISITORS, Record, Visitor, connection
from benchmarks.timing import report, report_rate
from scripts.driving import Server, serving

LINKS = {"Thresholds": ("thresholds", ""), "One scenario": ("simulate", "view=scenario")}
_SECONDS_READING, _SECONDS = 5, 5
_STOPS_A_SECOND = 30  # from end to end of a slider in two seconds
_MOST_DRAWN = 20  # a second, by a browser
_MOST_ASKED, _BEHIND = 24, 3  # as in frames.js


@dataclass
class Drag:
    name: str
    stops: list[float]
    finger: int
    direction: int
    frames: set[int] = field(default_factory=set)
    is_held: bool = True

    def step(self) -> None:
        if self.finger + self.direction not in range(len(self.stops)):
            self.direction = -self.direction
        self.finger += self.direction

    def at(self, stop: int) -> dict[str, float]:
        return {self.name: self.stops[stop]}

    def missing(self) -> list[int]:
        def cost(stop: int) -> float:
            steps = stop - self.finger
            return abs(steps) * (1, 4, 2, 4)[stop % 4] * (_BEHIND if steps * self.direction < 0 else 1)

        return sorted(set(range(len(self.stops))) - self.frames - {self.finger}, key=cost)[:_MOST_ASKED]

    async def fetch(self, visitor: Visitor) -> None:
        while self.is_held:
            finger, wanted = self.finger, self.missing()
            if finger in self.frames and not wanted:
                return
            kind = "ahead" if finger in self.frames else "preview"
            reply = await visitor.ask(kind, moved=self.at(finger), frames=list(map(self.at, wanted)))
            self.frames |= {finger, *(self.stops.index(sent[self.name]) for sent, *_ in reply["frames"])}

    async def watch(self) -> float:
        """New pictures a second: the frame nearest the finger, whenever the browser is free to draw."""
        started, shown, steps, pictures = time.monotonic(), self.finger, 0, 0
        while (elapsed := time.monotonic() - started) < _SECONDS:
            while steps <= elapsed * _STOPS_A_SECOND:
                self.step()
                steps += 1
            nearest = min(self.frames, key=lambda stop: abs(stop - self.finger), default=shown)
            pictures += nearest != shown
            shown = nearest
            await asyncio.sleep(1 / _MOST_DRAWN - (time.monotonic() - started) % (1 / _MOST_DRAWN))
        self.is_held = False
        return pictures / _SECONDS


async def drag(visitor: Visitor, rng: random.Random) -> float:
    slider = rng.choice(visitor.reply["sliders"])
    stops = slider["stops"]
    moving = Drag(slider["name"], stops, stops.index(slider["value"]), rng.choice((-1, 1)))
    rate, _ = await asyncio.gather(moving.watch(), moving.fetch(visitor))
    await visitor.ask("release", moved=moving.at(rng.randrange(len(stops))))
    return rate


async def lecture(server: Server, name: str) -> None:
    record, rng, process = Record(), random.Random(0), psutil.Process(server.pid)
    async with AsyncExitStack() as stack:
        sockets = [await stack.enter_async_context(connection(server)) for _ in range(VISITORS)]
        visitors = [Visitor(socket, record, *LINKS[name]) for socket in sockets]
        for visitor in visitors:
            await visitor.ask()
        await asyncio.sleep(_SECONDS_READING)
        for which, target in (("from the same link", 10), ("each from settings of their own", 2)):
            before = process.cpu_times()
            rates = await asyncio.gather(*(drag(visitor, rng) for visitor in visitors))
            spent = sum(process.cpu_times()[:2]) - sum(before[:2])
            what = f"{name}, {which}, pictures a second"
            report_rate(f"{what}: median visitor", statistics.median(rates), target)
            report_rate(f"{what}: slowest visitor", min(rates), target)
            print(f"The server took {spent:.1f} s of processor time, with the releases.")
    report("Errors", record.errors, 0)


def main() -> None:
    with serving() as server:
        for name in LINKS:
            asyncio.run(lecture(server, name))


if __name__ == "__main__":
    main()
