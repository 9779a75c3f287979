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
    """Blanchard and Roquain's two-stage procedure for dependent tests, BR-dep.

    A first step-up at α/(2κ) sets the slope of a second at α/2. It controls the false discovery rate
    (FDR) for independent or positively dependent (PRDS) tests, and with a prior under any dependence.
    It beats Benjamini-Hochberg only when most tests have a strong effect. Its key is "brdep".

    Parameters
    ----------
    kappa : float, default 2
        The parameter κ, at least 2. A larger one makes the first stage stricter.
    prior : {"uniform", "harmonic", "linear", "exponential"} or array_like, optional
        As for `Shape`.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.BRDep()).n_rejected
    1
    """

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
    """Blanchard and Roquain's procedure for dependent tests, with Holm's as its first stage.

    It steps up along (α/2)·i/(m−r), where r is the number of Holm's discoveries at α/2. It controls the
    false discovery rate (FDR) for independent or positively dependent (PRDS) tests, and with a prior
    under any dependence. Its key is "brdep_holm".

    Parameters
    ----------
    prior : {"uniform", "harmonic", "linear", "exponential"} or array_like, optional
        As for `Shape`.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.BRDepHolm()).n_rejected
    1
    """

    prior: Prior | None = None

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return Holm(), alpha / 2

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return ratio(m, m - r)
