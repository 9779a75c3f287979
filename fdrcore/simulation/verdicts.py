"""What a table of simulation results shows, allowing for Monte Carlo error."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from fdrcore.arrays import Bools, Floats
from fdrcore.procedures.classic import LSU, Oracle
from fdrcore.procedures.specs import label
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.wording import number
from fdrcore.text import listed, percent

SYMBOLS = {"m": "m", "pi0": "π₀", "mu": "μ", "rho": "ρ", "alpha": "α"}

CLEARLY_OVER = 1.2  # times α
_FALSE_ALARM = 0.001
# A standard error from fewer replications is itself too noisy to convict with.
_FEWEST_REPS = 30


def margin(comparisons: int) -> float:
    """How many standard errors a difference needs, after a Bonferroni allowance for looking this often."""
    return float(-ndtri(_FALSE_ALARM / max(comparisons, 1)))


def _beyond_error(excess: Floats, errors: Floats) -> Bools:
    return excess > margin(excess.size) * errors + 1e-12


def exceeding(table: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows have an FDR above α beyond Monte Carlo error."""
    beyond = _beyond_error((table["fdr"] - table["alpha"]).to_numpy(), table["fdr_se"].to_numpy())
    return (table["reps"] >= _FEWEST_REPS) & beyond


def span(values: "pd.Series[float]", chosen: "pd.Series[bool]") -> str:
    """Where along a parameter the chosen points lie."""
    symbol, low, high = SYMBOLS[str(values.name)], values[chosen].min(), values[chosen].max()
    if low == high:
        return f"at {symbol} = {number(low)}"
    unbroken = chosen[values.between(low, high)].all()
    return f"{'from' if unbroken else 'in places from'} {symbol} = {number(low)} to {number(high)}"


def _level(alphas: Iterable[float]) -> str:
    first, *others = set(alphas)
    return "the level α" if others else f"the {percent(first)} level"


def _control(estimate: Estimate, over: Bools, along: str | None) -> str:
    """`over` is by scenario and method."""
    scenarios, procedures = estimate.experiment.scenarios, estimate.experiment.procedures
    level = _level(one.alpha for one in scenarios)
    if not over.any():
        if len(procedures) == 1:
            return f"{label(procedures[0])} does not clearly exceed {level}."
        return f"No method clearly exceeds {level}."
    highest = np.where(over, estimate.measured["fdr"], 0).max(axis=0)
    worst = int(highest.argmax())
    names = list(dict.fromkeys(label(procedures[place]) for place in np.flatnonzero(highest).tolist()))
    fdr = (
        f"an FDR of {highest[worst]:.1%}" if len(scenarios) == 1 else f"an FDR of up to {highest[worst]:.1%}"
    )
    if len(names) > 1:
        return f"{listed(names)} exceed {level}. The worst is {label(procedures[worst])}, with {fdr}."
    if along is None:
        return f"{names[0]} exceeds {level}, with {fdr}."
    values = pd.Series([getattr(one, along) for one in scenarios], name=along)
    return f"{names[0]} exceeds {level} {span(values, pd.Series(over[:, worst]))}, with {fdr}."


def _points(difference: float) -> str:
    return f"{100 * difference:.1f}" if difference >= 0.001 else f"{100 * difference:.1g}"


def _most_powerful(estimate: Estimate, failed: Bools) -> str:
    procedures = estimate.experiment.procedures
    # The oracle is a yardstick: nobody can run it.
    rivals = [at for at, one in enumerate(procedures) if not failed[at] and not isinstance(one, Oracle)]
    has_effects = ~np.isnan(estimate.measured["power"][:, 0])
    if not has_effects.any() or not rivals or len(rivals) + failed.sum() < 2:
        return ""
    power = estimate.measured["power"][has_effects].mean(axis=0)
    best = max(rivals, key=lambda at: power[at])
    if power[best] == 0:
        return ""
    # The mean of the points' errors bounds the error of their mean, however the points are correlated.
    error = estimate.differences_from(procedures[best])[1][has_effects].mean(axis=0)
    behind = power[best] - power
    close = [at for at in rivals if at != best and behind[at] <= margin(len(rivals)) * error[at]]
    amount = f"{power[best]:.1%} of the real effects"
    baseline = next((at for at in rivals if procedures[at] == LSU()), best)
    if baseline not in (best, *close):
        amount = f"{_points(behind[baseline])} points more power than {label(LSU())}"
    if len(has_effects) > 1:
        amount += ", on average"
    leaders = listed((label(procedures[at]) for at in (best, *close)), most=4)
    if len(rivals) == 1:
        return f"{leaders} finds {amount}."
    has_oracle = len(rivals) + failed.sum() < len(procedures)
    if failed.any():
        among = "Of the others, oracle aside, " if has_oracle else "Of the others, "
    else:
        among = "Oracle aside, " if has_oracle else ""
    finds = "find the most, too close to call" if close else "finds the most"
    return f"{among}{leaders} {finds}: {amount}."


def verdict(estimate: Estimate, along: str | None = None) -> str:
    """Which methods exceed α, and which of the rest is most powerful. `along` is the swept parameter."""
    if estimate.fewest_reps < _FEWEST_REPS:
        return "Too few studies have been simulated for a verdict."
    alphas = np.array([[one.alpha] for one in estimate.experiment.scenarios])
    over = _beyond_error(estimate.measured["fdr"] - alphas, estimate.measured["fdr_se"])
    return f"{_control(estimate, over, along)} {_most_powerful(estimate, over.max(axis=0))}".strip()


def map_verdict(table: pd.DataFrame) -> str:
    """For each method, in how much of the grid it exceeds α."""
    over, level, sentences = exceeding(table), _level(table["alpha"]), []
    for _, rows in table.groupby("method", sort=False):
        name, failures = rows["label"].iloc[0], rows[over[rows.index]]
        if failures.empty:
            sentences.append(f"{name} does not clearly exceed {level} anywhere.")
        else:
            sentences.append(
                f"{name} exceeds {level} in {len(failures)} of the {len(rows)} settings, with an FDR "
                f"of up to {failures['fdr'].max():.1%}."
            )
    if (~over & (table["fdr"] > CLEARLY_OVER * table["alpha"])).any():
        sentences.append("Other red cells are too close to call: raise the precision to settle them.")
    return " ".join(sentences)
