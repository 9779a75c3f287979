"""A sample size in words: the answer, what to bear in mind, and a paragraph for a grant application."""

import math

from fdrcore._version import __version__
from fdrcore.planning.api import SampleSize, excess_sentence
from fdrcore.planning.question import Assumptions, Question
from fdrcore.procedures.classic import Oracle, Uncorrected
from fdrcore.procedures.guarantees import Standing
from fdrcore.procedures.specs import entry_of, guarantee, label, spec
from fdrcore.reports.flags import flag_words
from fdrcore.reports.shells import command_lines
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.standings import standing_in
from fdrcore.simulation.verdicts import CLEARLY_OVER
from fdrcore.simulation.wording import number, pi0_text, with_margin
from fdrcore.text import counted, percent


def subjects(n: int, paired: bool) -> str:
    return f"{n:,} pairs" if paired else f"{n:,} subjects in each group"


def _power(plan: SampleSize) -> str:
    """Whole percents, unless they would fall short of the target or promise every effect."""
    if plan.question.target <= round(plan.power, 2) < 1:
        return f"{plan.power:.0%}"
    return f"{plan.power:.1%}" if round(plan.power, 3) < 1 else "over 99.9%"


def _average(count: float) -> str:
    if round(count, 1) >= 10:
        return f"{count:,.0f}"
    return f"{count:.1f}" if count >= 0.05 else "fewer than 0.1"


def _discoveries(plan: SampleSize) -> str:
    row, assumptions = plan.answer, plan.question.assumptions
    false = "no" if assumptions.real_effects == assumptions.m else _average(row.false_discoveries)
    return f"{_average(row.true_discoveries)} true and {false} false discoveries"


def answer_sentence(plan: SampleSize, is_rough: bool = False) -> str:
    size = subjects(plan.n, plan.question.assumptions.paired)
    need = f"You need about {size}" if is_rough else f"You need {size}"
    return f"{need}. On average, that gives {_discoveries(plan)}: a power of {_power(plan)}."


def caution(plan: SampleSize) -> str:
    """What would make this n the wrong one to plan on, if anything."""
    if plan.question.method == Oracle() and not excess_sentence(plan):
        return "The oracle is told the true π₀, which no real analysis is, so this number is too hopeful."
    return excess_sentence(plan)


def _why_so_many_false(plan: SampleSize) -> str:
    """Under correlation, the mean counts can seem to contradict the FDR. Otherwise empty."""
    row, limit = plan.answer, CLEARLY_OVER * plan.question.assumptions.alpha
    seems_over = row.false_discoveries > limit * (row.true_discoveries + row.false_discoveries)
    if not plan.question.assumptions.rho or not seems_over or excess_sentence(plan):
        return ""
    return (
        "The false discoveries cluster in a few studies: their share of a study's list is on average "
        f"{row.fdr:.1%}, which is the false discovery rate."
    )


def spread_sentence(plan: SampleSize) -> str:
    row = plan.answer
    # Outwards, so that the range holds no fewer studies. The inner rounding only removes float error.
    low, high = math.floor(round(100 * row.power_low, 6)), math.ceil(round(100 * row.power_high, 6))
    share = f"{low}%" if low == high else f"between {low}% and {high}%"
    usual = f"about 8 in 10 studies, or more, find {share}"
    if (low, high) == (0, 100):
        usual = "single studies often find almost none, and often almost all"
    spread = f"Power is the average share of the real effects found: {usual}."
    if plan.question.assumptions.real_effects == 1:
        spread = "With one real effect, power is the chance that a study finds it."
    return f"{spread} {_why_so_many_false(plan)}".strip()


def fdr_sentence(plan: SampleSize) -> str:
    method, scenario = plan.question.method, plan.question.assumptions.scenario(plan.n)
    proved = "is proved" if standing_in(method, scenario) is Standing.PROVED else "is not proved"
    return (
        f"The simulated false discovery rate is {with_margin(plan.fdr, plan.answer.fdr_se)}; its control "
        f"{proved} for this design."
    )


