"""Whether a filter, weight or covariate was made from the outcome. These checks can warn, and never clear.

Large p-values are nearly all of true nulls, so whatever is independent of those shows no trend among them.
p-values of exactly 1 are left out: programs give them to rows that they could not test.
"""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import bdtr, chdtrc, ndtri

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Placeholder, Remedy
from fdrcore.text import quoted

Role = Literal["filter", "weights", "importance", "covariate"]

CONDITION = (
    "A filter, weight or covariate must be independent of the p-values of the true nulls. Mean expression, "
    "allele frequency and sample size usually are; a fold change, a test statistic, a significance flag or "
    "a small study's standard error is not."
)
_SUBJECTS = {
    "filter": "The filter{} seems",
    "weights": "The prior weights{} seem",
    "importance": "The importance weights{} seem",
    "covariate": "The covariate{} seems",
}
_ENOUGH_ROWS = 20_000  # to judge a trend
# DESeq2's baseMean and lfcSE reach 0.25, and its fold changes start at 0.4.
_STRONG_TREND = 0.33
_BEYOND_CHANCE = 3.7  # standard errors
# A flag says up, down or neither, or is missing; it marks hits if enough tests bear it, all with small p.
_MOST_FLAG_VALUES, _FEWEST_FLAGGED, _LARGEST_HIT = 4, 10, 0.1
# An honest filter keeps about as many large p-values as it drops, not under a tenth; and the rows that it
# drops, a quarter large if all null, must have some to compare with.
_LARGE, _ALMOST_NONE, _FEWEST_LARGE, _SOME_LARGE = 0.75, 0.1, 3, 0.1
_RARE = 1e-3
# An effect over its own standard error is the z that p implies, or a t a little larger. Matching the order of
# the p-values is not enough: an overall SD does that too, and allele frequency nearly.
_T_OVER_Z, _NEARLY_ALL, _FEWEST_TO_MATCH = (0.95, 1.6), 0.9, 10
_CLEAR_OF_ROUNDING = (0.01, 0.5)  # p-values, among which t is still near z
_POWERS_OF_SE = (1, 0.5, -1, -0.5)  # that turn an error, a variance and their inverses into the error
# Above 0.05 noise is flat. Its ends are the fifths with the lowest and the highest values of a column.
_ABOVE_HITS, _BARS, _NOT_FLAT_AT, _END = 0.05, 10, 0.01, 0.2


def _notice(role: Role, column: object, changes: Mapping[str, object] | None, predicate: str) -> Notice:
    link = {"filter": " on", "covariate": ""}.get(role, " from")
    subject = _SUBJECTS[role].format("" if column is None else f"{link} {quoted(column)}")
    return Notice(
        "outcome-dependent",
        f"{subject} {predicate}",
        (Remedy(f"Do without {'it' if column is None else quoted(column)}", changes or {str(role): None}),),
    )


def outcome_notice(role: Role, column: object = None, changes: Mapping[str, object] | None = None) -> Notice:
    """The one message, whether a name or the values gave it away. `changes` does without a filter."""
    return _notice(
        role,
        column,
        changes,
        f"made from the outcome, which can turn pure noise into discoveries. {CONDITION} The discoveries can "
        "be filtered by effect size afterwards.",
    )


def spread_notice(role: Role, column: object = None, changes: Mapping[str, object] | None = None) -> Notice:
    """The same, for a standard error, a within-group SD or variance, or a precision."""
    return _notice(
        role,
        column,
        changes,
        "made from a standard error or the spread within groups. That is part of the test statistic: with a "
        "few samples a group, it turns pure noise into discoveries. It is nearly harmless with thousands of "
        "subjects, and a spread that ignores the groups is safe.",
    )


def gap_notice(column: str, low: float, high: float) -> Notice:
    """For a table in which no effect lies between `low` and `high`, around no effect."""
    return Notice(
        "outcome-dependent",
        f"No row has {quoted(column)} between {low:.3g} and {high:.3g}, so the table seems filtered by "
        "effect size. Correcting only the large effects can turn pure noise into discoveries.",
        (
            Remedy("Use the complete table, and filter the discoveries afterwards"),
            Remedy("Give the total number of tests", {"n_tests": Placeholder("N")}),
        ),
    )


def _some_rows(count: int) -> Ints:
    # Evenly spaced rows could fall in step with the file's own pattern.
    return np.random.default_rng(0).choice(count, min(count, _ENOUGH_ROWS), replace=False)


def _trend(first: Floats, second: Floats) -> float:
    """The size of Spearman's correlation; 0 for a constant."""
    x, y = (pd.Series(values).rank().to_numpy() - (len(values) + 1) / 2 for values in (first, second))
    return float(abs((x * y).sum()) / (np.sqrt((x * x).sum() * (y * y).sum()) or 1))


