"""How a file was read, beside a preview, and what to do when it could not be."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.errors import InputError
from fdrcore.messages import Remedy, beside_buttons
from fdrcore.procedures.specs import runnable
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.options import DECIMALS, MATRIX_PARTS, SCALES, SEPARATORS, Format, Question
from fdrcore.text import quoted
from fdrcore.ui.analyze.settings import METHOD
from fdrcore.ui.display import code, safe
from fdrcore.ui.settings import bound_widget
from fdrcore.ui.sources import Source, VisitorData

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 12, 60
_ENCODINGS = (
    "utf-8",
    "utf-16",
    *(f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 932, 936, 949, 950)),
    "mac-roman",
)
_TAKEN = "background-color: rgba(0, 114, 178, 0.25)"


def follow(visitor: VisitorData, remedy: Remedy) -> None:
    if remedy.method:
        METHOD.set(runnable(remedy.method))
    if remedy.changes:
        visitor.apply(remedy.changes)


def remedy_buttons(remedies: Iterable[Remedy], apply: Callable[[Remedy], None], key: str) -> None:
    if remedies := [remedy for remedy in remedies if remedy.is_complete]:
        with st.container(horizontal=True):
            for at, remedy in enumerate(remedies):
                st.button(safe(remedy.label), f"remedy.{key}.{at}", on_click=apply, args=(remedy,))


def show_refusal(visitor: VisitorData) -> None:
    if (refusal := visitor.refusal) is None:
        return
    what = quoted(refusal.name) if refusal.origin == "upload" else "The pasted text"
    kept = "" if visitor.is_lost else f" Below is still {quoted(visitor.current.name)}."
    st.error(safe(f"{what} was not loaded. {beside_buttons(refusal.error)}{kept}"))
    if isinstance(refusal.error, Question):
        remedy_buttons(
            refusal.error.remedies,
            lambda remedy: visitor.load(
                refusal.origin, refusal.name, refusal.content, Format(**remedy.changes)
            ),
            "refusal",
        )


def _preview(source: Source) -> None:
    table, data = source.table, source.outcome()
    cells = {label: table[label][:_PREVIEW_ROWS].to_pylist() for label in table.labels[:_PREVIEW_COLUMNS]}
    frame = pd.DataFrame(cells, index=table.row_numbers[:_PREVIEW_ROWS])
    marks = pd.DataFrame("", frame.index, frame.columns)
    if isinstance(data, Dataset):
        block = data.tests.found.blocks[0]
        near = block.cells.rows < _PREVIEW_ROWS
        taken = block.cells_at(np.flatnonzero(near & ~np.isnan(data.p[: len(block)])))
        for row, at in zip(taken.rows, taken.columns, strict=True):
            if block.labels[at] in cells:
                marks.iloc[row, table.positions[block.labels[at]]] = _TAKEN
    st.dataframe(
        frame.style.apply(lambda _: marks, axis=None), height="content", alt="The first rows of the file"
    )
    if isinstance(data, Dataset):
        st.caption("The shaded cells are tests.")


def reading_controls(visitor: VisitorData) -> None:
    source = visitor.current
    document, data = source.document, source.outcome()
    given = vars(document.format) | vars(source.selection)

    def binding(name: str, also: Mapping[str, Any] | None = None) -> dict[str, Any]:
        extra = {"placeholder": "Automatic", "width": 170}
        return extra | bound_widget(
            f"{source.id}.{name}", given[name], lambda value: visitor.apply({name: value, **(also or {})})
        )

    def menu(label: str, name: str, options: Mapping[Any, str], **also: Any) -> None:
        st.selectbox(label, list(options), None, options.__getitem__, **binding(name, also))

    def plain(options: Iterable[str]) -> dict[str, str]:
        return {option: option for option in options}

    table_index = document.table_index
    with st.container(horizontal=True):
        if len(document.sheets) > 1:
            menu("Sheet", "sheet", plain(document.sheets))
        if len(table_index.holding) > 1:
            tables: dict[int | str, str] = {
                at: table_index.name_of(table) for at, table in enumerate(table_index.holding, 1)
            }
            menu("Table", "table", tables | {"all": "All the tables"}, column=())
        if given["matrix"] or not isinstance(data, Dataset) or data.tests.found.blocks[0].is_matrix:
            menu("In a matrix, take", "matrix", MATRIX_PARTS, column=())
        menu("The cells hold", "scale", SCALES)
        st.number_input("Header row", 0, 5000, None, help="0 for no header.", **binding("header_row"))
        menu("Decimal mark", "decimal", plain(DECIMALS))
        if not document.sheets:
            menu("Separator", "separator", plain(SEPARATORS))
            menu("Encoding", "encoding", plain(_ENCODINGS))
    _preview(source)


def show_obstacle(visitor: VisitorData, error: InputError) -> None:
    """In place of the answer, when the table was read but gives no result yet."""
    source, replaced = visitor.current, visitor.replaced
    show = st.warning if isinstance(error, Question) else st.error
    show(safe(beside_buttons(error)))
    remedy_buttons(error.remedies, partial(follow, visitor), "question")
    if replaced is not None and replaced is not source:
        st.button(
            f"Go back to {code(replaced.name)}",
            type="tertiary",
            on_click=lambda: visitor.use(visitor.replaced or visitor.current),
        )
