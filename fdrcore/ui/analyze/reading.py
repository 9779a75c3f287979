"""Which cells were taken as p-values; or, if none were, the question that finds them."""

import re
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from fdrcore.analysis.tests import Tests
from fdrcore.errors import InputError
from fdrcore.examples import EXAMPLES
from fdrcore.measurements.group_tests import GroupTests
from fdrcore.messages import Remedy, beside_buttons
from fdrcore.tables.finding.block import NoTestsError, WhichCells
from fdrcore.tables.options import Question
from fdrcore.tables.preview import other_columns
from fdrcore.tables.table_tests import TableTests
from fdrcore.text import counted, quoted
from fdrcore.ui.analyze.folds import fold
from fdrcore.ui.analyze.measuring import group_controls, offer_groups
from fdrcore.ui.analyze.remedies import follow, remedy_buttons
from fdrcore.ui.analyze.rows import Cell, plain_table
from fdrcore.ui.analyze.sheet import format_controls, point_at_cells, table_menu
from fdrcore.ui.binding import bound_widget, held
from fdrcore.ui.display import safe
from fdrcore.ui.sources import EXAMPLE, Source, VisitorData

_FIRST_ROWS, _FIRST_COLUMNS, _MOST_CANDIDATES = 3, 8, 4
_SPARE_DECIMALS = re.compile(r"([.,]0*\d{4})\d{3,}")


def _summary(source: Source, tests: Tests) -> str:
    if isinstance(tests, GroupTests):
        return f"{source.title}: {tests.brief}"
    if not isinstance(tests, TableTests):
        return f"{source.title}: {tests.provenance.reading}"
    found, count = tests.found, counted(int(np.count_nonzero(~np.isnan(tests.p))), "p-value")
    place = ""
    if len(found.blocks) > 1:
        place = f" in {len(found.blocks):,} tables"
    elif tests.table.names is not None or source.selection.cells:
        place = f" {found.blocks[0].place}"
    if len(found.blocks) == 1 and (tables := len(found.table_index.holding)) > 1:
        place += f" of {quoted(found.table_name(found.blocks[0]))}, one of {tables:,} tables"
    match = f", which {found.match}" if found.match else ""
    return f"{source.title}: {count}{place}{match}."


def _shortened(cell: str) -> str:
    """A long number loses its last decimals, where a narrow column would cut off its exponent."""
    return _SPARE_DECIMALS.sub(r"\1…", cell)


def _first_cells(tests: TableTests) -> None:
    """The first rows that hold tests, with the columns of names and p-values and those nearest to them."""
    block = tests.found.blocks[0]
    table, taken = block.table, block.cells_at(np.flatnonzero(~np.isnan(tests.p[: len(block)])))
    rows = np.flatnonzero(np.bincount(taken.rows))[:_FIRST_ROWS]  # np.unique takes 0.6 s for a million
    near = np.isin(taken.rows, rows)
    shaded = {(row, block.labels[at]) for row, at in zip(taken.rows[near], taken.columns[near], strict=True)}
    first = table.positions.get(block.labels[0], 0)
    wanted = sorted(
        table.labels, key=lambda label: (label != block.name_column, abs(table.positions[label] - first))
    )
    labels = sorted(wanted[:_FIRST_COLUMNS], key=table.positions.__getitem__)
    cells: list[list[Cell]] = [
        [
            (_shortened(table[label][row].as_py()), "taken" if (row, label) in shaded else "")
            for label in labels
        ]
        for row in rows.tolist()
    ]
    header = [label if tests.has_name(label) else "" for label in labels]
    plain_table(header, cells, "The first rows, with the p-values shaded", "first-cells")


def _view_button(source: Source, label: str, view: Any, **look: Any) -> None:
    key = f"{source.id}.view.{view}"
    st.button(label, key, on_click=held(key, lambda: setattr(source, "reading_view", view)), **look)


def _glance(visitor: VisitorData, tests: TableTests) -> None:
    source = visitor.current
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="glance"):
        _first_cells(tests)
        with st.container(horizontal=True, vertical_alignment="bottom", width="content"):
            table_menu(visitor)
            _view_button(source, "Looks right", "closed", icon=":material/check:")
            _view_button(source, "Choose other cells", "sheet", type="tertiary")
    others = other_columns(tests.found)
    offers = [Remedy(f"Use {quoted(label)}", {"column": label, "scale": None}) for label in others]
    remedy_buttons(offers[:_MOST_CANDIDATES], partial(follow, visitor), "candidates")


def _correct(visitor: VisitorData) -> None:
    point_at_cells(visitor.current)
    if controls := fold("Columns by name, logarithms, and the file's format", "format"):
        with controls:
            format_controls(visitor)


def _groups(visitor: VisitorData) -> None:
    group_controls(visitor)
    st.button("Look for p-values instead", type="tertiary", on_click=lambda: visitor.current.compare(None))


def show_reading(visitor: VisitorData, tests: Tests) -> None:
    source = visitor.current
    if source.origin == "example":
        example = EXAMPLES[EXAMPLE.value]
        st.markdown(f":blue-badge[Example] **{example.title}.** {example.about}")
        return

    def toggle(is_open: bool) -> None:
        source.reading_view = "first cells" if is_open else "closed"

    label = f"{safe(_summary(source, tests))} :primary[Check the reading]"
    binding = bound_widget(f"reading-{source.id}", source.reading_view != "closed", toggle)
    with st.expander(label, type="compact", **binding):
        if source.comparison is not None and source.reading_view != "closed":
            _groups(visitor)
        elif source.reading_view == "sheet":
            _correct(visitor)
        elif source.reading_view == "first cells" and isinstance(tests, TableTests):
            _glance(visitor, tests)


def ask_where(visitor: VisitorData, error: InputError) -> None:
    """In place of everything else, when the file was read but its tests were not found."""
    source, replaced = visitor.current, visitor.replaced
    found_none = source.comparison is None and isinstance(error, NoTestsError | WhichCells)
    if found_none and offer_groups(visitor):
        if pointing := fold("No, the file holds p-values", "pointing"):
            with pointing:
                _correct(visitor)
    elif found_none and any("cells" in remedy.changes for remedy in error.remedies):
        can_compute = any("statistics" in remedy.changes for remedy in error.remedies)
        st.header(
            "Shall we compute the p-values?" if can_compute else "Where are the p-values?", anchor=False
        )
        st.markdown(safe(f"{source.title}: {error.cause}"))
        remedy_buttons(error.remedies, partial(follow, visitor), "question")
        _correct(visitor)
    else:
        show = st.warning if isinstance(error, Question) else st.error
        show(safe(f"{source.title}: {beside_buttons(error)}"))
        remedy_buttons(error.remedies, partial(follow, visitor), "question")
        (_correct if source.comparison is None else _groups)(visitor)
    if replaced is not None and replaced is not source and replaced.origin != "example":
        st.button(
            safe(f"Go back to {replaced.title[0].lower()}{replaced.title[1:]}"),
            type="tertiary",
            on_click=lambda: visitor.use(visitor.replaced or visitor.current),
        )
