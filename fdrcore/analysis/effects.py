"""A column of effect sizes: differences, for which 0 is no effect, or ratios, for which 1 is."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Bools, Floats
from fdrcore.errors import InputError
from fdrcore.procedures.stepping import passes
from fdrcore.text import quoted
from fdrcore.words import words_of

_LOGARITHM = re.compile(r"(?:^|_)(?:log|ln|lg|l2?fc)")
_RATIO = re.compile(
    r"(?:^|_)(?:fc|fold(?:_?change)?s?|(?<![tfz]_)ratios?|a?_?(?:or|hr)$|i?rr|relative_risk|exp_(?:b|coef))"
    r"(?:_|$)|^a?_?(?:or|hr)_(?:95|adj)"
)
_ABSOLUTE = re.compile(r"(?<![a-z])abs|^\|")
# Tests with p above ½ show next to no effect, so their values lie close to 1 if they are ratios. Fewer
# than five could lie there by chance.
_NEAR_ONE, _FEWEST_WITHOUT_EFFECT = 1.25, 5


def _are_ratios(name: str, values: Floats, p: Floats) -> bool:
    words = words_of(name)
    if (values < 0).any() or _LOGARITHM.search(words):
        return False
    if _RATIO.search(words):
        return True
    without_effect = values[(p > 0.5) & ~np.isnan(values)]
    if len(without_effect) < _FEWEST_WITHOUT_EFFECT:
        return False
    low, high = np.quantile(without_effect, [0.25, 0.75], method="nearest")
    return bool(low >= 1 / _NEAR_ONE and high <= _NEAR_ONE)


@dataclass(frozen=True, eq=False)
class Effects:
    column: str
    values: Floats  # flat; NaN where there is none
    is_ratio: bool

    @staticmethod
    def of(tests: Tests, column: str) -> "Effects":
        column = tests.label_of(column)
        values = tests.numbers(column)
        if np.isnan(values).all():
            raise InputError(f"{quoted(column)} holds no numbers. Choose a column of effect sizes.")
        return Effects(column, values, _are_ratios(column, values, tests.p))

    @cached_property
    def signed(self) -> Floats:
        """On a scale where 0 is no effect, and equal rises and falls are equally far from it."""
        with np.errstate(divide="ignore"):
            return np.log2(self.values) if self.is_ratio else self.values

    @property
    def has_direction(self) -> bool:
        """With no fall among them, the values may be sizes alone, such as η² or |t|."""
        if (self.signed < 0).any():
            return True
        is_change = self.is_ratio or bool(re.search("fc|fold", self.column.lower()))
        return is_change and not _ABSOLUTE.search(self.column.lower())

    def distance(self, size: float) -> float:
        """A least effect size, on the scale of `signed`. For ratios, ½ asks for the same as 2."""
        return float(abs(np.log2(size))) if self.is_ratio and size else size

    def reach(self, size: float) -> Bools:
        """Which effects are at least this large, up or down."""
        return passes(self.distance(size), np.abs(self.signed))
