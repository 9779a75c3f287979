"""The paper's findings, each judged on the numbers of the panel that it is about."""

import itertools
from collections.abc import Callable, Sequence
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

# "Near" the level means within a fifth of α; "as powerful" means within one point of power.
_NEAR_FDR = CLEARLY_OVER * ALPHA
_NEAR_POWER = 0.01


_HALF, _WEAK_EFFECT = "storey:lam=0.5", 2


@dataclass(frozen=True)
class Finding:
    claim: str
    verdict: Verdict
    evidence: str
    methods: tuple[str, ...]  # those that it is about, as specs

    @property
    def labels(self) -> list[str]:
        return [_name(method) for method in self.methods]


Check = Callable[[Estimate], Finding]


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


def _reversed(row: "pd.Series[float]") -> "pd.Series[float]":
    turned = row.copy()
    turned["value"] = -row["value"]
    return turned


def _lead(run: Estimate, judged: Judgement) -> str:
    first, second = (_name(str(judged.row[place])) for place in ("first", "second"))
    if judged.row["value"] == 0:
        return f"{first} and {second} are level ({judged.shown('')} points), at {_where(run, judged)}"
    if judged.row["value"] < 0:
        first, second, judged = second, first, Judgement(judged.verdict, _reversed(judged.row))
    return f"{first} leads {second} by {judged.shown('')} points, at {_where(run, judged)}"


def _lsu_is_exact(run: Estimate) -> Finding:
    rows = _fdrs(run, "lsu")
    judged = never_above(_either_way(ranged(rows, rows["fdr"] - rows["pi0"] * ALPHA, rows["fdr_se"])), 0)
    evidence = f"It differs from π₀α by at most {judged.shown()}, at {_where(run, judged)}."
    return Finding("Benjamini-Hochberg's FDR is exactly π₀α.", judged.verdict, evidence, ("lsu",))


def _stay_under(line: float, claim: str, methods: tuple[str, ...], run: Estimate) -> Finding:
    judged = never_above(_fdrs(run, *methods), line)
    evidence = f"{judged.row['label']} reaches {judged.shown()}, at {_where(run, judged)}."
    return Finding(claim, judged.verdict, evidence, methods)


def _breaks(claim: str, method: str, run: Estimate) -> Finding:
    judged = never_above(_fdrs(run, method).query("rho > 0"), ALPHA)
    evidence = f"Its FDR reaches {judged.shown()} against {ALPHA:.0%}, at {_where(run, judged)}."
    return Finding(claim, judged.verdict.opposite, evidence, (method,))


def _ranking(claim: str, pairs: Sequence[tuple[str, str]], run: Estimate, among: str = "m > 0") -> Finding:
    """For the claim that the first of each pair has more power than the second, wherever `among` is true."""
    reversals = pd.concat([_leads(run, weaker, stronger) for stronger, weaker in pairs], ignore_index=True)
    judged = never_above(reversals.query(among), 0)
    start = "Against it" if judged.row["value"] > 0 else "At the closest"
    methods = tuple(dict.fromkeys(itertools.chain(*pairs)))
    return Finding(claim, judged.verdict, f"{start}, {_lead(run, judged)}.", methods)


def _one_stage_suffices(run: Estimate) -> Finding:
    gaps = _leads(run, "br2s", "br1s")
    judged = never_above(_either_way(gaps.query("pi0 > 0.5")), _NEAR_POWER)
    return Finding(
        "With π₀ above ½, BR-1S is as powerful as BR-2S (here: within one point).",
        judged.verdict,
        f"They differ by {judged.shown('')} points, at {_where(run, judged)}; for smaller π₀, by up to "
        f"{100 * gaps.query('pi0 <= 0.5')['difference'].max():.2f}.",
        ("br1s", "br2s"),
    )


