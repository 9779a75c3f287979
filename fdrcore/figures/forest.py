"""A forest plot: each discovery's estimate, with its interval adjusted for selection."""

import numpy as np

from fdrcore.analysis.intervals import Intervals, confidence_in_words, selected_intervals
from fdrcore.analysis.result import Result
from fdrcore.arrays import Ints
from fdrcore.figures.style import ACCENT, Figure, axis, dots, figure, literal, upright_line

# More rows than this cannot be read on one page.
MOST_ROWS = 30
_ROW_HEIGHT, _FRAME_HEIGHT = 22, 100
_LONGEST_NAME = 24


def forest_rows(result: Result, intervals: Intervals) -> Ints:
    """The discoveries with the smallest p-values, from the largest estimate down."""
    order = result.study.order
    shown = order[np.isfinite(intervals.lower + intervals.upper)[order]][:MOST_ROWS]
    return shown[np.argsort(-intervals.estimates.values[shown], kind="stable")]


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def forest_figure(result: Result) -> Figure:
    intervals = selected_intervals(result)
    shown, estimates = forest_rows(result, intervals), intervals.estimates
    names, rows = result.tests.names_of(shown), -np.arange(len(shown))
    values, lower, upper = estimates.values[shown], intervals.lower[shown], intervals.upper[shown]
    arms = {
        "array": upper - values,
        "arrayminus": values - lower,
        "color": ACCENT,
        "thickness": 2,
        "width": 0,
    }
    hover = [
        f"{literal(name)}: {value:.3g} ({low:.3g} to {high:.3g})"
        for name, value, low, high in zip(names, values, lower, upper, strict=True)
    ]
    marker = {"color": ACCENT, "size": 8, "symbol": "square"}
    trace = dots(values, rows, "Discoveries", marker, error_x=arms, hovertext=hover, hoverinfo="text")
    interval = " ".join(filter(None, [confidence_in_words(intervals), "interval"]))
    title = f"{literal(estimates.title or estimates.label)}<br>with its adjusted {interval}"
    if len(shown) < result.n_rejected:
        title += f"<br>Top {len(shown):,} of {result.n_rejected:,} discoveries, by p"
    scale = {"type": "log"} if estimates.is_ratio else {"rangemode": "tozero"}
    return figure(
        [trace],
        _FRAME_HEIGHT + _ROW_HEIGHT * max(len(shown), 4),
        xaxis=axis(title, zeroline=False, **scale),
        yaxis=axis(
            "",
            tickvals=rows,
            ticktext=[literal(_shortened(name)) for name in names],
            range=[0.4 - len(shown), 0.6],
            ticklabelstandoff=8,
            zeroline=False,
            fixedrange=True,
        ),
        shapes=[upright_line(intervals.null_value)],
        showlegend=False,
    )
