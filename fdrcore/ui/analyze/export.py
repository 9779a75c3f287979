"""The Export menu: the table in each format, the references, and the code."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from fdrcore.analysis.intervals import has_intervals
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.errors import InputError
from fdrcore.reports.extras import Extras
from fdrcore.reports.paragraph import bibtex
from fdrcore.reports.recipes import adjust_commands, adjust_snippet
from fdrcore.reports.saving import download, result_sheets
from fdrcore.reports.sentences import own_level_only
from fdrcore.tables.writing.workbook import check_fits
from fdrcore.text import counted
from fdrcore.ui.analyze.folds import fold, menu
from fdrcore.ui.analyze.listing import extras_on_screen, is_whole, listed_discoveries
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.display import safe
from fdrcore.ui.sources import Source

_LABELS = {"docx": "Word", "xlsx": "Excel", "csv": "CSV", "tsv": "TSV", "html": "Report"}
_MEDIA_TYPES = {
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "html": "text/html",
}
# Streamlit gives up on a download after three minutes, and a slow server writes 40,000 cells a second.
_MOST_XLSX_CELLS = 3_000_000


def _xlsx_refusal(result: Result, extras: Extras) -> str:
    cells = result.p.size * (len(result.tests.columns) + 2 if result.tests.one_a_row else 1)
    if cells * (result.n_rejected / result.p.size if extras.discoveries_only else 1) > _MOST_XLSX_CELLS:
        return (
            f"An Excel file of over {_MOST_XLSX_CELLS:,} cells takes too long to make here. Use CSV, which "
            "Excel opens, or the discoveries only."
        )
    try:
        for sheet in result_sheets([result], extras):
            check_fits(sheet)
    except InputError as error:
        return str(error)
    return ""


def _download_button(kind: str, label: str, result: Result, extras: Extras, refusal: str) -> None:
    suffix = "report" if kind == "html" else "discoveries" if extras.discoveries_only else "adjusted"
    if unresolved(result.notices):
        suffix += "_do_not_publish_yet"  # a CSV has no other place for that
    st.download_button(
        label,
        lambda: download(kind, result, extras),
        f"{PurePath(result.tests.provenance.file_name.removesuffix('.gz')).stem}_{suffix}.{kind}",
        _MEDIA_TYPES[kind],
        on_click="ignore",
        icon=":material/download:",
        disabled=bool(refusal),
    )


def _what_is_exported(result: Result, extras: Extras) -> str:
    if is_whole(result):
        return "The table as it is on screen. The Word file also has the paragraph."
    found = counted(int(listed_discoveries(result, extras).sum()), "discovery", "discoveries")
    if extras.min_effect:
        return f"The {found} left by your filter."
    if extras.discoveries_only:
        return f"The {found}."
    return "All your rows, with their results. Word and the report list only the discoveries."


def _switches(source: Source, result: Result, extras: Extras) -> None:
    def switch(name: str, label: str) -> None:
        def change(on: bool) -> None:
            source.extras = replace(source.extras, **{name: on})  # type: ignore[arg-type]

        st.checkbox(label, **bound_widget(f"{source.id}.{name}", getattr(extras, name), change))

    with st.container(gap=None):
        if not is_whole(result) and not extras.min_effect:
            switch("discoveries_only", "Discoveries only")
        switch("critical_values", "Add ranks and critical values")
        if not result.why_no_local_fdr:
            switch("local_fdr", "Add the local fdr: each test's estimated chance of having no effect")
        if has_intervals(result):
            switch("intervals", "Add confidence intervals, adjusted for selection")
        switch("leading_zero", "Write 0.003 in place of .003")


def _recipes(source: Source, result: Result, extras: Extras) -> None:
    st.caption("In a terminal, or in Python, from the folder that holds the data.")
    for shell, line in adjust_commands([result], extras).items():
        if shell:
            st.caption(f"In {shell}:")
        st.code(line, "bash", wrap_lines=True)
    st.code(adjust_snippet(result, extras), "python", wrap_lines=True)
    if source.origin != "upload":
        st.download_button(
            "Download the data", source.content, source.name, on_click="ignore", icon=":material/download:"
        )


def export_menu(source: Source, result: Result) -> None:
    if not (opened := menu("Export", "export", type="primary", icon=":material/download:")):
        return
    extras = extras_on_screen(source, result)
    refusals = {"xlsx": _xlsx_refusal(result, extras)}
    with opened, st.container(width=540):
        st.markdown(_what_is_exported(result, extras))
        with st.container(horizontal=True, gap="xsmall"):
            for kind, label in _LABELS.items():
                _download_button(kind, label, result, extras, refusals.get(kind, ""))
        guards = [notice.message for notice in source.formula_notices]
        for remark in filter(None, [*refusals.values(), own_level_only(result), *guards]):
            st.caption(safe(remark))
        _switches(source, result, extras)
        with st.container(gap="xsmall"):
            if cited := fold("References as BibTeX", "bibtex"):
                entries = bibtex(
                    result,
                    local_fdr=extras.local_fdr,
                    min_effect=extras.min_effect,
                    intervals=extras.intervals,
                    check=extras.check,
                )
                cited.code(entries, "latex", wrap_lines=True)
            if recipes := fold("Code that reproduces this", "recipes"):
                with recipes:
                    _recipes(source, result, extras)
