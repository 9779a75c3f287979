"""Lesson: The price of a proof"""

from dataclasses import replace

import streamlit as st

from fdrcore.analysis.curves import brdep_over_lsu
from fdrcore.arrays import steps
from fdrcore.figures.lessons.adapting import price_figure
from fdrcore.procedures.classic import BY, LSU, Shape
from fdrcore.procedures.dependence import BRDep
from fdrcore.procedures.specs import spec
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import snapshot
from fdrcore.theory import brdep_break_even
from fdrcore.ui.controls import ALPHA, NULL_SHARE, TESTS, Choice, Number
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Lesson, slider
from fdrcore.ui.method_controls import prior_label
from fdrcore.ui.navigation import link
from fdrcore.ui.sliders import Values
from fdrcore.ui.thresholds import settings as thresholds

MU, P_VALUES_SIMULATED, MOST_STUDIES = 3.0, 10**6, 5000
M = replace(TESTS, default=1000, low=10)
PI0 = replace(NULL_SHARE, default=0.8, low=0.1, high=0.9)
PRIOR = Choice(
    "prior",
    "uniform",
    "The shape's prior, and the numbers of discoveries at which it beats Benjamini-Yekutieli",
    "A shape function moves the cost to where you do not expect to stop.",
    options={prior: prior.capitalize() for prior in ("exponential", "uniform", "linear")},
)
FIRST_STAGE = Number("first_stage", 0.4, "Share of the tests that BR-dep's first stage rejects", high=0.99)


def _plan(at: Values) -> Experiment:
    reps = min(max(P_VALUES_SIMULATED // at[M], 1), MOST_STUDIES)
    return Experiment.of(
        [LSU(), BRDep(), BY(), Shape(at[PRIOR])], reps, m=at[M], pi0=at[PI0], mu=MU, alpha=LEVEL
    )


def draw(at: Values) -> Picture:
    plan = _plan(at)
    run, effects = snapshot(plan, at.patience), at[M] - plan.scenarios[0].m0
    lsu, brdep, by, shape = run.estimate.table["power"]

    def cost(power: float) -> str:
        return f"{'costs' if power <= lsu else 'gains'} {abs(1 - power / lsu):.0%}"

    headline = f"Benjamini-Yekutieli's proof {cost(by)} of the real effects that Benjamini-Hochberg finds."
    takeaway = (
        f"The shape function {cost(shape)}, and BR-dep, which adapts, {cost(brdep)}. Pay for safety "
        "under any dependence only when you cannot say how your tests are related."
    )
    return Picture(price_figure(run.estimate.table, effects), headline, takeaway, progress=run.progress)


def onward() -> None:
    values = {
        thresholds.VIEW: "ratio",
        thresholds.OVERLAY: "none",
        thresholds.M: M.value,
        ALPHA: LEVEL,
        thresholds.CURVES: ("lsu", "by", spec(Shape(PRIOR.value))),
    }
    link("thresholds", "Open the fixed curves in Thresholds", values)


def prior_choice(disabled: bool) -> None:
    labelled = replace(PRIOR, options={prior: prior_label(prior, M.value) for prior in PRIOR.options})
    labelled.menu(disabled=disabled)


def first_stage() -> None:
    st.caption(
        f"BR-dep's line is then {brdep_over_lsu(FIRST_STAGE.field()):.2f} times Benjamini-Hochberg's. It "
        f"starts at half, and draws level at {brdep_break_even():.1%}."
    )


LESSON = Lesson(
    "The price of a proof",
    "Benjamini-Hochberg's proof needs independent tests, or a certain kind of positive dependence (PRDS). "
    "To be safe however the tests are related, a method must lower its thresholds, and so finds less. "
    "Each bar names what its proof covers.",
    "With more tests, does Benjamini-Yekutieli's price for that safety rise or fall?",
    ("It rises", "It stays the same", "It falls"),
    "It rises",
    "It divides the line by 1 + ½ + … + 1/m, which grows slowly, and without end.",
    (
        slider(M, [times * 10**power for power in range(1, 7) for times in (1, 3)][:-1], "{:,}".format),
        slider(PI0, steps(0.1, 0.9, 9)),
    ),
    draw,
    onward,
    r"\Delta(i) = \frac{\alpha\,\beta(i)}{m} \qquad \beta(i) = \sum_{k \le i} k\,\nu(k)",
    "ν is a prior on the number of discoveries; ν(k) ∝ 1/k gives Benjamini-Yekutieli. The Methods page has "
    "BR-dep.",
    (PRIOR, prior_choice),
    (FIRST_STAGE, first_stage),
)
