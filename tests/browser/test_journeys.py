"""The scientist, the teacher and the statistician, in Chromium."""

import csv
import re

import openpyxl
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
    upload,
)

DESEQ2 = b""""","log2FoldChange","pvalue","padj"
"SEPT2",2.1,0.004,0.012
"007",0.1,NA,NA
"C",-1,0.03,0.045
"D",0,0.6,0.6
"""


def test_a_scientist_gets_from_a_file_to_a_methods_paragraph(visit, downloaded):
    page = visit()
    upload(page, "deseq2.csv", DESEQ2)
    expect(heading(page)).to_contain_text("of 3 tests")
    page.get_by_text("Help choosing").click()
    page.get_by_text("Positively correlated", exact=True).click()
    press(page, "Use Benjamini-Hochberg")
    expect(page.get_by_text("the standard method")).to_be_visible()
    expect(heading(page)).to_have_text("2 of 3 tests are discoveries at an FDR of 5%.")

    rows = list(csv.reader(downloaded(page, "Download the table").read_text().splitlines()))
    assert [(row[0], *row[4:]) for row in rows[1:3]] == [("SEPT2", "0.012", "TRUE"), ("007", "", "FALSE")]

    page.get_by_role("link", name="Thresholds").click()
    expect(slider(page, "Effect size")).to_be_visible()  # until then, the box for α is Analyze's
    type_number(page, "Level", 0.02)
    settle(page)
    page.get_by_role("link", name="Analyze").click()
    expect(heading(page)).to_have_text("1 of 3 tests is a discovery at an FDR of 2%.")
    assert "deseq2" not in page.url

    page.get_by_role("tab", name="Take it away").click()
    expect(page.get_by_text("We corrected 3 tests")).to_contain_text("Benjamini and Hochberg, 1995")
    assert downloaded(page, "CSV").read_text().count("\n") == 5
    assert openpyxl.load_workbook(downloaded(page, "Excel")).active["A3"].value == "007"
    page.get_by_text("Discoveries only").click()
    assert downloaded(page, "TSV").read_text().splitlines()[1:] == ["SEPT2\t2.1\t0.004\t0.012\t0.012\tTRUE"]
    report = downloaded(page, "Report (HTML)")
    page.context.set_offline(True)
    page.goto(report.as_uri())
    expect(page.locator("h2")).to_contain_text("1 of 3 tests")
    expect(page.locator(".js-plotly-plot:visible .point").first).to_be_visible()


def test_pasted_values_and_the_data_download(visit, downloaded):
    page = visit("?method=lsu&tab=export")
    press(page, "Paste")
    page.get_by_role("textbox", name="p-values").fill("0.01, 0.02, 0.9")
    press(page, "Use these")
    expect(heading(page)).to_contain_text("2 of 3")
    assert fdrcore.read_table(downloaded(page, "Download the data")).p.tolist() == [0.01, 0.02, 0.9]


def test_users_text_stays_text(visit, downloaded):
    image, bold = "![x](http://localhost:1/a.png)", "<b>x</b>"
    page = visit()
    upload(
        page,
        f"{bold[:4]}www.a.b.csv",
        f"{bold},{image} p-value,{bold} p\n{bold},0.001,0.1\nb,abc,0.2\nc,0.9,0.3\n".encode(),
    )
    expect(page.get_by_test_id("stAlert")).to_contain_text(f"{image} p-value")
    press(page, "Leave those rows out")
    expect(heading(page)).to_contain_text("of 2 tests")
    settle(page)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"{bold} p")
    expect(page.get_by_test_id("stMain").locator("img, b, a[href*='a.b']")).to_have_count(0)
    page.get_by_role("tab", name="Take it away").click()
    page.goto(downloaded(page, "Report (HTML)").as_uri())
    expect(page.locator("td").first).to_have_text(bold)
    expect(page.locator("img, b:text-is('x')")).to_have_count(0)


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


def test_the_stress_test_opens_in_simulate(visit):
    page = visit("?example=bh1995&tab=stress")
    page.get_by_text("Other methods").click()
    settle(page)
    choose(page, "All methods", "BR-2S")
    expect(page.locator(".live-headline")).to_contain_text("BR-2S-α")
    page.get_by_role("link", name="Open this scenario").click()
    expect(page.get_by_role("spinbutton", name="Number of tests")).to_have_value("15")
    expect(page.locator(".js-plotly-plot:visible .legendtext").first).to_have_text("BR-2S-α")


@pytest.mark.parametrize("name", PAGES)
def test_a_deep_link_works_on_a_fresh_server(visit, name):
    with serving() as fresh:
        page = visit(f"{name}?alpha=0.1&figure=1&reps=100&tab=nonsense", base=fresh.url)
        expect(page).to_have_title(f"{name.title()} · fdrcore")
        expect(page.get_by_test_id("stTopNavLink")).to_have_count(len(PAGES))
        expect(page.get_by_role("dialog")).to_have_count(0)
        if name in ("analyze", "thresholds", "simulate"):
            expect(page.get_by_role("spinbutton", name="Level, α")).to_have_value("0.1")
