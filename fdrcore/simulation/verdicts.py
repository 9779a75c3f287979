"""What a table of simulation results shows, allowing for Monte Carlo error."""

import pandas as pd
from scipy.special import ndtri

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


def exceeding(table: pd.DataFrame) -> "pd.Series[bool]":
    """Which rows have an FDR above α beyond Monte Carlo error."""
    beyond = table["fdr"] - table["alpha"] > margin(len(table)) * table["fdr_se"] + 1e-12
    return beyond & (table["reps"] >= _FEWEST_REPS)


def span(values: "pd.Series[float]", chosen: "pd.Series[bool]") -> str:
    """Where along a parameter the chosen points lie."""
    symbol, low, high = SYMBOLS[str(values.name)], values[chosen].min(), values[chosen].max()
    if low == high:
        return f"at {symbol} = {number(low)}"
    unbroken = chosen[values.between(low, high)].all()
    return f"{'from' if unbroken else 'in places from'} {symbol} = {number(low)} to {number(high)}"


def _level(table: pd.DataFrame) -> str:
    return "the level α" if table["alpha"].nunique() > 1 else f"the {percent(table['alpha'].iloc[0])} level"


def _control(table: pd.DataFrame, over: "pd.Series[bool]", along: str | None) -> str:
    if not over.any():
        if table["method"].nunique() == 1:
            return f"{table['label'].iloc[0]} does not clearly exceed {_level(table)}."
        return f"No method clearly exceeds {_level(table)}."
    failures = table[over]
    worst, names = failures.nlargest(1, "fdr").iloc[0], list(dict.fromkeys(failures["label"]))
    own = table["method"] == worst["method"]
    fdr = f"an FDR of {worst['fdr']:.1%}" if own.sum() == 1 else f"an FDR of up to {worst['fdr']:.1%}"
    where = f" {span(table.loc[own, along], over[own])}" if along else ""
    if len(names) == 1:
        return f"{names[0]} exceeds {_level(table)}{where}, with {fdr}."
    return f"{listed(names)} exceed {_level(table)}. The worst is {worst['label']}, with {fdr}."


def _mean_by_method(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    return table[column].groupby(table["method"], sort=False).mean()


def _points(difference: float) -> str:
    return f"{100 * difference:.1f}" if difference >= 0.001 else f"{100 * difference:.1g}"


def _most_powerful(estimate: Estimate, failed: list[str]) -> str:
    methods = dict(estimate.experiment.methods)
    # The oracle is a yardstick: nobody can run it.
    rivals = [name for name, one in methods.items() if name not in failed and not isinstance(one, Oracle)]
    power = _mean_by_method(estimate.table, "power")[rivals]
    if not (power > 0).any() or len(power) + len(failed) < 2:
        return ""
    best = str(power.idxmax())
    against = estimate.table_against(methods[best])
    # The mean of the points' errors bounds the error of their mean, however the points are correlated.
    behind, error = -_mean_by_method(against, "difference"), _mean_by_method(against, "difference_se")
    close = [name for name in rivals if name != best and behind[name] <= margin(len(rivals)) * error[name]]
    amount = f"{power[best]:.1%} of the real effects"
    baseline = next((name for name in rivals if methods[name] == LSU()), None)
    if baseline and baseline not in (best, *close):
        amount = f"{_points(behind[baseline])} points more power than {label(LSU())}"
    if len(estimate.experiment.scenarios) > 1:
        amount += ", on average"
    leaders = listed((label(methods[name]) for name in (best, *close)), most=4)
    finds = "find the most, too close to call" if close else "finds the most"
    if len(rivals) == 1:
        return f"{leaders} finds {amount}."
    has_oracle = len(rivals) + len(failed) < len(methods)
    if failed:
        among = "Of the others, oracle aside, " if has_oracle else "Of the others, "
    else:
        among = "Oracle aside, " if has_oracle else ""
    return f"{among}{leaders} {finds}: {amount}."


def verdict(estimate: Estimate, along: str | None = None) -> str:
    """Which methods exceed α, and which of the rest is most powerful. `along` is the swept parameter."""
    table = estimate.table
    if table["reps"].min() < _FEWEST_REPS:
        return "Too few studies have been simulated for a verdict."
    over = exceeding(table)
    failed = list(dict.fromkeys(table.loc[over, "method"]))
    return f"{_control(table, over, along)} {_most_powerful(estimate, failed)}".strip()


def map_verdict(table: pd.DataFrame) -> str:
    """For each method, in how much of the grid it exceeds α."""
    over, sentences = exceeding(table), []
    for _, rows in table.groupby("method", sort=False):
        name, failures = rows["label"].iloc[0], rows[over[rows.index]]
        if failures.empty:
            sentences.append(f"{name} does not clearly exceed {_level(table)} anywhere.")
        else:
            sentences.append(
                f"{name} exceeds {_level(table)} in {len(failures)} of the {len(rows)} settings, with an FDR "
                f"of up to {failures['fdr'].max():.1%}."
            )
    if (~over & (table["fdr"] > CLEARLY_OVER * table["alpha"])).any():
        sentences.append("Other red cells are too close to call: raise the precision to settle them.")
    return " ".join(sentences)
