"""Whether a filter, weight or covariate was made from the outcome. These checks can warn, and never clear.

Large p-values are nearly all of true nulls, so whatever is independent of those shows no trend among them.
p-values of exactly 1 are left out: programs give them to rows that they could not test.
"""

from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import bdtr

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.text import quoted

Role = Literal["filter", "weights", "importance", "covariate"]

CONDITION = (
    "A filter, weight or covariate must be independent of the p-values of the true nulls. Mean expression, "
    "allele frequency and sample size usually are; a fold change, a test statistic or a significance flag "
    "is not."
)
_SUBJECTS = {
    "filter": "The filter{} seems",
    "weights": "The prior weights{} seem",
    "importance": "The importance weights{} seem",
    "covariate": "The covariate{} seems",
}
_ENOUGH_ROWS = 20_000
# DESeq2's baseMean and lfcSE reach 0.25, and its fold changes start at 0.4.
_STRONG_TREND = 0.33
_BEYOND_CHANCE = 3.7  # standard errors
_MOST_FLAG_VALUES, _FEWEST_FLAGGED = 4, 10


def outcome_notice(role: Role, column: object = None, changes: Mapping[str, object] | None = None) -> Notice:
    """The one message, whether a name or the values gave it away.

    `Study` checks the values of weights and covariates, and equal notices show once. `changes` does
    without a filter.
    """
    link = {"filter": " on", "covariate": ""}.get(role, " from")
    subject = _SUBJECTS[role].format("" if column is None else f"{link} {quoted(column)}")
    return Notice(
        "outcome-dependent",
        f"{subject} made from the outcome, which can turn pure noise into discoveries. {CONDITION} "
        "The discoveries can be filtered by effect size afterwards.",
        (Remedy(f"Do without {'it' if column is None else quoted(column)}", changes or {str(role): None}),),
    )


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
    return bool(len(own) >= _FEWEST_FLAGGED and own.max() <= 0.1 and filter_follows_outcome(p, flagged))


def follows_outcome(p: Floats, values: Floats | Ints, categorical: bool = False) -> bool:
    """For a weight or covariate of each test. Categories are given by number."""
    # Evenly spaced rows could fall in step with the file's own pattern.
    rows = np.random.default_rng(0).choice(len(p), min(len(p), _ENOUGH_ROWS), replace=False)
    sample = values[rows].astype(float)
    if not categorical and _trends_among_large(p[rows], sample):
        return True
    if len(np.unique(sample)) > _MOST_FLAG_VALUES:
        return False
    levels = pd.unique(values)
    return len(levels) <= _MOST_FLAG_VALUES and any(_flags_hits(p, values == level) for level in levels)


def filter_follows_outcome(p: Floats, kept: Bools) -> bool:
    """Whether the kept rows have almost no large p-values, while the others have plenty.

    `p` covers all rows, those left out included, and may hold NaN.
    """
    tested = p < 1
    large = tested & (p > 0.75)
    own, others = int((tested & kept).sum()), int((tested & ~kept).sum())
    own_large, others_large = int((large & kept).sum()), int((large & ~kept).sum())
    if not own or others_large < max(3, 0.1 * others):
        return False
    # By chance, each large p-value would fall among the kept rows as often as any other does.
    chance = bdtr(own_large, own, (own_large + others_large) / (own + others))
    return bool(own_large / own < 0.1 * others_large / others and chance < 1e-3)
