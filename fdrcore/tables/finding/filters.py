"""Leaving cells out by what the rest of their row says."""

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Bools
from fdrcore.errors import unknown
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.names import without_value
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import quoted


def condition(table: Table, name: str, value: str) -> tuple[str, str]:
    """The command line splits COLUMN=VALUE at the first =, which may be part of the column's name."""
    for label in table.labels:
        if name not in table.labels and f"{name}={value}".startswith(f"{label}="):
            return label, f"{name}={value}".removeprefix(f"{label}=").strip()
    return table.label_of(name), value


def check_conditions(blocks: list[Block], selection: Selection) -> None:
    for name, typed in selection.where:
        conditions = [(block.table, *condition(block.table, name, typed)) for block in blocks]
        columns = [(pc.utf8_trim_whitespace(table[label]), value) for table, label, value in conditions]
        if not any(pc.any(pc.equal(*pair)).as_py() for pair in columns):
            _, label, value = conditions[0]
            raise unknown(f"row where {quoted(label)} is", value, pc.unique(columns[0][0])[:100].to_pylist())


def meeting_conditions(block: Block, selection: Selection) -> Bools:
    table, wanted = block.table, np.ones(len(block), dtype=bool)
    for label, value in (condition(table, *one) for one in selection.where):
        wanted &= np.array(pc.equal(pc.utf8_trim_whitespace(block.along(table[label])), value), dtype=bool)
    for name in selection.present:
        wanted &= ~without_value(block.along(table[table.label_of(name)]))
    return wanted


def merged_copies(block: Block) -> Bools:
    """A p-value in a merged cell is one test, however many rows it spans."""
    table, copies = block.table, np.zeros(len(block), dtype=bool)
    for at, label in enumerate(block.labels if table.copies else []):
        if rows := table.copies.get(table.positions[label]):
            copies |= (block.cells.columns == at) & np.isin(block.cells.rows, rows)
    return copies
