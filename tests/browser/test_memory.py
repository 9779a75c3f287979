"""What the server holds after a visitor has left."""

import sys
import time

import psutil
from playwright.sync_api import expect

from benchmarks.files import write_table
from scripts.driving import heading, serving, settle


def test_a_closed_tab_gives_its_file_back(visit, tmp_path):
    write_table(path := tmp_path / "large.csv", 800_000)
    with serving([sys.executable, "-m", "fdrcore", "app", "--server.disconnectedSessionTTL", "8"]) as server:

        def megabytes():
            return psutil.Process(server.pid).memory_info().rss / 1e6

        page = visit(base=server.url)
        before = megabytes()
        page.locator("input[type=file]").set_input_files(path)
        expect(heading(page)).to_contain_text("of 800,000 tests")
        settle(page)
        assert megabytes() > before + 150
        page.close()
        give_up = time.monotonic() + 60
        while megabytes() > before + 100 and time.monotonic() < give_up:
            time.sleep(0.5)
        assert megabytes() < before + 100
