"""A short table, whole and ready for a paper. browser/table.js draws and copies it."""

from dataclasses import replace

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.reports.manuscript import is_short, manuscript_table, small_matrix
from fdrcore.ui.analyze.export import extra_switch, table_download
from fdrcore.ui.assets import mount
from fdrcore.ui.sources import Source


def paper_table(source: Source, result: Result) -> None:
    extras = replace(source.extras, discoveries_only=False, min_effect=None)
    table = vars(manuscript_table(result, extras))
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width="content"):
            mount("copying", "copy-for-word", table)
        table_download("docx", result, extras, "Word file")
        extra_switch(source, "leading_zero", "Leading zero", "0.003 in place of .003.")
        if small_matrix(result) and is_short(result):
            extra_switch(
                source,
                "critical_values",
                "Ranks and critical values",
                "A row for each test, with its rank and critical value.",
            )
    mount("table", "paper-table", table)
