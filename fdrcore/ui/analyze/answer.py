"""The answer, and what must be read with it."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, unresolved
from fdrcore.diagnostics.notices import Notice, is_warning
from fdrcore.messages import Remedy, beside_buttons
from fdrcore.reports.sentences import answer, backing
from fdrcore.tables.agreement import Agreement, check_adjusted
from fdrcore.tables.dataset import Dataset
from fdrcore.ui.analyze.design import total_control
from fdrcore.ui.analyze.reading import follow, remedy_buttons
from fdrcore.ui.display import safe
from fdrcore.ui.sources import Source, VisitorData

# These are for whoever reads the table, and stand beside it.
_ABOUT_CELLS = ("bounds", "missing")


def wants_total(source: Source, data: Dataset) -> bool:
    return source.selection.has_total or any(notice.code == "cut-list" for notice in data.notices)


def agreements(data: Dataset, result: Result) -> list[Agreement]:
    """A table of several contrasts has an adjusted column for each, of which only one is about our tests."""
    found = check_adjusted(data, result)
    return [one for one in found if one.matches or one.remedy] or found[
        : int(not data.tests.blocks[0].others)
    ]


def is_pressing(agreement: Agreement, result: Result) -> bool:
    """The file's own column has discoveries that we do not."""
    return agreement.missed > 0 and not unresolved(result.notices)


def show_offer(visitor: VisitorData, message: str, remedy: Remedy | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(safe(message), width="stretch" if remedy else "content")
        if remedy:
            st.button(safe(remedy.label), f"offer.{message}", on_click=follow, args=(visitor, remedy))


def _remarks(visitor: VisitorData, data: Dataset, notices: Iterable[Notice]) -> None:
    remarks = [notice for notice in notices if not is_warning(notice)]
    if telling := [notice for notice in remarks if notice.code not in _ABOUT_CELLS]:
        st.info("\n\n".join(safe(beside_buttons(notice)) for notice in telling))
        offers = {remedy.label: remedy for notice in telling for remedy in data.remedies(notice)}
        remedy_buttons(offers.values(), partial(follow, visitor), "remarks")
    if quiet := [safe(beside_buttons(notice)) for notice in remarks if notice not in telling]:
        st.caption(" ".join(quiet))


def show_answer(visitor: VisitorData, data: Dataset, result: Result) -> None:
    source = visitor.current
    # In one container, so that what follows keeps its place as notices come and go.
    with st.container(key="answer"):
        st.header(answer(data, result), anchor=False)
        for notice in filter(is_warning, result.notices):
            st.warning(safe(beside_buttons(notice)))
            remedy_buttons(data.remedies(notice), partial(follow, visitor), notice.message)
            if notice.code == "cut-list" and not source.selection.has_total:
                total_control(source)
        if source.selection.has_total:
            total_control(source)
        stressed, plain = backing(data, result)
        st.markdown(f"{stressed and f'**{stressed}**'} {plain}")
        if confirmed := source.selection.confirm:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(
                    " ".join(f"You said: {BLOCKING_WORDS[code].denial}." for code in confirmed),
                    width="content",
                )
                st.button("Undo", type="tertiary", on_click=visitor.apply, args=({},))
        for agreement in agreements(data, result):
            if is_pressing(agreement, result):
                show_offer(visitor, agreement.message, agreement.remedy)
        _remarks(visitor, data, result.notices)
