"""The running results of a simulation."""

from functools import cached_property

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Ints
from fdrcore.errors import InputError
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.specs import Method, label, parse
from fdrcore.simulation.experiment import GRID_PARAMETERS, Experiment
from fdrcore.simulation.measures import Sums, measures, power_gap
from fdrcore.text import quoted


class Estimate:
    """The results of the studies simulated so far, as `simulate_iter` yields them.

    The false discovery proportion (FDP) is the share of false discoveries in one study; the FDR is its
    mean.

    Attributes
    ----------
    progress : float
        The share of the work that is done; exactly 1 at the end.
    table : pandas.DataFrame
        As `simulate` returns it.
    fdp_histogram : numpy.ndarray
        For each row of `table`, 101 counts of studies: FDP = 0, then 0 < FDP ≤ 1%, and so on.
    fdp_tail : numpy.ndarray
        For each row of `table`, the share of studies with an FDP above 0%, 1%, …, 100%.

    Examples
    --------
    >>> import fdrcore
    >>> *_, estimate = fdrcore.simulate_iter(["lsu", "storey"], reps=2000)
    >>> estimate.progress, estimate.fdp_histogram.shape
    (1.0, (2, 101))
    """

    def __init__(self, experiment: Experiment, sums: dict[int, Sums], reps: dict[int, int]) -> None:
        self.experiment, self._sums, self._reps = experiment, sums, reps
        self.plan = experiment  # its released name

    @cached_property
    def progress(self) -> float:
        """The share of the work that is done; exactly 1 at the end."""
        groups = self.experiment.by_size.items()
        return sum(self._reps[m] * m * len(group) for m, group in groups) / self.experiment.size

    @property
    def fewest_reps(self) -> int:
        return min(self._reps.values())

    @cached_property
    def measured(self) -> dict[str, Floats]:
        """Each measure and its `_se`, by scenario and method. Far quicker to read than `table`."""
        by_size = [measures(*part) for part in self._parts]
        return {name: self._in_grid_order([part[name] for part in by_size]) for name in by_size[0]}

    def _columns(self) -> dict[str, object]:
        methods, scenarios = self.experiment.methods, self.experiment.scenarios
        columns: dict[str, object] = {
            "method": [given for given, _ in methods] * len(scenarios),
            "label": [label(procedure) for _, procedure in methods] * len(scenarios),
        }
        for name in GRID_PARAMETERS:
            columns[name] = np.repeat([getattr(point, name) for point in scenarios], len(methods))
        columns["reps"] = np.repeat([self._reps[point.m] for point in scenarios], len(methods))
        return columns | {name: values.ravel() for name, values in self.measured.items()}

    @cached_property
    def table(self) -> pd.DataFrame:
        """As `simulate` returns it."""
        return pd.DataFrame(self._columns())

    @cached_property
    def fdp_histogram(self) -> Ints:
        """101 counts for each row of `table`: FDP = 0, then 0 < FDP ≤ 1%, 1% < FDP ≤ 2%, and so on."""
        counts = self._in_grid_order([sums.fdp_histogram[:, :-1] for sums, _, _ in self._parts])
        return counts.reshape(-1, counts.shape[-1]).astype(np.int64)

    @cached_property
    def fdp_tail(self) -> Floats:
        """For each row of `table`, the share of replications with an FDP above 0%, 1%, …, 100%."""
        counts = self.fdp_histogram
        return np.asarray(1 - counts.cumsum(axis=1) / counts.sum(axis=1, keepdims=True))

    def power_difference(self, first: Method, second: Method) -> pd.DataFrame:
        """Compare the power of two methods on the same simulated studies.

        Parameters
        ----------
        first, second : str or procedure
            Two of the methods that were simulated.

        Returns
        -------
        pandas.DataFrame
            A row for each combination of settings, with difference, the first's power less the second's,
            and difference_se, its paired standard error.

        Examples
        --------
        >>> import fdrcore
        >>> *_, estimate = fdrcore.simulate_iter(["lsu", "storey"], reps=2000)
        >>> estimate.power_difference("storey", "lsu")["difference"].round(2).tolist()
        [0.06]
        """
        run = self.experiment.procedures
        if absent := [method for method in (first, second) if parse(method) not in run]:
            raise InputError(f"{quoted(absent[0])} is not among the simulated methods. Add it to them.")
        gaps = self._gaps(run.index(parse(first)), run.index(parse(second)))
        grid = self.table.loc[:: len(run), list(GRID_PARAMETERS)].reset_index(drop=True)
        return grid.assign(difference=gaps[:, 0], difference_se=gaps[:, 1])

    def differences_from(self, baseline: Procedure) -> tuple[Floats, Floats]:
        """Each method's power less the baseline's, and its paired standard error, by scenario and method."""
        run = self.experiment.procedures
        second = run.index(baseline)
        gaps = np.stack([self._gaps(first, second) for first in range(len(run))], axis=1)
        return gaps[..., 0], gaps[..., 1]

    @cached_property
    def table_against_lsu(self) -> pd.DataFrame:
        """`table`, with the `difference` from Benjamini-Hochberg, which must be among the methods."""
        gaps, errors = self.differences_from(LSU())
        return pd.DataFrame(self._columns() | {"difference": gaps.ravel(), "difference_se": errors.ravel()})

    def narrowed_to(self, experiment: Experiment) -> "Estimate":
        """For the same experiment with fewer methods."""
        if experiment == self.experiment:
            return self
        places = [self.experiment.procedures.index(one) for one in experiment.procedures]
        return Estimate(
            experiment, {m: sums.of_methods(places) for m, sums in self._sums.items()}, self._reps
        )

    def _gaps(self, first: int, second: int) -> Floats:
        return self._in_grid_order([power_gap(*part, first, second) for part in self._parts])

    @cached_property
    def _parts(self) -> list[tuple[Sums, int, Floats]]:
        """For each m: its sums, its replications, and the number of effects in each of its scenarios."""
        return [
            (self._sums[m], self._reps[m], np.array([m - scenario.m0 or np.nan for scenario in group]))
            for m, group in self.experiment.by_size.items()
        ]

    def _in_grid_order(self, parts: list[Floats] | list[Ints]) -> Floats:
        return np.concatenate(parts, dtype=float)[self.experiment.grid_order]
