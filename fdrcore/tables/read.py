"""From a file's bytes to its tables: the stages that no choice of cells affects."""

import hashlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

from fdrcore.errors import InputError, unknown
from fdrcore.tables import limits
from fdrcore.tables.finding.choosing import TableIndex
from fdrcore.tables.formats import read_grids
from fdrcore.tables.formats.frames import grid_of, is_frame
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout import tables_in
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Format
from fdrcore.text import quoted, valid_text


@dataclass(frozen=True, eq=False)
class Document:
    """One reading of one file."""

    name: str
    checksum: str  # SHA-256
    format: Format
    table_index: TableIndex
    sheets: list[str]
    unread: list[str]  # why some sheets were passed over
    path: Path | None = None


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


def parse(content: bytes, format: Format, name: str = "data.csv") -> Document:
    with limits.memory_reported():
        grids = read_grids(content, format)
        sheets = [grid.sheet for grid in grids if grid.sheet is not None]
        if format.sheet is not None:
            grids = _on_sheet(grids, format.sheet)
        unread = [grid.unread for grid in grids if grid.unread]
        table_index = TableIndex.of(_tables(grids, format))
        if unread and not table_index.holds_p_values:
            raise limits.TooLargeError(unread[0])
        return Document(
            valid_text(name), hashlib.sha256(content).hexdigest(), format, table_index, sheets, unread
        )


def read_document(source: object, format: Format) -> Document:
    """From a path, a file's content or a DataFrame."""
    if is_frame(source):
        return Document("", "", format, TableIndex.of(_tables([grid_of(source)], format)), [], [])
    if isinstance(source, bytes):
        return parse(source, format)
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"read_table takes a path, bytes or a DataFrame, not {type(source).__name__}. For an array or a "
            "Series, use adjust."
        )
    document = parse(file_content(source), format, Path(source).name)
    return replace(document, path=Path(source).resolve())
