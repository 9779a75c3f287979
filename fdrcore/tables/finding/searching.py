"""Finding tests by name."""

from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Bools, Ints
from fdrcore.tables.cells.columns import Column, text_column
from fdrcore.tables.cells.headings import names_tests
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.found import FoundTests

_MOST_NAMES = 200


@dataclass(frozen=True, eq=False)
class Matches:
    positions: Ints  # smallest p-value first
    unmatched: list[str]


def _has(column: Column, term: str, whole: bool) -> Bools:
    pattern = "".join(f"\\x{{{ord(char):x}}}" for char in term)
    return np.array(
        pc.match_substring_regex(column, rf"^\s*{pattern}\s*$" if whole else pattern, ignore_case=True),
        dtype=bool,
    )


def _in_block(block: Block, term: str, whole: bool) -> Bools:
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


def search(tests: FoundTests, text: str) -> Matches:
    """Names are separated by commas. A whole match shuts out the partial ones."""

    def matching(term: str) -> Bools:
        for whole in (True, False):
            if (found := np.concatenate([_in_block(block, term, whole) for block in tests.blocks])).any():
                break
        return found

    found, unmatched = np.zeros(len(tests.p), dtype=bool), []
    for name in list(filter(None, map(str.strip, text.split(","))))[:_MOST_NAMES]:
        own = np.all([matching(part.strip()[:200]) for part in name.split("×")[:2]], axis=0)
        found |= own
        if not own.any():
            unmatched.append(name)
    positions = np.flatnonzero(found)
    return Matches(positions[np.argsort(tests.p[positions], kind="stable")], unmatched)
