"""Adaptive procedures whose estimate of π0 is built into a fixed, bent curve."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, ratio
from fdrcore.procedures.base import FixedCurve, WithLambda
from fdrcore.procedures.ranked import Ranked


def _optimal_curve(i: Floats, n: int, alpha: float) -> Floats:
    """αi/(n − (1−α)i), written so that it is exactly 1 at i = n."""
    return np.asarray(alpha * i / (n - i + alpha * i))


def _optimal_curve_levels(data: Ranked, n: int) -> Floats:
    return ratio(data.p * (n - data.rank), (1 - data.p) * data.rank)


@dataclass(frozen=True)
class BR1S(WithLambda, FixedCurve):
    """Blanchard and Roquain's one-stage procedure, BR-1S.

    It steps up along the fixed curve min((1−λ)αi/(m−i+1), λ). It controls the false discovery rate
    (FDR) for independent tests. Its key is "br1s".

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
    >>> fdrcore.adjust(p, fdrcore.BR1S()).n_rejected
    6
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        lam = self.lam_at(alpha)
        return np.minimum((1 - lam) * alpha * i / (m - i + 1), lam)

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        lam = self.lam_at(alpha)
        under_cap = int(data.count_at_most(lam).item())
        p, i = data.p[:under_cap], data.rank[:under_cap]
        levels = np.full_like(data.p, np.inf)
        levels[:under_cap] = p * (data.m - i + 1) / ((1 - lam) * i)
        return levels


@dataclass(frozen=True)
class AORC(FixedCurve):
    """The asymptotically optimal rejection curve, αi/(m−(1−α)i).

    It ends at 1, so stepping up along it would reject every test. It is for `thresholds` only; `BR1S`,
    `FDR09` and `GBS` repair its end. Its key is "aorc".

    References
    ----------
    Finner, H., Dickhaus, T. and Roters, M. (2009). On the false discovery rate and an asymptotically
    optimal rejection curve. Annals of Statistics 37, 596–618.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.thresholds(fdrcore.AORC(), m=4).round(3).tolist()
    [0.016, 0.048, 0.13, 1.0]
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return _optimal_curve(i, m, alpha)

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        return _optimal_curve_levels(data, data.m)


@dataclass(frozen=True)
class FDR09(FixedCurve):
    """Finner, Dickhaus and Roters' procedure, which caps the `AORC`.

    It steps up along the lower of the AORC and αi/(ηm). It controls the false discovery rate (FDR) for
    independent tests only in the limit of very many. Its key is "fdr09".

    Parameters
    ----------
    eta : float, default 0.5
        The cap η, between 0 and 1. At or under α it is no cap, and every test is rejected.

    References
    ----------
    Finner, H., Dickhaus, T. and Roters, M. (2009). On the false discovery rate and an asymptotically
    optimal rejection curve. Annals of Statistics 37, 596–618.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.FDR09()).n_rejected
    6
    """

    eta: float = 0.5

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.minimum(_optimal_curve(i, m, alpha), alpha * i / (self.eta * m))

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        return np.maximum(_optimal_curve_levels(data, data.m), data.p * (self.eta * data.m) / data.rank)


@dataclass(frozen=True)
class GBS(FixedCurve):
    """Gavrilov, Benjamini and Sarkar's adaptive step-down procedure.

    It steps down along αi/(m+1−(1−α)i). It controls the false discovery rate (FDR) for independent
    tests. Its key is "gbs".

    References
    ----------
    Gavrilov, Y., Benjamini, Y. and Sarkar, S. K. (2009). An adaptive step-down procedure with proven
    FDR control under independence. Annals of Statistics 37, 619–629.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.GBS()).n_rejected
    6
    """

    step_down = True

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return _optimal_curve(i, m + 1, alpha)

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        return _optimal_curve_levels(data, data.m + 1)
