import numpy as np
import pytest
from scipy.stats import norm

from fdrcore.diagnostics.histogram import Histogram, histogram_shape
from tests.samples import example, gaussian

M = 3000
DRAWS = {
    Histogram.TRUNCATED: lambda rng: rng.random(M) / 20,
    Histogram.SHORT: lambda rng: rng.random(12),
    Histogram.HEAP: lambda rng: np.minimum(1.3 * gaussian(rng, M, 0.8), 1),
    Histogram.DISCRETE: lambda rng: rng.integers(1, 12, M) / 12,
    Histogram.RISING: lambda rng: norm.sf(rng.normal(-0.4, 1, M)),
    Histogram.HUMP: lambda rng: np.append(rng.beta(2, 2, M), rng.random(200) / 100),
    Histogram.SLOPE: lambda rng: norm.sf(rng.normal(0.6, 1, M)),
    Histogram.SIGNAL: lambda rng: gaussian(rng, M, 0.8, two_sided=True),
    Histogram.FEW_SMALL: lambda rng: gaussian(rng, M, 0.999, 7),
    Histogram.FLAT: lambda rng: rng.random(M),
}


@pytest.mark.parametrize("shape", Histogram, ids=lambda shape: shape.name)
def test_each_shape_is_recognised(shape):
    rng = np.random.default_rng(0)
    lists = [np.sort(DRAWS[shape](rng)) for _ in range(50)]
    assert sum(histogram_shape(p, len(p)) is shape for p in lists) >= 44


@pytest.mark.parametrize("data", ["hedenfalk", "golub"])
def test_the_examples_show_signal(data):
    p = np.sort(example(data))
    assert histogram_shape(p, len(p)) is Histogram.SIGNAL
    assert histogram_shape(p, 2 * len(p)) is Histogram.TRUNCATED
