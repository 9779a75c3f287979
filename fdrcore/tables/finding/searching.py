"""Finding tests by name."""

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Bools
from fdrcore.tables.cells.columns import Column, text_column
from fdrcore.tables.cells.headings import names_tests
from fdrcore.tables.finding.block import Block


def _has(column: Column, term: str, whole: bool) -> Bools:
    pattern = "".join(f"\\x{{{ord(char):x}}}" for char in term)
    return np.array(
        pc.match_substring_regex(column, rf"^\s*{pattern}\s*$" if whole else pattern, ignore_case=True),
        dtype=bool,
    )


def named_like(block: Block, term: str, whole: bool) -> Bools:
    """In any column of names, such as a symbol beside an identifier; or in a matrix's headings."""
    table, found = block.table, np.zeros(len(block), dtype=bool)
    for column in [
        block.names,
        *(table[label] for label in table.labels if names_tests(label) and label != block.name_column),
    ]:
        if column is not None:
            found |= _has(column, term, whole)[block.cells.rows]
    if len(block.labels) > 1:
        found |= _has(text_column(block.labels), term, whole)[block.cells.columns]
    return found
