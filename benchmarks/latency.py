"""In Chromium, how soon pictures come: python -m benchmarks.latency [PART ...]

The parts are visits, drags, analyze, lessons, clicks, runs and million.
"""

import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, expect

from benchmarks.files import write_table
from benchmarks.timing import report, report_rate
from fdrcore.ui.lessons import LESSONS
from scripts.driving import (
    PROJECTOR,
    choose,
    chromium,
    grab,
    heading,
    open_url,
    press,
    serving,
    settle,
    slider,
    type_level,
    type_number,
)

_CHANGES, _VISITS, _DRAG_SECONDS = 7, 3, 3

# The live figure fires "picture" when it has drawn a new one. The next animation frame shows it.
_STOPWATCH = """() => {
    let started = 0;
    for (const kind of ['keydown', 'pointerup'])
        addEventListener(kind, event => started = event.timeStamp, true);
    window.elapsed = new Promise(done => addEventListener(
        'picture', () => requestAnimationFrame(() => done(performance.now() - started)), {once: true}));
}"""
# A finger that moves one stop at every animation frame, to and fro. Counts the frames with a new picture.
_DRAG = """(range, seconds) => new Promise(done => {
    const started = performance.now();
    let fresh = false, shown = 0, step = 1;
    addEventListener('picture', () => fresh = true);
    const frame = () => {
        shown += fresh;
        fresh = false;
        if (performance.now() - started > 1000 * seconds) return done(shown / seconds);
        if (range.valueAsNumber + step > range.max || range.valueAsNumber + step < 0) step = -step;
        range.valueAsNumber += step;
        range.dispatchEvent(new Event('input'));
        requestAnimationFrame(frame);
    };
    frame();
})"""


@dataclass(frozen=True)
class Visitor:
    browser: Browser
    url: str

    def blank_page(self) -> Page:
        """With nothing cached."""
        for context in self.browser.contexts:
            context.close()
        return self.browser.new_page(**PROJECTOR)

    def page_at(self, path: str) -> Page:
        return open_url(self.blank_page(), f"{self.url}/{path}")


def measure_drag(page: Page, what: str, label: str, target: float) -> None:
    grab(page, control := slider(page, label))
    rate = control.evaluate(_DRAG, _DRAG_SECONDS)
    page.mouse.up()
    settle(page)
    report_rate(f"Dragging {what}, pictures a second", rate, target)


def measure(page: Page, what: str, target: float, change: Callable[[Page, int], object]) -> None:
    times = []
    for step in range(_CHANGES):
        page.evaluate(_STOPWATCH)
        change(page, step)
        times.append(page.evaluate("window.elapsed") / 1000)
        settle(page)
    report(f"{what}, median seconds", statistics.median(times), target, f"slowest {max(times):.2f}")


def new_level(page: Page, step: int) -> None:
    type_number(page, "Level", round(0.06 + step / 100, 2))


def new_percentage(page: Page, step: int) -> None:
    type_level(page, f"{6 + step}%")


def drags(visitor: Visitor) -> None:
    for name, path in {"Thresholds": "thresholds", "One scenario": "simulate?view=scenario"}.items():
        for label in ("Level", "Effect size", "Share of nulls"):
            measure_drag(visitor.page_at(path), f"{name}, {label.lower()}", label, 20)
    measure_drag(visitor.page_at("thresholds"), "Thresholds, λ", "λ", 20)


def analyze(visitor: Visitor) -> None:
    measure_drag(visitor.page_at(""), "Analyze, α", "Level", 10)


def lessons(visitor: Visitor) -> None:
    page = visitor.page_at("learn")
    for number, lesson in enumerate(LESSONS.values(), 1):
        press(page, "Show me")
        settle(page)
        for one in lesson.sliders:
            measure_drag(page, f"lesson {number}, {one.setting.name}", one.setting.label, 20)
        if number < len(LESSONS):
            press(page, "Next")
            settle(page)


def clicks(visitor: Visitor) -> None:
    def again(page: Page, _: int) -> None:
        press(page, "New study")

    measure(visitor.page_at(""), "Analyze, α typed", 0.2, new_percentage)
    measure(page := visitor.page_at("thresholds"), "Thresholds, α typed", 0.15, new_level)
    measure(page, "Thresholds, New study", 0.15, again)
    measure(visitor.page_at("simulate?view=scenario"), "One scenario, α typed", 0.15, new_level)
    measure(visitor.page_at("learn?seed=1"), "Lesson 1, New study", 0.15, again)
    measure(visitor.page_at("learn"), "The next lesson", 0.15, lambda page, _: press(page, "Next"))


def runs(visitor: Visitor) -> None:
    """The first picture of a simulation that nobody has asked for before."""
    for view in ("sweep", "map"):
        measure(visitor.page_at(f"simulate?view={view}"), f"First picture of a {view}", 0.5, new_level)
    page, times = visitor.page_at("paper?figure=1"), []
    for tab in page.get_by_role("tab").all()[1:]:
        page.evaluate(_STOPWATCH)
        tab.click()
        times.append(page.evaluate("window.elapsed") / 1000)
        settle(page)
    report(
        "First picture of a Paper figure, median seconds",
        statistics.median(times),
        0.5,
        f"slowest {max(times):.2f}",
    )


def visits(visitor: Visitor) -> None:
    for path in ("", "thresholds", "simulate", "learn"):
        times = []
        for _ in range(_VISITS):
            page = visitor.blank_page()
            page.add_init_script(f"({_STOPWATCH})()")
            page.goto(f"{visitor.url}/{path}")
            times.append(page.evaluate("window.elapsed") / 1000)
            settle(page)
        report(
            f"A first visit to /{path}, median seconds",
            statistics.median(times),
            2.5,
            f"slowest {max(times):.2f}",
        )


def million(visitor: Visitor) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_table(path := Path(folder, "million.csv"), 10**6)
        page = visitor.page_at("")
        page.locator("input[type=file]").set_input_files(path)
        expect(heading(page)).to_contain_text("of 1,000,000")
    settle(page)
    measure(page, "A million p-values, α typed", 0.4, new_percentage)
    methods = ("BR-2S", "q-value", "GBS", "BR-1S", "Holm: guards", "Yekutieli, original", "Median LSU")
    measure(page, "A million p-values, method", 0.4, lambda page, step: choose(page, "Method", methods[step]))
    measure_drag(page, "α at a million p-values", "Level", 10)


def main(wanted: list[str]) -> None:
    with serving() as server, chromium() as browser:
        for part in (visits, drags, analyze, lessons, clicks, runs, million):
            if part.__name__ in wanted or not wanted:
                part(Visitor(browser, server.url))


if __name__ == "__main__":
    main(sys.argv[1:])
