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
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.tables.cells.columns import unique

MOST_ROWS = 5000
_MOST_COLUMNS, _FIRST_ROWS, _MOST_SOUGHT = 30, 11, 50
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


def _figures(value: float) -> str:
    return "" if np.isnan(value) else f"{value:.3g}"


def _p_and_adjusted(result: Result, at: int) -> list[str]:
    adjusted = result.adjusted.item(at)
    texts = [_figures(result.p[at]), _figures(adjusted)]
    if texts[1] and (float(texts[1]) <= result.alpha) != result.rejected[at]:
        texts[1] = f"{adjusted:.8g}"  # rounding would contradict the decision
    return [f"< {text}" for text in texts] if result.tests.upper_bounds[at] else texts


def show_first_rows(result: Result, rows: Ints, effects: Effects | None, matches: Ints | None) -> None:
    """Any tests that were found by name come before `rows`."""
    tests, sought = result.tests, [] if matches is None else matches[:_MOST_SOUGHT].tolist()
    shown = np.array(list(dict.fromkeys([*sought, *rows[:_FIRST_ROWS].tolist()])), dtype=np.intp)
    name = tests.name_heading if tests.name_heading and tests.has_name(tests.name_heading) else "Name"
    beside = {name: tests.names_of(shown)}
    beside |= {label: tests.texts(label, shown) for label in result.options.by[:2] if label != name}
    if effects:
        beside[effects.column] = list(map(_figures, effects.values[shown]))
    cells: list[list[Cell]] = []
    for at, first, *others in zip(shown.tolist(), *beside.values(), strict=True):
        plain = [(text, "") for text in (*others, *_p_and_adjusted(result, at))]
        decision = ("Yes", "passed") if result.rejected[at] else ("No", "")
        cells.append([(first, "taken" if at in sought else ""), *plain, decision])
    header = [*beside, "p", "Adjusted p", "Would pass" if unresolved(result.notices) else "Discovery"]
    plain_table(header, cells, "The tests with the smallest p-values", "first-rows")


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
