"""Lesson: FDR is an average"""

from dataclasses import replace

from fdrcore.arrays import steps
from fdrcore.figures.lessons.basics import fdp_histogram_figure
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import snapshot
from fdrcore.text import percent
from fdrcore.ui import simulate
from fdrcore.ui.controls import CORRELATION, TESTS
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Lesson, slider
from fdrcore.ui.sliders import Values

PI0, MU, REPS, FAR = 0.8, 3.0, 2000, 0.2
M = replace(TESTS, default=300, low=30, high=1000)
RHO = replace(CORRELATION, high=0.9)


def _plan(at: Values) -> Experiment:
    return Experiment.of("lsu", REPS, m=at[M], pi0=PI0, mu=MU, rho=at[RHO], alpha=LEVEL)


def draw(at: Values) -> Picture:
    run = snapshot(_plan(at), at.patience)
    fdr, counts = run.estimate.table["fdr"].item(), run.estimate.fdp_histogram[0]
    far = int(counts[round(100 * FAR) + 1 :].sum())
    headline = f"The average is {fdr:.1%}. In {far:,} of {run.reps:,} studies, over {percent(FAR)} are false."
    takeaway = (
        f"{run.estimate.fdp_tail[0, round(100 * LEVEL)]:.0%} of the studies are above {percent(LEVEL)}, and "
        f"{counts[0] / run.reps:.0%} have no false discovery at all. The promise is about the average, never "
        "about your one list."
    )
    return Picture(fdp_histogram_figure(counts, fdr, LEVEL, FAR), headline, takeaway, progress=run.progress)


def onward() -> None:
    simulate.link_to(_plan(Values()), "Open this setting in Simulate")


LESSON = Lesson(
    "FDR is an average",
    f"We repeat a study {REPS:,} times with Benjamini-Hochberg at {percent(LEVEL)}, and note each time what "
    "share of its discoveries is false. The average of those shares is the false discovery rate (FDR).",
    f"You control the FDR at {percent(LEVEL)}. Can over {percent(FAR)} of your own discoveries be false?",
    ("Yes", "No"),
    "Yes",
    "Only the average is held down. Single studies stray far from it when the tests are few, or move "
    "together: try both sliders.",
    (slider(RHO, steps(0, 0.9, 10)), slider(M, (30, 50, 100, 200, 300, 500, 1000))),
    draw,
    onward,
    r"\mathrm{FDP} = \frac{V}{\max(R, 1)} \qquad \mathrm{FDR} = \mathbb{E}[\mathrm{FDP}]",
    "A study makes R discoveries, V of them false. Its false discovery proportion is the FDP.",
    evidence=((M, 50),),
)
