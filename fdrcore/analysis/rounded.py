"""Rounded p-values are taken as typed, which is slightly liberal. This finds where it could matter."""

import numpy as np

from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.procedures.stepping import TIE_TOLERANCE
from fdrcore.text import counted, first_few, quoted

# One decimal is a value whose zeros were dropped; with over six, half a unit decides nothing.
_ROUNDED_TO = range(2, 7)
_TYPED_BY_HAND = 200  # tests: so short a list may give each value its own number of decimals
_MOST_TESTS = 1_000_000  # the check sorts them all again, for a note on a few at the margin
_FIRST_LOOK = 100  # values, which spares unrounded lists the rest
_LARGEST_ODD_BOUND = 1e-6  # a rounded column may still hold “< 2e-16”


def _fit(p: Floats, decimals: int) -> bool:
    return bool((np.abs(p.round(decimals) - p) <= TIE_TOLERANCE * p).all())


def _is_plainly_unrounded(p: Floats) -> bool:
    first = p[:_FIRST_LOOK]
    return len(p) > _TYPED_BY_HAND and not _fit(first[first > _LARGEST_ODD_BOUND], _ROUNDED_TO[-1])


def largest_unrounded(tests: Tests) -> Floats | None:
    """Each rounded p-value plus half a unit of its last decimal; None if none is rounded."""
    if len(tests.p) > _MOST_TESTS or tests.from_logarithms or _is_plainly_unrounded(tests.p):
        return None
    stated = np.flatnonzero(~(np.isnan(tests.p) | tests.upper_bounds | tests.set_to_one))
    shared = next((places for places in _ROUNDED_TO if _fit(tests.p[stated], places)), np.inf)
    decimals = np.full(len(stated), shared, dtype=float)
    if len(stated) <= _TYPED_BY_HAND:
        for at, typed in enumerate(tests.decimals(stated)):
            if typed is not None and typed >= _ROUNDED_TO[0]:
                decimals[at] = typed if typed in _ROUNDED_TO else np.inf
    if np.isinf(decimals).all():
        return None
    p = tests.p.copy()
    p[stated] = np.minimum(p[stated] + 0.5 * 10.0**-decimals, 1)
    return p


def rounding_notice(tests: Tests, at_risk: Ints) -> Notice:
    names = first_few(at_risk, lambda at: quoted(tests.names_of(np.array([at]))[0]))
    return Notice(
        "rounding",
        f"Rounding could have decided {counted(len(at_risk), 'discovery', 'discoveries')}: {names} would not "
        "pass if every p-value were half a unit larger in its last decimal. Use unrounded p-values if you "
        "have them.",
    )
