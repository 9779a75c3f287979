"""FDR and power, live."""

import streamlit as st

from fdrcore.figures.simulation import map_figure, scenario_figure, sweep_figure
from fdrcore.reports.recipes import simulate_command, simulate_snippet
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.standings import standings_sentence
from fdrcore.simulation.verdicts import map_verdict, verdict
from fdrcore.simulation.wording import MARGIN_MEANING
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.figure import Picture, blank, live_chart
from fdrcore.ui.navigation import open_page
from fdrcore.ui.simulate import (
    ALONG,
    METHODS,
    POWER,
    SETTINGS,
    VIEW,
    other_controls,
    requested_experiment,
    sliders,
)
from fdrcore.ui.simulating import is_too_big, results_table, status_of
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.viewport import controls_area

ALT = {
    "sweep": "FDR and power against the chosen parameter",
    "scenario": "Each method's FDR and power, and the distribution of its false discovery proportion",
    "map": "FDR over the share of nulls and the correlation",
}


def draw(at: SliderValues) -> Picture:
    if is_too_big(experiment := requested_experiment(at)):
        return blank(
            360,
            f"That would take {experiment.size:,} p-values, too many to run while you watch. Lower the "
            "number of tests or of simulated studies, or run it from a terminal.",
        )
    run = snapshot(experiment, at.time_budget)
    estimate, table = run.estimate, run.estimate.table
    if VIEW.value == "scenario":
        figure = scenario_figure(table, POWER.value, estimate.fdp_tail, ALPHA.value)
        headline = verdict(estimate)
        caption = f"{MARGIN_MEANING}. {standings_sentence(experiment)}"
    elif VIEW.value == "sweep":
        figure = sweep_figure(table, ALONG.value, ["fdr", POWER.value])
        headline = verdict(estimate, ALONG.value)
        caption = f"{MARGIN_MEANING}. {standings_sentence(experiment)}"
    else:
        figure, headline, caption = map_figure(table), map_verdict(table), standings_sentence(experiment)
    return Picture(figure, "So far: " * (run.progress < 1) + headline, caption, status_of(run), run.progress)


def take_away(experiment: Experiment) -> None:
    last = snapshot(experiment).estimate
    if VIEW.value == "scenario":
        results_table(experiment, last)
    csv = last.table.to_csv(index=False)
    st.download_button("Download the results", csv, "simulation.csv", "text/csv", on_click="ignore")
    st.markdown("This page's address, and the code below, reproduce the full run.")
    st.code(simulate_snippet(experiment), "python", wrap_lines=True)


open_page("simulate", SETTINGS)
with controls_area():
    other_controls()

st.header("Does it hold the FDR, and what does it find?", anchor=False)
with VIEW.open_tab():
    if VIEW.value != "map" and not METHODS.value:
        st.info("Choose at least one method in the settings.")
        st.stop()
    is_final = live_chart(draw, VIEW.value, ALT[VIEW.value], sliders(), page_waits=True)
    experiment = requested_experiment(SliderValues())
    if is_too_big(experiment):
        st.code(simulate_command(experiment), "bash", wrap_lines=True)
    elif is_final:
        # Filled only when open: a drag makes the browser go over everything on the page.
        fold = st.expander(
            "All the numbers, and the code", icon=":material/table:", key="numbers", on_change="rerun"
        )
        if fold.open:
            with fold:
                take_away(experiment)
