"""Notices about the p-values themselves. Each check is tuned to stay silent on ordinary data."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import bdtrc

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.diagnostics.plateaus import looks_adjusted
from fdrcore.text import counted, quoted
from fdrcore.words import says_adjusted

_ENOUGH_TO_JUDGE_TIES = 20_000
# Every data set meets several checks, so each may raise a false alarm only this rarely.
BEYOND_CHANCE = 1e-4
_FEWEST_IN_EXCESS = 5  # fewer odd values do no harm
# Of the p-values above ½, flat ones put 0.2% above 0.999, or 2% if rounded to two decimals; and 20% above
# 0.9. An excess must also be large enough to bias an estimate of π0.
_ONES_BY_ROUNDING, _HARMFUL_ONES = 0.02, 0.08
_TOP_IF_FLAT, _HARMFUL_TOP = 0.2, 0.35
# Two decimals leave 50 values above ½. So few as this, each repeated so often, are of a discrete test.
_FEW_VALUES, _REPEATS, _FEWEST_LARGE = 10, 4, 20


def between(p: Floats, low: float, high: float) -> int:
    """How many sorted p-values lie in (low, high]."""
    return int(p.searchsorted(high, "right") - p.searchsorted(low, "right"))


def _excess(count: int, among: int, share: float) -> bool:
    return bool(count >= _FEWEST_IN_EXCESS and bdtrc(count - 1, among, share) < BEYOND_CHANCE)


def heaped_at_one(p: Floats) -> int:
    """The size of the heap, or 0."""
    ones, large = between(p, 0.999, 1), between(p, 0.5, 1)
    return ones if _excess(ones, large, _ONES_BY_ROUNDING) and ones >= _HARMFUL_ONES * large else 0


def takes_few_values(p: Floats) -> int:
    """How many distinct values lie above ½, if they are far too few; else 0."""
    large = p[p.searchsorted(0.5, "right") :]
    distinct = len(np.unique(large[:: len(large) // _ENOUGH_TO_JUDGE_TIES + 1]))
    are_few = len(large) >= _FEWEST_LARGE and distinct <= min(_FEW_VALUES, len(large) / _REPEATS)
    return distinct if are_few else 0


def unevenness(p: Floats) -> str | None:
    """How the p-values above ½ are far from flat, if they are."""
    if ones := heaped_at_one(p):
        return f"{ones:,} of them are heaped at 1"
    if distinct := takes_few_values(p):
        return f"they take only {counted(distinct, 'distinct value')}"
    top, large = between(p, 0.9, 1), between(p, 0.5, 1)
    if _excess(top, large, _TOP_IF_FLAT) and top >= _HARMFUL_TOP * large:
        return "they grow more frequent towards 1"
    return None


def data_notices(
    p: Floats, n_missing: int, n_set_to_one: int, name: object, repeats_explained: Callable[[], bool]
) -> Iterator[Notice]:
    """For sorted p-values without the missing ones. `name` is their column's, if they have one."""
    named = isinstance(name, str) and says_adjusted(name)
    if named or (looks_adjusted(p) and not repeats_explained()):
        sign = f"The name {quoted(name)} suggests" if named else "Long runs of equal values suggest"
        yield Notice(
            "already-adjusted",
            f"{sign} that these p-values are already adjusted. "
            "Adjusting twice gives a wrong answer: use the raw p-values.",
        )
    elif how := unevenness(p[: len(p) - n_set_to_one]):  # a heap of “ns” is our own doing
        yield Notice(
            "not-uniform",
            f"The large p-values are far from flat ({how}). Check for untested rows, adjusted values, and "
            "discrete or one-sided tests.",
        )
    if n_missing:
        rows = counted(n_missing, "row has no p-value and does", "rows have no p-value and do")
        yield Notice("missing", f"{rows} not count as {'a test' if n_missing == 1 else 'tests'}.")
