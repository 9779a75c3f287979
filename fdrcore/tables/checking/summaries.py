"""A spreadsheet's total or average, under the tests."""

import math
import re
from collections.abc import Callable, Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.numbers import read_numbers
from fdrcore.tables.finding.block import Block
from fdrcore.text import quoted

_SUMMARY = re.compile(
    r"(?i)\W*(?:grand )?(?:totale?|sum|summe|suma|somme|gesamt|mean|average|avg|mittelwert|moyenne|media|"
    r"promedio|median|médiane)\W*"
)
_WAYS: dict[str, Callable[[Floats], float]] = {"sum": np.sum, "mean": np.mean, "median": np.median}
_LAST_ROWS, _COLUMNS_TRIED = 4, 10
_FEWEST_ABOVE = 3  # a value is close to the mean of fewer by chance
_ROUNDING = 0.02  # relative, for a summary typed with two digits


def _way(value: float, above: Floats) -> str | None:
    ways = _WAYS.items() if len(above) >= _FEWEST_ABOVE else ()
    return next((way for way, of in ways if math.isclose(value, of(above), rel_tol=_ROUNDING)), None)


def summary_notices(block: Block, p: Floats) -> Iterator[Notice]:
    """By its name and its value together, since a scale's total score can be a test like any other."""
    table = block.table
    names = table.columns[0] if block.names is None else block.names
    last = range(len(table))[-_LAST_ROWS:]
    named = [row for row in last if _SUMMARY.fullmatch(names[row].as_py())]
    if not named:
        return
    cells, values, what = block.cells, p, "p-values"
    if block.computed_from:
        values, what = read_numbers(table[block.computed_from.labels[0]], table.decimal).values, "statistics"
    above = (cells.rows < named[0]) & ~np.isnan(p)
    for row in named:
        own = np.flatnonzero(cells.rows == row)[:_COLUMNS_TRIED]
        ways = (
            _way(values[at], values[above & (cells.columns == cells.columns[at])])
            for at in own
            if not np.isnan(p[at])
        )
        if way := next(filter(None, ways), None):
            yield Notice(
                "summary-row",
                f"{quoted(names[row].as_py())}, in row {table.row_numbers[row]}, is the {way} of the "
                f"{what} above it, and was counted as a test.",
                (Remedy("Delete that row, unless it is a test"),),
            )
