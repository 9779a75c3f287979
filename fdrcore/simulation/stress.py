"""Would a method hold on data like these, if the tests were correlated?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fdrcore.analysis.array_tests import as_study
from fdrcore.analysis.exploring import fit_model
from fdrcore.analysis.inputs import Values
from fdrcore.analysis.study import Study
from fdrcore.arrays import steps
from fdrcore.diagnostics.fit import Fit
from fdrcore.procedures.specs import Method, runnable_list, settings
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.runner import estimates, final
from fdrcore.simulation.verdicts import CLEARLY_OVER, exceeding, span
from fdrcore.text import percent

RIVALS = ("lsu", "storey", "storey:lam=0.5", "by")
_P_VALUES_PER_POINT, _FEWEST_REPS, _MOST_REPS = 10**7, 2000, 50_000
_MOST_TESTS = 5000
# With no real effect the FDR is the chance of any discovery, which takes many short studies to measure.
_MOST_NULL_TESTS, _NULL_REPS = 100, 30_000
_EQUAL_CORRELATIONS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)
_BLOCKS, _BLOCK_CORRELATIONS = (2, 5), (0.5, 0.9, 0.99, 1)
_EXTREME = 0.9


@dataclass(frozen=True)
class StressTest:
    """The answer of `explore.stress_test`.

    Attributes
    ----------
    verdict : str
        Where the method held its level, and where it did not.
    fit : Fit
        The model that was fitted.
    m : int
        The number of tests simulated, which is cut down for speed when the data have many.
    table : pandas.DataFrame
        The results in the fitted model, as `simulate` gives them.
    null_table : pandas.DataFrame
        The same with no real effect, with a column for the number of blocks of correlated tests.

    Examples
    --------
    >>> import fdrcore
    >>> tested = fdrcore.explore.stress_test([0.001, 0.2, 0.5, 0.9], "lsu", rivals=[])
    >>> tested.m, len(tested.table)
    (4, 10)
    """

    fit: Fit
    m: int
    table: pd.DataFrame
    verdict: str
    null_table: pd.DataFrame


class StressVerdict(NamedTuple):
    gist: str
    findings: list[str]


def stress_plan(
    study: Study, method: Method, alpha: float, two_sided: bool, rivals: Iterable[Method] = RIVALS
) -> tuple[Fit, Experiment]:
    fit = fit_model(study, two_sided=two_sided)
    procedures = dict.fromkeys(procedure for _, procedure in runnable_list([method, *rivals]))
    m = min(study.m, _MOST_TESTS)
    # Cutting m down must not round rare effects away.
    pi0 = fit.pi0 if fit.mu is None else min(fit.pi0, 1 - 1 / m)
    reps = min(max(_P_VALUES_PER_POINT // m // 1000 * 1000, _FEWEST_REPS), _MOST_REPS)
    model: dict[str, Any] = {"m": m, "pi0": pi0, "mu": fit.mu or 0.0, "rho": steps(0, 0.9, 10)}
    return fit, Experiment.of(procedures, reps, alpha=alpha, two_sided=two_sided, **model)


def null_plan(fitted: Experiment) -> Experiment:
    """The same methods with no real effect: all tests correlated alike, and then in a few large blocks.

    A fit can take correlation for signal, and so leave no true null to make a mistake on.
    """
    like = fitted.scenarios[0]
    # A prior given as an array fixes m.
    fixed_m = any(isinstance(settings(procedure).get("prior"), tuple) for _, procedure in fitted.methods)
    m = like.m if fixed_m else min(like.m, _MOST_NULL_TESTS)
    null = replace(like, m=m, pi0=1, mu=0)
    scenarios = [replace(null, rho=rho) for rho in _EQUAL_CORRELATIONS] + [
        replace(null, rho=rho, correlation="block", block_size=size)
        for size in dict.fromkeys(math.ceil(m / blocks) for blocks in _BLOCKS)
        for rho in _BLOCK_CORRELATIONS
        if size > 1
    ]
    return replace(fitted, scenarios=tuple(scenarios), reps=fitted.reps if fixed_m else _NULL_REPS)


def null_table(estimate: Estimate) -> pd.DataFrame:
    """For a run of `null_plan`: its table, with `blocks`, which is 1 where all tests are correlated alike."""
    plan = estimate.experiment
    blocks = [
        math.ceil(one.m / one.block_size) if one.correlation == "block" else 1 for one in plan.scenarios
    ]
    return estimate.table.assign(blocks=np.repeat(blocks, len(plan.methods)))


def _judged(table: pd.DataFrame) -> pd.DataFrame:
    """The first method's rows, with whether each is shown to exceed the level, or to be near or under it."""
    # Not being convicted is not enough: the FDR must be shown to be within a fifth of α.
    near = table["fdr"] + 2 * table["fdr_se"] <= CLEARLY_OVER * table["alpha"]
    over = exceeding(table)
    return table.assign(over=over, within=near & ~over).loc[table["method"].eq(table["method"].iloc[0]), :]


