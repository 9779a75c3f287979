"""Finding the smallest n that reaches a target power, in few simulations."""

import math
from collections.abc import Iterator, Sequence

from scipy.special import ndtri

from fdrcore.errors import InputError
from fdrcore.planning.performance import Performance, performances
from fdrcore.planning.question import FEWEST_SUBJECTS, MOST_SUBJECTS, Question
from fdrcore.procedures.specs import label
from fdrcore.text import percent

# p-values made at each n, and the bounds on the studies that they make. All decide what a seed gives.
_ROUGH_VALUES, _FEWEST_ROUGH_REPS, _MOST_ROUGH_REPS = 20_000, 4, 1000
_VALUES, _FEWEST_REPS, _MOST_REPS = 500_000, 30, 100_000
# Studies with correlated tests or few effects differ widely however large m is, so they need more.
_FEW_EFFECTS, _REPS_IF_VARIABLE, _MOST_VALUES = 1000, 150, 2_000_000

# Nearer than this in √n, the slope between two simulations is mostly noise.
_FAR_ENOUGH = 0.03
# Power with no subjects is about the threshold, a few in a thousand; this is its normal deviate.
_PROBIT_AT_ZERO = -3.0
_GUESSES_BEFORE_BISECTING = 7


def rough_reps(m: int) -> int:
    return min(max(_ROUGH_VALUES // m, _FEWEST_ROUGH_REPS), _MOST_ROUGH_REPS)


def full_reps(question: Question) -> int:
    m = question.assumptions.m
    reps = min(max(_VALUES // m, _FEWEST_REPS), _MOST_REPS)
    if question.assumptions.rho or question.assumptions.real_effects < _FEW_EFFECTS:
        return max(reps, min(_REPS_IF_VARIABLE, _MOST_VALUES // m))
    return reps


def _probit(power: float) -> float:
    return float(ndtri(min(max(power, 1e-6), 1 - 1e-6)))


def _guess(tried: Sequence[Performance], target: float) -> float:
    """The probit of power is nearly straight in √n. The line runs through the last point tried."""
    x, y = math.sqrt(tried[-1].n), _probit(tried[-1].power)
    others = [(0.0, _PROBIT_AT_ZERO), *((math.sqrt(one.n), _probit(one.power)) for one in tried)]
    slopes = [(y - y0) / (x - x0) for x0, y0 in others if abs(x0 / x - 1) > _FAR_ENOUGH]
    slope = next((one for one in reversed(slopes) if one > 0), None)
    if slope is None:
        return 4 * x * x if tried[-1].power < target else x * x / 4
    return max(x + (_probit(target) - y) / slope, x / 2) ** 2


def _search(question: Question, reps: int, start: int, hints: Sequence[Performance]) -> Iterator[Performance]:
    """Each n tried, until one that falls short is next to one that is enough. `hints` only steer."""
    short, enough = FEWEST_SUBJECTS - 1, MOST_SUBJECTS + 1
    tried: list[Performance] = []
    guess: float = start
    while enough - short > 1:
        n = math.ceil(min(max(guess, short + 1), enough - 1))
        (row,) = performances(question.assumptions, [question.method], n, reps, question.seed)
        yield row
        tried.append(row)
        short, enough = (short, n) if row.power >= question.target else (n, enough)
        if len(tried) < _GUESSES_BEFORE_BISECTING:
            guess = _guess([*hints, *tried], question.target)
        else:
            # The answer is near, so bisect no further away than steps that double.
            reach = 2 ** (len(tried) - _GUESSES_BEFORE_BISECTING + 1)
            guess = min(max((short + enough) / 2, n - reach), n + reach)


def rough_search(question: Question) -> list[Performance]:
    assumptions = question.assumptions
    # Midway, on a log scale, between no correction and Bonferroni's.
    start = assumptions.n_for_one_test(assumptions.alpha / math.sqrt(assumptions.m), question.target)
    return list(_search(question, rough_reps(assumptions.m), start, ()))


def full_search(question: Question, rough: Sequence[Performance]) -> Iterator[Performance]:
    return _search(question, full_reps(question), rough[-1].n, rough)


def smallest_enough(question: Question, tried: Sequence[Performance]) -> Performance:
    """The answer of a finished search, or InputError if the target is out of reach."""
    if enough := [row for row in tried if row.power >= question.target]:
        return min(enough, key=lambda row: row.n)
    size = "pairs" if question.assumptions.paired else "subjects in each group"
    reached = math.floor(1000 * tried[-1].power) / 10  # never rounded up to the target
    raise InputError(
        f"A power of {percent(question.target)} cannot be reached: even with {MOST_SUBJECTS:,} {size}, "
        f"{label(question.method)} finds {reached:g}% of the real effects. Lower the target, or plan for a "
        "larger effect."
    )
