"""Drawing a curve of one's own. It is the `custom` procedure, kept among the page's curves."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from fdrcore.arrays import steps
from fdrcore.figures.style import look, round_up
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.specs import parse, spec
from fdrcore.text import percent
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.settings import Setting
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds.settings import CURVES, OVERLAY, VIEW, ZOOM, M

STRAIGHT = Custom([(x, x) for x in steps(0.2, 1, 5)])


def own_curve(at: SliderValues) -> Custom | None:
    """The first, if a link holds several."""
    return next((one for one in map(parse, at[CURVES]) if isinstance(one, Custom)), None)


def room_for(curve: Custom, alpha: float) -> float:
    """The top of the plot, in multiples of α: always some way above the last handle."""
    return min(round_up(max(2, 1.2 * curve.points[-1][1])), 1 / alpha)


def own_curve_toggle() -> None:
    own = own_curve(SliderValues())

    def switch(on: bool) -> None:
        others = [key for key in CURVES.value if not isinstance(parse(key), Custom)]
        if on:
            CURVES.set((*others, spec(st.session_state.get("own_curve", STRAIGHT))))
            for setting in (OVERLAY, VIEW, ZOOM):
                setting.set(setting.default)
        else:
            st.session_state["own_curve"] = own or STRAIGHT
            CURVES.set(tuple(others))

    st.toggle("Draw your own curve", **bound_widget("drawing", own is not None, switch))


@dataclass(frozen=True)
class Handles:
    curve: Custom
    setting: Setting[Any] = CURVES

    def read(self, sent: list[float], at: SliderValues) -> tuple[str, ...]:
        points = [(x, c) for (x, _), c in zip(self.curve.points, sent, strict=False)]
        old, new = own_curve(at), spec(replace(self.curve, points=points))
        return tuple(new if parse(key) == old else key for key in at[CURVES])

    def describe(self, at: SliderValues) -> dict[str, Any]:
        curve = own_curve(at) or self.curve
        shares, heights = zip(*curve.points, strict=True)
        return {
            "name": CURVES.name,
            "value": heights,
            "unit": at[ALPHA],
            "highest": room_for(self.curve, at[ALPHA]),
            "x": [share * at[M] for share in shares],
            "labels": [f"Your curve at {percent(share)} of the ranks, in multiples of α" for share in shares],
            "colour": look(curve).colour,
        }
