"""What to simulate, and how it divides into blocks that can run anywhere, in any order."""

import heapq
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fdrcore.errors import InputError, checked_count
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.specs import Method, runnable_list, spec
from fdrcore.simulation.measures import Sums, summed
from fdrcore.simulation.model import Noise, Scenario

GRID_PARAMETERS = ("m", "pi0", "mu", "rho", "alpha")
OPTIONS = ("correlation", "block_size", "two_sided", "df", "mu_sd")

# Blocks start small, for an early first estimate, and double up to a size at which threads seldom wait
# for each other. They are seeded one by one, so changing these sizes changes what a seed gives.
_VALUES_IN_FIRST_BLOCK = 2**14
_DOUBLINGS = 4
_MOST_GRID_POINTS = 100_000


class Block(NamedTuple):
    start: int
    m: int
    number: int
    reps: int


@dataclass(frozen=True)
class Experiment:
    """Hashable, so that equal requests can share one run."""

    methods: tuple[tuple[str, Procedure], ...]
    scenarios: tuple[Scenario, ...]
    reps: int
    seed: int

    @staticmethod
    def of(methods: Iterable[Method] | Method, reps: int, seed: int = 0, **model: Any) -> "Experiment":
        """`model` holds a Scenario's fields. The grid is the product of those given as lists."""
        axes = {name: _as_list(name, model.pop(name)) for name in GRID_PARAMETERS if name in model}
        if (points := np.prod([float(len(axis)) for axis in axes.values()])) > _MOST_GRID_POINTS:
            raise InputError(f"The grid has {points:,.0f} points. Use at most {_MOST_GRID_POINTS:,}.")
        grid = (dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values()))
        return Experiment(
            tuple(runnable_list(methods)),
            tuple(Scenario(**point, **model) for point in grid),
            checked_count("reps", reps),
            checked_count("seed", seed, low=0, high=2**64 - 1),
        )

    @property
    def procedures(self) -> list[Procedure]:
        return [procedure for _, procedure in self.methods]

    def including(self, procedure: Procedure) -> "Experiment":
        if procedure in self.procedures:
            return self
        return replace(self, methods=(*self.methods, (spec(procedure), procedure)))

    @cached_property
    def by_size(self) -> dict[int, list[Scenario]]:
        """Scenarios by m. m is the grid's outermost axis, but may be listed twice."""
        groups: dict[int, list[Scenario]] = {}
        for scenario in dict.fromkeys(self.scenarios):
            groups.setdefault(scenario.m, []).append(scenario)
        return groups

    @cached_property
    def grid_order(self) -> list[int]:
        """For each scenario, its place among those of `by_size`."""
        place = {scenario: at for at, scenario in enumerate(itertools.chain(*self.by_size.values()))}
        return [place[scenario] for scenario in self.scenarios]

    @cached_property
    def size(self) -> int:
        """The number of p-values to be made."""
        return self.reps * sum(scenario.m for scenario in set(self.scenarios))

    def blocks(self) -> Iterator[Block]:
        """Interleaved, so that every m advances at the same pace."""
        return heapq.merge(*(self._blocks_of(m) for m in self.by_size))

    def _blocks_of(self, m: int) -> Iterator[Block]:
        start = number = 0
        while start < self.reps:
            values = _VALUES_IN_FIRST_BLOCK << min(number, _DOUBLINGS)
            block = Block(start, m, number, min(max(1, values // m), self.reps - start))
            yield block
            start, number = start + block.reps, number + 1


def _as_list(name: str, values: object) -> list[Any]:
    if isinstance(values, np.ndarray):
        values = values.tolist()
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    if not listed:
        raise InputError(f"{name} is an empty list. Give at least one value.")
    return listed


def run_block(procedures: list[Procedure], scenarios: list[Scenario], seed: int, block: Block) -> Sums:
    """One block of replications at every scenario of its m, all on the same draws."""
    # Freeing one large array makes glibc keep freed memory, rather than fault it in again for each block.
    np.empty(24 * 2**20, dtype=np.uint8)
    one_of_each = {scenario.structure: scenario for scenario in scenarios}
    noise = {key: Noise.draw(one, block.reps, seed, block.number) for key, one in one_of_each.items()}
    replications = np.arange(block.reps)
    nulls_among_first = np.zeros((block.reps, block.m + 1), dtype=np.int32)
    parts = []
    for _, levels in itertools.groupby(scenarios, lambda scenario: replace(scenario, alpha=0.5)):
        same_p = list(levels)
        p, is_null = noise[same_p[0].structure].sorted_p(same_p[0])
        np.cumsum(is_null, axis=-1, out=nulls_among_first[:, 1:])
        data, m0 = Ranked.complete(p), same_p[0].m0
        oracle = Oracle(m0 / block.m)
        informed = [oracle if procedure == Oracle() else procedure for procedure in [*procedures, oracle]]
        for scenario in same_p:
            counts = {procedure: procedure.count(data, scenario.alpha) for procedure in set(informed)}
            rejected = np.stack([counts[procedure] for procedure in informed])
            false = nulls_among_first[replications, rejected]
            parts.append(summed(rejected, false, block.m, m0))
    return Sums.stack(parts)
