import sys
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import pytest

from scripts.driving import DESKTOP, chromium, launch_options, open_url, press, serving, settle


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running


@pytest.fixture(scope="session")
def sample():
    """A server of sample_app.py."""
    script = str(Path(__file__).with_name("sample_app.py"))
    with serving([sys.executable, "-m", "streamlit", "run", script, "--server.address=127.0.0.1"]) as running:
        yield running


@pytest.fixture(scope="session")
def profile(browser, tmp_path_factory):
    """One for touch screens and one for the rest. Keeping compiled scripts halves a page's loading."""
    with ExitStack() as opened:

        @cache
        def launch(has_touch):
            folder, options = tmp_path_factory.mktemp("profile"), launch_options()
            context = browser.browser_type.launch_persistent_context(folder, has_touch=has_touch, **options)
            return opened.enter_context(context)

        yield launch


@pytest.fixture
def visit(profile, server):
    """Opens a path in a new tab. No page may show an exception, or ask anything of another host."""
    pages, requests = [], []

    def watch(page, base):
        pages.append(page)
        page.on("request", lambda request: requests.append((base, request.url)))
        page.on("popup", lambda popup: watch(popup, base))

    def open_path(path="", device=DESKTOP, base=server.url):
        watch(page := profile(device.get("has_touch", False)).new_page(), base)
        # The profile outlives a test, so undo what an earlier one set.
        page.context.set_offline(False)
        page.context.clear_permissions()
        page.context.grant_permissions(device.get("permissions", []))
        page.set_viewport_size(device["viewport"])
        page.emulate_media(color_scheme=device.get("color_scheme", "light"))
        return open_url(page, f"{base}/{path}")

    yield open_path
    still_open = [page for page in pages if not page.is_closed()]
    failures = [text for page in still_open for text in page.get_by_test_id("stException").all_inner_texts()]
    for page in still_open:
        page.close()
    assert failures == []
    assert [url for base, url in requests if not url.startswith((base, "data:", "blob:", "file:"))] == []


@pytest.fixture
def downloaded(tmp_path):
    def save(page, action):
        settle(page)
        with page.expect_download() as waiting:
            press(page, action) if isinstance(action, str) else action()
        waiting.value.save_as(path := tmp_path / waiting.value.suggested_filename)
        return path

    return save
