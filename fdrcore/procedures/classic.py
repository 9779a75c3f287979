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
    """No correction.

    Each p-value is compared with α. Nothing is controlled across the tests. Its key is "uncorrected".

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Uncorrected()).n_rejected
    6
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.full_like(i, alpha)


@dataclass(frozen=True)
class Bonferroni(FixedCurve):
    """Bonferroni's correction.

    Its threshold is α/m. It controls the chance of even one false discovery under any dependence. Its
    key is "bonferroni".

    References
    ----------
    Dunn, O. J. (1961). Multiple comparisons among means. Journal of the American Statistical
    Association 56, 52–64.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Bonferroni()).n_rejected
    1
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return np.full_like(i, alpha / m)


@dataclass(frozen=True)
class Hochberg(FixedCurve):
    """Hochberg's procedure.

    It steps up along α/(m−i+1), and controls the chance of even one false discovery for independent or
    positively dependent (PRDS) tests. Its key is "hochberg".

    References
    ----------
    Hochberg, Y. (1988). A sharper Bonferroni procedure for multiple tests of significance. Biometrika
    75, 800–802.

    Sarkar, S. K. (1998). Some probability inequalities for ordered MTP2 random variables: a proof of
    the Simes conjecture. Annals of Statistics 26, 494–504.

    Benjamini, Y. and Yekutieli, D. (2001). The control of the false discovery rate in multiple testing
    under dependency. Annals of Statistics 29, 1165–1188.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Hochberg()).n_rejected
    1
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / (m - i + 1)


@dataclass(frozen=True)
class Holm(FixedCurve):
    """Holm's procedure.

    It steps down along α/(m−i+1), and controls the chance of even one false discovery under any
    dependence. Its key is "holm".

    References
    ----------
    Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of
    Statistics 6, 65–70.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Holm()).n_rejected
    1
    """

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
    """Šidák's correction.

    Its threshold is 1 − (1−α)^(1/m). It controls the chance of even one false discovery for independent
    tests. Its key is "sidak".

    References
    ----------
    Šidák, Z. (1967). Rectangular confidence regions for the means of multivariate normal distributions.
    Journal of the American Statistical Association 62, 626–633.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Sidak()).n_rejected
    1
    """

    def _tests(self, i: Floats, m: int) -> Floats:
        return np.full_like(i, m)


@dataclass(frozen=True)
class HolmSidak(_SidakCurve):
    """The Holm-Šidák procedure.

    It steps down along 1 − (1−α)^(1/(m−i+1)), and controls the chance of even one false discovery for
    independent tests. Its key is "holm_sidak".

    References
    ----------
    Holland, B. S. and Copenhaver, M. D. (1987). An improved sequentially rejective Bonferroni test
    procedure. Biometrics 43, 417–423.

    Šidák, Z. (1967). Rectangular confidence regions for the means of multivariate normal distributions.
    Journal of the American Statistical Association 62, 626–633.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.HolmSidak()).n_rejected
    1
    """

    step_down = True

    def _tests(self, i: Floats, m: int) -> Floats:
        return m - i + 1


@dataclass(frozen=True)
class LSU(FixedCurve):
    """Benjamini and Hochberg's linear step-up procedure.

    It steps up along αi/m. For independent or positively dependent (PRDS) tests, the false discovery
    rate (FDR) is at most α times the share of true nulls. Its key is "lsu".

    References
    ----------
    Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and
    powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B 57,
    289–300.

    Benjamini, Y. and Yekutieli, D. (2001). The control of the false discovery rate in multiple testing
    under dependency. Annals of Statistics 29, 1165–1188.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.LSU()).n_rejected
    4
    """

    takes_weights = True

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / m * i


@dataclass(frozen=True)
class BY(FixedCurve):
    """Benjamini and Yekutieli's procedure.

    It steps up along αi/(m(1 + 1/2 + … + 1/m)), and controls the false discovery rate (FDR) under any
    dependence. Its key is "by".

    References
    ----------
    Benjamini, Y. and Yekutieli, D. (2001). The control of the false discovery rate in multiple testing
    under dependency. Annals of Statistics 29, 1165–1188.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.BY()).n_rejected
    1
    """

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return Shape("harmonic").threshold(i, m, alpha)


@dataclass(frozen=True)
class Shape(FixedCurve):
    """The step-up procedure with a shape function.

    It steps up along αβ(i)/m, where β(i) sums k·ν(k) for k up to i, and ν is a prior on the number of
    discoveries. It controls the false discovery rate (FDR) under any dependence. Its key is "shape".

    Parameters
    ----------
    prior : {"uniform", "harmonic", "linear", "exponential"} or array_like, default "uniform"
        A name, or m weights. "harmonic" gives Benjamini-Yekutieli.

    References
    ----------
    Blanchard, G. and Roquain, E. (2008). Two simple sufficient conditions for FDR control. Electronic
    Journal of Statistics 2, 963–992.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Shape("linear")).n_rejected
    0
    """

    prior: Prior = "uniform"

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        return alpha / m * shape(self.prior, i, m)


@dataclass(frozen=True)
class Oracle(FixedCurve):
    """Benjamini-Hochberg with the true share of nulls known: the ideal for adaptive procedures.

    It steps up along αi/(π₀m). Real data never reveal π₀, so it is for simulations. Its key is
    "oracle".

    Parameters
    ----------
    pi0 : float, optional
        The share of true nulls. A simulation supplies it if it is left out.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Oracle(0.5)).n_rejected
    6
    """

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
