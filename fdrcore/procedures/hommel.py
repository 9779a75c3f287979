"""Closed testing with Simes' test, without its quadratic cost (Meijer, Krebs and Goeman, 2019)."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, ratio
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.ranked import Curve, Ranked
from fdrcore.procedures.stepping import with_tolerance


def hommel_h(data: Ranked, alpha: float) -> Floats:
    """Hommel's h: the largest i for which Simes' test does not reject the i largest p-values.

    A p-value with n others above it is the j-th of the n + j largest, and rejects them once j(α − p) ≥ n·p.
    """
    above, room = data.m - data.rank, with_tolerance(alpha) - data.p
    j = np.maximum(np.ceil(ratio(above * data.p, np.abs(room))), 1)
    first_rejected = np.where(room >= 0, above + j, np.inf).min(axis=-1, keepdims=True)
    return np.asarray(np.minimum(first_rejected - 1, data.m))


def _simes_of_largest(data: Ranked, n: int) -> Floats:
    """Simes' p-value of all the tests but the k smallest, for each k under n.

    It is m − k times the least slope from (k, 0) to a point (rank, p), which is a corner of their lower hull.
    """
    from scipy.optimize import isotonic_regression  # slow to import, and seldom needed

    simes, zeros = np.zeros(n), int(data.p.searchsorted(0.0, "right"))
    if zeros == n:
        return simes
    x, y = data.rank[zeros:], data.p[zeros:]
    steps = np.diff(x, prepend=zeros)
    corners = isotonic_regression(np.diff(y, prepend=0) / steps, weights=steps).blocks[1:] - 1
    x, y = x[corners], y[corners]
    # A corner serves every k up to where the edge after it would meet the axis.
    handovers = np.maximum.accumulate(x[:-1] - ratio(y[:-1], np.diff(y)) * np.diff(x))
    k = np.arange(zeros, n)
    touched = handovers.searchsorted(k, "right")
    simes[zeros:] = y[touched] * ((data.m - k) / (x[touched] - k))
    return np.maximum.accumulate(simes)


@dataclass(frozen=True)
class Hommel(Procedure):
    """Hommel's procedure.

    Its threshold is α/h, where h is the largest number of tests that Simes' test lets all be null. It
    controls the chance of even one false discovery for independent or positively dependent (PRDS)
    tests. Its key is "hommel".

    References
    ----------
    Hommel, G. (1988). A stagewise rejective multiple test procedure based on a modified Bonferroni
    test. Biometrika 75, 383–386.

    Sarkar, S. K. (1998). Some probability inequalities for ordered MTP2 random variables: a proof of
    the Simes conjecture. Annals of Statistics 26, 494–504.

    Benjamini, Y. and Yekutieli, D. (2001). The control of the false discovery rate in multiple testing
    under dependency. Annals of Statistics 29, 1165–1188.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Hommel()).n_rejected
    2
    """

    def curve(self, data: Ranked, alpha: float) -> Curve:
        threshold = ratio(alpha, hommel_h(data, alpha))
        return lambda i: threshold + np.zeros_like(i)

    def adjusted(self, data: Ranked, alpha: float) -> Floats:
        """min over h of max(a(h), h·p), where a(h) is the level at which at most h tests can be null.

        As a(h)/h never rises, the minimum lies on one side or the other of where it meets p.
        """
        n = len(data.p)
        h, a = data.m - np.arange(n + 1.0), np.append(0, _simes_of_largest(data, n))
        # The stand-in for a truncated list's other tests has a = 1, past which no level matters.
        meets = (a[:-1] / h[:-1]).searchsorted(data.p, "right") - 1
        return np.asarray(np.minimum(h[meets] * data.p, a[meets + 1]))
