"""The tests of a model's intercept."""

import numpy as np

from fdrcore.arrays import Bools
from fdrcore.tables.cells.columns import matches
from fdrcore.tables.cells.headings import names_intercept, names_terms
from fdrcore.tables.finding.block import Block

INTERCEPT = r"^\s*\(?(intercept|_cons|const|constant|konstante|constante)\)?\s*$"

# A longer table is of many models, and gives the terms a column of their own.
_MOST_NAMES_SEARCHED = 100_000
_LABEL_COLUMNS = 3  # a term may follow its model and its outcome, with no heading


def term_columns(block: Block) -> list[str]:
    return list(filter(names_terms, block.table.labels))


def intercepts(block: Block) -> Bools:
    found = np.zeros(len(block), dtype=bool)
    if block.of_pairs:
        return found
    columns = [block.table[label] for label in term_columns(block)]
    if len(block) < _MOST_NAMES_SEARCHED:
        columns += block.table.columns[:_LABEL_COLUMNS] + ([] if block.names is None else [block.names])
    for column in columns:
        found |= matches(block.along(column), INTERCEPT)
    if headed := [at for at, label in enumerate(block.labels) if names_intercept(label)]:
        found |= np.isin(block.cells.columns, headed)
    return found
