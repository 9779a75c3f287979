"""The teacher and the statistician, in Chromium. The scientist is in test_scientist.py."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import fdrcore
from fdrcore.ui.lessons import LESSONS
from fdrcore.ui.navigation import PAGES
from scripts.driving import (
    PHONE,
    choose,
    heading,
    place_on,
    press,
    serving,
    settle,
    slider,
    type_number,
)


def test_a_class_follows_every_lesson_on_a_phone(visit):
    page = visit("learn", PHONE)
    touches = page.context.new_cdp_session(page)

    def touch(kind, *points):
        touches.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        )

    for number, (key, lesson) in enumerate(LESSONS.items(), 1):
        expect(heading(page)).to_have_text(lesson.title)
        expect(heading(page)).to_be_in_viewport()
        assert number == 1 or page.url.endswith(f"lesson={key}")
        press(page, lesson.right_guess)
        expect(control := page.get_by_role("slider").first).to_be_enabled()
        settle(page)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        page.locator(".live-view").evaluate("view => view.scrollIntoView({block: 'center'})")
        expect(page.locator(".live-view")).to_be_in_viewport(ratio=0.99)
        before = (headline := page.locator(".live-headline")).inner_text()
        touch("touchStart", place_on(control, control.evaluate("range => range.value / range.max")))
        for share in (0.5, 0.3, 0.2):
            touch("touchMove", place_on(control, share))
        expect(headline).not_to_have_text(before)  # the finger is still down
        touch("touchEnd")
        expect(page).to_have_url(re.compile(f"{lesson.sliders[0].setting.name}="))
        if number < len(LESSONS):
            press(page, "Next")
    press(page, "Previous")
    page.get_by_role("link", name="Open the fixed curves").click()
    expect(page.locator(".live-plot")).to_contain_text("Threshold ÷ LSU's")


def test_a_slider_is_kept_by_other_controls_by_the_link_and_by_back(visit):
    page = visit("learn?lesson=bending&pi0=0.5")
    slider(page, "Effect size").press("Home")
    expect(page).to_have_url(re.compile("mu=1&"))
    press(page, "FDR09")
    expect(headline := page.locator(".live-headline")).to_contain_text("FDR09")
    settle(page)
    with_fdr09 = headline.inner_text()
    page.get_by_role("link", name="Open this study").click()
    expect(page.get_by_role("spinbutton", name="Effect size")).to_have_value("1")
    settle(page)
    page.go_back()
    expect(headline).to_have_text(with_fdr09)
    settle(page)
    page.go_back()
    expect(headline).to_contain_text("BR-1S")
    settle(page)
    page.go_back()
    expect(slider(page, "Effect size")).to_have_attribute("aria-valuetext", "2.5")


def test_a_statistician_finds_where_storey_fails_and_shares_the_link(visit, downloaded, server):
    page = visit("simulate")
    verdict = page.locator(".live-headline")
    expect(verdict).to_contain_text("Storey-½ exceeds the 5% level from ρ = 0.05 to 1")
    type_number(page, "Number of tests", 40)
    settle(page)
    choose(page, "Show power as", "Relative to oracle")
    expect(page.locator(".js-plotly-plot:visible .y2title")).to_have_text("Power relative to the oracle")
    settle(page)

    colleague = visit(page.url.removeprefix(f"{server.url}/"))
    expect(colleague.get_by_role("spinbutton", name="Number of tests")).to_have_value("40")
    expect(colleague.locator(".live-headline")).to_have_text(verdict.inner_text())
    expect(colleague.locator(".js-plotly-plot:visible .y2title")).to_have_text("Power relative to the oracle")

    colleague.get_by_text("All the numbers").click()
    table = pd.read_csv(downloaded(colleague, "Download the results")).query("method == 'lsu' and rho == 0")
    assert table["fdr"].item() == pytest.approx(fdrcore.simulate("lsu", m=40, pi0=0.8)["fdr"].item())


def test_a_long_run_can_be_stopped_continued_and_abandoned(visit):
    page = visit("simulate")
    page.goto(f"{page.url}?reps=1000000")
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped. From")).to_be_visible()
    press(page, "Continue")
    expect(page.get_by_role("progressbar")).to_be_visible()
    type_number(page, "Number of tests", 10)
    expect(page).to_have_url(re.compile("m=10&"))
    page.get_by_role("tab", name="One scenario").click()
    expect(page.get_by_text("From 1,000,000 simulated")).to_be_visible()


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_works_on_a_fresh_server(visit, name):
    with serving() as fresh:
        page = visit(f"{name}?alpha=0.1&figure=1&reps=100&tab=nonsense", base=fresh.url)
        expect(page).to_have_title(f"{name.title()} · fdrcore")
        expect(page.get_by_test_id("stTopNavLink")).to_have_count(len(PAGES))
        expect(page.get_by_role("dialog")).to_have_count(0)
        if name == "analyze":
            expect(page.get_by_role("textbox", name="False discovery rate")).to_have_value("10%")
        if name in ("thresholds", "simulate"):
            expect(page.get_by_role("spinbutton", name="Level, α")).to_have_value("0.1")
