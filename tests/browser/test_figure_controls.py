"""Play, pointing and the model's line, on sample_app.py."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from scripts.driving import press, slider


def expect_forward(page, names):
    clear = "document.querySelector('.live-plot').data.filter(line => !line.opacity).map(line => line.name)"
    page.wait_for_function(f"names => {clear}.join('') === names", arg=names)


def test_play_shows_every_stop_from_the_first_and_keeps_the_last(visit, sample):
    page = visit("?n=5", base=sample.url)
    press(page, "Play")
    expect(page).to_have_url(f"{sample.url}/")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.evaluate("""() => {
        window.heights = [];
        addEventListener('picture', () => heights.push(document.querySelector('.live-plot').data[0].y[0]));
    }""")
    press(page, "Play")
    page.wait_for_function("heights.includes(6)")
    assert page.evaluate("heights") == [1, 2, 3, 4, 5, 6]

    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_role("button", name="Play").evaluate("play => { play.click(); play.click(); }")
    expect(page).to_have_url(re.compile("n=1$"))
    expect(slider(page, "Height")).to_have_attribute("aria-valuetext", "1")


def test_pointing_and_focus_bring_lines_forward_and_the_file_names_its_model(visit, sample, downloaded):
    page = visit(base=sample.url)
    page.locator(".legendtoggle").nth(1).hover()
    expect_forward(page, "B")
    page.get_by_text("The outer two").hover()
    expect_forward(page, "AC")
    page.mouse.move(0, 0)
    expect_forward(page, "ABC")

    page.get_by_role("button", name="Draw B").focus()
    page.keyboard.press("Tab")
    expect_forward(page, "C")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Draw C")).to_have_attribute("aria-pressed", "false")
    expect_forward(page, "ABC")
    page.keyboard.press("Enter")
    page.get_by_text("Save figure").focus()
    page.keyboard.press("Tab")
    expect_forward(page, "AC")

    page.get_by_text("Save figure").click()
    file = downloaded(page, page.get_by_role("button", name="SVG, one column").click)
    svg = ElementTree.parse(file).getroot()
    lines = svg.findall("{*}text")
    assert len(lines) in (2, 3)  # by the fonts installed
    assert " ".join(line.text for line in lines) == page.locator(".live-model").inner_text()
    assert lines[-1].text.endswith("<b>ρ = 0.5</b>")
    assert float(lines[-1].get("y")) < float(svg.get("viewBox").split()[3])
