"""From the rows of one table to a Table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from fdrcore.arrays import Bools, Ints
from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.cells.columns import Column, Row, filled, is_blank, with_cells
from fdrcore.tables.cells.numbers import decimal_mark, is_comment
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.footnotes import MOST_FOOTNOTES, count_footnotes
from fdrcore.tables.layout.header import Body, body_of, find_header, lacks_first_heading, precedes_data
from fdrcore.tables.layout.rows import has_number, is_plain, trimmed
from fdrcore.tables.layout.spanners import header_rows, joined_names
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import DECIMALS, Format
from fdrcore.text import counted

HEADER_ONLY = "The file has a header but no rows of data. Give a table with p-values in it."

_MOST_ROWS_ABOVE = 6000  # a VCF file has thousands of lines of comment
# Samples, which keep a wide table as quick to judge as a narrow one.
_CELLS_JUDGED, _FEWEST_ROWS_JUDGED, _MOST_ROWS_JUDGED = 60_000, 10, 130
_CELLS_FOR_DECIMAL_MARK, _COLUMNS_FOR_DECIMAL_MARK = 3000, 30


def _first_rows(grid: Grid, header_row: int) -> list[Row]:
    """Any number of comments, then enough rows to judge by."""
    size = min(max(_CELLS_JUDGED // len(grid.columns), _FEWEST_ROWS_JUDGED), _MOST_ROWS_JUDGED)
    rows = grid.rows(0, header_row + size)
    while len(rows) < min(len(grid), _MOST_ROWS_ABOVE) and sum(map(is_plain, rows[header_row:])) < size // 2:
        rows += grid.rows(len(rows), len(rows) + size)
    return rows


def _heading(grid: Grid, rows: list[Row], body: Body, main: int) -> tuple[range, Row, Row, list[str]]:
    """The header's rows, the columns' names, the main row's own names, and what to say about them."""
    own, header = trimmed(rows[main]), header_rows(rows, main, body, grid.merges)
    if len(header) > 1:
        width = max(body.width, *(len(trimmed(rows[at])) for at in header))
        return (
            header,
            joined_names(rows, header, grid.merges, width),
            own,
            [f"a header of {len(header)} rows"],
        )
    if lacks_first_heading(rows[main], body):
        return header, ["", *own], ["", *own], ["the first column has no heading"]
    return header, own + [""] * (body.width - len(own)), own, []


def _body_columns(grid: Grid, start: int, stop: int, width: int) -> list[Column]:
    """Nothing is lost: cells too many are joined to the last."""
    limits.check_shape(stop - start, width - len(grid.columns), loose=True)
    columns = [grid.column(at, start, stop) for at in range(width)]
    joiner = " " if grid.loose else grid.separator
    surplus = {
        at - start: joiner.join(row[width - 1 :])
        for at, row in grid.odd.items()
        if start <= at < stop and filled(row[width:])
    }
    return [*columns[:-1], with_cells(columns[-1], surplus)]


def _fill_merged(grid: Grid, columns: list[Column], start: int) -> dict[int, list[int]]:
    """Returns, by column, the rows that were filled. One that spans from the first column heads a section."""
    cells: dict[int, dict[int, str]] = {}
    height, filled_cells = len(columns[0]), 0
    for top, left, bottom, right in grid.merges:
        if 0 <= top - start < height and left < len(columns) and (left or right < len(columns) or right == 1):
            rows, across = (
                range(top - start, min(bottom - start, height)),
                range(left, min(right, len(columns))),
            )
            limits.check_count(
                filled_cells := filled_cells + len(rows) * len(across), limits.most_loose_cells(), "cells"
            )
            text = columns[left][top - start].as_py()
            for at in across:
                cells.setdefault(at, {}).update(dict.fromkeys(rows[1:] if at == left else rows, text))
    for at, texts in cells.items():
        columns[at] = with_cells(columns[at], texts)
    return {at: list(texts) for at, texts in cells.items()}


def _blank_rows(columns: Sequence[Column]) -> Bools:
    blank = is_blank(columns[0])
    for column in columns[1:]:
        if blank.any():
            blank &= is_blank(column)
    return blank


def _has_digits(row: Row) -> bool:
    """Beyond its name. With none, a short row heads a section, and has no p-value to misplace."""
    return has_number(row) or any(map(str.isdecimal, "".join(row[1:])))


def _with_decimal_mark(table: Table, numeric: Sequence[int], format: Format) -> Table:
    samples = [
        table.sample(table.labels[at])
        for at in numeric[:_COLUMNS_FOR_DECIMAL_MARK]
        if at < len(table.columns)
    ]
    step = sum(map(len, samples)) // _CELLS_FOR_DECIMAL_MARK + 1
    cells = [cell for sample in samples for cell in sample[::step]]
    decimal = DECIMALS[format.decimal] if format.decimal else decimal_mark(cells)
    details = ("decimal commas", *table.details) if decimal == "," else table.details
    return replace(table, decimal=decimal, details=details)


