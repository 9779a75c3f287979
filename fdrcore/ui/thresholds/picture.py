"""The playground's picture and words, for any values of its sliders."""

from dataclasses import dataclass
from typing import Any

from fdrcore.analysis.curves import CurveSet
from fdrcore.analysis.study import Study
from fdrcore.arrays import Bools, steps
from fdrcore.figures.curves import Frame, Truth, curves_panel, frame_of
from fdrcore.figures.panels import Panel, in_rows
from fdrcore.figures.playground import aorc_panel, data_figure, highlight, playground_figure, worst_case_panel
from fdrcore.figures.style import merged
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.one_stage import AORC, BR1S, FDR09
from fdrcore.procedures.specs import parse, spec
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.single import one_study
from fdrcore.simulation.wording import model_line
from fdrcore.text import percent, quoted
from fdrcore.ui.controls import ALPHA, SEED, tidy
from fdrcore.ui.figure import Picture, blank
from fdrcore.ui.simulating import status_with_margin
from fdrcore.ui.sliders import EFFECTS, LEVEL_SLIDER, SHARES, TEST_COUNTS, Control, Slider, SliderValues
from fdrcore.ui.thresholds.contest import Contest
from fdrcore.ui.thresholds.own_curve import Handles, own_curve, room_for
from fdrcore.ui.thresholds.settings import (
    CURVES,
    ETAS,
    LAMBDAS,
    MU,
    OVERLAY,
    PI0,
    RHO,
    VIEW,
    ZOOM,
    M,
    as_multiple,
    can_draw,
)
from fdrcore.ui.thresholds.words import cutoffs, span_of_first, what_to_look_at

_P_VALUES_SIMULATED, _FEWEST_STUDIES, _MOST_STUDIES = 4 * 10**6, 20, 20_000
_HEIGHT = 400


@dataclass(frozen=True)
class _LambdaSlider(Slider):
    """Moves the first of the caps."""

    def position(self, at: SliderValues) -> float:
        return tidy(at[LAMBDAS][0] * at[ALPHA])

    def read(self, sent: object, at: SliderValues) -> Any:
        return (as_multiple(sent, at[ALPHA]), *at[LAMBDAS][1:])


def controls() -> list[Control]:
    """Those that change the present picture."""
    simulated, own = OVERLAY.value == "sample", own_curve(SliderValues())
    wanted = (
        (LEVEL_SLIDER, True),
        (_LambdaSlider(LAMBDAS, steps(0.01, 0.5, 50)), "br1s" in CURVES.value and LAMBDAS.value),
        (Slider(MU, EFFECTS), simulated),
        (Slider(PI0, SHARES), simulated or "oracle" in CURVES.value),
        (Slider(RHO, SHARES), simulated),
        (Slider(M, TEST_COUNTS), OVERLAY.value != "data"),
    )
    handles = [Handles(own)] if own and OVERLAY.value != "data" and VIEW.value == "curves" else []
    return [*(slider for slider, applies in wanted if applies), *handles]


def _caps(at: SliderValues) -> list[float]:
    return [tidy(times * at[ALPHA]) for times in at[LAMBDAS]] if "br1s" in at[CURVES] else []


def procedures(at: SliderValues) -> tuple[Procedure, ...]:
    found: list[Procedure] = []
    for key in filter(can_draw, at[CURVES]):
        if key == "br1s":
            found += [BR1S(None if lam == tidy(at[ALPHA]) else lam) for lam in _caps(at) if 0 < lam < 1]
        elif key == "fdr09":
            found += map(FDR09, at[ETAS])
        elif key == "oracle":
            found.append(Oracle(_scenario(at).true_pi0 if OVERLAY.value == "sample" else at[PI0]))
        else:
            found.append(parse(key))
    return tuple(dict.fromkeys(found))


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(at[M], at[PI0], at[MU], at[RHO], at[ALPHA])


