"""What an adjusted column reveals: which column is the raw one, and how many tests there were."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import digamma

from fdrcore.arrays import Floats, Ints
from fdrcore.tables.cells.columns import codes_of
from fdrcore.tables.cells.numbers import Kind, read_cell, read_numbers
from fdrcore.tables.finding.candidates import adjusted_columns, candidate
from fdrcore.tables.finding.names import grouping_columns, name_column
from fdrcore.tables.layout.table import Table

# Programs compute in double precision, but may print more digits than survive it.
_FINEST = 1e-9
_MOST_COMPARED = 40
_MOST_ROWS_SEARCHED = 2_000_000
_MOST_TRIED = 3  # adjusted columns
_MOST_GROUPINGS = 4
_WIDEST_RANGE = 1.25  # of totals that rounding leaves open; a wider one says too little
_LARGEST_TOTAL = 1e15
_NAMED_ONCE = 0.99  # the share of rows, leaving room for a few repeated symbols
_ROWS_EXPLAINED = 0.7  # small groups give no total, so not all can be asked for
# Rounding to two digits or two decimals can put p this far above its own adjusted value.
_ROUNDING_FACTOR, _ROUNDING_STEP = 1.06, 0.006
_SAME_ORDER = 0.5  # a rank correlation, low enough for groups that were adjusted apart
_FEWEST_RAISED = 5  # fewer rows may be a few of the comparisons in a larger post-hoc test
_FEWEST_ORDERED, _DIP = (
    10,
    0.02,
)  # distinct values that no chance puts in order, and the fall that rounding allows


@dataclass(frozen=True, eq=False)
class Printed:
    """A column's exact numbers, and the error that printing left in them."""

    values: Floats  # NaN for a bound or text
    relative: float
    absolute: float

    @property
    def error(self) -> Floats:
        return self.relative * self.values + self.absolute

    def __getitem__(self, rows: Ints) -> "Printed":
        return Printed(self.values[rows], self.relative, self.absolute)


