"""Procedures that do not adapt to the share of true nulls."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, ratio
from fdrcore.errors import InputError
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.shapes import Prior, shape


@dataclass(frozen=True)
class Uncorrected(FixedCurve):
    """Δ(i) = α. Controls nothing across tests."""

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.full_like(i, alpha)


@dataclass(frozen=True)
class Bonferroni(FixedCurve):
    """Δ(i) = α/m. Controls the FWER under any dependence."""

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.full_like(i, alpha / m)


@dataclass(frozen=True)
class Hochberg(FixedCurve):
    """Δ(i) = α/(m−i+1). Controls the FWER under independence or PRDS."""

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / (m - i + 1)


@dataclass(frozen=True)
class Holm(FixedCurve):
    """Hochberg's thresholds, stepping down. Controls the FWER under any dependence."""

    step_down = True

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return Hochberg().threshold(i, m, alpha)


class _SidakCurve(FixedCurve):
    """Δ(i) = 1 − (1−α)^(1/n), with n tests to pay for at rank i."""

    @abstractmethod
    def _tests(self, i: Floats, m: int) -> Floats: ...

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.asarray(-np.expm1(np.log1p(-alpha) / self._tests(i, m)))

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.abs(np.expm1(np.log1p(-data.p) * self._tests(data.rank, data.m))))


@dataclass(frozen=True)
class Sidak(_SidakCurve):
    """Δ(i) = 1 − (1−α)^(1/m). Controls the FWER under independence."""

    def _tests(self, i: Floats, m: int) -> Floats:
        return np.full_like(i, m)


@dataclass(frozen=True)
class HolmSidak(_SidakCurve):
    """Steps down along Δ(i) = 1 − (1−α)^(1/(m−i+1)). Controls the FWER under independence."""

    step_down = True

    def _tests(self, i: Floats, m: int) -> Floats:
        return m - i + 1


@dataclass(frozen=True)
class LSU(FixedCurve):
    """Benjamini and Hochberg's linear step-up, Δ(i) = αi/m. FDR ≤ π0·α under independence or PRDS."""

    takes_weights = True

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / m * i


@dataclass(frozen=True)
class BY(FixedCurve):
    """Benjamini-Yekutieli, Δ(i) = αi/(m(1 + 1/2 + … + 1/m)). FDR ≤ π0·α under any dependence."""

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return Shape("harmonic").threshold(i, m, alpha)


@dataclass(frozen=True)
class Shape(FixedCurve):
    """Δ(i) = αβ(i)/m for a named prior or m prior weights. FDR ≤ π0·α under any dependence."""

    prior: Prior = "uniform"

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / m * shape(self.prior, i, m)


@dataclass(frozen=True)
class Oracle(FixedCurve):
    """LSU at level α/π0 for a known π0. A simulation supplies the true one when it is left out."""

    pi0: float | None = None

    def _known_pi0(self) -> float:
        if self.pi0 is None:
            raise InputError(
                "The oracle needs the true share of nulls, as in oracle:pi0=0.8. "
                "To have it estimated, use storey."
            )
        return self.pi0

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return ratio(alpha, self._known_pi0() * m) * i

    def estimated_pi0(self, data: Ranked, alpha: float) -> Floats:
        return np.array([self._known_pi0()])
