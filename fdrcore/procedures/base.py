"""What every procedure is: a threshold collection and a direction."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from fdrcore.arrays import Floats, Ints, ratio
from fdrcore.procedures.parameters import PARAMETERS
from fdrcore.procedures.ranked import Curve, Line, Ranked
from fdrcore.procedures.shapes import Prior, shape
from fdrcore.procedures.stepping import envelope


@dataclass(frozen=True)
class Procedure(ABC):
    """An immutable set of parameters, to pass to `adjust`, `compare`, `thresholds` or `simulate`.

    Only the constructor and its fields are public. The methods serve the package.
    """

    step_down = False  # not annotated, so that it is a field only where a subclass makes it one
    takes_weights: ClassVar[bool] = False

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None or field.default is not None:
                object.__setattr__(self, field.name, PARAMETERS[field.name].check(value))

    @abstractmethod
    def curve(self, data: Ranked, alpha: float) -> Curve:
        """The threshold collection Δ for these p-values."""

    @abstractmethod
    def adjusted(self, data: Ranked, alpha: float) -> Floats:
        """For one list, the smallest level that rejects each test, not yet capped at 1.

        `alpha` only settles parameters that default to it.
        """

    def count(self, data: Ranked, alpha: float) -> Ints:
        return data.steps(self.curve(data, alpha), self.step_down)

    def estimated_pi0(self, data: Ranked, alpha: float) -> Floats | None:
        """The value of π0 that the procedure works with, if it has one."""
        return None

    def first_stage(self, alpha: float) -> "tuple[FixedCurve, float] | None":
        """For a two-stage procedure, its first stage and that stage's level."""
        return None


@dataclass(frozen=True)
class WithLambda(Procedure):
    """A procedure tuned by λ, which defaults to α."""

    lam: float | None = None

    def lam_at(self, alpha: float) -> float:
        return alpha if self.lam is None else self.lam


class FixedCurve(Procedure):
    """A procedure whose thresholds do not depend on the p-values."""

    @abstractmethod
    def threshold(self, i: Floats, m: int, alpha: float) -> Floats:
        """Δ(i), as a new array."""

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        """The smallest level at which p(i) ≤ Δ(i). Override this unless Δ is proportional to α."""
        at_level_one = self.threshold(data.rank, data.m, 1.0)
        return ratio(data.p, at_level_one, out=at_level_one)

    def curve(self, data: Ranked, alpha: float) -> Curve:
        return lambda i: self.threshold(i, data.m, alpha)

    def adjusted(self, data: Ranked, alpha: float) -> Floats:
        return envelope(self.passing_levels(data, alpha), self.step_down)


class PlugIn(Procedure):
    """The step-up with Δ(i) = α·G·i/m, where G estimates 1/π0 and is not clipped."""

    @abstractmethod
    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        """G."""

    def curve(self, data: Ranked, alpha: float) -> Curve:
        return Line(alpha * self.inverse_pi0(data, alpha) / data.m)

    def passing_levels(self, data: Ranked, alpha: float) -> Floats:
        at_level_one = self.inverse_pi0(data, alpha) / data.m * data.rank
        return ratio(data.p, at_level_one, out=at_level_one)

    def adjusted(self, data: Ranked, alpha: float) -> Floats:
        return envelope(self.passing_levels(data, alpha), step_down=False)

    def estimated_pi0(self, data: Ranked, alpha: float) -> Floats:
        return ratio(1.0, self.inverse_pi0(data, alpha))


class TwoStage(Procedure):
    """A step-up with Δ(i) = level·G(r)·β(i)/m, r being the count of a first stage that moves with α."""

    @abstractmethod
    def first_stage(self, alpha: float) -> tuple[FixedCurve, float]:
        """Its level must be a constant multiple of `second_level`."""

    @abstractmethod
    def inverse_pi0_after(self, r: Floats, m: int, alpha: float) -> Floats:
        """G(r), non-decreasing."""

    def second_level(self, alpha: float) -> float:
        return alpha

    def alpha_for(self, second_levels: Floats) -> Floats:
        """The inverse of `second_level`."""
        return second_levels

    def shape_prior(self) -> Prior | None:
        """The prior that gives β."""
        return None

    def inverse_pi0(self, data: Ranked, alpha: float) -> Floats:
        first, level = self.first_stage(alpha)
        return self.inverse_pi0_after(data.rejections(first.count(data, level)), data.m, alpha)

    def curve(self, data: Ranked, alpha: float) -> Curve:
        line, prior = (
            Line(self.second_level(alpha) * self.inverse_pi0(data, alpha) / data.m),
            self.shape_prior(),
        )
        return line if prior is None else lambda i: line(shape(prior, i, data.m))

    def estimated_pi0(self, data: Ranked, alpha: float) -> Floats:
        return ratio(1.0, self.inverse_pi0(data, alpha))

    def adjusted(self, data: Ranked, alpha: float) -> Floats:
        """min over r of max(a(r), b/G(r)), on the scale of the second stage's level.

        a(r) is the level at which the first stage makes r rejections, and b the non-adaptive adjusted
        value. As a(r)·G(r) never falls, the minimum lies on one side or the other of where it meets b.
        """
        first, first_level = self.first_stage(alpha)
        a = first.adjusted(data, first_level)
        reachable = int(a.searchsorted(np.inf))
        a = np.append(a[:reachable] * (self.second_level(alpha) / first_level), np.inf)
        inverse_pi0 = self.inverse_pi0_after(np.append(0.0, data.rank[:reachable]), data.m, alpha)
        finite = int(inverse_pi0.searchsorted(np.inf)) - 1
        b = envelope(ratio(data.p, shape(self.shape_prior(), data.rank, data.m)), step_down=False)
        b *= data.m
        # b is sorted too, so the tests that meet each r form one run.
        run_ends = b.searchsorted(np.maximum.accumulate(a[:finite] * inverse_pi0[1 : finite + 1]), "right")
        runs = np.diff(run_ends, prepend=0)
        head, rest = np.split(b, [runs.sum()])  # most tests lie in the last run, which needs no array
        with np.errstate(invalid="ignore", over="ignore"):
            np.fmin(
                np.divide(head, inverse_pi0[:finite].repeat(runs), out=head),
                a[:finite].repeat(runs),
                out=head,
            )
            np.fmin(np.divide(rest, inverse_pi0[finite], out=rest), a[finite], out=rest)
        return self.alpha_for(b)
