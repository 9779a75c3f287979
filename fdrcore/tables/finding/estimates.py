"""The estimate that each test is about, with its standard error: what an interval is made from."""

import re

import numpy as np

from fdrcore.analysis.tests import Estimates
from fdrcore.arrays import Ints
from fdrcore.tables.cells.columns import taken
from fdrcore.tables.cells.numbers import is_value
from fdrcore.tables.cells.roles import qualifier_of_p
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.computing import numbers_of
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.laws import estimate_and_error
from fdrcore.tables.finding.statistics import Statistic, recognised

_COEFFICIENTS = {
    "ρ": re.compile(r"(?i)spearman|\brho\b|ρ"),
    "τ": re.compile(r"(?i)kendall|\btau|τ"),
    "r": re.compile(r"(?i)pearson|[ck]orr[eé]la|\br\b"),
}
_LEADING_NUMBER = re.compile(r"\s*(?:\w ?(?:\([^()]*\))? ?= ?)?([-−]?\d*[.,]?\d+)")
_LABEL_COLUMNS = 4


def _statistic(block: Block) -> Statistic | None:
    if block.computed_from and block.computed_from.is_derived:
        return block.computed_from
    found = [one for one in recognised(block.table) if one.is_derived]
    if len({one.qualifier for one in found}) > 1:
        own = block.computed_from.qualifier if block.computed_from else qualifier_of_p(block.labels[0])
        found = [one for one in found if one.qualifier == own]
    return found[0] if found else None


def estimates_of(found: FoundTests) -> Estimates | None:
    """If each test has a row of its own, with an estimate and its standard error or interval."""
    statistics = [_statistic(block) for block in found.blocks] if found.one_a_row else [None]
    usable = [one for one in statistics if one is not None]
    if len(usable) < len(statistics) or len({"ratio" in one.sources for one in usable}) > 1:
        return None
    parts = []
    for block, statistic in zip(found.blocks, usable, strict=True):
        rows = np.arange(len(block.table))
        numbers = numbers_of(block.table, statistic, rows)
        estimate, error = estimate_and_error(numbers)
        if block.computed_from and "t" in block.computed_from.sources:
            numbers = numbers_of(block.table, block.computed_from, rows)
        df = numbers["df"].value if "df" in numbers else np.full(len(rows), np.inf)
        parts.append([estimate.value, error.value, df])
    values, se, df = np.concatenate(parts, axis=1)
    is_ratio = "ratio" in usable[0].sources
    return Estimates(
        usable[0].labels[0],
        np.exp(values) if is_ratio else values,
        se,
        None if np.isinf(df).all() else df,
        is_ratio,
    )


def _coefficient(block: Block, row: int) -> str | None:
    """What the labels of a row call it. SPSS names Spearman once, at the head of the whole table."""
    table = block.table
    sides = [table[label] for label in table.labels[:_LABEL_COLUMNS] if label not in block.labels]
    own, first = (" ".join(side[at].as_py() for side in sides) for at in (row, 0))
    if not any(pattern.search(own) for pattern in _COEFFICIENTS.values()):
        return None
    return next(name for name, pattern in _COEFFICIENTS.items() if pattern.search(f"{own} {first}"))


def typed_estimates(block: Block, positions: Ints) -> tuple[str, list[str]] | None:
    """In a matrix, the estimate in each p-value's own cell or the one above it; and what it is called."""
    if not block.is_matrix or not len(positions):
        return None
    cells = block.cells_at(positions)
    above = [
        block.table[block.labels[at]][row - 1].as_py() if row else ""
        for row, at in zip(cells.rows.tolist(), cells.columns.tolist(), strict=True)
    ]
    if block.pattern:
        before = [re.split(block.pattern, cell)[0] for cell in taken(block.typed, positions)]
        if any("=" in cell and not cell.lstrip().startswith("r") for cell in before):
            return None  # a test statistic
        name, texts = (
            "r" if block.of_pairs else "Estimate",
            [own.strip() or up for own, up in zip(before, above, strict=True)],
        )
    else:
        names = {_coefficient(block, row - 1) for row in set(cells.rows.tolist()) if row}
        if len(names) != 1 or not (name := names.pop() or ""):
            return None
        texts = [cell if is_value(cell) else "" for cell in above]
    numbers = [found[1] if (found := _LEADING_NUMBER.match(text)) else "" for text in texts]
    return (name, numbers) if any(numbers) else None
