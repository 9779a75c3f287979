"""A threshold curve of one's own."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.parameters import Points


@dataclass(frozen=True)
class Custom(FixedCurve):
    """A threshold curve of your own. Nothing is proved about it.

    The thresholds are α·c(i/m), where c runs straight from (0, 0) through your points. Its key is
    "custom".

    Parameters
    ----------
    points : list of (float, float), default [(1, 1)]
        The points (x, c). x rises to 1 and c never falls. The default is Benjamini-Hochberg's line. In
        a key, (0.5, 1) and (1, 2) are written "custom:points=0.5x1_1x2".
    step_down : bool, default False
        Stop at the first sorted p-value above the curve, in place of the last one under it.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, fdrcore.Custom([(0.5, 1), (1, 2)])).n_rejected
    6
    """

    points: Points = ((1.0, 1.0),)
    step_down: bool = False

    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        x, c = zip((0.0, 0.0), *self.points, strict=True)
        return np.asarray(alpha * np.interp(i / m, x, c))
