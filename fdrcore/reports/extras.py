"""What a user may add to a result: its working, the local fdr, and a list narrowed by effect size."""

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
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.writing.sheets import ResultColumns
from fdrcore.text import counted, exact, percent, quoted


@dataclass(frozen=True)
class Extras:
    """The fields are keywords of `save`."""

    discoveries_only: bool = False
    working: bool = False
    local_fdr: bool = False
    narrow: tuple[str, float] | None = None
    leading_zero: bool = False

    def __post_init__(self) -> None:
        if self.narrow is not None:
            if not isinstance(self.narrow, tuple | list) or len(self.narrow) != 2:
                raise InputError(
                    f'narrow takes a column and a size, as in ("log2FC", 1), not {quoted(self.narrow)}.'
                )
            checked_number("The size to narrow by", self.narrow[1], 0, math.inf, "[)")


NO_EXTRAS = Extras()


@dataclass(frozen=True, eq=False)
class Narrowed:
    kept: Bools
    sentence: str


def narrowed(data: Dataset, result: Result, column: str, size: float) -> Narrowed:
    effect = data.tests.numbers(column)
    if np.isnan(effect).all():
        raise InputError(f"{quoted(column)} holds no numbers to narrow by. Choose a column of effect sizes.")
    kept = result.rejected & (np.abs(effect) >= size)
    sentence = (
        f"Of the {counted(result.n_rejected, 'discovery', 'discoveries')}, {kept.sum():,} had "
        f"{quoted(data.table.label_of(column))} of at least {exact(size)} in absolute value. "
    )
    if unresolved(result.notices):
        return Narrowed(kept, f"{sentence}While the result is in doubt, none can be vouched for.")
    if result.guarantee.error_rate == "FWER":
        return Narrowed(
            kept, f"{sentence}Control of the family-wise error rate holds for any part of the list."
        )
    if result.guarantee.under(Dependence.INDEPENDENT) is Standing.NONE:
        sentence += "No error rate is controlled for this part of the list"
    else:
        sentence += "The guarantee for the whole list does not carry over to this part of it"
    if real := true_discoveries(data, kept):
        return Narrowed(
            kept,
            f"{sentence}; with 95% confidence, at least {real:,} of them "
            f"{'is a real effect' if real == 1 else 'are real effects'}, if the tests are independent or "
            "PRDS.",
        )
    return Narrowed(kept, f"{sentence}, and none of them can be vouched for with 95% confidence.")


def has_floor(result: Result) -> bool:
    """Whether a narrowed list is given a least number of real effects."""
    return not unresolved(result.notices) and result.guarantee.error_rate != "FWER"


def local_fdr_sentence(result: Result) -> str:
    """Nothing where there is no estimate, or the result is in doubt."""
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


def outcome(data: Dataset, result: Result, extras: Extras) -> ResultColumns:
    further: dict[str, np.ndarray] = {}
    if extras.working:
        further |= {"rank": result.rank, "threshold_{}": result.threshold}
    if extras.local_fdr:
        further["local_fdr"] = result.local_fdr
    shown = result.rejected
    if extras.narrow:
        further["narrowed_{}"] = shown = narrowed(data, result, *extras.narrow).kept
    return ResultColumns(entry_of(result.method).key, result.adjusted, result.rejected, shown, further)
