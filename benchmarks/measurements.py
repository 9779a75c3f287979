"""The speed of tests on measurements, and of the rotation check: python -m benchmarks.measurements"""

import tracemalloc

import numpy as np
from scipy.stats import ttest_ind

from benchmarks.timing import best_time, report
from fdrcore.arrays import Floats
from fdrcore.measurements.dependence import DependenceCheck
from fdrcore.measurements.rotation import Residuals
from fdrcore.measurements.two_groups import TESTS, feature_statistics

METHODS = ("lsu", "storey", "storey:lam=0.5", "br2s", "by")


def groups(features: int) -> Floats:
    """Two groups of 12."""
    rng = np.random.default_rng(0)
    return rng.standard_normal((2, 12, features)) / np.sqrt(rng.chisquare(6, features))


def check(values: Floats, test: str, seconds: float = np.inf, reps: int = 2000) -> None:
    DependenceCheck(Residuals.of(values[0], values[1], test, False), METHODS, reps=reps).advance(seconds)


def time_checks(test: str) -> None:
    values = groups(5000)
    report(f"Check, {test}, 5,000 features: first picture, s", best_time(lambda: check(values, test, 0)), 0.5)
    report("  2,000 rotations, s", best_time(lambda: check(values, test), repeats=1), 3)


def main() -> None:
    complete = groups(50_000)
    first, second = np.where(np.random.default_rng(1).random(complete.shape) < 0.05, np.nan, complete)
    ours = best_time(lambda: feature_statistics(first, second, "moderated", False))
    theirs = best_time(lambda: ttest_ind(complete[0], complete[1]))
    report("Moderated t, 50,000 × 24, 5% missing, over ttest_ind", ours / theirs, 2, f"{1000 * ours:.0f} ms")
    for test in TESTS:
        time_checks(test)
    for reps in (20, 200):
        tracemalloc.start()
        check(complete, "moderated", reps=reps)
        report(
            f"Check, 50,000 features, {reps} rotations: peak MB",
            tracemalloc.get_traced_memory()[1] / 1e6,
            100,
        )
        tracemalloc.stop()


if __name__ == "__main__":
    main()
