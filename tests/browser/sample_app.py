"""One live figure, whose right picture is plain to see: lines at the heights n, 2n and 3n."""

import streamlit as st

from fdrcore.figures.panels import Panel, in_rows
from fdrcore.figures.style import Look, axis, curve
from fdrcore.ui.controls import Count
from fdrcore.ui.display import pointing_at
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.navigation import open_page
from fdrcore.ui.sliders import Slider

N = Count("n", 6, "Height")
MODEL = "n = {}; " + "a model that takes more words than one column has room for, " * 2 + "<b>ρ = 0.5</b>"


def draw(at):
    lines = [
        curve([0, 1], [times * at[N]] * 2, Look(name, "red", "solid", "circle"), legendgroup=name)
        for times, name in enumerate("ABC", 1)
    ]
    figure = in_rows([Panel(lines, axis("x"), axis("y", range=[0, 20]))], 300, 300, showlegend=True)
    return Picture(figure, f"Height {at[N]}", model=MODEL.format(at[N]))


st.session_state["navigated"] = True
open_page("sample", [N])
st.header("A sample")
live_chart(draw, "sample", "Three lines", [Slider(N, range(1, 7), str, play_rate=10)], ahead=True)
with pointing_at(["A", "C"], "verdict"):
    st.markdown("The outer two")
