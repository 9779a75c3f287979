"""Whether a column of p-values is what the statistics in its rows give."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.roles import qualifier_of_p
from fdrcore.tables.cells.rounded import Rounded, read_rounded
from fdrcore.tables.finding.candidates import adjusted_columns, named_candidates
from fdrcore.tables.finding.computing import cells_in, implied_by
from fdrcore.tables.finding.laws import ImpliedP
from fdrcore.tables.finding.resemblance import (
    ALMOST_NONE,
    LARGEST_ZERO,
    differs,
    is_rearranged,
    looks_adjusted,
    order,
)
from fdrcore.tables.finding.statistics import Statistic, recognised
from fdrcore.tables.layout.table import Table

_MOST_STATISTICS = 12
_ROWS_TO_CHOOSE_BY = 300
# Every row of a whole transcriptome is checked. Longer tables are not typed by hand, and a sample will do.
_MOST_ROWS_CHECKED, _ROWS_SAMPLED = 70_000, 2_000

_SMALLEST_ONE = 0.95
# With no df, p may be anything from the normal law's to that of a small study; and a row is at fault
# only if it is outside what even a tiny study would give, by a factor.
_SMALL_STUDY_DF, _TINY_STUDY_DF, _GROSS_FACTOR = 20, 3, 3
_MATCH_WITHOUT_LAW = 0.8  # the share of rows that must agree, when the range is that wide
# Nobody types more rows, or more digits. A score or likelihood-ratio test then explains such rows.
_LONGEST_TYPED_TABLE, _FINEST_TYPED = 200, 1e-5

# Another law for the same statistic agrees for large p only, and keeps the order almost exactly.
_FEW_ROWS, _FEW_SHARE, _SAME_ORDER = 5, 0.1, -0.98
# In 30 public files, the best rank correlation of p with a statistic was always under −0.69. An estimate
# over its error may go with a test of more than that estimate, and a correlation with unequal n, so less is
# asked of those.
_ORDERED, _ORDERED_IF_DERIVED = -0.5, -0.25
_LARGEST_T = 30  # hardly any t is larger, and most sums of ranks are

_TESTS_SOMETHING_ELSE = re.compile(r"(?i)interact|trend|overall|global|normal|perm|boot|emp|\b(?:gg|hf)\b")
# Beside these headings, a meta-analysis's χ² is of heterogeneity.
_HETEROGENEITY = re.compile(r"(?i)^(?:i|tau|τ).?(?:[2²]|sq)")


class Verdict(IntEnum):
    """From the least reassuring."""

    UNRELATED = 0
    UNDECIDED = 1  # too few rows, or the right order with other values, as after permutations
    ADJUSTED = 2
    ONE_SIDED = 3
    MATCH = 4


@dataclass(frozen=True, eq=False)
class Comparison:
    statistic: Statistic
    verdict: Verdict
    compared: int  # rows
    agreeing: int
    correlation: float  # of ranks, between p and the statistic; NaN for too few rows
    inconsistent: Ints  # rows, where most others agree
    expected: Floats  # the p-values that their statistics give
    follows_effects: bool  # one-sided, upwards in some rows and downwards in others
    is_sample: bool = False

    @property
    def agrees(self) -> bool:
        return self.verdict >= Verdict.ONE_SIDED


def _typed_p(table: Table, label: str, scale: str, rows: Ints) -> Rounded:
    typed = read_rounded(cells_in(table[label], rows), table.decimal)
    if scale == "p":
        value = np.where(typed.value == 0, np.nan, typed.value)
        low = np.where(value == 1, np.maximum(typed.low, _SMALLEST_ONE), typed.low.clip(0))
        return Rounded(value, low, np.where(typed.value == 0, LARGEST_ZERO, typed.high.clip(max=1)))
    base, sign = np.e if scale.endswith("ln") else 10.0, -1 if scale.startswith("neg") else 1
    with np.errstate(over="ignore", under="ignore"):
        value, *ends = (base ** (sign * one) for one in (typed.value, typed.low, typed.high))
    return Rounded(value, np.minimum(*ends), np.maximum(*ends))


def _one_sided(two: ImpliedP, against: Bools) -> ImpliedP:
    """`against` marks the rows whose effect is not in the direction tested."""
    p, low, high = (np.where(against, 1 - one / 2, one / 2) for one in (two.p, two.low, two.high))
    return ImpliedP(p, np.minimum(low, high), np.maximum(low, high), two.signed)


def _alternatives(two: ImpliedP) -> list[ImpliedP]:
    """Two-sided; then in the direction observed, upwards and downwards."""
    if np.isnan(two.signed).all():
        return [two]
    sides = (np.zeros(len(two.p), dtype=bool), two.signed < 0, two.signed > 0)
    return [two, *(_one_sided(two, against) for against in sides)]


def _gross_faults(table: Table, statistic: Statistic, typed: Rounded, rows: Ints, side: int) -> Bools:
    if len(table) > _LONGEST_TYPED_TABLE or statistic.is_guess:
        return np.zeros(len(rows), dtype=bool)
    widest = _alternatives(implied_by(table, statistic, rows, _TINY_STUDY_DF))[side]
    return differs(typed, widest, _GROSS_FACTOR) & (typed.high - typed.low > _FINEST_TYPED * typed.low)


def _compare(table: Table, typed: Rounded, statistic: Statistic, rows: Ints) -> Comparison:
    two_sided = implied_by(table, statistic, rows, _SMALL_STUDY_DF)
    known = ~np.isnan(typed.low) & ~np.isnan(two_sided.p)
    # A bound such as <.05 agrees with too much to show anything, so the exact values decide.
    deciding = known & ~np.isnan(typed.value)
    if deciding.sum() < 2:
        deciding = known
    alternatives = _alternatives(two_sided)
    differing = [known & differs(typed, one) for one in alternatives]
    side = int(np.argmin([one[deciding].sum() for one in differing]))
    faults, correlation = differing[side], order(typed, two_sided)
    shows_only_order = "n" in statistic.lacks
    share = 1 - faults[deciding].mean() if deciding.any() and not shows_only_order else 0
    other_law = faults.sum() > _FEW_ROWS and 1 - share > _FEW_SHARE and correlation < _SAME_ORDER

    named = np.zeros(len(rows), dtype=bool)
    if (share > 0.5 if statistic.has_known_law else share >= _MATCH_WITHOUT_LAW) and not other_law:
        verdict = Verdict.ONE_SIDED if side else Verdict.MATCH
        named = (
            faults if statistic.has_known_law else known & _gross_faults(table, statistic, typed, rows, side)
        )
    elif correlation > (_ORDERED_IF_DERIVED if statistic.is_derived or shows_only_order else _ORDERED):
        verdict = Verdict.UNRELATED
    elif statistic.has_known_law and not statistic.is_derived and looks_adjusted(typed, two_sided):
        verdict = Verdict.ADJUSTED
    else:
        verdict = Verdict.UNDECIDED
    compared, agreeing = int(known.sum()), int((known & ~faults).sum())
    expected = alternatives[side].p[named]
    follows = bool(side == 1 and (two_sided.signed[known] < 0).any() and (two_sided.signed[known] > 0).any())
    return Comparison(statistic, verdict, compared, agreeing, correlation, rows[named], expected, follows)


def _can_tell_against(table: Table, label: str, statistic: Statistic, rows: Ints) -> bool:
    """Whether this is surely the statistic of those p-values, and not of another test in the row."""
    if clue(label).side_test or _TESTS_SOMETHING_ELSE.search(label):
        return False
    if "chi2" in statistic.sources and any(map(_HETEROGENEITY.search, table.labels)):
        return False
    # Shapiro's W and Mann and Whitney's U are called statistic too, and an odds ratio an estimate.
    if statistic.is_guess or "estimate" in statistic.sources:
        signed = implied_by(table, statistic, rows).signed
        is_like_t = (
            (signed < 0).any() and (signed > 0).any() and (abs(signed) > _LARGEST_T).mean() < ALMOST_NONE
        )
        if not is_like_t:
            return False
    is_only_test = not any(one.is_raw and one.label != label for one in named_candidates(table))
    return statistic.qualifier == qualifier_of_p(label) or (is_only_test and not statistic.qualifier)


def _shows_damage(table: Table, typed: Rounded, statistic: Statistic, rows: Ints) -> bool:
    """For p-values that do not follow a statistic.

    With its degrees of freedom, it is surely a test's. Otherwise F may be an instrument's strength, z a
    coordinate and an estimate a ratio; but a column that was sorted alone, or slipped, still has its values.
    """
    is_stated = (
        statistic.has_known_law and not statistic.is_derived and statistic.form.roles[0] not in ("z", "r")
    )
    if is_stated or "n" in statistic.lacks:
        return True
    return any(
        is_rearranged(typed, one) for one in _alternatives(implied_by(table, statistic, rows, _TINY_STUDY_DF))
    )


def _spread(rows: Ints, most: int) -> Ints:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]


def _rank(one: Comparison) -> tuple[bool, Verdict, float]:
    is_sure = one.statistic.has_known_law and one.verdict >= Verdict.ADJUSTED
    return is_sure, one.verdict, one.agreeing / max(one.compared, 1)


def best_comparison(
    table: Table, label: str, scale: str, rows: Ints, statistics: Sequence[Statistic] | None = None
) -> Comparison | None:
    """With the statistic that explains these p-values best; None if none has anything to say."""
    usable = list(statistics or recognised(table))
    if not usable or not len(rows):
        return None
    usable.sort(key=lambda one: one.qualifier != qualifier_of_p(label))
    some, found = _spread(rows, _ROWS_TO_CHOOSE_BY), []
    typed = _typed_p(table, label, scale, some)
    for statistic in usable[:_MOST_STATISTICS]:
        one = _compare(table, typed, statistic, some)
        if one.verdict is Verdict.UNRELATED and not _shows_damage(table, typed, statistic, some):
            continue
        clears = one.agrees or one.correlation <= _ORDERED
        if one.compared and (clears or _can_tell_against(table, label, statistic, some)):
            found.append(one)
        if _rank(one) == (True, Verdict.MATCH, 1):
            break
    # Any other adjusted column was made from these, which are therefore raw.
    has_adjusted = any(other != label for other in adjusted_columns(table))
    if any(
        one.verdict is Verdict.ADJUSTED
        and (has_adjusted or not _can_tell_against(table, label, one.statistic, some))
        for one in found
    ):
        found = [one for one in found if one.agrees]
    if (best := max(found, key=_rank, default=None)) is None or not best.agrees or len(some) == len(rows):
        return best
    some = rows if len(rows) <= _MOST_ROWS_CHECKED else _spread(rows, _ROWS_SAMPLED)
    whole = _compare(table, _typed_p(table, label, scale, some), best.statistic, some)
    return replace(whole, is_sample=len(some) < len(rows)) if whole.agrees else None


def quick_comparison(table: Table, label: str, scale: str) -> Comparison | None:
    """On enough rows to choose a column by."""
    return best_comparison(table, label, scale, _spread(np.arange(len(table)), _ROWS_TO_CHOOSE_BY))


def match_in_words(comparisons: Sequence[Comparison], n_tests: int) -> str:
    """What p-values do that agree with these statistics, as the end of a sentence."""
    sources = {one.statistic.in_words for one in comparisons}
    words = f"match {sources.pop() if len(sources) == 1 else 'the statistics in their rows'}"
    if sided := [one for one in comparisons if one.verdict is Verdict.ONE_SIDED]:
        words += " as one-sided tests" if len(sided) == len(comparisons) else ", some as one-sided tests"
        if any(one.follows_effects for one in sided):
            words += " (each in the direction of its own effect, which is valid only if that was predicted)"
    agreeing = sum(one.agreeing for one in comparisons)
    compared = sum(one.compared for one in comparisons)
    if any(one.is_sample for one in comparisons):
        return f"{words} in {agreeing:,} of {compared:,} rows sampled"
    if agreeing == compared < n_tests:
        return f"{words} in the {agreeing:,} of {n_tests:,} tests that can be checked"
    return words if agreeing == n_tests else f"{words} in {agreeing:,} of {n_tests:,} tests"
