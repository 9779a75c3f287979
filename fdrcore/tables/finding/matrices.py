"""Matrices with the same things down the side and along the top: each pair is one test."""

import re
from dataclasses import replace

import numpy as np

from fdrcore.arrays import Bools
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.finding.block import Block, Cells, Confidence, MatrixWarning, NoTestsError, WhichCells
from fdrcore.tables.finding.candidates import candidate, names_a_column_of_p
from fdrcore.tables.finding.remedies import POINT, take_triangle
from fdrcore.tables.finding.square import Square, is_between_fillers, matched_columns, numbered
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import counted, quoted

_LABEL_COLUMNS = 3
_MOST_ROWS_A_COLUMN = 50  # a split file repeats the matrix for each group
_SMALLEST_UNNAMED = 3  # a smaller square shows a pattern by chance
_ABOVE, _BELOW = take_triangle("upper"), take_triangle("lower")


def _which_triangle(square: Square) -> InputError:
    above, below = (square.filled & (square.side == side) for side in (1, -1))
    opening = "The table is a matrix of pairs, and what is above its diagonal differs from what is below."
    differing = np.argwhere(
        above & square.twice & ~np.isclose(square.values, square.values[square.mirror], rtol=1e-6, atol=0)
    )
    if 0 < 2 * len(differing) <= (above & square.twice).sum():  # perhaps just a slip
        row, column = differing[0]
        place = f"row {square.table.row_numbers[square.rows[row]]} of {quoted(square.labels[column])}"
        opening = (
            f"{opening[:-1]} in only {counted(len(differing), 'pair')}, as at {place}: correct that if it is "
            "a slip."
        )
    possible = {"upper": not square.are_statistics(above), "lower": not square.are_statistics(below)}
    error: InputError
    if all(possible.values()):
        larger = (square.values >= square.values[square.mirror])[above & square.twice].all()
        if larger:
            opening += " Every value above is at least as large, as when R's corr.test has adjusted it."
        error = WhichCells(
            f"{opening} It does not say which side holds the raw p-values.",
            *((_BELOW, _ABOVE) if larger else (_ABOVE, _BELOW)),
            Remedy("Count each direction as a test of its own", {"matrix": "all"}),
            POINT,
        )
    elif any(possible.values()):
        here, there = ("above", "below") if possible["upper"] else ("below", "above")
        error = WhichCells(
            f"{opening} Those {there} are not p-values; those {here} may be.",
            _ABOVE if possible["upper"] else _BELOW,
            POINT,
        )
    else:
        return _not_p_values()
    error.confidence = Confidence.LIKELY
    return error


def _not_p_values() -> NoTestsError:
    return NoTestsError(
        "The matrix holds correlations or other statistics, not p-values: some of its values are negative, "
        "above 1, or starred although large.",
        Remedy("Give the matrix of their p-values"),
    )


def _chosen(square: Square, part: str | None) -> tuple[Bools, str]:
    filled, side = square.filled, square.side
    diagonal = (side == 0) & (not square.is_filler(0))
    if part == "all":
        if diagonal.any() and not square.is_symmetric:
            return filled & ((side != 0) | diagonal), "every cell"
        return filled & (side != 0), "both sides of the diagonal"
    if part is None and square.is_symmetric and square.twice.any():
        return filled & ((side > 0) | ((side < 0) & ~square.twice)), "each pair once"
    if part is None and square.is_filler(1) == square.is_filler(-1):
        if square.twice.any():
            raise _which_triangle(square)
        return filled & (side != 0), "each pair once"
    upper = square.is_filler(-1) if part is None else part == "upper"
    # With no names to go by, a triangle whose edge is full of numbers has no diagonal.
    edge = diagonal & (not square.named and square.is_filler(-1 if upper else 1))
    return filled & ((side == (1 if upper else -1)) | edge), f"{'above' if upper else 'below'} the diagonal"


def _like_correlations(square: Square) -> list[MatrixWarning]:
    table, diagonal = square.table, square.values[square.side == 0]
    if clue(table.labels[0]).strength or clue(table.title[:60]).strength:
        return []
    if len(diagonal) and (diagonal == 1).all():
        return [MatrixWarning.ONES_ON_DIAGONAL]
    return [MatrixWarning.TITLED_CORRELATIONS] if re.search("(?i)[ck]orr[eé]la", table.title) else []


