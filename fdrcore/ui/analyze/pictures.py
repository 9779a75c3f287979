"""The threshold picture, and the Figures tab."""

from dataclasses import replace
from typing import TYPE_CHECKING

import streamlit as st

from fdrcore.analysis.intervals import has_intervals, intervals_need_bh, intervals_sentence
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.diagnostics import histogram_figure
from fdrcore.figures.forest import forest_figure
from fdrcore.figures.style import Figure, merged
from fdrcore.figures.volcano import volcano_figure
from fdrcore.reports.extras import FilteredList
from fdrcore.reports.sentences import settings_line
from fdrcore.text import percent
from fdrcore.ui.analyze.listing import by_effect, family_of, is_whole, list_controls, marked_tests
from fdrcore.ui.analyze.rows import MOST_ROWS
from fdrcore.ui.analyze.settings import ALL_TESTS, LOG_AXES
from fdrcore.ui.assets import mount
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.sliders import LEVEL_SLIDER, SliderValues
from fdrcore.ui.sources import Source

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

_LEVEL = replace(LEVEL_SLIDER, text=percent)


def panel(title: str, figure: Figure, name: str, how_to_read: str) -> None:
    st.markdown(f"**{title}**")
    live_chart(lambda _: Picture(figure, caption=how_to_read), name, title)


def histogram_panel(result: Result) -> None:
    peak = "Look for a peak near 0, then a flat part, whose height shows the share of tests with no effect."
    panel("Histogram", histogram_figure(result), "histogram", peak)


def _family_to_draw(source: Source, result: Result, marked: list[int]) -> int:
    if result.families is None:
        return 0
    names = [str(family.name) for family in result.study.families[:MOST_ROWS]]
    # A search turns to the family of its best match.
    first = (family_of(result, marked[0]) or 0) if marked else 0
    key = f"{source.id}.{result.options.by}.{result.options.separately}.{len(names)}.{first}.family"
    return st.selectbox("Family to draw", range(len(names)), first, names.__getitem__, width=320, key=key)


def threshold_picture(source: Source, result: Result, slider_place: "DeltaGenerator") -> None:
    marked = marked_tests(source, result)
    number = _family_to_draw(source, result, marked)
    view = View(ALL_TESTS.value, LOG_AXES.value, marked, bool(unresolved(result.notices)))

    def draw(at: SliderValues) -> Picture:
        figure, status = decision_figure(result, number, view, at[ALPHA]), ""
        if at.dragging:
            figure["data"] = list(map(merged, figure["data"]))
        if len(result.study.families) > 1:
            status = f"{result.study.tally(result.method, at[ALPHA]).discoveries:,} in all the families"
        return Picture(figure, status=status, model=settings_line(result))

    with slider_place:
        mount("docking", "level-slider", {})
    with st.container(key="threshold"):
        alt = "Sorted p-values against the threshold curve"
        live_chart(draw, "discoveries", alt, [_LEVEL], key=f"{source.id}-{number}")


def _volcano(source: Source, result: Result, part: FilteredList) -> None:
    figure = volcano_figure(result, part.effects.column, part.size or None, marked_tests(source, result))
    st.markdown("**Volcano plot**")
    live_chart(lambda _: Picture(figure, model=settings_line(result)), "volcano", "Volcano plot")


def _forest(result: Result) -> None:
    if result.n_rejected and has_intervals(result):
        picture = Picture(
            forest_figure(result), caption=intervals_sentence(result), model=settings_line(result)
        )
        st.markdown("**Forest plot**")
        live_chart(lambda _: picture, "forest", "Forest plot")
    elif result.n_rejected and intervals_need_bh(result):
        st.caption(
            "With Benjamini-Hochberg, the discoveries also get confidence intervals, in a forest plot."
        )


def figures_tab(source: Source, result: Result, slider_place: "DeltaGenerator") -> None:
    part = by_effect(source, result)
    if is_whole(result):
        st.markdown("**The p-values, smallest first, against the threshold for each rank**")
        threshold_picture(source, result, slider_place)
        if part and not has_intervals(result):
            _volcano(source, result, part)
    elif part:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            list_controls(source, result)
        left, right = st.columns([3, 2], gap="large")
        with left:
            _volcano(source, result, part)
        with right:
            histogram_panel(result)
    else:
        histogram_panel(result)
    _forest(result)
