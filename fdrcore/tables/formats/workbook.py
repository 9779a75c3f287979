"""xlsx, xlsb, xls and ods: a grid for each sheet."""

import marshal
import subprocess
import sys
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.grid import Grid, Merge
from fdrcore.tables.formats.packing import member, members
from fdrcore.tables.formats.rich_text import with_styles_spelt_out
from fdrcore.tables.options import Format
from fdrcore.text import quoted

_TIME_BUDGET = 300  # seconds; the largest workbook allowed opens well within it
_STRAY = "Delete stray cells far from the table, or save it as CSV."


def _is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "WordDocument".encode("utf-16-le") not in content or "Workbook".encode("utf-16-le") in content
    names = members(content)
    if "content.xml" in names and "mimetype" in names:
        return b"spreadsheet" in member(content, "mimetype")
    return "xl/workbook.xml" in names or "xl/workbook.bin" in names


def _opened_apart(content: bytes, wanted: str | None) -> list[dict[str, Any]]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_process.py"))]
    request = marshal.dumps((content, wanted, limits.most_loose_cells()))
    try:
        done = subprocess.run(command, input=request, capture_output=True, timeout=_TIME_BUDGET, check=False)
    except subprocess.TimeoutExpired:
        raise limits.TooLargeError(f"The workbook takes too long to open. {_STRAY}") from None
    if done.returncode < 0 or b"memory allocation" in done.stderr or b"cell limit" in done.stderr:
        raise limits.TooLargeError(f"The workbook needs more memory than it may take. {_STRAY}")
    if done.returncode:
        raise InputError(
            "The workbook cannot be opened: it is cut short, damaged or locked with a password. "
            "Save it again, or save the sheet as CSV."
        )
    sheets: list[dict[str, Any]] = marshal.loads(done.stdout)
    return sheets


def _grid(sheet: dict[str, Any]) -> Grid:
    name, unread = sheet["name"], ""
    if span := sheet.get("span"):
        unread = (
            f"Sheet {quoted(name)} spans {span[0]:,} rows by {span[1]:,} columns, over the limit of "
            f"{limits.most_loose_cells():,} cells. {_STRAY}"
        )
    texts = sheet.pop("columns", [])
    columns = [pa.chunked_array([pc.split_pattern(pa.array([text]), "\0").flatten()]) for text in texts]
    return Grid(
        columns,
        f"sheet {quoted(name)} of a workbook",
        merges=[Merge(*merge) for merge in sheet.get("merges", [])],
        margin=sheet.get("margin", 0),
        sheet=name,
        hidden=sheet["hidden"],
        unread=unread,
    )


def read(content: bytes, format: Format) -> list[Grid] | None:
    if not _is_workbook(content):
        return None
    if not (grids := [_grid(sheet) for sheet in _opened_apart(with_styles_spelt_out(content), format.sheet)]):
        raise InputError("The workbook has no sheet. Give one with a table of p-values.")
    limits.check_shape(max(map(len, grids)), 1)
    limits.check_count(
        sum(len(grid) * len(grid.columns) for grid in grids), limits.most_loose_cells(), "cells"
    )
    return grids
