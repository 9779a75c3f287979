"""Weights learned from a covariate by cross-weighting, after Ignatiadis and Huber (2021).

A test's weight is learned from the other folds, and sees p-values only through [p > τ]. The proof in
docs/methods.md needs both.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from fdrcore.analysis.arrangement import Arrangement, Values, materialised
from fdrcore.analysis.family import Family
from fdrcore.analysis.inputs import is_number, numbers_beside
from fdrcore.analysis.labels import Groups, one_column
from fdrcore.arrays import Floats, Ints, ratio
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.ranked import CrossWeightedRanked

Covariate = Floats | Groups

FOLDS = 5
# A group needs some hundreds of tests for its share of true nulls to be estimated.
_MOST_GROUPS, _TESTS_IN_GROUP = 20, 500
# With a fixed seed and a file sorted by p, folds are not independent of the data. The FDR was then 10% for 12
# tests and 5.5% for 50, with no excess at 200.
FEWEST_TESTS = 200
FEWEST_TESTS_IF_NUMERIC = 2 * _TESTS_IN_GROUP
_GROUPS_DIFFER_AT = 0.01  # strict, since weights learned from noise cost power


def checked_covariate(values: Values, arrangement: Arrangement) -> Covariate:
    """Numbers, also if they come as text; or else categories."""
    given = materialised(values, "values of the covariate")
    if isinstance(given, pd.DataFrame) and given.shape[1] == 1 and arrangement.is_column:
        given = given.iloc[:, 0]
    dtype: Any = getattr(given, "dtype", None)
    if getattr(dtype, "kind", "O") in "fiu":
        return numbers_beside(given, arrangement, "covariate")
    groups = one_column(given, arrangement, "covariate")
    labels = [name for name, missing in zip(groups.names, groups.unlabelled, strict=True) if not missing]
    if isinstance(dtype, pd.CategoricalDtype) or not all(map(is_number, labels)):
        return groups
    numbers = np.full(len(groups.names), np.nan)
    numbers[~groups.unlabelled] = np.array(labels, dtype=float)
    return numbers[groups.codes]


def _span(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys(f"{float(f'{end:.3g}'):,g}" for end in (low, high)))


def _quantile_groups(values: Floats) -> tuple[Ints, pd.DataFrame]:
    """Groups of about equal size, ties together, and then one for missing values."""
    count = min(_MOST_GROUPS, max(1, len(values) // _TESTS_IN_GROUP))
    ascending = np.sort(values)
    known = ascending[: ascending.searchsorted(np.nan)]
    cuts = len(known) * np.arange(count if len(known) else 0) // count
    # A cut inside a run of ties moves to its nearer end.
    before, after = known.searchsorted(known[cuts]), known.searchsorted(known[cuts], "right")
    starts = np.unique(np.where(cuts - before <= after - cuts, before, after))
    starts = starts[starts < len(known)]
    ends = np.append(starts[1:], len(known))[: len(starts)]
    codes = np.zeros(len(values), dtype=np.int8)
    for lowest in known[starts[1:]]:  # a few comparisons are quicker than a search
        codes += values >= lowest
    rows = [
        (_span(low, high), low, middle, high)
        for low, middle, high in zip(known[starts], known[(starts + ends) // 2], known[ends - 1], strict=True)
    ]
    if len(known) < len(values):
        codes[np.isnan(values)] = len(rows)
        rows.append(("missing", np.nan, np.nan, np.nan))
    return codes, pd.DataFrame(rows, columns=["group", "low", "median", "high"])


def _categories(groups: Groups, rows: Ints | slice) -> tuple[Ints, pd.DataFrame]:
    codes, present = pd.factorize(groups.codes[rows])
    names = ["missing" if groups.unlabelled[at] else str(groups.names[at]) for at in present]
    return codes, pd.DataFrame({"group": names, "low": np.nan, "median": np.nan, "high": np.nan})


def _groups_differ(above: Ints, tests: Ints) -> bool:
    """Pearson's chi-squared test that all groups have the same share of p-values above τ."""
    above, tests = above[tests > 0], tests[tests > 0]
    if len(tests) < 2 or not 0 < (share := above.sum() / tests.sum()) < 1:
        return False
    statistic = ((above - share * tests) ** 2 / (share * (1 - share) * tests)).sum()
    return bool(chdtrc(len(tests) - 1, statistic) <= _GROUPS_DIFFER_AT)


def _fold_weights(above: Ints, tests: Ints, own: Ints, tau: float) -> Floats:
    """A weight for each group from the other folds' counts, with mean 1 over this fold's `own` tests."""
    weights = 1 - np.minimum(1, ratio(above + 1, tests * (1 - tau)))
    if not (weights @ own > 0 and _groups_differ(above, tests)):
        return np.ones(len(own))
    return np.asarray(weights * (own.sum() / (weights @ own)))


