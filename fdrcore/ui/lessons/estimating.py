"""Lesson: Estimating π₀"""

from dataclasses import replace

from fdrcore.analysis.curves import CurveSet
from fdrcore.arrays import steps
from fdrcore.figures.lessons.adapting import estimate_figure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.specs import spec
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study, storey_estimates
from fdrcore.simulation.wording import model_line
from fdrcore.text import counted
from fdrcore.ui.controls import EFFECT, SEED, Number
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Lesson, slider
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds import settings as thresholds

M, PI0 = 500, 0.5
LAMBDAS = steps(0.05, 0.95, 19)
LAM = Number("lam", 0.5, "Count from λ", "Only the p-values above λ are counted.", low=0.05, high=0.95)
MU = replace(EFFECT, default=1.75, low=1.0, high=4.0)


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(M, PI0, at[MU], alpha=LEVEL)


def draw(at: SliderValues) -> Picture:
    lam, scenario = at[LAM], _scenario(at)
    lambdas = tuple(sorted({*LAMBDAS, lam}))
    p, is_null = one_study(scenario, at[SEED])
    estimates, here = storey_estimates(scenario, lambdas, p), lambdas.index(lam)
    storey, lsu = CurveSet((Storey(lam), LSU()), M, LEVEL, p).stops
    headline = (
        f"This study estimates π₀ = {estimates.own[here]:.2f}. Storey finds {storey}, and "
        f"Benjamini-Hochberg {lsu}."
    )
    counted_in = p > lam
    effects = int((counted_in & ~is_null).sum())
    bias = f"{effects} of them from real effects, which push it up" if effects else "all from true nulls"
    takeaway = (
        f"It rests on {counted(int(counted_in.sum()), 'p-value')} above λ, {bias}. The truth is {PI0}. "
        f"At this λ, 95% of studies estimate between {estimates.low[here]:.2f} and "
        f"{estimates.high[here]:.2f}."
    )
    return Picture(estimate_figure(p, estimates, here, PI0), headline, takeaway, model=model_line([scenario]))


def onward() -> None:
    thresholds.link_to_study(
        _scenario(SliderValues()), SEED.value, ("lsu", spec(Storey(LAM.value)), "oracle")
    )


LESSON = Lesson(
    "Estimating π₀",
    "Null p-values spread evenly from 0 to 1, and real effects crowd near 0. So the bars to the right of a "
    "point λ show how many nulls there are. Storey's method tilts the line by that estimate.",
    "As λ moves towards 1, what happens to the estimate?",
    ("It gets steadier", "It gets noisier"),
    "It gets noisier",
    "Fewer p-values are left to count, so the shaded range widens. A small λ is steady, but counts weak "
    "effects as nulls.",
    (slider(LAM, LAMBDAS), slider(MU, steps(1, 4, 13))),
    draw,
    onward,
    r"\hat\pi_0 = \frac{\#\{p > \lambda\} + 1}{(1-\lambda)\,m} \qquad \Delta(i) = \frac{\alpha i}{\hat\pi_0 "
    r"m}",
    "The estimate from m p-values, and the threshold for the i-th smallest. The + 1 is what makes the "
    "proof work.",
    (SEED, SEED.draw_again),
)
