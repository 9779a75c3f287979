"""Threshold collections, alone or over a set of p-values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdrcore.analysis.curves import CurveSet
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.figures.ends import end_labels
from fdrcore.figures.panels import Panel, in_rows
from fdrcore.figures.style import (
    FAINT,
    FALSE_DISCOVERY,
    RANK,
    TRUE_DISCOVERY,
    WASH,
    Figure,
    Look,
    axis,
    curve,
    dots,
    labels,
    level_line,
    looks,
    merged,
    note,
    round_up,
    short_name,
)
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.one_stage import AORC

ZOOMS = {"auto": "Automatic", "paper": "Up to 4α", "start": "First ranks", "whole": "Everything"}

_LARGEST_RATIO = 4.5
_POINTS_ON_CURVE, _DOTS_THAT_MERGE = 160, 300
_PLOT_PIXELS = np.array([600, 340])  # across and up, on a projector and in a saved figure
_FEWEST_IN_VIEW = 3  # p-values: enough to see how far they are from the curves
_WIDE_TICKS = [3, 0.3, *(10.0**power for power in range(-9, 9))]
_HOVER = "Rank %{x:,}: %{y:.4g}"
_PIXELS_A_LETTER = 7.6


@dataclass(frozen=True, eq=False)
class Truth:
    """Which of the sorted p-values are true nulls, and whose discoveries are coloured by that."""

    is_null: Bools
    procedure: Procedure


@dataclass(frozen=True)
class Frame:
    """What is in view: a share of the ranks, and p-values up to `top`."""

    share: float
    top: float

    def __or__(self, other: "Frame") -> "Frame":
        return Frame(max(self.share, other.share), max(self.top, other.top))

    def shows_crossings(self, curves: CurveSet) -> bool:
        if curves.sorted_p is not None and curves.sorted_p[0] > self.top:
            return False
        stops = zip(curves.stops, curves.stop_heights, strict=True)
        return all(stop == curves.m or (stop <= self.share * curves.m and y <= self.top) for stop, y in stops)


def frame_of(curves: CurveSet, zoom: str) -> Frame:
    m, alpha = curves.m, curves.alpha
    if zoom == "paper" or (zoom == "auto" and curves.sorted_p is None):
        return Frame(1, min(4 * alpha, 1.02))
    # A curve that rejects everything has no crossing.
    furthest = max((stop for stop in curves.stops if stop < m), default=0)
    if zoom == "auto":
        share = min(round_up(max(1.2 * furthest, 10) / m), 1)
        at_stops = (
            height for stop, height in zip(curves.stops, curves.stop_heights, strict=True) if stop < m
        )
        smallest = np.empty(0) if curves.sorted_p is None else curves.sorted_p[:_FEWEST_IN_VIEW]
        return Frame(share, min(round_up(1.3 * max(alpha * share, *at_stops, *smallest, 0)), 1.02))
    end = m if zoom == "whole" else min(m, max(round(1.5 * furthest or m / 4), 10))
    highest = max([alpha / m, *(line.item() for line in curves.at(np.array([float(end)])))])
    return Frame(end / m, 1.04 * highest)


@dataclass(frozen=True)
class _Heights:
    """The y axis: thresholds as they are, or over LSU's on a log scale."""

    curves: CurveSet
    as_ratio: bool
    low: float
    high: float

    def of(self, values: Floats, ranks: Floats) -> Floats:
        return self.curves.over_lsu(values, ranks) if self.as_ratio else values

    def to_share(self, heights: Floats) -> Floats:
        """Of the plot's height."""
        if not self.as_ratio:
            return heights / self.high
        return np.log(np.maximum(heights, self.low) / self.low) / math.log(self.high / self.low)

    def from_share(self, shares: Floats) -> Floats:
        return self.low * (self.high / self.low) ** shares if self.as_ratio else shares * self.high


def _ratio_heights(curves: CurveSet, ranks: Floats, zoom: str) -> _Heights:
    lines = [curves.over_lsu(line, ranks) for line in curves.at(ranks)]
    low = min([0.85, *(float(line[line > 0].min(initial=1)) for line in lines)])
    high = max([1.1, *(float(line.max()) for line in lines)])
    high = min(high, _LARGEST_RATIO) if zoom == "paper" else high
    return _Heights(curves, True, 0.93 * max(low, 1e-9), 1.05 * high)


def _uncovered(x: Floats, y: Floats, size: int) -> Bools:
    """Which dots of this size to draw, so that each of the rest lies under one. x and y are shares."""
    cells = np.floor(np.column_stack([x, y]) * _PLOT_PIXELS / (0.7 * size))
    return np.asarray(np.diff(cells, axis=0, prepend=np.inf).any(axis=1))


def _in_view(y: _Heights, sorted_p: Floats, end: int) -> tuple[Ints, Floats]:
    """The indexes of the p-values in view, and the heights of all up to rank `end`."""
    heights = y.of(sorted_p[:end], np.arange(1.0, len(sorted_p[:end]) + 1))
    return np.flatnonzero((heights >= y.low) & (heights <= 1.02 * y.high)), heights


