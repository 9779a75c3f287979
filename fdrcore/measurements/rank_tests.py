"""Mann-Whitney and signed-rank tests. As in R, each feature has its own choice of exact or normal law."""

from functools import cache

import numpy as np
from scipy.special import ndtr

from fdrcore.arrays import Bools, Floats, Ints

# R's rule: the exact law for fewer values than this in each group, if there is no tie and no zero.
EXACT_UNDER = 50
# 10.3 − 10.1 and 0.3 − 0.1 differ as floats. Digits beyond these, of a feature's largest value, are noise.
_DIGITS_KEPT = 12


@cache
def mann_whitney_law(n1: int, n2: int) -> Floats:
    """P(U = 0), …, P(U = n1·n2) under the null, by which group holds the largest value."""
    if n1 == 0 or n2 == 0:
        return np.ones(1)
    if n1 > n2:
        return mann_whitney_law(n2, n1)
    law = np.zeros(n1 * n2 + 1)
    law[n2:] += n1 / (n1 + n2) * mann_whitney_law(n1 - 1, n2)
    law[:-n1] += n2 / (n1 + n2) * mann_whitney_law(n1, n2 - 1)
    return law


@cache
def signed_rank_law(n: int) -> Floats:
    """P(V = 0), …, P(V = n(n+1)/2) under the null, by the sign of the largest difference."""
    if n == 0:
        return np.ones(1)
    fewer = signed_rank_law(n - 1)
    return (np.pad(fewer, (0, n)) + np.pad(fewer, (n, 0))) / 2


def two_sided_p(law: Floats) -> Floats:
    """The p-value at each point of a symmetric law."""
    lower = law.cumsum()
    return np.asarray(np.minimum(2 * np.minimum(lower, lower[::-1]), 1.0))


def midranks(values: Floats) -> tuple[Floats, Floats]:
    """Ranks down each column, with 0 for a missing value, and each column's Σ(t³ − t) over its ties."""
    order = values.argsort(axis=0)
    ascending = np.take_along_axis(values, order, axis=0)
    position = np.arange(1.0, len(values) + 1)[:, None]
    edges = np.ones((len(values) + 1, values.shape[1]), dtype=bool)
    edges[1:-1] = ascending[1:] != ascending[:-1]
    run_start = np.maximum.accumulate(np.where(edges[:-1], position, 0), axis=0)
    run_end = np.minimum.accumulate(np.where(edges[1:], position, np.inf)[::-1], axis=0)[::-1]
    ranks = np.empty(values.shape)
    np.put_along_axis(ranks, order, (run_start + run_end) / 2, axis=0)
    ranks[np.isnan(values)] = 0
    return ranks, ((run_end - run_start + 1) ** 2 - 1).sum(axis=0)


def _normal_p(statistic: Floats, mean: Floats, variance: Floats) -> Floats:
    """With the continuity correction. Where every value is tied there is no test."""
    distance = np.maximum(np.abs(statistic - mean) - 0.5, 0)
    return np.asarray(2 * ndtr(-distance / np.sqrt(np.where(variance > 0, variance, np.nan))))


def _sizes_among(exact: Bools, *sizes: Ints) -> list[list[int]]:
    return list(np.unique(np.column_stack(sizes)[exact], axis=0).tolist())


def mann_whitney(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """U, the number of pairs of values in which the second group's is larger, and its p-value."""
    n1, n2 = (np.count_nonzero(~np.isnan(group), axis=0) for group in (first, second))
    ranks, ties = midranks(np.concatenate([first, second]))
    u = ranks[len(first) :].sum(axis=0) - n2 * (n2 + 1) / 2
    n = np.maximum(n1 + n2, 2).astype(float)
    p = _normal_p(u, n1 * n2 / 2, n1 * n2 / 12 * (n + 1 - ties / (n * (n - 1))))
    exact = (ties == 0) & (np.maximum(n1, n2) < EXACT_UNDER) & ~np.isnan(p)
    for size1, size2 in _sizes_among(exact, n1, n2):
        alike = exact & (n1 == size1) & (n2 == size2)
        p[alike] = two_sided_p(mann_whitney_law(size1, size2))[u[alike].astype(int)]
    return u, p


def _rounded_differences(first: Floats, second: Floats) -> Floats:
    """In whole units of the last digit kept."""
    largest = np.fmax.reduce(np.fmax(np.abs(first), np.abs(second)), axis=0, initial=1e-290)
    return np.asarray(np.round((second - first) / 10 ** (np.floor(np.log10(largest)) - _DIGITS_KEPT)))


def signed_rank(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """V, the sum of the ranks of the increases, and its p-value. Pairs with no change are dropped."""
    differences = _rounded_differences(first, second)
    unchanged = differences == 0
    differences[unchanged] = np.nan
    n = np.count_nonzero(~np.isnan(differences), axis=0)
    ranks, ties = midranks(np.abs(differences))
    v = (ranks * (differences > 0)).sum(axis=0)
    p = _normal_p(v, n * (n + 1.0) / 4, n * (n + 1.0) * (2 * n + 1) / 24 - ties / 48)
    exact = (ties == 0) & ~unchanged.any(axis=0) & (n < EXACT_UNDER) & (n > 0)
    for (size,) in _sizes_among(exact, n):
        alike = exact & (n == size)
        p[alike] = two_sided_p(signed_rank_law(size))[v[alike].astype(int)]
    return v, p
