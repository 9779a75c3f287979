"""A typed number stands for the range that rounds to it."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Floats
from fdrcore.tables.cells.columns import Column, text_column
from fdrcore.tables.cells.numbers import Kind, normalised, read_numbers

_PLAIN = r"^\s*[+-]?\d*[.,]?(?P<decimals>\d*)(?:[eE]\+?(?P<exponent>-?\d{1,3}))?\s*$"
_DIGITS = re.compile(r"\d*[.,]?\d+")
# A dash after a digit joins the ends of a range, and is no minus sign.
_AMONG_OTHERS = {
    decimal: re.compile(rf"(?:(?<![\d)])-)?(?:\d+(?:[{decimal}]\d+)?|[{decimal}]\d+)(?:e[+-]?\d+)?")
    for decimal in ".,"
}


@dataclass(frozen=True, eq=False)
class Rounded:
    value: Floats  # NaN for a bound, and for a cell with no number
    low: Floats
    high: Floats

    @staticmethod
    def exactly(value: float, length: int) -> "Rounded":
        values = np.full(length, value)
        return Rounded(values, values, values)


def _last_unit(cell: str, value: float) -> float:
    """For a number with stars, a percent sign or a power of ten: its value over its digits."""
    found = _DIGITS.search(normalised(cell))
    digits = re.sub(r"\D", "", found[0]) if found else "0"
    return abs(value) / float(digits) if float(digits) else 10.0 ** -len(digits[1:])


def read_rounded(column: Column, decimal: str) -> Rounded:
    cells = read_numbers(column, decimal)
    exact = cells.kinds == Kind.NUMBER
    parts = pc.extract_regex(column, _PLAIN)
    decimals = np.array(pc.binary_length(pc.struct_field(parts, "decimals")), dtype=float)
    exponent = pc.struct_field(parts, "exponent")
    exponent = np.array(pc.cast(pc.if_else(pc.equal(exponent, ""), "0", exponent), "float64"))
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        unit = 10.0 ** (exponent - decimals)
        dressed = np.flatnonzero(exact & np.isnan(unit))
        unit[dressed] = list(map(_last_unit, column.take(dressed).to_pylist(), cells.values[dressed]))
        half = np.where(exact, unit / 2, 0)
        return Rounded(
            np.where(exact, cells.values, np.nan),
            np.where(cells.kinds == Kind.BELOW, -np.inf, cells.values - half),
            np.where(cells.kinds == Kind.ABOVE, np.inf, cells.values + half),
        )


def numbers_in(cell: str, decimal: str) -> list[str]:
    """As in `1.36 (1.14-1.63)` or `1, 38`."""
    return _AMONG_OTHERS[decimal].findall(normalised(cell[:200]))


def split_cells(column: Column, decimal: str, count: int) -> list[Column]:
    """A cell with any other count of numbers gives none."""

    def parts(cell: str) -> list[str]:
        found = numbers_in(cell, decimal)
        if len(found) == count:
            return found
        return [""] * count

    rows = list(map(parts, column.to_pylist()))
    return [text_column([row[at] for row in rows]) for at in range(count)]
