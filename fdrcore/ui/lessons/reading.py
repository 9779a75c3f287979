"""Lesson: Reading an adjusted p-value"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from fdrcore.analysis.api import adjust
from fdrcore.analysis.local_fdr import FEWEST_DISCOVERIES
from fdrcore.arrays import Bools, steps
from fdrcore.figures.lessons.reading import Columns, reading_figure
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study
from fdrcore.simulation.wording import model_line
from fdrcore.ui.controls import NULL_SHARE, Number
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Evidence, Lesson, slider
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds import settings as thresholds

M, MU, SEED = 2000, 2.5, 0
CUT = Number(
    "level",
    LEVEL,
    "Cut-off for q",
    "The list holds the genes with a q-value up to this level.",
    low=0.01,
    high=0.1,
)
PI0 = replace(NULL_SHARE, default=0.8, low=0.3, high=0.98)
SHARES = (*steps(0.3, 0.9, 7), 0.95, 0.98)


@lru_cache(maxsize=32)
def _study(pi0: float) -> tuple[Columns, Bools, float]:
    """Its results, which tests are null, and the q-value's estimate of π0."""
    p, is_null = one_study(Scenario(M, pi0, MU), SEED)
    result = adjust(p, "qvalue")
    columns = Columns(p, adjust(p, "lsu").adjusted, result.adjusted, result.local_fdr)
    return columns, is_null, result.pi0 or 1.0


def _listed(at: SliderValues) -> int:
    return int((_study(at[PI0])[0].q <= at[CUT]).sum())


def _against_raw(listed: int, estimate: float) -> str:
    """The last discovery's q-value is its p-value times the estimate of π0, over the share listed."""
    if listed / M > estimate:
        return (
            f"Its q-value is under its raw p-value, and rightly: the list holds {listed / M:.0%} of the "
            f"genes, but only an estimated {estimate:.0%} are null and can be false."
        )
    return (
        f"A q-value is the adjusted p-value times the estimated share of nulls, here {estimate:.2f}. Lower "
        "π₀ to see it fall even under the raw p-value."
    )


def draw(at: SliderValues) -> Picture:
    (columns, is_null, estimate), listed = _study(at[PI0]), _listed(at)
    false_ranks = 1 + np.flatnonzero(is_null[:listed])
    headline = f"Of these {listed:,} discoveries, an estimated {columns.q[listed - 1]:.1%} are false."
    if columns.local_fdr is None or listed < FEWEST_DISCOVERIES:
        columns = replace(columns, local_fdr=None)
        headline += f" Under {FEWEST_DISCOVERIES}, a local fdr is unreliable."
    else:
        headline += f" The last one's own chance is about {columns.local_fdr[listed - 1]:.0%}."
    truth = "In truth none is false."
    if len(false_ranks) == 1:
        truth = "The orange tick marks the 1 truly false one."
    elif len(false_ranks):
        truth = f"The orange ticks mark the {len(false_ranks)} truly false ones."
    # The longest list stays in view, so the axis is still while the list grows.
    end = min(round(1.15 * (columns.q <= CUT.high).sum()) + 5, M)
    figure = reading_figure(columns, listed, false_ranks, end)
    model = model_line([Scenario(M, at[PI0], MU, alpha=at[CUT])])
    return Picture(figure, headline, f"{truth} {_against_raw(listed, estimate)}", model=model)


def onward() -> None:
    thresholds.link_to_study(Scenario(M, PI0.value, MU, alpha=CUT.value), SEED, ("lsu", "qvalue"))


LESSON = Lesson(
    "Reading an adjusted p-value",
    "A gene's **adjusted p-value** is the lowest FDR level at which it makes the list. Its **q-value** "
    "estimates the FDR of the list that ends with it. Its **local fdr** estimates the chance that this one "
    "gene has no effect.",
    f"The last gene of a long list has a q-value of {LEVEL}. What is the chance that it is false?",
    (f"Under {LEVEL:.0%}", f"{LEVEL:.0%}", f"Over {LEVEL:.0%}"),
    f"Over {LEVEL:.0%}",
    f"The {LEVEL:.0%} is an average over the whole list. Its first genes are nearly certain, so its last "
    "are much worse.",
    (slider(CUT, steps(0.01, 0.1, 10)), slider(PI0, SHARES)),
    draw,
    onward,
    r"\begin{aligned} \text{adjusted}_{(i)} &= \min_{j \ge i} \frac{m\,p_{(j)}}{j} \\ q_{(i)} &= \hat\pi_0 "
    r"\cdot \text{adjusted}_{(i)} \\ \text{local fdr}(p) &= \hat\pi_0 / \hat f(p) \end{aligned}",
    "For the i-th smallest of m p-values, whose density is f. The q-value is under the raw p-value once i/m "
    "passes the estimate of π₀, and so is the adjusted p-value of any method that scales the line by such an "
    "estimate. Benjamini-Hochberg's never is. The q-value and the local fdr are estimates, with no proof.",
    evidence=Evidence(lambda at: _listed(at) >= FEWEST_DISCOVERIES, {CUT: CUT.default, PI0: PI0.default}),
)
