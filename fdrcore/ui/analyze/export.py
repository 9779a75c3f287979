"""Export: the table, the words for a paper, and the code."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.errors import InputError
from fdrcore.reports.extras import Extras
from fdrcore.reports.paragraph import bibtex, paragraph, references
from fdrcore.reports.recipes import adjust_commands, adjust_snippet
from fdrcore.reports.saving import download, result_sheets
from fdrcore.reports.sentences import own_level_only
from fdrcore.tables.writing.workbook import check_fits
from fdrcore.ui.display import safe
from fdrcore.ui.settings import bound_widget
from fdrcore.ui.sources import Source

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


def table_download(kind: str, result: Result, extras: Extras, label: str, primary: bool = False) -> str:
    """Returns why the button is disabled, if it is."""
    extras = replace(extras, local_fdr=extras.local_fdr and not result.why_no_local_fdr)
    suffix = "report" if kind == "html" else "discoveries" if extras.discoveries_only else "adjusted"
    if unresolved(result.notices):
        suffix += "_do_not_publish_yet"  # a CSV has no other place for that
    refusal = _xlsx_refusal(result, extras) if kind == "xlsx" else ""
    st.download_button(
        label,
        lambda: download(kind, result, extras),
        f"{PurePath(result.tests.provenance.file_name.removesuffix('.gz')).stem}_{suffix}.{kind}",
        _MEDIA_TYPES[kind],
        on_click="ignore",
        icon=":material/download:",
        type="primary" if primary else "secondary",
        disabled=bool(refusal),
        help=refusal or None,
    )
    return refusal


def extra_switch(source: Source, name: str, label: str, help: str) -> None:
    def change(on: Any) -> None:
        source.extras = replace(source.extras, **{name: on})

    st.toggle(label, help=help, **bound_widget(f"{source.id}.{name}", getattr(source.extras, name), change))


def show_guard_notice(source: Source) -> None:
    for notice in source.formula_notices:
        st.caption(safe(notice.message))


def export_tab(source: Source, result: Result) -> None:
    extras = replace(source.extras, local_fdr=source.extras.local_fdr and not result.why_no_local_fdr)
    st.subheader("Methods paragraph", anchor=False)
    st.code("\n\n".join([paragraph(result, extras), *references(result, extras)]), None, wrap_lines=True)
    with st.expander("BibTeX", type="compact"):
        st.code(
            bibtex(result, local_fdr=extras.local_fdr, min_effect=extras.min_effect), "latex", wrap_lines=True
        )

    st.subheader("Table and report", anchor=False)
    with st.container(horizontal=True, gap="medium"):
        extra_switch(
            source, "discoveries_only", "Discoveries only", "Otherwise every row, in the original order."
        )
        extra_switch(source, "critical_values", "Ranks and critical values", "What each decision rests on.")
        if not result.why_no_local_fdr:
            extra_switch(
                source, "local_fdr", "Local fdr", "An estimate of the chance that each test is a true null."
            )
    with st.container(horizontal=True):
        labels = {"csv": "CSV", "tsv": "TSV", "xlsx": "Excel", "docx": "Word", "html": "Report (HTML)"}
        refusals = [table_download(kind, result, extras, label) for kind, label in labels.items()]
    for remark in filter(None, [*refusals, own_level_only(result)]):
        st.caption(remark)
    show_guard_notice(source)

    st.subheader("Reproduce it", anchor=False)
    st.caption("In a terminal, or in Python, from the folder that holds the data.")
    for shell, line in adjust_commands([result], extras).items():
        if shell:
            st.caption(f"In {shell}:")
        st.code(line, "bash", wrap_lines=True)
    st.code(adjust_snippet(result, extras), "python", wrap_lines=True)
    if source.origin != "upload":
        st.download_button(
            "Download the data",
            source.content,
            source.name,
            on_click="ignore",
            icon=":material/download:",
        )
