"""Tables on the screen."""

from collections.abc import Sequence
from html import escape

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.effects import Effects
from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Ints
from fdrcore.tables.cells.columns import unique

MOST_ROWS = 5000
_MOST_COLUMNS, _FIRST_ROWS = 30, 50
_TITLES = {
    "family": "Family",
    "tests": "Tests",
    "discoveries": "Discoveries",
    "cutoff": "Cut-off",
    "pi0": "π₀",
    "selected": "Selected",
}
_SIGNIFICANT = st.column_config.NumberColumn(format="%.4g")


Cell = tuple[str, str]  # its text, and its class in analyze.css


def plain_table(header: Sequence[str], rows: Sequence[Sequence[Cell]], alt: str, look: str) -> None:
    """For a few rows. Streamlit's grid takes longer to load and to draw than the rest of the page."""
    head = "".join(f"<th scope=col>{escape(text)}</th>" if text else "<td></td>" for text in header)
    body = "".join(
        "<tr>" + "".join(f'<td class="{mark}">{escape(text)}</td>' for text, mark in row) + "</tr>"
        for row in rows
    )
    st.html(
        f'<div class="plain-table {look}" tabindex=0 role=region aria-label="{escape(alt)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def show_first_rows(result: Result, rows: Ints, effects: Effects | None, matches: Ints | None) -> None:
    """Any tests that were found by name come before `rows`."""
    tests, sought = result.tests, [] if matches is None else matches[:_FIRST_ROWS].tolist()
    shown = np.array(list(dict.fromkeys([*sought, *rows[:_FIRST_ROWS].tolist()])), dtype=np.intp)
    numbers = {"p": tests.p, "Adjusted p": result.adjusted}
    if effects:
        numbers = {effects.column: effects.values, **numbers}
    cells: list[list[Cell]] = []
    for at, name in zip(shown, tests.names_of(shown), strict=True):
        texts = ["" if np.isnan(values[at]) else f"{values[at]:.3g}" for values in numbers.values()]
        decision = ("Yes", "passed") if result.rejected[at] else ("No", "")
        cells.append([(name, "taken" if at in sought else ""), *((text, "") for text in texts), decision])
    heading = tests.name_heading if tests.name_heading and tests.has_name(tests.name_heading) else "Name"
    plain_table([heading, *numbers, "Discovery"], cells, "The tests with the smallest p-values", "first-rows")


def rows_table(tests: Tests, rows: Ints, added: dict[str, object]) -> pd.DataFrame:
    """The tests' names and p-values, then `added`, then the user's other columns."""
    name, own = tests.name_heading, tests.heading if tests.one_a_row and not tests.from_logarithms else None
    rest = [label for label in tests.columns if tests.one_a_row and label not in (name, own)][:_MOST_COLUMNS]
    names = [name or "Test", own or "p", *added, *rest]
    columns = [
        tests.names_of(rows),
        tests.p[rows],
        *added.values(),
        *(tests.values(label, rows) for label in rest),
    ]
    return pd.DataFrame(dict(zip(unique(names, "{} ({})"), columns, strict=True)))


def show_rows(table: pd.DataFrame, total: int, alt: str) -> None:
    numbers = dict.fromkeys(table.select_dtypes(np.floating).columns, _SIGNIFICANT)
    st.dataframe(
        table,
        hide_index=True,
        placeholder="",
        column_config=numbers,
        alt=alt,
        height=min(36 + 35 * len(table), 390) + 2,
    )
    cut = f"The first {len(table):,} of {total:,} tests, smallest" if total > len(table) else "Smallest"
    st.caption(f"{cut} p-value first.")


def show_tallies(table: pd.DataFrame, alt: str) -> None:
    """A row for each family, with its discoveries, cut-off and π0."""
    st.dataframe(
        table.rename(columns=_TITLES),
        hide_index=True,
        placeholder="",
        column_config=dict.fromkeys([_TITLES["cutoff"], _TITLES["pi0"]], _SIGNIFICANT),
        alt=alt,
    )
