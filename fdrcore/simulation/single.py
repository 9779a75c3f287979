"""Single simulated studies, with the truth revealed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fdrcore.arrays import Bools, Floats
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.ranked import Ranked
from fdrcore.simulation.model import Noise, Scenario

_STUDIES_FOR_SPREAD = 500


def one_study(scenario: Scenario, seed: int) -> tuple[Floats, Bools]:
    """Sorted p-values, and which of them are true nulls."""
    p, is_null = Noise.draw(scenario, 1, seed).sorted_p(scenario)
    return p[0], is_null[0]


@dataclass(frozen=True, eq=False)
class Outcome:
    procedure: Procedure
    rejected: Bools
    true: int
    false: int

    @property
    def total(self) -> int:
        return self.true + self.false


def judged_study(
    scenario: Scenario, procedures: Sequence[Procedure], seed: int
) -> tuple[Bools, list[Outcome]]:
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
        outcomes.append(Outcome(procedure, order < count, count - false, false))
    return is_null[order], outcomes


def _storey_estimates(p: Floats, lambdas: tuple[float, ...]) -> Floats:
    data = Ranked.complete(p)
    return np.concatenate([Storey(lam).estimated_pi0(data, lam) for lam in lambdas], axis=-1)


@lru_cache(maxsize=64)
def _spread(scenario: Scenario, lambdas: tuple[float, ...]) -> tuple[Floats, Floats]:
    estimates = _storey_estimates(Noise.draw(scenario, _STUDIES_FOR_SPREAD, 0).sorted_p(scenario)[0], lambdas)
    return estimates.mean(axis=0), estimates.std(axis=0, ddof=1)


@dataclass(frozen=True, eq=False)
class StoreyEstimates:
    """For each λ, one study's estimate of π0, and the estimate's mean and standard deviation over many."""

    lambdas: Floats
    own: Floats
    mean: Floats
    sd: Floats


def storey_estimates(scenario: Scenario, lambdas: tuple[float, ...], sorted_p: Floats) -> StoreyEstimates:
    return StoreyEstimates(
        np.array(lambdas), _storey_estimates(sorted_p, lambdas), *_spread(scenario, lambdas)
    )
