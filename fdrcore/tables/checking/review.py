"""Every check that a file allows of the tests that were taken from it."""

from collections.abc import Iterator

import numpy as np

from fdrcore.analysis.options import Options
from fdrcore.arrays import Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_text, is_value
from fdrcore.tables.checking.adjustment import adjustment_notices
from fdrcore.tables.checking.consistency import consistency_notices, rough_notices
from fdrcore.tables.checking.others import other_notices
from fdrcore.tables.checking.outcome import gap_notices, outcome_notices
from fdrcore.tables.checking.pairs import matrix_notices, mirrored_notices
from fdrcore.tables.checking.strays import stray_notices
from fdrcore.tables.checking.summaries import summary_notices
from fdrcore.tables.checking.terms import covariate_notices, intercept_notices
from fdrcore.tables.checking.truncation import truncation_notices
from fdrcore.tables.checking.values import value_notices
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.options import Selection
from fdrcore.text import counted

_COLUMNS_JUDGED = 300
_LONGEST_RUN_JUDGED = 200
# The share of a column's cells that are distinct: in the whole table, and among equal p-values.
_VARIED, _ALIKE = 0.2, 1 / 3


def review(found: FoundTests, selection: Selection, options: Options) -> Iterator[Notice]:
    # Where two checks find one fault, the first says more.
    yield from truncation_notices(found, selection, options) or gap_notices(found, options)
    yield from (adjusted := adjustment_notices(found))
    yield from (
        one for one in consistency_notices(found) if not (adjusted and one.code == "already-adjusted")
    )
    yield from rough_notices(found)
    yield from value_notices(found)
    yield from other_notices(found)
    for block, part in found.parts():
        tested = ~np.isnan(found.p[part])
        yield from matrix_notices(block)
        yield from mirrored_notices(block, tested)
        yield from covariate_notices(block, tested)
        yield from summary_notices(block, found.p[part])
    yield from intercept_notices(found)
    if not selection.cells:
        yield from stray_notices(found.table_index, found.blocks)
    yield from outcome_notices(found, selection, options)
    if left_out := int(found.filtered.sum()):
        yield Notice(
            "filtered",
            f"Only rows where {selection.restriction} count as tests, which leaves out "
            f"{counted(left_out, 'row' if found.one_a_row else 'cell')}. That is valid only if the rule is "
            "independent of the p-values of the true nulls, as mean expression usually is and a fold change "
            "is not.",
        )


def repeats_explained(found: FoundTests, sorted_p: Floats, order: Ints) -> bool:
    """Whether equal p-values come from equal statistics, as for linked markers."""

    def variety(cells: list[str]) -> float:
        return len({cell.lstrip("-") for cell in cells}) / len(cells)

    if found.match:
        return True
    inner = slice(*sorted_p.searchsorted([0.05, 1.0]))
    _, starts, runs = np.unique(sorted_p[inner], return_index=True, return_counts=True)
    run = order[inner][starts[runs.argmax()] :][: min(runs.max(), _LONGEST_RUN_JUDGED)]
    table = found.blocks[0].table
    for label in found.shared_labels[:_COLUMNS_JUDGED] if found.one_a_row else []:
        sample = table.sample(label)
        if (
            label not in found.blocks[0].labels
            and not clue(label).strength
            and variety(sample) > _VARIED
            and not any(map(is_text, sample[:20]))
        ):
            cells = found.along(label).take(run).to_pylist()
            if variety(cells) <= _ALIKE and is_value(cells[0]):
                return True
    return False
