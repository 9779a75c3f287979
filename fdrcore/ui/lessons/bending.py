"""Lesson: Bending the line"""

import math
from dataclasses import replace

from fdrcore.analysis.curves import CurveSet
from fdrcore.arrays import steps
from fdrcore.figures.lessons.adapting import bending_figure
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import parse
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study
from fdrcore.simulation.wording import model_line
from fdrcore.theory import critical_mean
from fdrcore.ui.controls import EFFECT, NULL_SHARE, Choice
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Lesson, slider
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds import settings as thresholds

M, SEED = 1000, 0
MU = replace(EFFECT, default=2.5, low=1.0, high=4.0)
PI0 = replace(NULL_SHARE, default=0.3, low=0.1)
HOW = {
    "br1s": "Blanchard and Roquain's one-stage curve follows the AORC, then goes flat at λ.",
    "fdr09": "Finner, Dickhaus and Roters' curve follows the AORC, and then goes straight.",
    "gbs": "Gavrilov, Benjamini and Sarkar follow the AORC, but step down: they stop at the first p-value "
    "above the curve.",
    "br2s": "The two-stage method runs BR-1S, then draws a straight line as steep as that count allows.",
}
REPAIR = Choice("repair", "br1s", "Repair", options={key: REGISTRY[key].short for key in HOW})


def _keys() -> tuple[str, ...]:
    return ("lsu", "aorc", *(["br1s"] if REPAIR.value == "br2s" else []), REPAIR.value)


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(M, at[PI0], at[MU], alpha=LEVEL)


def _gain(curves: CurveSet, at: SliderValues) -> str:
    if REPAIR.value == "br2s":
        first, second = curves.stops[-2:]
        if second > first:
            return f"Here it adds {second - first} to BR-1S's {first}."
        return f"Here it adds nothing to BR-1S's {first}: it needs many, strong effects."
    if REPAIR.value != "br1s":
        return ""
    if not math.isfinite(past := critical_mean(at[PI0], LEVEL)):
        return "It cannot beat Benjamini-Hochberg when nearly every test is null."
    rule = f"With many tests it beats Benjamini-Hochberg once effects pass μ* = {past:.2f}"
    lsu, *_, br1s = curves.stops
    if br1s == lsu and at[MU] > past:
        return f"{rule}, though by so little here that this study is a tie."
    if (br1s > lsu) != (at[MU] > past):
        return f"{rule}, though one study can go against that, as this one does."
    return f"{rule}."


def draw(at: SliderValues) -> Picture:
    curves = CurveSet(tuple(map(parse, _keys())), M, LEVEL, one_study(_scenario(at), SEED)[0])
    lsu, aorc, *_, repaired = curves.stops
    headline = (
        f"The AORC rejects all {aorc:,} tests, {REPAIR.options[REPAIR.value]} {repaired}, and "
        f"Benjamini-Hochberg (LSU) {lsu}."
    )
    takeaway = f"{HOW[REPAIR.value]} {_gain(curves, at)}".strip()
    return Picture(bending_figure(curves), headline, takeaway, model=model_line([_scenario(at)]))


def onward() -> None:
    thresholds.link_to_study(_scenario(SliderValues()), SEED, _keys())


LESSON = Lesson(
    "Bending the line",
    "Many discoveries mean few nulls, so the line could bend upwards as it goes. The ideal bend is the "
    "asymptotically optimal rejection curve (AORC). Its last threshold is 1.",
    "What does stepping up along the AORC reject?",
    ("Just the right tests", "Nothing", "Everything"),
    "Everything",
    "No p-value is above 1, so the walk stops at its very first step. Each repair changes the end of the "
    "curve.",
    (slider(MU, steps(1, 4, 13)), slider(PI0, steps(0.1, 1, 10))),
    draw,
    onward,
    r"\begin{aligned} \text{AORC}&: \frac{\alpha i}{m-(1-\alpha)i} \\ \text{BR-1S}&: "
    r"\min\left(\frac{(1-\lambda)\alpha i}{m-i+1}, \lambda\right) \end{aligned}",
    "Thresholds for the i-th smallest of m p-values, with λ = α. BR stands for Blanchard and Roquain. The "
    "Methods page has the others.",
    (REPAIR, REPAIR.segments),
)