def many_studies(at: SliderValues, methods: tuple[Procedure, ...]) -> Experiment:
    # Not through Experiment.of, which refuses the AORC.
    reps = min(max(_P_VALUES_SIMULATED // at[M], _FEWEST_STUDIES), _MOST_STUDIES)
    return Experiment(tuple((spec(one), one) for one in methods), (_scenario(at),), reps, at[SEED])


def _curves(at: SliderValues, data: Study | None) -> tuple[CurveSet, Bools | None]:
    if data:
        return CurveSet(procedures(at), data.m, at[ALPHA], data.sorted_p), None
    p, is_null = one_study(_scenario(at), at[SEED]) if OVERLAY.value == "sample" else (None, None)
    return CurveSet(procedures(at), at[M], at[ALPHA], p), is_null


def _frame(curves: CurveSet, zoom: str) -> Frame:
    if zoom == "auto" and (kept := own_curve(SliderValues())):
        return Frame(1, curves.alpha * room_for(kept, curves.alpha))
    return frame_of(curves, zoom)


def _featured(curves: CurveSet, own: Custom | None) -> Procedure:
    """Whose discoveries are coloured. It depends on nothing that a slider or the view changes."""
    usable = [one for one in curves.procedures if one != AORC()]
    return own or (usable or [AORC()])[-1]


def _study_panel(at: SliderValues, data: Study | None, curves: CurveSet, is_null: Bools | None) -> Panel:
    as_ratio = VIEW.value == "ratio"
    zoom = "paper" if ZOOM.value == "auto" and as_ratio else ZOOM.value
    frame = _frame(curves, zoom)
    if at.dragging:
        # The axes stay still for as long as they can.
        before = _frame(_curves(SliderValues(), data)[0], zoom)
        frame = before if before.shows_crossings(curves) else before | frame
    truth = None if is_null is None else Truth(is_null, _featured(curves, own_curve(at)))
    panel = curves_panel(curves, frame, zoom if as_ratio else None, truth)
    if at.dragging:
        panel.traces = list(map(merged, panel.traces))
    return panel


def _ending(curves: CurveSet) -> Panel | None:
    """Where the AORC ends, unless the main plot shows that."""
    if AORC() not in curves.procedures or (ZOOM.value, VIEW.value) == ("whole", "curves"):
        return None
    return aorc_panel(curves)


def draw(at: SliderValues, data: Study | None) -> Picture:
    curves, is_null = _curves(at, data)
    if not curves.procedures:
        return blank(_HEIGHT, "There is no curve to draw. Choose one under More curves, with a λ below 1.")
    panel, as_ratio = _study_panel(at, data, curves, is_null), VIEW.value == "ratio"
    caption = what_to_look_at(curves, as_ratio)
    if any(lam >= 1 for lam in _caps(at)):
        caption += " A λ of 1 or more is not drawn."
    model = f"m = {curves.m:,}, α = {percent(curves.alpha)}"
    if curves.sorted_p is None:
        return Picture(in_rows([panel], _HEIGHT, 320), span_of_first(curves), caption, model=model)
    answer = cutoffs(curves, curves.sorted_p, is_null)
    if data:
        pooled = ", pooled and unweighted" if data.options.grouped or data.options.weighted else ""
        headline = f"On the {data.m:,} tests of {quoted(data.tests.provenance.file_name)}{pooled}. {answer}"
        return Picture(data_figure(panel, _ending(curves)), headline, caption, model=model)

    experiment = many_studies(at, curves.procedures)
    run, headline = snapshot(experiment, at.time_budget), f"In this study {answer}"
    if own := own_curve(at):
        contest = Contest(
            own, next((one for one in curves.procedures if isinstance(one, BR1S)), None), at[ALPHA]
        )
        headline, caption = contest.verdict(run.estimate)
        panel.traces.insert(0, highlight(curves, own, contest.stretches_above_aorc, as_ratio))
        inset: Panel | None = worst_case_panel(contest.worst_cases, at[ALPHA])
    else:
        inset = _ending(curves)
    figure = playground_figure(panel, curves.procedures, run.estimate.table, ALPHA.value, inset)
    status = status_with_margin(run)
    return Picture(figure, headline, caption, status, run.progress, model=model_line(experiment.scenarios))