def _clearly_ahead(leads: pd.DataFrame) -> str:
    clear = leads["value"] > leads["clearance"]
    return span(leads["mu"], clear) if clear.any() else "nowhere"


def _brdep_needs_strong_signal(run: Estimate) -> Finding:
    ahead, behind = _leads(run, "brdep", "lsu"), _leads(run, "lsu", "brdep")
    overtakes, trails = never_above(ahead, 0), never_above(behind, 0)
    last_behind = behind.query("value > clearance")["mu"].max()
    parts = {overtakes.verdict.opposite, trails.verdict.opposite}
    if ahead.query("value > clearance")["mu"].min() < last_behind:
        parts.add(Verdict.FAILS)
    return Finding(
        "BR-dep overtakes Benjamini-Hochberg only when the effects are strong.",
        next(worst for worst in (Verdict.FAILS, Verdict.CONSISTENT, Verdict.HOLDS) if worst in parts),
        f"It is clearly behind {_clearly_ahead(behind)}, and clearly ahead {_clearly_ahead(ahead)}. "
        f"{_lead(run, trails)}; {_lead(run, overtakes)}.",
        ("brdep", "lsu"),
    )


def _brdep_beats_holm_variant(run: Estimate) -> Finding:
    ahead, behind = _leads(run, "brdep", "brdep_holm"), _leads(run, "brdep_holm", "brdep")
    judged = never_above(behind, 0)
    return Finding(
        "BR-dep appears consistently more powerful than BR-dep-Holm.",
        judged.verdict,
        f"It is clearly ahead {_clearly_ahead(ahead)}, and clearly behind {_clearly_ahead(behind)}. "
        f"{_lead(run, judged)}.",
        ("brdep", "brdep_holm"),
    )


def _brdep_misses_fewer(run: Estimate) -> Finding:
    lsu, brdep = (_fdrs(run, method).reset_index(drop=True) for method in ("lsu", "brdep"))
    fewer, power = lsu["fnr"] - brdep["fnr"], run.power_difference("brdep", "lsu")
    # The sum of the errors bounds the error of the difference, however they are correlated.
    error = lsu["fnr_se"] + brdep["fnr_se"] + power["difference_se"]
    rows = ranged(lsu.assign(fewer=fewer, lead=power["difference"]), fewer - power["difference"], error)
    judged = never_above(rows.nlargest(1, "fewer"), 0)
    return Finding(
        "BR-dep's gain shows more in the false non-discovery rate (FNR) than in power.",
        judged.verdict.opposite,
        f"At {_where(run, judged)}, its FNR is {100 * judged.row['fewer']:.2f} points under "
        f"Benjamini-Hochberg's, and its power {100 * judged.row['lead']:.2f} above: a gap of "
        f"{judged.shown('')}.",
        ("brdep", "lsu"),
    )


def _exactly(holds: object) -> Verdict:
    return Verdict.HOLDS if holds else Verdict.FAILS


_PROVED_HOLD = partial(
    _stay_under,
    ALPHA,
    f"The adaptive methods with a proof keep the FDR at or under {ALPHA:.0%}.",
    ("storey", _HALF, "quant", "bky06", "br1s", "br2s"),
)
_STOREY_STAYS_NEAR = partial(
    _stay_under, _NEAR_FDR, f"Storey-α stays under α or near it (here: under {_NEAR_FDR:.0%}).", ("storey",)
)
_HALF_BREAKS = partial(_breaks, "Under correlation, Storey-½ loses control of the FDR.", _HALF)
_MEDIAN_BREAKS = partial(_breaks, "Median LSU loses control when effects are rare.", "quant")
_FDR09_BREAKS = partial(_breaks, "FDR09-½ loses control when correlation is very strong.", "fdr09")

