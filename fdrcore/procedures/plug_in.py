"""Procedures that estimate 1/π0 and run the linear step-up with it (Blanchard and Roquain, Section 3.2)."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, ratio
from fdrcore.procedures.base import FixedCurve, PlugIn, TwoStage, WithLambda
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.one_stage import BR1S
from fdrcore.procedures.ranked import Curve, Ranked
from fdrcore.procedures.stepping import passes, with_tolerance


def _inverse_pi0_after_rejections(r: Floats, m: int, lam: float) -> Floats:
    return (1 - lam) * m / (m - r + 1)


@dataclass(frozen=True)
class Storey(WithLambda, PlugIn):
    """G = (1−λ)m/(#{p > λ} + 1). Controls the FDR under independence. λ defaults to α.

    With `cap`, no threshold exceeds λ.
    """

    takes_weights = True

    cap: bool = False

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        lam = self.lam_at(alpha)
        return (1 - lam) * data.m / data.storey_denominator(lam)

    def curve(self, data: Ranked, alpha: float) -> Curve:
        line = super().curve(data, alpha)
        return (lambda i: np.minimum(line(i), self.lam_at(alpha))) if self.cap else line

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        levels = super().passing_levels(data, alpha)
        if self.cap:
            levels[~passes(data.p, self.lam_at(alpha))] = np.inf
        return levels


@dataclass(frozen=True)
class Quant(PlugIn):
    """G = (1−p(k0))m/(m−k0+1) with k0 = max(1, ⌊qm⌋). Controls the FDR under independence."""

    q: float = 0.5

    def k0(self, m: int) -> int:
        # 0.29 · 100 falls just short of 29 in floating point.
        return min(max(1, int(with_tolerance(self.q * m))), m)

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        k0 = self.k0(data.m)
        return (1 - data.order_statistic(k0)) * data.m / (data.m - k0 + 1)


@dataclass(frozen=True)
class BKY06(WithLambda, PlugIn):
    """G = (1−λ)m/(m−r+1), r being LSU's count at level λ. Controls the FDR under independence."""

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return LSU(), self.lam_at(alpha)

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        first, lam = self.first_stage(alpha)
        return _inverse_pi0_after_rejections(data.rejections(first.count(data, lam)), data.m, lam)


@dataclass(frozen=True)
class BR2S(WithLambda, TwoStage):
    """G = (1−λ)m/(m−r+1), r being BR-1S-λ's count at level α. Controls the FDR under independence."""

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return BR1S(self.lam), alpha

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return _inverse_pi0_after_rejections(r, m, self.lam_at(alpha))


@dataclass(frozen=True)
class TSBKY(TwoStage):
    """Benjamini, Krieger and Yekutieli's original: both stages at α/(1+α), and G = m/(m−r)."""

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return LSU(), self.second_level(alpha)

    def second_level(self, alpha: float) -> float:
        return alpha / (1 + alpha)

    def alpha_for(self, second_levels: Floats) -> Floats:
        return ratio(second_levels, np.maximum(1 - second_levels, 0))

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return ratio(m, m - r)
