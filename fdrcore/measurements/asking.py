"""Questions for a user who has measurements, and has not said where the groups are."""

from collections import Counter

import numpy as np

from fdrcore.analysis.options import keywords_of
from fdrcore.errors import InputError
from fdrcore.measurements.cells import Cells, numeric_labels
from fdrcore.measurements.comparison import NAME_THE_COLUMNS, NAME_THE_GROUP, Comparison
from fdrcore.measurements.in_rows import outcome_labels
from fdrcore.measurements.layouts import table_for
from fdrcore.measurements.patterns import matching
from fdrcore.measurements.proposals import MOST_SAMPLE_COLUMNS, Proposal, proposals_for
from fdrcore.messages import Remedy
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.layout.table import Table
from fdrcore.tables.read import Document
from fdrcore.text import quoted

_FEWEST_SAMPLES, _LONGEST_MENU = 4, 500


def sample_columns(document: Document) -> list[str]:
    """Those from which a user could pick two groups."""
    columns = outcome_labels(table_for(document, Comparison()))
    return columns if _FEWEST_SAMPLES <= len(columns) <= MOST_SAMPLE_COLUMNS else []


def _could_all_be_p_values(table: Table) -> bool:
    if not (columns := outcome_labels(table)):
        return False
    values = Cells.read(table, columns, np.arange(len(table))).values
    return not ((values < 0) | (values > 1)).any()


def looks_like_measurements(document: Document) -> bool:
    """For a file in which no p-values were found. One with a column named for them is a table of results."""
    tables = document.table_index.tables
    if any(clue(label).strength == 3 for table in tables for label in table.labels):
        return False
    if _could_all_be_p_values(table_for(document, Comparison())):
        return False
    if proposals_for(document):
        return True
    # Samples that are only numbered, as S1, S2, …, show no groups.
    stems = Counter(label.rstrip("0123456789") for label in sample_columns(document))
    return len(stems) == 1 and "column " not in stems


def choices_to_exclude(document: Document, comparison: Comparison) -> list[str]:
    """The columns that a comparison would use, if they are few enough for a menu."""
    table = table_for(document, comparison)
    if comparison.value is not None or len(table.labels) > _LONGEST_MENU or not comparison.has_groups:
        return []
    if comparison.group is None:
        patterns = (*comparison.first, *comparison.second)
        return [label for pattern in patterns for label in matching(table, pattern)]
    return [label for label in numeric_labels(table) if label not in (comparison.group, comparison.subject)]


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
