"""A test for each feature. Samples are in rows, features in columns, and the effect is second minus first."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.errors import InputError, unknown
from fdrcore.measurements.moderation import VariancePrior, fit_prior, variance_floor
from fdrcore.measurements.rank_tests import mann_whitney, signed_rank

TESTS = ("welch", "student", "moderated", "rank")
_UNPAIRED_NAMES = ("Welch's t-test", "Student's t-test", "the moderated t-test", "the Mann-Whitney test")
_PAIRED_NAMES = (
    "the paired t-test",
    "the paired t-test",
    "the paired moderated t-test",
    "Wilcoxon's signed-rank test",
)

# A spread under this share of the values' size is rounding error. R's t.test draws the line about here.
_ROUNDING_ERROR = 32 * float(np.finfo(float).eps)


class Status(IntEnum):
    """Whether a feature is a test, and if not, why."""

    TESTED = 0
    TOO_FEW = 1
    CONSTANT = 2
    INFINITE = 3


@dataclass(frozen=True, eq=False)
class FeatureStatistics:
    """Each array has a value for every feature. n leaves out missing values, and incomplete pairs."""

    n_first: Ints
    n_second: Ints
    mean_first: Floats
    mean_second: Floats
    effect: Floats
    se: Floats  # missing for rank tests, as is df
    statistic: Floats
    df: Floats
    p: Floats
    status: Ints
    prior: VariancePrior | None


class _Moments(NamedTuple):
    n: Ints
    mean: Floats
    squares: Floats  # the sum of squared deviations


class _StandardErrors(NamedTuple):
    se: Floats
    df: Floats
    enough: Bools
    prior: VariancePrior | None = None


def name_of_test(test: str, paired: bool) -> str:
    return (_PAIRED_NAMES if paired else _UNPAIRED_NAMES)[TESTS.index(test)]


def checked_test(test: object) -> str:
    if not (isinstance(test, str) and test in TESTS):
        raise unknown("test", test, TESTS)
    return test


def _moments(values: Floats) -> _Moments:
    missing = np.isnan(values)
    n = len(values) - np.count_nonzero(missing, axis=0)
    deviations = np.where(missing, 0.0, values)
    mean = deviations.sum(axis=0) / n
    deviations -= mean
    deviations[missing] = 0
    # Adding many equal values leaves an error in their mean, which would pass for spread.
    drift = deviations.sum(axis=0) / np.maximum(n, 1)
    squares = np.einsum("ij,ij->j", deviations, deviations) - n * drift**2
    return _Moments(n, mean + drift, np.maximum(squares, 0))


def welch_error(share1: Floats, share2: Floats, n1: Ints | int, n2: Ints | int) -> tuple[Floats, Floats]:
    """The standard error and Satterthwaite's degrees of freedom, from each group's s²/n."""
    total = share1 + share2
    return np.sqrt(total), 1 / ((share1 / total) ** 2 / (n1 - 1) + (share2 / total) ** 2 / (n2 - 1))


def _welch(first: _Moments, second: _Moments) -> _StandardErrors:
    share1, share2 = (group.squares / (group.n - 1) / group.n for group in (first, second))
    return _StandardErrors(*welch_error(share1, share2, first.n, second.n), (first.n > 1) & (second.n > 1))


def _pooled(groups: list[_Moments]) -> tuple[Floats, Floats, Floats]:
    """The variance within groups, its degrees of freedom, and the sum of 1/n."""
    df = np.sum([np.maximum(group.n - 1.0, 0) for group in groups], axis=0)
    squares = np.sum([group.squares for group in groups], axis=0)
    return squares / np.maximum(df, 1), df, np.sum([1 / group.n for group in groups], axis=0)


def _student(groups: list[_Moments]) -> _StandardErrors:
    variance, df, inverse_n = _pooled(groups)
    return _StandardErrors(np.sqrt(variance * inverse_n), df, (df > 0) & np.isfinite(inverse_n))


def _moderated(groups: list[_Moments], usable: Bools, noise: Floats) -> _StandardErrors:
    variance, df, inverse_n = _pooled(groups)
    informative = usable & (df > 0) & np.isfinite(variance)
    if np.count_nonzero(informative & (np.sqrt(variance) > noise)) < 2:
        raise InputError(
            "The moderated t-test learns from the variances of many features, and fewer than two here "
            "vary within a group. Choose another test."
        )
    prior = fit_prior(variance[informative], df[informative], variance_floor(variance[informative]))
    total_df = np.minimum(df + prior.df, df[informative].sum())
    se = np.sqrt(prior.shrink(variance, df) * inverse_n)
    return _StandardErrors(se, total_df, np.isfinite(inverse_n), prior)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def feature_statistics(first: Floats, second: Floats, test: str, paired: bool) -> FeatureStatistics:
    """With `paired`, the rows of `first` and `second` are the same subjects in the same order."""
    infinite = np.isinf(first).any(axis=0) | np.isinf(second).any(axis=0)
    if paired:
        incomplete = np.isnan(first) | np.isnan(second)
        first, second = np.where(incomplete, np.nan, first), np.where(incomplete, np.nan, second)
    one, two = _moments(first), _moments(second)
    groups = [_moments(second - first)] if paired else [one, two]
    effect = groups[0].mean if paired else two.mean - one.mean
    size = np.fmax(*(np.hypot(group.mean, np.sqrt(group.squares / group.n)) for group in (one, two)))
    noise = _ROUNDING_ERROR * size
    variance, within_df, _ = _pooled(groups)
    # One value in each group shows nothing of the spread, and limma tests it by the prior's.
    no_spread = (np.sqrt(variance) <= noise) & (within_df > 0)
    constant = no_spread & ~(np.abs(effect) > noise)

    if test == "rank":
        blank = np.full(len(effect), np.nan)
        errors = _StandardErrors(blank, blank, (one.n > 0) & (two.n > 0))
        statistic, p = (signed_rank if paired else mann_whitney)(first, second)
    else:
        if test == "moderated":
            errors = _moderated(groups, ~constant & ~infinite, noise)
        else:
            errors = _welch(one, two) if test == "welch" and not paired else _student(groups)
            constant = no_spread
        statistic = effect / errors.se
        p = 2 * stdtr(errors.df, -np.abs(statistic))
        infinite |= errors.enough & np.isinf(errors.se)  # too large to square

    status = np.select(
        [infinite, ~errors.enough, constant | np.isnan(p)], [Status.INFINITE, Status.TOO_FEW, Status.CONSTANT]
    )
    se, statistic, df, p = (np.where(status, np.nan, part) for part in (errors.se, statistic, errors.df, p))
    return FeatureStatistics(
        one.n, two.n, one.mean, two.mean, effect, se, statistic, df, p, status, errors.prior
    )
