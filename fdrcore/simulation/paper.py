"""The settings of Blanchard and Roquain's figures."""

from dataclasses import dataclass
from typing import Any

from fdrcore.arrays import steps
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.one_stage import AORC, BR1S, FDR09
from fdrcore.simulation.experiment import Experiment

ALPHA = 0.05
FIGURE_1_TESTS = 1000
FIGURE_1_CURVES: tuple[FixedCurve, ...] = (
    LSU(),
    AORC(),
    BR1S(),
    BR1S(0.1),
    BR1S(0.15),
    FDR09(1 / 2),
    FDR09(1 / 3),
)
# The paper's eight, and LSU, about which it makes a claim too.
METHODS = ("oracle", "storey", "storey:lam=0.5", "quant", "bky06", "br1s", "br2s", "fdr09", "lsu")


@dataclass(frozen=True)
class PaperStudy:
    along: str
    rows: str  # the parameter that changes from row to row
    grid: dict[str, Any]  # each parameter's values
    methods: tuple[str, ...] = METHODS
    measures: tuple[str, str] = ("fdr", "relative_power")
    full_reps: int = 100_000

    def experiments(self, full: bool) -> dict[float, Experiment]:
        """One for each row of the figure."""
        reps = self.full_reps if full else self.full_reps // 10
        return {
            row: Experiment.of(self.methods, reps, alpha=ALPHA, **self.grid | {self.rows: row})
            for row in self.grid[self.rows]
        }


_SHARES, _EFFECTS, _CORRELATIONS = steps(0, 1, 21), steps(0.5, 5, 19), (0, 0.2, 0.5)

STUDIES = {
    2: PaperStudy("pi0", "rho", {"m": (100,), "pi0": _SHARES, "mu": (3,), "rho": _CORRELATIONS}),
    3: PaperStudy("mu", "rho", {"m": (100,), "pi0": (0.5,), "mu": _EFFECTS, "rho": _CORRELATIONS}),
    4: PaperStudy("rho", "pi0", {"m": (100,), "pi0": (0.2, 0.5, 0.8), "mu": (3,), "rho": _SHARES}),
    5: PaperStudy(
        "mu",
        "rho",
        {"m": (1000,), "pi0": (0.1,), "mu": _EFFECTS, "rho": (0.1,)},
        methods=("lsu", "brdep", "brdep_holm"),
        measures=("relative_power", "fnr"),
        full_reps=10_000,
    ),
}
