"""p-values in, discoveries out."""

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.ui.analyze.answer import show_answer, show_obstacle
from fdrcore.ui.analyze.checks import checks_tab
from fdrcore.ui.analyze.choosing import method_for, method_row
from fdrcore.ui.analyze.export import export_menu
from fdrcore.ui.analyze.intake import intake
from fdrcore.ui.analyze.pictures import figures_tab
from fdrcore.ui.analyze.reading import ask_where, show_reading
from fdrcore.ui.analyze.remembering import ask_again, remember
from fdrcore.ui.analyze.results import results_tab
from fdrcore.ui.analyze.settings import SETTINGS, TAB
from fdrcore.ui.assets import add_style
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.display import errors_shown
from fdrcore.ui.navigation import open_page
from fdrcore.ui.sources import visitor_data

open_page("analyze", SETTINGS)
add_style("analyze")
visitor = visitor_data()

st.title("Correct p-values for multiple testing, controlling the false discovery rate (FDR)", anchor=False)
intake(visitor)
remember(visitor)
if visitor.is_lost:
    ask_again(visitor)
    st.stop()

source = visitor.current
if isinstance(tests := source.tests(), InputError):
    ask_where(visitor, tests)
    st.stop()

show_reading(visitor, tests)
slider_place = method_row(source, tests)
try:
    result = source.result(method_for(source), ALPHA.value)
except InputError as error:
    show_obstacle(visitor, error)
    st.stop()
visitor.replaced = None
show_answer(visitor, result)

with st.container(key="views"):
    export_menu(source, result)
    with TAB.open_tab(), errors_shown():
        tab = TAB.options[TAB.value]
        if tab == "Results":
            results_tab(visitor, result, slider_place)
        elif tab == "Figures":
            figures_tab(source, result, slider_place)
        else:
            checks_tab(visitor, result)
