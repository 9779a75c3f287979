"""The scientist's journeys through Analyze, from a cold page, with their clicks counted."""

import io
import re

import docx
import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore.examples import EXAMPLES
from scripts.driving import DESKTOP, PHONE, choose, heading, press, settle, slider, type_level, upload
from tests.ui.test_analyze import deseq2

TWELVE = ["< .001", ".003", ".62", ".009", ".018", ".025", ".040", ".17", ".28", ".55", ".77", ".92"]
FROM_WORD = "Outcome\tp\n" + "".join(f"Scale {at}\t{p}\n" for at, p in enumerate(TWELVE, 1))
STATA = """\
. regress score mood sleep pain

------------------------------------------------------------------------------
       score | Coefficient  Std. err.      t    P>|t|     [95% conf. interval]
-------------+----------------------------------------------------------------
        mood |        .31        .10     3.10   0.003      .1099702    .5100298
       sleep |        .44        .20     2.20   0.032      .0399404    .8400596
        pain |        .15        .30     0.50   0.619     -.4500893    .7500893
------------------------------------------------------------------------------
"""
# Those that a pointer can reach on the first screen, under the navigation.
CONTROLS = """() => [...document.querySelectorAll(
    '[data-testid=stMain] :is(a, button, input, textarea, summary, [role=tab])'
)].filter(control => {
    const box = control.getBoundingClientRect();
    const hit = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
    const isMenusArrow = control.matches('[data-testid=stSelectbox] button');
    if (box.y < document.querySelector('h1').getBoundingClientRect().y) return false;
    return control.contains(hit) && !isMenusArrow && control.checkVisibility({opacityProperty: true});
}).map(control => control.ariaLabel || control.innerText)"""


@pytest.fixture
def cold(visit):
    def open_page(device=DESKTOP):
        page = visit(device=device | {"permissions": ["clipboard-read", "clipboard-write"]})
        page.evaluate("window.clicks = 0; addEventListener('pointerdown', () => clicks++, true)")
        return page

    return open_page


def clicks(page):
    return page.evaluate("window.clicks")


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def drop(page, name, text):
    page.evaluate(
        """([name, text]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            document.querySelector('h2').dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
        }""",
        [name, text],
    )


def copy(page, label):
    settle(page)
    page.get_by_role("button", name=label).click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()


def fill(page, role, name, text):
    page.get_by_role(role, name=name).fill(text)
    page.keyboard.press("Enter")


def test_twelve_lines_from_word_become_a_word_table(cold, downloaded):
    page = cold()
    assert 10 < len(controls := page.evaluate(CONTROLS)) <= 16, controls
    paste(page, FROM_WORD)
    expect(heading(page)).to_have_text("3 of 12 tests remain significant; 6 were before correction.")
    expect(page.locator(".first-cells .taken")).to_have_text(TWELVE[:3])
    copy(page, "Copy the table for Word")
    assert clicks(page) == 1
    header, *rows = page.evaluate(
        """async () => {
            const [item] = await navigator.clipboard.read();
            const html = await (await item.getType('text/html')).text();
            const rows = new DOMParser().parseFromString(html, 'text/html').querySelectorAll('tr');
            return [...rows].map(row => [...row.cells].map(cell => cell.textContent));
        }"""
    )
    adjusted = false_discovery_control([float(p.strip("< ")) for p in TWELVE])
    expected = ["< .012", *(f"{value:.3f}"[1:] for value in adjusted[1:])]
    assert [row[header.index("Adjusted p")] for row in rows] == expected

    press(page, "Export")
    table = docx.Document(downloaded(page, "Word")).tables[0]
    assert clicks(page) == 1 + 2
    assert [[cell.text for cell in row.cells] for row in table.rows[1:]] == rows
    page.get_by_text("Code that reproduces this").click()
    assert fdrcore.read_table(downloaded(page, "Download the data")).m == 12


def test_a_deseq2_table_becomes_a_gene_list_and_a_volcano(cold, downloaded):
    table, page = deseq2(), cold()
    drop(page, "genes.csv", table.to_csv(index=False))
    found = table[fdrcore.adjust(table["pvalue"]).rejected].sort_values("pvalue")
    expect(heading(page)).to_contain_text(f"{len(found)} of 4,000")
    expect(page.get_by_role("cell", name=found["gene"].iloc[0], exact=True)).to_be_in_viewport()
    copy(page, "Copy the list")
    assert page.evaluate("navigator.clipboard.readText()").split() == found["gene"].tolist()
    page.get_by_role("tab", name="Figures").click()
    volcano = page.locator(".st-key-figure-volcano")
    volcano.get_by_text("Save figure").click()
    saved = downloaded(page, volcano.get_by_role("button", name="SVG").first.click).read_text()
    assert clicks(page) == 4
    assert found["gene"].iloc[0] in saved

    large = found[found["log2FoldChange"].abs() >= 2]
    fill(page, "spinbutton", "at least", "2")
    expect(heading(page)).to_contain_text(f"{len(large)} of 4,000")
    press(page, "Export")
    assert set(pd.read_csv(downloaded(page, "CSV"))["gene"]) == set(large["gene"])

    page.reload()
    expect(heading(page)).to_have_text("Drop your file again.")
    upload(page, "renamed.csv", table.to_csv(index=False).encode())
    expect(heading(page)).to_contain_text(f"{len(large)} of 4,000")
    page.reload()
    expect(heading(page)).to_have_text("Drop your file again.")
    upload(page, "renamed.csv", table[1:].to_csv(index=False).encode())
    expect(heading(page)).to_contain_text("of 3,999 tests remain")


