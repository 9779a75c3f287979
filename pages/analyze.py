"""p-values in, discoveries out."""

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.examples import EXAMPLES
from fdrcore.tables.dataset import Dataset
from fdrcore.text import quoted
from fdrcore.ui.analyze.answer import show_answer, wants_total
from fdrcore.ui.analyze.choosing import method_controls
from fdrcore.ui.analyze.comparing import compare_tab
from fdrcore.ui.analyze.data_controls import column_control, source_control
from fdrcore.ui.analyze.design import design_controls, total_control
from fdrcore.ui.analyze.diagnosing import diagnostics_tab
from fdrcore.ui.analyze.export import export_tab
from fdrcore.ui.analyze.reading import reading_controls, show_obstacle, show_refusal
from fdrcore.ui.analyze.result import result_tab
from fdrcore.ui.analyze.settings import METHOD, SETTINGS, TAB
from fdrcore.ui.analyze.stressing import stress_tab
from fdrcore.ui.assets import add_style
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.display import errors_shown, safe
from fdrcore.ui.navigation import open_page
from fdrcore.ui.sources import EXAMPLE, visitor_data
from fdrcore.ui.viewport import controls_area

open_page("analyze", SETTINGS)
add_style("analyze")
visitor = visitor_data()

if visitor.is_lost:
    st.header("Your data is no longer here.", anchor=False)
    st.markdown(
        "It is never saved or put in a link, so it goes when the page is reloaded or left for long. "
        "Give it again; your level and method are kept."
    )
    show_refusal(visitor)
    with st.container(width=480):
        source_control(visitor)
    st.stop()

source = visitor.current
chosen, read = source.options, source.outcome()
is_read = isinstance(read, Dataset)
m = read.m if isinstance(read, Dataset) and len(read.families) == 1 else None
with controls_area("Your data, level and method"):
    source_control(visitor)
    method_controls(weighted=chosen.weighted, m=m)
    alpha = ALPHA.field()
    design = st.expander("Columns, families and weights", type="compact")
    with design:
        if is_read:
            column_control(source)
        design_controls(source)

with st.container():
    show_refusal(visitor)
try:
    result = source.result(METHOD.value, alpha)
except InputError as error:
    show_obstacle(visitor, error)
    if not is_read:
        column_control(source)
    if chosen.has_total:
        total_control(source)
        st.stop()
    st.caption(safe(f"{quoted(source.name)}: {source.table.description}"))
    reading_controls(visitor)
    st.stop()
visitor.replaced = None

if not wants_total(result):
    with design:
        total_control(source)

if source.origin == "example":
    example = EXAMPLES[EXAMPLE.value]
    st.markdown(f":orange-badge[Example data] :small[:gray[{example.about}]]", help=example.credit)
else:
    fold = st.expander(
        safe(f"{quoted(source.name)}: {result.study.reading}"),
        type="compact",
        key="reading",
        on_change="rerun",
    )
    if fold.open:
        with fold:
            reading_controls(visitor)
show_answer(visitor, result)

tabs = {
    "compare": lambda: compare_tab(result),
    "diagnostics": lambda: diagnostics_tab(result),
    "stress": lambda: stress_tab(result),
    "export": lambda: export_tab(source, result),
}
with TAB.open_tab(), errors_shown():
    tabs.get(TAB.value, lambda: result_tab(visitor, result))()
