"""The two patterns of correlation that no shared factor gives: negative equal correlation, and AR(1).

Arrays have a row for each replication and a column for each test.
"""

import math
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats


def negatively_correlated(z: Floats, rho: float, size: int) -> Floats:
    """Equal correlation within each run of `size` tests, by shrinking the run's mean."""
    starts = np.arange(0, z.shape[1], size)
    sizes = np.diff(starts, append=z.shape[1])
    means = np.add.reduceat(z, starts, axis=1) / sizes
    mean_scale = np.sqrt(np.maximum(1 + (sizes - 1) * rho, 0))
    x: Floats = math.sqrt(1 - rho) * z + np.repeat((mean_scale - math.sqrt(1 - rho)) * means, sizes, axis=1)
    return x


def autoregressive(z: Floats, rho: float) -> Floats:
    from scipy.signal import lfilter  # slow to import, and seldom needed

    steps = z * math.sqrt(1 - rho**2)
    steps[:, 0] = z[:, 0]
    return np.asarray(lfilter([1.0], [1.0, -rho], steps))


class Regression(NamedTuple):
    """Given those before it, test i's value is slope[i]·state + √variance[i]·(a fresh normal)."""

    slope: Floats
    variance: Floats
    carried: Floats  # the next state is carried[i]·state + the value


def regression_on_sum(rho: float, m: int, size: int) -> Regression:
    """Equal correlation: the state is the sum of the run's earlier values."""
    earlier = np.arange(m) % size
    carried = (earlier > 0).astype(float)
    slope = carried * rho / (1 + np.maximum(earlier - 1, 0) * rho)
    return Regression(slope, np.maximum(1 - earlier * rho * slope, 0), carried)


def regression_on_previous(rho: float, m: int) -> Regression:
    """AR(1): the state is the previous value."""
    slope = np.where(np.arange(m) > 0, rho, 0.0)
    return Regression(slope, 1 - slope**2, np.zeros(m))


def sums_of_squares(regression: Regression, along: Floats, across: Floats) -> Floats:
    """Each test's sum of squares over df independent samples of the correlated tests.

    Turn the df axes so that the state lies along the first. Then only its length matters, and the fresh
    noise is one normal draw `along` it and a χ²(df − 1) `across` it.
    """
    fresh_along = (along * np.sqrt(regression.variance)).T.copy()
    sums = (across * regression.variance).T.copy()
    length = np.zeros(len(along))
    for slope, carried, fresh, total in zip(
        regression.slope.tolist(), regression.carried.tolist(), fresh_along, sums, strict=True
    ):
        value = slope * length + fresh
        length = np.sqrt((carried * length + value) ** 2 + total)
        total += value**2
    return np.ascontiguousarray(sums.T)
