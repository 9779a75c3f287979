"""Blanchard and Roquain's figures, computed live, with a verdict on each of their findings."""

import streamlit as st

from fdrcore.analysis.curves import CurveSet
from fdrcore.figures.curves import curves_figure
from fdrcore.figures.simulation import sketched, sweep_figure
from fdrcore.procedures.citations import BR_2009
from fdrcore.simulation.findings import curve_findings, findings
from fdrcore.simulation.judging import RULE, Verdict
from fdrcore.simulation.paper import ALPHA, FIGURE_1_CURVES, FIGURE_1_TESTS, STUDIES
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.verdicts import SYMBOLS
from fdrcore.ui.controls import Choice, Switch
from fdrcore.ui.display import chart
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.navigation import open_page
from fdrcore.ui.simulating import status_of
from fdrcore.ui.sliders import SliderValues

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

open_page("paper", (FIGURE, FULL))
st.header("The paper's figures, run again", anchor=False)
st.caption(BR_2009.full)

with FIGURE.open_tab():
    number = int(FIGURE.value)
    if number == 1:
        st.markdown(f"**m = {FIGURE_1_TESTS:,}, α = {ALPHA}.**")
        chart(curves_figure(CurveSet(FIGURE_1_CURVES, FIGURE_1_TESTS, ALPHA)), "figure-1", "Threshold curves")
        judged = curve_findings()
    else:
        study = STUDIES[number]
        fixed = [
            f"{SYMBOLS[name]} = {values[0]:,}" for name, values in study.grid.items() if len(values) == 1
        ]
        experiment = study.experiment(FULL.toggle())

        def draw(at: SliderValues) -> Picture:
            run = snapshot(experiment, at.time_budget)
            figure = sweep_figure(run.estimate.table, study.along, study.measures, study.rows)
            settings = ", ".join([*fixed, f"α = {ALPHA}"])
            headline = f"{settings}. {status_of(run)}{' so far' * (run.progress < 1)} at each setting."
            return Picture(figure if run.progress == 1 else sketched(figure), headline, progress=run.progress)

        alt = f"Figure {number} of the paper, simulated again"
        if not live_chart(draw, f"figure-{number}", alt, page_waits=True):
            st.caption("The verdicts follow when the run ends, or when you stop it.")
            st.stop()
        judged = findings(number, snapshot(experiment).estimate)

    st.subheader("What the paper found, and what this run finds", anchor=False)
    for finding in judged:
        st.markdown(
            f":{BADGES[finding.verdict]}-badge[{finding.verdict}] **{finding.claim}**  \n{finding.evidence}"
        )
    if number > 1:
        st.caption(RULE)
