"""A family: tests that are corrected together."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fdrcore.analysis.labels import Groups
from fdrcore.arrays import Floats, Ints, ratio
from fdrcore.errors import InputError, checked_count
from fdrcore.messages import Placeholder, Remedy
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.ranked import Curve, Ranked, WeightedRanked
from fdrcore.text import quoted


@dataclass(frozen=True)
class Tally:
    """What one procedure found, without the per-test detail."""

    discoveries: int
    cutoff: float | None
    pi0: float | None

    @staticmethod
    def over(tallies: "list[Tally]") -> "Tally":
        cutoffs = [tally.cutoff for tally in tallies if tally.cutoff is not None]
        pi0 = tallies[0].pi0 if len(tallies) == 1 else None
        return Tally(sum(tally.discoveries for tally in tallies), max(cutoffs, default=None), pi0)


@dataclass(frozen=True, eq=False)
class Family:
    name: object  # None when all tests are one family
    data: Ranked
    positions: Ints  # in the caller's list, of each value of `data`
    sorted_p: Floats  # raw and ascending, whatever the weights
    level_share: float = 1.0  # of α, which selecting families lowers

    @property
    def weighted(self) -> bool:
        return isinstance(self.data, WeightedRanked)

    @cached_property
    def inverse_density(self) -> Floats:
        """1/f at `sorted_p`, f being Grenander's density: the left slope of the least concave majorant."""
        from scipy.optimize import isotonic_regression  # slow to import, and seldom needed

        values, counts = np.unique(self.sorted_p, return_counts=True)
        # Fitting 1/f in place of f keeps zeros and tiny gaps finite.
        gaps = np.diff(values, prepend=0) * len(self.sorted_p) / counts
        return np.asarray(isotonic_regression(gaps, weights=counts).x.repeat(counts))

    def truncated_from(self, m: int) -> "Family":
        return replace(self, data=Ranked.smallest_of(self.sorted_p, m))

    def with_weights(self, prior: Floats, importance: Floats) -> "Family":
        """Weights are in the caller's order; each family scales its own."""
        m = self.data.m
        u, w = prior[self.positions], importance[self.positions]
        if not u.any():
            where = "" if self.name is None else f" in family {quoted(self.name)}"
            raise InputError(f"Every prior weight{where} is 0. Give at least one test a weight above 0.")
        u, w = u / u.max(), w / w.max()
        w *= m / w.sum()
        u *= m / (u * w).sum()
        scaled = np.where(u > 0, ratio(self.sorted_p, u), np.inf)
        order = np.argsort(scaled, kind="stable")
        # Extended precision keeps a long running sum within the tolerance for ties.
        rank = np.cumsum(w[order], dtype=np.longdouble).astype(float)
        data = WeightedRanked(scaled[order], rank, m, self.sorted_p[order], (u * w)[order], u[order])
        return Family(self.name, data, self.positions[order], self.sorted_p)

    def curve(self, procedure: Procedure, alpha: float) -> Curve:
        """The thresholds that `data.p` is stepped along."""
        return procedure.curve(self.data, alpha * self.level_share)

    def tally(self, procedure: Procedure, alpha: float) -> Tally:
        # The stand-in for a truncated list's other tests is never a discovery.
        count = min(int(procedure.count(self.data, alpha * self.level_share).item()), len(self.positions))
        cutoff = None
        if count:
            data = self.data
            cutoff = float(
                data.raw_p[:count].max() if isinstance(data, WeightedRanked) else data.p[count - 1]
            )
        share = procedure.estimated_pi0(self.data, alpha)
        return Tally(count, cutoff, None if share is None else float(share.item()))

    def thresholds(self, procedure: Procedure, alpha: float) -> Floats:
        """Critical values in this family's order. One above 1 means no more than 1."""
        values = self.data.critical_values(self.curve(procedure, alpha))
        return np.minimum(values[: len(self.positions)], 1)

    def adjusted(self, procedure: Procedure, alpha: float) -> Floats:
        """In this family's order, and not yet capped at 1."""
        return procedure.adjusted(self.data, alpha)[: len(self.positions)]


def clip_to_decisions(adjusted: Floats, alpha: float, discoveries: int) -> Floats:
    """A family's adjusted p-values, capped at 1 and on the side of α that the decisions put them."""
    # α moves a value only by rounding error, when its p-value ties with a threshold.
    np.minimum(adjusted[:discoveries], alpha, out=adjusted[:discoveries])
    np.clip(adjusted[discoveries:], np.nextafter(alpha, 1), 1, out=adjusted[discoveries:])
    return adjusted


def checked_total(total: int, given: int, option: str, where: str = "") -> int:
    total = checked_count(option, total)
    if total < given:
        raise InputError(
            f"The total number of tests is {total:,}, but there are {given:,} p-values{where}.",
            Remedy("Count every test that was run, these included", {option: Placeholder("N")}),
        )
    return total


def split(sorted_p: Floats, order: Ints, groups: Groups | None, total_each: int | None) -> list[Family]:
    """Families in order of first appearance. Tests with no group form one of their own."""
    if groups is None:
        return [Family(None, Ranked.complete(sorted_p), order, sorted_p)]
    codes = groups.codes[order]
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    families = [
        Family(name, Ranked.complete(own := sorted_p[rows]), order[rows], own)
        for name, rows in zip(groups.names, members, strict=False)
        if len(rows)
    ]
    if total_each is None:
        return families
    largest = max(families, key=lambda family: family.data.m)
    total = checked_total(total_each, largest.data.m, "n_tests_each", f" in family {quoted(largest.name)}")
    return [family.truncated_from(total) for family in families]
