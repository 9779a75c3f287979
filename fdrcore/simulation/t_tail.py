"""Two-sided p-values of many t statistics, several times faster than SciPy's exact function."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import stdtr

from fdrcore.arrays import Floats

# Enough knots for a relative error under 3e-5, far below that of any simulation.
_KNOTS = 2048
# Further out, the p-value underflows (the first), or t² overflows (the second, times df).
_HIGHEST_Z, _HIGHEST_Z_SQUARED_PER_DF = 37.0, 600.0


@lru_cache(maxsize=512)
def _table(df: float) -> tuple[float, Floats, Floats]:
    """log p + z²/2, which is nearly straight, at evenly spaced z: the spacing, the values and their steps."""
    z = np.linspace(0, min(_HIGHEST_Z, math.sqrt(_HIGHEST_Z_SQUARED_PER_DF * df)), _KNOTS)
    t = np.sqrt(df * np.expm1(z**2 / df))
    values = np.log(2 * stdtr(df, -t)) + z**2 / 2
    return float(z[1]), values, np.diff(values, append=values[-1])


def two_sided_p(t: Floats, df: float) -> Floats:
    """By interpolation in z = √(df·log(1 + t²/df)), which is close to t's normal deviate."""
    spacing, values, steps = _table(df)
    with np.errstate(over="ignore"):
        z_squared = np.square(t)
    z_squared /= df
    np.log1p(z_squared, out=z_squared)
    z_squared *= df
    place = np.sqrt(z_squared)
    place /= spacing
    np.minimum(place, _KNOTS - 1, out=place)
    knot = place.astype(np.intp)
    place -= knot
    log_p: Floats = steps.take(knot)
    log_p *= place
    log_p += values.take(knot)
    z_squared /= 2
    log_p -= z_squared
    return np.exp(log_p, out=log_p)
