"""From counts of rejections to measures. Blocks are reduced to sums, so memory does not grow."""

from dataclasses import dataclass

import numpy as np

from fdrcore.arrays import Floats, Ints

MEASURES = ("fdr", "power", "relative_power", "fnr", "fwer")
FDP_BINS = 100


@dataclass(frozen=True, eq=False)
class Sums:
    """Sums over replications. The leading axes are scenarios and methods; the last method is the oracle."""

    moments: Floats  # last axes: (FDP, S, FNR, V > 0) by (sum, sum of squares)
    products: Floats  # Σ S × each other method's S, for paired comparisons
    fdp_histogram: Ints  # bin 0 counts FDP = 0; bin k counts (k−1)% < FDP ≤ k%

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(
            self.moments + other.moments,
            self.products + other.products,
            self.fdp_histogram + other.fdp_histogram,
        )

    def of_methods(self, places: list[int]) -> "Sums":
        """For some of the methods. The oracle stays."""
        kept = [*places, -1]
        return Sums(self.moments[:, kept], self.products[:, kept][:, :, kept], self.fdp_histogram[:, kept])

    @staticmethod
    def stack(parts: list["Sums"]) -> "Sums":
        return Sums(
            np.stack([part.moments for part in parts]),
            np.stack([part.products for part in parts]),
            np.stack([part.fdp_histogram for part in parts]),
        )


def summed(rejected: Ints, false: Ints, m: int, m0: int) -> Sums:
    """`rejected` and `false` have a row per method and a column per replication."""
    true, found = rejected - false, np.maximum(rejected, 1)
    values = np.empty((4, *rejected.shape))
    values[0] = false / found
    values[1] = true
    values[2] = (m - m0 - true) / np.maximum(m - rejected, 1)
    values[3] = false > 0
    moments = np.stack([values.sum(axis=-1).T, np.square(values).sum(axis=-1).T], axis=-1)
    bins = np.ceil(FDP_BINS * false / found).astype(np.intp)
    histogram = np.stack([np.bincount(row, minlength=FDP_BINS + 1) for row in bins])
    return Sums(moments, np.einsum("ir,jr->ij", values[1], values[1]), histogram)


def _standard_error(sum_of_squared_deviations: Floats, reps: int) -> Floats:
    return np.sqrt(np.maximum(sum_of_squared_deviations, 0) / (reps - 1 or np.nan) / reps)


def measures(sums: Sums, reps: int, effects: Floats) -> dict[str, Floats]:
    """Each measure and its standard error, by scenario and method. `effects` is m − m0, or NaN for none."""
    total, squares = sums.moments[:, :-1, :, 0], sums.moments[:, :-1, :, 1]
    mean, error = total / reps, _standard_error(squares - total**2 / reps, reps)
    oracle = sums.moments[:, -1:, 1, 0] / reps
    oracle[oracle == 0] = np.nan
    relative = mean[..., 1] / oracle
    # The delta method: the error of a ratio of means is that of S − ratio × the oracle's S.
    with_oracle, oracle_squares = sums.products[:, :-1, -1], sums.products[:, -1:, -1]
    residuals = squares[..., 1] - 2 * relative * with_oracle + relative**2 * oracle_squares
    estimates = (
        (mean[..., 0], error[..., 0]),
        (mean[..., 1] / effects[:, None], error[..., 1] / effects[:, None]),
        (relative, _standard_error(residuals, reps) / oracle),
        (mean[..., 2], error[..., 2]),
        (mean[..., 3], error[..., 3]),
    )
    return {
        name + suffix: values
        for name, pair in zip(MEASURES, estimates, strict=True)
        for suffix, values in zip(("", "_se"), pair, strict=True)
    }


def power_gap(sums: Sums, reps: int, effects: Floats, first: int, second: int) -> Floats:
    """One method's power less another's, and the paired standard error, as two columns."""
    total = sums.moments[:, first, 1, 0] - sums.moments[:, second, 1, 0]
    products = sums.products
    squares = products[:, first, first] - 2 * products[:, first, second] + products[:, second, second]
    gap = np.stack([total / reps, _standard_error(squares - total**2 / reps, reps)], axis=-1)
    return gap / effects[:, None]
