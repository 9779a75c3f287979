"""Single simulated studies, with the truth revealed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.ranked import Ranked
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Noise, Scenario

_STUDIES_FOR_SPREAD = 1000


def one_study(scenario: Scenario, seed: int) -> tuple[Floats, Bools]:
    """Sorted p-values, and which of them are true nulls."""
    p, is_null = Noise.draw(scenario, 1, seed).sorted_p(scenario)
    return p[0], is_null[0]


@dataclass(frozen=True, eq=False)
class Decisions:
    """What one procedure made of one study."""

    procedure: Procedure
    rejected: Bools
    true: int
    false: int

    @property
    def total(self) -> int:
        return self.true + self.false


def judged_study(
    scenario: Scenario, procedures: Sequence[Procedure], seed: int
) -> tuple[Bools, list[Decisions]]:
    """Which tests are null, and what each procedure made of them.

    The effects come first. Each test keeps its place, and its noise, whatever the share of nulls.
    """
    noise = Noise.draw(scenario, 1, seed)
    (p,), (is_null,) = noise.sorted_p(scenario)
    order = np.argsort(-noise.statistics(scenario)[0, ::-1]).argsort()
    outcomes = []
    for procedure in procedures:
        count = int(procedure.count(Ranked.complete(p), scenario.alpha))
        false = int(is_null[:count].sum())
        outcomes.append(Decisions(procedure, order < count, count - false, false))
    return is_null[order], outcomes


@dataclass(frozen=True, eq=False)
class Repeats:
    """One procedure's true and false discoveries in each of many studies."""

    true: Ints
    false: Ints

    @property
    def fdp(self) -> Floats:
        return np.asarray(self.false / np.maximum(self.true + self.false, 1))


@lru_cache(maxsize=256)
def repeated_studies(scenario: Scenario, procedures: tuple[Procedure, ...], reps: int) -> tuple[Repeats, ...]:
    """For each procedure, the studies that `simulate` averages at its default seed, one by one."""
    true, false = np.zeros((2, len(procedures), reps), dtype=np.intp)
    for block in Experiment((), (scenario,), reps, seed=0).blocks():
        p, is_null = Noise.draw(scenario, block.reps, 0, block.number).sorted_p(scenario)
        data, studies = Ranked.complete(p), slice(block.start, block.start + block.reps)
        for row, procedure in enumerate(procedures):
            rejected = data.rank <= procedure.count(data, scenario.alpha)[:, None]
            true[row, studies] = (rejected & ~is_null).sum(axis=1)
            false[row, studies] = (rejected & is_null).sum(axis=1)
    return tuple(map(Repeats, true, false))


def _storey_estimates(p: Floats, lambdas: tuple[float, ...]) -> Floats:
    data = Ranked.complete(p)
    return np.concatenate([Storey(lam).estimated_pi0(data, lam) for lam in lambdas], axis=-1)


@lru_cache(maxsize=64)
def _spread(scenario: Scenario, lambdas: tuple[float, ...]) -> Floats:
    estimates = _storey_estimates(Noise.draw(scenario, _STUDIES_FOR_SPREAD, 0).sorted_p(scenario)[0], lambdas)
    return np.quantile(estimates, [0.025, 0.975], axis=0)


@dataclass(frozen=True, eq=False)
class StoreyEstimates:
    """For each λ, one study's estimate of π0, and the range that holds the estimates of 95% of studies."""

    lambdas: Floats
    own: Floats
    low: Floats
    high: Floats


def storey_estimates(scenario: Scenario, lambdas: tuple[float, ...], sorted_p: Floats) -> StoreyEstimates:
    return StoreyEstimates(
        np.array(lambdas), _storey_estimates(sorted_p, lambdas), *_spread(scenario, lambdas)
    )