@dataclass(frozen=True, eq=False)
class CrossWeighting:
    """One family's tests, each in a cell: a fold and a group of the covariate."""

    family: Family
    cells: Ints  # fold × number of groups + group, in order of p
    groups: pd.DataFrame
    runs: bool  # if there is too little to learn from, the plain procedure does

    @staticmethod
    def of(family: Family, covariate: Covariate, rows: int, seed: int) -> "CrossWeighting":
        """Each test's fold is drawn on its own, never dealt in turn: files come sorted by p."""
        complete = len(family.positions) == rows
        own: Ints | slice = slice(None) if complete else np.sort(family.positions)
        codes, groups = (
            _categories(covariate, own) if isinstance(covariate, Groups) else _quantile_groups(covariate[own])
        )
        folds = np.random.default_rng(seed).integers(FOLDS, size=len(codes), dtype=np.int8)
        cells = np.empty(rows, dtype=np.min_scalar_type(-FOLDS * len(groups)))
        cells[own] = folds.astype(cells.dtype) * len(groups) + codes
        fewest = FEWEST_TESTS if isinstance(covariate, Groups) else FEWEST_TESTS_IF_NUMERIC
        runs = len(groups) > 1 and len(codes) >= fewest
        return CrossWeighting(family, cells[family.positions], groups, runs)

    def _counts(self, cells: Ints) -> Ints:
        return np.bincount(cells, minlength=FOLDS * len(self.groups)).reshape(FOLDS, -1)

    @cached_property
    def _tests(self) -> Ints:
        return self._counts(self.cells)

    def _candidates(self, tau: float) -> int:
        return int(self.family.data.count_at_most(tau).item())

    def _weights(self, tau: float, adaptive: bool) -> tuple[Floats, float]:
        """Each cell's weight, with mean 1 over the tests, and Storey's estimate of 1/π0."""
        tests = self._tests
        above = tests - self._counts(self.cells[: self._candidates(tau)])
        others = zip(above.sum(axis=0) - above, tests.sum(axis=0) - tests, tests, strict=True)
        weights = np.array([_fold_weights(*counts, tau) for counts in others]) * (tests > 0)
        if not adaptive:
            return weights, 1.0
        nulls = weights.max(axis=1) + (weights * above).sum(axis=1)
        weights *= ratio((1 - tau) * tests.sum(axis=1), nulls)[:, None]
        inverse_pi0 = float((weights * tests).sum() / tests.sum())
        return weights / inverse_pi0, inverse_pi0

    def ranked(self, procedure: Procedure, alpha: float) -> Family:
        """The family in order of p/w. A test above τ is never rejected, and keeps its place at the end."""
        if not self.runs:
            return self.family
        tau = _censoring_level(procedure, alpha)
        family, end = self.family, self._candidates(tau)
        weights, inverse_pi0 = self._weights(tau, adaptive=isinstance(procedure, Storey))
        u = weights.ravel()[self.cells]
        scaled = np.full(len(u), np.inf)
        scaled[:end] = np.where(u[:end] > 0, ratio(family.sorted_p[:end], u[:end]), np.inf)
        order = np.argsort(scaled[:end], kind="stable")
        raw_p, positions = family.sorted_p.copy(), family.positions.copy()
        for values in (scaled, u, raw_p, positions):
            values[:end] = values[order]
        data = CrossWeightedRanked(scaled, family.data.rank, family.data.m, raw_p, u, u, tau, inverse_pi0)
        return replace(family, data=data, positions=positions)

    def table(self, procedure: Procedure, alpha: float) -> pd.DataFrame:
        """Each group's mean weight, without Storey's factor."""
        tests = self._tests.sum(axis=0)
        if not self.runs:
            return self.groups.assign(tests=tests, weight=1.0)
        weights, _ = self._weights(_censoring_level(procedure, alpha), adaptive=False)
        return self.groups.assign(tests=tests, weight=(weights * self._tests).sum(axis=0) / tests)


def _censoring_level(procedure: Procedure, alpha: float) -> float:
    """τ."""
    return procedure.lam_at(alpha) if isinstance(procedure, Storey) else alpha


def learned_weights(weightings: Sequence[CrossWeighting], procedure: Procedure, alpha: float) -> pd.DataFrame:
    tables = [weighting.table(procedure, alpha) for weighting in weightings]
    table = pd.concat(tables, ignore_index=True)
    if len(tables) > 1:
        names = [one.family.name for one in weightings for _ in range(len(one.groups))]
        table.insert(0, "family", pd.Series(names))
    return table


def unused_covariate(weightings: Sequence[CrossWeighting]) -> Iterator[Notice]:
    if not (plain := sum(not one.runs for one in weightings)):
        return
    everywhere = plain == len(weightings)
    where = "" if everywhere else f" in {plain:,} of the {len(weightings):,} families"
    yield Notice(
        "no-weights-learned",
        f"The covariate was not used{where}, and the plain procedure ran. Learning weights takes a covariate "
        f"that varies, and {FEWEST_TESTS} tests if it is a category or {FEWEST_TESTS_IF_NUMERIC:,} if it "
        "is a number.",
        (Remedy("Go without a covariate", {"covariate": None}),) if everywhere else (),
    )
