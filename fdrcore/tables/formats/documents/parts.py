"""What documents have in common: cells that span, captions above a table and notes below it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from fdrcore.tables import limits
from fdrcore.tables.cells.columns import Row
from fdrcore.tables.formats.grid import Grid, Merge

# A longer line before a table is a paragraph.
_LONGEST_TITLE = 200


@dataclass(frozen=True)
class Cell:
    text: str
    down: int = 1
    across: int = 1


def span(text: str | None) -> int:
    return max(int(text), 1) if text and text.isdecimal() and len(text) < 7 else 1


def grid_of(rows: Sequence[Sequence[Cell]], form: str, title: str = "", first_row: int = 1) -> Grid:
    """A cell that spans is given once, and the cells beside it make way."""
    texts: list[dict[int, str]] = [{} for _ in rows]
    merges, size = [], 0
    for top, row in enumerate(rows):
        left = 0
        for cell in row:
            while left in texts[top]:
                left += 1
            merge = Merge(top, left, min(top + cell.down, len(rows)), left + cell.across)
            limits.check_count(
                size := size + (merge.bottom - top) * cell.across, limits.most_document_cells(), "cells"
            )
            for below in texts[top : merge.bottom]:
                below.update(dict.fromkeys(range(left, merge.right), ""))
            texts[top][left], left = " ".join(cell.text.split()), merge.right
            if cell.down * cell.across > 1:
                merges.append(merge)
    limits.check_count(sum(max(row, default=0) for row in texts), limits.most_document_cells(), "cells")
    plain: list[Row] = [[row.get(at, "") for at in range(max(row, default=0) + 1)] for row in texts]
    return Grid.of_rows(plain, form, merges=merges, title=title, first_row=first_row, blanks_are_rows=False)


def among_prose(parts: Iterable[Grid | str]) -> list[Grid]:
    """Each table with the text that follows it, and titled by the line before it unless it has a caption."""
    grids: list[Grid] = []
    texts: list[list[str]] = [[]]
    for part in parts:
        if isinstance(part, str):
            texts[-1] += filter(None, [" ".join(part.split())])
        elif len(part):
            before = texts[-1][-1] if texts[-1] and len(texts[-1][-1]) <= _LONGEST_TITLE else ""
            grids.append(replace(part, title=" ".join(part.title.split()) or before))
            texts.append([])
            limits.check_count(len(grids), limits.MOST_TABLES, "tables")
    if grids:
        texts[1] = texts[0] + texts[1]
    return [replace(grid, prose=prose) for grid, prose in zip(grids, texts[1:], strict=True)]
