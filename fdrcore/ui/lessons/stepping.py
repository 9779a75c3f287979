"""Lesson: Step up by hand"""

from functools import cache, lru_cache
from typing import NamedTuple

from fdrcore.analysis import api
from fdrcore.arrays import Floats
from fdrcore.examples import EXAMPLES
from fdrcore.figures.lessons.basics import walk_figure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.stepping import passes
from fdrcore.tables.api import read_table
from fdrcore.text import counted, percent
from fdrcore.ui.analyze.settings import METHOD
from fdrcore.ui.controls import ALPHA, Choice, Count, Number
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Evidence, Lesson, slider
from fdrcore.ui.navigation import link
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.sources import EXAMPLE

LEVELS = (0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.065, 0.07, 0.08, 0.09, 0.1)
PARTING_LEVEL = 0.065  # the one level among these at which the two directions differ
DIRECTION = Choice("direction", "up", "Direction", options={"up": "Step up", "down": "Step down"})
WALK_LEVEL = Number(
    "level", LEVEL, "Level, α", "The height at which the line ends.", low=LEVELS[0], high=LEVELS[-1]
)
STEP = Count("step", 1, "Steps walked", "Each step looks at one p-value.", high=15)


@cache
def _p() -> Floats:
    return read_table(EXAMPLES["bh1995"].content()).sorted_p


def _line(alpha: float) -> Floats:
    return api.thresholds(LSU(), len(_p()), alpha)


@lru_cache(maxsize=64)
def _counts(alpha: float) -> tuple[int, int]:
    return int(api.step_up(_p(), _line(alpha)).sum()), int(api.step_down(_p(), _line(alpha)).sum())


class _Position(NamedTuple):
    here: int
    stopped: bool
    found: int


def _position(at: SliderValues) -> _Position:
    m, down = len(_p()), at[DIRECTION] == "down"
    rejected = _counts(at[WALK_LEVEL])[down]
    walk = range(min(rejected + 1, m)) if down else range(m - 1, max(rejected - 2, -1), -1)
    index = walk[: at[STEP]][-1]
    if index == walk[-1]:
        return _Position(index, True, rejected)
    return _Position(index, False, index + 1 if down else 0)


def _found_above_line(at: SliderValues) -> list[int]:
    """The indexes of the discoveries so far that did not pass their own threshold."""
    under = passes(_p(), _line(at[WALK_LEVEL]))
    return [index for index in range(_position(at).found) if not under[index]]


def _takeaway(at: SliderValues) -> str:
    alpha, stepping_down = at[WALK_LEVEL], at[DIRECTION] == "down"
    if not _position(at).stopped:
        if stepping_down:
            return "Stepping down starts from the smallest p-value. Walk on until one is above the line."
        return "Stepping up starts from the largest p-value. Walk on until one is under the line."
    up, down = _counts(alpha)
    if up == down:
        return (
            f"At α = {percent(alpha)} every discovery is under the line, so both directions reject {up}. Try "
            f"{percent(PARTING_LEVEL)}, where they part."
        )
    if stepping_down:
        return (
            f"Stepping down gives up at the first p-value above the line, and rejects {down}. Stepping up "
            f"would find one under it further on, and reject {up}."
        )
    return (
        f"At α = {percent(alpha)} stepping up rejects {up}, even rank {down + 1}, which is above the line. "
        f"Stepping down gives up there, and rejects {down}."
    )


def draw(at: SliderValues) -> Picture:
    p, line = _p(), _line(at[WALK_LEVEL])
    here, stopped, found = _position(at)
    action = f"Stop: {counted(found, 'discovery', 'discoveries')}." if stopped else "Go on."
    side = "under" if passes(p, line)[here] else "above"
    headline = f"Rank {here + 1}: p = {p[here]:g} is {side} the line ({line[here]:.4f}). {action}"
    figure = walk_figure(p, line, 1.15 * LEVELS[-1], here, found, _found_above_line(at))
    return Picture(figure, headline, _takeaway(at), model=f"m = {len(p)}, α = {percent(at[WALK_LEVEL])}")


def onward() -> None:
    values = {EXAMPLE: "bh1995", METHOD: LSU(), ALPHA: WALK_LEVEL.value}
    link("analyze", "Open these p-values in Analyze", values)


LESSON = Lesson(
    "Step up by hand",
    "Here are the p-values of a heart trial, sorted, against Benjamini and Hochberg's line. Start from the "
    "largest, and stop at the first one under the line: it and all smaller ones are discoveries.",
    "Can a p-value above the line be a discovery?",
    ("Yes", "No"),
    "Yes",
    "Stepping up rejects everything to the left of where it stops, above the line or not.",
    (slider(STEP, range(1, STEP.high + 1)), slider(WALK_LEVEL, LEVELS, percent)),
    draw,
    onward,
    r"k = \max\left\{\, i : p_{(i)} \le \frac{\alpha i}{m} \right\}",
    "Stepping up rejects the k smallest of the m p-values. Stepping down needs every one of them under the "
    "line.",
    (DIRECTION, DIRECTION.segments),
    evidence=Evidence(
        lambda at: bool(_found_above_line(at)), {DIRECTION: "up", WALK_LEVEL: PARTING_LEVEL, STEP: 8}
    ),
)
