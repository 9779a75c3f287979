"""Notices about the p-values themselves. Each check is tuned to stay silent on ordinary data."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.special import bdtrc

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.diagnostics.plateaus import looks_adjusted
from fdrcore.messages import Placeholder, Remedy
from fdrcore.text import counted, quoted
from fdrcore.words import says_adjusted

_ENOUGH_TO_JUDGE_TIES = 20_000
_BEYOND_RESAMPLING = 1e-8
# A small family, or one among many, may well hold nothing but real effects.
_FEWEST_IN_PART, _SHARE_OF_PARTS = 30, 0.2
_TRUNCATION_HARM = "Correcting such a list calls pure noise a discovery."
_COMPLETE_LIST = Remedy("Use the complete list")


def between(p: Floats, low: float, high: float) -> int:
    """How many sorted p-values lie in (low, high]."""
    return int(p.searchsorted(high, "right") - p.searchsorted(low, "right"))


def looks_truncated(p: Floats) -> bool:
    """True nulls reach towards 1. A list of hits is all small, or stops at an edge without thinning out."""
    n, largest = len(p), float(p[-1])
    if (n >= 5 and largest <= 0.05) or (n >= 10 and largest <= 0.1):
        return True
    at_edge = between(p, 0.9 * largest, largest)
    before_edge = between(p, 0.8 * largest, 0.9 * largest)
    expected_beyond = at_edge * (1 - largest) / max(0.1 * largest, 1e-300)
    return largest <= 0.75 and at_edge >= 8 and at_edge >= 0.6 * before_edge and expected_beyond >= 30


def truncated_part(parts: Sequence[tuple[object, Floats]]) -> Notice | None:
    """For families, columns or tables, by name and sorted. In the pool, a complete one hides the rest."""
    truncated = [(name, p) for name, p in parts if len(p) >= _FEWEST_IN_PART and looks_truncated(p)]
    if not truncated or len(truncated) < _SHARE_OF_PARTS * len(parts):
        return None
    name, p = truncated[0]
    return Notice(
        "cut-list",
        f"The tests of {quoted(name)} look like only the top hits: the largest of its {len(p):,} p-values is "
        f"{p[-1]:.3g}. {_TRUNCATION_HARM}",
        (
            _COMPLETE_LIST,
            Remedy("Give the total in each", {"n_tests_each": Placeholder("N")}),
        ),
    )


def _excess(count: int, among: int, share: float) -> bool:
    return bool(count >= 5 and bdtrc(count - 1, among, share) < 1e-4)


def heaped_at_one(p: Floats) -> int:
    """The size of the heap, or 0."""
    ones, large = between(p, 0.999, 1), between(p, 0.5, 1)
    return ones if _excess(ones, large, 0.02) and ones >= 0.08 * large else 0


def takes_few_values(p: Floats) -> int:
    """How many distinct values lie above ½, if they are far too few; else 0."""
    large = p[p.searchsorted(0.5, "right") :]
    distinct = len(np.unique(large[:: len(large) // _ENOUGH_TO_JUDGE_TIES + 1]))
    return distinct if len(large) >= 20 and distinct <= min(10, len(large) / 4) else 0


def unevenness(p: Floats) -> str | None:
    """How the p-values above ½ are far from flat, if they are."""
    if ones := heaped_at_one(p):
        return f"{ones:,} of them are heaped at 1"
    if distinct := takes_few_values(p):
        return f"they take only {counted(distinct, 'distinct value')}"
    top, large = between(p, 0.9, 1), between(p, 0.5, 1)
    if _excess(top, large, 0.2) and top >= 0.35 * large:
        return "they grow more frequent towards 1"
    return None


def _advice_on_zeros(next_smallest: Floats) -> str:
    """Only their neighbours can show that zeros are an underflow, and so harmless."""
    if len(next_smallest) and next_smallest[0] < _BEYOND_RESAMPLING:
        return "If your software could not hold numbers so small, that does no harm; report a bound, not 0."
    return "Use unrounded values if you have them. If these come from B permutations, use (b+1)/(B+1)."


def data_notices(
    p: Floats, n_missing: int, name: object, total_known: bool, repeats_explained: Callable[[], bool]
) -> Iterator[Notice]:
    """For sorted p-values without the missing ones. `name` is their column's, if they have one."""
    if not total_known and looks_truncated(p):
        yield Notice(
            "cut-list",
            f"These look like only the top hits: the largest of the {len(p):,} p-values is {p[-1]:.3g}. "
            + _TRUNCATION_HARM,
            (_COMPLETE_LIST, Remedy("Give the total number of tests", {"n_tests": Placeholder("N")})),
        )
    named = isinstance(name, str) and says_adjusted(name)
    if named or (looks_adjusted(p) and not repeats_explained()):
        sign = f"The name {quoted(name)} suggests" if named else "Long runs of equal values suggest"
        yield Notice(
            "already-adjusted",
            f"{sign} that these p-values are already adjusted. "
            "Adjusting twice gives a wrong answer: use the raw p-values.",
        )
    elif how := unevenness(p):
        yield Notice(
            "not-uniform",
            f"The large p-values are far from flat ({how}), so estimates of the share of true nulls, π₀, "
            "are unreliable. Check for untested rows, adjusted values, and discrete or one-sided tests; or "
            "use Benjamini-Hochberg, which needs no estimate.",
        )
    if zeros := int(p.searchsorted(0.0, "right")):
        yield Notice(
            "zeros",
            f"{counted(zeros, 'p-value is', 'p-values are')} exactly 0, which passes any correction. "
            + _advice_on_zeros(p[zeros : zeros + 1]),
        )
    if n_missing:
        rows = counted(n_missing, "row has no p-value and does", "rows have no p-value and do")
        yield Notice("missing", f"{rows} not count as {'a test' if n_missing == 1 else 'tests'}.")
