"""The cells of one table that are tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import cached_property

import numpy as np

from fdrcore.arrays import Bools, Ints
from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import Column, stacked, taken
from fdrcore.tables.cells.headings import JOINT
from fdrcore.tables.finding.names import name_column
from fdrcore.tables.finding.statistics import Statistic
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import SCALES, Question
from fdrcore.text import first_few, listed, quoted


class Confidence(IntEnum):
    """How convincingly a table holds raw p-values."""

    NONE = 0
    BY_VALUES = 1
    SUSPECT = 2  # adjusted, or perhaps correlations
    LIKELY = 3
    NAMED = 4


class MatrixWarning(Enum):
    ONES_ON_DIAGONAL = auto()
    TITLED_CORRELATIONS = auto()
    COUNTED_TWICE = auto()
    VALUES_ON_DIAGONAL = auto()


class NoTestsError(InputError):
    """The table holds something else, and no option would make p-values of it."""


class WhichCells(Question):
    """The table may hold p-values, but does not say where."""

    confidence = Confidence.BY_VALUES


@dataclass(frozen=True, eq=False)
class Cells:
    rows: Ints
    columns: Ints  # among a block's labels


@dataclass(frozen=True, eq=False)
class Block:
    """Whole columns, one after another; or, with `picked`, just some of their cells."""

    table: Table
    labels: list[str]
    place: str  # where the p-values are, as the end of a sentence
    confidence: Confidence
    scales: Sequence[str] = ()  # for each label; by default, plain p-values
    picked: Cells | None = None
    is_matrix: bool = False  # its results go back in its cells, not beside them
    of_pairs: bool = False
    row_names: Column | None = None
    names_from: str | None = None  # the label of that column, if it is one of the table's
    mirrored: Cells | None = None  # for each test, the cell that repeats it, or its own
    pattern: str | None = None  # finds the p-value in a cell that holds more
    computed_from: Statistic | None = None
    is_pointed: bool = False
    unchosen: Bools | None = None  # the cells that the user did not point at

    # What was seen on the way, for the checks to report.
    others: Sequence[str] = ()  # columns of raw p-values that were not taken
    other_rows: Sequence[str] = ()
    other_cells: Sequence[str] = ()
    named_adjusted: str | None = None  # a heading that says so
    unknown_base: str | None = None  # a column of logarithms for which 10 was taken
    warnings: Sequence[MatrixWarning] = ()

    def __len__(self) -> int:
        return len(self.table) * len(self.labels) if self.picked is None else len(self.picked.rows)

    def cells_at(self, positions: Ints) -> Cells:
        if self.picked is None:
            return Cells(positions % len(self.table), positions // len(self.table))
        return Cells(self.picked.rows[positions], self.picked.columns[positions])

    @property
    def cells(self) -> Cells:
        return self.picked or self.cells_at(np.arange(len(self)))

    def flat(self, cells: Cells) -> Ints:
        """Where cells lie when the block's columns are put end to end."""
        return np.asarray(cells.columns.astype(np.int64) * len(self.table) + cells.rows)

    @cached_property
    def typed(self) -> Column:
        whole = stacked([self.table[label] for label in self.labels])
        return whole if self.picked is None else whole.take(self.flat(self.picked))

    def along(self, column: Column) -> Column:
        """A column of the table, with a cell for each test."""
        return stacked([column] * len(self.labels)) if self.picked is None else column.take(self.picked.rows)

    def scale_of(self, column: int) -> str:
        return self.scales[column] if self.scales else "p"

    @property
    def scale_in_words(self) -> str:
        scales = dict.fromkeys(self.scales or ["p"])
        return "" if list(scales) == ["p"] else f"as {listed(SCALES[key] for key in scales)}"

    def in_rows(self, rows: Sequence[int]) -> Bools:
        return np.isin(self.cells.rows, rows) if rows else np.zeros(len(self), dtype=bool)

    @cached_property
    def name_column(self) -> str | None:
        return self.names_from or name_column(self.table, self.labels)

    @property
    def names(self) -> Column | None:
        if self.row_names is not None:
            return self.row_names
        return None if self.name_column is None else self.table[self.name_column]

    def names_of(self, positions: Ints) -> list[str]:
        cells = self.cells_at(positions)
        rows = [f"row {number}" for number in self.table.row_numbers[cells.rows]]
        if self.names is not None:
            rows = [name or row for name, row in zip(taken(self.names, cells.rows), rows, strict=True)]
        if len(self.labels) == 1 and not self.of_pairs:
            return rows
        joint = " × " if self.is_matrix else JOINT
        return [f"{row}{joint}{self.labels[at]}" for row, at in zip(rows, cells.columns, strict=True)]

    def cells_named(self, positions: Ints) -> str:
        """The first few of these tests by their place, each with its cell."""

        def describe(position: int) -> str:
            cell = self.cells_at(np.array([position]))
            column = f" of {quoted(self.labels[cell.columns[0]])}" if len(self.labels) > 1 else ""
            return (
                f"row {self.table.row_numbers[cell.rows[0]]}{column} ({quoted(self.typed[position].as_py())})"
            )

        return first_few(positions, describe)
