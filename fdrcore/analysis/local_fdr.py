"""The local fdr: an estimate of the chance that a test with this very p-value is a true null."""

from collections.abc import Sequence

import numpy as np

from fdrcore.analysis.family import Family
from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice

FEWEST_TESTS = 200  # for a density to be worth estimating
# Grenander's density spikes at 0. At m = 1,000 it gave 3% for the weakest of two discoveries, where the truth
# was 13%; and 17% against 16% for the weakest of fifty.
FEWEST_DISCOVERIES = 30


def local_fdr(family: Family, p: Floats, pi0: float | None) -> Floats:
    """min(1, π0/f) in the family's order, whatever the weights. `p` is in the caller's order."""
    if len(family.positions) < FEWEST_TESTS:
        return np.full(len(family.positions), np.nan)
    values: Floats = np.minimum((1.0 if pi0 is None else min(pi0, 1)) * family.inverse_density, 1)
    return values[family.sorted_p.searchsorted(p[family.positions])] if family.weighted else values


def why_not_offered(families: Sequence[Family], notices: Sequence[Notice]) -> str | None:
    if any(family.data.m > len(family.positions) for family in families) or any(
        notice.code == "cut-list" for notice in notices
    ):
        return (
            "The local fdr is estimated from all the p-values, not the top hits alone. Use the complete list."
        )
    if (most := max(family.data.m for family in families)) < FEWEST_TESTS:
        these = "there are" if len(families) == 1 else "the largest family has"
        return (
            f"The local fdr needs at least {FEWEST_TESTS} tests to estimate, and {these} {most}. "
            "Use the adjusted p-values."
        )
    return None
