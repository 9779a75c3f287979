"""xlsx, with numbers, dates and booleans as such, and text as text."""

import io
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import sample
from fdrcore.tables.cells.headings import names_tests
from fdrcore.tables.cells.numbers import is_text, is_value, plain_number
from fdrcore.tables.writing.sheets import Sheet

_BATCH = 2**16
_ROWS, _COLUMNS, _CELL = 2**20 - 1, 2**14, 2**15 - 1
_TAB_NAME, _START_KEPT = 31, 10
_NARROWEST, _WIDEST = 12, 40
_CELLS_JUDGED = 100
_BOOLEANS = {"true": True, "false": False}
# Excel's calendar is right only from March 1900, and it keeps times to the millisecond.
_DATE, _TIME = r"(?:19(?!00)|[2-9]\d)\d\d-\d\d-\d\d", r"\d\d:\d\d:\d\d(?:\.\d{3}0*)?"
_MOMENTS: list[tuple[re.Pattern[str], Callable[[str], Any], str]] = [
    (re.compile(_DATE), date.fromisoformat, "yyyy-mm-dd"),
    (re.compile(f"{_DATE} {_TIME}"), datetime.fromisoformat, "yyyy-mm-dd hh:mm:ss"),
    (re.compile(_TIME), time.fromisoformat, "hh:mm:ss"),
]


def _spreadsheet_number(cell: str, plain: re.Pattern[str]) -> float | None:
    """None for what a spreadsheet would change: 007, a 20-digit identifier, 1e-400."""
    cell = cell.strip()
    if not plain.match(cell) or re.match(r"[+-]?(0\d|\d{16,}$)", cell):
        return None
    value = float(cell.replace(",", "."))
    is_zero = not re.split("[eE]", cell)[0].strip("+-0.,")
    return value if is_zero or 1e-307 < abs(value) < 1e308 else None


def _numbers_in(sheet: Sheet, at: int) -> re.Pattern[str]:
    """Among names, a cell such as 2310009E13 or 250.10 is a name too."""
    if at in sheet.marked:
        return re.compile(plain_number(".,"), re.ASCII)
    cells = _sample(sheet.columns[at])
    holds_names = names_tests(sheet.names[at]) or sum(map(is_text, cells)) > sum(map(is_value, cells))
    return re.compile(r"\d+$" if holds_names else plain_number(sheet.source.decimal), re.ASCII)


def check_fits(sheet: Sheet) -> None:
    texts = [column for column in sheet.columns if pa.types.is_string(column.type)]
    longest = max((pc.max(pc.utf8_length(column)).as_py() or 0 for column in texts), default=0)
    if len(sheet) > _ROWS or len(sheet.columns) > _COLUMNS or max(longest, *map(len, sheet.names)) > _CELL:
        raise InputError(
            f"An xlsx sheet holds {_ROWS:,} rows and {_COLUMNS:,} columns, with {_CELL:,} "
            "characters a cell, and this table needs more. Use CSV or TSV."
        )


def _cut_to(name: str, room: int) -> str:
    """Excel counts in UTF-16, where an emoji takes two places."""
    return name.encode("utf-16-le")[: 2 * room].decode("utf-16-le", "ignore").strip("' ")


def _length_shared(title: str, other: str) -> int:
    return next((at for at, character in enumerate(title) if character != other[at : at + 1]), len(title))


