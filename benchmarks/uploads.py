"""The server's memory as files come and go: python -m benchmarks.uploads"""

import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import expect

from benchmarks.files import write_table
from benchmarks.timing import report
from scripts.driving import DESKTOP, chromium, heading, open_url, serving, settle

_ROWS = 620_000  # 40 MB
_TIDYING, _RECONNECTING = 8, 60  # seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving() as server, chromium() as browser:
        path = Path(folder, "table.csv")

        def megabytes(after: float) -> float:
            time.sleep(after)
            return float(psutil.Process(server.pid).memory_info().rss) / 1e6

        def send(rows: int) -> None:
            write_table(path, rows)
            page.locator("input[type=file]").set_input_files(path)
            expect(heading(page)).to_contain_text(f"of {rows:,} tests")
            settle(page)

        page = open_url(browser.new_page(**DESKTOP), server.url)
        send(1000)
        start = megabytes(_TIDYING)
        for number in range(5):
            send(_ROWS + number)
        holding = megabytes(_TIDYING)
        send(3)
        detail = f"from {start:.0f} MB; {holding:.0f} MB with a 40 MB file open"
        report("MB kept after five 40 MB files and a tiny one", megabytes(_TIDYING) - start, 50, detail)
        send(_ROWS)
        page.close()
        report(
            "MB kept 75 s after the tab is closed on a 40 MB file", megabytes(_RECONNECTING + 15) - start, 50
        )


if __name__ == "__main__":
    main()
