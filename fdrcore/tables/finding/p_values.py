"""From cells to p-values: scales, bounds, and cells that cannot be p-values."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from fdrcore.analysis.inputs import LARGEST_P
from fdrcore.arrays import SMALLEST_FLOAT, Bools, Floats, Ints
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column, sample
from fdrcore.tables.cells.numbers import Kind, decimals_typed, read_numbers
from fdrcore.tables.cells.statements import STATES_NS
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.computing import offers
from fdrcore.tables.finding.remedies import CHOOSE_COLUMN, POINT, SET_SCALE
from fdrcore.tables.options import SCALES, Question
from fdrcore.text import quoted

_ROUNDED_TO = range(2, 7)  # decimals
_SLIPS = 0.1  # the share of values out of range, beyond which the column holds something else
_NEGLIGIBLE = 0.01  # the share of tests that may be given up although their cells seem to hold a p-value
_HOLDS_FRACTION = re.compile(r"(?<![\d.,])0?[.,]\d+(?![\d.,])|\de-\d", re.IGNORECASE)


@dataclass(frozen=True)
class InvalidCells:
    count: int = 0
    description: str = ""


@dataclass(frozen=True, eq=False)
class PValueCells:
    p: Floats  # NaN for every cell that is not a test
    kinds: Ints  # on the scale of p, so that BELOW is always an upper bound; ROUNDED_ZERO is one too
    invalid: InvalidCells


def text_of(block: Block) -> Column:
    if block.pattern is None:
        return block.typed
    # A cell with no value to extract says "ns", or else stays whole and is reported as invalid.
    otherwise = pc.replace_substring_regex(block.typed, f"(?is).*{STATES_NS}.*", "ns")
    return pc.coalesce(pc.struct_field(pc.extract_regex(block.typed, block.pattern), "p"), otherwise)


def _unlogged(values: Floats, kinds: Ints, scale: str) -> None:
    """In place."""
    finite = np.isfinite(values)
    if scale.startswith("neg"):
        np.negative(values, out=values)
        bounds = (kinds == Kind.BELOW) | (kinds == Kind.ABOVE)
        kinds[bounds] = Kind.BELOW + Kind.ABOVE - kinds[bounds]
    with np.errstate(over="ignore", under="ignore"):
        values[:] = np.exp(values) if scale.endswith("ln") else 10.0**values
    kinds[kinds == Kind.TOO_SMALL] = Kind.NUMBER
    underflow = finite & (values == 0)
    values[underflow], kinds[underflow] = SMALLEST_FLOAT, Kind.TOO_SMALL


def _column_decimals(exact: Floats) -> int:
    """The most decimals that any value has, up to one more than rounding would leave."""
    for decimals in range(_ROUNDED_TO.stop):
        if np.allclose(exact[:1000].round(decimals), exact[:1000], rtol=1e-12, atol=0) and np.allclose(
            exact.round(decimals), exact, rtol=1e-12, atol=0
        ):
            return decimals
    return _ROUNDED_TO.stop


def _bound_rounded_zeros(text: Column, p: Floats, kinds: Ints) -> None:
    """In place. A whole unit, not a half, also covers a permutation p-value of 0 in 10^d."""
    zeros = np.flatnonzero((p == 0) & (kinds == Kind.NUMBER))
    if not len(zeros):
        return
    in_column = _column_decimals(p[(kinds == Kind.NUMBER) & (p >= 0) & (p <= 1)])
    cells = text.take(zeros)
    distinct = pc.unique(cells)
    typed = [decimals_typed(cell) for cell in distinct.to_pylist()]
    decimals = np.array([own if own in _ROUNDED_TO else in_column for own in typed])[
        np.array(pc.index_in(cells, distinct))
    ]
    rounded = np.isin(decimals, _ROUNDED_TO)
    p[zeros[rounded]], kinds[zeros[rounded]] = 1 / 10.0 ** decimals[rounded], Kind.ROUNDED_ZERO


def _on_the_scale_of_p(block: Block, text: Column, p: Floats, kinds: Ints) -> None:
    scales = {block.scale_of(at) for at in range(len(block.labels))}
    size = len(p) if block.is_matrix and len(scales) == 1 else len(block.table)
    for at, start in enumerate(range(0, len(p), size)):
        part = slice(start, start + size)
        if block.scale_of(at) == "p":
            _bound_rounded_zeros(text[part], p[part], kinds[part])
        else:
            _unlogged(p[part], kinds[part], block.scale_of(at))


def _faults(block: Block, bad_cell: Bools, misaligned: Bools) -> str:
    faults = []
    positions = np.flatnonzero(bad_cell)
    if len(positions) and block.computed_from:
        faults.append(f"no p-value can be computed in {block.cells_named(positions)}")
    elif len(positions):
        scale = block.scale_of(0)
        what = "a p-value between 0 and 1" if scale == "p" else f"a value of {SCALES[scale]}"
        holder = quoted(block.labels[0]) if len(block.labels) == 1 else "the table"
        faults.append(f"{holder} does not hold {what} in {block.cells_named(positions)}")
    if misaligned.any():
        rows = np.unique(block.cells.rows[misaligned])
        faults.append(f"the cells do not line up with the header in {block.table.rows_named(rows)}")
    sentence = "; and ".join(faults)
    return sentence[0].upper() + sentence[1:] + "."


def _elsewhere(block: Block) -> list[Remedy]:
    """For cells that are not p-values at all."""
    if block.computed_from:
        return [Remedy("Check each column's role")]
    if block.is_pointed:
        return [POINT, SET_SCALE]
    return [*offers(block.table), CHOOSE_COLUMN, POINT, SET_SCALE]


def _refusal(block: Block, faults: str, p: Floats, kinds: Ints, invalid: Bools) -> InputError:
    """Leaving cells out is offered only where it leaves the tests, and nothing but the tests."""
    n_invalid, n_valid = int(invalid.sum()), int((~invalid & (kinds != Kind.MISSING)).sum())
    if block.computed_from and "lower" in block.computed_from.sources:
        faults += " An interval must be symmetric about its estimate; for a ratio, on the log scale."
    if not n_valid:
        return InputError(f"{faults} No row is left.", *_elsewhere(block))
    outside = int(((p < 0) | (p > LARGEST_P)).sum())
    if outside > max(1, _SLIPS * np.isfinite(p).sum()):
        cause = f"{faults} So many are out of range that the others are unlikely to be p-values."
        return InputError(cause, *_elsewhere(block))
    if block.computed_from is None and n_invalid > _NEGLIGIBLE * n_valid:
        words = sample(block.typed.filter(invalid & (kinds == Kind.TEXT)))
        if any(map(_HOLDS_FRACTION.search, words)):
            return InputError(faults, Remedy("Leave only the p-value in each of those cells"), POINT)
    if n_invalid > n_valid:
        return InputError(f"{faults} That is most of them.", Remedy("Correct the file"), *_elsewhere(block))
    unit = "cells" if block.is_matrix or len(block.labels) > 1 else "rows"
    remedies = [Remedy("Correct the file"), Remedy(f"Leave those {unit} out", {"skip_invalid": True})]
    if block.computed_from is None:
        remedies.append(POINT)
        if (kinds[:-2] == Kind.TEXT).any():
            faults += " If one of them heads another table, it needs an empty row above it."
    return Question(faults, *remedies)


def p_values(block: Block, wanted: Bools, skip_invalid: bool) -> PValueCells:
    """Only the `wanted` cells are tests, and only they are checked."""
    table, text = block.table, text_of(block)
    numbers = read_numbers(text, table.decimal)
    p, kinds = numbers.values, numbers.kinds
    kinds[~wanted], p[~wanted] = Kind.MISSING, np.nan
    _on_the_scale_of_p(block, text, p, kinds)

    misaligned = block.in_rows(table.misaligned + (table.short if table.loose else ())) & wanted
    bad_cell = ((kinds == Kind.TEXT) | (p < 0) | (p > LARGEST_P)) & ~misaligned
    invalid, left_out = bad_cell | misaligned, InvalidCells()
    if invalid.any():
        left_out = InvalidCells(int(invalid.sum()), _faults(block, bad_cell, misaligned))
        if not skip_invalid or (invalid | (kinds == Kind.MISSING)).all():
            raise _refusal(block, left_out.description, p, kinds, invalid)
        p[invalid], kinds[invalid] = np.nan, Kind.MISSING
    p[(kinds == Kind.ABOVE) | (kinds == Kind.NOT_SIGNIFICANT)] = 1.0
    return PValueCells(p, kinds, left_out)
