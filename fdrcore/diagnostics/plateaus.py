"""Whether p-values bear the marks of a step-up adjustment, which leaves long runs of one value.

Raw p-values repeat too, if they are rounded, discrete or duplicated. Each sign below rules out one of those.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaln, pdtrc, xlogy, zeta

from fdrcore.arrays import Floats, Ints

_LOWEST = 0.05  # below it, real effects crowd together whether adjusted or not
_ENOUGH_TO_JUDGE, _MOST_RUNS_FITTED = 200_000, 1000  # more would only take longer
# The rest are set so that tests/diagnostics/test_notices.py sees under 2% of false alarms.
_FEWEST_TIED = 0.2  # a share of neighbours; adjustment ties more, even when many effects are real
_MANY_VALUES = 45  # distinct ones, for their spacing to be judged in thirds
# A run is too long for rounding if it is beyond chance even at this many times the flat density.
_LONG_RUN, _STEEPEST_DENSITY, _RUN_BY_CHANCE = 5, 3, 1e-6
_HEAP_AT_ONE, _DISCRETE_SPACING = 3, 5  # adjusted values seldom reach 1, and their spacing is about 1
_CROWDING_BY_CHANCE, _MOSTLY_HIGH = 0.0005, 0.8  # flat values put half in the upper half
# Spacing is as after adjustment if it is this close to 1, or within so many standard errors.
_SPACING_TOLERANCE, _STANDARD_ERRORS = 0.15, 3.5
_CONVINCING = 3.5  # a log likelihood ratio: about 30 to 1


@dataclass(frozen=True, eq=False)
class _Runs:
    """The distinct p-values between 0.05 and 1."""

    values: Floats
    lengths: Ints
    smaller: Ints  # how many p-values lie below each

    def spacing(self, part: slice = slice(None), rounding: float = 0) -> float:
        """About 1 after Benjamini-Hochberg, where a share μ of ties goes with relative gaps of 1/(μ·rank)."""
        gaps = self.smaller[1:] * (np.diff(self.values) - rounding) / self.values[1:]
        return float(gaps[part].mean() * (1 - 1 / self.lengths[1:][part].mean()))


def _longer_than_rounding_makes(p: Floats, runs: _Runs) -> bool:
    """Rounding ties only as many p-values as the gap below each value can hold."""
    gaps = runs.values - np.where(runs.smaller > 0, p[runs.smaller - 1], 0)
    long = runs.lengths >= _LONG_RUN
    return bool(
        (pdtrc(runs.lengths[long] - 1, _STEEPEST_DENSITY * len(p) * gaps[long]) < _RUN_BY_CHANCE).any()
    )


def _discrete(p: Floats, runs: _Runs) -> bool:
    """Exact tests heap at 1, or leave gaps far wider than adjustment does."""
    ones = len(p) - runs.smaller[-1] - runs.lengths[-1]
    if ones >= max(_HEAP_AT_ONE, runs.lengths.max() / 2):
        return True
    return (
        len(runs.values) >= _MANY_VALUES
        and runs.spacing(rounding=np.diff(runs.values).min()) > _DISCRETE_SPACING
    )


def _crowd_towards_one(runs: _Runs) -> bool:
    """However often raw p-values are duplicated, the distinct ones stay flat or thin out."""
    heights = (runs.values - _LOWEST) / (1 - _LOWEST)
    if gammainc(len(heights), -np.log(heights).sum()) < _CROWDING_BY_CHANCE:
        return True
    return len(heights) >= _MANY_VALUES and bool(
        np.average(heights > 0.5, weights=runs.lengths) > _MOSTLY_HIGH
    )


def _spaced_as_adjusted(p: Floats, runs: _Runs) -> bool:
    """At both ends. Uniform p-values that come about twice each are spaced so too, and do not count."""
    if len(runs.values) < _MANY_VALUES:
        return False
    noise = np.sqrt((runs.lengths**2.0).sum())
    third = len(runs.values) // 3
    return bool(np.abs(runs.smaller - len(p) * runs.values).max() > 2 * noise) and all(
        abs(runs.spacing(end) - 1) < max(_SPACING_TOLERANCE, _STANDARD_ERRORS / np.sqrt(third))
        for end in (slice(third), slice(-third, None))
    )


def _fit_as_adjusted(values: Floats, lengths: Ints, gaps: Floats, smaller: Ints) -> float:
    """The log likelihood of the runs, and of the gaps below them, after Benjamini-Hochberg.

    Where the share of ties is μ, a run is as long as a queue's busy period (Borel's law), and its gap is
    exponential with mean value/(μ·rank). μ is fitted as a power of the value, and must rise with it:
    discrete tests can mimic a constant one.
    """
    tied = np.linspace(0.1, 0.99, 24)[:, None, None] * values ** np.linspace(0.35, 1.25, 5)[:, None]
    rate = tied * smaller / values
    of_lengths = (lengths - 1) * np.log(tied * lengths) - tied * lengths - gammaln(lengths + 1)
    return float((of_lengths + np.log(rate) - rate * gaps).sum(axis=-1).max())


def _fit_as_raw(values: Floats, lengths: Ints, gaps: Floats) -> float:
    """The same for raw p-values that repeat, whose distinct values stay flat or thin out."""
    n = len(values)
    # Weibull gaps: those of discrete tests are more uneven than exponential ones.
    shape = np.array([1, 0.85, 0.7, 0.55])[:, None, None]
    scaled = (gaps / values ** np.linspace(0, 1, 6)[:, None]) ** shape
    of_gaps = np.log(shape * scaled / scaled.mean(axis=-1, keepdims=True) / gaps).sum(axis=-1).max() - n
    # Copies come in a geometric number, which for discrete tests grows with the gap; or with a heavy tail.
    copies = (lengths.mean() - 1) * (gaps / gaps.mean()) ** np.array([0, 0.25, 0.5, 1])[:, None]
    geometric = (xlogy(lengths - 1, copies) - lengths * np.log1p(copies)).sum(axis=-1).max()
    power = np.linspace(1.2, 5, 20)
    heavy = (-power * np.log(lengths).sum() - n * np.log(zeta(power))).max()
    return float(of_gaps + max(geometric, heavy))


def _likelier_adjusted(runs: _Runs) -> bool:
    """The one sign that shows in a few hundred tests of which many are real effects."""
    if len(runs.values) < 3:
        return False
    at = np.arange(1, len(runs.values), len(runs.values) // _MOST_RUNS_FITTED + 1)
    seen = runs.values[at], runs.lengths[at], runs.values[at] - runs.values[at - 1]
    return _fit_as_adjusted(*seen, runs.smaller[at]) - _fit_as_raw(*seen) > _CONVINCING


def looks_adjusted(sorted_p: Floats) -> bool:
    inner = slice(*sorted_p.searchsorted([_LOWEST, 1 - 1e-9], "right"))
    size = inner.stop - inner.start
    # A look at some neighbours spares most long lists the rest.
    stride = size // _ENOUGH_TO_JUDGE + 1
    tied = sorted_p[inner][:-1:stride] == sorted_p[inner][1::stride]
    if size < 2 or tied.mean() < _FEWEST_TIED:
        return False
    starts = inner.start + np.flatnonzero(np.diff(sorted_p[inner], prepend=0))
    runs = _Runs(sorted_p[starts], np.diff(starts, append=inner.stop), starts)
    if _discrete(sorted_p, runs):
        return False
    return _likelier_adjusted(runs) or (
        _longer_than_rounding_makes(sorted_p, runs)
        and (_crowd_towards_one(runs) or _spaced_as_adjusted(sorted_p, runs))
    )
