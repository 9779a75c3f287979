"""The first tab: one picture and the table. For a short list, the table comes first."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.analysis.searching import Matches, search
from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Ints
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.style import merged
from fdrcore.messages import Remedy
from fdrcore.reports.extras import filter_by_effect, local_fdr_sentence
from fdrcore.reports.manuscript import is_short, small_matrix
from fdrcore.tables.agreement import relevant_agreements
from fdrcore.tables.finding.names import usual_covariate
from fdrcore.tables.table_tests import TableTests
from fdrcore.text import listed, percent, quoted
from fdrcore.ui.analyze.answer import is_pressing, show_offer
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


def _family_of(result: Result, position: int) -> int | None:
    return next(
        (at for at, one in enumerate(result.study.families[:MOST_ROWS]) if position in one.positions), None
    )


def _family_to_draw(source: Source, result: Result, families: pd.DataFrame, found: Ints | None) -> int:
    show_tallies(families.head(MOST_ROWS).dropna(axis="columns", how="all"), "Discoveries in each family")
    if len(families) > MOST_ROWS:
        st.caption(f"The first {MOST_ROWS:,} of {len(families):,} families.")
    names = [str(family.name) for family in result.study.families[:MOST_ROWS]]
    # A search turns to the family of its best match.
    first = 0 if found is None or not len(found) else _family_of(result, found[0]) or 0
    key = f"{source.id}.{result.options.by}.{result.options.separately}.{len(names)}.{first}.family"
    return st.selectbox("Family to draw", range(len(names)), first, names.__getitem__, width=320, key=key)


def _picture(source: Source, result: Result, found: Ints | None) -> None:
    number = 0 if result.families is None else _family_to_draw(source, result, result.families, found)
    marked = [] if found is None else found[:1000].tolist()
    view = View(ALL_TESTS.value, LOG_AXES.value, marked, bool(unresolved(result.notices)))

    def draw(at: Values) -> Picture:
        figure = decision_figure(result, number, view, at[ALPHA])
        if at.dragging:
            figure["data"] = list(map(merged, figure["data"]))
        total = (
            result.study.tally(result.method, at[ALPHA]).discoveries
            if len(result.study.families) > 1
            else None
        )
        return Picture(figure, status="" if total is None else f"{total:,} in all the families")

    live_chart(
        draw,
        "discoveries",
        "Sorted p-values against the threshold curve",
        [_LEVEL],
        key=f"{source.id}-{number}",
    )


def _offers(visitor: VisitorData, result: Result) -> None:
    for agreement in relevant_agreements(result):
        if not is_pressing(agreement, result):
            show_offer(visitor, agreement.message, agreement.remedy)
    options, tests = result.options, result.tests
    is_free = not (options.weighted or options.select_families or result.study.is_truncated)
    suits = (
        is_free
        and result.method.takes_weights
        and result.m >= _FEWEST_FOR_COVARIATE * len(result.study.families)
    )
    if (
        suits
        and not unresolved(result.notices)
        and isinstance(tests, TableTests)
        and (column := usual_covariate(tests.table)) in tests.columns
    ):
        message = (
            f"{quoted(column)} usually tells which tests had the power to find an effect, and weights can be "
            "learned from it."
        )
        show_offer(visitor, message, Remedy("Learn weights", {"covariate": column}))


def _effect_filter(source: Source, result: Result) -> None:
    columns, (column, size) = result.tests.effect_columns, source.extras.min_effect or (None, None)
    column = column if column in columns else st.session_state.get(f"{source.id}.effect", columns[0])

    def keep(name: str, least: float | None) -> None:
        source.extras = replace(source.extras, min_effect=None if least is None else (name, tidy(least)))

    with st.expander("Filter the discoveries by effect size", type="compact"), st.container(horizontal=True):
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


def _long_table(source: Source, result: Result, found: Ints | None) -> None:
    rows, extras = result.study.order, source.extras
    if result.tests.effect_columns:
        _effect_filter(source, result)
    if extras.min_effect:
        part = filter_by_effect(result, *extras.min_effect)
        st.info(safe(part.sentence))
        rows = rows[part.kept[rows]]
    rows, total = (rows[:MOST_ROWS], len(rows)) if found is None else (found[:MOST_ROWS], len(found))
    added: dict[str, object] = {"Adjusted p": result.adjusted[rows], "Discovery": result.rejected[rows]}
    if not result.why_no_local_fdr:
        added["Local fdr (estimate)"] = result.local_fdr[rows]
    if total:
        show_rows(rows_table(result.tests, rows, added), total, "The results")
    if sentence := not unresolved(result.notices) and local_fdr_sentence(result):
        st.markdown(sentence)


def _matches(source: Source, tests: Tests) -> Matches | None:
    if not source.sought.strip(", "):
        return None
    if source.found is None or source.found[:2] != (tests, source.sought):
        source.found = tests, source.sought, search(tests, source.sought)
    return source.found[2]


def _about(matches: Matches, result: Result) -> Iterator[str]:
    found = matches.positions
    if len(found) > 1:
        yield f"Found {len(found):,} by name, of which {result.rejected[found].sum():,} passed."
    elif len(found):
        name, p, adjusted = (
            quoted(result.tests.names_of(found)[0]),
            result.p[found[0]],
            result.adjusted[found[0]],
        )
        if len(result.study.families) > 1 and (family := _family_of(result, found[0])) is not None:
            name += f" in {quoted(result.study.families[family].name)}"
        verdict = "passes" if result.rejected[found[0]] else "does not pass"
        yield (
            f"{name} has no p-value among the tests."
            if np.isnan(p)
            else f"{name} {verdict}: p = {p:.3g}, adjusted {adjusted:.4g}."
        )
    if matches.unmatched:
        yield f"No test is named like {listed(map(quoted, matches.unmatched), 'or', most=8)}."


def result_tab(visitor: VisitorData, result: Result) -> None:
    source, is_whole = visitor.current, is_short(result) or bool(small_matrix(result))
    if is_whole:
        paper_table(source, result)
    matches = None if is_whole else _matches(source, result.tests)
    found = None if matches is None else matches.positions
    _picture(source, result, found)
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
        is_book = source.selection.table == "all" and bool(source.document.sheets)
        table_download(
            "xlsx" if is_book else "csv",
            result,
            source.extras,
            "Download the table",
            primary=not is_whole,
        )
    if matches is not None:
        st.markdown(safe(" ".join(_about(matches, result))))
    show_guard_notice(source)
    _offers(visitor, result)
    if not is_whole:
        _long_table(source, result, found)