def _where(case: str, rows: pd.DataFrame, chosen: "pd.Series[bool]") -> str:
    by_rho = chosen.groupby(rows["rho"]).any().reset_index(name="chosen")
    extent = "at every ρ tried" if chosen.all() else span(by_rho["rho"], by_rho["chosen"])
    return f"{case} {extent} (FDR up to {rows['fdr'][chosen].max():.1%})"


def _gist(ordinary: bool, over: bool, unsure: bool, within: bool, level: str) -> str:
    if ordinary:
        return f"exceeds {level}, and not only in extreme cases"
    if unsure or not within:
        also = ", and exceeds it in an extreme one" if over else ""
        return f"is not shown to hold {level} in every case{also}"
    return f"held {level}" + (", except in an extreme case" if over else " in every case tried")


def stress_verdict(table: pd.DataFrame, nulls: pd.DataFrame) -> StressVerdict:
    """Where the first method held and where it exceeds the level, from both plans' finished tables."""
    fitted, null = _judged(table), _judged(nulls)
    name, alpha = fitted["label"].iloc[0], fitted["alpha"].iloc[0]
    telling = fitted["pi0"].iloc[0] > alpha
    cases = {
        "in the fitted model": fitted if telling else fitted[:0],
        "with no real effects and equal correlation": null[null["blocks"] == 1],
        "with no real effects in a few large blocks": null[null["blocks"] > 1],
    }
    over, unsure, within = list[str](), list[str](), list[str]()
    ordinary = False
    for case, rows in cases.items():
        # At each ρ, the worst number of blocks decides.
        exceeds = rows["over"].groupby(rows["rho"]).transform("any").astype(bool)
        holds = rows["within"].groupby(rows["rho"]).transform("all").astype(bool)
        ordinary |= bool((exceeds & (rows["rho"] < _EXTREME)).any())
        for places, chosen in ((over, exceeds), (unsure, ~exceeds & ~holds), (within, holds)):
            places += [_where(case, rows, chosen)] if chosen.any() else []

    level = f"the {percent(alpha)} level"
    extreme = f"from ρ = {_EXTREME:g} on, tests are near copies of each other"
    if ordinary:
        sentences = [
            (f"{name} exceeds {level}", over, f". That is not only in extreme cases ({extreme})."),
            ("It stayed within Monte Carlo error of the level or under it", within, "."),
        ]
    else:
        sentences = [
            (f"{name} held {level}, within Monte Carlo error,", within, "."),
            (f"{'It' if within else name} exceeds {level}", over, f". That is an extreme case: {extreme}."),
        ]
    sentences.append(("It is too close to call", unsure, "."))
    said = [f"{start} {'; '.join(places)}{end}" for start, places, end in sentences if places]
    gist = _gist(ordinary, bool(over), bool(unsure), bool(within), level)
    idle = [] if telling else ["The fitted model has too few true nulls to test anything."]
    return StressVerdict(f"In simulation, {name} {gist}.", said + idle)


def stress_test(
    p: Values | Study,
    method: Method = "storey",
    alpha: float = 0.05,
    *,
    two_sided: bool = False,
    rivals: Iterable[Method] = RIVALS,
) -> StressTest:
    """Ask whether a method would hold on data like these, if the tests were correlated.

    It fits the simulation's model to the p-values, and simulates correlations from 0 to 0.9. Whatever
    the fit, it also tries no real effects at all, with correlations up to 1 and in a few large blocks.

    The model is rough: one effect size, one correlation, and no weights or families. The correlation
    itself cannot be learned from p-values; with the measurements, `check_dependence` uses the data's
    own.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    method : str or procedure, default "storey"
        A key such as "lsu", a key with parameters such as "storey:lam=0.5", or an object such as
        `Storey(lam=0.5)`. `fdrcore methods` lists the keys.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.
    two_sided : bool, default False
        Whether the p-values are two-sided.
    rivals : list of str or procedure, optional
        Methods to simulate beside it.

    Returns
    -------
    StressTest
        The verdict, and the tables behind it.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> tested = fdrcore.explore.stress_test(p, "storey:lam=0.5", rivals=[])
    >>> "exceeds the 5% level" in tested.verdict
    True
    """
    fit, plan = stress_plan(as_study(p), method, alpha, two_sided, rivals)
    table = final(estimates(plan)).table
    nulls = null_table(final(estimates(null_plan(plan))))
    verdict = " ".join(stress_verdict(table, nulls).findings)
    return StressTest(fit, plan.scenarios[0].m, table, verdict, nulls)
