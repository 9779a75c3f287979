"""The test and the scale that suit some measurements. Only the app proposes them, and it says why."""

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.measurements.samples import Samples

# From 12 a side, the moderated test found little more than Welch's: 32% of the real effects against 27%.
FEW_SAMPLES = 12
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
    if len(spread) < _MANY_FEATURES or min(samples.sizes) >= FEW_SAMPLES:
        return False
    low, high = np.quantile(spread, [0.1, 0.9])
    return bool(high < _ONE_SCALE * low)
