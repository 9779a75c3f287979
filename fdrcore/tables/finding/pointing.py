"""Tests in the cells that the user pointed at, on the sheet as it stands."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fdrcore.arrays import Bools, Ints
from fdrcore.errors import InputError, unknown
from fdrcore.tables import limits
from fdrcore.tables.cells.columns import Column, filled, filled_down, is_blank, matches, sample, text_column
from fdrcore.tables.cells.headings import JOINT, clue
from fdrcore.tables.cells.numbers import Kind, decimal_mark, is_fraction, is_text, is_value, read_cell
from fdrcore.tables.cells.statements import IN_BRACKETS, STATED_P, STATES_P
from fdrcore.tables.finding import columns
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.matrices import pairs_block
from fdrcore.tables.finding.references import Reference, letters, references_in, sheet_names
from fdrcore.tables.finding.regression import one_to_a_cell
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.finding.square import Square
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import DECIMALS, Format, Selection
from fdrcore.text import listed, quoted

_ROWS_NEARBY = 200  # searched above and below the cells, for headings, notes and further p-values
_NOTE_ROWS, _HEADER_ROWS = 12, 2
_COLUMNS_NEARBY = 30
_STARTS_LIKE_VALUE = re.compile(r"\s*[<>=]?\s*0?[.,]\d")
_SMALLEST_MATRIX = 3  # a smaller square is symmetric by chance


@dataclass(frozen=True, eq=False)
class _Area:
    """Some columns of a sheet, and the rows pointed at in each. Both count from the grid's own corner."""

    grid: Grid
    sheet: str
    chosen: dict[int, Bools]

    def column(self, at: int) -> Column:
        return self.grid.column(at, 0, len(self.grid))

    def cell(self, row: int, at: int) -> str:
        return str(self.grid.column(at, row, row + 1)[0].as_py())

    def place(self, row: int, at: int) -> str:
        return f"{letters(at + self.grid.margin)}{row + self.grid.first_row}"


def width_of(grid: Grid) -> int:
    return max(len(grid.columns), max(map(len, grid.odd.values()), default=0))


def _holds_value(cell: str) -> bool:
    return is_value(cell) or bool(re.search(f"{STATES_P}|{IN_BRACKETS}", cell[:500], re.IGNORECASE))


def _is_heading(cell: str) -> bool:
    """Text that starts like a fraction is a damaged value."""
    return is_text(cell) and not _holds_value(cell) and not _STARTS_LIKE_VALUE.match(cell)


def _body(column: Column, rows: range, to_the_end: bool) -> range:
    """Without the headings at the top of a range; and, of a whole column, the notes at its foot."""
    first = column[rows.start : min(rows.stop, rows.start + _ROWS_NEARBY)].to_pylist()
    start = next((at for at, cell in enumerate(first) if cell.strip() and not _is_heading(cell)), None)
    if start is None:
        return rows
    # Under a heading that was not selected, text is an invalid cell, unless it says p itself.
    is_headed = rows.start and _is_heading(column[rows.start - 1].as_py())
    headings = [
        at for at, cell in enumerate(first[:start]) if cell.strip() and (not is_headed or clue(cell).strength)
    ]
    if headings or to_the_end:
        rows = rows[headings[-1] + 1 if headings else start :]
    if to_the_end:
        last = column[max(rows.stop - _ROWS_NEARBY, rows.start) : rows.stop].to_pylist()
        notes = next(
            (at for at, cell in enumerate(reversed(last)) if re.search(r"\d|^\W*n\W?[sa]\W*$", cell, re.I)), 0
        )
        rows = rows[: len(rows) - notes]
    return rows


def _area(grid: Grid, sheet: str, references: Sequence[Reference]) -> _Area:
    area, width = _Area(grid, sheet, {}), width_of(grid)
    for one in references:
        rows = range(max(one.rows.start - grid.first_row, 0), min(one.rows.stop - grid.first_row, len(grid)))
        across = range(max(one.columns.start - grid.margin, 0), min(one.columns.stop - grid.margin, width))
        limits.check_shape(len(rows), len(across))
        for at in across if rows else ():
            body = _body(area.column(at), rows, to_the_end=len(one.rows) > len(grid) + _ROWS_NEARBY)
            area.chosen.setdefault(at, np.zeros(len(grid), dtype=bool))[body.start : body.stop] = True
    if not grid.blanks_are_rows and len(grid.columns) > 1 and area.chosen:
        empty = np.all([is_blank(area.column(at)) for at in {0, *area.chosen}], axis=0)
        for chosen in area.chosen.values():
            chosen &= ~empty
    # A selection may begin with the names.
    for at in sorted(area.chosen)[:-1]:
        if any(map(_holds_value, sample(area.column(at).filter(area.chosen[at])))):
            break
        del area.chosen[at]
    return area


