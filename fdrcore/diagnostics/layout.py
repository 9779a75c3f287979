"""Notices about how the tests were laid out and grouped."""

from collections.abc import Iterator, Sequence

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.text import counted

_MANY_FAMILIES = 10  # fewer are usually planned, and reported one by one
_GOOD_PART = 0.2  # of the discoveries: four times the usual level
_SAME_VALUE = 1e-6  # relative; the two halves of a matrix may be computed apart


def mirrored_pairs(p: Floats) -> Iterator[Notice]:
    """For p-values in the shape they came in."""
    if p.ndim != 2 or p.shape[0] != p.shape[1] or not np.allclose(p, p.T, _SAME_VALUE, 0, equal_nan=True):
        return
    diagonal = p.diagonal()[~np.isnan(p.diagonal())]
    pairs = (np.count_nonzero(~np.isnan(p)) - len(diagonal)) // 2
    # One pair of equal values may be chance, unless the diagonal is that of a pairwise table.
    if pairs > 1 or (pairs and np.isin(diagonal, (0, 1)).all()):
        also = ", and the diagonal counts as tests" if len(diagonal) else ""
        yield Notice(
            "mirrored-pairs",
            f"The p-values are a symmetric matrix, so each pair counts twice{also}. Pass one triangle, as in "
            "np.asarray(p)[np.triu_indices(len(p), 1)].",
        )


def no_group(unlabelled_tests: int) -> Iterator[Notice]:
    if unlabelled_tests:
        yield Notice(
            "no-group",
            f"{counted(unlabelled_tests, 'test has', 'tests have')} no group label. A missing label counts "
            "as a group of its own; fill the labels in if that is not meant.",
        )


def many_families(
    sizes: Sequence[int], discoveries: int, alpha: float, remedies: tuple[Remedy, ...]
) -> Iterator[Notice]:
    """For families that are each corrected on their own."""
    families, alone = len(sizes), sizes.count(1)
    # A family with no real effect still gives a discovery with chance up to α.
    by_chance = alpha * families
    if alone > 1 and 2 * alone > sum(sizes):
        yield Notice(
            "many-families",
            f"{alone:,} of the {families:,} families hold one test each, and such a test is not corrected at "
            "all.",
            remedies,
        )
    elif families >= _MANY_FAMILIES and by_chance >= _GOOD_PART * discoveries > 0:
        expected = f"{by_chance:,.{int(by_chance < 10)}f}"
        yield Notice(
            "many-families",
            f"With {families:,} families each corrected on its own, up to {expected} on average would give a "
            f"discovery if no effect were real; you have {counted(discoveries, 'discovery', 'discoveries')}. "
            "The pooled list is not controlled.",
            remedies,
        )
