"""Questions for a user who has measurements, and has not said where the groups are."""

from fdrcore.analysis.options import keywords_of
from fdrcore.errors import InputError
from fdrcore.measurements.comparison import NAME_THE_COLUMNS, NAME_THE_GROUP
from fdrcore.measurements.proposals import Proposal, proposals_for
from fdrcore.messages import Remedy
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.read import Document
from fdrcore.text import quoted


def proposals_if_measurements(document: Document) -> list[Proposal]:
    """For a file in which no p-values were found. One with a column named for them is a table of results."""
    tables = document.table_index.tables
    if any(clue(label).strength == 3 for table in tables for label in table.labels):
        return []
    return proposals_for(document)


def likely_keywords(proposal: Proposal) -> dict[str, object]:
    """Of `read_measurements`, for the proposal's first two groups."""
    first, second, *_ = proposal.sizes
    keywords = keywords_of(proposal.comparison(first, second, proposal.pairs_likely))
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
