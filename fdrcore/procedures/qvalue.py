"""Storey and Tibshirani's q-value, with π0 read off a smoothing spline."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from fdrcore.arrays import Bools, Floats
from fdrcore.procedures.base import PlugIn
from fdrcore.procedures.ranked import Ranked

_LAMBDAS = np.arange(1, 20) / 20
_DEGREES_OF_FREEDOM = 3


@cache
def _weights_at_last_knot() -> Floats:
    """The last row of the natural cubic spline's smoother matrix (I + sK)⁻¹, whose trace is 3.

    K = Q R⁻¹ Qᵀ is the roughness penalty. The knots are evenly spaced, so their spacing goes into s.
    """
    n = len(_LAMBDAS)
    second_differences = np.diff(np.eye(n), 2)
    gram = (4 * np.eye(n - 2) + np.eye(n - 2, k=1) + np.eye(n - 2, k=-1)) / 6
    roughness, modes = np.linalg.eigh(second_differences @ np.linalg.solve(gram, second_differences.T))
    roughness[:2] = 0  # straight lines are not penalised
    low, high = 1e-3, 1e6
    for _ in range(80):  # bisection: importing a root finder would cost more than the whole analysis
        stiffness = (low * high) ** 0.5
        shrinkage = 1 / (1 + stiffness * roughness)
        low, high = (stiffness, high) if shrinkage.sum() > _DEGREES_OF_FREEDOM else (low, stiffness)
    return np.asarray(modes @ (shrinkage * modes[-1]))


@dataclass(frozen=True)
class QValue(PlugIn):
    """Storey and Tibshirani's q-value, as in R's qvalue package.

    It steps up along αi/(π₀m), with the share of true nulls π₀ estimated by a spline. It estimates the
    false discovery rate (FDR), with no proof that it controls it. Its key is "qvalue".

    References
    ----------
    Storey, J. D. and Tibshirani, R. (2003). Statistical significance for genomewide studies.
    Proceedings of the National Academy of Sciences 100, 9440–9445.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.QValue()).n_rejected
    4
    """

    def spline_estimate(self, data: Ranked) -> tuple[Floats, Bools]:
        """The spline's value at λ = 0.95, and whether it can be used."""
        shares = data.count_at_least(_LAMBDAS) / (data.m * (1 - _LAMBDAS))
        value = (shares * _weights_at_last_knot()).sum(axis=-1, keepdims=True)
        return value, (shares[..., -1:] > 0) & (value > 0)

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        value, usable = self.spline_estimate(data)
        return 1 / np.where(usable, np.minimum(value, 1), 1.0)
