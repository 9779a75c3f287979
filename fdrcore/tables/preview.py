"""A file's sheets as they stand, and where its tests lie on them: what a user needs to point."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fdrcore.tables.cells.columns import taken
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.pointing import width_of
from fdrcore.tables.finding.references import letters, sheet_names
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.read import Document


@dataclass(frozen=True, eq=False)
class SheetView:
    """A sheet of a workbook, a table of a document, or a text file."""

    name: str
    grid: Grid
    is_alone: bool

    @property
    def n_rows(self) -> int:
        return len(self.grid)

    def frame(self, most_rows: int = 200, most_columns: int = 60) -> pd.DataFrame:
        """The cells as text, under the sheet's own letters and beside its own row numbers."""
        grid, height = self.grid, min(self.n_rows, most_rows)
        names = grid.header or []
        cells = {
            letters(at + grid.margin): [*names[at : at + 1], *grid.column(at, 0, height).to_pylist()]
            for at in range(min(width_of(grid), most_columns))
        }
        return pd.DataFrame(cells, range(grid.first_row - bool(names), grid.first_row + height), dtype=str)

    def references(
        self, columns: Iterable[str] = (), cells: Iterable[tuple[int, str]] = ()
    ) -> tuple[str, ...]:
        """Whole columns by letter, and cells by row number and letter, as the option `cells` takes them."""
        whole, rows = list(columns), defaultdict(set)
        for row, letter in cells:
            if letter not in whole:
                rows[letter].add(int(row))
        ranges = [f"{letter}:{letter}" for letter in whole]
        for letter, numbers in rows.items():
            starts = sorted(row for row in numbers if row - 1 not in numbers)
            ends = sorted(row for row in numbers if row + 1 not in numbers)
            ranges += [
                f"{letter}{a}" if a == b else f"{letter}{a}:{letter}{b}"
                for a, b in zip(starts, ends, strict=True)
            ]
        sheet = "" if self.is_alone else "'{}'!".format(self.name.replace("'", "''"))
        return tuple(sheet + one for one in ranges)


def _views(grids: Sequence[Grid]) -> list[SheetView]:
    views = [
        SheetView(name, grid, len(grids) == 1) for name, grid in zip(sheet_names(grids), grids, strict=True)
    ]
    return sorted((view for view in views if view.n_rows), key=lambda view: view.grid.hidden)


def sheet_views(document: Document) -> list[SheetView]:
    return _views(document.grids)


@dataclass(frozen=True)
class TestCell:
    __test__ = False  # for pytest, which goes by the name

    name: str
    typed: str
    p: float
    sheet: str
    row: int
    column: str | None  # None where the table was rearranged in reading, or p was computed

    @property
    def place(self) -> str:
        return f"row {self.row}" if self.column is None else f"{self.column}{self.row}"


def _cells(views: list[SheetView], block: Block, positions: np.ndarray, p: np.ndarray) -> list[TestCell]:
    table, cells, typed = block.table, block.cells_at(positions), taken(block.typed, positions)
    rows = table.row_numbers[cells.rows].tolist()
    across = [table.first_column + table.positions[block.labels[at]] for at in cells.columns]

    def found_on(view: SheetView) -> list[bool]:
        grid = view.grid
        inside = (0 <= row - grid.first_row < len(grid) for row in rows)
        return [
            is_inside and grid.column(at, row - grid.first_row, row - grid.first_row + 1)[0].as_py() == text
            for is_inside, row, at, text in zip(inside, rows, across, typed, strict=True)
        ]

    own = [view for view in views if view.grid.sheet == table.sheet] or views
    view, there = max(((view, found_on(view)) for view in own), key=lambda pair: sum(pair[1]))
    return [
        TestCell(name, text, value, view.name, row, letters(at + view.grid.margin) if is_there else None)
        for name, text, value, row, at, is_there in zip(
            block.names_of(positions), typed, p[positions].tolist(), rows, across, there, strict=True
        )
    ]


def first_tests(found: FoundTests, most: int = 200) -> list[TestCell]:
    """In the file's order, row by row."""
    views, tests = _views(found.grids), list[TestCell]()
    for block, part in found.parts():
        if len(tests) < most and len(tested := np.flatnonzero(~np.isnan(found.p[part]))):
            if len(block.labels) > 1:
                tested = tested[np.argsort(block.cells_at(tested).rows, kind="stable")]
            tests += _cells(views, block, tested[: most - len(tests)], found.p[part])
    return tests


def other_columns(found: FoundTests) -> list[str]:
    """Those that hold raw p-values too, and were not taken."""
    return list(dict.fromkeys(label for block in found.blocks for label in block.others))
