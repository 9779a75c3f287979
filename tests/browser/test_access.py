"""Phones, keyboards, screen readers and a server that comes back."""

import io
import re

import numpy as np
import pytest
import segno
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from fdrcore.ui.navigation import PAGES
from scripts.driving import PHONE, PROJECTOR, press, serving, settle, slider

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
SMALL_PHONE = PHONE | {"viewport": {"width": 390, "height": 664}}  # what a browser's bars leave
# The quickest view of each page.
VIEWS = {"simulate": "?view=scenario&reps=1000", "paper": "?figure=1", "thresholds": "?m=10000"}


def violations(page):
    found = Axe().run(page, options=WCAG).response["violations"]
    return [(rule["id"], node["html"], node["failureSummary"]) for rule in found for node in rule["nodes"]]


@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_nothing_in_either_theme(visit, name):
    page = visit(name + VIEWS.get(name, ""), PROJECTOR)
    assert violations(page) == []
    # Between them, these two have every kind of control in the primary colour.
    if name in ("analyze", "simulate"):
        light = page.evaluate(colour := "getComputedStyle(document.querySelector('h2')).color")
        page.emulate_media(color_scheme="dark")
        page.wait_for_function(f"light => {colour} !== light", arg=light)
        settle(page)
        assert violations(page) == []


def test_coloured_text_in_a_figure_is_legible(visit):
    """Axe cannot judge text in a drawing."""

    def luminance(colour):
        shares = np.array(re.findall(r"\d+", colour)[:3], dtype=float) / 255
        linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722]

    page = visit("paper?figure=1")
    inks = page.locator(".textpoint text").evaluate_all("texts => texts.map(text => text.style.fill)")
    assert len(set(inks)) >= 4
    assert min(1.05 / (luminance(ink) + 0.05) for ink in inks) >= 4.5


def test_show_me_leaves_the_focus_on_the_answer_and_the_headline_is_announced(visit):
    page = visit("learn", PROJECTOR)
    expect(headline := page.locator(".live-headline[aria-live=polite]")).to_contain_text("Predict")
    page.get_by_role("button", name="Show me").press("Enter")
    expect(headline).not_to_contain_text("Predict")
    expect(headline).to_have_attribute("aria-busy", "false")
    expect(page.locator("div:focus")).to_contain_text("Predict")
    expect(page.locator("div:focus .live-figure")).to_have_count(0)


def test_the_qr_code_holds_the_link_as_it_stands(visit):
    page = visit("thresholds?m=20&curves=lsu+by", PROJECTOR | {"color_scheme": "dark"})
    slider(page, "Level").press("End")
    expect(page).to_have_url(re.compile("alpha=0.25"))
    press(page, "Share")
    expect(page.get_by_text("works only on this computer")).to_be_visible()
    expect(page.locator("pre").filter(has_text="http")).to_have_text(page.url)
    expect(image := page.get_by_role("img", name="QR code")).to_be_in_viewport(ratio=1)
    settle(page)
    modules = np.array(list(segno.make_qr(page.url).matrix_iter()), dtype=bool)
    with Image.open(io.BytesIO(image.screenshot())) as seen:
        is_dark = np.array(seen.convert("L").resize(modules.shape, Image.Resampling.NEAREST)) < 128
    # The corners are rounded.
    assert (is_dark == modules)[1:-1, 1:-1].all()


def covered(page):
    """How many pixels of the plot the sliders lie over."""
    plot, rack = (page.locator(part).bounding_box() for part in (".live-plot", ".live-sliders"))
    return max(min(plot["y"] + plot["height"] - rack["y"], rack["height"]), 0)


@pytest.mark.parametrize("path", ["learn?lesson=bending&mu=2", "thresholds?curves=br1s+custom:points=1x1"])
def test_a_phones_sliders_cover_nothing(visit, path):
    assert covered(visit(path, PHONE)) == 0


def test_sliders_that_must_stay_on_a_small_phone_take_one_row(visit):
    page = visit("thresholds?m=10000", SMALL_PHONE)
    assert 0 < covered(page) < 65
    page.get_by_role("combobox", name="Slider to show").select_option("mu")
    expect(page.get_by_role("slider")).to_have_count(1)
    slider(page, "Effect size").press("End")
    expect(page).to_have_url(re.compile("mu=6"))
    assert violations(page) == []


def test_a_lesson_dragged_while_the_server_was_down_recovers(visit):
    with serving() as first:
        page = visit("learn?lesson=bending&mu=2", base=first.url)
    expect(page.locator(".live-trouble")).to_contain_text("connection to the server is lost")
    slider(page, "Effect size").press("End")
    slider(page, "Effect size").blur()
    value = slider(page, "Effect size").get_attribute("aria-valuetext")
    with serving(port=int(first.url.rpartition(":")[2])):
        expect(page).to_have_url(re.compile(f"mu={value}$"))
        settle(page)
        expect(page.locator(".live-trouble")).to_be_hidden()
        expect(slider(page, "Effect size")).to_have_attribute("aria-valuetext", value)
