"""What is assumed about a study that is being planned, and what is asked of it."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from scipy.special import ncfdtr, stdtrit

from fdrcore.errors import InputError, checked_alpha, checked_count, checked_number, checked_switch
from fdrcore.procedures.base import Procedure
from fdrcore.simulation.model import Scenario

FEWEST_SUBJECTS = 2  # one gives no variance
MOST_SUBJECTS = 10**6
# No real study has a larger standardised effect, and the noncentral t is slow far beyond it.
LARGEST_EFFECT = 100.0


@dataclass(frozen=True)
class Assumptions:
    """A study of m two-sided t-tests, all but its size. The fields are `sample_size`'s arguments."""

    effect: float
    pi0: float
    alpha: float = 0.05
    m: int = 1000
    rho: float = 0.0
    effect_sd: float = 0.0
    paired: bool = False

    def __post_init__(self) -> None:
        tests = Scenario(self.m, self.pi0, rho=self.rho)
        checked = {
            # The tests are two-sided, so a fall is found as easily as a rise.
            "effect": abs(checked_number("effect", self.effect, -LARGEST_EFFECT, LARGEST_EFFECT, "[]")),
            "pi0": tests.pi0,
            "alpha": checked_alpha(self.alpha),
            "m": tests.m,
            "rho": tests.rho,
            "effect_sd": checked_number("effect_sd", self.effect_sd, 0, LARGEST_EFFECT, "[]"),
            "paired": checked_switch("paired", self.paired),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.real_effects == 0:
            raise InputError(
                f"No sample size gives any power: with π₀ = {self.pi0:g} and m = {self.m:,}, no test has a "
                "real effect. Lower the share of tests with no effect."
            )
        if self.effect == 0 and self.effect_sd == 0:
            raise InputError(
                "No sample size gives any power against an effect of 0. Give the smallest effect that would "
                "matter to you."
            )

    @property
    def real_effects(self) -> int:
        return self.m - round(self.pi0 * self.m)

    def _df_and_scale(self, n: int) -> tuple[int, float]:
        """The second turns a standardised effect into the statistic's noncentrality."""
        return (n - 1, math.sqrt(n)) if self.paired else (2 * n - 2, math.sqrt(n / 2))

    def scenario(self, n: int) -> Scenario:
        df, scale = self._df_and_scale(n)
        mu, mu_sd = scale * self.effect, scale * self.effect_sd
        return Scenario(self.m, self.pi0, mu, self.rho, self.alpha, two_sided=True, df=df, mu_sd=mu_sd)

    def power_of_one_test(self, n: int, level: float) -> float:
        """The exact chance that a real effect has p ≤ level."""
        if not 0 < level < 1:
            return float(level >= 1)
        df, scale = self._df_and_scale(n)
        # A normal spread of effects only widens the numerator, which leaves a scaled noncentral t.
        width = math.hypot(1, scale * self.effect_sd)
        shift, critical = scale * self.effect / width, -float(stdtrit(df, level / 2)) / width
        missed = float(ncfdtr(1, df, shift * shift, critical * critical))
        # SciPy gives NaN only in the far tails.
        return float(shift > critical) if math.isnan(missed) else 1 - missed

    def n_for_one_test(self, level: float, power: float) -> int:
        """The smallest n at which a test at this level has this power; over MOST_SUBJECTS if none has."""
        sizes = range(FEWEST_SUBJECTS, MOST_SUBJECTS + 1)
        return FEWEST_SUBJECTS + bisect_left(sizes, power, key=lambda n: self.power_of_one_test(n, level))


@dataclass(frozen=True)
class Question:
    """How many subjects give this method this average power? Hashable, so that answers can be shared."""

    assumptions: Assumptions
    method: Procedure
    target: float
    seed: int = 0

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "target", checked_number("power", self.target, 0, 1))
        except InputError as error:
            raise InputError(f"{error} For 80%, give 0.8. No study is sure to find every effect.") from None
        object.__setattr__(self, "seed", checked_count("seed", self.seed, low=0, high=2**64 - 1))
