"""Text whose cells are separated by one character, parsed by pyarrow."""

from collections import Counter
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.cells.columns import Column, Row, bytes_of, filled, stacked, text_column
from fdrcore.tables.cells.numbers import is_comment, is_value
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.text.records import NO_SEPARATOR, lines_of, records, split_line
from fdrcore.tables.formats.text.separators import refuse_split_decimals
from fdrcore.tables.options import SEPARATORS, Format

HEAD_BYTES = 2**20
FORMS = {"": "plain text", " ": "text aligned with spaces"} | {
    separator: f"{name}-separated text" for name, separator in SEPARATORS.items() if separator.strip(" ")
}

_HEAD_ROWS = 6000  # a VCF file has thousands of lines of comment
# Samples: the rest of a table is like its start, and judging all of it would take seconds.
_ROWS_JUDGED, _ROWS_FOR_DECIMALS, _BROKEN_CELLS_JUDGED = 120, 50, 1000
_BLOCK = 2**24
_MOST_ODD_ROWS = 1_000_000


def head(text: bytes) -> str:
    """The first whole lines."""
    start = text[:HEAD_BYTES]
    cut = len(start) if len(text) <= HEAD_BYTES else max(start.rfind(b"\n"), start.rfind(b"\r")) + 1
    kept = (start[:cut] or text[:_BLOCK]).splitlines(keepends=True)[:_HEAD_ROWS]
    return b"".join(kept).decode(errors="ignore")


def end_of_content(text: bytes) -> int:
    """Where the last line with anything on it ends."""
    end = len(text)
    while end and not text[max(end - 4096, 0) : end].strip():
        end = max(end - 4096, 0)
    tail = text[max(end - 4096, 0) : end]
    last_line_rest = tail[len(tail.rstrip()) :].splitlines()[:1]
    return end - len(tail) + len(tail.rstrip()) + sum(map(len, last_line_rest))


def _parse(body: Any, separator: str, width: int, quoting: bool, on_odd_row: Any = None) -> list[Column]:
    names = [str(at) for at in range(width)]
    table = csv.read_csv(
        pa.BufferReader(body),
        csv.ReadOptions(column_names=names, block_size=_BLOCK, use_threads=on_odd_row is None),
        csv.ParseOptions(
            delimiter=separator or NO_SEPARATOR,
            quote_char='"' if quoting else False,
            newlines_in_values=quoting,
            ignore_empty_lines=False,
            invalid_row_handler=on_odd_row,
        ),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )
    return list(table.columns)


def _cropped(rows: list[Row], width: int) -> list[Column]:
    limits.check_shape(len(rows), width, loose=True)
    return [text_column([row[at] if at < len(row) else "" for row in rows]) for at in range(width)]


def _with_rows_put_back(columns: list[Column], odd: dict[int, Row]) -> list[Column]:
    regular = len(columns[0])
    joined = [stacked(pair) for pair in zip(columns, _cropped(list(odd.values()), len(columns)), strict=True)]
    if min(odd, default=regular) == regular:  # footnotes: they are in place already
        return joined
    is_odd = np.zeros(regular + len(odd), dtype=bool)
    is_odd[list(odd)] = True
    source = np.empty(len(is_odd), dtype=np.int64)
    source[~is_odd], source[is_odd] = np.arange(regular), np.arange(regular, len(is_odd))
    return [column.take(source) for column in joined]


def _read_columns(
    body: Any, separator: str, width: int, quoting: bool
) -> tuple[list[Column], dict[int, Row]]:
    """The columns, and by position the rows that have too few or too many cells."""
    texts: dict[int, str] = {}

    def keep_for_later(row: Any) -> str:
        texts[row.number - 1] = row.text
        return "skip" if len(texts) <= _MOST_ODD_ROWS else "error"

    try:
        return _parse(body, separator, width, quoting), {}
    except pa.ArrowInvalid:
        pass
    try:
        columns = _parse(body, separator, width, quoting, keep_for_later)
    except pa.ArrowInvalid:
        limits.check_count(len(texts), _MOST_ODD_ROWS, "rows of uneven length")
        raise InputError(
            'The table cannot be split into rows, probably because a quotation mark (") is never closed. '
            "Remove it, or save the table again."
        ) from None
    odd = {at: split_line(text, separator, quoting) for at, text in texts.items()}
    return _with_rows_put_back(columns, odd), odd


