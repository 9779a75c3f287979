"""What a user may add to a result: ranks and critical values, the local fdr, and a filter by effect size."""

import math
from dataclasses import dataclass

import numpy as np

from fdrcore.analysis.exploring import true_discoveries
from fdrcore.analysis.result import Result
from fdrcore.arrays import Bools
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.errors import InputError, checked_number
from fdrcore.procedures.guarantees import Dependence, Standing
from fdrcore.procedures.specs import entry_of
from fdrcore.tables.writing.sheets import ResultColumns
from fdrcore.text import counted, exact, percent, quoted


@dataclass(frozen=True)
class Extras:
    """The fields are keywords of `save`."""

    discoveries_only: bool = False
    critical_values: bool = False
    local_fdr: bool = False
    min_effect: tuple[str, float] | None = None
    leading_zero: bool = False

    def __post_init__(self) -> None:
        if self.min_effect is not None:
            if not isinstance(self.min_effect, tuple | list) or len(self.min_effect) != 2:
                raise InputError(
                    'min_effect takes a column and a size, as in ("log2FC", 1), '
                    f"not {quoted(self.min_effect)}."
                )
            checked_number("The least effect size", self.min_effect[1], 0, math.inf, "[)")


NO_EXTRAS = Extras()


@dataclass(frozen=True, eq=False)
class FilteredList:
    kept: Bools
    sentence: str


def filter_by_effect(result: Result, column: str, size: float) -> FilteredList:
    column = result.tests.label_of(column)
    effect = result.tests.numbers(column).reshape(result.p.shape)
    if np.isnan(effect).all():
        raise InputError(f"{quoted(column)} holds no numbers to filter by. Choose a column of effect sizes.")
    kept = result.rejected & (np.abs(effect) >= size)
    sentence = (
        f"Of the {counted(result.n_rejected, 'discovery', 'discoveries')}, {kept.sum():,} had "
        f"{quoted(column)} of at least {exact(size)} in absolute value. "
    )
    if unresolved(result.notices):
        return FilteredList(
            kept, f"{sentence}No lower confidence bound is given while a warning blocks the result."
        )
    if result.guarantee.error_rate == "FWER":
        return FilteredList(
            kept, f"{sentence}Control of the family-wise error rate holds for any part of the list."
        )
    if result.guarantee.under(Dependence.INDEPENDENT) is Standing.NONE:
        sentence += "No error rate is controlled for this part of the list"
    else:
        sentence += "The guarantee for the whole list does not carry over to this part of it"
    if real := true_discoveries(result.study, kept):
        return FilteredList(
            kept,
            f"{sentence}; with 95% confidence, at least {real:,} of them "
            f"{'is a real effect' if real == 1 else 'are real effects'}, if the tests are independent or "
            "PRDS.",
        )
    return FilteredList(kept, f"{sentence}, and the 95% lower confidence bound for its real effects is 0.")


def has_lower_bound(result: Result) -> bool:
    """Whether a filtered list is given a lower confidence bound for its real effects."""
    return not unresolved(result.notices) and result.guarantee.error_rate != "FWER"


def local_fdr_sentence(result: Result) -> str:
    """Nothing where there is no estimate, or a warning blocks the result."""
    if unresolved(result.notices):
        return ""
    if (weakest := result.weakest_local_fdr) is None or result.guarantee.error_rate != "FDR":
        return ""
    chance = (
        f"about {100 * weakest:.2g}%"
        if 0.01 <= weakest < 0.995
        else "under 1%"
        if weakest < 0.01
        else "nearly 100%"
    )
    scope = (
        "an average, not each test's risk: the" if result.guarantee.scope else "for the list as a whole: its"
    )
    return (
        f"The level of {percent(result.alpha)} is {scope} weakest discoveries are each "
        f"{chance} likely to be false (the local fdr, an estimate with no guarantee)."
    )


def result_columns(result: Result, extras: Extras) -> ResultColumns:
    further: dict[str, np.ndarray] = {}
    if extras.critical_values:
        further |= {"rank": result.rank, "threshold_{}": result.threshold}
    if extras.local_fdr:
        further["local_fdr"] = result.local_fdr
    shown = result.rejected
    if extras.min_effect:
        further["narrowed_{}"] = shown = filter_by_effect(result, *extras.min_effect).kept
    return ResultColumns(
        entry_of(result.method).key,
        result.adjusted.ravel(),
        result.rejected.ravel(),
        shown.ravel(),
        {heading: values.ravel() for heading, values in further.items()},
    )
