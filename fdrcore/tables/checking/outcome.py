"""Filters, weights and covariates that a table shows to be made from the outcome."""

from collections.abc import Iterator, Mapping

import numpy as np

from fdrcore.analysis.options import Options
from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.diagnostics.outcome import (
    Role,
    filter_follows_outcome,
    gap_notice,
    outcome_notice,
    spread_notice,
)
from fdrcore.tables.cells.headings import (
    names_fold_change,
    names_outcome,
    names_verdict,
)
from fdrcore.tables.cells.numbers import read_cell, read_numbers
from fdrcore.tables.finding.candidates import candidate
from fdrcore.tables.finding.filters import meeting_conditions
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.p_values import p_values
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.words import says_precision

_ROLES: tuple[Role, ...] = ("weights", "importance", "covariate")
# Effects crowd around zero. If this many lie between g and 2g, the chance of none under g is at most 2^−20.
_FEWEST_BESIDE_GAP = 20
# A filter leaves a cliff: the first quarter of that stretch holds about its share. Real effects taper off.
_EDGE, _SHARE_AT_EDGE = 1.25, 0.2
_NO_CHANGE = 0.02  # nobody filters at less
_MOST_FOLD_CHANGES = 4


def _by_name(
    table: Table, label: str, role: Role, changes: Mapping[str, object] | None = None
) -> Notice | None:
    """The cells must bear the name out: a column of words called "coef" or "adjustment" only labels rows."""
    if names_verdict(label):
        return outcome_notice(role, label, changes)
    if label not in table.positions:
        return None
    column = candidate(table, label)
    is_measured = column.is_numeric and bool((column.values[np.isfinite(column.values)] % 1).any())
    if column.name.strength > 1 and column.plausible:
        return outcome_notice(role, label, changes)
    if column.is_numeric and says_precision(label):
        return spread_notice(role, label, changes)
    # Whole numbers called "fold" or "t" number the folds or the visits.
    if names_outcome(label) and (is_measured or (column.is_numeric and role != "filter")):
        return outcome_notice(role, label, changes)
    return None


def _filters_on_outcome(found: FoundTests, selection: Selection) -> Iterator[Notice]:
    """Each condition is judged on its own, against all the rows."""
    p = np.concatenate(
        [p_values(block, np.ones(len(block), dtype=bool), skip_invalid=True).p for block in found.blocks]
    )
    conditions = [(one[0], "where", one) for one in selection.where] + [
        (one, "present", one) for one in selection.present
    ]
    for column, option, one in conditions:
        alone = Selection(**{option: [one]})  # type: ignore[arg-type]
        kept = np.concatenate([meeting_conditions(block, alone) for block in found.blocks])
        changes = {option: [other for other in getattr(selection, option) if other != one]}
        if option == "where" and (notice := _by_name(found.blocks[0].table, column, "filter", changes)):
            yield notice
        elif filter_follows_outcome(p, kept):
            yield outcome_notice("filter", column, changes)


def outcome_notices(found: FoundTests, selection: Selection, options: Options) -> Iterator[Notice]:
    if found.filtered.any():
        yield from _filters_on_outcome(found, selection)
    for column in filter(names_verdict, options.by):
        yield outcome_notice("filter", column, {"by": [other for other in options.by if other != column]})
    for role in _ROLES:
        label = getattr(options, role)
        if label is not None and (notice := _by_name(found.blocks[0].table, label, role)):
            yield notice


def _gap(values: Floats, is_logarithm: bool) -> tuple[float, float] | None:
    """The ends of a gap around no change, if there is a cliff at them."""
    values = values[np.isfinite(values)]
    # Some programs write a halving as −2.
    is_ratio = not is_logarithm and bool((values >= 0).all() or (np.abs(values) >= 1).all())
    sizes = np.abs(np.log(np.abs(values[values != 0])) if is_ratio else values)
    gap = sizes.min(initial=np.inf)
    beside = int((sizes < 2 * gap).sum())
    if beside < _FEWEST_BESIDE_GAP or (sizes < _EDGE * gap).sum() < _SHARE_AT_EDGE * beside:
        return None
    # Values rounded to a coarse step crowd on the smallest one.
    if 2 * (sizes == gap).sum() > beside:
        return None
    if not is_ratio:
        return -gap, gap
    return -np.exp(gap) if (values < 0).any() else np.exp(-gap), np.exp(gap)


def _may_have_gap(table: Table, label: str, is_logarithm: bool) -> bool:
    """A cheap look at a sample of a long table: changes next to nothing rule a filter out."""
    sizes = np.abs([read_cell(cell)[1] for cell in table.sample(label)])
    return not (np.abs(sizes if is_logarithm else sizes - 1) < _NO_CHANGE).any()


def gap_notices(found: FoundTests, options: Options) -> Iterator[Notice]:
    """With the total given, the rows that are gone count as p = 1, which is valid whatever chose them."""
    if options.has_total or found.blocks[0].is_matrix:
        return
    table = found.blocks[0].table
    for label in list(filter(names_fold_change, table.labels))[:_MOST_FOLD_CHANGES]:
        is_logarithm = "log" in label.lower() or "lfc" in label.lower()
        if _may_have_gap(table, label, is_logarithm) and (
            gap := _gap(read_numbers(table[label], table.decimal).values, is_logarithm)
        ):
            yield gap_notice(label, *gap)
            return
