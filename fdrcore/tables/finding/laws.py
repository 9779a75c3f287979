"""The p-value that a statistic gives, and the range that its rounding leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, fdtrc, ndtr, ndtri, stdtr, stdtrit

from fdrcore.arrays import Floats
from fdrcore.tables.cells.rounded import Rounded

DEFAULT_LEVEL = 0.95
# Of an interval's half-width. Profile-likelihood limits are off centre by more, unless they equal Wald's.
_OFF_CENTRE = 0.03
_ANY_SIZE = 30.0  # for correlations with no n, of which only the order can be used


@dataclass(frozen=True, eq=False)
class ImpliedP:
    """Two-sided; for F and χ², the upper tail. NaN where the numbers give none."""

    p: Floats
    low: Floats
    high: Floats
    signed: Floats  # the statistic, if it has a direction; otherwise NaN


def _size(number: Rounded) -> Rounded:
    ends = np.abs([number.low, number.high])
    spans_zero = (number.low <= 0) & (number.high >= 0)
    return Rounded(np.abs(number.value), np.where(spans_zero, 0, ends.min(axis=0)), ends.max(axis=0))


def _logarithm(number: Rounded) -> Rounded:
    value = np.where(number.value > 0, number.value, np.nan)
    return Rounded(np.log(value), np.log(number.low.clip(0)), np.log(number.high))


def _quotient(estimate: Rounded, error: Rounded) -> Rounded:
    size, positive = _size(estimate), np.where(error.value > 0, error.value, np.nan)
    return Rounded(size.value / positive, size.low / error.high, size.high / error.low.clip(0))


def _standard_error(estimate: Rounded, lower: Rounded, upper: Rounded, quantile: Floats) -> Rounded:
    """NaN where the interval is not symmetric about the estimate, and so was not made from one."""
    width = upper.value - lower.value
    spare = _OFF_CENTRE * width / 2
    centred = (estimate.low - spare <= (lower.high + upper.high) / 2) & (
        estimate.high + spare >= (lower.low + upper.low) / 2
    )
    widths = (np.where(centred, width, np.nan), upper.low - lower.high, upper.high - lower.low)
    return Rounded(*(one / (2 * quantile) for one in widths))


@np.errstate(all="ignore")
def estimate_and_error(numbers: Mapping[str, Rounded]) -> tuple[Rounded, Rounded]:
    """An estimate and its standard error, given or taken from an interval. A ratio's are on the log scale."""
    if "se" in numbers:
        return numbers["estimate"], numbers["se"]
    estimate, lower, upper = numbers.get("ratio") or numbers["estimate"], numbers["lower"], numbers["upper"]
    if "ratio" in numbers:
        estimate, lower, upper = map(_logarithm, (estimate, lower, upper))
    level = numbers["level"].value if "level" in numbers else np.full(len(lower.value), DEFAULT_LEVEL)
    share = (1 + np.where(level > 1, level / 100, level)) / 2
    quantile = stdtrit(numbers["df"].value, share) if "df" in numbers else ndtri(share)
    return estimate, _standard_error(estimate, lower, upper, quantile)


def _as_t(numbers: Mapping[str, Rounded], df: Rounded | None) -> tuple[Floats, Rounded]:
    """The sign and the size of a statistic that follows Student's law, or the normal one."""
    if given := numbers.get("t") or numbers.get("z"):
        return np.sign(given.value), _size(given)
    if "r" in numbers:
        assert df is not None
        r = _size(numbers["r"])
        sizes = (r.value, r.low, r.high.clip(max=1))
        return np.sign(numbers["r"].value), Rounded(
            *(one * np.sqrt(df.value / (1 - one**2)) for one in sizes)
        )
    estimate, error = estimate_and_error(numbers)
    return np.sign(estimate.value), _quotient(estimate, error)


def _two_tails(size: Floats, df: Floats | float) -> Floats:
    return np.asarray(2 * ndtr(-size) if np.all(np.isinf(df)) else 2 * stdtr(df, -size))


def _f_tail(f: Floats, df: Floats | float, df2: Floats | float) -> Floats:
    return np.asarray(chdtrc(df, df * f) if np.all(np.isinf(df2)) else fdtrc(df, df2, f))


def _degrees(given: Rounded | None, fewest: float) -> tuple[Floats | float, ...]:
    """The error's degrees of freedom, the most that they could be and the fewest."""
    if given is None:
        return np.inf, np.inf, fewest
    return given.value, given.high, np.maximum(given.low, given.value / 2)


@np.errstate(all="ignore")
def implied_p(numbers: Mapping[str, Rounded], fewest_df: float = np.inf) -> ImpliedP:
    """`numbers` are by role. Absent degrees of freedom are 1 for an effect, and unlimited for the error.

    The range also allows for absent degrees of freedom of the error to be as few as `fewest_df`.
    """
    df = numbers.get("df")
    if "r" in numbers and df is None:
        n = numbers["n"].value if "n" in numbers else np.full(len(numbers["r"].value), _ANY_SIZE)
        df = Rounded(n - 2, n - 2, n - 2)
    if given := numbers.get("f") or numbers.get("chi2"):
        effect = 1.0 if df is None else np.where(df.value > 0, df.value, np.nan)
        scale = 1.0 if "f" in numbers else effect  # χ²/df is F with no limit to the second df
        sizes = (np.where(given.value >= 0, given.value, np.nan), given.high, given.low.clip(0))
        error = _degrees(numbers.get("df2"), fewest_df if "f" in numbers else np.inf)
        p, *ends = (_f_tail(size / scale, effect, df2) for size, df2 in zip(sizes, error, strict=True))
        signed = np.full(len(p), np.nan)
    else:
        sign, size = _as_t(numbers, df)
        error = _degrees(df, np.inf if "z" in numbers else fewest_df)
        p, *ends = map(_two_tails, (size.value, size.high, size.low), error)
        signed = sign * size.value
    return ImpliedP(p, np.fmin(p, np.fmin(*ends)), np.fmax(p, np.fmax(*ends)), signed)
