"""Sorting p-values while keeping track of where each came from."""

from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats, Ints

_PLAIN_ARGSORT_BELOW = 50_000
_PART = 2**15


def _parts(n: int) -> Iterator[slice]:
    """Temporary arrays of this size stay in the cache. Fresh memory costs more than the arithmetic."""
    return (slice(start, min(start + _PART, n)) for start in range(0, n, _PART))


def sort_with_order(p: Floats) -> tuple[Floats, Ints]:
    """Non-missing p-values in [0, 1], ascending, and their positions in `p`. Ties keep their order."""
    missing = np.isnan(p)
    n = len(p) - int(np.count_nonzero(missing))
    if len(p) < _PLAIN_ARGSORT_BELOW:
        order = np.argsort(p, kind="stable")[:n]
        return p[order], order

    # Sorting is several times faster than argsort. The bits of a non-negative float sort as an integer
    # does, and the top two are 0 up to 1.0, so a position fits in place of the lowest bits of each value.
    position_mask = np.uint64(2 ** (len(p) - 1).bit_length() - 1)
    keys = np.empty(len(p), dtype=np.uint64)
    for part in _parts(len(p)):
        keys[part] = (p[part].view(np.uint64) << np.uint64(2)) & ~position_mask
        keys[part] |= np.arange(part.start, part.stop, dtype=np.uint64)
    keys[missing] = np.iinfo(np.uint64).max
    keys.sort()
    keys, alike = keys[:n], np.zeros(n + 1, dtype=bool)
    for part in _parts(n - 1):
        alike[1:][part] = (keys[1:][part] ^ keys[part]) <= position_mask
    keys &= position_mask
    order = keys.view(np.int64)
    ascending = p[order]

    # Values that differ only in the bits given up are still in input order.
    if (ascending[1:] < ascending[:-1]).any():
        unsure = np.flatnonzero(alike[1:] | alike[:-1])
        resorted = unsure[np.argsort(ascending[unsure], kind="stable")]
        ascending[unsure], order[unsure] = ascending[resorted], order[resorted]
    return ascending, order
