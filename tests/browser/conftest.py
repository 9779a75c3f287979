import sys
from pathlib import Path

import pytest

from scripts.driving import DESKTOP, chromium, open_url, press, serving, settle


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


@pytest.fixture
def visit(browser, server):
    """Opens a path as a new visitor. No page may show an exception, or ask anything of another host."""
    contexts, requests = [], []

    def open_path(path="", device=DESKTOP, base=server.url):
        contexts.append(context := browser.new_context(**device))
        context.on("request", lambda request: requests.append((base, request.url)))
        return open_url(context.new_page(), f"{base}/{path}")

    yield open_path
    failures = [
        text
        for context in contexts
        for page in context.pages
        for text in page.get_by_test_id("stException").all_inner_texts()
    ]
    for context in contexts:
        context.close()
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
