"""Columns that could hold p-values, going by their names and their values."""

import math
import re
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.tables.cells.headings import NameClue, clue, names_intercept
from fdrcore.tables.cells.numbers import Kind, read_cell
from fdrcore.tables.layout.table import Table

_MOST_NAMED = 2000
# The share of cells that must be possible p-values. A heading that says p excuses a damaged column.
_VALID_IF_NAMED, _VALID_IF_UNNAMED = 0.5, 0.9
_STARS = re.compile(r"\s*[*∗†]+\s*")


@dataclass(frozen=True, eq=False)
class Candidate:
    label: str
    name: NameClue
    scale: str
    values: Floats  # a sample of the cells that are not missing; NaN for text
    plausible: bool  # most of them could be p-values on that scale
    twin: str | None = None  # another column with the same p-values, on another scale

    @property
    def is_raw(self) -> bool:
        return self.plausible and not self.name.adjusted

    @property
    def is_numeric(self) -> bool:
        return bool(2 * np.isfinite(self.values).sum() >= len(self.values) > 0)

    @property
    def spelt_out(self) -> bool:
        return "val" in self.label.lower()


def log_scale(base: str | None, values: Floats) -> str:
    negative = (values < 0).sum() > (values > 0).sum()
    return ("ln" if negative else "negln") if base == "e" else "log10" if negative else "neglog10"


def candidate(table: Table, label: str) -> Candidate:
    name = clue(label)
    cells = table.sample(label)
    read = [cell for cell in map(read_cell, cells) if cell[0] is not Kind.MISSING]
    values = np.array([1.0 if kind is Kind.NOT_SIGNIFICANT else value for kind, value in read])
    scale, valid = "p", (values >= 0) & (values <= 1)
    if name.logarithm:
        scale = log_scale(name.base, values)
        valid = values >= 0 if scale.startswith("neg") else values <= 0
    # A column of 0 and 1 alone is a flag, unless its name leaves no doubt.
    is_clear = (
        name.logarithm or name.adjusted or name.strength == 3 or (name.strength == 2 and len(cells) == 1)
    )
    is_flag = not is_clear and all(value in (0, 1) for value in values)
    is_flag |= any(map(_STARS.fullmatch, cells)) and all(math.isnan(value) for _, value in read)
    needed = _VALID_IF_NAMED if name.strength else _VALID_IF_UNNAMED
    return Candidate(label, name, scale, values, bool(len(values) and valid.mean() >= needed and not is_flag))


# Every shape asks, and a table may have thousands of columns.
_named: WeakKeyDictionary[Table, list[Candidate]] = WeakKeyDictionary()


def named_candidates(table: Table) -> list[Candidate]:
    """Columns named as p-values, raw or adjusted, the most convincing first."""
    if table not in _named:
        _named[table] = _judged_by_name(table)
    return list(_named[table])


def _judged_by_name(table: Table) -> list[Candidate]:
    named = [label for label in table.labels if clue(label).strength][:_MOST_NAMED]
    # A lone P may be a frequency, or phosphorus: it needs the values to back it up.
    found = [
        one
        for one in (candidate(table, label) for label in named)
        if one.plausible or (one.name.strength > 1 and one.spelt_out and len(one.values))
    ]
    return sorted(
        found,
        key=lambda one: (
            one.name.adjusted,
            not one.plausible,
            names_intercept(one.label),
            one.name.base in ("e", "2"),
            one.name.side_test,
            -one.name.strength,
            one.name.logarithm,
            not one.spelt_out,
        ),
    )


def names_a_column_of_p(table: Table) -> bool:
    return any(one.plausible and one.name.strength > 1 for one in named_candidates(table))


def adjusted_columns(table: Table) -> list[str]:
    return [
        one.label
        for one in named_candidates(table)
        if one.name.adjusted and one.plausible and one.scale == "p"
    ]
