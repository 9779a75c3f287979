"""Curves over one study, beside what they do over many."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.curves import CurveSet, WorstCase
from fdrcore.figures.bars import FRAME_HEIGHT, ROW_HEIGHT, bars_panel, fdr_panel
from fdrcore.figures.panels import Cell, Panel, in_rows, panel_figure
from fdrcore.figures.style import (
    AXIS_TITLES,
    FAINT,
    Figure,
    Look,
    axis,
    curve,
    dots,
    look,
    looks,
    merged,
    round_up,
    short_name,
    translucent,
)
from fdrcore.procedures.base import FixedCurve, Procedure
from fdrcore.procedures.one_stage import AORC
from fdrcore.procedures.specs import entry_of

_HEIGHT, _NARROW_HEIGHT, _INSET_HEIGHT = 384, 245, 168
_SPLIT, _GAP = 0.6, 8
_HIGHLIGHTER = "#E6B800"
_SPELT_OUT = {
    "lsu": "linear step-up (Benjamini-Hochberg)",
    "aorc": "asymptotically optimal rejection curve",
    "br1s": "Blanchard-Roquain one-stage",
}


def _bar_name(procedure: Procedure) -> str:
    meaning = _SPELT_OUT.get(entry_of(procedure).key)
    name = f"<b>{short_name(procedure)}</b>"
    return f"{name}: {meaning}" if meaning else name


def highlight(
    curves: CurveSet, procedure: FixedCurve, stretches: Sequence[tuple[float, float]], as_ratio: bool
) -> dict[str, Any]:
    """A broad stroke under the stretches of a curve that are above the AORC, given in shares of the ranks."""
    # A gap after each stretch. With none, the lone gap keeps the legend as it is.
    pieces = [np.append(np.linspace(start, end, 40), np.nan) for start, end in stretches]
    ranks = curves.m * np.concatenate([[np.nan], *pieces])
    heights = procedure.threshold(ranks, curves.m, curves.alpha)
    style = Look("Above the AORC", translucent(_HIGHLIGHTER, 0.6), "solid", "")
    y = curves.over_lsu(heights, ranks) if as_ratio else heights
    return curve(ranks, y, style, line=style.line(14), hoverinfo="skip")


def aorc_panel(curves: CurveSet) -> Panel:
    """The AORC all the way to its end, where it passes over the last p-value."""
    m, style = curves.m, look(AORC())
    # Dense towards the last rank, where it climbs.
    ranks = np.unique((m + 1 - np.geomspace(1, m, 50)).round())
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    # The mark at its end is part of the same trace, since each trace slows a drag.
    end = {"color": style.colour, "size": np.where(ranks == m, 12, 0), "opacity": 1, "line": {"width": 0}}
    marked = {"mode": "lines+markers", "marker": end, "cliponaxis": False}
    traces = [curve(ranks, AORC().threshold(ranks, m, curves.alpha), style, **marked, **quiet)]
    if curves.sorted_p is not None:
        at = np.unique(np.linspace(0, len(curves.sorted_p) - 1, 60).astype(int))
        traces.insert(0, merged(dots(at + 1, curves.sorted_p[at], "", {"color": FAINT, "size": 4}, **quiet)))
    return Panel(
        traces,
        axis("Rank", range=[0, m], tickformat=",~r", nticks=3),
        axis("p-value", range=[0, 1], tickvals=[0, 0.5, 1]),
        "Zoomed out: the AORC ends at 1",
        right=24,
    )


def data_figure(study: Panel, inset: Panel | None) -> Figure:
    """Curves over p-values whose truth is not known."""
    if inset is None:
        return in_rows([study], _HEIGHT, 320)
    wide = [Cell(0, 0.7, 0, _HEIGHT), Cell(0.7, 1, 0, 250)]
    return panel_figure([study, inset], wide, [Cell(0, 1, 0, 300), Cell(0, 1, 300, 300 + _INSET_HEIGHT)])


def worst_case_panel(cases: dict[FixedCurve, WorstCase], alpha: float) -> Panel:
    """The peak of the last one is marked."""
    top = min(round_up(1.6 * alpha), 1)
    traces = [
        curve(case.pi0[::5], case.fdr[::5], look(one), showlegend=False, hovertemplate="π₀ = %{x}: %{y}")
        for one, case in cases.items()
    ]
    own, case = list(cases.items())[-1]
    peak = dots([case.peak_at], [min(case.peak, top)], "Highest", look(own).marker(11), showlegend=False)
    return Panel(
        [*traces, peak | {"cliponaxis": False, "hoverinfo": "skip"}],
        axis(AXIS_TITLES["pi0"], range=[0, 1]),
        axis("FDR", range=[0, top], tickformat=".3~%", hoverformat=".2%", nticks=4),
        "With very strong effects, as m → ∞",
        level=alpha,
    )


def playground_figure(
    study: Panel,
    procedures: tuple[Procedure, ...],
    table: pd.DataFrame,
    framed_for: float,
    inset: Panel | None,
) -> Figure:
    """`table` has a row for each of `procedures`. `framed_for` is as in `fdr_panel`. `inset` goes last."""
    styles, middle = looks(procedures), (1 + _SPLIT) / 2
    panels = [
        study,
        fdr_panel(table, styles, [_bar_name(one) for one in procedures], framed_for),
        bars_panel(table, "power", styles),
    ]
    rows, extra = FRAME_HEIGHT + ROW_HEIGHT * len(procedures), _INSET_HEIGHT if inset else 0
    height, below = max(_HEIGHT, rows + extra), _NARROW_HEIGHT + rows
    bars_end = height - extra if extra else min(height, round(1.5 * rows))
    wide = [Cell(0, _SPLIT, 0, height), Cell(_SPLIT, middle, 0, bars_end), Cell(middle, 1, 0, bars_end)]
    narrow = [
        Cell(0, 1, 0, _NARROW_HEIGHT),
        Cell(0, 0.55, _NARROW_HEIGHT, below),
        Cell(0.55, 1, _NARROW_HEIGHT, below),
    ]
    if inset:
        panels.append(inset)
        wide.append(Cell(_SPLIT, 1, bars_end + _GAP, height))
        narrow.append(Cell(0, 1, below + _GAP, below + extra))
    return panel_figure(panels, wide, narrow)
