"""Results: a short list as the table for a paper; a long one as its first rows, beside the picture."""

from typing import TYPE_CHECKING

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.arrays import Bools, Ints
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.messages import Remedy
from fdrcore.reports.extras import Extras, filter_by_effect, local_fdr_sentence
from fdrcore.reports.manuscript import manuscript_table
from fdrcore.reports.paragraph import paragraph, references
from fdrcore.tables.finding.names import usual_covariate
from fdrcore.tables.table_tests import TableTests
from fdrcore.text import quoted
from fdrcore.ui.analyze.folds import fold
from fdrcore.ui.analyze.listing import (
    about_matches,
    by_effect,
    extras_on_screen,
    is_whole,
    list_controls,
    listed_discoveries,
    matches_of,
)
from fdrcore.ui.analyze.pictures import threshold_picture
from fdrcore.ui.analyze.remedies import show_offer
from fdrcore.ui.analyze.rows import MOST_ROWS, rows_table, show_first_rows, show_rows, show_tallies
from fdrcore.ui.analyze.settings import ALL_TESTS, LOG_AXES
from fdrcore.ui.assets import mount
from fdrcore.ui.display import safe
from fdrcore.ui.sources import Source, VisitorData

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

# Fewer make a single group, from which no weights can be learned.
_FEWEST_FOR_COVARIATE = 1000
_MOST_COLUMNS_BESIDE = 8
# The names travel with every run of the page, since a browser copies only during the click.
_MOST_NAMES_COPIED = 20_000


def _copy_button(key: str, label: str, **content: object) -> None:
    mount("copying", f"copy-{key}", {"label": label, **content})


def _copy_names(result: Result, key: str, label: str, chosen: Bools) -> None:
    rows = result.study.order[chosen[result.study.order]]
    if 0 < len(rows) <= _MOST_NAMES_COPIED:
        _copy_button(key, label, names=result.tests.names_of(rows))


def _rows_on_screen(result: Result, extras: Extras) -> Ints:
    order = result.study.order
    return order[listed_discoveries(result, extras)[order]] if extras.discoveries_only else order


def _first_rows(source: Source, result: Result, extras: Extras) -> None:
    part, matches = by_effect(source, result), matches_of(source, result)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        list_controls(source, result)
        if not unresolved(result.notices):
            _copy_names(result, "list", "Copy the list", listed_discoveries(result, extras))
            if part and part.directions:
                _copy_names(result, "up", f"Only the {part.up:,} up", part.kept_up)
                _copy_names(result, "down", f"Only the {part.down:,} down", part.kept_down)
    if matches is not None:
        st.markdown(safe(" ".join(about_matches(matches, result))))
    sought = None if matches is None else matches.positions
    show_first_rows(result, _rows_on_screen(result, extras), part.effects if part else None, sought)


def _whole_table(result: Result, extras: Extras) -> None:
    rows = _rows_on_screen(result, extras)
    shown = rows[:MOST_ROWS]
    added: dict[str, object] = {"Adjusted p": result.adjusted[shown], "Discovery": result.rejected[shown]}
    if extras.critical_values:
        added |= {"Rank": result.rank[shown], "Critical value": result.threshold[shown]}
    if extras.local_fdr:
        added["Local fdr (estimate)"] = result.local_fdr[shown]
    show_rows(rows_table(result.tests, shown, added), len(rows), "The results")


def _offer_weights(visitor: VisitorData, result: Result) -> None:
    options, tests = result.options, result.tests
    if (
        not (options.weighted or options.select_families or result.study.is_truncated)
        and result.method.takes_weights
        and result.m >= _FEWEST_FOR_COVARIATE * len(result.study.families)
        and not unresolved(result.notices)
        and isinstance(tests, TableTests)
        and (column := usual_covariate(tests.table)) in tests.columns
    ):
        message = f"{quoted(column)} usually tells which tests had the power to find an effect."
        show_offer(visitor, message, Remedy(f"Learn weights from {quoted(column)}", {"covariate": column}))


def _long_list(visitor: VisitorData, result: Result, extras: Extras, slider_place: "DeltaGenerator") -> None:
    source = visitor.current
    left, right = st.columns([5, 6], gap="large")
    with left:
        _first_rows(source, result, extras)
    with right:
        threshold_picture(source, result, slider_place)
    if extras.min_effect:
        st.markdown(safe(filter_by_effect(result, *extras.min_effect).sentence))
    if extras.local_fdr:
        st.markdown(local_fdr_sentence(result))
    if table := fold("More rows, with all their columns", "rows"):
        with table:
            _whole_table(result, extras)
    _offer_weights(visitor, result)


def _paragraph(result: Result, extras: Extras) -> None:
    text, cited = paragraph(result, extras), references(result, extras)
    with st.container(key="paragraph", gap="xsmall"):
        st.subheader("For your methods section", anchor=False)
        st.text(text)
        st.caption("\n\n".join(map(safe, cited)))
        _copy_button("paragraph", "Copy the paragraph", text="\n\n".join([text, *cited]))


def _families(result: Result) -> None:
    if result.families is not None:
        families = result.families.head(MOST_ROWS).dropna(axis="columns", how="all")
        show_tallies(families, "Discoveries in each family")
        if len(families) < len(result.families):
            st.caption(f"The first {len(families):,} of {len(result.families):,} families.")


def results_tab(visitor: VisitorData, result: Result, slider_place: "DeltaGenerator") -> None:
    extras = extras_on_screen(visitor.current, result)
    if is_whole(result):
        table = vars(manuscript_table(result, extras))
        # A wide table, such as a matrix, needs the whole page.
        is_wide = len(table["header"]) > _MOST_COLUMNS_BESIDE
        first, second = (st.container(), st.container()) if is_wide else st.columns([6, 5], gap="large")
        with first:
            _copy_button("table", "Copy the table for Word", table=table)
            mount("table", "paper-table", table)
            _families(result)
        with second:
            if ALL_TESTS.value or LOG_AXES.value:  # a link that sets these is about the picture
                threshold_picture(visitor.current, result, slider_place)
            _paragraph(result, extras)
    else:
        _long_list(visitor, result, extras, slider_place)
        _families(result)
        _paragraph(result, extras)