def test_a_stata_log_needs_no_click_and_outlasts_a_reload(cold):
    page = cold()
    paste(page, STATA)
    expect(heading(page)).to_contain_text("2 of 3 tests")
    expect(page.locator(".first-cells .taken")).to_have_text(["0.003", "0.032", "0.619"])
    assert clicks(page) == 0

    type_level(page, "1")
    expect(heading(page)).to_contain_text("1 of 3 tests")
    press(page, "Looks right")
    settle(page)
    page.reload()
    expect(heading(page)).to_contain_text("1 of 3 tests")
    expect(page.locator(".first-cells")).to_have_count(0)
    assert page.url.partition("?")[2] == "data=paste&alpha=0.01"

    (box := page.get_by_role("textbox", name="Drop a file")).click()
    paste(page, "0.001\n0.9")
    expect(heading(page)).to_contain_text("1 of 2 tests")
    box.fill("")
    box.blur()
    expect(heading(page)).to_contain_text("of 3,170 tests")
    page.wait_for_function("sessionStorage.getItem('fdrcore.analyze') === '{}'")


def test_in_a_sheet_with_no_telling_names_one_points(cold):
    book, page = openpyxl.Workbook(), cold()
    for row in (["mood", 0.5, 0.003], ["sleep", 0.4, 0.02], ["pain", 0.6, 0.7], ["focus", 0.3, 0.4]):
        book.active.append(row)
    book.save(content := io.BytesIO())
    upload(page, "sheet.xlsx", content.getvalue())
    expect(heading(page)).to_have_text("Where are the p-values?")
    expect(page.get_by_role("combobox")).to_have_count(0)
    settle(page)
    box = (grid := page.get_by_test_id("stDataFrameResizable")).bounding_box()
    grid.click(position={"x": box["width"] - 35, "y": 18})
    page.get_by_role("button", name="C:C").click()
    expect(heading(page)).to_contain_text("2 of 4 tests")
    assert clicks(page) == 2
    expect(page.locator(".first-cells .taken")).to_have_text(["0.003", "0.02", "0.7"])
    expect(page.locator(".paper-table td").first).to_have_text("mood")


def test_on_a_phone_the_answer_comes_into_view(cold):
    page = cold(PHONE | {"viewport": {"width": 390, "height": 560}})
    page.get_by_role("textbox", name="Drop a file").tap()
    paste(page, FROM_WORD)
    expect(heading(page)).to_contain_text("3 of 12")
    expect(heading(page)).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_the_slider_beside_the_level_moves_the_picture_and_covers_nothing(visit):
    page = visit("?method=lsu")
    control, level = slider(page, "Level"), page.get_by_role("textbox", name="False discovery rate")
    box = control.bounding_box()
    assert box["y"] + box["height"] < page.locator(".live-plot").bounding_box()["y"]
    page.mouse.move(box["x"] + box["width"] / 5, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=5)
    found = (false_discovery_control(fdrcore.read_table(EXAMPLES["hedenfalk"].content()).p) <= 0.25).sum()
    expect(page.locator(".live-plot")).to_contain_text(f"{found} discoveries")
    expect(level).to_have_value("25%")
    page.mouse.up()
    expect(heading(page)).to_contain_text(f"{found} of")
    type_level(page, "5")
    expect(control).to_have_attribute("aria-valuetext", "5%")
    expect(page).to_have_url(re.compile(r"\?method=lsu$"))

    fill(page, "textbox", "Find by name", "gene 17")
    expect(page.locator(".first-rows .taken")).to_have_text("gene 17")
    settle(page)
    page.reload()
    expect(page.locator(".first-rows .taken")).to_have_text("gene 17")


def test_users_text_stays_text_on_the_page_and_in_the_offline_report(visit, downloaded):
    image, bold = "![x](a.png)", "<b>x</b>"
    page = visit("?tab=export")
    expect(page.get_by_role("button", name="Excel")).to_be_visible()
    page.keyboard.press("Escape")
    content = f"{bold},{image} p-value,{bold} p\n{bold},0.001,0.1\nb,abc,0.2\nc,0.9,0.3\n"
    upload(page, f"{bold[:4]}www.a.b.csv", content.encode())
    expect(page.get_by_test_id("stAlert")).to_contain_text(f"{image} p-value")
    press(page, "Leave those rows out")
    expect(heading(page)).to_contain_text("of 2 tests")
    settle(page)
    expect(page.get_by_test_id("stMain")).to_contain_text(f"{bold} p")
    expect(page.get_by_test_id("stMain").locator("img, b, a[href*='a.b']")).to_have_count(0)
    press(page, "Export")
    report = downloaded(page, "Report")
    page.context.set_offline(True)
    page.goto(report.as_uri())
    expect(page.locator("td").first).to_have_text(bold)
    expect(page.locator(".js-plotly-plot:visible .point").first).to_be_visible()
    expect(page.locator("img, b:text-is('x')")).to_have_count(0)


def test_the_stress_test_opens_in_simulate(visit):
    page = visit("?example=bh1995&tab=stress")
    choose(page, "Method", "BR-2S")
    expect(page.locator(".live-headline")).to_contain_text("BR-2S-α")
    page.get_by_role("link", name="Open this scenario").click()
    expect(page.get_by_role("spinbutton", name="Number of tests")).to_have_value("15")
    expect(page.locator(".js-plotly-plot:visible")).to_contain_text("BR-2S-α")
