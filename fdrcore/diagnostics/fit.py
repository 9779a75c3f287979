"""The simulation's model, fitted to p-values by binned maximum likelihood.

Bins make the fit instant at any size, and keep zeros, extreme values and unlisted tests harmless.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore.arrays import SMALLEST_FLOAT, Floats

_EDGES = ndtr(-np.linspace(8, 0, 41))
_EFFECTS = np.arange(25, 1001)[:, None] / 100
# Twice the log likelihood ratio against "all null". Pure noise passes it under 1% of the time.
_EVIDENCE_OF_SIGNAL = 9.5


@dataclass(frozen=True)
class Fit:
    """The answer of `explore.fit_model`.

    Attributes
    ----------
    pi0 : float
        The share of tests with no real effect.
    mu : float or None
        The mean of the other tests' z statistics. It is None, and `pi0` is 1, if the p-values show no
        signal.

    Examples
    --------
    >>> import fdrcore
    >>> fit = fdrcore.explore.fit_model([0.1, 0.3, 0.5, 0.7, 0.9])
    >>> fit.pi0, fit.mu
    (1.0, None)
    """

    pi0: float
    mu: float | None
    two_sided: bool


def _effect_cdf(p: Floats, two_sided: bool) -> Floats:
    if two_sided:
        return np.asarray(ndtr(ndtri(p / 2) + _EFFECTS) + ndtr(ndtri(p / 2) - _EFFECTS))
    return np.asarray(ndtr(ndtri(p) + _EFFECTS))


def fitted(sorted_p: Floats, m: int, two_sided: bool) -> Fit:
    """`sorted_p` holds the smallest of m p-values."""
    inner = _EDGES if m == len(sorted_p) else _EDGES[sorted_p[-1] >= _EDGES]
    if not len(inner):
        inner = _EDGES[:1]
    counts = np.diff(sorted_p.searchsorted(inner, "right"), prepend=0, append=m)
    null = np.diff(inner, prepend=0, append=1)
    effect = np.diff(_effect_cdf(inner, two_sided), prepend=0, append=1)
    excess = np.maximum(effect, SMALLEST_FLOAT) / null - 1

    # For each μ the likelihood is concave in the share of effects: bisect on its slope.
    low, high = np.zeros_like(_EFFECTS), np.ones_like(_EFFECTS)
    for _ in range(40):
        share = (low + high) / 2
        rising = (counts * excess / (1 + share * excess)).sum(axis=1, keepdims=True) > 0
        low, high = np.where(rising, share, low), np.where(rising, high, share)
    log_ratio = (counts * np.log1p(low * excess)).sum(axis=1)
    best = int(log_ratio.argmax())
    if 2 * log_ratio[best] < _EVIDENCE_OF_SIGNAL:
        return Fit(1.0, None, two_sided)
    return Fit(round(1 - float(f"{low[best, 0]:.2g}"), 12), float(_EFFECTS[best, 0]), two_sided)
