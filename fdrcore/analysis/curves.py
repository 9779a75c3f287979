"""Several threshold collections side by side, with or without p-values to stop on."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.procedures.base import FixedCurve, Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.dependence import BRDep
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.stepping import passes

_VERY_MANY = 10**12


@dataclass(frozen=True, eq=False)
class CurveSet:
    """Without `sorted_p`, the procedures must be fixed curves."""

    procedures: tuple[Procedure, ...]
    m: int
    alpha: float
    sorted_p: Floats | None = None

    @cached_property
    def _data(self) -> Ranked:
        return Ranked.smallest_of(np.empty(0) if self.sorted_p is None else self.sorted_p, self.m)

    def at(self, ranks: Floats) -> list[Floats]:
        """Each procedure's thresholds, which mean no more above 1 than at 1."""
        return [np.minimum(one.curve(self._data, self.alpha)(ranks), 1) for one in self.procedures]

    def over_lsu(self, values: Floats, ranks: Floats) -> Floats:
        return values / LSU().threshold(ranks, self.m, self.alpha)

    @cached_property
    def stops(self) -> list[int]:
        """How many tests each procedure rejects."""
        if self.sorted_p is None:
            return []
        return [
            int(self._data.rejections(one.count(self._data, self.alpha)).item()) for one in self.procedures
        ]

    @cached_property
    def stop_heights(self) -> list[float]:
        """Each procedure's threshold where it stops."""
        return [
            min(one.curve(self._data, self.alpha)(np.array([max(stop, 1.0)])).item(), 1.0)
            for one, stop in zip(self.procedures, self.stops, strict=False)
        ]

    def stretches(self, procedure: Procedure) -> tuple[int, int | None]:
        """How many first ranks are stricter than LSU's, and the rank from which the curve is flat."""
        curve, m = procedure.curve(self._data, self.alpha), self.m

        def threshold(rank: int) -> float:
            return float(curve(np.array([float(rank)])).item())

        def reaches_lsu(rank: int) -> bool:
            return bool(passes(self.alpha * rank / m, threshold(rank)))

        flat = 1 + bisect_left(range(1, m + 1), True, key=lambda rank: threshold(rank) >= threshold(m))
        # Up to its cap the curve gains on LSU, so a search by halves finds where it draws level.
        stricter = bisect_left(range(1, flat + 1), True, key=reaches_lsu)
        return m if stricter == flat else stricter, flat if flat < m else None


def brdep_over_lsu(first_stage_share: float, alpha: float = 0.05) -> float:
    """BR-dep's line as a multiple of LSU's, once its first stage has rejected this share of the tests."""
    inverse_pi0 = BRDep().inverse_pi0_after(np.array([first_stage_share]), 1, alpha).item()
    return float(inverse_pi0 * BRDep().second_level(alpha) / alpha)


@dataclass(frozen=True, eq=False)
class WorstCase:
    """The FDR against π0 when every real effect has p = 0, for very many independent tests."""

    pi0: Floats
    fdr: Floats

    @property
    def peak(self) -> float:
        return float(self.fdr.max())

    @property
    def peak_at(self) -> float:
        """The largest π0 at which the peak is reached."""
        return float(self.pi0[self.fdr >= self.peak * (1 - 1e-9)][-1])

    def exceeds(self, alpha: float) -> bool:
        return self.peak > alpha * (1 + 1e-4)  # beyond the error of the grid


def worst_case(procedure: FixedCurve, alpha: float) -> WorstCase:
    """A share 1 − π0 + π0·t of the p-values lies under t. So a curve t(x) that stops at a share x of the
    ranks has π0 = (1 − x)/(1 − t), and an FDR of π0·t/x. The AORC is the curve that makes this α."""
    x = np.maximum(np.linspace(0, 1, 20_001), 1e-7)
    t = np.minimum(procedure.threshold(x * _VERY_MANY, _VERY_MANY, alpha), 1)
    passes_up_to = np.divide(1 - x, 1 - t, out=np.full_like(x, np.inf), where=t < 1)
    if procedure.step_down:
        passes_up_to = np.minimum.accumulate(passes_up_to)
    else:
        passes_up_to = np.maximum.accumulate(passes_up_to[::-1])[::-1]
    pi0 = np.linspace(0, 1, 1001)
    stop = np.maximum((-passes_up_to).searchsorted(-pi0, "right") - 1, 0)
    return WorstCase(pi0, pi0 * t[stop] / x[stop])