def _has_values(area: _Area) -> bool:
    cells = (cell for at, rows in area.chosen.items() for cell in sample(area.column(at).filter(rows)))
    return any(_holds_value(cell) and not abs(read_cell(cell)[1]) > 1 for cell in cells)


def _areas(grids: Sequence[Grid], given: Sequence[str]) -> Iterator[tuple[_Area, str, list[str]]]:
    """Each with its ranges in words, and any other sheets that an unnamed one could have meant."""
    names, by_sheet = sheet_names(grids), defaultdict(list)
    for reference in (one for text in given for one in references_in(text)):
        by_sheet[reference.sheet].append(reference)
    for sheet, references in by_sheet.items():
        meant = [at for at, name in enumerate(names) if sheet is None or name.lower() == sheet.lower()]
        if not meant:
            raise unknown("sheet", sheet, names)
        meant = [at for at in meant if not grids[at].hidden] or meant
        areas = [_area(grids[at], names[at], references) for at in meant]
        area, *others = list(filter(_has_values, areas)) or areas[:1]
        ranges = listed((one.text for one in references), most=4)
        if not any(rows.any() for rows in area.chosen.values()):
            grid = area.grid
            extent = (
                f"{area.place(0, 0)}:{area.place(len(grid) - 1, width_of(grid) - 1)}" if len(grid) else "none"
            )
            raise InputError(f"There is nothing in {ranges}. The cells in use are {extent}.", POINT)
        yield area, ranges, [f"the same cells of {quoted(one.sheet)}" for one in others]


def _headings(area: _Area, own: int, top: int) -> list[str]:
    """The nearest text above column `own` marks the header. Far down a long table, that is at its top."""
    grid, across = area.grid, range(width_of(area.grid))
    if grid.header is not None:
        return list(grid.header)
    above = dict.fromkeys(
        [*range(top - 1, max(top - _ROWS_NEARBY, 0) - 1, -1), *range(min(top, _ROWS_NEARBY))[::-1]]
    )
    header = next((row for row in above if _is_heading(area.cell(row, own))), None)
    if header is None:
        return [""] * len(across)
    rows = [row + [""] * len(across) for row in grid.rows(max(header - _HEADER_ROWS + 1, 0), header + 1)]
    return [next((row[at].strip() for row in reversed(rows) if _is_heading(row[at])), "") for at in across]


def _name_columns(area: _Area, rows: Ints) -> dict[int, int | None]:
    """For each column, the nearest at its left whose text tells the rows apart; or else any with text."""

    @cache
    def distinct_names(at: int) -> int:
        cells = sample(filled_down(area.column(at)).take(rows)) if at not in area.chosen else []
        names = [cell for cell in cells if re.search(r"[^\W\d_]", cell) and not _holds_value(cell)]
        return len(set(names)) if 2 * len(names) > len(cells) else 0

    def nearest(at: int) -> int | None:
        left = [one for one in range(at - 1, -1, -1) if one not in area.chosen][:_COLUMNS_NEARBY]
        enough = min(
            len(sample(area.column(at).take(rows))) // 2 + 1, max(map(distinct_names, left), default=0)
        )
        return next((one for one in left if distinct_names(one) >= max(enough, 1)), None)

    return {at: nearest(at) for at in area.chosen}


def _table(area: _Area, rows: Ints, own: list[int], format: Format) -> Table:
    """Every column of these rows, under the nearest headings."""
    grid, top, bottom = area.grid, int(rows[0]), int(rows[-1]) + 1
    across = range(width_of(grid))
    is_run = len(rows) == bottom - top
    headings = _headings(area, own[0], top)
    cells = [grid.column(at, top, bottom) if is_run else area.column(at).take(rows) for at in across]
    decimal = DECIMALS[format.decimal] if format.decimal else decimal_mark(sample(cells[own[0]]))
    notes = [*grid.rows(max(top - _NOTE_ROWS, 0), top), *grid.rows(bottom, bottom + _NOTE_ROWS)]
    return Table(
        [name or f"column {letters(at + grid.margin)}" for at, name in enumerate(headings)],
        cells,
        (rows + grid.first_row).astype(np.int32),
        grid.form,
        grid.details,
        separator=grid.separator,
        decimal=decimal,
        around=list(filter(filled, [*notes, *([line] for line in grid.prose)])),
        sheet=grid.sheet,
    )


