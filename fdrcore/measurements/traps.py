"""What measurements can show to be wrong with their tests."""

import math
from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.measurements.samples import Samples
from fdrcore.measurements.two_groups import FeatureStatistics, Status
from fdrcore.messages import Remedy
from fdrcore.text import counted, percent

# Sequencing gives hundreds of features, some with a handful of reads and others with hundreds. Scores on a
# questionnaire are never so large, and a spectrometer's whole numbers never so small.
_FEWEST_COUNTED_FEATURES, _SMALL_COUNT, _LARGE_COUNT, _SHARE_OF_SMALL_COUNTS = 100, 20, 500, 0.005
# Salmon and RSEM share some reads among genes, so not every count of theirs is whole.
_SHARE_OF_WHOLE_NUMBERS = 0.5
# At 4 against 12, Benjamini-Hochberg's FDR on Welch's tests is 11% even with equal variances.
_SMALL_GROUP, _UNEQUAL_RATIO = 10, 1.5

_NOT_TESTED = {
    Status.TOO_FEW: "too few values",
    Status.CONSTANT: "no variation",
    Status.INFINITE: "an infinite value",
}


def looks_like_counts(values: Floats) -> bool:
    known = values[np.isfinite(values) & (values != 0)]
    if values.shape[1] < _FEWEST_COUNTED_FEATURES or not len(known) or known.min() < 0:
        return False
    mostly_whole = np.mean(known == np.round(known)) >= _SHARE_OF_WHOLE_NUMBERS
    some_small = np.mean(known <= _SMALL_COUNT) >= _SHARE_OF_SMALL_COUNTS
    return bool(mostly_whole and some_small and known.max() >= _LARGE_COUNT)


def design_notices(samples: Samples) -> Iterator[Notice]:
    """For the values as they were read, before any logarithm."""
    if looks_like_counts(np.concatenate([samples.first, samples.second])):
        yield Notice(
            "counts",
            "These look like read counts. They belong in DESeq2 or edgeR, which allow for sequencing depth "
            "and for the noise of small counts; the tests here do neither. Bring that program's table of "
            "results back to correct its p-values.",
        )
    smaller, larger = sorted(samples.sizes)
    if smaller < _SMALL_GROUP and larger >= _UNEQUAL_RATIO * smaller:
        yield Notice(
            "small-unequal-groups",
            f"The groups are small and unequal ({smaller:,} against {larger:,}). Then the smallest p-values "
            "of every test can be far too small, above all if the smaller group varies more, and the FDR "
            "can be several times its level. Confirm the discoveries with more samples.",
        )


def not_tested(found: FeatureStatistics) -> dict[str, np.ndarray]:
    """The positions of the features that are not tests, by the reason."""
    positions = {reason: np.flatnonzero(found.status == status) for status, reason in _NOT_TESTED.items()}
    return {reason: own for reason, own in positions.items() if len(own)}


def not_tested_notices(samples: Samples, found: FeatureStatistics) -> Iterator[Notice]:
    if reasons := not_tested(found):
        parts = [
            f"{counted(len(own), 'feature')} with {why} ({samples.features_named(own)})"
            for why, own in reasons.items()
        ]
        yield Notice("missing", f"Not counted as tests: {'; '.join(parts)}.")


def smallest_rank_p(sizes: tuple[int, int], paired: bool) -> float:
    """The exact p-value when the groups do not overlap, or when every pair changes the same way."""
    return 2 / (2 ** sizes[0] if paired else math.comb(sum(sizes), sizes[0]))


def rank_limit_notices(samples: Samples, m: int, alpha: float) -> Iterator[Notice]:
    """For a rank test that made no discovery. Every procedure's first threshold is about α/m."""
    smallest = min(smallest_rank_p(samples.sizes, samples.paired), 1.0)
    if smallest <= alpha / m:
        return
    first, second = samples.sizes
    design = counted(first, "pair") if samples.paired else f"{first:,} against {second:,} samples"
    if smallest > alpha:
        consequence = f"Nothing can be a discovery at {percent(alpha)}, however large the effects."
    else:
        consequence = (
            f"At {percent(alpha)}, Benjamini-Hochberg makes no discovery until "
            f"{math.ceil(smallest * m / alpha):,} of the {m:,} features are that extreme, so finding none "
            "says little."
        )
    yield Notice(
        "rank-limit",
        f"With {design}, an exact rank test cannot give a p-value under {smallest:.2g}. {consequence}",
        (Remedy("Use a t-test", {"test": "welch"}),),
    )
