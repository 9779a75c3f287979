"""Shape functions β(i) = Σ_{k≤i} k·ν(k) for a prior ν on 1..m (Blanchard and Roquain, Section 2.3).

Named priors have closed forms, so that m may be far larger than any array.
"""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from scipy.special import digamma, gammainc

from fdrcore.arrays import SMALLEST_FLOAT, Floats
from fdrcore.errors import InputError
from fdrcore.procedures.stepping import passes

Prior = str | tuple[float, ...]


def _harmonic(i: Floats, m: int) -> Floats:
    return i / (float(digamma(m + 1.0)) + np.euler_gamma)


def _uniform(i: Floats, m: int) -> Floats:
    return i * (i + 1) / (2.0 * m)


def _linear(i: Floats, m: int) -> Floats:
    return i * (i + 1) * (2 * i + 1) / (3.0 * m * (m + 1))


def _exponential(i: Floats, m: int) -> Floats:
    # The textbook sum of k·exp(−ck) cancels badly for i ≪ m; the incomplete gamma function does not.
    c = 1 / (0.15 * m)
    step = -math.expm1(-c)
    partial: Floats = gammainc(2, c * i) + c * i * np.exp(-c * i) * (step - float(gammainc(2, c)) / c)
    return partial / (step * -math.expm1(-c * m))


NAMED_PRIORS: dict[str, Callable[[Floats, int], Floats]] = {
    "uniform": _uniform,
    "harmonic": _harmonic,
    "linear": _linear,
    "exponential": _exponential,
}


def shape(prior: Prior | None, rank: Floats, m: int) -> Floats:
    """β at the given ranks; with no prior, β(i) = i."""
    if prior is None:
        return rank
    if isinstance(prior, str):
        return NAMED_PRIORS[prior](rank, m)
    if len(prior) != m:
        raise InputError(f"prior has {len(prior):,} weights, but there are {m:,} tests. Give one per test.")
    weights = np.array(prior) / max(prior)
    beta = np.cumsum(np.arange(1, m + 1) * weights) / weights.sum()
    # Kept above 0, so that an infinite estimate of 1/π0 times β still rejects.
    return np.asarray(np.maximum(beta[rank.astype(int) - 1], SMALLEST_FLOAT))


def winning_ranks(prior: str, m: int) -> tuple[int, int] | None:
    """The first and last number of discoveries at which a named prior's threshold is above
    Benjamini-Yekutieli's; None if there is none, as for the harmonic prior, which is that procedure.
    """

    def lead(ranks: Floats) -> Floats:
        return shape(prior, ranks, m) / _harmonic(ranks, m)

    def wins(rank: int) -> bool:
        return not passes(lead(np.array([float(rank)])), 1.0).item()

    # The lead rises to one peak, so a search by halves finds where it crosses 1 on each side.
    grid = np.linspace(1, m, min(m, 2000)).round()
    peak = int(grid[lead(grid).argmax()])
    if not wins(peak):
        return None
    first = 1 + bisect_left(range(1, peak + 1), True, key=wins)
    return first, peak - 1 + bisect_left(range(peak, m + 1), True, key=lambda rank: not wins(rank))
