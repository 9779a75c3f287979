"""Closed forms from Blanchard and Roquain (2009), with the corrections listed in docs/methods.md."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore.errors import InputError, checked_alpha, checked_count, checked_number
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.dependence import BRDep
from fdrcore.procedures.plug_in import BKY06, BR2S, Quant, Storey
from fdrcore.procedures.specs import Method, label, parse

__all__ = [
    "brdep_break_even",
    "critical_mean",
    "fdr_all_equal",
    "lsu_fdr",
    "oracle_fdr",
    "storey_stricter_bound",
]


def lsu_fdr(pi0: float, alpha: float = 0.05) -> float:
    """Give the exact FDR of Benjamini and Hochberg's linear step-up (LSU), for independent tests.

    Parameters
    ----------
    pi0 : float
        The share of tests with no real effect.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    float
        The product of `pi0` and `alpha`.

    References
    ----------
    Benjamini, Y. and Yekutieli, D. (2001). The control of the false discovery rate in multiple testing
    under dependency. Annals of Statistics 29, 1165–1188.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.theory.lsu_fdr(0.5)
    0.025
    """
    return checked_number("pi0", pi0, 0, 1, "[]") * checked_alpha(alpha)


def oracle_fdr(pi0: float, alpha: float = 0.05) -> float:
    """Give the exact FDR of the oracle, which knows the share of true nulls, for independent tests.

    Parameters
    ----------
    pi0 : float
        The share of tests with no real effect.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    float
        The level; or `pi0` if that is less, since the oracle then rejects everything.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.theory.oracle_fdr(0.5)
    0.05
    """
    return min(checked_number("pi0", pi0, 0, 1, "[]"), checked_alpha(alpha))


def fdr_all_equal(method: Method, m: int, alpha: float = 0.05) -> float:
    """Give a method's FDR when no effect is real and all the tests are one and the same.

    That is the simulation's model at `pi0=1` and `rho=1`, the extreme of positive correlation.

    Parameters
    ----------
    method : str or procedure
        One with a fixed curve, or "storey", "quant", "bky06" or "br2s".
    m : int
        The number of tests.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    float
        The exact FDR.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> [round(fdrcore.theory.fdr_all_equal(one, 100), 3) for one in ("storey", "storey:lam=0.5")]
    [0.05, 0.5]
    """
    procedure, m, alpha = parse(method), checked_count("m", m), checked_alpha(alpha)
    if isinstance(procedure, FixedCurve):
        deciding_rank = np.array([1.0 if procedure.step_down else float(m)])
        return min(procedure.threshold(deciding_rank, m, alpha).item(), 1.0)
    if isinstance(procedure, Quant):
        return alpha / (1 + alpha - (procedure.k0(m) - 1) / m)
    if isinstance(procedure, Storey | BKY06 | BR2S):
        lam = procedure.lam_at(alpha)
        reach = alpha * (1 - lam) * m
        capped = isinstance(procedure, Storey) and procedure.cap
        return min(lam, reach) + (0.0 if capped else max(0.0, reach / (m + 1) - lam))
    raise InputError(f"There is no closed form for {label(procedure)}. Use simulate with pi0=1 and rho=1.")


def critical_mean(pi0: float, alpha: float = 0.05) -> float:
    """Give the effect size past which BR-1S finds more than Benjamini-Hochberg.

    This is for very many independent one-sided z-tests, and BR-1S with λ = α.

    Parameters
    ----------
    pi0 : float
        The share of tests with no real effect.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    float
        The mean of the real effects' statistics. It is infinite from `pi0` = 1/(1 + α) on, where BR-1S
        never does.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> round(fdrcore.theory.critical_mean(0.5), 4)
    1.5111
    """
    pi0, alpha = checked_number("pi0", pi0, 0, 1, "[]"), checked_alpha(alpha)
    if pi0 >= 1 / (1 + alpha):
        return math.inf
    return float(ndtri(alpha**2 * (1 / alpha - pi0) / (1 - pi0)) - ndtri(alpha**2))


def storey_stricter_bound(m: int, pi0: float, mu: float, lam: float) -> float:
    """Bound the chance that Storey's procedure is stricter than Benjamini-Hochberg.

    This is Hoeffding's inequality, for independent one-sided z-tests.

    Parameters
    ----------
    m : int
        The number of tests.
    pi0 : float
        The share of tests with no real effect.
    mu : float
        The mean of the real effects' statistics.
    lam : float
        Storey's tuning level, λ.

    Returns
    -------
    float
        An upper bound on that chance.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> round(fdrcore.theory.storey_stricter_bound(100, 0.8, 3, 0.05), 4)
    0.0051
    """
    m, pi0 = checked_count("m", m), checked_number("pi0", pi0, 0, 1, "[]")
    mu, lam = checked_number("mu", mu, 0, math.inf, "[)"), checked_number("lam", lam, 0, 1)
    excess_below_lam = (1 - pi0) * (float(ndtr(mu + ndtri(lam))) - lam)
    return math.exp(-2 * m * max(excess_below_lam - 1 / m, 0) ** 2)


def brdep_break_even(kappa: float = 2.0) -> float:
    """Give the share of tests that BR-dep's first stage must reject for it to match Benjamini-Hochberg.

    Parameters
    ----------
    kappa : float, default 2
        The parameter κ of `BRDep`.

    Returns
    -------
    float
        The share, ½ + 1/(4κ).

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.theory.brdep_break_even()
    0.625
    """
    return 1 / 2 + 1 / (4 * BRDep(kappa).kappa)
