"""The geometry of a matrix of pairs: its diagonal, its two sides, and which cell mirrors which."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.tables.cells.columns import Column, matches, stacked
from fdrcore.tables.cells.headings import JOINT
from fdrcore.tables.cells.numbers import Kind, ParsedCells, read_numbers
from fdrcore.tables.layout.table import Table

_NUMBERED = re.compile(r"\s*[(\[]?[xv,]?(\d+)(?:[.)\],]+\s*|\s+|$)(.*)", re.IGNORECASE | re.DOTALL)
# A thing against itself gets 0 or 1, give or take the error of computing it.
_NEARLY_ZERO, _NEARLY_ONE = 1e-6, 0.999
LARGEST_STARRED = 0.1  # no convention gives a star to a larger p-value
_MOST_SEARCHED_FOR_STARS = 10_000  # a larger matrix was not typed for a paper


def is_between_fillers(values: Floats) -> Bools:
    return np.asarray((values > _NEARLY_ZERO) & (values < _NEARLY_ONE))


def numbered(names: list[str]) -> Ints:
    numbers = {name: at for at, name in enumerate(dict.fromkeys(names))}
    return np.array([numbers[name] for name in names])


def _keys(name: str) -> tuple[str, str]:
    """A name as R or SPSS may have respelt it, and its number if it has one: `2. Sleep` heads column `2`."""
    numbered = _NUMBERED.fullmatch(name)
    return re.sub(r"^x(?=\d)|[\W_]", "", name.lower()), f"#{numbered[1]}" if numbered else ""


def matched_columns(names: list[str], labels: list[str]) -> dict[str, int]:
    """For each heading that is also a row's name, the number of that name."""
    distinct = [_keys(name) for name in dict.fromkeys(names)]
    headings = {label: _keys(label.rsplit(JOINT, 1)[-1]) for label in labels}
    found = []
    for kind in (0, 1):
        known = {keys[kind]: at for at, keys in enumerate(distinct) if keys[kind]}
        found.append({label: known[keys[kind]] for label, keys in headings.items() if keys[kind] in known})
    return max((one for one in found if len(set(one.values())) == len(one)), key=len, default={})


@dataclass(frozen=True, eq=False)
class Square:
    """Some rows and columns of a table, with a number for the thing that each stands for."""

    table: Table
    rows: Ints
    labels: list[str]
    down: Ints
    across: Ints
    named: bool = True  # otherwise the numbers are just positions

    @cached_property
    def _text(self) -> Column:
        whole = len(self.rows) == len(self.table)
        return stacked(
            [self.table[label] if whole else self.table[label].take(self.rows) for label in self.labels]
        )

    @cached_property
    def _numbers(self) -> ParsedCells:
        return read_numbers(self._text, self.table.decimal)

    @cached_property
    def values(self) -> Floats:
        return self._numbers.values.reshape(len(self.labels), -1).T

    @cached_property
    def filled(self) -> Bools:
        return np.asarray(self._numbers.kinds.reshape(len(self.labels), -1).T != Kind.MISSING)

    @cached_property
    def side(self) -> Ints:
        """1 above the diagonal, −1 below it, 0 on it."""
        return np.asarray(np.sign(self.across[None, :] - self.down[:, None]), dtype=np.int8)

    @cached_property
    def mirror(self) -> tuple[Ints, Ints]:
        """For each cell, the row and column of the same pair the other way round; or its own."""
        seen: Counter[int] = Counter()
        rounds = []  # a name comes again in each group of a split file
        for thing in self.down.tolist():
            rounds.append(seen[thing])
            seen[thing] += 1
        size = max(self.down.max(), self.across.max()) + 2
        row_of, column_of = np.full((max(rounds) + 1, size), -1), np.full(size, -1)
        row_of[rounds, self.down], column_of[self.across] = (
            np.arange(len(self.down)),
            np.arange(len(self.across)),
        )
        rows, columns = row_of[np.array(rounds)[:, None], self.across], column_of[self.down][:, None]
        exists, (own_rows, own_columns) = (rows >= 0) & (columns >= 0), np.indices(self.side.shape)
        return np.where(exists, rows, own_rows), np.where(exists, columns, own_columns)

    @cached_property
    def twice(self) -> Bools:
        return np.asarray(self.filled & self.filled[self.mirror] & (self.side != self.side[self.mirror]))

    @cached_property
    def is_symmetric(self) -> bool:
        pair = self.values[self.twice], self.values[self.mirror][self.twice]
        return bool(np.isclose(*pair, rtol=1e-6, atol=0, equal_nan=True).all())

    def is_filler(self, side: int) -> bool:
        """Whether a part holds nothing but blanks, marks, zeros or ones."""
        values = self.values[(self.side == side) & self.filled]
        enough = len(values) > 2 or not side
        return bool(np.isnan(values).all() or (enough and any((values == mark).all() for mark in (0, 1))))

    def are_statistics(self, chosen: Bools) -> bool:
        """Negative, above 1, or starred although large."""
        values = self.values[chosen]
        # One slip, and a tenth of the cells besides, are left for the check of each cell to name.
        if (values < 0).any() or (values > 1 + 1e-9).sum() > 1 + len(values) / 10:
            return True
        if len(values) >= _MOST_SEARCHED_FOR_STARS:
            return False
        large = self._text.filter((chosen & (self.values > LARGEST_STARRED)).T.ravel())
        return bool(matches(large, r"\*").any())
