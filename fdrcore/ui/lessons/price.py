"""Lesson: The price of a proof"""

from dataclasses import replace

import numpy as np
import streamlit as st

from fdrcore.analysis.curves import brdep_over_lsu
from fdrcore.arrays import steps
from fdrcore.figures.lessons.adapting import price_figure
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import BY, LSU, Shape
from fdrcore.procedures.dependence import BRDep
from fdrcore.procedures.specs import spec
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import repeated_studies
from fdrcore.simulation.wording import model_line
from fdrcore.theory import brdep_break_even
from fdrcore.ui.controls import ALPHA, NULL_SHARE, TESTS, Choice, Number
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Aside, Lesson, slider
from fdrcore.ui.method_controls import prior_label
from fdrcore.ui.navigation import link
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds import settings as thresholds

MU, P_VALUES_SIMULATED, MOST_STUDIES = 3.0, 500_000, 10_000
SIZES = [10**power for power in range(1, 7)]
M = replace(TESTS, default=1000, low=10)
PI0 = replace(NULL_SHARE, default=0.8, low=0.1, high=0.9)
PRIOR = Choice(
    "prior",
    "uniform",
    "The shape's prior, and the numbers of discoveries at which it beats Benjamini-Yekutieli",
    options={prior: prior.capitalize() for prior in ("exponential", "uniform", "linear")},
)
FIRST_STAGE = Number("first_stage", 0.4, "Share of the tests that BR-dep's first stage rejects", high=0.99)


def _powers(procedures: tuple[Procedure, ...], m: int, pi0: float) -> list[float]:
    scenario = Scenario(m, pi0, MU, alpha=LEVEL)
    reps = min(max(P_VALUES_SIMULATED // m, 1), MOST_STUDIES)
    return [
        float(one.true.mean()) / (m - scenario.m0) for one in repeated_studies(scenario, procedures, reps)
    ]


def draw(at: SliderValues) -> Picture:
    m, sizes = at[M], sorted({*SIZES, at[M]})
    lsu, by = np.transpose([_powers((LSU(), BY()), size, at[PI0]) for size in sizes])
    here, lost = sizes.index(m), 1 - by / lsu
    headline = (
        f"With {m:,} tests, Benjamini-Yekutieli loses {lost[here]:.0%} of what Benjamini-Hochberg finds."
    )
    divisor = (1 / np.arange(1, m + 1)).sum()
    takeaway = (
        f"Its line is {divisor:.1f} times lower here. The loss grows from {lost[0]:.0%} with {sizes[0]} "
        f"tests to {lost[-1]:.0%} with {sizes[-1]:,}. Pay it only when you cannot say how your tests are "
        "related."
    )
    model = model_line(Scenario(size, at[PI0], MU, alpha=LEVEL) for size in sizes)
    return Picture(price_figure(np.array(sizes), lsu, by, here), headline, takeaway, model=model)


def onward() -> None:
    values = {
        thresholds.VIEW: "ratio",
        thresholds.OVERLAY: "none",
        thresholds.M: M.value,
        ALPHA: LEVEL,
        thresholds.CURVES: ("lsu", "by", spec(Shape(PRIOR.value))),
    }
    link("thresholds", "Open the fixed curves in Thresholds", values)


def other_ways() -> None:
    lsu, shape, brdep = _powers((LSU(), Shape(PRIOR.value), BRDep()), M.value, PI0.value)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(
            "**A shape function** is also safe under any dependence, but moves the cost to where you do not "
            f"expect to stop. Here it finds {shape:.0%} of the real effects, and Benjamini-Hochberg "
            f"{lsu:.0%}."
        )
        replace(PRIOR, options={prior: prior_label(prior, M.value) for prior in PRIOR.options}).menu()
    with right:
        st.markdown(
            "**BR-dep** pays for something else: it adapts to π₀, yet keeps a proof under positive "
            f"dependence. Here it finds {brdep:.0%}."
        )
        st.caption(
            f"BR-dep's line is then {brdep_over_lsu(FIRST_STAGE.field()):.2f} times Benjamini-Hochberg's. It "
            f"starts at half, and draws level at {brdep_break_even():.1%}."
        )


LESSON = Lesson(
    "The price of a proof",
    "Benjamini-Hochberg's proof needs tests that are independent, or positively related in a certain way. "
    "Benjamini and Yekutieli lower the line until it is safe however they are related, and so find less.",
    "With more tests, does the price of that safety rise or fall?",
    ("It rises", "It stays the same", "It falls"),
    "It rises",
    "They divide the line by 1 + ½ + … + 1/m, which grows slowly, and without end.",
    (slider(M, SIZES, "{:,}".format), slider(PI0, steps(0.1, 0.9, 9))),
    draw,
    onward,
    r"\Delta(i) = \frac{\alpha\,i}{m\,(1 + \frac12 + \dots + \frac1m)}",
    "Benjamini-Yekutieli's threshold for the i-th smallest of m p-values. The Methods page has the others.",
    aside=Aside("The formula, and two other methods", (PRIOR, FIRST_STAGE), other_ways),
)