def _trends_among_large(p: Floats, values: Floats) -> bool:
    large = np.flatnonzero((p > 0.5) & (p < 1) & np.isfinite(values))
    if len(large) <= _BEYOND_CHANCE**2:
        return False
    p, values = p[large], values[large]
    # A signed effect shrinks towards its middle from both sides.
    trend = max(_trend(p, values), _trend(p, np.abs(values / 2 - np.median(values / 2))))
    return bool(trend > max(_STRONG_TREND, _BEYOND_CHANCE / np.sqrt(len(large) - 1)))


def _flags_hits(p: Floats, flagged: Bools) -> bool:
    """Whether the flagged tests are all hits, among others that are not."""
    own = p[flagged]
    own = own[~np.isnan(own)]
    return bool(
        len(own) >= _FEWEST_FLAGGED and own.max() <= _LARGEST_HIT and filter_follows_outcome(p, flagged)
    )


def follows_outcome(p: Floats, values: Floats | Ints, categorical: bool = False) -> bool:
    """For a weight or covariate of each test. Categories are given by number."""
    rows = _some_rows(len(p))
    sample = values[rows].astype(float)
    if not categorical and _trends_among_large(p[rows], sample):
        return True
    if len(np.unique(sample)) > _MOST_FLAG_VALUES:
        return False
    levels = pd.unique(values)
    return len(levels) <= _MOST_FLAG_VALUES and any(_flags_hits(p, values == level) for level in levels)


def _divides_effect(p: Floats, values: Floats, effect: Floats) -> bool:
    """Whether the effect, over a standard error made from these values, gives the p-values."""
    low, high = _CLEAR_OF_ROUNDING
    known = (p > low) & (p < high) & np.isfinite(effect) & np.isfinite(values) & (values > 0)
    values = values[known]
    # A sample size is safe, although a correlation's standard error follows from it.
    if len(values) < _FEWEST_TO_MATCH or (values == values.round()).all():
        return False
    low, high = _T_OVER_Z
    with np.errstate(over="ignore", invalid="ignore"):
        errors = np.abs(effect[known]) / -ndtri(p[known] / 2)
        ratios = [errors / values**power for power in _POWERS_OF_SE]
    return any(((ratio > low) & (ratio < high)).mean() >= _NEARLY_ALL and _varies(errors) for ratio in ratios)


def _varies(errors: Floats) -> bool:
    """If all the errors are alike, a constant of the right size would pass for them."""
    first, last = np.quantile(errors, [1 - _NEARLY_ALL, _NEARLY_ALL])
    return bool(last > first * _T_OVER_Z[1] / _T_OVER_Z[0])


def _splits_noise(p: Floats, values: Floats) -> bool:
    """Whether p-values that are flat together lean towards 0 at one end of the values, and 1 at the other.

    Real effects would show in the whole as well. Only dependence on the true nulls cancels out.
    """
    known = (p > _ABOVE_HITS) & np.isfinite(values)
    if known.sum() * _END <= _BEYOND_CHANCE**2:
        return False
    heights, values = (p[known] - _ABOVE_HITS) / (1 - _ABOVE_HITS), values[known]
    bars = np.histogram(heights, _BARS, (0, 1))[0]
    if chdtrc(_BARS - 1, ((bars - bars.mean()) ** 2).sum() / bars.mean()) < _NOT_FLAT_AT:
        return False
    low, high = np.quantile(values, [_END, 1 - _END])
    ends = heights[values <= low], heights[values >= high]
    leanings = [(end.mean() - 0.5) * np.sqrt(12 * len(end)) for end in ends]  # in standard errors
    return bool(min(leanings) < -_BEYOND_CHANCE and max(leanings) > _BEYOND_CHANCE)


def is_denominator(p: Floats, values: Floats, effects: Iterable[Floats]) -> bool:
    """Whether a weight or covariate acts as the test statistic's denominator does, or as its inverse."""
    rows = _some_rows(len(p))
    p, values = p[rows], values[rows]
    return _splits_noise(p, values) or any(_divides_effect(p, values, effect[rows]) for effect in effects)


def filter_follows_outcome(p: Floats, kept: Bools) -> bool:
    """Whether the kept rows have almost no large p-values, while the others have plenty.

    `p` covers all rows, those left out included, and may hold NaN.
    """
    tested = p < 1
    large = tested & (p > _LARGE)
    own, others = int((tested & kept).sum()), int((tested & ~kept).sum())
    own_large, others_large = int((large & kept).sum()), int((large & ~kept).sum())
    if not own or others_large < max(_FEWEST_LARGE, _SOME_LARGE * others):
        return False
    # By chance, each large p-value would fall among the kept rows as often as any other does.
    chance = bdtr(own_large, own, (own_large + others_large) / (own + others))
    return bool(own_large / own < _ALMOST_NONE * others_large / others and chance < _RARE)
