"""Headers of several rows, in which one heading spans the columns under it."""

from collections.abc import Sequence

from fdrcore.tables.cells.columns import Row, filled
from fdrcore.tables.cells.headings import JOINT
from fdrcore.tables.cells.numbers import is_fraction
from fdrcore.tables.formats.grid import Merge
from fdrcore.tables.layout.header import Body
from fdrcore.tables.layout.rows import is_plain, is_word, trimmed

_MOST_ROWS = 3  # as in SPSS's and pandas' deepest usual headers; above them come titles


def _is_above(row: Row, names: Row) -> bool:
    """A title is not, nor is a line such as `Author,Ann`."""
    if not is_plain(row) or any(map(is_fraction, row)) or len(trimmed(row)) > len(names):
        return False
    labels = [cell.strip() for cell in row[1:] if cell.strip()]
    own = [name.strip() for name in trimmed(names)[1:]]
    needed = len(set(own)) < len(own) or any(
        cell.strip() and not name.strip() for cell, name in zip(row[1:], names[1:], strict=False)
    )
    spans = len(set(labels)) < len(own) and len(row) >= len(names) - 1
    return bool(labels) if needed else len(set(labels)) > 1 and spans


def _is_below(row: Row, names: Row, body: Body) -> bool:
    over_numbers = [row[at] for at in body.numeric if at < len(row) and row[at].strip()]
    unnamed = row[0].strip() in ("", names[0].strip()) or not names[0].strip()
    worded = all(map(is_word, over_numbers)) and len(set(over_numbers)) > 1
    return is_plain(row) and unnamed and worded


def _is_merged_above(rows: list[Row], at: int, merges: Sequence[Merge]) -> bool:
    """A title is merged too, but from the first column and within its row."""
    return any(one.top == at and (one.left or one.bottom > at + 1) for one in merges) and not any(
        map(is_fraction, rows[at])
    )


def header_rows(rows: list[Row], main: int, body: Body, merges: Sequence[Merge]) -> range:
    top, bottom = main, main + 1
    while bottom - top < _MOST_ROWS and bottom < len(rows) and _is_below(rows[bottom], rows[main], body):
        bottom += 1
    while (
        bottom - top < _MOST_ROWS
        and top
        and (_is_above(rows[top - 1], rows[bottom - 1]) or _is_merged_above(rows, top - 1, merges))
    ):
        top -= 1
    return range(top, bottom)


def _spread(row: Row, merges: Sequence[Merge], in_use: list[bool], upper: Row) -> Row:
    """Each heading over its whole range: as merged, or else up to the next heading or gap."""
    cells = list(row)
    for merge in merges:
        for at in range(merge.left + 1, min(merge.right, len(cells))):
            cells[at] = row[merge.left]
    for at in range(0 if merges else len(cells))[2:]:
        if not cells[at] and in_use[at] and upper[at] == upper[at - 1]:
            cells[at] = cells[at - 1]
    return cells


def joined_names(rows: list[Row], header: range, merges: Sequence[Merge], width: int) -> Row:
    """Such as "Women · p-value"."""
    block = [
        [" ".join(cell.split()) for cell in rows[at][:width]] + [""] * (width - len(rows[at]))
        for at in header
    ]
    upper = [""] * width
    for depth, at in enumerate(header):
        own = [merge for merge in merges if merge.top == at and merge.right > merge.left + 1]
        in_use = [bool(filled(cells[depth + 1 :])) for cells in zip(*block, strict=True)]
        block[depth] = upper = _spread(block[depth], own, in_use, upper)
    return [JOINT.join(dict.fromkeys(filter(None, cells))) for cells in zip(*block, strict=True)]
