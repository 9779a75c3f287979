"""Coordinates for figures. Of many tests, one is left out only where a drawn one covers it."""

import numpy as np

from fdrcore.analysis.study import Study
from fdrcore.arrays import SMALLEST_FLOAT, Floats, Ints

# One point is kept in each cell of this grid. The largest saved plot has about 900 by 360 pixels, so a cell's
# diagonal is under the 2.5 pixels that the smallest marker reaches.
_COLUMNS, _ROWS = 600, 200
_ALWAYS_WHOLE = 300  # so few cost nothing to draw, and each can be pointed at
_AROUND_DECISION = 70  # on each side, where the user looks for names


def _edges(low: float, high: float, cells: int, log: bool) -> Floats:
    if log:
        return np.exp(np.linspace(np.log(low), np.log(high), cells + 1))
    return np.linspace(low, high, cells + 1)


def covering_ascending(x: Floats, y: Floats, decided_at: int, log: bool, top: float = np.inf) -> Ints:
    """Indexes into ascending points, of which `decided_at` is the first in another colour.

    `top` is the end of the y axis, if the points go beyond it. Searching, not scanning, keeps a drag quick.
    """
    if len(x) <= _ALWAYS_WHOLE:
        return np.arange(len(x))
    first = min(int(y.searchsorted(0, "right")), len(y) - 1) if log else 0
    low, high = max(y[first], SMALLEST_FLOAT), max(min(y[-1], top), SMALLEST_FLOAT)
    chosen = [
        np.array([0, first, len(x) - 1]),
        np.arange(max(decided_at - _AROUND_DECISION, 0), decided_at + _AROUND_DECISION),
        x.searchsorted(_edges(x[0], x[-1], _COLUMNS, log)),
        y.searchsorted(_edges(low, high, _ROWS, log)),
    ]
    return np.unique(np.minimum(np.concatenate(chosen), len(x) - 1))


def covering(across: Floats, up: Floats) -> Ints:
    """Indexes into points of one colour, given as shares of their axes. In a cell, the first is kept."""
    if len(across) <= _ALWAYS_WHOLE:
        return np.arange(len(across))
    cells = (across * _COLUMNS).astype(np.intp) * (_ROWS + 1) + (up * _ROWS).astype(np.intp)
    first = np.full((_COLUMNS + 1) * (_ROWS + 1), len(cells))
    np.minimum.at(first, cells, np.arange(len(cells)))
    return np.sort(first[first < len(cells)])


def on_log_axis(p: Floats) -> Floats:
    """Zeros, which a log axis cannot show, are put a decade under the smallest other value."""
    return np.where(p > 0, p, max(float(p[p > 0].min(initial=1)) / 10, SMALLEST_FLOAT))


def histogram(sorted_p: Floats, bins: int) -> tuple[Floats, Ints]:
    """Bin edges and counts."""
    edges = np.arange(bins + 1) / bins
    return edges, np.diff(sorted_p.searchsorted(edges[1:], "right"), prepend=0)


def quantiles(study: Study, chosen: Ints) -> tuple[Ints, Floats, Floats]:
    """Enough of the `chosen` places in the sorted list: their tests, expected and observed −log10 p."""
    at = chosen[covering_ascending(chosen + 1.0, study.sorted_p[chosen], 0, log=True)]
    smallest = on_log_axis(study.sorted_p[: study.sorted_p.searchsorted(0, "right") + 1])[0]
    observed = np.maximum(study.sorted_p[at], smallest)
    return study.order[at], -np.log10((at + 1) / (study.m + 1)), -np.log10(observed)
