"""What any procedure finds with n subjects, from few simulated studies.

Two devices make few enough. The factor that correlated tests share is stratified. And the number of effects
under a fixed threshold, whose mean is known exactly, is a control variate for the number that are found.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from fdrcore.arrays import Bools, Floats
from fdrcore.planning.question import Assumptions
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.stepping import passes
from fdrcore.simulation.model import Noise, Scenario, sorted_with_truth

# Small enough to stay in the processor's cache. Changing it changes what a seed gives.
_VALUES_IN_BLOCK = 2**15
# Eight studies in ten fall between these.
_SPREAD = (0.1, 0.9)
# Most false discoveries come from the few studies whose shared factor is extreme, so strata are finer there.
_TAIL_STRETCH = 1.6
_EDGE = 1e-15  # keeps a factor finite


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


class _Strata(NamedTuple):
    """One study for each stratum of the factor that correlated tests share, from low to high."""

    factors: Floats
    weights: Floats  # each stratum's probability

    @staticmethod
    def draw(reps: int, rho: float, rng: np.random.Generator) -> "_Strata":
        edges = np.linspace(0, 1, reps + 1)
        if rho > 0:
            edges = ndtr(_TAIL_STRETCH * ndtri(edges))
        weights = np.diff(edges)
        inside = np.clip(edges[:-1] + weights * rng.random(reps), _EDGE, 1 - _EDGE)
        return _Strata(ndtri(inside), weights)

    def mean(self, values: Floats) -> float:
        return float(self.weights @ values)

    def steps(self, values: Floats) -> Floats:
        """Neighbouring strata are so alike that their difference is noise. Scaled to add up to an error."""
        return np.diff(values) * (self.weights[1:] + self.weights[:-1]) / math.sqrt(8)

    def standard_error(self, values: Floats) -> float:
        return float(np.linalg.norm(self.steps(values)))

    def quantiles(self, values: Floats, shares: Sequence[float]) -> list[float]:
        order = values.argsort()
        return [float(one) for one in values[order][self.weights[order].cumsum().searchsorted(shares)]]


def _studies(scenario: Scenario, factors: Floats, seed: int, block: int) -> tuple[Ranked, Bools]:
    """One for each value of the shared factor, with which p-values are true nulls."""
    reps, m0 = len(factors), scenario.m0
    if scenario.rho:
        p = replace(Noise.draw(scenario, reps, seed, block), shared=factors[:, None]).p_values(scenario)
    else:
        # Independent true nulls are simply uniform, and are most of the work.
        effects = replace(scenario, m=scenario.m - m0, pi0=0)
        nulls = np.random.default_rng([seed, 1, block]).random((reps, m0))
        p = np.hstack([nulls, Noise.draw(effects, reps, seed, block).p_values(effects)])
    p, is_null = sorted_with_truth(p, m0)
    return Ranked.complete(p), is_null


def _typical_threshold(procedure: Procedure, data: Ranked, alpha: float) -> float:
    """The median over studies of the threshold at which the procedure stops."""
    thresholds = np.broadcast_to(procedure.curve(data, alpha)(data.rank), data.p.shape)
    stops = np.maximum(procedure.count(data, alpha), 1) - 1
    return float(np.median(thresholds[np.arange(len(stops)), stops]))


def _summary(
    assumptions: Assumptions, n: int, strata: _Strata, threshold: float, counts: Floats
) -> Performance:
    true, false, under_threshold = counts
    effects = assumptions.real_effects
    found, control = true / effects, under_threshold / effects
    steps = strata.steps(control)
    slope = steps @ strata.steps(found) / (steps @ steps) if steps.any() else 1.0
    controlled = found - slope * (control - assumptions.power_of_one_test(n, threshold))
    power = min(max(strata.mean(controlled), 0.0), 1.0)
    low, high = strata.quantiles(found, _SPREAD)
    fdp = false / np.maximum(true + false, 1)
    return Performance(
        n=n,
        power=power,
        power_se=strata.standard_error(controlled),
        power_low=low,
        power_high=high,
        true_discoveries=power * effects,
        false_discoveries=strata.mean(false),
        fdr=strata.mean(fdp),
        fdr_se=strata.standard_error(fdp),
        reps=len(true),
    )


def performances(
    assumptions: Assumptions, methods: Sequence[Procedure], n: int, reps: int, seed: int
) -> list[Performance]:
    """One for each method, all from the same studies."""
    scenario, alpha = assumptions.scenario(n), assumptions.alpha
    procedures = [Oracle(scenario.true_pi0) if one == Oracle() else one for one in methods]
    strata = _Strata.draw(reps, scenario.rho, np.random.default_rng([seed, 0]))
    # From the middle outwards, so that the thresholds are taken from typical studies.
    order = np.abs(np.arange(reps) - reps // 2).argsort(kind="stable")
    size = max(1, _VALUES_IN_BLOCK // scenario.m)
    thresholds: list[float] = []
    counts = np.empty((len(procedures), 3, reps))
    for block, places in enumerate(np.split(order, range(size, reps, size))):
        data, is_null = _studies(scenario, strata.factors[places], seed, block)
        thresholds = thresholds or [_typical_threshold(one, data, alpha) for one in procedures]
        for procedure, threshold, own in zip(procedures, thresholds, counts, strict=True):
            rejected = procedure.count(data, alpha)
            false = np.count_nonzero(is_null & (data.rank <= rejected[:, None]), axis=-1)
            under_threshold = np.count_nonzero(passes(data.p, threshold) & ~is_null, axis=-1)
            own[:, places] = rejected - false, false, under_threshold
    return [_summary(assumptions, n, strata, *pair) for pair in zip(thresholds, counts, strict=True)]
