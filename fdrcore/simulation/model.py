"""The Gaussian model: X = μ + noise, with the true nulls first and the effects after them.

A t statistic is X over a standard deviation estimated from df more samples of the same noise.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from fdrcore.arrays import Bools, Floats
from fdrcore.errors import InputError, checked_alpha, checked_count, checked_number, checked_switch, unknown
from fdrcore.procedures.guarantees import Dependence
from fdrcore.simulation import correlation as patterns
from fdrcore.simulation.t_tail import two_sided_p

CORRELATIONS = {
    "equal": "Every pair alike (the paper)",
    "block": "Within blocks",
    "ar1": "Between neighbours, AR(1)",
}
MOST_TESTS = 10**7


@dataclass(frozen=True)
class Scenario:
    m: int = 100
    pi0: float = 0.5
    mu: float = 3.0
    rho: float = 0.0
    alpha: float = 0.05
    correlation: str = "equal"
    block_size: int = 10
    two_sided: bool = False
    df: float | None = None
    mu_sd: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.correlation, str) or self.correlation not in CORRELATIONS:
            raise unknown("correlation", self.correlation, CORRELATIONS)
        checked = {
            "m": checked_count("m", self.m, high=MOST_TESTS),
            "pi0": checked_number("pi0", self.pi0, 0, 1, "[]"),
            "mu": checked_number("mu", self.mu, 0, math.inf, "[)"),
            "rho": checked_number("rho", self.rho, -1, 1, "[]"),
            "alpha": checked_alpha(self.alpha),
            "two_sided": checked_switch("two_sided", self.two_sided),
            "block_size": checked_count("block_size", self.block_size),
            "df": None if self.df is None else checked_number("df", self.df, 1, math.inf, "[)"),
            "mu_sd": checked_number("mu_sd", self.mu_sd, 0, math.inf, "[)"),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.rho < self.lowest_rho:
            size = self.tests_in_block
            raise InputError(
                f"{size:,} tests cannot all have the correlation rho = {self.rho:g} with each other: the "
                f"lowest possible is −1/{size - 1:,}. Raise rho, or choose small blocks or AR(1)."
            )

    @property
    def m0(self) -> int:
        return round(self.pi0 * self.m)

    @property
    def true_pi0(self) -> float:
        """With few tests, the whole number of nulls can be far from π0·m."""
        return self.m0 / self.m

    @property
    def tests_in_block(self) -> int:
        """How many tests are equally correlated with each other."""
        return min(self.block_size, self.m) if self.correlation == "block" else self.m

    @property
    def lowest_rho(self) -> float:
        return -1.0 if self.correlation == "ar1" else -1 / max(self.tests_in_block - 1, 1)

    @property
    def structure(self) -> tuple[str, int, float | None]:
        """Scenarios that have this and m in common can share their noise."""
        return self.correlation, self.block_size, self.df

    @property
    def dependence(self) -> Dependence:
        """One-sided z-tests with no negative correlation are PRDS; others are not known to be."""
        if self.rho == 0 or self.tests_in_block == 1:
            return Dependence.INDEPENDENT
        if self.rho > 0 and not self.two_sided and self.df is None:
            return Dependence.POSITIVE
        return Dependence.UNKNOWN


def _for_each_test(factors: Floats, scenario: Scenario) -> Floats:
    """From a column for each block."""
    size = scenario.tests_in_block
    return factors[:, np.arange(scenario.m) // size] if size < scenario.m else factors


@dataclass(frozen=True, eq=False)
class _VarianceNoise:
    """What each test's sum of squares is made of."""

    along: Floats  # standard normal
    across: Floats  # χ²(df − 1)
    shared: Floats  # χ²(df), the shared factor's own sum of squares

    def sums_of_squares(self, scenario: Scenario) -> Floats:
        """Each is χ²(df), and they depend on each other as those of correlated data do."""
        rho, m = scenario.rho, scenario.m
        if rho == 0:
            return self.along**2 + self.across
        if scenario.correlation == "ar1":
            regression = patterns.regression_on_previous(rho, m)
        elif rho < 0:
            regression = patterns.regression_on_sum(rho, m, scenario.tests_in_block)
        else:
            along = math.sqrt(1 - rho) * self.along + np.sqrt(rho * self.shared)
            return np.asarray(along**2 + (1 - rho) * self.across)
        return patterns.sums_of_squares(regression, self.along, self.across)


