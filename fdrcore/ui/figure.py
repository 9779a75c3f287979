"""The live figure, which draws every figure of the app. browser/figure.js is its other half.

    def draw(at: SliderValues) -> Picture:
        found = family.tally(method, at[ALPHA]).discoveries
        return Picture(some_figure(family, at[ALPHA]), headline=f"{found} discoveries")

    live_chart(draw, "discoveries", "Sorted p-values", [LEVEL_SLIDER])

- During a drag only `draw` runs, so it must not call Streamlit, and only the Picture's texts follow.
  On release the setting is kept, the URL is written, and the whole page runs.
- While `at.dragging`, `ALPHA.value` is still the value from before the drag: frame the axes by that, and
  they stay still. Drawing takes about 30 µs a marker, so send a few hundred.
- A slider has a box for typing any value, and stands in for the setting's Streamlit widget.
- Pointing at a legend's entry, or focusing it, fades the traces of every other `legendgroup`.
- Every figure has a "Save figure" button: SVG or PNG, on white, one or two columns wide.
- `display.chart` is the short form for a figure with no sliders.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.figures.style import Figure
from fdrcore.ui.assets import mount
from fdrcore.ui.settings import fingerprint
from fdrcore.ui.sliders import Control, Slider, SliderValues

# A drag that starts while frames are being made waits for them.
_SECONDS_FOR_FRAMES = 0.1
# How long each sharper picture takes. With sliders, a drag may have to wait that long.
_TIME_BUDGET, _TIME_BUDGET_WITH_SLIDERS = 0.8, 0.25
_TIME_BUDGET_AT_FIRST = 0.0


@dataclass(frozen=True)
class Picture:
    """The texts are shown as they are, never as Markdown or HTML, so they may hold users' text."""

    figure: Figure
    headline: str = ""  # above the figure, in bold
    caption: str = ""  # under the sliders
    status: str = ""  # in small print
    progress: float = 1.0  # until it is 1, the browser keeps asking for a sharper picture
    model: str = ""  # the settings that it is for: under the headline, and at the foot of a saved file


def blank(height: int, message: str) -> Picture:
    """In place of a figure that cannot be drawn, so that its sliders can still undo the cause."""
    hidden = {"visible": False}
    return Picture(Figure(data=[], layout={"height": height, "xaxis": hidden, "yaxis": hidden}), message)


@dataclass(frozen=True)
class _Chart:
    draw: Callable[[SliderValues], Picture]
    name: str
    alt: str
    sliders: Sequence[Control]
    ahead: bool
    page_waits: bool
    key: str

    def values(self, sent: Mapping[str, object], time_budget: float = 0) -> SliderValues:
        moved: dict[Any, Any] = {}
        for slider in self.sliders:
            if slider.setting.name in sent:
                moved[slider.setting] = slider.read(sent[slider.setting.name], SliderValues(moved))
        return SliderValues(moved, time_budget)

    def receive(self) -> None:
        request = dict(st.session_state[self.key].get("request") or {})
        if request.get("kind") in ("keep", "release"):
            try:
                for setting, value in self.values(request["moved"]).moved.items():
                    setting.set(value)
            except InputError as error:
                request["fault"] = str(error)
        st.session_state[f"{self.key}.request"] = request

    def take_request(self) -> dict[str, Any]:
        request: dict[str, Any] = st.session_state.pop(f"{self.key}.request", {})
        return request

    def frames(self, wanted: Sequence[Mapping[str, object]]) -> list[object]:
        frames: list[object] = []
        deadline = time.monotonic() + _SECONDS_FOR_FRAMES
        for sent in wanted:
            if (left := deadline - time.monotonic()) <= 0:
                break
            if (picture := self.draw(self.values(sent, left))).progress == 1:
                frames.append([sent, vars(picture)])
        return frames

    def answer(self, height: int) -> None:
        """A request that came while the rest of the page stood still."""
        request = self.take_request()
        kind, moved = request.get("kind"), request.get("moved", {})
        if kind == "release" or "fault" in request or (kind == "stop" and self.page_waits):
            st.session_state[f"{self.key}.request"] = request
            st.rerun()
        time_budget = 0.0
        if kind == "sharpen":
            time_budget = _TIME_BUDGET_WITH_SLIDERS if self.sliders else _TIME_BUDGET
        try:
            at = self.values(moved, time_budget)
            picture = self.draw(at)
        except InputError as error:
            at, picture = SliderValues(), blank(height, str(error))
        if kind == "sharpen" and picture.progress == 1 and self.page_waits:
            st.rerun()
        self.send(picture, at, moved=moved, frames=self.frames(request.get("frames", ())))

    def send(self, picture: Picture, at: SliderValues, **extra: object) -> None:
        reply = {
            "answers": (st.session_state.get(self.key, {}).get("request") or {}).get("id"),
            "picture": vars(picture),
            "sliders": [one.describe(at) for one in self.sliders if isinstance(one, Slider)],
            "handles": next((one.describe(at) for one in self.sliders if not isinstance(one, Slider)), None),
            "context": fingerprint(without=[slider.setting for slider in self.sliders]),
            "name": self.name,
            "alt": self.alt,
            "ahead": self.ahead,
            "moved": {},
            "frames": [],
            "fault": "",
        }
        mount("figure", self.key, reply | extra, on_request_change=self.receive)


def live_chart(
    draw: Callable[[SliderValues], Picture],
    name: str,
    alt: str,
    sliders: Sequence[Control] = (),
    ahead: bool = False,
    key: str | None = None,
    page_waits: bool = False,
) -> bool:
    """Returns whether the picture is final: as sharp as it gets, or stopped by the visitor.

    Args:
        draw: The picture for any values of the sliders.
        name: For the saved file. Also the key, unless one is given.
        alt: What the figure shows, for a screen reader.
        sliders: Their settings must be among the page's.
        ahead: Send the picture for every stop before it is needed. Only for a `draw` that is quick, and
            depends on nothing but settings.
        key: Tells apart two figures of one name. Under a new key, zoom and hidden traces are forgotten.
        page_waits: Run the whole page again once the picture is final, for a page that shows more then.
    """
    chart = _Chart(draw, name, alt, sliders, ahead, page_waits, f"figure-{key or name}")
    # Drawn outside the fragment, so that bad input reaches the page's own handling of it.
    picture, request = draw(SliderValues(time_budget=_TIME_BUDGET_AT_FIRST)), chart.take_request()
    unsent = [picture]

    @st.fragment
    def follow() -> None:
        if unsent:
            chart.send(unsent.pop(), SliderValues(), fault=request.get("fault", ""))
        else:
            chart.answer(picture.figure["layout"]["height"])

    follow()
    return picture.progress == 1 or request.get("kind") == "stop"
