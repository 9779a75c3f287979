"""From a file's bytes to its tables: the stages that no choice of cells affects."""

import hashlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fdrcore.errors import InputError, unknown
from fdrcore.tables import limits
from fdrcore.tables.cells.columns import sample
from fdrcore.tables.cells.numbers import is_fraction
from fdrcore.tables.finding.choosing import TableIndex, choose
from fdrcore.tables.finding.found import FoundTests, tests_in
from fdrcore.tables.finding.pointing import pointed_blocks
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.formats import read_grids
from fdrcore.tables.formats.frames import grid_of, is_frame
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout import tables_in
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Format, Question, Selection
from fdrcore.text import quoted, valid_text

_COLUMNS_JUDGED = 100


@dataclass(frozen=True, eq=False)
class Document:
    """One reading of one file."""

    name: str
    checksum: str  # SHA-256
    format: Format
    grids: list[Grid]
    table_index: TableIndex
    sheets: list[str]
    unread: list[str]  # why some sheets were passed over
    path: Path | None = None
    no_table: InputError | None = None  # why its index holds only a bare sheet, at which one can still point

    def find_tests(self, selection: Selection) -> FoundTests:
        if selection.cells:
            blocks = pointed_blocks(self.grids, selection, self.format)
            return tests_in(self.grids, TableIndex.of_blocks(blocks), blocks, selection)
        if self.no_table is not None:
            raise Question(self.no_table.cause, *self.no_table.remedies, POINT)
        return tests_in(self.grids, self.table_index, choose(self.table_index, selection), selection)


def file_content(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            limits.check_bytes(size := os.fstat(file.fileno()).st_size)
            return file.read(-1 if size else limits.most_bytes() + 1)  # a pipe has no size
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", "the name is not valid")
        raise InputError(f"{quoted(path)} cannot be read: {cause}. Check the path.") from None


def _on_sheet(grids: list[Grid], sheet: str) -> list[Grid]:
    if grids[0].sheet is None:
        raise InputError(f"The file is not a workbook, so it has no sheet {quoted(sheet)}. Leave that out.")
    if not (chosen := [grid for grid in grids if grid.sheet == sheet]):
        raise unknown("sheet", sheet, [str(grid.sheet) for grid in grids])
    return chosen


def _tables(grids: list[Grid], format: Format) -> list[Table]:
    """A sheet that is empty, or holds only a title, is no reason to refuse the others."""
    tables: list[Table] = []
    errors = [limits.TooLargeError(grid.unread) for grid in grids if grid.unread]
    failures: list[InputError] = []
    for grid in sorted(grids, key=lambda grid: not len(grid)):
        try:
            tables += tables_in(grid, format)
        except limits.TooLargeError:
            raise
        except InputError as error:
            failures.append(error)
        limits.check_count(len(tables), limits.MOST_TABLES, "tables")
    if not tables:
        raise [*errors, *failures][0]
    return tables


def _bare_sheet(grids: list[Grid]) -> Table | None:
    """The first with anything that could be a p-value. One that may have been cut short is not offered."""
    for grid in grids:
        if grid.unfinished and len(grid) - 1 in grid.odd:
            continue
        if any(is_fraction(cell) for column in grid.columns[:_COLUMNS_JUDGED] for cell in sample(column)):
            return Table(
                None, grid.columns, np.arange(len(grid)) + grid.first_row, grid.form, sheet=grid.sheet
            )
    return None


def parse(content: bytes, format: Format, name: str = "data.csv") -> Document:
    with limits.memory_reported():
        grids = read_grids(content, format)
        sheets = [grid.sheet for grid in grids if grid.sheet is not None]
        if format.sheet is not None:
            grids = _on_sheet(grids, format.sheet)
        unread = [grid.unread for grid in grids if grid.unread]
        try:
            table_index, no_table = TableIndex.of(_tables(grids, format)), None
        except InputError as error:
            if isinstance(error, limits.TooLargeError) or (bare := _bare_sheet(grids)) is None:
                raise
            table_index, no_table = TableIndex.of([bare]), error.with_traceback(None)
        if unread and not table_index.holds_p_values:
            raise limits.TooLargeError(unread[0])
        checksum = hashlib.sha256(content).hexdigest()
        return Document(
            valid_text(name), checksum, format, grids, table_index, sheets, unread, no_table=no_table
        )


def read_document(source: object, format: Format) -> Document:
    """From a path, a file's content or a DataFrame."""
    if is_frame(source):
        grids = [grid_of(source)]
        return Document("", "", format, grids, TableIndex.of(_tables(grids, format)), [], [])
    if isinstance(source, bytes):
        return parse(source, format)
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"read_table takes a path, bytes or a DataFrame, not {type(source).__name__}. For an array or a "
            "Series, use adjust."
        )
    document = parse(file_content(source), format, Path(source).name)
    return replace(document, path=Path(source).resolve())