def _p_values(y: _Heights, sorted_p: Floats, end: int, truth: Truth | None) -> list[dict[str, Any]]:
    shown, heights = _in_view(y, sorted_p, end)
    usual_size = 8 if end <= 60 else 5

    def kind(name: str, indexes: Ints, colour: str, size: int = usual_size, **marker: Any) -> dict[str, Any]:
        at = indexes[_uncovered(indexes / end, y.to_share(heights[indexes]), size)]
        # The empty point keeps a kind in the legend when there is none of it.
        across, up = np.append(at + 1.0, np.nan), np.append(heights[at], np.nan)
        drawn = dots(across, up, name, {"color": colour, "size": size} | marker, hovertemplate=_HOVER)
        return merged(drawn) if len(indexes) > _DOTS_THAT_MERGE else drawn

    if truth is None:
        return [kind("p-values", shown, FAINT)]
    is_found = shown < y.curves.stops[y.curves.procedures.index(truth.procedure)]
    found, whose = shown[is_found], short_name(truth.procedure)
    is_false = truth.is_null[found]
    return [
        kind(f"{whose}: true discovery", found[~is_false], TRUE_DISCOVERY),
        kind(f"{whose}: false discovery", found[is_false], FALSE_DISCOVERY, usual_size + 3, symbol="x"),
        kind("Other tests", shown[~is_found], FAINT),
    ]


def _stop_marks(x: Floats, y: Floats, floor: float, styles: Sequence[Look]) -> dict[str, Any]:
    marker = {"color": [one.colour for one in styles], "symbol": [one.symbol for one in styles], "size": 14}
    drops = {"array": 0 * y, "arrayminus": y - floor, "symmetric": False, "width": 0, "color": FAINT}
    hover = [f"{style.name} stops at {rank:,.0f}" for style, rank in zip(styles, x, strict=True)]
    marks = dots(x, y, "Stops", marker, error_y=drops, hovertext=hover, hoverinfo="text")
    return marks | {"cliponaxis": False, "showlegend": False, "meta": "answer"}


def _label_ends(panel: Panel, y: _Heights, ranks: Floats, lines: Sequence[Floats], stop_seen: Bools) -> None:
    """A curve that stops out of view says where."""
    curves = y.curves
    names = [short_name(one) for one in curves.procedures]
    for at in np.flatnonzero(~stop_seen):
        if curves.stops[at]:
            names[at] += f" → {curves.stops[at]:,}"
    x, shares, sides = end_labels(ranks, [y.to_share(line) for line in lines])
    texts = [f"<b>\u2003{name}</b>" for name in names]
    colours = [style.colour for style in looks(curves.procedures)]
    panel.traces.append(labels(x, y.from_share(shares), texts, sides, colours))
    panel.right, panel.top = 20 + round(_PIXELS_A_LETTER * max(map(len, names))), 22


def _ratio_axis(panel: Panel, low: float, high: float) -> None:
    ticks = [0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3, 4] if high < 10 * low else _WIDE_TICKS
    span = [math.log10(low), math.log10(high)]
    scale = {"type": "log", "range": span, "tickvals": ticks, "tickformat": "~g", "ticksuffix": "×"}
    panel.yaxis = axis("Threshold ÷ LSU's", **scale)
    panel.shapes = [level_line(1) | {"type": "rect", "y0": low, "fillcolor": WASH, "line": {"width": 0}}]
    panel.notes.append(note("Stricter than LSU", 0.99, 0.005, xanchor="right", yanchor="bottom"))


def curves_panel(
    curves: CurveSet,
    frame: Frame,
    ratio_zoom: str | None = None,
    truth: Truth | None = None,
    labelled: bool = True,
) -> Panel:
    """With `ratio_zoom`, every height is divided by LSU's line."""
    end, styles = max(round(frame.share * curves.m), 1), looks(curves.procedures)
    stops = np.array(curves.stops, dtype=float)
    seen = (stops > 0) & (stops <= end)
    # Dense among the first ranks too, where a ratio changes fastest.
    ranks = np.unique(
        np.r_[np.linspace(1, end, _POINTS_ON_CURVE), np.geomspace(1, end, 30), stops[seen]].round()
    )
    y = _ratio_heights(curves, ranks, ratio_zoom) if ratio_zoom else _Heights(curves, False, 0, frame.top)
    lines = [y.of(line, ranks) for line in curves.at(ranks)]
    traces = [
        curve(ranks, line, style, showlegend=False, hovertemplate=_HOVER)
        | ({"mode": "lines+markers", "marker": style.marker(5)} if end <= 25 else {})
        for line, style in zip(lines, styles, strict=True)
    ]
    if curves.sorted_p is not None:
        heights = y.of(np.array(curves.stop_heights), np.maximum(stops, 1))
        seen &= heights <= y.high
        traces += _p_values(y, curves.sorted_p, end, truth)
        traces.append(
            _stop_marks(stops[seen], heights[seen], y.low, [styles[at] for at in np.flatnonzero(seen)])
        )
    panel = Panel(
        traces,
        axis(RANK, range=[0, end * 1.005], tickformat=",~r", nticks=7),
        axis("Threshold" if curves.sorted_p is None else "p-value", range=[0, y.high]),
    )
    if curves.sorted_p is not None and not len(_in_view(y, curves.sorted_p, end)[0]):
        none_seen = f"No p-value is in view:<br>the smallest is {curves.sorted_p[0]:.2g}"
        panel.notes.append(note(none_seen, 0.02, 0.98, xanchor="left", yanchor="top", align="left"))
    if labelled:
        _label_ends(panel, y, ranks, lines, seen)
    if ratio_zoom:
        _ratio_axis(panel, y.low, y.high)
    return panel


def curves_figure(curves: CurveSet) -> Figure:
    """As in the paper's Figure 1."""
    return in_rows([curves_panel(curves, frame_of(curves, "paper"))], 420, 340)


def method_figure(curves: CurveSet) -> Figure:
    """A small picture of the last curve, beside any others, on the same scale for every method."""
    top = 1.03 if AORC() in curves.procedures else 2.5 * curves.alpha
    panel = curves_panel(curves, Frame(1, top), labelled=False)
    for trace in panel.traces:
        if trace["mode"] == "lines+markers":
            trace |= {"mode": "lines", "showlegend": True}
    return in_rows([panel], 260, 260)
