"""The playground: threshold curves, their FDR and their power, live."""

from functools import partial

import streamlit as st

from fdrcore.procedures.specs import entry_of, spec
from fdrcore.ui.controls import ALPHA, SEED
from fdrcore.ui.display import errors_shown
from fdrcore.ui.figure import live_chart
from fdrcore.ui.method_controls import MOST_METHODS
from fdrcore.ui.navigation import open_page
from fdrcore.ui.simulate import link_to
from fdrcore.ui.simulating import report_unknown_parameters
from fdrcore.ui.sliders import SliderValues
from fdrcore.ui.sources import visitor_data
from fdrcore.ui.thresholds.own_curve import own_curve, own_curve_toggle
from fdrcore.ui.thresholds.picture import controls, draw, many_studies, procedures
from fdrcore.ui.thresholds.settings import OVERLAY, SETTINGS, figure_1_button, more_curves
from fdrcore.ui.thresholds.words import introductions
from fdrcore.ui.viewport import is_narrow

open_page("thresholds", SETTINGS)
report_unknown_parameters(SETTINGS)

top = st.container(horizontal=True, vertical_alignment="center")
picture, key = st.container(), st.container()
bottom = st.container(horizontal=True, vertical_alignment="center")
top.header("How small must a p-value be?", anchor=False)

with picture, errors_shown("Settle that on the Analyze page, or choose other p-values under More curves."):
    data = visitor_data().current.dataset() if OVERLAY.value == "data" else None
    alt = "Threshold curves against the rank of the p-value, and each curve's FDR and power"
    live_chart(partial(draw, data=data), "thresholds", alt, controls(), ahead=data is None)

key.markdown("  \n".join(introductions(procedures(SliderValues()))))

with top:
    own_curve_toggle()
with bottom if is_narrow() else top:
    if OVERLAY.value == "sample":
        SEED.draw_again()
    figure_1_button()
    more_curves()

runnable = tuple(one for one in procedures(SliderValues()) if not entry_of(one).refusal)[:MOST_METHODS]
if OVERLAY.value == "sample" and runnable:
    with bottom:
        link_to(many_studies(SliderValues(), runnable), "Open these curves in Simulate")
if own := own_curve(SliderValues()):
    with st.expander("Run your curve in Python", type="compact"):
        st.code(f"fdrcore.adjust(p, {spec(own)!r}, alpha={ALPHA.value})", "python", wrap_lines=True)
        st.caption("`fdrcore.simulate` and the command's `--method` take the same name. Nothing is proved.")
