"""How many subjects a study needs."""

from urllib.parse import urlencode

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.planning.api import SampleSize
from fdrcore.procedures.classic import BY, LSU
from fdrcore.procedures.specs import label
from fdrcore.reports.planning import (
    caution,
    fdr_sentence,
    grant_paragraph,
    sample_size_command,
    sample_size_snippet,
)
from fdrcore.simulation.wording import MARGIN_MEANING
from fdrcore.ui.display import safe
from fdrcore.ui.figure import live_chart
from fdrcore.ui.navigation import open_page
from fdrcore.ui.planning import SETTINGS, SLIDERS, curves_at, draw, other_controls
from fdrcore.ui.simulating import report_unknown_parameters
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.viewport import controls_area


def address() -> str:
    """With every assumption spelled out, so that it still means the same if a default changes."""
    query = {one.name: one.write(one.value) for one in SETTINGS if one.value or one.default}
    return f"{st.context.url or '/plan'}?{urlencode(query)}"


def export(plan: SampleSize) -> None:
    if warning := caution(plan):
        safer = BY() if plan.question.method == LSU() else LSU()
        st.warning(safe(f"{warning} Plan with another method, such as {label(safer)}."))
    st.subheader("For a grant application", anchor=False)
    st.code(grant_paragraph(plan), None, wrap_lines=True)
    st.markdown("A link to this plan")
    st.code(address(), None, wrap_lines=True)
    with st.expander("The error rate, and the code", icon=":material/code:"):
        st.markdown(safe(f"{fdr_sentence(plan)} {MARGIN_MEANING.replace(' and bands are', ' is')}."))
        st.code(sample_size_snippet(plan.question), "python", wrap_lines=True)
        st.code(sample_size_command(plan.question), "bash", wrap_lines=True)


open_page("plan", SETTINGS)
report_unknown_parameters(SETTINGS)
with controls_area():
    other_controls()

st.header("How many subjects do I need?", anchor=False)
live_chart(draw, "plan", "Power against the number of subjects", SLIDERS, ahead=True, page_waits=True)
try:
    curves, _ = curves_at(SliderValues())
except InputError:
    st.stop()  # the picture says why
if curves.progress == 1:
    export(curves.plan)