def pairs_block(square: Square, selection: Selection, names: Column | None, labelled: bool = False) -> Block:
    """`labelled` says that the table itself calls these cells p-values."""
    table = square.table
    chosen, how = _chosen(square, selection.matrix)
    if selection.column:
        asked = np.isin(square.labels, [table.label_of(name) for name in selection.column])
        once = asked[None, :] | (asked[square.mirror[1]] & square.is_symmetric)
        chosen, how = chosen & once, f"{how}, for the columns chosen"
    if selection.scale in (None, "p") and square.are_statistics(chosen):
        raise _not_p_values()
    rows, columns = np.nonzero(chosen)
    warnings = [] if labelled or selection.matrix else _like_correlations(square)
    adjusted = table.labels[0] if not labelled and clue(table.labels[0]).adjusted else None
    if selection.matrix == "all" and square.is_symmetric and square.twice.any():
        warnings.append(MatrixWarning.COUNTED_TWICE)
    is_suspect = bool(warnings or adjusted)
    if is_between_fillers(square.values[(square.side == 0) & ~chosen]).any():
        warnings.append(MatrixWarning.VALUES_ON_DIAGONAL)
    repeats = (square.twice & square.is_symmetric & ~chosen[square.mirror])[chosen]
    mirrored = [
        np.where(repeats, axis[chosen], own) for axis, own in zip(square.mirror, (rows, columns), strict=True)
    ]
    return Block(
        replace(table, short=()) if square.is_symmetric else table,
        square.labels,
        f"in a matrix of {counted(len(rows), 'pair')}: {how}",
        Confidence.NAMED if labelled else Confidence.SUSPECT if is_suspect else Confidence.LIKELY,
        scales=[selection.scale or "p"] * len(square.labels),
        picked=Cells(square.rows[rows], columns),
        is_matrix=True,
        of_pairs=True,
        row_names=names,
        mirrored=Cells(square.rows[mirrored[0]], mirrored[1]),
        named_adjusted=adjusted,
        warnings=warnings,
    )


def _labels_beside(table: Table, side: int) -> list[str]:
    return table.labels[side + 1 :] or table.labels[:side]


def _by_names(table: Table, side: int) -> Square | None:
    """With the last or the first name left out of the top, as R's pairwise tests leave it."""
    names, labels = table.columns[side].to_pylist(), _labels_beside(table, side)
    across, size = matched_columns(names, labels), len(set(names))
    if len(across) < max(size - 1, 1):
        return None
    if (
        len(across) == size - 1
        and len(labels) == size
        and candidate(table, extra := next(one for one in labels if one not in across)).is_numeric
    ):
        if extra not in (labels[0], labels[-1]):
            return None
        # Where the others head their own rows' columns, this name is just spelt in two ways.
        in_place = all(labels[number] == label for label, number in across.items())
        own = labels.index(extra) if in_place else -1 if extra == labels[0] else size
        across = {label: across.get(label, own) for label in labels}
    square = Square(
        table, np.arange(len(table)), list(across), numbered(names), np.array(list(across.values()))
    )
    is_sure = len(across) > 2 or (len(across) == 2 and square.is_symmetric and square.is_filler(0))
    return square if is_sure else None


def _with_names_first(block: Block) -> Block:
    """A matrix is written back with its names at the left."""
    labels, columns = block.table.labels, block.table.columns
    return replace(
        block,
        table=replace(block.table, names=labels[-1:] + labels[:-1], columns=columns[-1:] + columns[:-1]),
    )


def _by_position(table: Table, part: str | None) -> Square | None:
    size = len(table)
    if size < _SMALLEST_UNNAMED or not 0 <= len(table.labels) - size <= 1:
        return None
    square = Square(
        table, np.arange(size), table.labels[-size:], np.arange(size), np.arange(size), named=False
    )
    if (
        2 * np.isnan(square.values[square.filled]).sum() > square.filled.sum()
        or not candidate(table, square.labels[1]).is_numeric
    ):
        return None
    if np.isnan(square.values[:, 0][square.filled[:, 0]]).sum() > 1:  # that is a column of names
        return None
    patterned = square.is_symmetric or square.is_filler(0) or square.is_filler(1) or square.is_filler(-1)
    return square if patterned or part in ("upper", "lower") else None


def find(table: Table, selection: Selection) -> Block | None:
    part = selection.matrix
    if len(table) <= _MOST_ROWS_A_COLUMN * len(table.labels):
        last = len(table.labels) - 1
        for side in [*range(min(_LABEL_COLUMNS, last)), last] if table.names and last else []:
            square = _by_names(table, side)
            if square and not any(
                clue(label).strength > 1 for label in set(_labels_beside(table, side)) - set(square.labels)
            ):
                block = pairs_block(square, selection, table.columns[side])
                return _with_names_first(block) if side == last else block
        if not names_a_column_of_p(table) and (square := _by_position(table, part)):
            return pairs_block(
                square, selection, table.columns[0] if len(table.labels) > len(table) else None
            )
    return None
