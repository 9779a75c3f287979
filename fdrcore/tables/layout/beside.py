"""Telling apart tables that stand side by side, with an empty column between them."""

import itertools
from dataclasses import dataclass, replace

from fdrcore.tables.cells.columns import Row, filled, is_blank
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_text
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.rows import COLUMNS_JUDGED, has_number, is_word

_ROWS_JUDGED = 200  # tables that stand side by side both start near the top


@dataclass(frozen=True)
class _Side:
    rows: list[Row]
    data: list[int]  # the rows with a number
    last: int  # the last row with more than a note in it

    @staticmethod
    def of(rows: list[Row], left: int, right: int) -> "_Side":
        own = [row[left:right] or [""] for row in rows]
        full = [at for at, row in enumerate(own) if filled(row) > 1 or has_number(row)]
        return _Side(own, [at for at in full if has_number(own[at])], max(full, default=0))

    @property
    def heads(self) -> list[int]:
        return [at for at in range(self.data[0]) if filled(self.rows[at])]

    @property
    def names_p(self) -> bool:
        return any(clue(cell).strength > 1 for at in self.heads for cell in self.rows[at])

    @property
    def names_its_rows(self) -> bool:
        return 2 * sum(is_word(self.rows[at][0]) for at in self.data) > len(self.data)

    def starts_under(self, other: "_Side") -> bool:
        return max(self.heads, default=-1) >= other.data[0]


def _are_two_tables(left: _Side, right: _Side) -> bool:
    """An empty column may also just set groups of columns apart. They then share their rows."""
    if len(left.data) < 2 or len(right.data) < 2:
        return False
    if left.starts_under(right) or right.starts_under(left):
        return True
    return right.names_its_rows and (left.last != right.last or (left.names_p and right.names_p))


def with_room_for_notes(grid: Grid) -> Grid:
    """In text, rows with something beside the table are longer than the rest, and not out of line."""
    width = len(grid.columns)
    longer = {at: row for at, row in grid.odd.items() if filled(row[width:])}
    if not longer or any(row[width].strip() for row in longer.values()):
        return grid
    if min(longer) > 1 and not all(
        is_text(cell) for row in longer.values() for cell in row[width:] if cell.strip()
    ):
        return grid
    wide = min(max(map(len, longer.values())), width + COLUMNS_JUDGED)
    columns = [grid.column(at, 0, len(grid)) for at in range(wide)]
    return replace(
        grid, columns=columns, odd={at: row for at, row in grid.odd.items() if not width <= len(row) <= wide}
    )


def side_parts(grid: Grid) -> list[Grid]:
    width = len(grid.columns)
    if width > COLUMNS_JUDGED:
        return [grid]
    empty = [is_blank(column[:_ROWS_JUDGED]).all() and is_blank(column).all() for column in grid.columns]
    starts = [at for at in range(1, width) if empty[at - 1] and not empty[at]]
    rows = grid.rows(0, _ROWS_JUDGED) if starts else []
    parts, left = [], 0
    for start, stop in itertools.pairwise([*starts, width]):
        if _are_two_tables(_Side.of(rows, left, start), _Side.of(rows, start, stop)):
            parts.append(grid.columns_between(left, start - 1))
            left = start
    return [*parts, grid.columns_between(left, width)] if parts else [grid]
