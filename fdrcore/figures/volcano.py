"""The volcano plot: each test's effect against its p-value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdrcore.analysis.effects import Effects
from fdrcore.analysis.result import Result
from fdrcore.analysis.views import covering, on_log_axis
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.figures.callouts import FONT_SIZE, callout_steps
from fdrcore.figures.decision import hover_texts
from fdrcore.figures.style import ACCENT, FAINT, NEUTRAL, Figure, Look, axis, curve, dots, figure, literal
from fdrcore.text import counted

_HEIGHT, _PLOT_HEIGHT = 420, 340
_UP, _DOWN, _SMALL_EFFECT = "#D55E00", ACCENT, "#6B7280"
_ROOM = 1.12  # beyond the outermost points, for their names
_TOP_NAMES, _MOST_NAMES, _MOST_MARKED, _LONGEST_NAME = 8, 12, 200, 20
_ROW_NUMBER = re.compile(r"row \d+")  # stands in for a name, and tells a reader nothing
_FEW_TESTS = 60  # which get larger markers


@dataclass(frozen=True, eq=False)
class _Points:
    """The tests that can be drawn, smallest p-value first, and the ends of the axes."""

    positions: Ints
    x: Floats
    y: Floats
    left: float
    right: float
    top: float

    @staticmethod
    def of(result: Result, effects: Effects, least: float) -> "_Points":
        order, heights = result.study.order, -np.log10(on_log_axis(result.study.sorted_p))
        x = effects.signed[order]
        finite = np.isfinite(x)
        right = _ROOM * max(float(np.abs(x[finite]).max(initial=0)), least) or 1.0
        left = -right if effects.has_direction else -0.02 * right
        return _Points(order[finite], x[finite], heights[finite], left, right, _ROOM * max(heights[0], 1.0))

    def shares(self, at: Ints) -> Floats:
        return np.column_stack([(self.x[at] - self.left) / (self.right - self.left), self.y[at] / self.top])


def _groups(result: Result, effects: Effects, large: Bools) -> Iterator[tuple[str, Bools, str]]:
    """Each one's name, tests and colour, in the order that they are drawn."""
    found = result.rejected.ravel()
    yield "Not significant", ~found, FAINT
    yield "Small effect", found & ~large, _SMALL_EFFECT
    if effects.has_direction:
        yield "Down", found & large & (effects.signed < 0), _DOWN
        yield "Up", found & large & (effects.signed > 0), _UP
    else:
        yield "Discoveries", found & large, ACCENT


def _threshold_lines(
    result: Result, effects: Effects, points: _Points, size: float
) -> Iterator[dict[str, Any]]:
    # With weights or families, no one p-value divides the discoveries from the rest.
    if result.cutoff and not result.ranked_by_weight and len(result.study.families) == 1:
        height, style = -np.log10(result.cutoff), Look(f"p = {result.cutoff:.3g}", NEUTRAL, "dash", "")
        yield curve([points.left, points.right], [height] * 2, style, hoverinfo="skip", line=style.line(1.2))
    if least := effects.distance(size):
        name = f"{max(size, 1 / size):.4g}-fold" if effects.is_ratio else f"±{size:g}"
        style = Look(name, NEUTRAL, "dot", "")
        x, y = [-least, -least, None, least, least], [0, points.top, None, 0, points.top]
        yield curve(x, y, style, hoverinfo="skip", line=style.line(1.2))


def _callouts(
    result: Result, points: _Points, named: Ints, drawn: Ints, sought: bool
) -> Iterator[dict[str, Any]]:
    names = [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
        for name in result.tests.names_of(points.positions[named])
    ]
    steps = callout_steps(names, points.shares(named), points.shares(drawn), _PLOT_HEIGHT, may_cover=sought)
    for name, at, step in zip(names, named, steps, strict=True):
        if step is not None:
            yield {
                "x": float(points.x[at]),
                "y": float(points.y[at]),
                "text": literal(name),
                "ax": step[0],
                "ay": -step[1],
                "xanchor": "left" if step[0] > 0 else "right",
                "font": {"size": FONT_SIZE},
                "borderpad": 0,
                "arrowcolor": NEUTRAL,
                "arrowwidth": 0.8,
                "arrowhead": 0,
                "standoff": 3,
            }


def _axes(result: Result, effects: Effects, points: _Points) -> dict[str, Any]:
    across = f"log₂ {literal(effects.column)}" if effects.is_ratio else literal(effects.column)
    if lacking := len(result.study.order) - len(points.positions):
        across += f"<br><sub>Not drawn: {counted(lacking, 'test')} with no finite value</sub>"
    up = "−log₁₀ p, with p = 0 at the top" if result.study.sorted_p[0] == 0 else "−log₁₀ p"
    return {
        "xaxis": axis(across, range=[points.left, points.right]),
        "yaxis": axis(up, range=[-0.02 * points.top, points.top], showgrid=False, showline=True),
    }


def volcano_figure(
    result: Result, column: str, size: float | None = None, marked: Sequence[int] = ()
) -> Figure:
    """`size` is the least effect that a filter keeps. The `marked` tests are named, or else the top ones."""
    effects, size = Effects.of(result.tests, column), size or 0.0
    points = _Points.of(result, effects, effects.distance(size))
    large = effects.reach(size) & (effects.signed != 0)
    traces, drawn = list(_threshold_lines(result, effects, points, size)), [np.empty(0, dtype=np.intp)]
    for rank, (name, members, colour) in enumerate(_groups(result, effects, large)):
        if len(at := np.flatnonzero(members[points.positions])):
            drawn.append(at := at[covering(*points.shares(at).T)])
            marker = {"color": colour, "size": 9 if len(points.x) <= _FEW_TESTS else 5}
            hover = {"hovertext": hover_texts(result.tests, points.positions[at]), "hoverinfo": "text"}
            legend = f"{name} ({int(members[result.study.order].sum()):,})"
            traces.append(dots(points.x[at], points.y[at], legend, marker, legendrank=10 - rank, **hover))
    if len(marked):
        named = np.flatnonzero(np.isin(points.positions, marked))[:_MOST_MARKED]
        ring = {"symbol": "circle-open", "size": 12, "color": "#009E73", "line": {"width": 2}}
        traces.append(dots(points.x[named], points.y[named], "Found by name", ring, hoverinfo="skip"))
    else:
        named = np.flatnonzero((result.rejected.ravel() & large)[points.positions])[:_TOP_NAMES]
        if all(map(_ROW_NUMBER.fullmatch, result.tests.names_of(points.positions[named]))):
            named = named[:0]
    callouts = list(
        _callouts(result, points, named[:_MOST_NAMES], np.concatenate(drawn), sought=len(marked) > 0)
    )
    return figure(traces, _HEIGHT, annotations=callouts, showlegend=True, **_axes(result, effects, points))
