"""The live figure, in Chromium."""

import os
import re
import signal
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from fdrcore.ui.lessons import LESSONS
from scripts.driving import (
    PHONE,
    PROJECTOR,
    grab,
    heading,
    place_on,
    press,
    serving,
    settle,
    slider,
    type_number,
)

DRAWN = "JSON.stringify(document.querySelector('.live-plot').data.map(trace => [trace.x, trace.y, trace.z]))"


def changes(page, action):
    before = page.evaluate(DRAWN)
    action()
    page.wait_for_function(f"before => {DRAWN} !== before", arg=before)


def fits_and_follows_the_keyboard(page):
    expect(page.locator(".live-view")).to_be_in_viewport(ratio=1)
    controls = page.get_by_role("slider").all()
    assert controls
    for control in controls:
        assert control.get_attribute("aria-label")
        key = "PageUp" if control.input_value() == "0" else "PageDown"
        changes(page, lambda control=control, key=key: control.press(key))
        control.blur()
        page.locator(".live-figure[aria-busy=false]").wait_for()


@pytest.mark.parametrize("path", ["thresholds?seed=1", "simulate?view=scenario"])
def test_the_picture_moves_before_release_and_ends_as_its_link(visit, server, path):
    page = visit(path, PROJECTOR)
    plot, history = page.locator(".live-plot").element_handle(), page.evaluate("history.length")
    grab(page, effect := slider(page, "Effect size"))
    changes(page, lambda: page.mouse.move(*place_on(effect, 0.3)))
    assert "mu=" not in page.url
    page.mouse.move(*place_on(effect, 1), steps=25)
    page.mouse.up()
    settle(page)
    assert ("mu=6" in page.url, page.evaluate("history.length")) == (True, history + 1)
    assert plot.evaluate("plot => plot.isConnected")
    assert page.evaluate(DRAWN) == visit(page.url.removeprefix(f"{server.url}/"), PROJECTOR).evaluate(DRAWN)
    fits_and_follows_the_keyboard(page)


def test_every_lesson_fits_a_projector_and_follows_the_keyboard(visit):
    page = visit("learn", PROJECTOR)
    for number, lesson in enumerate(LESSONS.values(), 1):
        expect(page.get_by_role("img", name=lesson.title)).to_be_visible()
        expect(page.get_by_role("slider").first).to_be_disabled()
        press(page, "Show me")
        expect(page.locator(".live-caption")).to_be_in_viewport(ratio=1)
        expect(page.get_by_text(lesson.explanation)).to_be_in_viewport(ratio=1)
        settle(page)
        fits_and_follows_the_keyboard(page)
        if number < len(LESSONS):
            press(page, "Next")


def test_zoom_and_hidden_traces_outlast_new_pictures(visit):
    page = visit("simulate?reps=1000", PROJECTOR)
    expect(page.locator(".live-view")).to_be_in_viewport(ratio=1)
    page.locator(".legendtoggle").first.click()
    page.wait_for_function("document.querySelector('.live-plot').data[0].visible === 'legendonly'")
    area = page.locator(".nsewdrag").first
    page.mouse.move(*place_on(area, 0.2))
    page.mouse.down()
    page.mouse.move(*place_on(area, 0.6), steps=3)
    page.mouse.up()
    expect(page.get_by_role("button", name="Reset zoom")).to_be_visible()
    view = "plot => [plot.layout.xaxis.range, plot.data.map(trace => trace.visible)]"
    before = page.locator(".live-plot").evaluate(view)
    changes(page, lambda: slider(page, "Effect size").press("PageDown"))
    settle(page)
    assert page.locator(".live-plot").evaluate(view) == before
    page.get_by_role("tab", name="Map").click()
    expect(page.locator(".live-plot")).to_contain_text("FDR in %")
    expect(page.locator(".live-view")).to_be_in_viewport(ratio=1)


