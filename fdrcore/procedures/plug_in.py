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
    """Storey's adaptive procedure, which estimates the share of true nulls from the large p-values.

    It steps up along αGi/m, with G = (1−λ)m/(#{p > λ} + 1). It controls the false discovery rate (FDR)
    for independent tests. Its key is "storey".

    Parameters
    ----------
    lam : float, optional
        The tuning level λ, between 0 and 1. By default it is α, which copes best with correlation.
    cap : bool, default False
        Let no threshold exceed λ.

    References
    ----------
    Storey, J. D., Taylor, J. E. and Siegmund, D. (2004). Strong control, conservative point estimation
    and simultaneous conservative consistency of false discovery rates: a unified approach. Journal of
    the Royal Statistical Society, Series B 66, 187–205.

    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Storey(lam=0.5)).n_rejected
    6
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
    """The adaptive procedure that estimates the share of true nulls from a quantile: Median LSU.

    It steps up along αGi/m, with G = (1−p(k))m/(m−k+1) and k = max(1, ⌊qm⌋). It controls the false
    discovery rate (FDR) for independent tests. Its key is "quant".

    Parameters
    ----------
    q : float, default 0.5
        The quantile of the p-values, above 0 and at most 1.

    References
    ----------
    Benjamini, Y., Krieger, A. M. and Yekutieli, D. (2006). Adaptive linear step-up procedures that
    control the false discovery rate. Biometrika 93, 491–507.

    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Quant()).n_rejected
    6
    """

    q: float = 0.5

    def k0(self, m: int) -> int:
        # 0.29 · 100 falls just short of 29 in floating point.
        return min(max(1, int(with_tolerance(self.q * m))), m)

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        k0 = self.k0(data.m)
        return (1 - data.order_statistic(k0)) * data.m / (data.m - k0 + 1)


@dataclass(frozen=True)
class BKY06(WithLambda, PlugIn):
    """Blanchard and Roquain's variant of Benjamini, Krieger and Yekutieli's two-stage procedure.

    It steps up along αGi/m, with G = (1−λ)m/(m−r+1), where r is the number of Benjamini-Hochberg's
    discoveries at level λ. It controls the false discovery rate (FDR) for independent tests. To match
    other software, use `TSBKY`. Its key is "bky06".

    Parameters
    ----------
    lam : float, optional
        The tuning level λ, between 0 and 1. By default it is α, which copes best with correlation.

    References
    ----------
    Benjamini, Y., Krieger, A. M. and Yekutieli, D. (2006). Adaptive linear step-up procedures that
    control the false discovery rate. Biometrika 93, 491–507.

    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.BKY06()).n_rejected
    6
    """

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return LSU(), self.lam_at(alpha)

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        first, lam = self.first_stage(alpha)
        return _inverse_pi0_after_rejections(data.rejections(first.count(data, lam)), data.m, lam)


@dataclass(frozen=True)
class BR2S(WithLambda, TwoStage):
    """Blanchard and Roquain's two-stage procedure, BR-2S.

    It steps up along αGi/m, with G = (1−λ)m/(m−r+1), where r is the number of discoveries of `BR1S`. It
    controls the false discovery rate (FDR) for independent tests. Its key is "br2s".

    Parameters
    ----------
    lam : float, optional
        The tuning level λ, between 0 and 1. By default it is α, which copes best with correlation.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.BR2S()).n_rejected
    6
    """

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return BR1S(self.lam), alpha

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return _inverse_pi0_after_rejections(r, m, self.lam_at(alpha))


@dataclass(frozen=True)
class TSBKY(TwoStage):
    """Benjamini, Krieger and Yekutieli's two-stage procedure, as in Prism and statsmodels.

    With α′ = α/(1+α), it steps up along α′i/(m−r), where r is the number of Benjamini-Hochberg's
    discoveries at α′. It controls the false discovery rate (FDR) for independent tests. Its key is
    "tsbky".

    References
    ----------
    Benjamini, Y., Krieger, A. M. and Yekutieli, D. (2006). Adaptive linear step-up procedures that
    control the false discovery rate. Biometrika 93, 491–507.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.TSBKY()).n_rejected
    6
    """

    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        return LSU(), self.second_level(alpha)

    def second_level(self, alpha: float) -> float:
        return alpha / (1 + alpha)

    def alpha_for(self, second_levels: Floats) -> Floats:
        return ratio(second_levels, np.maximum(1 - second_levels, 0))

    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        return ratio(m, m - r)
