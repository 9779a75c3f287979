"""From cells to p-values: scales, bounds, and cells that cannot be p-values."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from fdrcore.analysis.inputs import LARGEST_P
from fdrcore.arrays import SMALLEST_FLOAT, Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column
from fdrcore.tables.cells.numbers import Kind, decimals_typed, read_numbers
from fdrcore.tables.cells.statements import STATES_NS
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.remedies import CHOOSE_COLUMN, SET_SCALE
from fdrcore.tables.options import SCALES, Question
from fdrcore.text import counted, quoted

_ROUNDED_TO = range(2, 7)  # decimals


@dataclass(frozen=True, eq=False)
class PValueCells:
    p: Floats  # NaN for every cell that is not a test
    kinds: Ints  # on the scale of p, so that BELOW is always an upper bound; ROUNDED_ZERO is one too
    n_invalid: int
    findings: list[Notice]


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


def _in_rows(block: Block, rows: tuple[int, ...]) -> Bools:
    return np.isin(block.cells.rows, rows) if rows else np.zeros(len(block), dtype=bool)


def _faults(block: Block, bad_cell: Bools, misaligned: Bools) -> str:
    faults = []
    if len(positions := np.flatnonzero(bad_cell)):
        scale = block.scale_of(0)
        what = "a p-value between 0 and 1" if scale == "p" else f"a value of {SCALES[scale]}"
        holder = quoted(block.labels[0]) if len(block.labels) == 1 else "the table"
        faults.append(f"{holder} does not hold {what} in {block.cells_named(positions)}")
    if misaligned.any():
        rows = np.unique(block.cells.rows[misaligned])
        faults.append(f"the cells do not line up with the header in {block.table.rows_named(rows)}")
    sentence = "; and ".join(faults)
    return sentence[0].upper() + sentence[1:] + "."


def _refusal(block: Block, faults: str, p: Floats, kinds: Ints) -> InputError:
    """Leaving cells out is offered only where those that remain are likely to be p-values."""
    outside = int(((p < 0) | (p > LARGEST_P)).sum())
    if outside > 1 and 10 * outside > np.isfinite(p).sum():
        return InputError(
            f"{faults} So many are out of range that the others are unlikely to be p-values.",
            CHOOSE_COLUMN,
            SET_SCALE,
        )
    unit = "cells" if block.is_matrix or len(block.labels) > 1 else "rows"
    if (kinds[:-2] == Kind.TEXT).any():
        faults += " If one of them heads another table, it needs an empty row above it."
    return Question(
        faults,
        Remedy("Correct the file"),
        Remedy(f"Leave those {unit} out", {"skip_invalid": True}),
    )


def p_values(block: Block, wanted: Bools, skip_invalid: bool) -> PValueCells:
    """Only the `wanted` cells are tests, and only they are checked."""
    table, text = block.table, text_of(block)
    numbers = read_numbers(text, table.decimal)
    p, kinds = numbers.values, numbers.kinds
    kinds[~wanted], p[~wanted] = Kind.MISSING, np.nan
    _on_the_scale_of_p(block, text, p, kinds)

    misaligned = _in_rows(block, table.misaligned + (table.short if table.loose else ())) & wanted
    bad_cell = ((kinds == Kind.TEXT) | (p < 0) | (p > LARGEST_P)) & ~misaligned
    invalid, findings = bad_cell | misaligned, []
    if n_invalid := int(invalid.sum()):
        faults = _faults(block, bad_cell, misaligned)
        if n_invalid == (invalid | (kinds != Kind.MISSING)).sum():
            raise InputError(f"{faults} No row is left.", CHOOSE_COLUMN, SET_SCALE)
        if not skip_invalid:
            raise _refusal(block, faults, p, kinds)
        p[invalid], kinds[invalid] = np.nan, Kind.MISSING
        unit = "row" if len(block.labels) == 1 else "cell"
        findings.append(
            Notice(
                "invalid",
                f"{counted(n_invalid, f'{unit} was', f'{unit}s were')} left out, as asked. {faults}",
            )
        )

    p[(kinds == Kind.ABOVE) | (kinds == Kind.NOT_SIGNIFICANT)] = 1.0
    if table.short and len(short := np.flatnonzero(_in_rows(block, table.short) & ~np.isnan(p))):
        message = (
            f"There are fewer cells than headings in {block.cells_named(short)}. The last cells were taken "
            "to be the absent ones: check that these are the right p-values."
        )
        findings.append(Notice("short-rows", message))
    return PValueCells(p, kinds, n_invalid, findings)


def bounds_findings(kinds: Ints) -> list[Notice]:
    counts = np.bincount(kinds, minlength=len(Kind))
    parts = {
        "with a bound such as <0.001, counted as that bound": counts[Kind.BELOW],
        "rounded to zero, counted as one unit of the last decimal, so that .000 is .001": counts[
            Kind.ROUNDED_ZERO
        ],
        "such as >0.05 or ns, counted as p = 1": counts[Kind.ABOVE] + counts[Kind.NOT_SIGNIFICANT],
        f"too small for the computer's numbers, counted as {SMALLEST_FLOAT:.0e}": counts[Kind.TOO_SMALL],
    }
    if not (found := [f"{counted(int(count), 'cell')} {text}" for text, count in parts.items() if count]):
        return []
    cautious = sum(parts.values()) > counts[Kind.TOO_SMALL]
    advice = " That errs on the cautious side; exact p-values may find more." if cautious else ""
    return [Notice("bounds", f"The p-values include {'; and '.join(found)}.{advice}")]
