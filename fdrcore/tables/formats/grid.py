"""What every format hands on: rows and columns of text, with no idea yet of where a table is."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from fdrcore.tables import limits
from fdrcore.tables.cells.columns import Column, Row, blank_column, text_column, with_cells


class Merge(NamedTuple):
    """Cells that show as one. The ends are exclusive."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    columns: list[Column]
    form: str  # such as "tab-separated text"
    # Rows with fewer or more cells than `columns`, whole.
    odd: Mapping[int, Row] = field(default_factory=dict)
    header: Row | None = None  # where the format itself names the columns
    merges: Sequence[Merge] = ()
    title: str = ""
    prose: Sequence[str] = ()  # the text around it
    details: tuple[str, ...] = ()  # for the line that says how the file was read
    first_row: int = 1  # as an editor or a spreadsheet numbers it
    margin: int = 0  # the empty columns at a sheet's left, which are not among `columns`
    to_the_left: Sequence[Column] = ()  # in a part of a wider grid
    separator: str = ","
    sheet: str | None = None
    hidden: bool = False
    unread: str = ""  # why a sheet's cells were not loaded
    blanks_are_rows: bool = True  # a spreadsheet's empty rows are; the blank lines of a text are not
    loose: bool = False  # with only spaces between cells, there is no telling which one a short row lacks
    unfinished: bool = False  # the text stops with no line break

    @staticmethod
    def of_rows(rows: Sequence[Row], form: str, **fields: Any) -> "Grid":
        width = max(Counter(map(len, filter(any, rows))).most_common(1) or [(1, 0)])[0]
        limits.check_shape(len(rows), width, loose=True)
        columns = [text_column([row[at] if at < len(row) else "" for row in rows]) for at in range(width)]
        return Grid(columns, form, {at: row for at, row in enumerate(rows) if len(row) != width}, **fields)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def rows(self, start: int, stop: int) -> list[Row]:
        """Each as it was typed, however long."""
        cells = zip(*(column[start:stop].to_pylist() for column in self.columns), strict=True)
        return [self.odd.get(at, list(row)) for at, row in enumerate(cells, start)]

    def column(self, at: int, start: int, stop: int) -> Column:
        if at < len(self.columns):
            return self.columns[at][start:stop]
        near = self.odd if len(self.odd) < stop - start else self.odd.keys() & range(start, stop)
        beyond = {
            row - start: self.odd[row][at] for row in near if start <= row < stop and at < len(self.odd[row])
        }
        return with_cells(blank_column(stop - start), beyond)

    def rows_between(self, top: int, bottom: int) -> "Grid":
        if (top, bottom) == (0, len(self)):
            return self
        near = self.odd if len(self.odd) < bottom - top else sorted(self.odd.keys() & range(top, bottom))
        return replace(
            self,
            columns=[column[top:bottom] for column in self.columns],
            odd={at - top: self.odd[at] for at in near if top <= at < bottom},
            merges=[
                one._replace(top=one.top - top, bottom=one.bottom - top)
                for one in self.merges
                if top <= one.top < bottom
            ],
            to_the_left=[column[top:bottom] for column in self.to_the_left],
            title="" if top else self.title,
            first_row=self.first_row + top,
            unfinished=self.unfinished and bottom == len(self),
        )

    def columns_between(self, left: int, right: int) -> "Grid":
        return replace(
            self,
            columns=self.columns[left:right],
            odd={at: row[left:right] for at, row in self.odd.items() if left < len(row) < right},
            merges=[
                one._replace(left=one.left - left, right=one.right - left)
                for one in self.merges
                if left <= one.left < right
            ],
            to_the_left=[*self.to_the_left, *self.columns[:left]],
            blanks_are_rows=False,
            unfinished=False,
        )

    def at_its_own_width(self) -> "Grid":
        """For a part whose rows are not as long as most in the whole."""
        own = Grid.of_rows(self.rows(0, len(self)), self.form)
        return replace(self, columns=own.columns, odd=own.odd)