def _unchosen(area: _Area) -> list[str]:
    """What looks like a p-value just above or below, as when a selection stops short."""
    places = []
    for at, chosen in list(area.chosen.items())[:_COLUMNS_NEARBY]:
        rows = np.flatnonzero(chosen)
        for row in (int(rows[0]) - 1, int(rows[-1]) + 1) if len(rows) else ():
            if 0 <= row < len(chosen) and is_fraction(area.cell(row, at)):
                places.append(f"{area.place(row, at)} and {'above' if row < rows[0] else 'below'}")
    return places


def _pattern(block: Block) -> str | None:
    """Finds the p-value in cells such as `t = 2.1, p = .04` or `(0.04)`."""
    texts = text_column([cell for cell in sample(block.typed) if read_cell(cell)[0] is Kind.TEXT])
    return next((f"(?i){one}" for one in (STATED_P, IN_BRACKETS) if matches(texts, one).any()), None)


def _as_pairs(block: Block, selection: Selection) -> Block | None:
    size = len(block.labels)
    if size < _SMALLEST_MATRIX or len(block.table) != size or block.unchosen is not None or block.pattern:
        return None
    square = Square(block.table, np.arange(size), block.labels, np.arange(size), np.arange(size), named=False)
    is_triangle = selection.matrix in ("upper", "lower")
    if not (is_triangle or (square.is_symmetric and square.twice.any())):
        return None
    return pairs_block(square, selection, block.row_names, labelled=True)


def _block(area: _Area, own: list[int], names: int | None, selection: Selection, format: Format) -> Block:
    wanted = np.array([area.chosen[at] for at in own])
    rows = np.flatnonzero(wanted.any(axis=0))
    table = _table(area, rows, own, format)
    labels = tuple(table.labels[at] for at in own)
    block = columns.find(table, replace(selection, cells=(), column=labels, matrix=None))
    row_names = None if names is None else filled_down(area.column(names)).take(rows)
    block = replace(
        block,
        others=(),
        row_names=row_names,
        names_from=None if names is None else table.labels[names],
        unchosen=None if wanted[:, rows].all() else ~wanted[:, rows].ravel(),
    )
    if pattern := _pattern(block):
        block = one_to_a_cell(replace(block, pattern=pattern))
    return _as_pairs(block, selection) or block


def _upright(block: Block) -> Block:
    """Tests along one row become a column, named by their headings."""
    table = block.table
    if len(table) > 1 or len(block.labels) == 1 or len(set(block.scales)) > 1:
        return block
    heading = "" if block.row_names is None else block.row_names[0].as_py().strip()
    names = text_column([label.rsplit(JOINT, 1)[-1] for label in block.labels])
    turned = replace(
        table,
        names=["test", heading or "p"],
        columns=[names, block.typed],
        row_numbers=table.row_numbers.repeat(len(block.labels)),
    )
    return replace(
        block,
        table=turned,
        labels=turned.labels[1:],
        scales=block.scales[:1],
        row_names=names,
        names_from="test",
    )


def pointed_blocks(grids: Sequence[Grid], selection: Selection, format: Format) -> list[Block]:
    """A block for each table: columns belong to one if they take their names from the same place."""
    blocks = []
    for area, ranges, elsewhere in _areas(grids, selection.cells):
        rows = np.flatnonzero(np.any(list(area.chosen.values()), axis=0))
        by_names = defaultdict(list)
        for at, names in sorted(_name_columns(area, rows).items()):
            if area.chosen[at].any():
                by_names[names].append(at)
        for names, own in by_names.items():
            block = _upright(_block(area, own, names, selection, format))
            title = [] if area.grid.sheet or len(grids) == 1 else [area.sheet]
            if len(by_names) > 1:
                title.append(f"column {letters(own[0] + area.grid.margin)}")
            where = f"in {ranges}" if len(grids) == 1 or area.grid.sheet else f"in {ranges} of {area.sheet}"
            how = block.place.partition(": ")[2] if block.of_pairs else block.scale_in_words
            blocks.append(
                replace(
                    block,
                    table=replace(block.table, title=", ".join(title)),
                    place=f"{where}, {how}" if how else where,
                    other_cells=(*elsewhere, *([] if block.pattern else _unchosen(area))),
                    is_pointed=True,
                )
            )
    return blocks
