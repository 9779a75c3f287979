"""Blanchard and Roquain's figures, computed live, with a verdict on each of their findings."""

from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from fdrcore.analysis.curves import CurveSet
from fdrcore.figures.curves import curves_figure
from fdrcore.figures.simulation import paper_figure, pointable
from fdrcore.figures.style import AXIS_TITLES
from fdrcore.procedures.citations import BR_2009
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.findings import Finding, curve_findings, findings
from fdrcore.simulation.judging import RULE, Verdict
from fdrcore.simulation.paper import ALPHA, FIGURE_1_CURVES, FIGURE_1_TESTS, STUDIES, PaperStudy
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.verdicts import SYMBOLS
from fdrcore.simulation.wording import model_line
from fdrcore.text import percent
from fdrcore.ui.controls import Choice, Switch
from fdrcore.ui.display import pointing_at
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.navigation import link, open_page
from fdrcore.ui.simulate import link_to
from fdrcore.ui.simulating import report_unknown_parameters, status_of
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.thresholds.settings import FIGURE_1

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

FIGURE = Choice(
    "figure",
    "2",
    options={
        "1": "1 · Thresholds",
        "2": "2 · Share of nulls",
        "3": "3 · Effect size",
        "4": "4 · Correlation",
        "5": "5 · BR-dep",
    },
)
FULL = Switch("full", False, "The paper's full number of studies", "Ten times as many as the quick pass.")
BADGES = {Verdict.HOLDS: "green", Verdict.FAILS: "red", Verdict.CONSISTENT: "blue"}


def side_by_side() -> "list[DeltaGenerator]":
    return list(st.container(border=True).columns([11, 9], gap="medium"))


def show_findings(judged: list[Finding], name: str) -> None:
    for place, finding in enumerate(judged):
        with pointing_at(finding.labels, f"{name}-{place}"):
            badge = f":{BADGES[finding.verdict]}-badge[{finding.verdict}]"
            st.markdown(f"{badge} **{finding.claim}**  \n:small[{finding.evidence}]")


def figure_1() -> None:
    figure = pointable(curves_figure(CurveSet(FIGURE_1_CURVES, FIGURE_1_TESTS, ALPHA)))
    picture = Picture(figure, model=f"m = {FIGURE_1_TESTS:,}, α = {percent(ALPHA)}")
    left, right = side_by_side()
    with left:
        live_chart(lambda _: picture, "figure-1", "Threshold curves")
    with right:
        show_findings(curve_findings(), "figure-1")
        link("thresholds", "Open in Thresholds", FIGURE_1)


def draw(study: PaperStudy, experiment: Experiment, measure: str, at: SliderValues) -> Picture:
    run = snapshot(experiment, at.time_budget)
    figure = paper_figure(run.estimate.table, study.along, measure, run.progress < 1)
    value = getattr(experiment.scenarios[0], study.rows)
    setting = f"at {SYMBOLS[study.rows]} = {value:g}"
    if study.rows == "rho" and value == 0:
        setting = "for independent tests"
    status, model = f"{status_of(run)} at each setting", model_line(experiment.scenarios)
    return Picture(figure, f"{AXIS_TITLES[measure]} {setting}", "", status, run.progress, model)


def figure_row(number: int, row: float, experiment: Experiment) -> bool:
    """Its two panels, each with its verdicts. Returns whether the run has ended."""
    study = STUDIES[number]
    for panel, measure in enumerate(study.measures):
        name = f"figure-{number}-{study.rows}-{row:g}-{measure}".replace(".", "_")
        alt = f"{AXIS_TITLES[measure]} in Figure {number} of the paper, simulated again"
        left, right = side_by_side()
        with left:
            is_final = live_chart(partial(draw, study, experiment, measure), name, alt, page_waits=True)
        if not is_final:
            right.caption("The verdicts and the other panels follow when the run ends.")
            return False
        run = snapshot(experiment)
        with right:
            show_findings(findings(number, row, panel, run.estimate), name)
            power = study.measures[-1] if measure == "fdr" else measure
            link_to(experiment, "Open in Simulate", study.along, power)
        if run.progress < 1:
            st.caption("The other panels follow when the run is continued to its end.")
            return False
    return True


open_page("paper", (FIGURE, FULL))
report_unknown_parameters((FIGURE, FULL))
with st.container(horizontal=True, vertical_alignment="center"):
    st.header("The paper's figures, run again", anchor=False)
    if FIGURE.value != "1":
        FULL.toggle()
st.caption(
    "Each of Blanchard and Roquain's claims is judged beside its panel. Point at one, or at a method in a "
    "legend, to bring its lines forward."
)

with FIGURE.open_tab():
    if FIGURE.value == "1":
        figure_1()
    else:
        for row, experiment in STUDIES[int(FIGURE.value)].experiments(FULL.value).items():
            if not figure_row(int(FIGURE.value), row, experiment):
                break
        st.caption(RULE)
st.caption(BR_2009.full)