def _title(grid: Grid, above: list[Row]) -> str:
    lone = [row for row in above if filled(row) == 1 and not has_number(row) and not is_comment(row[0])]
    return grid.title or ("".join(lone[0]).strip() if lone else "")


def _left_out(**rows: Sequence[Row]) -> list[str]:
    kinds = {
        "above": ("line of title or comment", "lines of title or comment"),
        "annotations": ("annotation row",),
        "repeats": ("repeat of the header", "repeats of the header"),
        "notes": ("footnote",),
    }
    counts = {kind: sum(map(bool, map(filled, some))) for kind, some in rows.items()}
    return [f"{counted(count, *kinds[kind])} left out" for kind, count in counts.items() if count]


def as_named(grid: Grid, format: Format) -> Table:
    """For a format that names its columns itself."""
    limits.check_shape(len(grid), len(grid.columns))
    numbers = np.arange(len(grid), dtype=np.int32) + np.int32(grid.first_row)
    around = [[line] for line in grid.prose]
    table = Table(
        grid.header, grid.columns, numbers, grid.form, grid.details, title=grid.title, around=around
    )
    return replace(table, decimal=DECIMALS[format.decimal or "point"])


def assemble(grid: Grid, format: Format, header_row: int | None, repeats: Sequence[int] = ()) -> Table:
    """`header_row` counts from 1 within this grid. `repeats` are rows that give the header again."""
    rows = _first_rows(grid, header_row or 0)
    body = body_of(rows[header_row or 0 :])
    main = find_header(rows, body) if header_row is None else header_row - 1 if header_row else None
    header, names, own, details = (
        (range(0), [], [], ["no header"]) if main is None else _heading(grid, rows, body, main)
    )
    start = header.stop
    while start < len(rows) and precedes_data(rows[start], body, bool(header)):
        start += 1
    last_rows = grid.rows(max(len(grid) - MOST_FOOTNOTES, start), len(grid))
    notes = last_rows[len(last_rows) - count_footnotes(last_rows, body, grid.loose) :]
    stop, width = len(grid) - len(notes), max(body.width, len(names))
    if start >= stop:
        raise InputError(HEADER_ONLY)

    columns = _body_columns(grid, start, stop, width)
    copies = _fill_merged(grid, columns, start)
    dropped = (
        _blank_rows(columns)
        if not grid.blanks_are_rows and len(grid.columns) > 1
        else np.zeros(stop - start, dtype=bool)
    )
    dropped[[at - start for at in repeats if start <= at < stop]] = True
    kept: Ints = np.arange(start, stop, dtype=np.int32)
    if dropped.any():
        kept, columns = kept[~dropped], [column.filter(pa.array(~dropped)) for column in columns]
    if not len(kept):
        raise InputError(HEADER_ONLY)
    while (
        len(columns) > 1
        and not filled(names[len(columns) - 1 : len(columns)])
        and is_blank(columns[-1]).all()
    ):
        columns.pop()  # left by a separator at the end of every line

    def positions(chosen: Iterable[int]) -> tuple[int, ...]:
        wanted = list(chosen)
        return tuple(np.flatnonzero(np.isin(kept, wanted)).tolist()) if wanted else ()

    is_short = np.full(len(grid), len(grid.columns) < len(columns))
    is_short[list(grid.odd)] = [
        len(row) < len(columns) and bool(_has_digits(row) if grid.loose else filled(row))
        for row in grid.odd.values()
    ]
    short = positions(np.flatnonzero(is_short).tolist())
    if grid.unfinished and short == (len(kept) - 1,) and kept[-1] == len(grid) - 1:
        raise InputError(
            f"The file looks cut short: it ends in the middle of row {kept[-1] + grid.first_row}. Download "
            "or save it again; if the row is meant to be short, end it with a line break."
        )
    above, annotations = (rows[: header.start], rows[header.stop : start]) if header else (rows[:start], [])
    details += _left_out(above=above, annotations=annotations, repeats=[own] * len(repeats), notes=notes)
    to_the_left = [column[main or 0].as_py() for column in grid.to_the_left]
    table = Table(
        names[: len(columns)] if header else None,
        columns,
        kept + np.int32(grid.first_row),
        grid.form,
        tuple(details),
        separator=grid.separator,
        title=_title(grid, above),
        around=list(filter(filled, [*above, *annotations, *notes, *([line] for line in grid.prose)])),
        notes=list(filter(filled, notes)),
        sheet=grid.sheet,
        hidden=grid.hidden,
        plain_names=[*to_the_left, *own],
        first_column=len(to_the_left),
        margin=grid.margin,
        misaligned=positions(at for at, row in grid.odd.items() if filled(row[width:])),
        short=short,
        loose=grid.loose,
        copies={at: positions(row + start for row in some) for at, some in copies.items()},
    )
    table = _with_decimal_mark(table, body.numeric, format)
    return replace(table, details=(*grid.details, *table.details))
