"""Rows labelled as p-values, among rows of other statistics, as in SPSS's and JASP's correlations."""

from collections import Counter

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import Column, filled_down, stacked
from fdrcore.tables.cells.headings import JOINT, clue
from fdrcore.tables.cells.numbers import could_be_p, is_missing, is_text, is_value, read_cell
from fdrcore.tables.finding.block import Block, Cells, Confidence
from fdrcore.tables.finding.candidates import names_a_column_of_p
from fdrcore.tables.finding.matrices import pairs_block
from fdrcore.tables.finding.square import Square, matched_columns, numbered
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import listed, quoted

_LABEL_COLUMNS = 4
_MOST_ROWS = 100_000


def _p_labels(table: Table, side: int) -> tuple[list[str], list[str]]:
    """The labels in one column that best name raw p-values, and any that do so less well."""
    counts = Counter(table.columns[side].to_pylist())
    if len(counts) > 2000:
        return [], []
    named = {
        label: name
        for label in counts
        if (name := clue(label)).strength > 1 and len(label) < 40 and not name.logarithm
    }
    raw = {label: name.strength for label, name in named.items() if not name.adjusted}
    best = [label for label, strength in raw.items() if strength == max(raw.values())]
    if not best or sum(counts[label] for label in best) == len(table):
        return [], []
    # One row called P may be phosphorus, in a table of nothing but p-values.
    values = (read_cell(cell)[1] for label in table.labels[side + 1 :][:20] for cell in table.sample(label))
    sure = any(counts[label] > 1 or (raw[label] == 3 and len(label.strip()) > 1) for label in best)
    return (
        (best, [label for label in raw if label not in best])
        if sure or any(abs(value - 0.5) > 0.5 for value in values)
        else ([], [])
    )


def _holds_p(column: Column, rows: Ints) -> bool:
    cells = column.take(rows[:200]).to_pylist()
    blank = not any(map(is_value, cells)) and not any(map(is_text, cells))
    return blank or 2 * sum(is_value(cell) and could_be_p(cell) for cell in cells) >= sum(
        is_value(cell) or is_text(cell) for cell in cells
    )


def _names(table: Table, side: int) -> list[Column]:
    """The labels further left; or else those of the rows above, which the p-values belong to."""
    if side:
        return [filled_down(column) for column in table.columns[:side]]
    return [table.columns[0].take(np.maximum(np.arange(len(table)) - 1, 0))]


def rows_left_out(names: list[str]) -> list[Notice]:
    if not names:
        return []
    message = (
        f"The rows of {listed(map(quoted, names), most=4)} hold p-values too, and were not counted as tests."
    )
    return [Notice("stray-values", message)]


def find(table: Table, selection: Selection) -> Block | None:
    if len(table) > _MOST_ROWS or names_a_column_of_p(table):
        return None
    for side in range(min(_LABEL_COLUMNS, len(table.labels) - 1)):
        best, lesser = _p_labels(table, side)
        rows = (
            np.flatnonzero(np.isin(table.columns[side].to_pylist(), best)) if best else np.empty(0, dtype=int)
        )
        if labels := [label for label in table.labels[side + 1 :] if best and _holds_p(table[label], rows)]:
            break
    else:
        return None
    parts = _names(table, side)
    inner, names = parts[-1].take(rows).to_pylist(), pc.binary_join_element_wise(*parts, JOINT)
    if len(across := matched_columns(inner, labels)) > 1:
        numbers = np.array([across.get(label, len(inner) + at) for at, label in enumerate(labels)])
        return pairs_block(
            Square(table, rows, labels, numbered(inner), numbers), selection, names, labelled=True
        )
    by_place = Square(table, rows, labels, numbered(inner), np.arange(len(labels)), named=False)
    if by_place.twice.any() and by_place.is_symmetric and not by_place.filled[by_place.side == 0].any():
        raise InputError(
            "The table gives each pair twice, but its headings are not the names of its rows, and may have "
            "slipped sideways. Put each row's name over its column."
        )
    labels = list(dict.fromkeys(map(table.label_of, selection.column))) or labels
    present = ~is_missing(stacked([table[label].take(rows) for label in labels])).reshape(len(labels), -1).T
    at, columns = np.nonzero(present)
    return Block(
        table,
        labels,
        f"in the rows of {listed(map(quoted, best), most=4)}",
        Confidence.NAMED,
        picked=Cells(rows[at], columns),
        is_matrix=True,
        row_names=names,
        findings=rows_left_out(lesser),
    )
