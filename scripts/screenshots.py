"""Remake the manual's pictures: python -m scripts.screenshots"""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import Page, expect

from fdrcore.examples import EXAMPLES
from scripts.driving import (
    PROJECTOR,
    chromium,
    grab,
    heading,
    open_url,
    place_on,
    serving,
    settle,
    slider,
    upload,
)

FOLDER = Path(__file__).parents[1] / "docs" / "images"
OWN_CURVE = "custom:points=0.2x0.23_0.4x0.7_0.6x1.2_0.8x1.5_1x1.6"
VIEWS = {
    "analyze": ("", {"viewport": {"width": 1536, "height": 864}}),  # a projector's shape, with more room
    "thresholds": (f"thresholds?curves=lsu+aorc+br1s+{OWN_CURVE}", PROJECTOR),
    "simulate": ("simulate", PROJECTOR),
    "one-scenario": ("simulate?view=scenario", PROJECTOR),
    "plan": ("plan", PROJECTOR),
    "learn": ("learn?lesson=why&seed=0", PROJECTOR),
}
# Each slider goes to these shares of its length, and back to where it was.
DRAGS = {"Effect size": (0.54, 0.3), "Share of nulls": (0.24,), "Correlation": (0.6,)}

_TALL: dict[str, Any] = {"viewport": {"width": 1280, "height": 1080}}
_STEP, _WIDTH, _COLOURS = 0.04, 1024, 96
_FRAME_MS, _PAUSE_MS = 110, 900
_DRAWN_AFTER_MS = 600


def _frame(page: Page) -> Image.Image:
    shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    return shot.resize((_WIDTH, _WIDTH * shot.height // shot.width), Image.Resampling.LANCZOS)


def _dragging(page: Page) -> Iterator[tuple[Image.Image, int]]:
    """Frames, each with how long it shows."""
    for label, turns in DRAGS.items():
        yield _frame(page), _PAUSE_MS
        here = start = grab(page, control := slider(page, label))
        for there in (*turns, start):
            for share in np.linspace(here, there, round(abs(there - here) / _STEP) + 1)[1:]:
                page.mouse.move(*place_on(control, share))
                page.wait_for_timeout(_DRAWN_AFTER_MS)
                yield _frame(page), _FRAME_MS
            here = there
        page.mouse.up()
        settle(page)


def save_playground(page: Page) -> None:
    frames, durations = zip(*_dragging(page), strict=True)
    # One palette and no dithering, so that only what moves is stored again.
    palette = frames[0].quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(FOLDER / "playground.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _save(page: Page, name: str) -> None:
    settle(page)
    page.mouse.move(0, 0)
    page.screenshot(path=FOLDER / f"{name}.png")


def save_paste(page: Page) -> None:
    """Of the very lines that the walk-through gives."""
    text = (FOLDER.parent / "walkthrough-reviewer.md").read_text(encoding="utf-8")
    box = page.get_by_role("textbox", name="Drop a file here")
    box.fill(text.split("```text\n")[1].split("```")[0])
    box.blur()
    expect(heading(page)).to_contain_text("of 12 tests")
    _save(page, "pasted")


def save_measurements(page: Page) -> None:
    example = EXAMPLES["golub_measurements"]
    upload(page, example.file_name, example.content())
    expect(heading(page)).to_contain_text("measurements")
    settle(page)
    page.screenshot(path=FOLDER / "groups.png", clip={"x": 0, "y": 0, "width": 1280, "height": 520})
    page.get_by_test_id("stBaseButton-primary").filter(has_text="Compare").click()
    page.get_by_role("tab", name="Figures").click()
    page.get_by_text("Volcano plot", exact=True).wait_for()
    _save(page, "volcano")
    page.get_by_role("tab", name="Checks").click()
    page.get_by_text("Check it on your measurements").click()
    page.get_by_text("the estimated FDR is").first.wait_for()
    settle(page)
    page.locator(".st-key-check-dependence").screenshot(path=FOLDER / "check.png")


def main() -> None:
    with serving() as server, chromium() as browser:
        save_playground(open_url(browser.new_page(**PROJECTOR), f"{server.url}/thresholds"))
        for name, (path, device) in VIEWS.items():
            _save(open_url(browser.new_page(**device), f"{server.url}/{path}"), name)
        save_paste(open_url(browser.new_page(**_TALL), server.url))
        save_measurements(open_url(browser.new_page(**_TALL), server.url))


if __name__ == "__main__":
    main()