@dataclass(frozen=True, eq=False)
class Noise:
    """Random draws for a block of replications, which serve any π0, μ, ρ and α."""

    own: Floats
    shared: Floats
    variances: _VarianceNoise | None
    effect_seed: np.random.SeedSequence

    @staticmethod
    def draw(scenario: Scenario, reps: int, seed: int, block: int = 0) -> "Noise":
        m, df = scenario.m, scenario.df
        # Each part has a stream of its own, so that adding one leaves the others as they were.
        *seeds, effect_seed = np.random.SeedSequence(seed, spawn_key=(m, block)).spawn(5)
        own, shared = map(np.random.default_rng, seeds[:2])
        factors = reps, math.ceil(m / scenario.tests_in_block)
        variances = None
        if df is not None:
            normal, chi_squared = map(np.random.default_rng, seeds[2:])
            shared_squares = _for_each_test(chi_squared.chisquare(df, factors), scenario)
            across = chi_squared.gamma((df - 1) / 2, 2, (reps, m))  # unlike chisquare, allows df = 1
            variances = _VarianceNoise(normal.standard_normal((reps, m)), across, shared_squares)
        common = _for_each_test(shared.standard_normal(factors), scenario)
        return Noise(own.standard_normal((reps, m)), common, variances, effect_seed)

    @cached_property
    def _effect_deviations(self) -> Floats:
        return np.random.default_rng(self.effect_seed).standard_normal(self.own.shape)

    def _correlated(self, scenario: Scenario) -> Floats:
        rho = scenario.rho
        if scenario.correlation == "ar1":
            return patterns.autoregressive(self.own, rho)
        if rho < 0:
            return patterns.negatively_correlated(self.own, rho, scenario.tests_in_block)
        x = self.own * math.sqrt(1 - rho)
        if rho:
            x += math.sqrt(rho) * self.shared
        return x

    def statistics(self, scenario: Scenario) -> Floats:
        x = self._correlated(scenario)
        x[:, scenario.m0 :] += scenario.mu
        if scenario.mu_sd:
            x[:, scenario.m0 :] += scenario.mu_sd * self._effect_deviations[:, scenario.m0 :]
        if self.variances and scenario.df:
            x /= np.sqrt(self.variances.sums_of_squares(scenario) / scenario.df)
        return x

    def p_values(self, scenario: Scenario) -> Floats:
        x = self.statistics(scenario)
        if scenario.df is not None:
            p = two_sided_p(x, scenario.df)
            return p if scenario.two_sided else np.where(x > 0, p / 2, 1 - p / 2)
        if scenario.two_sided:
            np.abs(x, out=x)
        p = ndtr(np.negative(x, out=x), out=x)
        if scenario.two_sided:
            p *= 2
        return p

    def sorted_p(self, scenario: Scenario) -> tuple[Floats, Bools]:
        """Each replication's p-values in ascending order, and which of them are true nulls."""
        return sorted_with_truth(self.p_values(scenario), scenario.m0)


def sorted_with_truth(p: Floats, m0: int) -> tuple[Floats, Bools]:
    """Sorts each row in place, and says where its first m0, the true nulls, went."""
    # The truth rides through the sort in each value's last bit, far inside the tolerance for ties.
    bits = p.view(np.int64)
    bits &= ~1
    bits[:, :m0] |= 1
    p.sort()
    is_null = (bits.astype(np.uint8) & 1).view(bool)
    bits &= ~1
    return p, is_null