_ORDER = list(itertools.pairwise((_HALF, "storey", "br2s", "bky06")))
_INDEPENDENT_POWER: tuple[Check, ...] = (
    partial(_ranking, "Power always falls in the order Storey-½, Storey-α, BR-2S, BKY06.", _ORDER),
    partial(_ranking, "Median LSU always has less power than Storey-½.", [(_HALF, "quant")]),
    partial(
        _ranking,
        "FDR09-½ always has less power than Storey-½ and Storey-α.",
        [(_HALF, "fdr09"), ("storey", "fdr09")],
    ),
)
_AHEAD_IF_RARE = partial(
    _ranking,
    "With π₀ above ½, Median LSU and FDR09-½ have more power than BR-2S and BKY06.",
    list(itertools.product(("quant", "fdr09"), ("br2s", "bky06"))),
    among="pi0 > 0.5",
)
_BEHIND_IF_COMMON = partial(
    _ranking,
    "With π₀ under ½, those two have less power than BR-2S and BKY06.",
    list(itertools.product(("br2s", "bky06"), ("quant", "fdr09"))),
    among="pi0 < 0.5",
)
_MEDIAN_SUITS_WEAK = partial(
    _ranking,
    f"Median LSU does better when effects are weak (here: it beats Storey-α up to μ = {_WEAK_EFFECT}).",
    [("quant", "storey")],
    among=f"mu <= {_WEAK_EFFECT}",
)
_ORDER_REMAINS = partial(_ranking, "Power still falls in the order Storey-α, BR-2S, BKY06.", _ORDER[1:])

_CORRELATED_FDR: tuple[Check, ...] = (_HALF_BREAKS, _STOREY_STAYS_NEAR)
# By figure and row, then for the row's two panels.
_CHECKS: dict[tuple[int, float], tuple[Sequence[Check], Sequence[Check]]] = {
    (2, 0): (
        (_lsu_is_exact, _PROVED_HOLD),
        (*_INDEPENDENT_POWER, _AHEAD_IF_RARE, _BEHIND_IF_COMMON, _one_stage_suffices),
    ),
    (2, 0.2): ((*_CORRELATED_FDR, _MEDIAN_BREAKS), (_ORDER_REMAINS,)),
    (2, 0.5): ((*_CORRELATED_FDR, _MEDIAN_BREAKS), (_ORDER_REMAINS,)),
    (3, 0): ((_lsu_is_exact, _PROVED_HOLD), (*_INDEPENDENT_POWER, _MEDIAN_SUITS_WEAK)),
    (3, 0.2): (_CORRELATED_FDR, (_ORDER_REMAINS,)),
    (3, 0.5): (_CORRELATED_FDR, (_ORDER_REMAINS,)),
    (4, 0.2): (_CORRELATED_FDR, (_ORDER_REMAINS,)),
    (4, 0.5): (_CORRELATED_FDR, (_ORDER_REMAINS,)),
    (4, 0.8): ((*_CORRELATED_FDR, _MEDIAN_BREAKS, _FDR09_BREAKS), (_ORDER_REMAINS,)),
    (5, 0.1): ((_brdep_needs_strong_signal, _brdep_beats_holm_variant), (_brdep_misses_fewer,)),
}


def findings(figure: int, row: float, panel: int, run: Estimate) -> list[Finding]:
    """For the first or second panel, 0 or 1, of a figure's row. `run` is that row's."""
    return [check(run) for check in _CHECKS[figure, row][panel]]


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
            ("br1s", "lsu"),
        ),
        Finding(
            "Until it meets its cap, BR-1S-α runs just under the AORC.",
            _exactly(share.min() >= 0.9 and share.max() <= 1),
            f"Up to rank {uncapped.sum()}, it is between {share.min():.1%} and {share.max():.2%} of the "
            "AORC.",
            ("br1s", "aorc"),
        ),
        Finding(
            "The AORC cannot be used as it stands: stepping up along it rejects every test.",
            _exactly(aorc[-1] >= 1),
            f"Its last threshold is {aorc[-1]:g}.",
            ("aorc",),
        ),
    ]
