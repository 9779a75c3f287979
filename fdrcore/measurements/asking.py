"""Questions for a user who has measurements, and has not said where the groups are."""

import re
from collections import Counter

import numpy as np

from fdrcore.analysis.options import keywords_of
from fdrcore.errors import InputError
from fdrcore.measurements.cells import Cells, numeric_labels
from fdrcore.measurements.comparison import NAME_THE_COLUMNS, NAME_THE_GROUP, Comparison
from fdrcore.measurements.in_columns import top_rows
from fdrcore.measurements.in_rows import feature_names, outcome_labels
from fdrcore.measurements.layouts import table_for
from fdrcore.measurements.patterns import matching
from fdrcore.measurements.proposals import MOST_SAMPLE_COLUMNS, Proposal, proposals_for
from fdrcore.messages import Remedy
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_fraction
from fdrcore.tables.layout.table import Table
from fdrcore.tables.read import Document
from fdrcore.text import quoted
from fdrcore.words import words_of

_FEWEST_SAMPLES, _LONGEST_MENU, _LONGEST_TABLE_LISTED = 4, 500, 20_000
_STATISTIC = re.compile(
    r"df|std_err(?:or)?|estimate|statistic|[tz]_(?:value|stat|score|ratio)|log2?_?(?:fc|fold_change)"
)


def sample_columns(document: Document) -> list[str]:
    """Those from which a user could pick two groups."""
    columns = outcome_labels(table_for(document, Comparison()))
    return columns if _FEWEST_SAMPLES <= len(columns) <= MOST_SAMPLE_COLUMNS else []


def _holds_results(table: Table) -> bool:
    for label in table.labels[:_LONGEST_MENU]:
        # P is phosphorus too.
        is_p = clue(label).strength == 3 and (label != "P" or any(map(is_fraction, table.sample(label))))
        if is_p or _STATISTIC.fullmatch(words_of(label)):
            return True
    return False


def _could_all_be_p_values(table: Table) -> bool:
    if not (columns := outcome_labels(table)):
        return False
    values = Cells.read(table, columns, np.arange(len(table))).values
    return not ((values < 0) | (values > 1)).any()


def looks_like_measurements(document: Document) -> bool:
    """For a file in which no p-values were found."""
    if any(map(_holds_results, document.table_index.tables)):
        return False
    if _could_all_be_p_values(table_for(document, Comparison())):
        return False
    if proposals_for(document):
        return True
    # Samples that are only numbered, as S1, S2, …, show no groups.
    stems = Counter(label.rstrip("0123456789") for label in sample_columns(document))
    return len(stems) == 1 and "column " not in stems


def choices_to_exclude(document: Document, comparison: Comparison) -> list[str]:
    """The columns or features that a comparison would use, if they are few enough for a menu."""
    table = table_for(document, comparison)
    if len(table.labels) > _LONGEST_MENU or not comparison.has_groups:
        return []
    if comparison.feature:
        if len(table) > _LONGEST_TABLE_LISTED or not all(map(table.find, comparison.feature)):
            return []
        names = list(dict.fromkeys(feature_names(table, list(map(table.label_of, comparison.feature)))))
        return list(filter(None, names)) if len(names) <= _LONGEST_MENU else []
    if comparison.group is None:
        patterns = (*comparison.first, *comparison.second)
        return [label for pattern in patterns for label in matching(table, pattern)]
    names = numeric_labels(table)
    if table.find(comparison.group) is None:
        names += list(top_rows(table))[1:]
    return [name for name in names if name not in (comparison.group, comparison.subject)]


def likely_keywords(proposal: Proposal) -> dict[str, object]:
    """Of `read_measurements`, for the proposal's first two groups."""
    keywords = keywords_of(proposal.likeliest())
    return keywords if proposal.sheet is None else keywords | {"sheet": proposal.sheet}


def seen_groups(proposal: Proposal) -> str:
    return f"By {proposal.source}, the samples fall into {proposal.groups}."


def which_groups(document: Document) -> InputError:
    cause = "Which samples are in which group?"
    if not (proposals := proposals_for(document)):
        return InputError(cause, NAME_THE_GROUP, NAME_THE_COLUMNS)
    first, second, *_ = proposals[0].sizes
    likely = Remedy(f"Compare {quoted(second)} with {quoted(first)}", likely_keywords(proposals[0]))
    return InputError(f"{cause} {seen_groups(proposals[0])}", likely, NAME_THE_GROUP, NAME_THE_COLUMNS)
