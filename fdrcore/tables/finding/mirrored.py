"""Lists of pairs that give each pair both ways, or a thing against itself."""

import itertools
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.tables.cells.columns import codes_of, filled_down, stacked
from fdrcore.tables.cells.numbers import is_value, read_numbers
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.p_values import text_of
from fdrcore.tables.finding.square import is_between_fillers

_COLUMNS_JUDGED = 12
_MOST_SIDES_TRIED = 3
_SHARED_NAMES = 1 / 3  # of a sample; in a list of pairs sorted by one side, the samples overlap little
_NEARLY_ALL = 0.8
_MOST_SELVES = 0.7  # a triangle of two things, with its diagonal, has two thirds


@dataclass(frozen=True, eq=False)
class Repeats:
    labels: tuple[str, str]
    reversed: Bools  # the later of a pair's two rows
    selves: Bools


def _sides(block: Block) -> list[tuple[str, str]]:
    """Two columns that name the same things."""
    table, things = block.table, {}
    for label in table.labels[:_COLUMNS_JUDGED]:
        cells = {cell.strip() for cell in table.sample(label)} - {""}
        if (
            label not in block.labels
            and len(cells) > 1
            and all(not is_value(cell) or cell.isdecimal() for cell in cells)
        ):
            things[label] = cells
    return [
        (a, b)
        for a, b in itertools.combinations(things, 2)
        if len(things[a] & things[b]) >= _SHARED_NAMES * min(len(things[a]), len(things[b]))
    ]


def _reversed(first: Ints, second: Ints, p: Floats) -> Bools | None:
    """Only if nearly every row has just one counterpart: alleles, too, come in both orders."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    rows = np.flatnonzero((low != high) & ~np.isnan(p))
    rounded = np.log(np.abs(p[rows]) + 1e-300).round(7)
    order = np.lexsort((rounded, high[rows], low[rows]))
    rows, rounded = rows[order], rounded[order]
    starts = np.ones(len(rows), dtype=bool)
    starts[1:] = (np.diff(low[rows]) != 0) | (np.diff(high[rows]) != 0) | (np.diff(rounded) != 0)
    run = np.cumsum(starts) - 1
    turned = first[rows] != first[rows][starts][run]
    balanced = (2 * np.bincount(run, turned) == np.bincount(run))[run]
    if not len(rows) or balanced.mean() < _NEARLY_ALL:
        return None
    found = np.zeros(len(p), dtype=bool)
    found[rows[turned & balanced]] = True
    return found


def repeats(block: Block) -> Repeats | None:
    if block.is_matrix or not (sides := _sides(block)):
        return None
    p = read_numbers(text_of(block), block.table.decimal).values
    for labels in sides[:_MOST_SIDES_TRIED]:
        both = stacked([block.along(filled_down(block.table[label])) for label in labels])
        first, second = codes_of(both)[0].reshape(2, -1)
        turned, same = _reversed(first, second, p), first == second
        # A thing against itself has no real p-value. Two columns that merely agree have many.
        trivial = same.sum() > 1 and same.mean() < _MOST_SELVES and not is_between_fillers(p[same]).any()
        if turned is not None or trivial:
            return Repeats(labels, np.zeros(len(p), dtype=bool) if turned is None else turned, same)
    return None
