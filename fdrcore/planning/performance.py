"""What any procedure finds with n subjects, from few simulated studies.

Two devices make few enough. The factor that correlated tests share is stratified. And the number of effects
under a fixed threshold, whose mean is known exactly, is a control variate for the number that are found.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.planning.question import Assumptions
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.stepping import passes
from fdrcore.simulation.model import Noise, Scenario

# Small enough to stay in the processor's cache. Changing it changes what a seed gives.
_VALUES_IN_BLOCK = 2**15
# Eight studies in ten fall between these.
_SPREAD = (0.1, 0.9)


@dataclass(frozen=True)
class Performance:
    """One procedure at one n: a row of `SampleSize.table`."""

    n: int
    power: float
    power_se: float
    power_low: float
    power_high: float
    true_discoveries: float
    false_discoveries: float
    fdr: float
    fdr_se: float
    reps: int


def _studies(scenario: Scenario, strata: Ints, seed: int) -> Iterator[tuple[Ranked, Bools]]:
    """In blocks, with which p-values are true nulls. Each study's shared factor is in its own stratum."""
    reps = len(strata)
    within = np.random.default_rng([seed, 1]).random(reps)
    factors = ndtri((strata + within) / reps)[:, None]
    size = max(1, _VALUES_IN_BLOCK // scenario.m)
    for block, start in enumerate(range(0, reps, size)):
        shared = factors[start : start + size]
        p, is_null = replace(Noise.draw(scenario, len(shared), seed, block), shared=shared).sorted_p(scenario)
        yield Ranked.complete(p), is_null


def _typical_threshold(procedure: Procedure, data: Ranked, alpha: float) -> float:
    """The median over studies of the threshold at which the procedure stops."""
    thresholds = np.broadcast_to(procedure.curve(data, alpha)(data.rank), data.p.shape)
    stops = np.maximum(procedure.count(data, alpha), 1) - 1
    return float(np.median(thresholds[np.arange(len(stops)), stops]))


def _standard_error(by_stratum: Floats) -> float:
    """Of a stratified mean: neighbouring strata are so alike that their difference is noise."""
    return math.sqrt(np.mean(np.diff(by_stratum) ** 2) / 2 / len(by_stratum))


def _summary(assumptions: Assumptions, n: int, threshold: float, counts: Floats) -> Performance:
    true, false, under_threshold = counts
    effects = assumptions.real_effects
    found, control = true / effects, under_threshold / effects
    steps = np.diff(control)
    slope = steps @ np.diff(found) / (steps @ steps) if steps.any() else 1.0
    controlled = found - slope * (control - assumptions.power_of_one_test(n, threshold))
    power = float(np.clip(controlled.mean(), 0, 1))
    low, high = np.quantile(found, _SPREAD, method="inverted_cdf").tolist()
    fdp = false / np.maximum(true + false, 1)
    return Performance(
        n=n,
        power=power,
        power_se=_standard_error(controlled),
        power_low=low,
        power_high=high,
        true_discoveries=power * effects,
        false_discoveries=float(false.mean()),
        fdr=float(fdp.mean()),
        fdr_se=_standard_error(fdp),
        reps=len(true),
    )


def performances(
    assumptions: Assumptions, methods: Sequence[Procedure], n: int, reps: int, seed: int
) -> list[Performance]:
    """One for each method, all from the same studies."""
    scenario, alpha = assumptions.scenario(n), assumptions.alpha
    procedures = [Oracle(scenario.m0 / scenario.m) if one == Oracle() else one for one in methods]
    # Shuffled, so that the first block is a fair sample to take the thresholds from.
    strata = np.random.default_rng([seed, 0]).permutation(reps)
    thresholds: list[float] = []
    counts = np.empty((len(procedures), 3, reps))
    done = 0
    for data, is_null in _studies(scenario, strata, seed):
        thresholds = thresholds or [_typical_threshold(one, data, alpha) for one in procedures]
        places = strata[done : done + len(is_null)]
        done += len(places)
        for procedure, threshold, own in zip(procedures, thresholds, counts, strict=True):
            rejected = procedure.count(data, alpha)
            false = np.count_nonzero(is_null & (data.rank <= rejected[:, None]), axis=-1)
            under_threshold = np.count_nonzero(passes(data.p, threshold) & ~is_null, axis=-1)
            own[:, places] = rejected - false, false, under_threshold
    return [_summary(assumptions, n, *pair) for pair in zip(thresholds, counts, strict=True)]
