from playwright.sync_api import expect

from scripts.driving import PROJECTOR, grab, place_on, press, settle, slider, type_number

FORWARD = """plot => [...plot.querySelectorAll('.scatterlayer .trace')]
    .filter(line => getComputedStyle(line).opacity > 0.5)
    .map(line => line.__data__[0].trace.legendgroup)"""


def test_a_scientist_plans_a_study_and_shares_it(visit, server, downloaded):
    page = visit("plan", PROJECTOR)
    headline = page.locator(".live-headline")
    expect(headline).to_contain_text("You need 30 subjects in each group.")
    expect(page.locator(".live-view")).to_be_in_viewport(ratio=1)
    grab(page, effect := slider(page, "Effect size"))
    page.mouse.move(*place_on(effect, 0.21))
    expect(page.locator(".live-figure")).to_contain_text("d = 0.5")
    page.mouse.up()
    settle(page)
    type_number(page, "Number of tests", 20)
    expect(page.get_by_text("We will run 20 two-sided")).to_be_visible()
    settle(page)

    page.get_by_text("Save figure").click()
    assert "m = 20, π₀ = 0.9, d = 0.5" in downloaded(page, lambda: press(page, "SVG")).read_text("utf-8")
    link = page.get_by_text(f"{server.url}/plan?").inner_text()
    colleague = visit(link.removeprefix(f"{server.url}/"))
    expect(colleague.locator(".live-headline")).to_have_text(headline.inner_text())


def test_a_verdict_sits_beside_its_panel_and_brings_its_lines_forward(visit):
    page = visit("paper?figure=5", PROJECTOR)
    claim, plot = page.get_by_text("more powerful than BR-dep-Holm"), page.locator(".live-plot").first
    expect(claim).to_be_in_viewport(ratio=1)
    expect(plot).to_be_in_viewport(ratio=0.9)
    claim.hover()
    page.wait_for_function(
        f"plot => [...new Set(({FORWARD})(plot))].sort().join() === 'BR-dep,BR-dep-Holm'",
        arg=plot.element_handle(),
    )