def _shortened(title: str, others: Sequence[str]) -> str:
    """Titles that begin alike keep their start, and the words from which they differ."""
    name = _cut_to(title, _TAB_NAME)
    alike = [other for other in others if other != title and other.startswith(name)]
    if name == title or not alike:
        return name
    shared = max(_length_shared(title, other) for other in alike)
    word = title.rfind(" ", 0, shared) + 1
    rest = title[word if shared - word < _START_KEPT else shared :]
    start = _cut_to(title, max(_TAB_NAME - len(rest.encode("utf-16-le")) // 2 - 1, _START_KEPT))
    return _cut_to(f"{start}…{rest}", _TAB_NAME)


def _tab_names(sheets: Sequence[Sheet]) -> list[str]:
    """Excel allows 31 characters, forbids some, ignores case, and keeps History for itself."""
    titles = [re.sub(r"[][:*?/\\\x00-\x1f]", " ", sheet.title).strip("' ") or "Results" for sheet in sheets]
    names = [_shortened(title, titles) for title in titles]
    if len({"history", *(name.lower() for name in names)}) > len(names):
        return names
    return [_cut_to(f"{at} {name}", _TAB_NAME) for at, name in enumerate(names, 1)]


def _sample(column: Any) -> list[str]:
    return sample(column, _CELLS_JUDGED) if pa.types.is_string(column.type) else []


def _holds_booleans(column: Any) -> bool:
    words = {cell.lower() for cell in _sample(column) if is_text(cell)}
    return bool(words) and words <= _BOOLEANS.keys()


def _moment(cell: str) -> tuple[Any, str] | None:
    """A date or a time as a workbook hands it on, with the format that shows it as it was typed."""
    for pattern, parse, number_format in _MOMENTS:
        if pattern.fullmatch(cell):
            with suppress(ValueError):
                return parse(cell), number_format
    return None


def _write_text(page: Any, row: int, at: int, cell: str, formats: dict[str, Any], of_booleans: bool) -> None:
    if cell in ("TRUE", "FALSE") or (of_booleans and cell.lower() in _BOOLEANS):
        page.write_boolean(row, at, _BOOLEANS[cell.lower()])
    elif cell[0].isdecimal() and (moment := _moment(cell)):
        page.write_datetime(row, at, moment[0], formats[moment[1]])
    else:
        page.write_string(row, at, cell)


def _width(name: str, column: Any) -> int:
    """A date that does not fit would show as ####."""
    needed = max(map(len, [name, *filter(_moment, _sample(column))]))
    return min(max(needed + 2, _NARROWEST), _WIDEST)


def _fill(page: Any, sheet: Sheet, formats: dict[str, Any]) -> None:
    page.freeze_panes(1, int(bool(sheet.marked)))
    for at, name in enumerate(sheet.names):
        page.set_column(at, at, _width(name, sheet.columns[at]))
        page.write_string(0, at, name, formats["bold"])
    patterns = [_numbers_in(sheet, at) for at in range(len(sheet.columns))]
    booleans = list(map(_holds_booleans, sheet.columns))
    marked = {(int(row) + 1, at) for at, rows in sheet.marked.items() for row in rows}
    for start in range(0, len(sheet), _BATCH):
        rows = zip(*(column.slice(start, _BATCH).to_pylist() for column in sheet.columns), strict=True)
        for number, row in enumerate(rows, start + 1):
            for at, cell in enumerate(row):
                style = formats["bold"] if marked and (number, at) in marked else None
                if not isinstance(cell, str):
                    page.write(number, at, cell)
                elif (value := _spreadsheet_number(cell, patterns[at])) is not None:
                    page.write_number(number, at, value, style)
                elif style:
                    page.write_string(number, at, cell, style)
                elif cell:
                    _write_text(page, number, at, cell, formats, booleans[at])


def _packed(sheets: Sequence[Sheet]) -> io.BytesIO:
    import xlsxwriter

    packed = io.BytesIO()  # a zip file that fails half way complains again when it is collected
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        workbook = xlsxwriter.Workbook(
            packed, {"constant_memory": True, "use_zip64": True, "tmpdir": scratch}
        )
        formats = {shown: workbook.add_format({"num_format": shown}) for _, _, shown in _MOMENTS}
        formats["bold"] = workbook.add_format({"bold": True})
        try:
            for name, sheet in zip(_tab_names(sheets), sheets, strict=True):
                _fill(workbook.add_worksheet(name), sheet, formats)
            workbook.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        finally:
            for page in workbook.worksheets():
                with suppress(OSError):
                    page.row_data_fh.close()
    return packed


def write_xlsx(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    """In a matrix, the discoveries are bold."""
    for sheet in sheets:
        check_fits(sheet)
    try:
        packed = _packed(sheets)
    except OSError as error:
        raise InputError(
            "The workbook is put together in the temporary folder, which cannot be written: "
            f"{error.strerror}. Free some space there, set TMPDIR to another folder, or save as CSV."
        ) from None
    file.write(packed.getbuffer())
