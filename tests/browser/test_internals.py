"""The app on a Streamlit whose page has changed, and that knows nothing of pyproject.toml."""

import re
import sys

from playwright.sync_api import expect

from scripts.driving import open_url, serving, slider

NOT_INSTALLED = """
from fdrcore.cli import main
from fdrcore.ui import assets
assets._COMPONENT = "unknown.browser"
main()
"""


def test_a_figure_works_without_the_internals_and_says_what_is_lost(browser):
    def rename_marks(route):
        response = route.fetch()
        renamed = response.text().replace("data-test", "data-gone").replace("findArray", "findGone")
        route.fulfill(response=response, body=renamed)

    with serving([sys.executable, "-c", NOT_INSTALLED, "app"]) as server, browser.new_context() as context:
        context.route("**/internals.js", rename_marks)
        context.route("**/PlotlyChart.*.js", lambda route: route.fulfill(content_type="text/javascript"))
        page, said = context.new_page(), []
        page.on("console", lambda message: said.append(message.text))
        open_url(page, f"{server.url}/thresholds?m=10&overlay=none")
        expect(page.locator(".live-plot .trace").first).to_be_attached()
        slider(page, "Level").press("End")
        expect(page).to_have_url(re.compile("alpha=0.25"))
    assert len([text for text in said if text.startswith("Streamlit differs")]) == 4


def test_this_streamlit_serves_the_files_by_its_public_way(visit):
    page = visit("methods")
    loaded = page.evaluate("performance.getEntriesByType('resource').map(file => file.name)")
    assert any(name.endswith("/bidi-components/fdrcore.browser/page.js") for name in loaded)
    assert [name for name in loaded if "/component/" in name] == []
