"""Starting the app and driving it in Chromium, for the browser tests, benchmarks and screenshots."""

import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

DESKTOP: dict[str, Any] = {"viewport": {"width": 1440, "height": 900}}
PROJECTOR: dict[str, Any] = {"viewport": {"width": 1280, "height": 720}}
PHONE: dict[str, Any] = {"viewport": {"width": 390, "height": 844}, "has_touch": True}

_NO_CALLING_HOME = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
_TIMEOUT = 60


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


@contextmanager
def serving(
    command: Sequence[str] = (sys.executable, "-m", "fdrcore", "app"), cwd: str | None = None, port: int = 0
) -> Iterator[Server]:
    """A fresh server on this local port, or a free one. A traceback in its log is an error."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    with tempfile.TemporaryFile("w+") as log:
        options = ["--server.port", str(port), "--server.headless", "true"]
        process = subprocess.Popen([*command, *options], cwd=cwd, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + _TIMEOUT
            while process.poll() is None and time.monotonic() < deadline and not _listening(port):
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            if "Traceback" in (written := log.read()):
                raise RuntimeError(f"The server logged an exception:\n{written}")


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def launch_options() -> dict[str, Any]:
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    return {"executable_path": path, "args": _NO_CALLING_HOME}


@contextmanager
def chromium() -> Iterator[Browser]:
    expect.set_options(timeout=1000 * _TIMEOUT / 2)
    with sync_playwright() as playwright, playwright.chromium.launch(**launch_options()) as browser:
        yield browser


def settle(page: Page) -> None:
    """Wait until the script has finished, and has stayed so for a moment."""
    page.wait_for_function(
        """() => {
            const idle = document.querySelector('[data-test-script-state=notRunning]')
                && document.querySelector('[data-testid=stMain] :is(h2, [data-testid=stAlert])')
                && !document.querySelector('[data-testid=stSkeleton], .live-figure[aria-busy=true]')
                && [...document.querySelectorAll('[class*=st-key-figure-]')].every(
                    figure => figure.querySelector('.live-figure'));
            window.idleSince = idle ? window.idleSince || performance.now() : 0;
            return idle && performance.now() - window.idleSince > 400 && !(window.idleSince = 0);
        }""",
        timeout=1000 * _TIMEOUT,
    )


def open_url(page: Page, url: str) -> Page:
    page.goto(url)
    settle(page)
    return page


def _at_rest(page: Page) -> Locator:
    """The app between runs. During one, what it has drawn stands beside what the last one left."""
    # Pop-up menus lie outside the app's own element.
    return page.locator("body:has([data-test-script-state=notRunning])")


def choose(page: Page, label: str, option: str) -> None:
    _at_rest(page).get_by_role("combobox", name=label).click()
    page.keyboard.type(option)
    page.get_by_role("option", name=option).first.click()


def type_number(page: Page, label: str, value: object) -> None:
    field = page.get_by_role("spinbutton", name=label).first
    field.fill(str(value))
    field.press("Enter")


def press(page: Page, name: str) -> None:
    """A button, a segment or a pill."""
    page.locator("button:visible").filter(has=page.get_by_text(name, exact=True)).first.click()


def upload(page: Page, name: str, content: bytes) -> None:
    _at_rest(page).locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def type_level(page: Page, text: str) -> None:
    """On Analyze, whose box also takes percentages."""
    field = _at_rest(page).get_by_role("textbox", name="False discovery rate")
    field.fill(text)
    field.press("Enter")


def heading(page: Page) -> Locator:
    return _at_rest(page).get_by_test_id("stMain").get_by_role("heading", level=2)


def slider(page: Page, label: str) -> Locator:
    return page.get_by_role("slider", name=label)


def place_on(control: Locator, share: float) -> tuple[float, float]:
    """A point this share of the way along a slider."""
    box = control.bounding_box()
    assert box
    return box["x"] + 8 + share * (box["width"] - 16), box["y"] + box["height"] / 2


def grab(page: Page, control: Locator) -> float:
    """Press on a slider's thumb. Returns how far along it is."""
    share = float(control.evaluate("range => range.value / range.max"))
    page.mouse.move(*place_on(control, share))
    page.mouse.down()
    return share
