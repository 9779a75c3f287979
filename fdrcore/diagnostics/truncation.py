"""Whether a list holds only the top hits, as far as its p-values show."""

from collections.abc import Iterator, Sequence

from fdrcore.arrays import Floats
from fdrcore.diagnostics.checks import between
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Placeholder, Remedy
from fdrcore.text import quoted

# A short list may well hold nothing but real effects: one in ten of 6 to 20 tests then has no large p-value.
FEWEST_TO_BLOCK = 30
_SHARE_OF_PARTS = 0.2  # and so may one family among many
# The usual cut-offs, each with the fewest tests that are seldom all under it by chance.
_ALL_UNDER = ((0.05, 5), (0.1, 10))
# A list cut elsewhere ends abruptly: well short of 1, with enough values in its last tenth, hardly fewer than
# in the tenth before, and so densely that many more should have followed.
_SHORT_OF_ONE, _FEWEST_AT_EDGE, _HARDLY_FEWER, _MANY_MORE = 0.75, 8, 0.6, 30
_HARM = "Correcting such a list calls pure noise a discovery."
_COMPLETE_LIST = Remedy("Use the complete list")
_TOTAL = Remedy("Give the total number of tests", {"n_tests": Placeholder("N")})


def looks_truncated(p: Floats) -> bool:
    """True nulls reach towards 1. A list of hits is all small, or stops at an edge without thinning out."""
    n, largest = len(p), float(p[-1])
    if any(n >= fewest and largest <= cutoff for cutoff, fewest in _ALL_UNDER):
        return True
    at_edge = between(p, 0.9 * largest, largest)
    before_edge = between(p, 0.8 * largest, 0.9 * largest)
    return (
        largest <= _SHORT_OF_ONE
        and at_edge >= max(_FEWEST_AT_EDGE, _HARDLY_FEWER * before_edge)
        and at_edge * (1 - largest) >= _MANY_MORE * 0.1 * largest
    )


def truncation_notices(p: Floats, confirmed: tuple[str, ...]) -> Iterator[Notice]:
    """For sorted p-values whose total was not given."""
    if not looks_truncated(p):
        return
    largest = f"the largest of the {len(p):,} p-values is {p[-1]:.3g}"
    if len(p) >= FEWEST_TO_BLOCK:
        yield Notice(
            "cut-list", f"These look like only the top hits: {largest}. {_HARM}", (_COMPLETE_LIST, _TOTAL)
        )
    else:
        yield Notice(
            "maybe-truncated",
            f"Are these all the tests that you made? None is far from significant: {largest}. The answer "
            "holds only if no test was left out.",
            (_TOTAL, Remedy("Confirm that these are all", {"confirm": (*confirmed, "cut-list")})),
        )


def truncated_part(parts: Sequence[tuple[object, Floats]]) -> Notice | None:
    """For families, columns or tables, by name and sorted. In the pool, a complete one hides the rest."""
    truncated = [(name, p) for name, p in parts if len(p) >= FEWEST_TO_BLOCK and looks_truncated(p)]
    if not truncated or len(truncated) < _SHARE_OF_PARTS * len(parts):
        return None
    name, p = truncated[0]
    return Notice(
        "cut-list",
        f"The tests of {quoted(name)} look like only the top hits: the largest of its {len(p):,} p-values is "
        f"{p[-1]:.3g}. {_HARM}",
        (_COMPLETE_LIST, Remedy("Give the total in each", {"n_tests_each": Placeholder("N")})),
    )