def rounding(cells: list[str]) -> tuple[float, float]:
    """The relative and the absolute error of numbers printed like these."""
    numbers = [found for cell in cells if (found := re.fullmatch(r"(\d*)[.,]?(\d*)([eE].*)?", cell.strip()))]
    numbers = [found for found in numbers if found[1] or found[2]]
    digits = sorted(len((found[1] + found[2]).lstrip("0")) for found in numbers if found[2] or found[3]) or [
        0
    ]
    places = [len(found[2]) for found in numbers if found[2].strip("0")]
    most = max([*places, 2])
    if not any(found[3] for found in numbers) and 2 * places.count(most) >= len(places):
        return _FINEST, 0.5001 * 10.0**-most
    # A spreadsheet keeps a fixed width, so its smallest numbers have the fewest digits.
    return max(5 * 10.0 ** -max(digits[len(digits) // 5], 2), _FINEST), 1e-300


def printed(table: Table, label: str) -> Printed:
    numbers = read_numbers(table[label], table.decimal)
    exact = (numbers.kinds == Kind.NUMBER) & (numbers.values >= 0) & (numbers.values <= 1)
    return Printed(np.where(exact, numbers.values, np.nan), *rounding(table.sample(label)))


@dataclass(frozen=True)
class Total:
    method: str  # "lsu" or "bonferroni"
    low: int
    high: int
    best: int
    listed: int

    @property
    def is_truncated(self) -> bool:
        as_yekutieli = self.listed * (digamma(self.listed + 1) + np.euler_gamma)
        return self.low > self.listed and not (self.method == "lsu" and self.low <= as_yekutieli <= self.high)


def _total(p: Printed, adjusted: Printed) -> Total | None:
    """The numbers of tests for which Bonferroni or Benjamini-Hochberg gives these adjusted values.

    Either is N·p/rank, with rank 1 for Bonferroni, in each row that ends a run of equal adjusted values,
    and at most that in the others.
    """
    known = np.flatnonzero(~np.isnan(p.values + adjusted.values))
    order = known[np.lexsort((adjusted.values[known], p.values[known]))]
    p, adjusted = p[order], adjusted[order]
    a = adjusted.values
    telling = (p.values > 2 * p.error) & (a > 2 * adjusted.error) & (a < 1)
    rises = np.append(a[1:] > a[:-1], False)
    if (a[:-1] - a[1:] > 2 * adjusted.error[1:]).any():
        return None
    for method, rank, ends in (
        ("bonferroni", np.ones(len(a)), telling),
        ("lsu", np.arange(1.0, len(a) + 1), telling & rises),
    ):
        if len(np.unique(p.values[ends])) < 2:
            continue
        low = ((a - adjusted.error) * rank / (p.values + p.error))[telling].max()
        high = ((a + adjusted.error)[ends] * rank[ends] / (p.values - p.error)[ends]).min()
        if high < _LARGEST_TOTAL and math.ceil(low) <= high <= _WIDEST_RANGE * low and high >= len(a):
            exact = np.argmin((p.error / p.values.clip(1e-300) + adjusted.error / a.clip(1e-300))[ends])
            best = round(
                np.clip((a[ends] * rank[ends] / p.values[ends])[exact], math.ceil(low), math.floor(high))
            )
            return Total(method, math.ceil(low), math.floor(high), best, len(a))
    return None


def _groups(table: Table, label: str, rows: Ints) -> list[Ints]:
    codes = codes_of(table[label].take(rows))[0]
    return np.split(rows[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])


def _repeats_each_name_once(table: Table, group: str, rows: Ints) -> bool:
    """Whether the same things were tested again in each group."""
    if (label := name_column(table, [group])) is None:
        return False
    names, groups = (codes_of(table[one].take(rows))[0] for one in (label, group))
    return bool(
        names.max() + 1 < len(rows) * _NAMED_ONCE <= len(np.unique(names * (groups.max() + 1) + groups))
    )


@dataclass(frozen=True)
class Implied:
    adjusted: str  # the column that implies it
    totals: list[Total]
    by: str | None = None
    groups: int = 1

    @property
    def each(self) -> int:
        return max(total.best for total in self.totals)


def _readings(table: Table, p: Printed, label: str, rows: Ints) -> Iterator[Implied]:
    adjusted = printed(table, label)
    whole = _total(p[rows], adjusted[rows])
    if whole and (whole.method == "lsu" or whole.low <= len(rows) <= whole.high):
        yield Implied(label, [whole])
    for group in grouping_columns(table)[:_MOST_GROUPINGS]:
        parts = _groups(table, group, rows)
        if len(parts) == 1:
            continue
        # Bonferroni's values look alike, pooled or not; only the names show that each group was a study.
        if whole and whole.method == "bonferroni":
            if _repeats_each_name_once(table, group, rows):
                yield Implied(
                    label,
                    [replace(whole, listed=max(map(len, parts)))],
                    group,
                    len(parts),
                )
            continue
        totals = [total for part in parts if (total := _total(p[part], adjusted[part]))]
        if (
            2 * len(totals) > len(parts)
            and sum(total.listed for total in totals)
            > _ROWS_EXPLAINED * np.isfinite(adjusted.values[rows]).sum()
        ):
            yield Implied(label, totals, group, len(parts))
    if whole:
        yield Implied(label, [whole])


def _rise_together(table: Table, raw: str, adjusted: str) -> bool:
    """A cheap first look, at a sample: no adjustment lowers a p-value, and each keeps most of their order."""
    p, q = (np.array([read_cell(cell)[1] for cell in table.sample(label)]) for label in (raw, adjusted))
    known = np.isfinite(p + q)
    p, q = p[known], q[known]
    if len(p) < 2 or (p > _ROUNDING_FACTOR * q + _ROUNDING_STEP).any() or (p == q).all():
        return False
    ranks = [np.argsort(np.argsort(values)) for values in (p, q + 1e-9 * p * q)]
    return bool(np.corrcoef(ranks[0], ranks[1])[0, 1] > _SAME_ORDER)


def implied_totals(table: Table, raw: str, rows: Ints) -> Implied | None:
    """`rows` are those that count as tests."""
    labels = [
        label
        for label in adjusted_columns(table)[:_MOST_COMPARED]
        if label != raw and _rise_together(table, raw, label)
    ]
    if not labels or len(rows) > _MOST_ROWS_SEARCHED:
        return None
    p = printed(table, raw)
    return next((found for label in labels[:_MOST_TRIED] for found in _readings(table, p, label, rows)), None)


def raised_beyond_any_correction(table: Table, raw: str) -> str | None:
    """An adjusted column that is larger than even Benjamini-Yekutieli would make it, for these few rows."""
    most = len(table) * (digamma(len(table) + 1) + np.euler_gamma)
    for label in adjusted_columns(table)[:_MOST_TRIED]:
        if label != raw and _rise_together(table, raw, label):
            p, adjusted = printed(table, raw), printed(table, label)
            factors = ((adjusted.values - adjusted.error) / (p.values + p.error))[p.values > 0]
            factors = factors[~np.isnan(factors)]
            if len(factors) >= _FEWEST_RAISED and np.median(factors) > most:
                return label
    return None


def _keeps_the_order(table: Table, raw: str, adjusted: str) -> bool:
    """As any one correction of all the rows does, and two unrelated columns of ten rows never."""
    p, q = printed(table, raw).values, printed(table, adjusted).values
    known = np.flatnonzero(~np.isnan(p + q))
    ascending = q[known[np.lexsort((q[known], p[known]))]]
    return len(np.unique(ascending)) >= _FEWEST_ORDERED and bool(
        (np.diff(ascending) >= -_DIP * ascending[1:]).all()
    )


def raw_behind_adjusted(table: Table) -> str | None:
    """The column from which an adjusted one was made, whatever its name."""
    if not (adjusted := adjusted_columns(table)[:_MOST_TRIED]):
        return None
    others = (candidate(table, label) for label in table.labels[:_MOST_COMPARED])
    rows = np.arange(len(table))
    for one in others:
        if (
            one.is_raw
            and one.scale == "p"
            and (
                implied_totals(table, one.label, rows)
                or any(
                    _rise_together(table, one.label, label) and _keeps_the_order(table, one.label, label)
                    for label in adjusted
                )
            )
        ):
            return one.label
    return None
