"""The first tab: one picture and the table. For a short list, the table comes first."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.arrays import Ints
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.style import merged
from fdrcore.messages import Remedy
from fdrcore.reports.extras import local_fdr_sentence, narrowed
from fdrcore.reports.manuscript import is_short, is_small_matrix
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.finding.names import usual_covariate
from fdrcore.tables.finding.searching import Matches, search
from fdrcore.text import listed, percent, quoted
from fdrcore.ui.analyze.answer import agreements, is_pressing, show_offer
from fdrcore.ui.analyze.export import show_guard_notice, table_download
from fdrcore.ui.analyze.paper_table import paper_table
from fdrcore.ui.analyze.rows import MOST_ROWS, rows_table, show_rows, show_tallies
from fdrcore.ui.analyze.settings import ALL_TESTS, LOG_AXES
from fdrcore.ui.controls import ALPHA, tidy
from fdrcore.ui.display import safe
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.settings import bound_widget
from fdrcore.ui.sliders import LEVEL_SLIDER, Values
from fdrcore.ui.sources import Source, VisitorData

# Fewer make a single group, from which no weights can be learned.
_FEWEST_FOR_COVARIATE = 1000
_LEVEL = replace(LEVEL_SLIDER, text=percent)


def _family_of(data: Dataset, position: int) -> int | None:
    return next((at for at, one in enumerate(data.families[:MOST_ROWS]) if position in one.positions), None)


def _family_to_draw(source: Source, data: Dataset, families: pd.DataFrame, found: Ints | None) -> int:
    show_tallies(families.head(MOST_ROWS).dropna(axis="columns", how="all"), "Discoveries in each family")
    if len(families) > MOST_ROWS:
        st.caption(f"The first {MOST_ROWS:,} of {len(families):,} families.")
    names = [str(family.name) for family in data.families[:MOST_ROWS]]
    # A search turns to the family of its best match.
    first = 0 if found is None or not len(found) else _family_of(data, found[0]) or 0
    key = f"{source.id}.{data.selection.by}.{data.selection.separately}.{len(names)}.{first}.family"
    return st.selectbox("Family to draw", range(len(names)), first, names.__getitem__, width=320, key=key)


def _picture(source: Source, data: Dataset, result: Result, found: Ints | None) -> None:
    number = 0 if result.families is None else _family_to_draw(source, data, result.families, found)
    marked = [] if found is None else found[:1000].tolist()
    view = View(ALL_TESTS.value, LOG_AXES.value, result.alpha, marked, bool(unresolved(result.notices)))

    def draw(at: Values) -> Picture:
        figure = decision_figure(data, number, result.method, at[ALPHA], view)
        if at.dragging:
            figure["data"] = list(map(merged, figure["data"]))
        total = data.tally(result.method, at[ALPHA]).discoveries if len(data.families) > 1 else None
        return Picture(figure, status="" if total is None else f"{total:,} in all the families")

    live_chart(
        draw,
        "discoveries",
        "Sorted p-values against the threshold curve",
        [_LEVEL],
        key=f"{source.id}-{number}",
    )


def _offers(visitor: VisitorData, data: Dataset, result: Result) -> None:
    for agreement in agreements(data, result):
        if not is_pressing(agreement, result):
            show_offer(visitor, agreement.message, agreement.remedy)
    design = data.design
    is_free = not (design.weighted or design.covariate or design.selecting or data.m > len(data.sorted_p))
    suits = is_free and result.method.takes_weights and data.m >= _FEWEST_FOR_COVARIATE * len(data.families)
    if (
        suits
        and not unresolved(result.notices)
        and (column := usual_covariate(data.table)) in data.tests.shared_labels
    ):
        message = (
            f"{quoted(column)} usually tells which tests had the power to find an effect, and weights can be "
            "learned from it."
        )
        show_offer(visitor, message, Remedy("Learn weights", {"covariate": column}))


def _narrowing(source: Source, data: Dataset) -> None:
    columns, (column, size) = data.tests.effect_columns, source.extras.narrow or (None, None)
    column = column if column in columns else st.session_state.get(f"{source.id}.effect", columns[0])

    def keep(name: str, least: float | None) -> None:
        source.extras = replace(source.extras, narrow=None if least is None else (name, tidy(least)))

    with st.expander("Narrow the discoveries by effect size", type="compact"), st.container(horizontal=True):
        st.selectbox(
            "Effect size",
            columns,
            width=240,
            **bound_widget(f"{source.id}.effect", column, lambda name: keep(name, size)),
        )
        binding = bound_widget(f"{source.id}.size", size, lambda least: keep(column, least))
        st.number_input(
            "At least, up or down", 0.0, None, None, 0.5, "%g", placeholder="Any size", width=200, **binding
        )


def _long_table(source: Source, data: Dataset, result: Result, found: Ints | None) -> None:
    rows, extras = data.order, source.extras
    if data.tests.effect_columns:
        _narrowing(source, data)
    if extras.narrow:
        part = narrowed(data, result, *extras.narrow)
        st.info(safe(part.sentence))
        rows = rows[part.kept[rows]]
    rows, total = (rows[:MOST_ROWS], len(rows)) if found is None else (found[:MOST_ROWS], len(found))
    added: dict[str, object] = {"Adjusted p": result.adjusted[rows], "Discovery": result.rejected[rows]}
    if not result.why_no_local_fdr:
        added["Local fdr (estimate)"] = result.local_fdr[rows]
    if total:
        show_rows(rows_table(data, rows, added), total, "The results")
    if sentence := not unresolved(result.notices) and local_fdr_sentence(result):
        st.markdown(sentence)


def _matches(source: Source, data: Dataset) -> Matches | None:
    if not source.sought.strip(", "):
        return None
    if source.found is None or source.found[:2] != (data, source.sought):
        source.found = data, source.sought, search(data.tests, source.sought)
    return source.found[2]


def _about(matches: Matches, data: Dataset, result: Result) -> Iterator[str]:
    found = matches.positions
    if len(found) > 1:
        yield f"Found {len(found):,} by name, of which {result.rejected[found].sum():,} passed."
    elif len(found):
        name, p, adjusted = quoted(data.names_of(found)[0]), data.p[found[0]], result.adjusted[found[0]]
        if len(data.families) > 1 and (family := _family_of(data, found[0])) is not None:
            name += f" in {quoted(data.families[family].name)}"
        verdict = "passes" if result.rejected[found[0]] else "does not pass"
        yield (
            f"{name} has no p-value among the tests."
            if np.isnan(p)
            else f"{name} {verdict}: p = {p:.3g}, adjusted {adjusted:.4g}."
        )
    if matches.unmatched:
        yield f"No test is named like {listed(map(quoted, matches.unmatched), 'or', most=8)}."


def result_tab(visitor: VisitorData, data: Dataset, result: Result) -> None:
    source, is_whole = visitor.current, is_short(data) or is_small_matrix(data)
    if is_whole:
        paper_table(source, data, result)
    matches = None if is_whole else _matches(source, data)
    found = None if matches is None else matches.positions
    _picture(source, data, result, found)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        if not is_whole:
            binding = bound_widget(
                f"{source.id}.sought", source.sought, lambda text: setattr(source, "sought", text)
            )
            st.text_input(
                "Find tests by name",
                placeholder="Find tests by name",
                icon=":material/search:",
                label_visibility="collapsed",
                width=260,
                **binding,
            )
        with st.popover("Axes", type="tertiary"):
            ALL_TESTS.toggle()
            LOG_AXES.toggle()
        st.space("stretch")
        is_book = len(data.tests.blocks) > 1 and bool(source.document.sheets)
        table_download(
            "xlsx" if is_book else "csv",
            data,
            result,
            source.extras,
            "Download the table",
            primary=not is_whole,
        )
    if matches is not None:
        st.markdown(safe(" ".join(_about(matches, data, result))))
    show_guard_notice(source)
    _offers(visitor, data, result)
    if not is_whole:
        _long_table(source, data, result, found)