def _holds_rows(cell: str, at: int, width: int, separator: str) -> bool:
    """Whether the lines of a cell in column `at` are rows of the table, with a number where it has none."""
    first, *later = (line.split(separator or NO_SEPARATOR) for line in lines_of(cell)[:_ROWS_JUDGED])
    rows = [row for row in later if len(row) == width]
    if later and len(first) == width - at > 1:
        rows.append(first)
    return any(is_value(part) and not part.strip().isdecimal() for row in rows for part in row[width > 1 :])


def _first_swallowing_row(columns: list[Column], separator: str, first_rows: list[Row]) -> int | None:
    """A stray quotation mark makes one cell of whole rows, which would then vanish from the count."""
    if len(first_rows) > 1 and _holds_rows(
        first_rows[-1][-1], len(first_rows[-1]) - 1, len(first_rows[-2]), separator
    ):
        return len(first_rows) - 1
    for at, column in enumerate(columns):
        characters = (bytes_of(chunk)[1] for chunk in column.chunks if len(chunk))
        if any((part == ord("\n")).any() or (part == ord("\r")).any() for part in characters):
            for row in np.flatnonzero(np.array(pc.match_substring_regex(column, r"[\r\n]")))[
                :_BROKEN_CELLS_JUDGED
            ]:
                if _holds_rows(column[int(row)].as_py(), at, len(columns), separator):
                    return int(row)
    return None


def _usual_rows(rows: list[Row]) -> list[int]:
    """Those of the first rows that hold numbers and have the most common width."""
    plain = list(
        islice((at for at, row in enumerate(rows) if any(row) and not is_comment(row[0])), _ROWS_JUDGED)
    )
    valued = [at for at in plain if any(map(is_value, rows[at]))] or plain or [0]
    widths = Counter(len(rows[at]) for at in valued)
    width = max(widths, key=lambda width: (widths[width], -width))
    return [at for at in valued if len(rows[at]) == width]


def read_delimited(text: bytes, separator: str, format: Format, quoting: bool, **fields: Any) -> Grid:
    end, start_text = end_of_content(text), head(text)
    first_rows = list(records(start_text, separator, quoting))
    rows = [row for row, _ in first_rows]
    usual = _usual_rows(rows)
    above, width = rows[: usual[0]], len(rows[usual[0]])
    limits.check_shape(max(text.count(b"\n") or text.count(b"\r"), 1) - 1, width)
    if separator == "," and not format.decimal:
        refuse_split_decimals(
            [rows[at] for at in usual[:_ROWS_FOR_DECIMALS]], next(filter(filled, reversed(above)), [])
        )

    # Titles and comments are kept from pyarrow, which is several times slower once a row does not fit.
    start = len(start_text[: first_rows[usual[0] - 1][1]].encode()) if above else 0
    body, odd = _read_columns(pa.py_buffer(text)[start:end], separator, width, quoting)
    columns = [stacked(pair) for pair in zip(_cropped(above, width), body, strict=True)]
    if quoting and (swallowing := _first_swallowing_row(columns, separator, rows)) is not None:
        if separator == "\t":  # most programs that write tabs never quote
            return read_delimited(text, separator, format, quoting=False, **fields)
        raise InputError(
            f'A quotation mark (") in row {swallowing + 1} is not closed, and takes in the rows after it. '
            "Remove it, or save the table again."
        )
    bare_separators = separator.encode() * (width - 1)
    return Grid(
        columns,
        FORMS.get(separator, "delimited text"),
        {at: row for at, row in enumerate(above) if len(row) != width}
        | {at + len(above): row for at, row in odd.items()},
        separator=separator.strip(" ") or ",",
        blanks_are_rows=any(
            text.find(line_end + bare_separators, start, end) >= 0 for line_end in (b"\n", b"\r")
        ),
        unfinished=end == len(text),
        **fields,
    )
