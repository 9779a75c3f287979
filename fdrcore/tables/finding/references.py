"""A spreadsheet's references to cells, such as E4:E15, and the sheets that they refer to."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fdrcore.errors import InputError
from fdrcore.tables.formats.grid import Grid
from fdrcore.text import quoted

_CORNER = r"\$?([A-Z]{1,4})?\$?(\d{1,9})?"
_RANGE = re.compile(rf"{_CORNER}(?::{_CORNER})?", re.ASCII)
_NO_END = 10**9


def letters(column: int) -> str:
    """A for column 0, and AA for 26."""
    rest, last = divmod(column, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)


def column_number(name: str) -> int:
    return sum((ord(char) - ord("A") + 1) * 26**at for at, char in enumerate(reversed(name))) - 1


@dataclass(frozen=True)
class Reference:
    sheet: str | None
    rows: range  # by the sheet's own numbers
    columns: range  # from 0
    text: str  # without the sheet


def _between(one: str | None, other: str | None, number: Callable[[str], int], start: int) -> range:
    """An end that is left out is the sheet's own."""
    first, last = number(one) if one else start, number(other) if other else _NO_END
    return range(min(first, last), max(first, last) + 1)


def references_in(given: str) -> list[Reference]:
    """One range, or several with commas between, after a sheet's name if need be."""
    sheet, mark, ranges = given.rpartition("!")
    if len(sheet) > 1 and sheet[0] == sheet[-1] == "'":
        sheet = sheet[1:-1].replace("''", "'")
    references = []
    for text in "".join(ranges.upper().split()).split(","):
        found = _RANGE.fullmatch(text)
        if not found or not (found[1] or found[2]) or text.endswith(":") or ("," in sheet and ":" in sheet):
            raise InputError(
                f"{quoted(given)} does not name cells. Write them as a spreadsheet does: E4:E15, E:E for a "
                "whole column, or Results!E4:E15 on another sheet."
            )
        left, top, right, bottom = found.groups() if ":" in text else found.groups()[:2] * 2
        rows, columns = _between(top, bottom, int, 1), _between(left, right, column_number, 0)
        references.append(Reference(sheet if mark else None, rows, columns, text.replace("$", "")))
    return references


def sheet_names(grids: Sequence[Grid]) -> list[str]:
    """The tables of a document or a printout count as its sheets."""
    return [grid.sheet or f"table {at}" for at, grid in enumerate(grids, 1)]
