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
from fdrcore.procedures.one_stage import AORC

ZOOMS = {"auto": "Automatic", "paper": "Up to 4α", "start": "First ranks", "whole": "Everything"}

_LARGEST_RATIO = 4.5
_POINTS_ON_CURVE, _DOTS_OF_A_KIND, _DOTS_THAT_MERGE = 160, 130, 300
_WIDE_TICKS = [3, 0.3, *(10.0**power for power in range(-9, 9))]
_HOVER = "Rank %{x:,}: %{y:.4g}"
_PIXELS_A_LETTER = 7.6


@dataclass(frozen=True)
class Frame:
    """What is in view: a share of the ranks, and p-values up to `top`."""

    share: float
    top: float

    def __or__(self, other: "Frame") -> "Frame":
        return Frame(max(self.share, other.share), max(self.top, other.top))

    def shows_crossings(self, curves: CurveSet) -> bool:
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
        return Frame(share, min(round_up(1.3 * max(alpha * share, *at_stops, 0)), 1.02))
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


def _evenly(indexes: Ints, most: int) -> Ints:
    return indexes if len(indexes) <= most else indexes[np.linspace(0, len(indexes) - 1, most).astype(int)]


def _p_values(y: _Heights, sorted_p: Floats, end: int, is_null: Bools | None) -> list[dict[str, Any]]:
    """Truth shows up to the furthest stop in view."""
    shown = np.arange(min(end, int(sorted_p.searchsorted(np.inf if y.as_ratio else 1.02 * y.high))))
    size = 8 if end <= 60 else 5

    def kind(name: str, indexes: Ints, colour: str, **marker: Any) -> dict[str, Any]:
        at = _evenly(indexes, _DOTS_OF_A_KIND)
        # The empty point keeps a kind in the legend when there is none of it.
        x, heights = np.append(at + 1.0, np.nan), np.append(y.of(sorted_p[at], at + 1.0), np.nan)
        drawn = dots(x, heights, name, {"color": colour, "size": size} | marker, hovertemplate=_HOVER)
        return merged(drawn) if len(indexes) > _DOTS_THAT_MERGE else drawn

    if is_null is None:
        return [kind("p-values", shown, FAINT)]
    found = shown[: max((stop for stop in y.curves.stops if stop <= len(shown)), default=0)]
    return [
        kind("True discovery", found[~is_null[found]], TRUE_DISCOVERY),
        kind("False discovery", found[is_null[found]], FALSE_DISCOVERY, size=size + 3, symbol="x"),
        kind("Other tests", shown[len(found) :], FAINT),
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
        names[at] += f" → {curves.stops[at]:,}" * bool(curves.stops[at])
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
    panel.notes = [note("Stricter than LSU", 0.99, 0.005, xanchor="right", yanchor="bottom")]


def curves_panel(
    curves: CurveSet,
    frame: Frame,
    ratio_zoom: str | None = None,
    is_null: Bools | None = None,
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
        traces += _p_values(y, curves.sorted_p, end, is_null)
        traces.append(
            _stop_marks(stops[seen], heights[seen], y.low, [styles[at] for at in np.flatnonzero(seen)])
        )
    panel = Panel(
        traces,
        axis(RANK, range=[0, end * 1.005], tickformat=",~r", nticks=7),
        axis("Threshold" if curves.sorted_p is None else "p-value", range=[0, y.high]),
    )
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