def _dependence(assumptions: Assumptions) -> str:
    return f"equally correlated, ρ = {number(assumptions.rho)}" if assumptions.rho else "independent"


def assumptions_line(assumptions: Assumptions) -> str:
    """For a picture, as `model_line` is for a simulation's."""
    spread = f" (SD {assumptions.effect_sd:g})" if assumptions.effect_sd else ""
    design = "paired" if assumptions.paired else "two-sample"
    nulls = pi0_text(Scenario(assumptions.m, assumptions.pi0))
    return (
        f"m = {assumptions.m:,}, {nulls}, d = {assumptions.effect:g}{spread}, "
        f"α = {percent(assumptions.alpha)}; two-sided {design} t-tests, {_dependence(assumptions)}"
    )


def _analysis(question: Question) -> str:
    method, alpha = question.method, question.assumptions.alpha
    if method == Uncorrected():
        return f"at the {percent(alpha)} level with no correction for multiple testing"
    rates = {"FDR": "false discovery rate", "FWER": "family-wise error rate", None: "level"}
    rate = rates[guarantee(method, alpha).error_rate]
    sources = "".join(f" ({one.short})" for one in entry_of(method).citations[:1])
    return f"with the {label(method)} procedure{sources} at a nominal {rate} of {percent(alpha)}"


def grant_paragraph(plan: SampleSize) -> str:
    question, assumptions = plan.question, plan.question.assumptions
    test = "two-sided paired t-test" if assumptions.paired else "two-sided two-sample t-test"
    size = subjects(plan.n, assumptions.paired)
    if not assumptions.paired:
        size += f" ({2 * plan.n:,} in all)"
    unit = "of the differences" if assumptions.paired else "within groups"
    meaning = f"the mean difference over the standard deviation {unit}"
    effect = f"a standardised effect ({meaning}) of {assumptions.effect:g}"
    if assumptions.effect_sd:
        effect += f" on average, varying normally with a standard deviation of {assumptions.effect_sd:g}"
    outcomes = "independent, normally distributed outcomes"
    if assumptions.rho:
        outcomes = f"normally distributed outcomes, any two correlated at {number(assumptions.rho)}"
    if assumptions.m == 1:
        assumed = f"We assume a normally distributed outcome with {effect}."
        found = f"With {size}, the power is {_power(plan)}."
    else:
        have = "has" if assumptions.real_effects == 1 else "have"
        assumed = f"We assume {outcomes}, of which {assumptions.real_effects:,} {have} {effect}."
        found = (
            f"With {size}, we expect to detect {_power(plan)} of these effects, with {_discoveries(plan)} "
            "on average."
        )
    sentences = [
        f"We will run {counted(assumptions.m, test)}, {_analysis(question)}.",
        assumed,
        found,
        f"This is the smallest sample that reached {percent(question.target)} power in "
        f"{plan.answer.reps:,} simulated studies (fdrcore {__version__}).",
        _why_so_many_false(plan),
        caution(plan),
    ]
    return " ".join(filter(None, sentences))


def _keywords(question: Question) -> dict[str, object]:
    assumed = vars(question.assumptions)
    always = {name: assumed[name] for name in ("effect", "pi0")} | {
        "power": question.target,
        "method": spec(question.method),
        "alpha": assumed["alpha"],
        "m": assumed["m"],
    }
    optional = {name: assumed[name] for name in ("rho", "effect_sd", "paired")} | {"seed": question.seed}
    return always | {name: value for name, value in optional.items() if value}


def sample_size_command(question: Question) -> str:
    lines = command_lines(["fdrcore", "sample-size", *flag_words(_keywords(question))])
    return next(iter(lines.values()))


def sample_size_snippet(question: Question) -> str:
    arguments = ", ".join(f"{name}={value!r}" for name, value in _keywords(question).items())
    return f"import fdrcore\n\nplan = fdrcore.sample_size({arguments})"
