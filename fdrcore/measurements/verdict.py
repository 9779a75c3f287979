"""What a finished rotation check shows about one method, in words. It is evidence, and never a proof."""

from dataclasses import dataclass

import pandas as pd

from fdrcore.measurements.citations import LANGSRUD_2005
from fdrcore.measurements.dependence import real_effects
from fdrcore.measurements.rotation import Residuals
from fdrcore.simulation.verdicts import CLEARLY_OVER
from fdrcore.simulation.wording import with_margin
from fdrcore.text import counted, listed, percent

# From data set to data set, estimates of one FDR ran from 5% to 12% at three a side, and 6% to 9% at five.
ROUGH_UNDER = 5
# An adaptive method's FDR is often α itself, which two standard errors would call an excess too often.
_ERRORS_FOR_A_SLIGHT_EXCESS = 3
# Among fewer features, a whole number of real effects can be far from the share asked for.
_FEWEST_FOR_A_SHARE = 50


@dataclass(frozen=True)
class DependenceVerdict:
    exceeds: bool
    headline: str
    details: list[str]
    sentence: str  # for the methods paragraph


def scenario_name(pi0: float, m: int) -> str:
    if pi0 == 1:
        return "no real effects"
    if m < _FEWEST_FOR_A_SHARE:
        return f"{real_effects(pi0, m)} of {m} effects real"
    return f"{percent(round(1 - pi0, 9))} of effects real"


def _clearly_over(rows: pd.DataFrame) -> bool:
    """This rule flagged none of 80 independent data sets."""
    return bool((rows["fdr"] - 2 * rows["fdr_se"] > CLEARLY_OVER * rows["alpha"]).any())


def _seems_over(rows: pd.DataFrame) -> bool:
    return bool((rows["fdr"] > CLEARLY_OVER * rows["alpha"]).any())


def _estimates(rows: pd.DataFrame) -> str:
    return listed(
        f"{with_margin(fdr, se)} with {scenario_name(pi0, m)}"
        for fdr, se, pi0, m in zip(rows["fdr"], rows["fdr_se"], rows["pi0"], rows["m"], strict=True)
    )


def _alternative(table: pd.DataFrame) -> str:
    held = [rows for _, rows in table.groupby("method", sort=False) if not _seems_over(rows)]
    if not held:
        return "No method tried stayed near the level. The test itself may be at fault: try another."
    best = max(held, key=lambda rows: rows["power"].fillna(0).mean())
    return f"Of the methods that stayed near or under the level, {best['label'].iloc[0]} has the most power."


def _single_studies(rows: pd.DataFrame, alpha: float) -> list[str]:
    return [
        f"The FDR is an average: with {scenario_name(pi0, m)}, more than {percent(2 * alpha)} of the "
        f"discoveries were false in {share:.0%} of studies."
        for pi0, m, share in zip(rows["pi0"], rows["m"], rows["fdp_exceedance"], strict=True)
        if pi0 < 1 and 2 * alpha < 1
    ]


def dependence_verdict(table: pd.DataFrame, residuals: Residuals, tests: int) -> DependenceVerdict:
    """About the table's first method. `tests` counts those with missing values too."""
    rows = table[table["method"] == table["method"].iloc[0]]
    name, alpha, reps = rows["label"].iloc[0], float(rows["alpha"].iloc[0]), int(rows["reps"].iloc[0])
    level, exceeds = f"the {percent(alpha)} level", _clearly_over(rows)
    if exceeds:
        finding = f"exceeded {level}"
    elif _seems_over(rows):
        finding = f"may have exceeded {level}"
    elif (rows["fdr"] - _ERRORS_FOR_A_SLIGHT_EXCESS * rows["fdr_se"] > alpha).any():
        finding = f"was slightly above {level}"
    else:
        finding = f"stayed near or under {level}"

    details = [f"For {name}, the estimated FDR is {_estimates(rows)}.", *_single_studies(rows, alpha)]
    if _seems_over(rows):
        details.append(_alternative(table))
        if residuals.sampling.test == "welch" and len(set(residuals.sampling.sizes)) > 1:
            details.append(
                "The cause may be the test: with unequal groups, Welch's smallest p-values are too small "
                "even for independent features."
            )
    scope = ""
    if residuals.m < tests:
        scope = f" of the {counted(residuals.m, 'feature')} with no missing value"
        details.append(
            f"The check uses the {residuals.m:,} of {tests:,} features that have no missing value."
        )
    headline = f"In simulation under your data's own correlation, {name} {finding}."
    sentence = (
        f"In {reps:,} random rotations of the residuals{scope} ({LANGSRUD_2005.short}), which keep the "
        f"correlation between features and assume normal data with equal variances, {name} {finding}: its "
        f"estimated false discovery rate was {_estimates(rows)} (± is the 95% Monte Carlo margin)."
    )
    if min(residuals.sampling.sizes) < ROUGH_UNDER:
        few = "pairs" if len(residuals.sampling.sizes) == 1 else "samples in a group"
        rough = f"With fewer than {ROUGH_UNDER} {few}, this check is rough."
        headline, sentence = f"{headline} {rough}", f"{sentence} {rough}"
    return DependenceVerdict(exceeds, headline, details, sentence)
