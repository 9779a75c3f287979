"""Judging a drawn curve: it wins with more power than BR-1S, and an FDR within α."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.analysis.curves import WorstCase, worst_case
from fdrcore.arrays import Floats
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.one_stage import AORC, BR1S
from fdrcore.procedures.specs import label
from fdrcore.procedures.stepping import passes
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.wording import ERRORS_IN_MARGIN, with_margin
from fdrcore.text import percent
from fdrcore.ui.thresholds.own_curve import STRAIGHT

_SHARES = np.linspace(0, 1, 4001)[1:]
# A curve whose FDR is exactly α would otherwise be failed by chance in one simulation of forty.
_ERRORS_TO_FAIL = 3
_LIMIT = "The peak is for very many independent tests. With few, the FDR can be higher."


@dataclass(frozen=True)
class Contest:
    own: Custom
    rival: BR1S | None
    alpha: float

    @cached_property
    def worst_cases(self) -> dict[FixedCurve, WorstCase]:
        """The drawn curve's comes last."""
        return {one: worst_case(one, self.alpha) for one in (self.rival, self.own) if one}

    @property
    def breaks_alpha(self) -> bool:
        return self.worst_cases[self.own].exceeds(self.alpha)

    def _under_aorc(self, shares: Floats) -> list[bool]:
        own, aorc = (one.threshold(shares, 1, self.alpha) for one in (self.own, AORC()))
        return list(passes(np.minimum(own, 1), aorc))

    @cached_property
    def stretches_above_aorc(self) -> list[tuple[float, float]]:
        """Where each starts and ends, in shares of the ranks. Empty for a curve that stays within α."""
        if not self.breaks_alpha:
            return []
        changes = np.flatnonzero(np.diff([True, *self._under_aorc(_SHARES), True]))
        return [(_SHARES[start], _SHARES[end - 1]) for start, end in changes.reshape(-1, 2)]

    def _peak(self) -> str:
        case = self.worst_cases[self.own]
        # Enough digits that a peak which breaks α does not read as α itself.
        digits = 4 if self.breaks_alpha and f"{case.peak:.2%}" == f"{self.alpha:.2%}" else 2
        return f"FDR peaks at {case.peak:.{digits}%}, at π₀ = {case.peak_at:.2f}"

    def _why_it_breaks(self) -> str:
        above = "Your curve is above the AORC where it is highlighted"
        if len(self.stretches_above_aorc) == 1:
            ((start, end),) = self.stretches_above_aorc
            above += f", from {np.floor(100 * start):g}% to {np.ceil(100 * end):g}% of the ranks"
        if all(self._under_aorc(np.array([share for share, _ in self.own.points]))):
            return f"{above}. No handle is above it, but the AORC sags below a straight line between two."
        return f"{above}. Some π₀ then takes its FDR past α: the AORC is the limit."

    def _power_gained(self, estimate: Estimate) -> float | None:
        """Over the rival's, if that is beyond the error of the simulation."""
        if not self.rival:
            return None
        gap = estimate.power_difference(self.own, self.rival).iloc[0]
        return (
            float(gap["difference"]) if gap["difference"] > ERRORS_IN_MARGIN * gap["difference_se"] else None
        )

    def verdict(self, estimate: Estimate) -> tuple[str, str]:
        """A headline and a caption. `estimate` simulates both curves at the sliders' settings."""
        level, peak = f"α = {percent(self.alpha)}", f"With very strong effects, your curve's {self._peak()}"
        if self.breaks_alpha:
            return f"{peak}: it breaks {level}.", self._why_it_breaks()
        row = estimate.table.iloc[[one for _, one in estimate.experiment.methods].index(self.own)]
        if row["fdr"] - _ERRORS_TO_FAIL * row["fdr_se"] > self.alpha:
            return (
                f"At these settings your curve's FDR is {row['fdr']:.1%}: it breaks {level}.",
                "It would stay within α with very many independent tests. Few tests, or correlated ones, can "
                "take it higher.",
            )
        if self.rival and (gained := self._power_gained(estimate)):
            lead = f"{100 * gained:.2g} points more power than {label(self.rival)} at these settings"
            if row["fdr"] > self.alpha:
                return (
                    f"Too close to call: {lead}, but an FDR of {with_margin(row['fdr'], row['fdr_se'])}.",
                    f"That may be over {level}. With fewer tests, more studies are simulated. {_LIMIT}",
                )
            return (
                f"You win: {lead}, and within {level}.",
                f"With very strong effects, your curve's {self._peak()}. {_LIMIT}",
            )
        task = "Can you get more power than BR-1S, and stay within α at every π₀?"
        if not self.rival:
            task = "Add BR-1S under More curves, and try to get more power than it does."
        # On a phone, the caption is out of view.
        start = "Drag the round handles. " if self.own == STRAIGHT else ""
        return f"{start}{peak}: within {level}.", f"{task} {_LIMIT}"
