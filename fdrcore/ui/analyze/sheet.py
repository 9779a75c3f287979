"""The file as it stands, with the controls that change how it is read."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from fdrcore.tables.options import DECIMALS, MATRIX_PARTS, SCALES, SEPARATORS
from fdrcore.tables.preview import SheetView, first_tests, sheet_views
from fdrcore.tables.table_tests import TableTests
from fdrcore.text import listed, quoted
from fdrcore.ui.binding import bound_widget, held
from fdrcore.ui.display import safe
from fdrcore.ui.sources import Source, VisitorData

_ENCODINGS = (
    "utf-8",
    "utf-16",
    *(f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 932, 936, 949, 950)),
    "mac-roman",
)
_TAKEN = "background-color: rgba(47, 143, 214, 0.25)"
_ROW_HEIGHT, _ROWS_IN_VIEW = 28, 11
_PLACE = re.compile(r"(?:'[^']*'|[^,;'])*[^,;'\s]")  # a sheet's name, in quotes, may hold a comma


def _binding(visitor: VisitorData, name: str, **also: Any) -> dict[str, Any]:
    source = visitor.current
    given = vars(source.document.format) | vars(source.selection)
    binding = bound_widget(f"{source.id}.{name}", given[name], lambda new: visitor.apply({name: new, **also}))
    return {"placeholder": "Automatic", "width": 170, **binding}


def _menu(visitor: VisitorData, label: str, name: str, options: Mapping[Any, str], **also: Any) -> None:
    st.selectbox(label, list(options), None, options.__getitem__, **_binding(visitor, name, **also))


def _plain(options: Iterable[str]) -> dict[str, str]:
    return {option: option for option in options}


def table_menu(visitor: VisitorData) -> None:
    """If there are several with p-values."""
    index = visitor.current.document.table_index
    if len(index.holding) > 1 and not visitor.current.selection.cells:
        tables: dict[int | str, str] = {at: index.name_of(one) for at, one in enumerate(index.holding, 1)}
        _menu(visitor, "Table", "table", tables | {"all": "All the tables"}, column=())


def _column_menu(source: Source) -> None:
    labels = [label for table in source.document.table_index.holding for label in table.labels]
    labels = labels or source.document.table_index.tables[0].labels
    columns = list(source.selection.column)

    def choose(new: list[str]) -> None:
        source.select(column=new, scale=None, skip_invalid=False)

    st.multiselect(
        "Columns of p-values",
        list(dict.fromkeys([*labels, *columns])),
        placeholder="Automatic",
        select_all=False,
        width=260,
        **bound_widget(f"{source.id}.column", columns, choose),
    )


def format_controls(visitor: VisitorData) -> None:
    source = visitor.current
    document, tests = source.document, source.tests()
    with st.container(horizontal=True):
        _column_menu(source)
        if len(document.sheets) > 1:
            _menu(visitor, "Sheet", "sheet", _plain(document.sheets))
        if source.selection.matrix or not isinstance(tests, TableTests) or tests.found.blocks[0].is_matrix:
            _menu(visitor, "In a matrix, take", "matrix", MATRIX_PARTS, column=())
        _menu(visitor, "The cells hold", "scale", SCALES)
        st.number_input("Header row", 0, 5000, None, help="0 for none.", **_binding(visitor, "header_row"))
        _menu(visitor, "Decimal mark", "decimal", _plain(DECIMALS))
        if not document.sheets:
            _menu(visitor, "Separator", "separator", _plain(SEPARATORS))
            _menu(visitor, "Encoding", "encoding", _plain(_ENCODINGS))


def _shaded(source: Source, view: SheetView) -> Any:
    frame, tests = view.frame(), source.tests()
    if not isinstance(tests, TableTests):
        return frame
    marks = pd.DataFrame("", frame.index, frame.columns)
    for cell in first_tests(tests.found):
        if cell.sheet == view.name and cell.column in frame.columns and cell.row in frame.index:
            marks.loc[cell.row, cell.column] = _TAKEN
    return frame.style.apply(lambda _: marks, axis=None)


def _sheet_to_show(source: Source) -> SheetView:
    views, tests = sheet_views(source.document), source.tests()
    if len(views) == 1:
        return views[0]
    in_use = {cell.sheet for cell in first_tests(tests.found, 1)} if isinstance(tests, TableTests) else set()
    first = next((at for at, view in enumerate(views) if view.name in in_use), 0)
    key = f"{source.id}.sheet-shown"
    return views[st.selectbox("Show", range(len(views)), first, lambda at: views[at].name, key, width=320)]


def point_at_cells(source: Source) -> None:
    def use(cells: Iterable[str]) -> None:
        source.select(cells=tuple(cells), scale=None, skip_invalid=False)
        source.reading_view = "first cells"

    view = _sheet_to_show(source)
    st.markdown("To point at p-values, click the letter above their column, or drag over their cells.")
    numbers = view.frame(most_columns=1).index
    picked: Any = st.dataframe(
        _shaded(source, view),
        width="content",
        height=_ROW_HEIGHT * min(len(numbers), _ROWS_IN_VIEW) + 38,
        row_height=_ROW_HEIGHT,
        key=f"{source.id}.sheet.{view.name}",
        on_select="rerun",
        selection_mode=["multi-column", "multi-cell"],
        alt="The file's first rows, as they stand",
    ).selection
    cells = view.references(picked["columns"], [(numbers[row], letter) for row, letter in picked["cells"]])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label, key = (
            f"Use {listed(map(quoted, cells), most=3)}" if cells else "Use these cells",
            f"{source.id}.use",
        )
        st.button(
            safe(label), key, type="primary", disabled=not cells, on_click=held(key, lambda: use(cells))
        )
        typed = ", ".join(source.selection.cells)
        st.text_input(
            "Or type their place",
            placeholder="Or type their place, such as E4:E15",
            label_visibility="collapsed",
            width=280,
            **bound_widget(
                f"{source.id}.cells", typed, lambda text: use(map(str.strip, _PLACE.findall(text)))
            ),
        )
    if len(numbers) < view.n_rows:
        st.caption(f"The first {len(numbers):,} rows are shown. A whole column reaches to the file's end.")
