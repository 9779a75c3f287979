"""The paper's findings, each judged on the numbers of one run."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from fdrcore.analysis.api import thresholds
from fdrcore.procedures.specs import label, parse
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.judging import Judgement, Verdict, never_above, ranged
from fdrcore.simulation.paper import ALPHA, FIGURE_1_TESTS
from fdrcore.simulation.verdicts import CLEARLY_OVER, SYMBOLS, span
from fdrcore.text import listed

# "Near" the level means within a fifth of α; "as powerful" means within one point of power.
_NEAR_FDR = CLEARLY_OVER * ALPHA
_NEAR_POWER = 0.01


@dataclass(frozen=True)
class Finding:
    claim: str
    verdict: Verdict
    evidence: str


def _name(method: str) -> str:
    return label(parse(method))


def _fdrs(run: Estimate, *methods: str) -> pd.DataFrame:
    rows = run.table[run.table["method"].isin(methods)]
    return ranged(rows, rows["fdr"], rows["fdr_se"])


def _leads(run: Estimate, first: str, second: str) -> pd.DataFrame:
    """The first method's power less the second's."""
    gaps = run.power_difference(first, second).dropna()
    return ranged(gaps, gaps["difference"], gaps["difference_se"]).assign(first=first, second=second)


def _either_way(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(value=rows["value"].abs())


def _where(run: Estimate, judged: Judgement) -> str:
    varying = [name for name in ("pi0", "mu", "rho") if run.table[name].nunique() > 1]
    return ", ".join(f"{SYMBOLS[name]} = {judged.row[name]:g}" for name in varying)


def _lead(run: Estimate, judged: Judgement) -> str:
    first, second = (_name(str(judged.row[place])) for place in ("first", "second"))
    return f"{first} leads {second} by {judged.shown('')} points, at {_where(run, judged)}"


def _lsu_is_exact(run: Estimate) -> Finding:
    rows = _fdrs(run, "lsu").query("rho == 0")
    judged = never_above(_either_way(ranged(rows, rows["fdr"] - rows["pi0"] * ALPHA, rows["fdr_se"])), 0)
    return Finding(
        "For independent tests, Benjamini-Hochberg's FDR is exactly π₀α.",
        judged.verdict,
        f"It differs from π₀α by {judged.shown()}, at {_where(run, judged)}.",
    )


def _proved_methods_hold(run: Estimate) -> Finding:
    rows = _fdrs(run, "storey", "storey:lam=0.5", "quant", "bky06", "br1s", "br2s").query("rho == 0")
    judged = never_above(rows, ALPHA)
    return Finding(
        f"For independent tests, the adaptive methods with a proof keep the FDR at or under {ALPHA:.0%}.",
        judged.verdict,
        f"{judged.row['label']} reaches {judged.shown()}, at {_where(run, judged)}.",
    )


def _power_order(run: Estimate) -> Finding:
    order = ("storey:lam=0.5", "storey", "br2s", "bky06")
    power = _fdrs(run, *order).query("rho == 0").groupby("method")["power"].mean()
    reversals = pd.concat(
        [_leads(run, later, earlier) for earlier, later in itertools.pairwise(order)], ignore_index=True
    )
    judged = never_above(reversals.query("rho == 0"), 0)
    return Finding(
        "For independent tests, power always falls in the order Storey-½, Storey-α, BR-2S, BKY06.",
        judged.verdict,
        f"Mean power, in that order: {listed(f'{power[key]:.1%}' for key in order)}. Against it, "
        f"{_lead(run, judged)}.",
    )


def _one_stage_suffices(run: Estimate) -> Finding:
    gaps = _leads(run, "br2s", "br1s").query("rho == 0")
    judged = never_above(_either_way(gaps.query("pi0 > 0.5")), _NEAR_POWER)
    return Finding(
        "For independent tests with π₀ above ½, BR-1S is as powerful as BR-2S (here: within one point).",
        judged.verdict,
        f"They differ by {judged.shown('')} points, at {_where(run, judged)}; for smaller π₀, by up to "
        f"{100 * gaps.query('pi0 <= 0.5')['difference'].max():.2f}.",
    )


def _breaks(method: str, claim: str, run: Estimate) -> Finding:
    judged = never_above(_fdrs(run, method).query("rho > 0"), ALPHA)
    evidence = f"Its FDR reaches {judged.shown()} against {ALPHA:.0%}, at {_where(run, judged)}."
    return Finding(claim, judged.verdict.opposite, evidence)


def _storey_stays_near(run: Estimate) -> Finding:
    judged = never_above(_fdrs(run, "storey").query("rho > 0"), _NEAR_FDR)
    return Finding(
        f"Under correlation, Storey-α stays under α or near it (here: under {_NEAR_FDR:.0%}).",
        judged.verdict,
        f"Its FDR reaches {judged.shown()}, at {_where(run, judged)}.",
    )


def _clearly_ahead(leads: pd.DataFrame) -> str:
    clear = leads["value"] > leads["margin"]
    return span(leads["mu"], clear) if clear.any() else "nowhere"


def _brdep_needs_strong_signal(run: Estimate) -> Finding:
    ahead, behind = _leads(run, "brdep", "lsu"), _leads(run, "lsu", "brdep")
    overtakes, trails = never_above(ahead, 0), never_above(behind, 0)
    last_behind = behind.query("value > margin")["mu"].max()
    parts = {overtakes.verdict.opposite, trails.verdict.opposite}
    if ahead.query("value > margin")["mu"].min() < last_behind:
        parts.add(Verdict.FAILS)
    return Finding(
        "BR-dep overtakes Benjamini-Hochberg only when the effects are strong.",
        next(worst for worst in (Verdict.FAILS, Verdict.CONSISTENT, Verdict.HOLDS) if worst in parts),
        f"It is clearly behind {_clearly_ahead(behind)}, and clearly ahead {_clearly_ahead(ahead)}. "
        f"{_lead(run, trails)}; {_lead(run, overtakes)}.",
    )


def _brdep_beats_holm_variant(run: Estimate) -> Finding:
    ahead, behind = _leads(run, "brdep", "brdep_holm"), _leads(run, "brdep_holm", "brdep")
    judged = never_above(behind, 0)
    return Finding(
        "BR-dep appears consistently more powerful than BR-dep-Holm.",
        judged.verdict,
        f"It is clearly ahead {_clearly_ahead(ahead)}, and clearly behind {_clearly_ahead(behind)}. "
        f"{_lead(run, judged)}.",
    )


def _exactly(holds: object) -> Verdict:
    return Verdict.HOLDS if holds else Verdict.FAILS


_HALF = partial(_breaks, "storey:lam=0.5", "Under correlation, Storey-½ loses control of the FDR.")
_MEDIAN = partial(_breaks, "quant", "Under correlation, Median LSU loses control when effects are rare.")
_FDR09 = partial(_breaks, "fdr09", "FDR09 loses control when correlation is very strong and effects rare.")
_INDEPENDENT = (_lsu_is_exact, _proved_methods_hold, _power_order)
_CHECKS: dict[int, tuple[Callable[[Estimate], Finding], ...]] = {
    2: (*_INDEPENDENT, _one_stage_suffices, _HALF, _MEDIAN, _storey_stays_near),
    3: (*_INDEPENDENT, _HALF, _storey_stays_near),
    4: (_HALF, _MEDIAN, _FDR09, _storey_stays_near),
    5: (_brdep_needs_strong_signal, _brdep_beats_holm_variant),
}


def findings(figure: int, run: Estimate) -> list[Finding]:
    return [check(run) for check in _CHECKS[figure]]


def curve_findings() -> list[Finding]:
    """For Figure 1, which needs no simulation."""
    m = FIGURE_1_TESTS
    lsu, aorc, br1s = (thresholds(key, m, ALPHA) for key in ("lsu", "aorc", "br1s"))
    above = np.flatnonzero(br1s > lsu * (1 + 1e-9)) + 1
    uncapped = br1s < ALPHA
    share = (br1s / aorc)[uncapped]
    return [
        Finding(
            "BR-1S-α lies above Benjamini-Hochberg's line, except when very few or all tests are rejected.",
            _exactly(len(above) >= 0.9 * m),
            f"It is above from rank {above[0]} to {above[-1]} of {m:,}.",
        ),
        Finding(
            "Until it meets its cap, BR-1S-α runs just under the AORC.",
            _exactly(share.min() >= 0.9 and share.max() <= 1),
            f"Up to rank {uncapped.sum()}, it is between {share.min():.1%} and {share.max():.2%} of the "
            "AORC.",
        ),
        Finding(
            "The AORC cannot be used as it stands: stepping up along it rejects every test.",
            _exactly(aorc[-1] >= 1),
            f"Its last threshold is {aorc[-1]:g}.",
        ),
    ]
