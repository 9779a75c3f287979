"""The law of one test's p-value, for normal data with one variance, with or without a real effect.

A law is a table: the two-sided p-value at each quantile of the test's signed statistic. Quantiles are
named by their normal scores, `SCORES`. Scores that are correlated then give correlated p-values.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, nctdtr, ndtr, ndtri, stdtr, stdtrit

from fdrcore.arrays import Floats
from fdrcore.measurements import rank_tests
from fdrcore.measurements.two_groups import welch_error

# So fine that neighbouring p-values differ by under 1%; so wide that one draw in 10^11 lies beyond.
SCORES = np.linspace(-7, 7, 2**14 + 1)

# The normal scores of p-values at which a t-test's law is computed. Between them it is nearly linear.
_KNOTS = np.linspace(-8, 8, 129)
# Normal scores of the first group's share of the variance, over which Welch's law is averaged.
_SHARE_NODES = np.linspace(-5, 5, 31)
# A rank test's law under an effect is simulated, from about this many values and no fewer studies than this.
_SIMULATED_VALUES, _FEWEST_STUDIES = 300_000, 1000
_BISECTIONS = 40


@dataclass(frozen=True)
class Sampling:
    """What fixes a test's law."""

    test: str
    sizes: tuple[int, ...]  # of the two groups, or the number of pairs alone
    df: float  # of the t statistic, the prior's included

    @property
    def noncentrality(self) -> float:
        """Of an effect of one standard deviation."""
        return 1 / math.sqrt(sum(1 / n for n in self.sizes))


def _t_cdf(t: Floats, df: float, theta: float) -> Floats:
    if theta == 0:
        return np.asarray(stdtr(df, t))
    cdf = nctdtr(df, theta, t)
    return np.where(np.isnan(cdf), t > theta, cdf)  # SciPy gives up in the far tails


def _t_at_knots(df: Floats | float) -> Floats:
    return np.asarray(-np.sign(_KNOTS) * stdtrit(df, ndtr(-np.abs(_KNOTS))))


def _welch_cdf(sampling: Sampling, theta: float) -> Floats:
    """Given how the sum of squares divides between the groups, Welch's t is a multiple of Student's."""
    n1, n2 = sampling.sizes
    share = betaincinv((n1 - 1) / 2, (n2 - 1) / 2, ndtr(_SHARE_NODES))[:, None]
    se, df = welch_error(
        share * sampling.df / (n1 - 1) / n1, (1 - share) * sampling.df / (n2 - 1) / n2, n1, n2
    )
    cdf = _t_cdf(_t_at_knots(df) * se * sampling.noncentrality, sampling.df, theta)
    return np.asarray(np.average(cdf, axis=0, weights=np.exp(-(_SHARE_NODES**2) / 2)))


def _t_law(sampling: Sampling, effect: float) -> Floats:
    theta = effect * sampling.noncentrality
    if sampling.test == "welch" and len(sampling.sizes) == 2:
        cdf = _welch_cdf(sampling, theta)
    else:
        cdf = _t_cdf(_t_at_knots(sampling.df), sampling.df, theta)
    reached = np.maximum.accumulate(ndtri(np.clip(cdf, 1e-300, 1 - 1e-16)))
    return np.asarray(2 * ndtr(-np.abs(np.interp(SCORES, reached, _KNOTS))))


def _null_rank_law(sizes: tuple[int, ...]) -> Floats:
    if max(sizes) >= rank_tests.EXACT_UNDER:
        return np.asarray(2 * ndtr(-np.abs(SCORES)))
    law = rank_tests.mann_whitney_law(*sizes) if len(sizes) == 2 else rank_tests.signed_rank_law(*sizes)
    return rank_tests.two_sided_p(law)[law.cumsum().searchsorted(ndtr(-np.abs(SCORES)))]


def _simulated_rank_law(sizes: tuple[int, ...], effect: float, rng: np.random.Generator) -> Floats:
    studies = max(_SIMULATED_VALUES // sum(sizes), _FEWEST_STUDIES)
    second = rng.standard_normal((sizes[-1], studies)) + effect
    if len(sizes) == 2:
        statistic, p = rank_tests.mann_whitney(rng.standard_normal((sizes[0], studies)), second)
    else:
        statistic, p = rank_tests.signed_rank(np.zeros_like(second), second)
    return np.asarray(p[statistic.argsort()][(ndtr(SCORES) * studies).astype(int)])


def p_value_law(sampling: Sampling, effect: float, rng: np.random.Generator) -> Floats:
    """`effect` is an increase, in standard deviations of a value or of a pair's difference."""
    if sampling.test != "rank":
        return _t_law(sampling, effect)
    return _simulated_rank_law(sampling.sizes, effect, rng) if effect else _null_rank_law(sampling.sizes)


def half_power_effect(sampling: Sampling, pi0: float, alpha: float) -> float:
    """The effect at which Benjamini-Hochberg, on many independent t-tests, finds half the real ones."""
    # It stops at the threshold t for which t = α·(π0·t + (1 − π0)/2).
    threshold = alpha * (1 - pi0) / 2 / (1 - alpha * pi0)
    critical = -float(stdtrit(sampling.df, threshold / 2))
    low, high = 0.0, 2 * critical + 2
    for _ in range(_BISECTIONS):
        theta = (low + high) / 2
        below, above = _t_cdf(np.array([-critical, critical]), sampling.df, theta)
        low, high = (theta, high) if above - below > 0.5 else (low, theta)
    return high / sampling.noncentrality
