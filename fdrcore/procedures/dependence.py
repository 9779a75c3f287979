"""Adaptive procedures with a proof for dependent tests (Blanchard and Roquain, Section 4)."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, ratio
from fdrcore.procedures.base import FixedCurve, TwoStage
from fdrcore.procedures.classic import LSU, Holm, Shape
from fdrcore.procedures.shapes import Prior
from fdrcore.procedures.stepping import passes


class _HalfLevel(TwoStage):
    """Half of α pays for the first stage's mistakes; the second stage runs on the other half."""

    prior: Prior | None

    def second_level(self, alpha: float) -> float:
        return alpha / 2

    def alpha_for(self, second_levels: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return 2 * second_levels

    def shape_prior(self) -> Prior | None:
        return self.prior


@dataclass(frozen=True)
class BRDep(_HalfLevel):
    """G = F(r/m) after a step-up at α/(2κ). Controls the FDR under PRDS; with a prior, always."""

    kappa: float = 2.0
    prior: Prior | None = None

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return LSU() if self.prior is None else Shape(self.prior), alpha / 2 / self.kappa

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        # The paper's F, rearranged to avoid its cancellation as r nears m.
        left = (m - r) / m
        root = np.sqrt(np.maximum(1 - 4 * left / self.kappa, 0))
        return np.where(passes(r / m, 1 / self.kappa), 1.0, ratio(1 + root, 2 * left))


@dataclass(frozen=True)
class BRDepHolm(_HalfLevel):
    """G = m/(m−r) after Holm at α/2. Controls the FDR under PRDS; with a prior, always."""

    prior: Prior | None = None

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return Holm(), alpha / 2

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return ratio(m, m - r)
