"""A bar for each method, with its name above and its value on it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.figures.panels import Panel
from fdrcore.figures.style import (
    NEUTRAL,
    Look,
    axis,
    bars,
    labels,
    round_up,
    translucent,
)
from fdrcore.simulation.wording import with_margin
from fdrcore.text import percent

ROW_HEIGHT = 42
FRAME_HEIGHT = 56  # the heading and the ticks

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
    drawn = bars(np.minimum(lengths, top), rows, "", fills, orientation="h", width=0.46)
    texts = values or [_value(*pair, top) for pair in zip(lengths, errors, strict=True)]
    traces: list[dict[str, Any]] = [
        drawn | {"showlegend": False, "hoverinfo": "skip", "meta": "answer"},
        labels(edge + top / 50, rows, texts, "middle right", meta="answer"),
    ]
    if names:
        traces.append(labels(edge, rows + 0.44, names, "middle right"))
    across = axis("", range=[0, top], tickformat=".3~%", nticks=4, tickangle=0, fixedrange=True)
    down = {"visible": False, "range": [rows[-1] - 0.4, 0.7], "fixedrange": True}
    return Panel(traces, across, down, _HEADINGS[measure], right=24)


def fdr_panel(table: pd.DataFrame, styles: Sequence[Look], names: Sequence[str], framed_for: float) -> Panel:
    """The axis suits any α up to `framed_for`, so that it can stay still while α moves."""
    alpha = float(table["alpha"].iloc[0])
    top = min(round_up(1.6 * max(alpha, framed_for)), 1.0)
    panel = bars_panel(table, "fdr", styles, top, names)
    ticks = {alpha: f"<b>α = {percent(alpha)}</b>"} | ({top: percent(top)} if alpha < 0.7 * top else {})
    panel.xaxis |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    # In pieces, which leave the names clear.
    rows = -np.arange(len(table))
    pieces = np.column_stack([rows - 0.36, rows + 0.3, rows * np.nan]).ravel()
    line = {"mode": "lines", "line": {"color": NEUTRAL, "width": 2.5}, "hoverinfo": "skip"}
    panel.traces.insert(
        1, {"type": "scatter", "x": [alpha] * len(pieces), "y": pieces, "showlegend": False, **line}
    )
    return panel
