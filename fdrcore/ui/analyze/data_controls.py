"""Choosing the data: where it comes from, and which columns hold the p-values."""

import streamlit as st

from fdrcore.tables.dataset import Dataset
from fdrcore.tables.options import Format
from fdrcore.ui.assets import mount
from fdrcore.ui.display import code
from fdrcore.ui.housekeeping import take_upload
from fdrcore.ui.settings import bound_widget
from fdrcore.ui.sources import EXAMPLE, Source, VisitorData


def _upload(visitor: VisitorData) -> None:
    # A new key for each file empties the widget, which then holds no second copy and no stale name.
    key = f"upload-{st.session_state.setdefault('uploads', 0)}"

    def load() -> None:
        if file := st.session_state[key]:
            visitor.load("upload", file.name, take_upload(file), Format())
            st.session_state["uploads"] += 1

    st.file_uploader(
        "A file with p-values",
        key=key,
        on_change=load,
        help="CSV or other text, Excel, Word, HTML, LaTeX, JSON and more, also compressed. It stays in your "
        "session, and is not saved.",
    )
    if "upload" in visitor.sources:
        st.caption(f"Loaded: {code(visitor.sources['upload'].name)}")


def _paste(visitor: VisitorData) -> None:
    def load(text: str) -> None:
        st.session_state["pasted"] = text
        if text.strip():
            visitor.load("paste", "pasted.txt", f"{text}\n".encode(errors="replace"), Format())

    st.text_area(
        "p-values, alone or with names",
        placeholder="A list, or a table from Word:\n\nMood\t.003\nSleep\t< .001\nPain\t.62",
        height=170,
        label_visibility="collapsed",
        **bound_widget("paste", st.session_state.get("pasted", ""), load),
    )
    mount("pasting", "pasting", {})
    st.button("Use these", width="stretch")  # leaving the box is what sends its text


def source_control(visitor: VisitorData) -> None:
    origins = ["example", "upload", "paste"]
    binding = bound_widget("origin", visitor.offering, visitor.offer)
    st.segmented_control(
        "Data", origins, format_func=str.capitalize, required=True, width="stretch", **binding
    )
    if visitor.offering == "example":
        EXAMPLE.menu(label_visibility="collapsed")
    else:
        (_upload if visitor.offering == "upload" else _paste)(visitor)


def column_control(source: Source) -> None:
    """Nothing for a lone column or a matrix."""
    data, chosen = source.outcome(), source.selection
    block = data.tests.found.blocks[0] if isinstance(data, Dataset) else None
    if len(source.table.labels) > 1 and not (block and block.is_matrix and not chosen.column):
        columns = list(chosen.column or (block.labels if block else ()))
        st.multiselect(
            "Columns of p-values",
            list(dict.fromkeys([*source.table.labels, *columns])),
            placeholder="Choose a column",
            help="Use raw p-values, not adjusted ones.",
            select_all=False,
            **bound_widget(
                f"{source.id}.column",
                columns,
                lambda new: source.select(column=new, scale=None, skip_invalid=False),
            ),
        )
    if isinstance(data, Dataset) and (parts := data.tests.separable_parts):
        st.segmented_control(
            f"Correct the {parts}",
            [False, True],
            format_func=("Pooled", "Each on its own").__getitem__,
            required=True,
            width="stretch",
            **bound_widget(
                f"{source.id}.separately",
                source.options.separately,
                lambda apart: source.select(separately=apart),
            ),
        )
