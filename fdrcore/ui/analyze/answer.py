"""The answer, and what must be read with it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, overruling, unresolved
from fdrcore.diagnostics.notices import Notice, is_warning
from fdrcore.errors import InputError
from fdrcore.messages import beside_buttons
from fdrcore.reports.extras import has_lower_bound
from fdrcore.reports.sentences import assumption, headline
from fdrcore.text import counted, quoted
from fdrcore.ui.analyze.design import total_control, wants_total
from fdrcore.ui.analyze.folds import reveal
from fdrcore.ui.analyze.listing import by_effect, extras_on_screen, is_whole, listed_discoveries
from fdrcore.ui.analyze.remedies import follow, remedy_buttons
from fdrcore.ui.display import announced, safe
from fdrcore.ui.sources import Source, VisitorData


def _show_notice(visitor: VisitorData, notice: Notice, is_open: bool) -> None:
    show = st.warning if is_open else st.markdown
    show(safe(beside_buttons(notice)))
    remedies = [*notice.remedies, *overruling(notice, visitor.current.options.confirm)]
    remedy_buttons(remedies, partial(follow, visitor), notice.message)


def _notes_label(notices: list[Notice]) -> str:
    warnings = sum(map(is_warning, notices))
    parts = [f":orange[{counted(warnings, 'more warning')}]"] if warnings else []
    if len(notices) > warnings:
        parts.append(counted(len(notices) - warnings, "note"))
    return " and ".join(parts)


def _in_force(source: Source) -> Iterator[tuple[str, dict[str, Any]]]:
    """Choices that one click made and that are otherwise out of sight, each with what undoes it."""
    options, selection = source.options, source.selection
    if options.confirm:
        yield " ".join(f"You said: {BLOCKING_WORDS[code].denial}." for code in options.confirm), {}
    if options.covariate is not None:
        yield f"You asked to learn weights from {quoted(options.covariate)}.", {"covariate": None}
    if options.skip_zeros:
        yield "The p-values of exactly 0 are left out.", {"skip_zeros": False}
    if selection.statistics:
        yield "You asked to compute the p-values from their statistics.", {"statistics": None}
    if selection.restriction:
        yield f"Only rows where {selection.restriction} are tests.", {"where": (), "present": ()}


def _directions(source: Source, result: Result) -> str:
    part = None if is_whole(result) else by_effect(source, result)
    if part is None or unresolved(result.notices) or not (part.directions and part.kept.any()):
        return ""
    return f"{part.directions} in {quoted(part.effects.column)}."


def _selected_families(result: Result) -> str:
    if not result.options.select_families or result.families is None or unresolved(result.notices):
        return ""
    selected = result.families["selected"]
    return f"Selected: {selected.sum():,} of {counted(len(selected), 'family', 'families')}."


def show_answer(visitor: VisitorData, result: Result) -> None:
    source, notices = visitor.current, list(result.notices)
    # In one container, so that what follows keeps its place as notices come and go.
    with st.container(key="answer"):
        extras = extras_on_screen(source, result)
        kept = listed_discoveries(result, extras) if extras.min_effect else None
        with announced("answer"):
            st.header(headline(result, kept), anchor=False)
        parts = _directions(source, result), _selected_families(result), assumption(result)
        line = " ".join(filter(None, parts))
        if extras.min_effect and has_lower_bound(result):
            line += " That is for the list before the filter, not for this part of it."
        st.markdown(safe(line))
        if notices and is_warning(notices[0]):
            _show_notice(visitor, notices.pop(0), is_open=True)
        if wants_total(source):
            total_control(source)
        for words, undoing in _in_force(source):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(safe(words), width="content")
                st.button("Undo", f"undo.{words}", type="tertiary", on_click=visitor.apply, args=(undoing,))
        if notices:
            with st.expander(_notes_label(notices), type="compact"):
                for notice in notices:
                    _show_notice(visitor, notice, is_open=False)
        if source.origin != "example":
            reveal("answer", source.document.checksum, "nearest")


def show_obstacle(visitor: VisitorData, error: InputError) -> None:
    """In place of the answer, when the tests were found but the options cannot be run."""
    st.error(safe(beside_buttons(error)))
    remedy_buttons(error.remedies, partial(follow, visitor), "obstacle")
    if wants_total(visitor.current):
        total_control(visitor.current)
