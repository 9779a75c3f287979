"""Tables that lie on their side."""

from dataclasses import replace

from fdrcore.tables.cells.columns import Row, filled, text_column
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import could_be_p, is_text, is_value
from fdrcore.tables.formats.grid import Grid

_MOST_ROWS = 10  # a row for each statistic; a longer table has a row for each test


def _is_row_of_p(row: Row) -> bool:
    return clue(row[0]).strength == 3 and not any(map(is_text, row[1:])) and any(map(is_value, row[1:]))


def _runs_along_a_row(rows: list[Row]) -> bool:
    if not 2 <= len(rows) <= _MOST_ROWS or len({len(row) for row in rows}) > 1 or len(rows[0]) < 3:
        return False
    if any(clue(cell).strength == 3 for cell in rows[0][1:]):
        return False
    names_over_values = (
        len(rows) == 2
        and all(is_text(cell) and not clue(cell).strength for cell in rows[0])
        and all(map(could_be_p, rows[1]))
    )
    return names_over_values or sum(map(_is_row_of_p, rows)) == 1


def upright(grid: Grid) -> Grid:
    """The grid transposed, if its tests run along one row."""
    if len(grid) > 2 * _MOST_ROWS or not _runs_along_a_row(
        rows := list(filter(filled, grid.rows(0, len(grid))))
    ):
        return grid
    form = grid.form if grid.sheet else "a table with a test in each column"
    columns = list(map(text_column, rows))
    return replace(grid, columns=columns, form=form, odd={}, merges=(), first_row=1, unfinished=False)
