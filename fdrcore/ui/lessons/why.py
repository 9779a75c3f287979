"""Lesson: Why correct?"""

from dataclasses import replace

from fdrcore.arrays import steps
from fdrcore.figures.lessons.basics import truth_figure
from fdrcore.procedures.classic import LSU, Bonferroni, Uncorrected
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import judged_study
from fdrcore.simulation.wording import model_line
from fdrcore.text import counted, percent
from fdrcore.ui import simulate
from fdrcore.ui.controls import NULL_SHARE, SEED
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Evidence, Lesson, slider
from fdrcore.ui.sliders import SliderValues

M, MU = 400, 3.0
METHODS = (Uncorrected(), Bonferroni(), LSU())
PI0 = replace(NULL_SHARE, default=0.9, label="Share of tests with no real effect")


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(M, at[PI0], MU, alpha=LEVEL)


def _has_false_discovery(at: SliderValues) -> bool:
    _, (uncorrected,) = judged_study(_scenario(at), [Uncorrected()], at[SEED])
    return uncorrected.false > 0


def draw(at: SliderValues) -> Picture:
    is_null, outcomes = judged_study(_scenario(at), METHODS, at[SEED])
    none, bonferroni, lsu = outcomes
    nulls = int(is_null.sum())
    headline = (
        f"With no correction, {none.false} of the {nulls} genes with no effect pass. So {none.false} of the "
        f"{none.total} discoveries are false."
    )
    takeaway = (
        f"Bonferroni finds {bonferroni.true} of the {M - nulls} real effects, with {bonferroni.false} false. "
        f"Benjamini-Hochberg finds {lsu.true}, with {lsu.false} false: it keeps the share of false ones "
        f"under {percent(LEVEL)} on average."
    )
    if nulls == M:
        made = counted(bonferroni.false, "discovery", "discoveries")
        takeaway = (
            f"With nothing real to find, Bonferroni makes {made} and Benjamini-Hochberg {lsu.false}. Each "
            f"makes any at all in only about {percent(LEVEL)} of such studies."
        )
    elif nulls == 0:
        headline = "Every gene has a real effect, so no discovery can be false."
        takeaway = (
            f"Correcting can then only lose: {none.true} are found without it, {bonferroni.true} by "
            f"Bonferroni and {lsu.true} by Benjamini-Hochberg."
        )
    return Picture(truth_figure(is_null, outcomes), headline, takeaway, model=model_line([_scenario(at)]))


def onward() -> None:
    experiment = Experiment.of(METHODS, 10_000, m=M, pi0=PI0.value, mu=MU, alpha=LEVEL)
    simulate.link_to(experiment, "Repeat it many times in Simulate", power="power")


LESSON = Lesson(
    "Why correct?",
    f"A simulated study tests {M} genes, one square each. For once we know which have a real effect.",
    f"Of the genes with no effect at all, about how many reach p ≤ {LEVEL}?",
    ("None", f"1 in {M}", f"1 in {1 / LEVEL:g}"),
    f"1 in {1 / LEVEL:g}",
    f"Each has a {percent(LEVEL)} chance, however many are tested. They are the orange squares.",
    (slider(PI0, steps(0, 1, 21)),),
    draw,
    onward,
    r"p \le \alpha \qquad p \le \frac{\alpha}{m} \qquad p_{(i)} \le \frac{\alpha i}{m}",
    "No correction, Bonferroni and Benjamini-Hochberg, for m tests at level α. p(i) is the i-th smallest "
    "p-value.",
    (SEED, SEED.draw_again),
    evidence=Evidence(_has_false_discovery, {PI0: PI0.default}),
)
