"""p-values of 0: an underflow, a count of no permutations, or filler for tests that were never made."""

from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.text import counted

_BEYOND_RESAMPLING = 1e-8  # nobody runs more permutations than would give this
# A few zeros may be the only real effects, and a few other p-values cannot be called flat.
_FEWEST_FILLERS, _FEWEST_OTHERS = 100, 30
# Rounded more coarsely than this, zeros can swallow all the p-values of real effects.
_FINELY_ROUNDED = 1e-4
# Effects vary, so real zeros have neighbours: at 5 standard errors, 7 in 100 of the p-values from 1,000
# permutations are above 0. Filler has no excess over noise at any of these scales.
_SCALES, _FEW_NEIGHBOURS, _STANDARD_ERRORS = np.array([1e-12, 1e-6, 1e-4, 1e-3, 0.01]), 0.02, 3


def _are_filler(sorted_p: Floats, zeros: Floats) -> bool:
    others = len(sorted_p) - len(zeros)
    if len(zeros) < _FEWEST_FILLERS or others < _FEWEST_OTHERS or zeros.max() > _FINELY_ROUNDED:
        return False
    small = sorted_p.searchsorted(_SCALES, "right") - np.sort(zeros).searchsorted(_SCALES, "right")
    by_chance = others * _SCALES
    allowed = by_chance + _STANDARD_ERRORS * np.sqrt(by_chance) + _FEW_NEIGHBOURS * len(zeros)
    return bool((small <= allowed).all())


def _advice(next_smallest: Floats) -> str:
    """Only their neighbours can show that zeros are an underflow, and so harmless."""
    if len(next_smallest) and next_smallest[0] < _BEYOND_RESAMPLING:
        return "If your software could not hold numbers so small, that does no harm; report a bound, not 0."
    return "Use unrounded values if you have them. If these come from B permutations, use (b+1)/(B+1)."


def zero_notices(sorted_p: Floats, zeros: Floats, said_to_be_real: bool) -> Iterator[Notice]:
    """`zeros` has what each p-value given as 0 was counted as: 0, or a bound if it was rounded."""
    if not said_to_be_real and _are_filler(sorted_p, zeros):
        yield Notice(
            "filler-zeros",
            f"There are {len(zeros):,} p-values of 0 but hardly any other small ones, so the zeros look like "
            "filler for tests never made, as outside an image's mask. Each would count as a discovery, and "
            "let noise pass with it.",
            (Remedy("Leave the zeros out", {"skip_zeros": True}),),
        )
    elif exact := int(sorted_p.searchsorted(0.0, "right")):
        yield Notice(
            "zeros",
            f"{counted(exact, 'p-value is', 'p-values are')} exactly 0, which passes any correction. "
            + _advice(sorted_p[exact : exact + 1]),
        )


def zeros_left_out(count: int) -> Notice:
    return Notice(
        "filtered",
        f"As asked, {counted(count, 'p-value of 0 does', 'p-values of 0 do')} not count among the tests.",
        (Remedy("Count the zeros", {"skip_zeros": False}),),
    )
