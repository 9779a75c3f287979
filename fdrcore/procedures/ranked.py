"""Sorted p-values with their ranks: all that a procedure sees of the data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats, Ints
from fdrcore.procedures.stepping import passes, step_down_count, step_up_count, with_tolerance

Curve = Callable[[Floats], Floats]
"""A threshold collection: non-decreasing thresholds for any ranks."""

_WORTH_BOUNDING = 4096  # p-values: fewer are quicker to walk whole


@dataclass(frozen=True, eq=False)
class Line:
    """The curve Δ(i) = slope·i, with a slope for each replication."""

    slope: Floats

    def __call__(self, i: Floats) -> Floats:
        return self.slope * i


@dataclass(frozen=True, eq=False)
class Ranked:
    """p-values ascending along the last axis; any axes before it are replications.

    A statistic of one replication keeps a last axis of length 1, so that it broadcasts against `p`.
    """

    p: Floats
    rank: Floats
    m: int

    @staticmethod
    def complete(sorted_p: Floats) -> "Ranked":
        m = sorted_p.shape[-1]
        return Ranked(sorted_p, np.arange(1.0, m + 1), m)

    @staticmethod
    def smallest_of(sorted_p: Floats, m: int) -> "Ranked":
        """The smallest of m tests, the rest counting as p = 1.

        Thresholds never fall, so if any of the rest passes the last does: it stands for them all.
        """
        if m == len(sorted_p):
            return Ranked.complete(sorted_p)
        return Ranked(np.append(sorted_p, 1.0), np.append(np.arange(1.0, len(sorted_p) + 1), m), m)

    def steps(self, curve: Curve, step_down: bool = False) -> Ints:
        """How many of the leading p-values stepping along `curve` rejects."""
        end = self._reach(curve)
        if step_down:
            return step_down_count(self.p[..., :end], curve(self.rank[:end]))
        if isinstance(curve, Line) and self.p.ndim > 1:
            return step_up_count(self._descending_over_rank, curve.slope)
        return step_up_count(self._descending[..., -end:], curve(self.rank[:end][::-1]))

    @cached_property
    def _descending(self) -> Floats:
        if self.p.ndim == 1:
            return self.p[::-1]
        # A block is walked by many procedures. NumPy is fastest along a long, contiguous axis.
        return self.p[..., ::-1].copy(order="F" if len(self.p) > 4 * self.m else "C")

    @cached_property
    def _descending_over_rank(self) -> Floats:
        # One division serves every line, in place of a block of thresholds for each.
        return self._descending / self.rank[::-1].copy()

    def _reach(self, curve: Curve) -> int:
        """A bound on the rejections: nothing above the last candidate's threshold can pass."""
        end: int = self.p.shape[-1]
        while self.p.ndim == 1 and end > _WORTH_BOUNDING:
            under = int(self.p.searchsorted(with_tolerance(curve(self.rank[end - 1 : end])).item(), "right"))
            if under > 0.9 * end:
                break
            end = max(under, 1)
        return end

    def rejections(self, steps: Ints) -> Floats:
        """The number of tests that `steps` leading p-values stand for."""
        return np.where(steps > 0, self.rank[steps - 1], 0.0)[..., None]

    def count_at_most(self, level: float) -> Floats:
        if self.p.ndim == 1:
            return np.array([self.p.searchsorted(with_tolerance(level), "right")], dtype=float)
        return step_down_count(self.p, level)[..., None].astype(float)

    def count_at_least(self, levels: Floats) -> Floats:
        """One count for each of `levels`, along the last axis."""
        if self.p.ndim == 1:
            return np.asarray(self.m - self.p.searchsorted(levels / with_tolerance(1.0)), dtype=float)
        reached = with_tolerance(self.p)
        return np.stack(
            [np.count_nonzero(reached >= level, axis=-1) for level in levels], axis=-1, dtype=float
        )

    def order_statistic(self, k: int) -> Floats:
        at = min(k, self.p.shape[-1])
        return self.p[..., at - 1 : at]

    def storey_denominator(self, lam: float) -> Floats:
        """#{p > λ} + 1."""
        return self.m - self.count_at_most(lam) + 1

    def critical_values(self, curve: Curve) -> Floats:
        """What each raw p-value is compared with."""
        return curve(self.rank)


@dataclass(frozen=True, eq=False)
class WeightedRanked(Ranked):
    """`p` holds p/u for prior weights u, and `rank` the running sum of importance weights w."""

    raw_p: Floats
    mass: Floats  # u·w, summing to m
    prior: Floats  # u

    def critical_values(self, curve: Curve) -> Floats:
        return curve(self.rank) * self.prior

    def storey_denominator(self, lam: float) -> Floats:
        return np.array([self.mass.max() + self.mass[~passes(self.raw_p, lam)].sum()])


@dataclass(frozen=True, eq=False)
class CrossWeightedRanked(WeightedRanked):
    """With learned prior weights. A p-value above τ is never rejected, and G came with the weights."""

    tau: float
    inverse_pi0: float

    def critical_values(self, curve: Curve) -> Floats:
        return np.minimum(super().critical_values(curve), self.tau)

    def storey_denominator(self, lam: float) -> Floats:
        return np.array([(1 - lam) * self.m / self.inverse_pi0])
