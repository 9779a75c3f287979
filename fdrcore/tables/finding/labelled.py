"""Rows labelled as p-values, among rows of other statistics, as in SPSS's and JASP's correlations."""

from collections import Counter

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Ints
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column, filled_down, is_blank, stacked
from fdrcore.tables.cells.headings import JOINT, clue
from fdrcore.tables.cells.numbers import could_be_p, is_missing, is_text, is_value, read_cell
from fdrcore.tables.finding.block import Block, Cells, Confidence
from fdrcore.tables.finding.candidates import names_a_column_of_p
from fdrcore.tables.finding.matrices import pairs_block
from fdrcore.tables.finding.names import is_word
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.finding.square import Square, matched_columns, numbered
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import listed, quoted

_LABEL_COLUMNS = 4
_MOST_ROWS = 100_000
_MOST_DISTINCT_LABELS, _LONGEST_LABEL = 2000, 40  # beyond these, a column holds names or notes


def _heads_blocks(table: Table, side: int) -> bool:
    """Whether each label is typed once over a block of named rows, as in SPSS's factor analysis."""
    names = table.sample(table.labels[side + 1])
    cells = table.sample(table.labels[side])
    repeats_labels = 2 * len(set(cells) - {""}) <= len(cells)
    return repeats_labels and side + 2 < len(table.labels) and all(map(is_word, names))


def _p_labels(table: Table, side: int, column: Column) -> tuple[list[str], list[str]]:
    """The labels in one column that best name raw p-values, and any that do so less well."""
    counts = Counter(column.to_pylist())
    if len(counts) > _MOST_DISTINCT_LABELS:
        return [], []
    named = {
        label: name
        for label in counts
        if (name := clue(label)).strength > 1 and len(label) < _LONGEST_LABEL and not name.logarithm
    }
    raw = {label: name.strength for label, name in named.items() if not name.adjusted}
    best = [label for label, strength in raw.items() if strength == max(raw.values())]
    if not best or sum(counts[label] for label in best) == len(table):
        return [], []
    # One row called P may be phosphorus, in a table of nothing but p-values.
    values = (read_cell(cell)[1] for label in table.labels[side + 1 :][:20] for cell in table.sample(label))
    sure = any(counts[label] > 1 or (raw[label] == 3 and len(label.strip()) > 1) for label in best)
    if sure or any(value < 0 or value > 1 for value in values):
        return best, [label for label in raw if label not in best]
    return [], []


def _holds_p(column: Column, rows: Ints) -> bool:
    cells = column.take(rows[:200]).to_pylist()
    blank = not any(map(is_value, cells)) and not any(map(is_text, cells))
    return blank or 2 * sum(is_value(cell) and could_be_p(cell) for cell in cells) >= sum(
        is_value(cell) or is_text(cell) for cell in cells
    )


def _names(table: Table, side: int) -> list[Column]:
    """The labels beside them; or else those of the rows above, which the p-values belong to."""
    if _heads_blocks(table, side):
        return [*map(filled_down, table.columns[:side]), table.columns[side + 1]]
    if side:
        return [filled_down(column) for column in table.columns[:side]]
    return [table.columns[0].take(np.maximum(np.arange(len(table)) - 1, 0))]


def find(table: Table, selection: Selection) -> Block | None:
    if len(table) > _MOST_ROWS or names_a_column_of_p(table):
        return None
    for side in range(min(_LABEL_COLUMNS, len(table.labels) - 1)):
        column = table.columns[side]
        if is_blank(column).any() and _heads_blocks(table, side):
            column = filled_down(column)
        best, lesser = _p_labels(table, side, column)
        rows = np.flatnonzero(np.isin(column.to_pylist(), best)) if best else np.empty(0, dtype=int)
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
            "slipped sideways.",
            Remedy("Put each row's name over its column"),
            POINT,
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
        other_rows=lesser,
    )
