"""Correlations with each p-value in an unnamed row beneath, as SAS and Stata print them."""

import re

import numpy as np

from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import filled_down, is_blank
from fdrcore.tables.finding.block import Block, Confidence, WhichCells
from fdrcore.tables.finding.matrices import pairs_block
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.finding.square import Square, matched_columns, numbered
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection

_SAYS_P = re.compile(r"prob > \||\bp.?values?\b.{0,30}\b(?:below|beneath|under)", re.IGNORECASE)
# The correlation, its p-value, the number of pairs, and an empty row.
_MOST_ROWS_A_VARIABLE = 4


def find(table: Table, selection: Selection) -> Block | None:
    if not table.names or len(table) > _MOST_ROWS_A_VARIABLE * len(table.labels):
        return None
    unnamed = is_blank(table.columns[0])
    rows, names = np.flatnonzero(unnamed[1:] & ~unnamed[:-1]) + 1, filled_down(table.columns[0])
    if not len(rows) or len(across := matched_columns(names.to_pylist(), table.labels[1:])) < 2:
        return None
    down, numbers = numbered(names.to_pylist()), np.array(list(across.values()))
    above, square = (Square(table, at, list(across), down[at], numbers) for at in (rows - 1, rows))
    diagonal = above.values[above.side == 0]
    if not (len(diagonal) and (diagonal == 1).all() and square.filled.any()):
        return None
    block = pairs_block(square, selection, names, labelled=True)
    if selection.matrix is None and not _SAYS_P.search(f"{table.title} {table.around[:50]}"):
        part = "lower" if square.is_filler(1) else "upper"
        question = WhichCells(
            "The table is a matrix of correlations, and does not say what the number under each one is.",
            Remedy("Take those as raw p-values", {"matrix": part}),
            POINT,
        )
        question.confidence = Confidence.LIKELY
        raise question
    return block
