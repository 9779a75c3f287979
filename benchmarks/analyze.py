"""In Chromium, how soon Analyze answers: python -m benchmarks.analyze"""

import statistics

from benchmarks.latency import Visitor, measure, new_percentage
from benchmarks.timing import report
from scripts.driving import chromium, serving, settle

_CHANGES, _VISITS = 7, 3

# From the key to the animation frame that shows another headline.
_HEADLINE_STOPWATCH = """() => {
    let started = 0;
    addEventListener('keydown', event => started = event.timeStamp, true);
    const headline = () => document.querySelector('[data-testid=stMain] h2').textContent, before = headline();
    window.elapsed = new Promise(done => {
        const look = () =>
            headline() === before ? requestAnimationFrame(look) : done(performance.now() - started);
        look();
    });
}"""


def typed_level(visitor: Visitor) -> None:
    page, times = visitor.page_at(""), []
    for step in range(_CHANGES):
        page.evaluate(_HEADLINE_STOPWATCH)
        new_percentage(page, step)
        times.append(page.evaluate("window.elapsed") / 1000)
        settle(page)
    report(
        "A typed level to the answer, median seconds",
        statistics.median(times),
        0.2,
        f"slowest {max(times):.2f}",
    )
    measure(page, "A typed level to the picture", 0.2, new_percentage)


def first_visit(visitor: Visitor, path: str) -> float:
    page = visitor.blank_page()
    page.add_init_script("addEventListener('picture', () => window.drawnAt ??= performance.now())")
    page.goto(f"{visitor.url}/{path}")
    return float(page.wait_for_function("window.drawnAt", polling=500).json_value()) / 1000


def first_visits(visitor: Visitor) -> None:
    # In turns, so that both meet the same load.
    pairs = [(first_visit(visitor, ""), first_visit(visitor, "thresholds")) for _ in range(_VISITS)]
    own, other = (statistics.median(times) for times in zip(*pairs, strict=True))
    report("A first visit, median seconds", own, round(other, 2), "the target is Thresholds' time")


if __name__ == "__main__":
    with serving() as server, chromium() as browser:
        typed_level(Visitor(browser, server.url))
        first_visits(Visitor(browser, server.url))
