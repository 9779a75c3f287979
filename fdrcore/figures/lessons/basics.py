"""Figures on what the FDR is, and how Benjamini-Hochberg controls it."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from fdrcore.arrays import Bools, Floats
from fdrcore.figures.bars import bars_panel, fdr_panel
from fdrcore.figures.panels import Cell, Panel, grid, in_rows, panel_figure
from fdrcore.figures.style import (
    ACCENT,
    FALSE_DISCOVERY,
    NEUTRAL,
    RANK,
    TRUE_DISCOVERY,
    Figure,
    Look,
    axis,
    bars,
    curve,
    dots,
    labels,
    look,
    looks,
    translucent,
    upright_line,
)
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.specs import label, parse
from fdrcore.simulation.single import Decisions
from fdrcore.text import percent

HEIGHT, NARROW_HEIGHT = 320, 250

# In the order of 2·(has an effect) + (is rejected).
_KINDS = {
    "No effect": translucent(NEUTRAL, 0.22),
    "False discovery": FALSE_DISCOVERY,
    "Real effect, missed": translucent(TRUE_DISCOVERY, 0.4),
    "Real effect, found": TRUE_DISCOVERY,
}
_LAST_BIN, _TALLEST_BAR = 30, 0.3
_FEWEST_ON_AXIS = 12  # so that the first studies are seen to pile up, before the axis starts to follow them
_AVERAGE = Look("Average", "#009E73", "solid", "circle")


def truth_figure(is_null: Bools, outcomes: Sequence[Decisions]) -> Figure:
    """A square of tests for each procedure, the real effects at the top."""
    side = math.isqrt(len(is_null))
    scale = [[at / 3, colour] for at, colour in enumerate(_KINDS.values())]
    cells = {"type": "heatmap", "colorscale": scale, "zmin": 0, "zmax": 3, "showscale": False}
    cells |= {"xgap": 1, "ygap": 1, "hoverinfo": "skip"}
    hidden = {"visible": False, "fixedrange": True}
    panels = []
    for outcome in outcomes:
        kinds = (2 * ~is_null + outcome.rejected).reshape(side, side)
        counts = f"{outcome.true} true, <b>{outcome.false} false</b>"
        traces = [
            cells | {"z": (2 * ~is_null).reshape(side, side), "meta": "question"},
            cells | {"z": kinds, "meta": "answer"},
            labels([side / 2 - 0.5], [side - 0.5], [counts], "bottom center", meta="answer"),
        ]
        across, down = hidden | {"range": [-0.5, side - 0.5]}, hidden | {"range": [1.1 * side, -0.5]}
        panels.append(Panel(traces, across, down, label(outcome.procedure), right=8))
    panels[0].traces += [
        dots([None], [None], name, {"color": colour, "symbol": "square", "size": 13})
        for name, colour in reversed(_KINDS.items())
    ]
    still = {"itemclick": False, "itemdoubleclick": False}
    drawn = panel_figure(panels, grid(3, 3, 300), grid(3, 3, 175))
    drawn["layout"]["legend"] |= still
    return drawn


def walk_figure(p: Floats, line: Floats, top: float, here: int, found: int, above: list[int]) -> Figure:
    """The walk stands at index `here`, with `found` discoveries. Those at `above` are over the line."""
    ranks, shown = np.arange(1, len(p) + 1), np.minimum(p, top)
    quiet = {"hoverinfo": "skip", "showlegend": False}
    symbols = np.where(p > top, "triangle-up", "circle")
    hover = {"hovertext": [f"p = {value:g}" for value in p], "hoverinfo": "text", "showlegend": False}
    ring = {"color": FALSE_DISCOVERY, "size": 24, "symbol": "circle-open", "line": {"width": 3}}
    traces = [
        curve(ranks, line, look(LSU()), hoverinfo="y", showlegend=False),
        dots(ranks, shown, "p-values", {"color": NEUTRAL, "size": 10, "symbol": symbols}, **hover),
        dots(ranks[:found], shown[:found], "", {"color": ACCENT, "size": 14}, meta="answer", **quiet),
        dots([ranks[here]], [shown[here]], "", ring, **quiet),
        labels([len(p) + 0.5], [0.9 * top], ["▲ far above the chart"], "bottom left"),
    ]
    for index in above:
        text = f"<b>Above the line, yet a discovery</b><br>{p[index]:g} > {line[index]:.4f}<br>↓"
        traces.append(labels([ranks[index]], [p[index] + 0.06 * top], [text], "top center", meta="answer"))
    across = axis(RANK, range=[0.3, len(p) + 0.7], dtick=1, tickangle=0)
    panel = Panel(traces, across, axis("p-value", range=[-0.06 * top, 1.08 * top]))
    return in_rows([panel], HEIGHT, NARROW_HEIGHT)


def _fdp_histogram_panel(fdp: Floats, alpha: float, far: float) -> Panel:
    """In bins of 1%, after one for an FDP of exactly 0. The last study is pointed out."""
    bins = np.minimum(np.ceil(np.round(100 * fdp, 9)).astype(int), _LAST_BIN + 1)
    counts = np.bincount(bins, minlength=_LAST_BIN + 2)
    ends, top = np.arange(len(counts)) / 100, max(_TALLEST_BAR * len(fdp), _FEWEST_ON_AXIS)
    middles, heights = ends - 0.005, np.minimum(counts, top)
    colours = np.where(ends > far + 1e-9, FALSE_DISCOVERY, translucent(ACCENT, 0.6))
    answer, cut = {"meta": "answer", "hoverinfo": "skip"}, np.flatnonzero(counts > top)
    latest = {"color": NEUTRAL, "size": 11, "symbol": "triangle-down"}
    traces = [
        bars(middles, heights, "Studies", colours, showlegend=False, **answer),
        labels(
            ends[cut], 0.97 * heights[cut], [f"↑ {n:,}" for n in counts[cut]], "middle right", meta="answer"
        ),
        curve([fdp.mean()] * 2, [0, 0.9 * top], _AVERAGE, **answer),
        curve([alpha] * 2, [0, 0.9 * top], Look("Level, α", NEUTRAL, "dash", ""), hoverinfo="skip"),
        dots(middles[bins[-1:]], heights[bins[-1:]] + 0.03 * top, "Latest study", latest, **answer)
        | {"cliponaxis": False},
        labels([far], [0.8 * top], [f" Over {percent(far)} false"], "middle right", FALSE_DISCOVERY),
    ]
    marks = [alpha, far / 2, far]
    ticks = {"tickvals": [-0.005, *marks, middles[-1]], "ticktext": ["0", *map(percent, marks), "More"]}
    return Panel(
        traces,
        axis(
            "Share of the discoveries that are false", range=[-0.013, ends[-1] + 0.003], tickangle=0, **ticks
        ),
        axis("Studies", range=[0, 1.06 * top], nticks=6),
        shapes=[upright_line(far, FALSE_DISCOVERY)],
        top=16,
    )


def _running_average_panel(fdp: Floats, most: int, alpha: float) -> Panel:
    studies = np.unique(np.geomspace(1, most, 150).round().astype(int))
    studies = np.append(studies[studies < len(fdp)], len(fdp))
    averages = fdp.cumsum()[studies - 1] / studies
    quiet = {"meta": "answer", "hoverinfo": "skip", "showlegend": False}
    traces = [
        curve(studies, averages, _AVERAGE, **quiet),
        dots(studies[-1:], averages[-1:], "", _AVERAGE.marker(10), cliponaxis=False, **quiet),
    ]
    across = axis("Studies so far", type="log", range=[0, math.log10(most)], dtick=1, tickformat=",")
    top = max(2 * alpha, 1.05 * averages.max())
    return Panel(traces, across, axis("Average", range=[0, top], tickformat=".0%"), level=alpha, top=16)


def average_figure(fdp: Floats, most: int, alpha: float, far: float) -> Figure:
    """The FDP of the studies so far, of `most` in all, and their average. Those past `far` stand out."""
    panels = [_fdp_histogram_panel(fdp, alpha, far), _running_average_panel(fdp, most, alpha)]
    wide = [Cell(0, 0.65, 0, HEIGHT - 10), Cell(0.65, 1, 0, HEIGHT - 10)]
    narrow = [Cell(0, 1, 0, 200), Cell(0, 1, 200, 340)]
    return panel_figure(panels, wide, narrow, bargap=0.08, showlegend=True)


def budget_figure(table: pd.DataFrame) -> Figure:
    """`table` has LSU's row and the oracle's."""
    styles = looks(map(parse, table["method"]))
    names = [style.name for style in styles]
    power = bars_panel(table, "power", styles, names=names)
    power.heading = "Real effects found"
    panels = [fdr_panel(table, styles, names, 0), power]
    panels[0].xaxis["range"] = [0, 1.25 * table["alpha"].iloc[0]]
    return panel_figure(panels, grid(2, 2, 260), grid(2, 1, 140))
