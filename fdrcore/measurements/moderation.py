"""The prior for variances behind the moderated t-test (Smyth 2004), as limma fits it."""

from typing import NamedTuple

import numpy as np
from scipy.special import digamma, polygamma

from fdrcore.arrays import Floats

# A variance of zero has no logarithm, so each is raised to this share of their median.
_FLOOR_SHARE = 1e-5
# From its starting point, Newton's method is at rounding error well before this.
_NEWTON_STEPS = 30


class VariancePrior(NamedTuple):
    """A scaled inverse chi-squared law, or one for each row of a block."""

    df: Floats  # d0; infinite where the variances differ no more than chance would make them
    variance: Floats  # s0²

    def shrink(self, variances: Floats, df: Floats | float) -> Floats:
        """The posterior variance, (d0·s0² + d·s²)/(d0 + d)."""
        own_share = df / (self.df + df)
        return np.asarray(own_share * variances + (1 - own_share) * self.variance)


def variance_floor(variances: Floats) -> float:
    """At least one of `variances` must be positive."""
    return _FLOOR_SHARE * float(np.median(variances) or np.median(variances[variances > 0]))


def _inverse_trigamma(value: Floats) -> Floats:
    """Newton's method on 1/ψ′, which is nearly linear."""
    x = 0.5 + 1 / value
    for _ in range(_NEWTON_STEPS):
        trigamma = polygamma(1, x)
        step = trigamma * (1 - trigamma / value) / polygamma(2, x)
        x = x + step
        if np.all(np.abs(step) <= 1e-13 * x):
            break
    return np.asarray(x)


def fit_prior(variances: Floats, df: Floats | float, floor: float) -> VariancePrior:
    """Match the mean and variance of log s² along the last axis, which is kept with length 1."""
    distinct, place, count = np.unique(np.divide(df, 2), return_inverse=True, return_counts=True)
    floored = np.maximum(variances, floor)
    logs = np.log(floored) - (digamma(distinct) - np.log(distinct))[place]
    by_chance = np.average(polygamma(1, distinct), weights=count)
    excess = logs.var(axis=-1, ddof=1, keepdims=True) - by_chance
    varies = excess > 0
    half_df = _inverse_trigamma(np.where(varies, excess, 1.0))
    scale = np.exp(logs.mean(axis=-1, keepdims=True) + digamma(half_df) - np.log(half_df))
    return VariancePrior(
        np.where(varies, 2 * half_df, np.inf), np.where(varies, scale, floored.mean(axis=-1, keepdims=True))
    )
