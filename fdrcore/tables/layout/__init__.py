"""A grid to its tables: cut at empty columns and at new headers, then find each part's header and end."""

from collections.abc import Iterator
from dataclasses import replace

from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import filled
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.assemble import as_named, assemble
from fdrcore.tables.layout.beside import side_parts, with_room_for_notes
from fdrcore.tables.layout.sideways import upright
from fdrcore.tables.layout.stacked import stacked_parts
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Format

_LONGEST_GAP = 200  # rows left empty between two tables


def _without_blank_end(grid: Grid) -> Grid:
    last = grid.rows(max(len(grid) - _LONGEST_GAP, 0), len(grid))
    blank = next((at for at, row in enumerate(reversed(last)) if filled(row)), 0)
    return grid.rows_between(0, len(grid) - blank)


def _parts(grid: Grid) -> Iterator[tuple[Grid, list[int]]]:
    for side in side_parts(with_room_for_notes(grid)):
        bands = stacked_parts(side)
        for at, (band, repeats) in enumerate(bands, 1):
            band = _without_blank_end(band) if at < len(bands) else band
            if len(bands) > 1 and 2 * len(band.odd) > len(band):
                band = band.at_its_own_width()
            yield from ((part, repeats) for part in (side_parts(band) if len(bands) > 1 else [band]))


def _with_closing_notes_shared(tables: list[Table]) -> list[Table]:
    """A note under the last of several blocks with the same headings is about them all."""
    shared = tables[-1:]
    for table in reversed(tables[:-1]):
        later = shared[-1]
        is_rerun = bool(table.title) and table.title == later.title
        if later.notes and table.names == later.names and not table.notes and not is_rerun:
            table = replace(table, notes=later.notes, around=[*table.around, *later.notes])
        shared.append(table)
    return shared[::-1]


def tables_in(grid: Grid, format: Format) -> list[Table]:
    """From left to right, then from the top down."""
    if grid.header is not None:
        return [as_named(grid, format)]
    if not len(grid):
        raise InputError("The file has no rows of data. Give a table with a column of p-values.")
    given = format.header_row
    if given and given >= grid.first_row + len(grid):
        raise InputError(f"There is no row {given} to take as the header. Choose an earlier one.")
    if given == 0:
        return [assemble(grid, format, 0)]
    tables = []
    for part, repeats in _parts(grid):
        if given is None:
            tables.append(assemble(upright(part), format, None, repeats))
        elif given < part.first_row + len(part):
            own = given - part.first_row + 1
            tables.append(assemble(part, format, own if own > 0 else None, repeats))
    return _with_closing_notes_shared(tables)
