"""Confidence intervals for discoveries, adjusted for having been selected (Benjamini and Yekutieli 2005)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Estimates
from fdrcore.arrays import Floats, Ints
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.procedures.citations import Citation
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.specs import label
from fdrcore.text import counted, percent, quoted

BY_2005 = Citation(
    ("Benjamini, Y.", "Yekutieli, D."),
    2005,
    "False discovery rate-adjusted multiple confidence intervals for selected parameters",
    "Journal of the American Statistical Association",
    100,
    "71–81",
)

# Outside these sizes, a number is shorter with an exponent.
_PLAIN_FROM, _PLAIN_UP_TO = 1e-4, 1e6
# At t = 3, a p-value's normal score falls under this share of t below about 20 degrees of freedom.
_SHARE_OF_NORMAL_SCORE = 0.9
_WITHOUT = Remedy("Go without intervals", {"intervals": False})


@dataclass(frozen=True, eq=False)
class Intervals:
    """Flat arrays with a value for each test, missing unless it is a discovery."""

    estimates: Estimates
    lower: Floats
    upper: Floats
    confidence: Floats  # 1 − Rα/m, for the test's family

    @property
    def null_value(self) -> float:
        return 1.0 if self.estimates.is_ratio else 0.0


def _options_allow(result: Result) -> bool:
    return not (result.options.weighted or result.options.select_families)


def _check_offered(result: Result) -> None:
    if result.method != LSU():
        raise InputError(
            f"Intervals adjusted for selection are for Benjamini-Hochberg, not {label(result.method)}.",
            Remedy("Use Benjamini-Hochberg", method="lsu"),
            _WITHOUT,
        )
    if not _options_allow(result):
        cause = (
            "Intervals adjusted for selection cannot be combined with weights, or with selecting families."
        )
        raise InputError(cause, _WITHOUT)


def _has_estimates(result: Result) -> bool:
    try:
        result.tests.estimates()
    except InputError:
        return False
    return True


def has_intervals(result: Result) -> bool:
    return result.method == LSU() and _options_allow(result) and _has_estimates(result)


def intervals_need_bh(result: Result) -> bool:
    """Whether only the choice of method stands in their way."""
    return result.method != LSU() and _options_allow(result) and _has_estimates(result)


def selected_intervals(result: Result) -> Intervals:
    """Each of a family's R discoveries gets its interval at the level 1 − Rα/m."""
    estimates = result.tests.estimates()
    _check_offered(result)
    rejected = result.rejected.ravel()
    miss = np.full(len(rejected), np.nan)
    for family in result.study.families:
        found = family.positions[rejected[family.positions]]
        miss[found] = len(found) * result.alpha / family.data.m
    quantile = ndtri(miss / 2) if estimates.df is None else stdtrit(estimates.df, miss / 2)
    margin = -quantile * np.where(estimates.se > 0, estimates.se, np.nan)
    if estimates.is_ratio:
        with np.errstate(over="ignore"):
            return Intervals(
                estimates, estimates.values * np.exp(-margin), estimates.values * np.exp(margin), 1 - miss
            )
    return Intervals(estimates, estimates.values - margin, estimates.values + margin, 1 - miss)


def confidence_in_words(intervals: Intervals) -> str:
    """Such as 98.75%, with the digits needed to tell it from 100%; or nothing, if it differs by family."""
    levels = np.unique(intervals.confidence[~np.isnan(intervals.confidence)])
    if len(levels) != 1:
        return ""
    digits = max(int(np.ceil(-np.log10(max(1 - levels[0], 1e-12)))) + 1, 4)
    return percent(round(float(levels[0]), digits))


def _as_text(lower: float, upper: float) -> str:
    """To the decimal that gives the interval's width two or three figures, or its end nearest 0 one."""
    if not np.isfinite(lower + upper):
        return ""
    finest = min(size for size in ((upper - lower) / 30, abs(lower), abs(upper), np.inf) if size > 0)
    if not _PLAIN_FROM <= finest < _PLAIN_UP_TO:
        return f"[{lower:.3g}, {upper:.3g}]"
    decimals = max(-int(np.floor(np.log10(finest))), 0)
    return f"[{lower:.{decimals}f}, {upper:.{decimals}f}]"


def intervals_column(result: Result, positions: Ints) -> dict[str, list[str]]:
    """For a table in a paper: a heading, and its cells."""
    intervals = selected_intervals(result)
    level = confidence_in_words(intervals)
    heading = f"{level} adjusted CI" if level else "Adjusted CI"
    return {heading: list(map(_as_text, intervals.lower[positions], intervals.upper[positions]))}


def _heavier_than_normal(result: Result, intervals: Intervals) -> bool:
    """Whether the discoveries' p-values are larger than a normal law would give, as a t law's are."""
    estimates, p = intervals.estimates, result.tests.p
    known = np.isfinite(intervals.lower) & (p > 0) & ~result.tests.upper_bounds
    sizes = np.abs(np.log(estimates.values[known]) if estimates.is_ratio else estimates.values[known])
    shortfall = -ndtri(p[known] / 2) * estimates.se[known] < _SHARE_OF_NORMAL_SCORE * sizes
    return 2 * int(shortfall.sum()) > len(shortfall)


def intervals_note(result: Result) -> str:
    """For that table, which may show several effect sizes."""
    estimates = result.tests.estimates()
    effect = quoted(estimates.title or estimates.label)
    return f"CI is the confidence interval for {effect}, widened to adjust for selecting the discoveries."


def intervals_sentence(result: Result) -> str:
    intervals = selected_intervals(result)
    if not result.n_rejected:
        return "With no discovery, there is no interval to report."
    estimates, level = intervals.estimates, confidence_in_words(intervals)
    at = f"at the {level} level, 1 − Rα/m" if level else "at the level 1 − Rα/m of its family"
    sentences = [
        f"Each discovery's confidence interval for {quoted(estimates.label)} is {at} for R discoveries "
        f"among m tests, which adjusts for its selection ({BY_2005.short}): for independent tests, the "
        "expected share of these intervals that miss is at most "
        f"{percent(result.alpha)}{'' if level else ' in each family'}."
    ]
    if estimates.df is None:
        scale = "logarithms of the estimates" if estimates.is_ratio else "estimates"
        sentences.append(f"The {scale} were taken as normal, with their standard errors.")
        if _heavier_than_normal(result, intervals):
            sentences.append(
                "The p-values suggest few degrees of freedom, which the table does not give, so these "
                "intervals are too narrow."
            )
    if lacking := int((result.rejected.ravel() & np.isnan(intervals.lower)).sum()):
        sentences.append(
            f"There was no estimate or standard error for {counted(lacking, 'discovery', 'discoveries')}."
        )
    null = intervals.null_value
    if covering := int(((intervals.lower < null) & (null < intervals.upper)).sum()):
        sentences.append(
            "Since the p-values were not computed from exactly these estimates and standard errors, "
            f"{counted(covering, 'interval includes', 'intervals include')} {null:g}."
        )
    return " ".join(sentences)
