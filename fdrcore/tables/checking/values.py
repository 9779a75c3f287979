"""Cells that were not plain p-values: bounds, invalid cells, short rows, and logarithms of unknown base."""

from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import SMALLEST_FLOAT
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.numbers import Kind
from fdrcore.tables.checking.consistency import exact_values
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.found import FoundTests
from fdrcore.text import counted, quoted

_NATURAL = {"log10": "ln", "neglog10": "negln"}


def _bounds(found: FoundTests) -> Iterator[Notice]:
    counts = np.bincount(found.kinds, minlength=len(Kind))
    cautious = {
        "with a bound such as <0.001, counted as that bound": counts[Kind.BELOW],
        "rounded to zero, counted as one unit of the last decimal, so that .000 is .001": counts[
            Kind.ROUNDED_ZERO
        ],
        "such as >0.05 or ns, counted as p = 1": counts[Kind.ABOVE] + counts[Kind.NOT_SIGNIFICANT],
    }
    tiny = {f"too small for the computer's numbers, counted as {SMALLEST_FLOAT:.0e}": counts[Kind.TOO_SMALL]}
    if parts := [
        f"{counted(int(count), 'cell')} {text}" for text, count in (cautious | tiny).items() if count
    ]:
        message = f"The p-values include {'; and '.join(parts)}."
        if any(cautious.values()):
            message += " That errs on the cautious side; exact p-values may find more."
        yield Notice("bounds", message, exact_values(found) if any(cautious.values()) else ())


def _log_base(block: Block, label: str) -> Notice:
    scale = block.scale_of(block.labels.index(label))
    return Notice(
        "log-base",
        f"{quoted(label)} does not give the base of its logarithms, and 10 was taken. If they are natural "
        "logarithms, every p-value here is too small.",
        (
            Remedy("Read them as logarithms to base 10", {"scale": scale}),
            Remedy("Read them as natural logarithms", {"scale": _NATURAL[scale]}),
        ),
    )


def value_notices(found: FoundTests) -> Iterator[Notice]:
    for (block, part), invalid in zip(found.parts(), found.invalid, strict=True):
        if block.unknown_base is not None:
            yield _log_base(block, block.unknown_base)
        if invalid.count:
            unit = "row" if len(block.labels) == 1 else "cell"
            left_out = counted(invalid.count, f"{unit} was", f"{unit}s were")
            yield Notice("invalid", f"{left_out} left out, as asked. {invalid.description}")
        if block.table.short and len(
            short := np.flatnonzero(block.in_rows(block.table.short) & ~np.isnan(found.p[part]))
        ):
            yield Notice(
                "short-rows",
                f"There are fewer cells than headings in {block.cells_named(short)}. The last cells were "
                "taken to be the absent ones: check that these are the right p-values.",
            )
    yield from _bounds(found)
