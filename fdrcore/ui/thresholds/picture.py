"""The playground's picture and words, for any values of its sliders."""

from dataclasses import dataclass
from typing import Any

from fdrcore.analysis.curves import CurveSet, worst_case
from fdrcore.arrays import Bools, steps
from fdrcore.figures.curves import Frame, curves_panel, frame_of
from fdrcore.figures.panels import in_rows
from fdrcore.figures.playground import playground_figure
from fdrcore.figures.style import merged, short_name
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle, Shape
from fdrcore.procedures.one_stage import AORC, BR1S, FDR09
from fdrcore.procedures.shapes import winning_ranks
from fdrcore.procedures.specs import label, parse, spec
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.single import one_study
from fdrcore.tables.dataset import Dataset
from fdrcore.text import counted, listed, quoted
from fdrcore.ui.controls import ALPHA, SEED, tidy
from fdrcore.ui.figure import Picture, blank
from fdrcore.ui.simulating import status_of
from fdrcore.ui.sliders import EFFECTS, LEVEL_SLIDER, SHARES, TEST_COUNTS, Control, Slider, SliderValues
from fdrcore.ui.thresholds.own_curve import Handles, judgement, own_curve, room_for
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
        else:
            found.append(Oracle(at[PI0]) if key == "oracle" else parse(key))
    return tuple(dict.fromkeys(found))


def _scenario(at: SliderValues) -> Scenario:
    return Scenario(at[M], at[PI0], at[MU], at[RHO], at[ALPHA])


def many_studies(at: SliderValues, methods: tuple[Procedure, ...]) -> Experiment:
    # Not through Experiment.of, which refuses the AORC.
    reps = min(max(_P_VALUES_SIMULATED // at[M], _FEWEST_STUDIES), _MOST_STUDIES)
    return Experiment(tuple((spec(one), one) for one in methods), (_scenario(at),), reps, at[SEED])


def _curves(at: SliderValues, data: Dataset | None) -> tuple[CurveSet, Bools | None]:
    if data:
        return CurveSet(procedures(at), data.m, at[ALPHA], data.sorted_p), None
    p, is_null = one_study(_scenario(at), at[SEED]) if OVERLAY.value == "sample" else (None, None)
    return CurveSet(procedures(at), at[M], at[ALPHA], p), is_null


def _counts(curves: CurveSet, is_null: Bools | None) -> str:
    return listed(
        f"{short_name(one)} {'makes ' * (not place)}"
        + (f"{stop:,}" if place else counted(stop, "discovery", "discoveries"))
        + ("" if is_null is None else f" ({is_null[:stop].sum():,} false)")
        for place, (one, stop) in enumerate(zip(curves.procedures, curves.stops, strict=True))
    )


def _bends(curves: CurveSet) -> list[str]:
    parts = []
    for one in [one for one in curves.procedures if isinstance(one, BR1S)][:1]:
        stricter, capped = curves.stretches(one)
        stretch = f"up to rank {stricter:,}" if stricter < curves.m else "at every rank"
        parts.append(f"{label(one)} is stricter than LSU, Benjamini and Hochberg's line, {stretch}.")
        if stricter < curves.m:
            parts.append("Then it bends above it, since many discoveries mean few true nulls.")
        if capped:
            parts.append(f"It meets its cap, λ, at rank {capped:,}.")
    return parts


def _what_to_look_at(curves: CurveSet, at: SliderValues) -> str:
    parts = ["A curve stops at the last p-value under it: that one and all smaller ones are discoveries."]
    if VIEW.value == "ratio":
        parts = ["Each curve is divided by LSU's line: above 1× it lets more through."]
    if curves.sorted_p is None:
        parts += _bends(curves)
    for one in curves.procedures:
        if (
            isinstance(one, Shape)
            and isinstance(one.prior, str)
            and (wins := winning_ranks(one.prior, curves.m))
        ):
            parts.append(f"{label(one)} is above Benjamini-Yekutieli from rank {wins[0]:,} to {wins[1]:,}.")
    if AORC() in curves.procedures:
        parts.append("The AORC ends at 1, so it rejects every test.")
    if stepping_down := [label(one) for one in curves.procedures if one.step_down]:
        parts.append(f"Stepping down ({', '.join(stepping_down)}) stops at the first one above the curve.")
    if any(lam >= 1 for lam in _caps(at)):
        parts.append("A λ of 1 or more is not drawn.")
    return " ".join(parts)


def _challenge(breaks: bool) -> str:
    task = (
        "Wherever a curve is above the AORC, some π₀ carries it at least that far, and its FDR passes α: "
        "the AORC is the limit."
        if breaks
        else "Can you get more power than BR-1S, and stay within α at every π₀?"
    )
    return f"{task} The peak is for very many independent tests. With few, the FDR can be higher."


def _frame(curves: CurveSet, zoom: str) -> Frame:
    if zoom == "auto" and (kept := own_curve(SliderValues())):
        return Frame(1, curves.alpha * room_for(kept, curves.alpha))
    return frame_of(curves, zoom)


def draw(at: SliderValues, data: Dataset | None) -> Picture:
    curves, is_null = _curves(at, data)
    if not curves.procedures:
        return blank(_HEIGHT, "There is no curve to draw. Choose one under More curves, with a λ below 1.")
    own, as_ratio = own_curve(at), VIEW.value == "ratio"
    zoom = "paper" if ZOOM.value == "auto" and as_ratio else ZOOM.value
    frame = _frame(curves, zoom)
    if at.dragging:
        # The axes stay still for as long as they can.
        before = _frame(_curves(SliderValues(), data)[0], zoom)
        frame = before if before.shows_crossings(curves) else before | frame
    panel = curves_panel(curves, frame, zoom if as_ratio else None, is_null)
    if at.dragging:
        panel.traces = list(map(merged, panel.traces))
    caption, headline = _what_to_look_at(curves, at), ""
    if data:
        pooled = ", pooled and unweighted" * (data.options.grouped or data.options.weighted)
        name = quoted(data.tests.provenance.file_name)
        headline = f"On the {data.m:,} tests of {name}{pooled}, {_counts(curves, None)}."
    if is_null is None:
        return Picture(in_rows([panel], _HEIGHT, 320), headline, caption)

    headline, cases = f"In this study {_counts(curves, is_null)}.", {}
    if own:
        rivals = [one for one in curves.procedures if isinstance(one, BR1S)][:1]
        cases = {one: worst_case(one, at[ALPHA]) for one in (*rivals, own)}
        headline = judgement(own, cases[own], at[ALPHA])
        caption = _challenge(cases[own].exceeds(at[ALPHA]))
    run = snapshot(many_studies(at, curves.procedures), at.time_budget)
    figure = playground_figure(panel, curves.procedures, run.estimate.table, ALPHA.value, cases)
    return Picture(figure, headline, caption, f"{status_of(run)}, ± one standard error", run.progress)
