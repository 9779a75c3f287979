"""Finding tests by name."""

from dataclasses import dataclass

import numpy as np

from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Bools, Ints

# Each name is a pass over all the tests.
_MOST_NAMES, _LONGEST_NAME = 200, 200


@dataclass(frozen=True, eq=False)
class Matches:
    positions: Ints  # smallest p-value first
    unmatched: list[str]


def search(tests: Tests, text: str) -> Matches:
    """Names are separated by commas. A whole match shuts out the partial ones."""

    def matching(term: str) -> Bools:
        found = tests.named_like(term, whole=True)
        return found if found.any() else tests.named_like(term, whole=False)

    found, unmatched = np.zeros(len(tests.p), dtype=bool), []
    for name in list(filter(None, map(str.strip, text.split(","))))[:_MOST_NAMES]:
        own = np.all([matching(part.strip()[:_LONGEST_NAME]) for part in name.split("×")[:2]], axis=0)
        found |= own
        if not own.any():
            unmatched.append(name)
    positions = np.flatnonzero(found)
    return Matches(positions[np.argsort(tests.p[positions], kind="stable")], unmatched)
