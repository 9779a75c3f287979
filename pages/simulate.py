"""FDR and power, live."""

import streamlit as st

from fdrcore.reports.recipes import simulate_command, simulate_snippet
from fdrcore.simulation.experiment import Experiment
from fdrcore.ui.figure import live_chart
from fdrcore.ui.navigation import open_page
from fdrcore.ui.simulate import (
    BY_VIEW,
    IN_EVERY_VIEW,
    METHODS,
    SETTINGS,
    VIEW,
    other_controls,
    out_of_view,
    sliders,
)
from fdrcore.ui.simulate_picture import draw, kept_experiment, results
from fdrcore.ui.simulating import is_too_big, report_unknown_parameters, results_table
from fdrcore.ui.viewport import controls_area

ALT = {
    "sweep": "FDR and power against the chosen parameter",
    "scenario": "Each method's FDR and power, and the distribution of its false discovery proportion",
    "map": "FDR over the share of nulls and the correlation",
}


def export(experiment: Experiment) -> None:
    _, estimate, table = results(experiment)
    if VIEW.value == "scenario":
        results_table(experiment, table)
    csv = estimate.table.to_csv(index=False)
    st.download_button("Download the results", csv, "simulation.csv", "text/csv", on_click="ignore")
    st.markdown("This page's address, and the code below, reproduce the full run.")
    st.code(simulate_snippet(experiment), "python", wrap_lines=True)


open_page("simulate", IN_EVERY_VIEW, BY_VIEW)
report_unknown_parameters(SETTINGS)
with controls_area():
    other_controls()

st.header("Does it hold the FDR, and what does it find?", anchor=False)
with VIEW.open_tab():
    if VIEW.value != "map" and not METHODS.value:
        st.info("Choose at least one method in the settings.")
        st.stop()
    if unseen := out_of_view():
        st.info(" ".join(unseen))
    ahead = VIEW.value == "scenario"
    is_final = live_chart(draw, VIEW.value, ALT[VIEW.value], sliders(), ahead=ahead, page_waits=True)
    experiment = kept_experiment()
    if experiment and is_too_big(experiment):
        st.code(simulate_command(experiment), "bash", wrap_lines=True)
    elif experiment and is_final:
        # Filled only when open: a drag makes the browser go over everything on the page.
        fold = st.expander(
            "All the numbers, and the code", icon=":material/table:", key="numbers", on_change="rerun"
        )
        if fold.open:
            with fold:
                export(experiment)
