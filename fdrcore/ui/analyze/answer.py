"""The answer, and what must be read with it."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, overruling, unresolved
from fdrcore.diagnostics.notices import Notice, is_warning
from fdrcore.messages import Remedy, beside_buttons
from fdrcore.reports.sentences import answer, backing
from fdrcore.tables.agreement import Agreement, relevant_agreements
from fdrcore.ui.analyze.design import total_control
from fdrcore.ui.analyze.reading import follow, remedy_buttons
from fdrcore.ui.display import safe
from fdrcore.ui.sources import VisitorData

# These are for whoever reads the table, and stand beside it.
_ABOUT_CELLS = ("bounds", "missing")


def wants_total(result: Result) -> bool:
    return result.options.has_total or any(notice.code == "cut-list" for notice in result.notices)


def is_pressing(agreement: Agreement, result: Result) -> bool:
    """The file's own column has discoveries that we do not."""
    return agreement.missed > 0 and not unresolved(result.notices)


def show_offer(visitor: VisitorData, message: str, remedy: Remedy | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(safe(message), width="stretch" if remedy else "content")
        if remedy:
            st.button(safe(remedy.label), f"offer.{message}", on_click=follow, args=(visitor, remedy))


def _remarks(visitor: VisitorData, notices: Iterable[Notice]) -> None:
    remarks = [notice for notice in notices if not is_warning(notice)]
    if telling := [notice for notice in remarks if notice.code not in _ABOUT_CELLS]:
        st.info("\n\n".join(safe(beside_buttons(notice)) for notice in telling))
        offers = {remedy.label: remedy for notice in telling for remedy in notice.remedies}
        remedy_buttons(offers.values(), partial(follow, visitor), "remarks")
    if quiet := [safe(beside_buttons(notice)) for notice in remarks if notice not in telling]:
        st.caption(" ".join(quiet))


def show_answer(visitor: VisitorData, result: Result) -> None:
    source = visitor.current
    # In one container, so that what follows keeps its place as notices come and go.
    with st.container(key="answer"):
        st.header(answer(result), anchor=False)
        for notice in filter(is_warning, result.notices):
            st.warning(safe(beside_buttons(notice)))
            remedies = [*notice.remedies, *overruling(notice, result.options.confirm)]
            remedy_buttons(remedies, partial(follow, visitor), notice.message)
            if notice.code == "cut-list" and not result.options.has_total:
                total_control(source)
        if result.options.has_total:
            total_control(source)
        stressed, plain = backing(result)
        st.markdown(f"{stressed and f'**{stressed}**'} {plain}")
        if confirmed := result.options.confirm:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(
                    " ".join(f"You said: {BLOCKING_WORDS[code].denial}." for code in confirmed),
                    width="content",
                )
                st.button("Undo", type="tertiary", on_click=visitor.apply, args=({},))
        for agreement in relevant_agreements(result):
            if is_pressing(agreement, result):
                show_offer(visitor, agreement.message, agreement.remedy)
        _remarks(visitor, result.notices)
