"""How every page words a simulated number's error, and the model that it came from."""

from collections.abc import Iterable

from fdrcore.simulation.model import Scenario
from fdrcore.text import counted, percent

ERRORS_IN_MARGIN = 2
MARGIN_MEANING = "± and bands are the 95% margin of simulation error"

# Under these, a margin rounds to nothing at one decimal of a percent, and at two.
_SMALLEST_AT_ONE_DECIMAL, _SMALLEST_MARGIN_SHOWN = 5e-4, 5e-5
# π₀ is read to two decimals, so a share of nulls further from it than this is another value.
_PI0_TOLERANCE = 0.005


def number(value: float, form: str = "g") -> str:
    """With a true minus sign."""
    return format(value, form).replace("-", "−")


def with_margin(share: float, standard_error: float, as_points: bool = False) -> str:
    """As in 71.5% ± 0.2, or for a difference of two shares, +2.9 ± 0.1."""
    margin = ERRORS_IN_MARGIN * standard_error
    is_shown = margin >= _SMALLEST_MARGIN_SHOWN
    digits = 2 if is_shown and margin < _SMALLEST_AT_ONE_DECIMAL else 1
    value = number(100 * share, f"+z.{digits}f") if as_points else f"{share:.{digits}%}"
    return f"{value} ± {100 * margin:.{digits}f}" if is_shown else value


def pi0_text(scenario: Scenario) -> str:
    """With the number of nulls, where rounding that has changed their share, or left no effects."""
    text = f"π₀ = {scenario.pi0:g}"
    has_lost_effects = scenario.pi0 < scenario.true_pi0 == 1
    if has_lost_effects or abs(scenario.true_pi0 - scenario.pi0) > _PI0_TOLERANCE:
        return f"{text} (rounded to {counted(scenario.m0, 'null')})"
    return text


def _pattern(scenario: Scenario) -> str:
    if scenario.correlation == "block":
        return f"correlated in blocks of {scenario.tests_in_block:,}"
    return "AR(1) correlation" if scenario.correlation == "ar1" else "equally correlated"


def _correlation(scenarios: list[Scenario]) -> str:
    correlations = {one.rho for one in scenarios}
    if correlations == {0}:
        return "independent"
    # A block is as large as it gets at the largest m.
    largest = max(one.m for one in scenarios)
    patterns = " or ".join(dict.fromkeys(_pattern(one) for one in scenarios if one.m == largest))
    return f"{patterns}, ρ = {number(scenarios[0].rho)}" if len(correlations) == 1 else patterns


def model_line(scenarios: Iterable[Scenario]) -> str:
    """What the scenarios have in common, in one line. What varies among them is on the picture's axes."""
    scenarios = list(scenarios)
    first = scenarios[0]
    values = {
        "m": f"m = {first.m:,}",
        "pi0": pi0_text(first) if len({one.m for one in scenarios}) == 1 else f"π₀ = {first.pi0:g}",
        "mu": f"μ = {first.mu:g}",
        "alpha": f"α = {percent(first.alpha)}",
    }
    has_effects = any(one.m0 < one.m for one in scenarios)
    if not has_effects:
        del values["mu"]
    fixed = [text for name, text in values.items() if len({getattr(one, name) for one in scenarios}) == 1]
    sides = "two-sided" if first.two_sided else "one-sided"
    tests = "z-tests" if first.df is None else f"t-tests on {first.df:,g} df"
    parts = [", ".join(fixed), f"{sides} {tests}, {_correlation(scenarios)}"]
    if first.mu_sd and has_effects:
        parts.append(f"effects vary with SD {first.mu_sd:g}")
    return "; ".join(filter(None, parts))
