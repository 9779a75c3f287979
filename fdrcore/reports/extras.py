"""What a user may add to a result: ranks and critical values, the local fdr, and a filter by effect size."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.analysis.effects import Effects
from fdrcore.analysis.exploring import true_discoveries
from fdrcore.analysis.intervals import selected_intervals
from fdrcore.analysis.local_fdr import FEWEST_DISCOVERIES
from fdrcore.analysis.result import Result
from fdrcore.arrays import Bools, Ints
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
    intervals: bool = False
    check: bool = False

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
    """The discoveries whose effect is at least `size`, up or down. Masks are laid out as the result."""

    result: Result
    effects: Effects
    size: float

    def _among_discoveries(self, chosen: Bools) -> Bools:
        return self.result.rejected & chosen.reshape(self.result.p.shape)

    @cached_property
    def kept(self) -> Bools:
        return self._among_discoveries(self.effects.reach(self.size)) if self.size else self.result.rejected

    @property
    def kept_up(self) -> Bools:
        return self.kept & self._among_discoveries(self.effects.signed > 0)

    @property
    def kept_down(self) -> Bools:
        return self.kept & self._among_discoveries(self.effects.signed < 0)

    @property
    def up(self) -> int:
        return int(self.kept_up.sum())

    @property
    def down(self) -> int:
        return int(self.kept_down.sum())

    @property
    def positions(self) -> Ints:
        """Of those kept, smallest p-value first."""
        order = self.result.study.order
        return order[self.kept.ravel()[order]]

    @property
    def directions(self) -> str:
        return f"{self.up:,} up and {self.down:,} down" if self.effects.has_direction else ""

    @property
    def _rule(self) -> str:
        column = quoted(self.effects.column)
        if not self.size:
            return f"{column} of any size"
        if not self.effects.is_ratio:
            return f"{column}, taken as a difference, of at least {exact(self.size)} in absolute value"
        low, high = sorted([self.size, 1 / self.size])
        return f"{column}, taken as a ratio, of at least {high:.4g} or at most {low:.4g}"

    @property
    def _control(self) -> str:
        guarantee = self.result.guarantee
        if not self.size:
            return "That is the whole list"
        if guarantee.under(Dependence.INDEPENDENT) is Standing.NONE:
            return "No error rate is controlled for this part of the list"
        if guarantee.error_rate == "FWER":
            return (
                "Control of the family-wise error rate holds for any part of one family's discoveries, but "
                "not for this pooled list"
            )
        if guarantee.scope:
            return "The guarantee does not carry over to this part of the pooled list"
        return "The guarantee for the whole list does not carry over to this part of it"

    @property
    def _assurance(self) -> str:
        if unresolved(self.result.notices):
            return "No lower confidence bound is given while a warning blocks the result."
        if not has_lower_bound(self.result):
            return "Control of the family-wise error rate holds for any part of the list."
        if not (real := true_discoveries(self.result.study, self.kept)):
            return f"{self._control}, and the 95% lower confidence bound for its real effects is 0."
        return (
            f"{self._control}; with 95% confidence, at least {real:,} of them "
            f"{'is a real effect' if real == 1 else 'are real effects'}, if the tests are independent or "
            "have positive regression dependence."
        )

    @cached_property
    def sentence(self) -> str:
        """What was kept, by which rule, and what can be said of it."""
        found, kept = counted(self.result.n_rejected, "discovery", "discoveries"), int(self.kept.sum())
        directions = f" ({self.directions})" if kept and self.directions else ""
        return f"Of the {found}, {kept:,} had {self._rule}{directions}. {self._assurance}"


def filter_by_effect(result: Result, column: str, size: float = 0) -> FilteredList:
    """A size of 0 keeps every discovery."""
    return FilteredList(result, Effects.of(result.tests, column), size)


def has_lower_bound(result: Result) -> bool:
    """Whether a filtered list is given a lower confidence bound for its real effects."""
    covers_any_part = result.guarantee.error_rate == "FWER" and not result.guarantee.scope
    return not unresolved(result.notices) and not covers_any_part


def local_fdr_caution(result: Result) -> str:
    """Nothing where there are discoveries enough, in each family that has any."""
    counts = [result.n_rejected] if result.families is None else result.families["discoveries"].tolist()
    if min(filter(None, counts), default=0) >= FEWEST_DISCOVERIES:
        return ""
    where = " in a family" if len(counts) > 1 else ""
    return (
        f"With fewer than {FEWEST_DISCOVERIES} discoveries{where}, the local fdr is unreliable: it "
        "understates the chance that the smallest p-values are false discoveries."
    )


def local_fdr_sentence(result: Result) -> str:
    """For a user who asked. Nothing where there is no estimate, or a warning blocks the result."""
    if unresolved(result.notices) or result.why_no_local_fdr:
        return ""
    if caution := local_fdr_caution(result):
        return caution
    if (weakest := result.weakest_local_fdr) is None or result.guarantee.error_rate != "FDR":
        return ""
    chance = f"about {100 * weakest:.2g}%"
    if weakest < 0.01:
        chance = "under 1%"
    elif weakest >= 0.995:
        chance = "nearly 100%"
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
    if extras.intervals:
        intervals = selected_intervals(result)
        further |= {"lower_{}": intervals.lower, "upper_{}": intervals.upper}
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
