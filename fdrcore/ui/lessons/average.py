"""Lesson: FDR is an average"""

from dataclasses import replace

from fdrcore.arrays import steps
from fdrcore.figures.lessons.basics import average_figure
from fdrcore.procedures.classic import LSU
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import Repeats, repeated_studies
from fdrcore.simulation.wording import model_line
from fdrcore.text import counted, percent
from fdrcore.ui import simulate
from fdrcore.ui.controls import CORRELATION, TESTS, Count
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Evidence, Lesson, slider
from fdrcore.ui.sliders import SliderValues

PI0, MU, REPS, FAR = 0.8, 3.0, 2000, 0.2
M = replace(TESTS, default=300, low=30, high=1000)
RHO = replace(CORRELATION, high=0.9)
STUDIES = Count("studies", REPS, "Studies so far", "Each study adds one to the histogram.", high=REPS)
ARRIVALS = (*range(1, 21), 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 400, 500, 700, 1000, 1500, REPS)


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(at[M], PI0, MU, at[RHO], LEVEL)


def _studies(at: SliderValues) -> Repeats:
    (every,) = repeated_studies(_scenario(at), (LSU(),), REPS)
    return Repeats(every.true[: at[STUDIES]], every.false[: at[STUDIES]])


def _strays(at: SliderValues) -> int:
    return int((_studies(at).fdp > FAR).sum())


def _takeaway(at: SliderValues) -> str:
    studies = _studies(at)
    fdp = studies.fdp
    if len(fdp) < REPS:
        made = counted(int(studies.true[-1] + studies.false[-1]), "discovery", "discoveries")
        return (
            f"Study {len(fdp):,} made {made}, {studies.false[-1]} of them false: {fdp[-1]:.0%}. The average "
            "of a few studies wanders. That of many settles down, and where it settles is the FDR."
        )
    above = f"{(fdp > LEVEL).mean():.0%} of the studies are above {percent(LEVEL)}"
    if not _strays(at):
        return (
            f"{above}, but with so many tests the worst has {fdp.max():.0%}. Lower m, or raise "
            f"ρ, to see studies pass {percent(FAR)}."
        )
    return (
        f"{above}, and {(fdp == 0).mean():.0%} have no false discovery at all. The promise is about the "
        "average, never about your one list."
    )


def draw(at: SliderValues) -> Picture:
    fdp = _studies(at).fdp
    headline = (
        f"The average is {fdp.mean():.1%}. In {_strays(at):,} of {counted(len(fdp), 'study', 'studies')}, "
        f"over {percent(FAR)} are false."
    )
    figure = average_figure(fdp, REPS, LEVEL, FAR)
    return Picture(figure, headline, _takeaway(at), model=model_line([_scenario(at)]))


def onward() -> None:
    experiment = Experiment.of("lsu", REPS, m=M.value, pi0=PI0, mu=MU, rho=RHO.value, alpha=LEVEL)
    simulate.link_to(experiment, "Open this setting in Simulate")


LESSON = Lesson(
    "FDR is an average",
    f"We repeat a study {REPS:,} times with Benjamini-Hochberg at {percent(LEVEL)}, and note each time what "
    "share of its discoveries is false. The average of those shares is the false discovery rate (FDR).",
    f"You control the FDR at {percent(LEVEL)}. Can over {percent(FAR)} of your own discoveries be false?",
    ("Yes", "No"),
    "Yes",
    "Only the average is held down. Single studies stray far from it when the tests are few, or move "
    "together. Play shows them arrive.",
    (
        slider(RHO, steps(0, 0.9, 10)),
        slider(M, (30, 50, 100, 200, 300, 500, 1000)),
        replace(slider(STUDIES, ARRIVALS), play_rate=3),
    ),
    draw,
    onward,
    r"\mathrm{FDP} = \frac{V}{\max(R, 1)} \qquad \mathrm{FDR} = \mathbb{E}[\mathrm{FDP}]",
    "A study makes R discoveries, V of them false. Its false discovery proportion is the FDP.",
    evidence=Evidence(lambda at: _strays(at) > 0, {M: 50, STUDIES: REPS}),
)
