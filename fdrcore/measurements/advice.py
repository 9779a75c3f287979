"""The test and the scale that suit some measurements. Only the app proposes them, and it says why."""

from dataclasses import dataclass, replace

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.layouts import read_samples
from fdrcore.measurements.samples import Samples, transformed
from fdrcore.tables.read import Document
from fdrcore.text import counted

# From 12 a side, the moderated test found little more than Welch's: 32% of the real effects against 27%.
_FEW_SAMPLES = 12
# Fewer variances than this say too little about their law.
_MANY_FEATURES = 50
# On one scale, the standard deviations of the middle 80% of features differ by less than this factor.
_ONE_SCALE = 10
# Across features, intensities have a mean well above their median. Within one, their skewness nears 1.
_MEAN_OVER_MEDIAN, _SKEWNESS = 2, 0.8
_FEATURES_JUDGED = 2000


def _judged(group: Floats) -> Floats:
    own = group[:, :: group.shape[1] // _FEATURES_JUDGED + 1]
    return np.where(np.isfinite(own), own, np.nan)


@np.errstate(invalid="ignore", divide="ignore", over="ignore")
def _spread_and_skewness(samples: Samples) -> tuple[Floats, Floats]:
    """Within the groups, of the features that vary."""
    groups = [_judged(samples.first), _judged(samples.second)]
    deviations = np.concatenate(
        [own - np.nansum(own, axis=0) / (~np.isnan(own)).sum(axis=0) for own in groups]
    )
    n = (~np.isnan(deviations)).sum(axis=0)
    spread = np.sqrt(np.nansum(deviations**2, axis=0) / n)
    varies = np.isfinite(spread) & (spread > 0)
    return spread[varies], (np.nansum((deviations / spread) ** 3, axis=0) / n)[varies]


def suits_logarithms(samples: Samples) -> bool:
    """Skewed values that are positive, but for zeros that may mean not detected."""
    values = np.concatenate([_judged(samples.first), _judged(samples.second)])
    spread, skewness = _spread_and_skewness(samples)
    if not len(spread) or np.nanmin(values) < 0:
        return False
    positive = values[values > 0]
    if len(spread) >= _MANY_FEATURES and positive.mean() > _MEAN_OVER_MEDIAN * np.median(positive):
        return True
    return bool(np.nanmin(values) > 0 and np.median(skewness) > _SKEWNESS)


def suits_moderation(samples: Samples) -> bool:
    """For the values as they will be tested."""
    spread, _ = _spread_and_skewness(samples)
    if len(spread) < _MANY_FEATURES or min(samples.sizes) >= _FEW_SAMPLES:
        return False
    low, high = np.quantile(spread, [0.1, 0.9])
    return bool(high < _ONE_SCALE * low)


@dataclass(frozen=True)
class Advice:
    test: str = "welch"
    log2: bool = False
    features: str = "each feature"  # what would be tested

    @property
    def reasons(self) -> list[str]:
        reasons = []
        if self.log2:
            reasons.append("We propose logarithms, since the values are positive and skewed.")
        if self.test == "moderated":
            reasons.append(
                "We propose the moderated t-test, since there are many features on one scale, and few "
                "samples."
            )
        return reasons


def advice_for(document: Document, comparison: Comparison) -> Advice:
    """Whatever stands in the way of the comparison is left for the run itself to tell."""
    try:
        _, samples = read_samples(document, replace(comparison, skip_invalid=True))
        log2 = suits_logarithms(samples)
        samples = transformed(samples, log2, zero_is_missing=log2)
    except InputError:
        return Advice()
    m = samples.first.shape[1]
    features = f"{counted(m, 'feature')} ({samples.features_named(range(m))})"
    return Advice("moderated" if suits_moderation(samples) else "welch", log2, features)
