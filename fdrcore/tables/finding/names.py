"""Which columns name the tests, group them, or give their effect sizes."""

import re
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.analysis.labels import MISSING_LABELS
from fdrcore.arrays import Bools
from fdrcore.tables.cells.columns import Column, sample
from fdrcore.tables.cells.headings import clue, names_tests
from fdrcore.tables.cells.numbers import is_missing, is_text, is_value
from fdrcore.tables.layout.table import Table
from fdrcore.words import words_of

_COLUMNS_JUDGED = 30
_MOST_GROUPS = 500
_DISTINCT_NAMES = 0.3  # of the cells; each name may come again for a few contrasts
_COVARIATE = re.compile(
    r"base_?mean|ave_?expr|(?:ave_?)?log_?cpm|mean_(?:expr(?:ession)?|counts?|intensity)"
    r"|[me]?af|(?:a1|alt|effect_allele|minor_allele|allele)_?freq(?:uency)?|freq_?1"
)


def is_word(cell: str) -> bool:
    """Among labels, Na is sodium and None is a level."""
    return not is_value(cell) and cell.strip() not in MISSING_LABELS and any(map(str.isalnum, cell))


def without_value(column: Column) -> Bools:
    """Which cells are missing: by the rule for labels in a column of words, or else by that for numbers."""
    cells = sample(column)
    if sum(map(is_text, cells)) <= sum(map(is_value, cells)):
        return is_missing(column)
    return np.array(pc.is_in(pc.utf8_trim_whitespace(column), pa.array(sorted(MISSING_LABELS))), dtype=bool)


def name_column(table: Table, tested: Collection[str] = ()) -> str | None:
    """The column that best tells the tests apart."""

    def score(label: str) -> tuple[bool, bool, bool]:
        cells = table.sample(label)[:100]
        distinct = len(set(cells) - {""}) > _DISTINCT_NAMES * len(cells)
        wordy = 2 * sum(map(is_word, cells)) > len(cells)
        named = names_tests(label) or label == "column 1"
        return distinct and (wordy or named) and not clue(label).strength, wordy, named

    scores = {label: score(label) for label in table.labels[:_COLUMNS_JUDGED] if label not in tested}
    return max((label for label in scores if scores[label][0]), key=scores.__getitem__, default=None)


def grouping_columns(table: Table) -> list[str]:
    """Columns of a few repeated labels, such as a cluster or a contrast; those with fewest groups first."""

    def could_group(label: str) -> bool:
        cells = table.sample(label)
        labelled = all(is_word(cell) or cell.strip().isdecimal() for cell in set(cells))
        return labelled and 2 * len(set(cells)) <= len(cells) and not clue(label).strength

    sizes = {
        label: len(pc.unique(table[label])) for label in filter(could_group, table.labels[:_COLUMNS_JUDGED])
    }
    return sorted((label for label, size in sizes.items() if 1 < size <= _MOST_GROUPS), key=sizes.__getitem__)


def usual_covariate(table: Table) -> str | None:
    """A column that, by its name, says how much power a test had and nothing of its outcome."""
    found = (label for label in table.labels if _COVARIATE.fullmatch(words_of(label)))
    return next((label for label in found if not any(map(is_text, table.sample(label)))), None)
