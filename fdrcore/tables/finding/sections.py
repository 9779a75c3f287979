"""Rows that only head a section of a typed table, such as "Primary outcomes"."""

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Bools
from fdrcore.tables.cells.columns import Column, filled_down, is_blank
from fdrcore.tables.finding.block import Block

_MOST_ROWS = 2000  # a longer table was not typed


def headings(block: Block) -> Bools:
    """For each cell. With just a name and a p-value in each row, a heading looks like a missing value."""
    table = block.table
    if len(block.labels) == 1 and not block.is_matrix and len(table.columns) > 2 and len(table) <= _MOST_ROWS:
        alone = ~is_blank(table.columns[0]) & np.all(list(map(is_blank, table.columns[1:])), axis=0)
        if alone[0] and not alone[-1] and block.labels[0] != table.labels[0]:
            return np.asarray(alone)
    return np.zeros(len(block), dtype=bool)


def section_names(block: Block) -> Column:
    return filled_down(pc.if_else(headings(block), pc.utf8_trim_whitespace(block.table.columns[0]), ""))