def test_a_student_types_lambda_and_draws_a_curve(visit):
    page = visit("thresholds", PROJECTOR)
    type_number(page, "λ", 0.07)
    expect(page.locator(".live-headline")).to_contain_text("BR-1S-0.07 ")
    expect(page).to_have_url(re.compile(r"lambdas=1\.4$"))
    type_number(page, "Level", 5)
    expect(page.get_by_role("alert").filter(has_text="α must be a number from 1e-08 to 0.99")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Level")).to_have_value("0.05")

    page.get_by_text("Draw your own curve").click()
    expect(headline := page.locator(".live-headline")).to_contain_text("within α")
    settle(page)
    expect(page.locator(".live-view")).to_be_in_viewport(ratio=1)
    slider(page, "at 100% of the ranks").press("PageUp")
    expect(page).to_have_url(re.compile("_1x1.1&"))
    x, y = place_on(slider(page, "at 40% of the ranks"), 0.5)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - 60, steps=3)
    expect(headline).to_contain_text("it breaks α")
    page.mouse.up()
    settle(page)
    page.get_by_role("link", name="Open these curves in Simulate").click()
    expect(page.get_by_text("the 5% level")).to_contain_text("Own curve")


def test_leaving_the_page_at_once_keeps_a_typed_value_and_opens_the_next(visit):
    page = visit("thresholds")
    page.get_by_role("spinbutton", name="Level").fill("0.02")
    page.get_by_role("link", name="Analyze").evaluate("link => { link.focus(); link.click(); }")
    expect(page.get_by_role("textbox", name="False discovery rate")).to_have_value("2%")
    settle(page)
    expect(heading(page)).to_be_visible()


def test_a_stalled_server_and_a_lost_connection_are_shown(visit):
    with serving() as doomed:
        page = visit("thresholds", base=doomed.url)
        os.kill(doomed.pid, signal.SIGSTOP)
        slider(page, "Effect size").press("End")
        expect(page.locator(".live-trouble")).to_contain_text("not up to date")
        os.kill(doomed.pid, signal.SIGCONT)
        expect(page).to_have_url(re.compile("mu=6"))
        expect(page.locator(".live-trouble")).to_be_hidden()
        os.kill(doomed.pid, signal.SIGKILL)
        expect(page.locator(".live-trouble")).to_contain_text("connection to the server is lost")


def test_a_figure_is_saved_for_a_journal_from_a_dark_phone(visit, downloaded):
    page = visit("paper?figure=1", PHONE | {"color_scheme": "dark"})

    def saved(choice):
        page.get_by_text("Save figure").click()
        return downloaded(page, page.get_by_role("button", name=choice).click)

    with Image.open(saved("PNG, one column")) as png:
        assert png.info["dpi"] == pytest.approx((300, 300), abs=0.01)
        assert png.width == round(89 / 25.4 * 300)
        assert png.convert("RGBA").getpixel((0, 0)) == (255, 255, 255, 255)
    svg = ElementTree.parse(saved("SVG, two columns")).getroot()
    assert svg.get("width") == "183mm"
    assert "FDR09-⅓" in "".join(svg.itertext())


def test_a_click_that_coincides_with_a_figures_request_is_not_lost(visit):
    page = visit("thresholds?seed=1")
    # Done in one task, both reach the server in one message.
    slider(page, "Effect size").evaluate(
        """(range, button) => {
            range.value = 0;
            range.dispatchEvent(new Event('input'));
            queueMicrotask(() => button.click());
        }""",
        page.get_by_role("button", name="New study").element_handle(),
    )
    expect(page).to_have_url(re.compile(r"seed=(?!1\b)"))


def test_a_figures_request_does_not_undo_the_click_before_it(visit):
    page = visit("learn?lesson=bending&pi0=0.5")
    following = list(LESSONS.values())[list(LESSONS).index("bending") + 1]
    # The request leaves before the page's answer has come, so it still names the old lesson.
    slider(page, "Effect size").evaluate(
        """(range, next) => {
            next.click();
            setTimeout(() => {
                range.value = 0;
                for (const kind of ['input', 'mouseup']) range.dispatchEvent(new Event(kind));
            }, 15);
        }""",
        page.get_by_role("button", name="Next").element_handle(),
    )
    page.wait_for_timeout(1000)
    settle(page)
    assert heading(page).inner_text() == following.title
