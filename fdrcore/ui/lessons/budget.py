"""Lesson: The unspent budget"""

from dataclasses import replace

from fdrcore.arrays import steps
from fdrcore.figures.lessons.basics import budget_figure
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.wording import model_line
from fdrcore.text import percent
from fdrcore.theory import lsu_fdr
from fdrcore.ui import simulate
from fdrcore.ui.controls import EFFECT, NULL_SHARE
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Lesson, slider
from fdrcore.ui.simulating import status_with_margin
from fdrcore.ui.sliders import SliderValues

M = 100
MU = replace(EFFECT, default=2.0, low=1.0, high=4.0)
PI0 = replace(NULL_SHARE, default=0.5, low=0.1, high=0.9)


def _experiment(at: SliderValues) -> Experiment:
    return Experiment.of(["lsu", "oracle"], 10_000, m=M, pi0=at[PI0], mu=at[MU], alpha=LEVEL)


def draw(at: SliderValues) -> Picture:
    run = snapshot(_experiment(at), at.time_budget)
    table = run.estimate.table
    found = table["power"].to_numpy()
    headline = (
        f"Benjamini-Hochberg spends only {at[PI0]:g} × {percent(LEVEL)} = "
        f"{percent(lsu_fdr(at[PI0], LEVEL))}, and leaves the rest unspent."
    )
    takeaway = (
        f"When {at[PI0]:.0%} of the tests are null, it finds {found[0]:.1%} of the real effects. The oracle "
        f"spends the whole budget, and finds {found[1]:.1%}. Adaptive methods "
        "estimate π₀ to win back that gap."
    )
    model = model_line(_experiment(at).scenarios)
    return Picture(budget_figure(table), headline, takeaway, status_with_margin(run), run.progress, model)


def onward() -> None:
    simulate.link_to(_experiment(SliderValues()), "Open this setting in Simulate", power="power")


LESSON = Lesson(
    "The unspent budget",
    "Benjamini-Hochberg plans for the worst case, that no test has an effect. An oracle is told π₀, the "
    "share that truly have none, and raises the line to match.",
    f"Half the tests have a real effect, and you ask for {percent(LEVEL)}. What FDR do you get?",
    tuple(percent(LEVEL * times) for times in (0.5, 1, 2)),
    percent(lsu_fdr(0.5, LEVEL)),
    "Only true nulls can be false discoveries, so the FDR is π₀ times the level.",
    (slider(PI0, steps(0.1, 0.9, 17)), slider(MU, steps(1, 4, 7))),
    draw,
    onward,
    r"\mathrm{FDR} = \pi_0\,\alpha \qquad \Delta_{\text{oracle}}(i) = \frac{\alpha i}{\pi_0 m}",
    "Benjamini-Hochberg's FDR for independent tests, and the oracle's threshold for the i-th smallest of m "
    "p-values.",
)
