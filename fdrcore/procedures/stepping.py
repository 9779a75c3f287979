"""Step-up and step-down along the last axis of sorted p-values."""

import numpy as np

from fdrcore.arrays import Bools, Floats, Ints

# Rounded and permutation p-values land exactly on thresholds, where plain floating point would
# decide at random. A tie is a rejection.
TIE_TOLERANCE = 1e-12


def with_tolerance(threshold: Floats | float) -> Floats:
    """The largest p-value that counts as being at or under `threshold`."""
    return np.asarray(threshold * (1 + TIE_TOLERANCE))


def passes(p: Floats | float, threshold: Floats | float) -> Bools:
    return p <= with_tolerance(threshold)


def step_up_count(descending_p: Floats, thresholds: Floats | float) -> Ints:
    """The largest i with p(i) ≤ Δ(i), or 0. Both come in the order they are walked: largest first."""
    passed = passes(descending_p, thresholds)
    if passed.ndim > 1 and passed.flags.f_contiguous:  # laid out for work across replications
        m = passed.shape[-1]
        ranks = np.arange(m, 0, -1, dtype=np.min_scalar_type(m))
        return np.asarray((passed.view(np.uint8) * ranks).max(axis=-1), dtype=np.intp)
    first_pass = passed.argmax(axis=-1)
    return np.where((first_pass > 0) | passed[..., 0], passed.shape[-1] - first_pass, 0)


def step_down_count(p: Floats, thresholds: Floats | float) -> Ints:
    """The largest i with p(j) ≤ Δ(j) for every j ≤ i, or 0."""
    passed = passes(p, thresholds)
    first_failure = passed.argmin(axis=-1)
    return np.asarray(np.where((first_failure == 0) & passed[..., 0], p.shape[-1], first_failure))


def envelope(levels: Floats, step_down: bool) -> Floats:
    """Turn the level at which each rank passes into the level at which it is rejected, in place."""
    if step_down:
        np.maximum.accumulate(levels, out=levels)
    else:
        np.minimum.accumulate(levels[::-1], out=levels[::-1])
    return levels
