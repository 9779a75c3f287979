"""What the histogram of the p-values shows, and what to do about it, in one sentence."""

from enum import Enum

import numpy as np
from scipy.special import bdtrc

from fdrcore.arrays import Floats
from fdrcore.diagnostics.checks import BEYOND_CHANCE, between, heaped_at_one, takes_few_values
from fdrcore.diagnostics.truncation import FEWEST_TO_BLOCK, looks_truncated

_FEWEST_TESTS = 50  # five to a bar
_VISIBLY_MORE = 1.3  # in a long list, a difference too small to see is beyond chance too


class Histogram(Enum):
    """Each value is the sentence."""

    TRUNCATED = (
        "Only the smallest p-values are here, so the histogram cannot show whether the tests behave: "
        "use the complete list if you can."
    )
    SHORT = "There are too few tests for the histogram to show much: rely on the adjusted p-values."
    HEAP = (
        "The p-values are heaped at 1, as untested rows, discrete tests or adjusted values make them: check "
        "for those, and rely on no estimate of the share of true nulls."
    )
    DISCRETE = (
        "The p-values take only a few values, as discrete tests or coarse rounding make them: rely on no "
        "estimate of the share of true nulls."
    )
    RISING = (
        "The histogram rises towards 1, as when tests are conservative, rest on low counts or are one-sided "
        "against the effect: that costs discoveries, so check which applies."
    )
    HUMP = (
        "The histogram has a hump in the middle, which well-calibrated independent tests do not give: check "
        "for low counts, a batch effect or a wrong variance before trusting the result."
    )
    SLOPE = (
        "The histogram falls all the way to 1 with no flat part, so either most tests have a weak effect or "
        "the p-values are too small: rule out a confounder before trusting the result."
    )
    SIGNAL = (
        "The histogram has a peak near 0 and then levels off, as real effects among true nulls give: "
        "nothing in its shape needs mending."
    )
    FEW_SMALL = (
        "The histogram is flat but for a few very small p-values, as a few real effects among many true "
        "nulls give: nothing in its shape needs mending."
    )
    FLAT = (
        "The histogram is flat, as it is when effects are absent or too weak to see: expect few discoveries "
        "or none, whatever the method."
    )


def _exceeds(count: int, other: int, odds: float = 1) -> bool:
    """Whether a count is well above `odds` times another, and not by chance."""
    chance = bdtrc(count - 1, count + other, odds / (1 + odds))
    return bool(count > _VISIBLY_MORE * odds * other and chance < BEYOND_CHANCE)


def histogram_shape(sorted_p: Floats, m: int) -> Histogram:
    """For a study's `sorted_p` and `m`. Valid p-values never grow more frequent towards 1."""
    if m > len(sorted_p) or (m >= FEWEST_TO_BLOCK and looks_truncated(sorted_p)):
        return Histogram.TRUNCATED
    if m < _FEWEST_TESTS:
        return Histogram.SHORT
    if heaped_at_one(sorted_p):
        return Histogram.HEAP
    if takes_few_values(sorted_p):
        return Histogram.DISCRETE
    fifths = np.diff(sorted_p.searchsorted(np.arange(1, 6) / 5, "right"), prepend=0).tolist()
    rises = [at for at in range(1, 5) if _exceeds(fifths[at], min(fifths[:at]))]
    if rises:
        falls_again = _exceeds(max(fifths[at] for at in rises), fifths[-1])
        return Histogram.HUMP if falls_again or rises[-1] < 4 else Histogram.RISING
    small = between(sorted_p, -1, 0.05)
    if _exceeds(between(sorted_p, 0.5, 0.75), between(sorted_p, 0.75, 1)):
        return Histogram.SLOPE
    if _exceeds(small, between(sorted_p, 0.5, 1), odds=0.1):
        return Histogram.SIGNAL
    has_discoveries = (sorted_p[:small] <= 0.05 * np.arange(1, small + 1) / m).any()
    return Histogram.FEW_SMALL if has_discoveries else Histogram.FLAT
