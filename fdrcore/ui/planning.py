"""The Plan page's settings, and its picture for any values of them."""

from dataclasses import replace
from typing import Any

import streamlit as st

from fdrcore.arrays import steps
from fdrcore.errors import InputError
from fdrcore.figures.planning import HEIGHT, power_figure
from fdrcore.figures.style import round_up
from fdrcore.messages import in_words
from fdrcore.planning.curves import PowerCurves, bonferronis_n, power_curves, rough_plan
from fdrcore.planning.question import MOST_SUBJECTS, Assumptions, Question
from fdrcore.procedures.classic import LSU, Bonferroni
from fdrcore.reports.planning import answer_sentence, assumptions_line, caution, spread_sentence
from fdrcore.ui import controls
from fdrcore.ui.controls import ALPHA, SEED, Number, Switch
from fdrcore.ui.figure import Picture, blank
from fdrcore.ui.method_controls import UNAIDED, OneMethod
from fdrcore.ui.settings import Setting
from fdrcore.ui.sliders import LEVEL_SLIDER, TEST_COUNTS, Slider, SliderValues

EFFECT = Number(
    "effect",
    1.0,
    "Effect size, d",
    "The difference in means over the standard deviation within a group (Cohen's d), or for pairs, over that "
    "of the differences. 0.2 is small, 0.8 is large.",
    high=20.0,
)
PI0 = replace(controls.NULL_SHARE, default=0.9)
M = replace(controls.TESTS, default=1000, high=100_000)
POWER = Number(
    "power", 0.8, "Target power", "The share of the real effects to find, on average.", low=0.01, high=0.999
)
METHOD = OneMethod("method", LSU(), "Method", "The correction that you will apply to the p-values.")
PAIRED = Switch("paired", False, "Pairs", "Each subject is measured twice, or matched with another.")
RHO = replace(controls.CORRELATION, help="Between any two of the outcomes. 0 is independent.", step=0.1)
EFFECT_SD = Number(
    "effect_sd",
    0.0,
    "Spread of the effects, SD",
    "The real effects vary around d with this standard deviation. Those that fall near 0 still count.",
    high=20.0,
    step=0.1,
)
SETTINGS: tuple[Setting[Any], ...] = (EFFECT, PI0, M, POWER, ALPHA, METHOD, PAIRED, RHO, EFFECT_SD, SEED)

SLIDERS = (
    Slider(EFFECT, steps(0.1, 2, 39)),
    Slider(PI0, (*steps(0, 0.95, 20), 0.98, 0.99)),
    Slider(M, (1, 2, 5, *TEST_COUNTS, 20_000)),
    Slider(POWER, (*steps(0.5, 0.95, 10), 0.99)),
    LEVEL_SLIDER,
)

# The axis runs this far past the largest n that the picture marks, and shows at least this many.
_ROOM, _SHORTEST_AXIS = 1.15, 10
# During a drag the axis stays, unless the answer leaves this part of it.
_IN_VIEW = (0.15, 0.95)


def other_controls() -> None:
    METHOD.menu([*UNAIDED, "oracle"])
    in_use = any(setting.value for setting in (PAIRED, RHO, EFFECT_SD))
    with st.expander("Pairs, correlation and spread", in_use, type="compact", key="assumptions"):
        PAIRED.toggle()
        RHO.field()
        EFFECT_SD.field()


def _question(at: SliderValues) -> Question:
    assumptions = Assumptions(at[EFFECT], at[PI0], at[ALPHA], at[M], at[RHO], at[EFFECT_SD], at[PAIRED])
    return Question(assumptions, at[METHOD], at[POWER], at[SEED])


def _axis_end(question: Question) -> int:
    furthest = max(rough_plan(question).n, min(bonferronis_n(question), MOST_SUBJECTS))
    return round(round_up(max(_ROOM * furthest, _SHORTEST_AXIS)))


def _steady_axis_end(question: Question) -> int:
    try:
        before = _axis_end(_question(SliderValues()))
    except InputError:
        return _axis_end(question)
    low, high = _IN_VIEW
    return before if low <= rough_plan(question).n / before <= high else _axis_end(question)


def curves_at(at: SliderValues) -> tuple[PowerCurves, int]:
    """With the largest n on the axis. InputError where there is no answer."""
    question = _question(at)
    largest = _steady_axis_end(question) if at.dragging else _axis_end(question)
    return power_curves(question, largest, at.time_budget), largest


def _beside_bonferroni(question: Question) -> str:
    n = bonferronis_n(question)
    if question.method == Bonferroni() or question.assumptions.m == 1:
        return ""
    return f"Bonferroni would need {n:,}." if n <= MOST_SUBJECTS else "Bonferroni would need over a million."


def draw(at: SliderValues) -> Picture:
    try:
        curves, largest = curves_at(at)
    except InputError as error:
        return blank(HEIGHT, in_words(error))
    plan, is_rough = curves.plan, curves.progress < 1
    headline = answer_sentence(plan, is_rough)
    if not is_rough:
        headline = f"{headline} {caution(plan)}".strip()
    return Picture(
        power_figure(curves, largest),
        headline,
        f"{spread_sentence(plan)} {_beside_bonferroni(plan.question)}".strip(),
        f"From {plan.answer.reps:,} simulated studies",
        curves.progress,
        assumptions_line(plan.question.assumptions),
    )
