"""Remake the README's pictures: python -m scripts.screenshots"""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from scripts.driving import PROJECTOR, chromium, grab, open_url, place_on, serving, settle, slider

FOLDER = Path(__file__).parents[1] / "docs" / "images"
OWN_CURVE = "custom:points=0.2x0.23_0.4x0.7_0.6x1.2_0.8x1.5_1x1.6"
VIEWS = {
    "analyze": ("", {"viewport": {"width": 1536, "height": 864}}),  # a projector's shape, with more room
    "thresholds": (f"thresholds?curves=lsu+aorc+br1s+{OWN_CURVE}", PROJECTOR),
    "simulate": ("simulate", PROJECTOR),
    "learn": ("learn?lesson=why&seed=0", PROJECTOR),
}
# Each slider goes to these shares of its length, and back to where it was.
DRAGS = {"Effect size": (0.54, 0.3), "Share of nulls": (0.24,), "Correlation": (0.6,)}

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


def main() -> None:
    with serving() as server, chromium() as browser:
        save_playground(open_url(browser.new_page(**PROJECTOR), f"{server.url}/thresholds"))
        for name, (path, device) in VIEWS.items():
            open_url(browser.new_page(**device), f"{server.url}/{path}").screenshot(
                path=FOLDER / f"{name}.png"
            )


if __name__ == "__main__":
    main()
