"""What to say when p-values are, or are not, those that the statistics in their rows give."""

from collections.abc import Iterator

import numpy as np

from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.finding.computing import implied_by
from fdrcore.tables.finding.found import CheckedColumn, FoundTests
from fdrcore.tables.finding.matching import Verdict
from fdrcore.tables.finding.statistics import computable
from fdrcore.text import counted, first_few, quoted

# A computed p-value is too rough if rounding leaves it open by this factor, where a decision could fall.
_ROUGH, _DECISIVE = 3, (1e-4, 0.05)
_LONGEST_ROUNDED_TABLE = 10_000  # longer ones come from programs, which print enough digits


def recomputing(found: FoundTests, values_match: bool = False) -> tuple[Remedy, ...]:
    """To compute the p-values afresh, from a statistic that is known to be theirs."""
    if not found.checked or any(len(block.labels) > 1 or block.is_pointed for block in found.blocks):
        return ()
    statistic = found.checked[0].comparison.statistic
    # With no n, r may be the effect size of another test; and adjusted p-values come with wider intervals.
    if statistic.is_guess or "n" in statistic.lacks or ("lower" in statistic.sources and not values_match):
        return ()
    is_usable = any(one.form == statistic.form for one in computable(found.blocks[0].table))
    return (statistic.remedy,) if is_usable else ()


def exact_values(found: FoundTests) -> tuple[Remedy, ...]:
    """In place of bounds, if the statistics are known to give these very p-values, and every one of them."""
    comparisons = [one.comparison for one in found.checked]
    if any(one.verdict is not Verdict.MATCH or one.agreeing < one.compared for one in comparisons):
        return ()
    is_whole = sum(one.compared for one in comparisons) == (~np.isnan(found.p)).sum()
    return (
        recomputing(found, values_match=True) if is_whole or any(one.is_sample for one in comparisons) else ()
    )


def _inconsistent_rows(checked: CheckedColumn) -> Notice:
    block, comparison = checked.block, checked.comparison
    positions = checked.start + comparison.inconsistent

    def describe(at: int) -> str:
        name, typed = block.names_of(positions[at : at + 1])[0], block.typed[positions[at]].as_py()
        return f"{quoted(name)} has {quoted(typed)} where {comparison.expected[at]:.2g} is expected"

    rows = first_few(range(len(positions)), describe)
    return Notice(
        "inconsistent-rows",
        f"{counted(len(positions), 'p-value does', 'p-values do')} not follow from "
        f"{comparison.statistic.in_words}, although the others do: {rows}. "
        "Look for a typing error, or another kind of test.",
    )


def rough_notices(found: FoundTests) -> Iterator[Notice]:
    """As from 1.02 (1.00-1.04), where the last digit is half the effect."""
    for block, part in found.parts():
        if block.computed_from is None or len(block) > _LONGEST_ROUNDED_TABLE:
            continue
        implied = implied_by(block.table, block.computed_from, np.arange(len(block)))
        is_decisive = (implied.high > _DECISIVE[0]) & (implied.low < _DECISIVE[1]) & ~np.isnan(found.p[part])
        if len(rows := np.flatnonzero(is_decisive & (implied.high > _ROUGH * implied.low))):
            at = rows[implied.high[rows].argmax()]
            count, name = counted(len(rows), "p-value"), quoted(block.names_of(np.array([at]))[0])
            yield Notice(
                "rounding",
                f"The statistics have too few digits to give {count} well: that of {name} could be "
                f"anything from {implied.low[at]:.1g} to {implied.high[at]:.1g}.",
                (Remedy("Use statistics with more digits"),),
            )


def consistency_notices(found: FoundTests) -> Iterator[Notice]:
    said = set()
    for checked in found.checked:
        comparison = checked.comparison
        statistic, verdict = comparison.statistic.in_words, comparison.verdict
        if len(comparison.inconsistent):
            yield _inconsistent_rows(checked)
        elif verdict in said:
            continue
        elif verdict is Verdict.UNRELATED:
            yield Notice(
                "p-mismatch",
                f"The p-values in {quoted(checked.label)} do not belong to their rows: they should fall as "
                f"the statistic from {statistic} grows, and do not. A column may have been sorted alone, or "
                "have slipped.",
                (*recomputing(found), Remedy("Export the table again")),
            )
        elif verdict is Verdict.ADJUSTED:
            yield Notice(
                "already-adjusted",
                f"The p-values in {quoted(checked.label)} are larger than those that follow from "
                f"{statistic}, in nearly every row, so they seem to be adjusted already. Adjusting twice "
                "gives a wrong answer.",
                recomputing(found) or (Remedy("Use the raw p-values"),),
            )
        said.add(verdict)
