"""A bar for each method, with its name above and its value on it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.figures.panels import Panel
from fdrcore.figures.style import (
    FAINT,
    NEUTRAL,
    Look,
    axis,
    bars,
    labels,
    look,
    round_up,
    translucent,
)
from fdrcore.procedures.classic import LSU
from fdrcore.simulation.wording import number, with_margin
from fdrcore.text import percent

ROW_HEIGHT = 42
FRAME_HEIGHT = 56  # the heading and the ticks

_THICKNESS, _NAME_ABOVE = 0.46, 0.44  # of a bar, and from its middle to its name; in rows
_AXIS_ENDS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0)
_TOO_SMALL_TO_DRAW = 0.0005  # a loss under this gets no room on the axis
_LEVEL_WITH_TICKS = {"size": 12, "opacity": 0}  # an unseen marker, which lowers a label by a tick's length

_HEADINGS = {
    "fdr": "False discovery rate",
    "power": "Power",
    "relative_power": "Power over the oracle's",
    "fnr": "FNR",
}


def _value(value: float, error: float, top: float) -> str:
    if math.isnan(value):
        return "Nothing to find"
    text = with_margin(value, error)
    return f"<b>{text} →</b>" if value > top else text


def _rows_axis(count: int) -> dict[str, Any]:
    return {"visible": False, "range": [0.6 - count, 0.7], "fixedrange": True}


def bars_panel(
    table: pd.DataFrame,
    measure: str,
    styles: Sequence[Look],
    top: float = 1.0,
    names: Sequence[str] = (),
    values: Sequence[str] = (),
) -> Panel:
    """`table` has one row for each method. A bar longer than `top` is cut, and marked with an arrow."""
    lengths, errors = table[measure].to_numpy(), table[f"{measure}_se"].to_numpy()
    rows, edge = -np.arange(len(lengths)), np.zeros(len(lengths))
    fills = [translucent(style.colour, 0.5) for style in styles]
    drawn = bars(np.minimum(lengths, top), rows, "", fills, orientation="h", width=_THICKNESS)
    texts = values or [_value(*pair, top) for pair in zip(lengths, errors, strict=True)]
    traces: list[dict[str, Any]] = [
        drawn | {"showlegend": False, "hoverinfo": "skip", "meta": "answer"},
        labels(edge + top / 50, rows, texts, "middle right", meta="answer"),
    ]
    if names:
        traces.append(labels(edge, rows + _NAME_ABOVE, names, "middle right"))
    across = axis("", range=[0, top], tickformat=".3~%", nticks=4, tickangle=0, fixedrange=True)
    return Panel(traces, across, _rows_axis(len(rows)), _HEADINGS[measure], right=24)


def _points_axis(differences: Floats) -> tuple[float, float]:
    """Few ends are possible, so that the axis seldom moves."""

    def end(furthest: float) -> float:
        return next(step for step in _AXIS_ENDS if step >= furthest)

    lowest, highest = np.fmin.reduce(differences, initial=0), np.fmax.reduce(differences, initial=0)
    return -end(-lowest) if lowest < -_TOO_SMALL_TO_DRAW else 0, end(highest)


def difference_panel(table: pd.DataFrame, styles: Sequence[Look], framed_for: Floats) -> Panel:
    """Bars of the `difference` in power from Benjamini-Hochberg, under each method's own power.

    The axis also has room for the differences in `framed_for`, so that it can stay still during a drag.
    """
    differences, errors = table["difference"].to_numpy(), table["difference_se"].to_numpy()
    low, high = _points_axis(np.append(differences, framed_for))
    on_bars, above = [], []
    for style, difference, error, power in zip(styles, differences, errors, table["power"], strict=True):
        if math.isnan(power):
            on_bars.append("Nothing to find")
        elif style == look(LSU()):
            on_bars.append("The baseline")
        else:
            on_bars.append(f"{with_margin(difference, error, as_points=True)} points")
        above.append("" if math.isnan(power) else f"Power {power:.1%}")
    rows, edge = -np.arange(len(table)), np.full(len(table), low)
    fills = [translucent(style.colour, 0.5) for style in styles]
    drawn = bars(differences, rows, "", fills, orientation="h", width=_THICKNESS)
    across, down = np.append(edge + (high - low) / 50, edge), np.append(rows, rows + _NAME_ABOVE)
    traces = [
        drawn | {"showlegend": False, "hoverinfo": "skip"},
        labels(across, down, on_bars + above, "middle right"),
    ]
    crowded = (high - low) / 6  # an end this near to 0 has no room for its label
    ticks = {0.0: "0"} | {end: number(100 * end, "+g") for end in (low, high) if abs(end) > crowded}
    scale = axis("", range=[low, high], tickvals=list(ticks), ticktext=list(ticks.values()), fixedrange=True)
    scale |= {"zeroline": low < 0, "zerolinecolor": FAINT, "tickangle": 0}
    return Panel(traces, scale, _rows_axis(len(table)), "Power gained over<br>Benjamini-Hochberg", right=24)


def fdr_panel(table: pd.DataFrame, styles: Sequence[Look], names: Sequence[str], framed_for: float) -> Panel:
    """The axis suits any α up to `framed_for`, so that it can stay still while α moves."""
    alpha = float(table["alpha"].iloc[0])
    top = min(round_up(1.6 * max(alpha, framed_for)), 1.0)
    panel = bars_panel(table, "fdr", styles, top, names)
    panel.xaxis["tickvals"] = [top] if alpha < 0.7 * top else []
    # In pieces no taller than the bars, which leave the names clear.
    rows = -np.arange(len(table))
    pieces = np.column_stack([rows - _THICKNESS / 2, rows + _THICKNESS / 2, rows * np.nan]).ravel()
    line = {"mode": "lines+markers+text", "line": {"color": NEUTRAL, "width": 2.5}}
    # Its label is a last point on the axis, not a tick: a drag is quicker while the layout stays the same.
    heights, texts = np.append(pieces, panel.yaxis["range"][0]), [""] * len(pieces)
    label = labels([alpha] * len(heights), heights, [*texts, f"<b>α = {percent(alpha)}</b>"], "bottom center")
    panel.traces.insert(1, label | line | {"marker": _LEVEL_WITH_TICKS})
    return panel
