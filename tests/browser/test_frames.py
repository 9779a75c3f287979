"""Pictures sent ahead of a slider, and the quick way of drawing them."""

import os
import signal

import pytest
from playwright.sync_api import expect

from scripts.driving import PROJECTOR, grab, open_url, slider

MOVE = "(range, stop) => { range.value = stop; range.dispatchEvent(new Event('input')); }"
NOTE_HEADLINES = """() => {
    const parse = JSON.parse;
    window.received = new Set();
    JSON.parse = text => {
        for (const [headline] of text.matchAll(/Height [1-5]/g)) received.add(headline);
        return parse(text);
    };
}"""
# Every visible mark of the plot, as it is and as Plotly draws the same figure from nothing.
MARKS = """async () => {
    const marks = plot => [...plot.querySelectorAll('.subplot .trace :is(path, text), .legendtext')]
        .filter(mark => mark.getAttribute('d') || mark.textContent)
        .map(mark => [mark.textContent, ...['d', 'x', 'y', 'transform', 'text-anchor'].map(
            name => mark.getAttribute(name)), mark.style.fill, mark.style.stroke].join()).sort();
    const shown = document.querySelector('.live-plot');
    const fresh = document.body.appendChild(document.createElement('div'));
    const before = marks(shown);
    await Plotly.newPlot(fresh, structuredClone(shown.data), structuredClone(shown.layout));
    const both = [before, marks(fresh)];
    Plotly.purge(fresh);
    fresh.remove();
    return both;
}"""

# Which attributes of each trace Plotly takes for arrays. It needs them for the labels under the pointer.
ARRAYS = "document.querySelector('.live-plot')._fullData.map(trace => trace._arrayAttrs)"


def drag_to(page, control, stop):
    page.evaluate("window.drawn = false; addEventListener('picture', () => drawn = true, {once: true})")
    control.evaluate(MOVE, stop)
    page.wait_for_function("drawn")


@pytest.mark.parametrize("path", ["thresholds?m=100", "simulate?view=scenario"])
def test_moving_the_points_draws_what_a_full_drawing_would(visit, path):
    page = visit(path, PROJECTOR)
    page.evaluate(
        "window.moves = 0; document.querySelector('.live-plot').on('plotly_animating', () => moves++)"
    )
    grab(page, effect := slider(page, "Effect size"))
    for stop in (24, 22, 12, 0, 1, 28, 29):
        drag_to(page, effect, stop)
        shown, fresh = page.evaluate(MARKS)
        assert len(shown) > 20
        assert shown == fresh, stop
    assert page.evaluate("moves") >= 2


def test_a_drag_goes_on_from_frames_while_the_server_stands_still(visit, sample):
    page = visit(base=sample.url)
    page.evaluate(NOTE_HEADLINES)
    grab(page, height := slider(page, "Height"))
    drag_to(page, height, 4)
    page.wait_for_function("received.size >= 5")
    os.kill(sample.pid, signal.SIGSTOP)
    try:
        for stop in (3, 0, 2):
            drag_to(page, height, stop)
            expect(page.locator(".live-headline")).to_have_text(f"Height {stop + 1}")
            assert page.locator(".live-plot").evaluate("plot => plot.data[2].y[0]") == 3 * (stop + 1)
    finally:
        os.kill(sample.pid, signal.SIGCONT)
    page.mouse.up()
    expect(page).to_have_url(f"{sample.url}/?n=3")


def test_the_cached_search_of_plotlys_schema_gives_plotlys_own_answers(visit):
    page = visit("thresholds?m=100")
    cached = page.evaluate(ARRAYS)
    assert len({tuple(names) for names in cached}) >= 4

    def without_cache(route):
        response = route.fetch()
        route.fulfill(response=response, body=response.text().replace("findArray", "findGone"))

    page.route("**/internals.js", without_cache)
    assert open_url(page, page.url).evaluate(ARRAYS) == cached
