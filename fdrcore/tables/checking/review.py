"""What the rest of a file says about the tests that were taken from it."""

from collections.abc import Iterator

import numpy as np

from fdrcore.analysis.options import Options
from fdrcore.arrays import Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.diagnostics.outcome import Role, filter_follows_outcome, outcome_notice
from fdrcore.tables.cells.headings import clue, names_outcome, names_verdict
from fdrcore.tables.cells.numbers import is_text, is_value
from fdrcore.tables.checking.notes import adjustment_findings
from fdrcore.tables.checking.strays import stray_findings
from fdrcore.tables.checking.summaries import summary_findings
from fdrcore.tables.checking.truncation import cut_findings
from fdrcore.tables.finding.filters import meeting_conditions
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.mirrored import mirrored_findings
from fdrcore.tables.finding.p_values import p_values
from fdrcore.tables.finding.terms import term_findings
from fdrcore.tables.options import Selection
from fdrcore.text import counted

ROLES: tuple[Role, ...] = ("weights", "importance", "covariate")

_COLUMNS_JUDGED = 300


def _filters_on_outcome(tests: FoundTests, selection: Selection) -> Iterator[Notice]:
    """Each condition is judged on its own, against all the rows."""
    p = np.concatenate(
        [p_values(block, np.ones(len(block), dtype=bool), skip_invalid=True).p for block in tests.blocks]
    )
    conditions = [(one[0], "where", one) for one in selection.where] + [
        (one, "present", one) for one in selection.present
    ]
    for column, option, one in conditions:
        alone = Selection(**{option: [one]})  # type: ignore[arg-type]
        kept = np.concatenate([meeting_conditions(block, alone) for block in tests.blocks])
        if (option == "where" and names_outcome(column)) or filter_follows_outcome(p, kept):
            yield outcome_notice(
                "filter", column, {option: [other for other in getattr(selection, option) if other != one]}
            )


def _outcome_findings(tests: FoundTests, selection: Selection, options: Options) -> Iterator[Notice]:
    if tests.filtered.any():
        yield from _filters_on_outcome(tests, selection)
    for column in filter(names_verdict, options.by):
        yield outcome_notice("filter", column, {"by": [other for other in options.by if other != column]})
    for role in ROLES:
        if (column := getattr(options, role)) is not None and names_outcome(column):
            yield outcome_notice(role, column)


def review(tests: FoundTests, selection: Selection, options: Options) -> Iterator[Notice]:
    yield from cut_findings(tests, selection, options)
    yield from [found for block in tests.blocks[:20] for found in adjustment_findings(block)][:1]
    for block, part in tests.parts():
        tested = ~np.isnan(tests.p[part])
        yield from mirrored_findings(block, tested)
        yield from term_findings(block, tested)
        yield from summary_findings(block, tests.p[part])
    yield from stray_findings(tests.table_index, tests.blocks)
    yield from _outcome_findings(tests, selection, options)
    if left_out := int(tests.filtered.sum()):
        yield Notice(
            "filtered",
            f"Only rows where {selection.restriction} count as tests, which leaves out "
            f"{counted(left_out, 'row' if tests.one_a_row else 'cell')}. That is valid only if the rule is "
            "independent of the p-values of the true nulls, as mean expression usually is and a fold change "
            "is not.",
        )


def repeats_explained(tests: FoundTests, sorted_p: Floats, order: Ints) -> bool:
    """Whether a column that otherwise varies is alike where the p-values are, as for linked markers."""

    def variety(cells: list[str]) -> float:
        return len({cell.lstrip("-") for cell in cells}) / len(cells)

    inner = slice(*sorted_p.searchsorted([0.05, 1.0]))
    _, starts, runs = np.unique(sorted_p[inner], return_index=True, return_counts=True)
    run = order[inner][starts[runs.argmax()] :][: min(runs.max(), 200)]
    table = tests.blocks[0].table
    for label in tests.shared_labels[:_COLUMNS_JUDGED] if tests.one_a_row else []:
        sample = table.sample(label)
        if (
            label not in tests.blocks[0].labels
            and not clue(label).strength
            and variety(sample) > 0.2
            and not any(map(is_text, sample[:20]))
        ):
            cells = tests.along(label).take(run).to_pylist()
            if variety(cells) <= 1 / 3 and is_value(cells[0]):
                return True
    return False
