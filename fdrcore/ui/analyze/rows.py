"""Long tables, which scroll."""

from typing import Literal

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Ints
from fdrcore.tables.cells.columns import unique

MOST_ROWS = 5000
_MOST_COLUMNS = 30
_TITLES = {
    "family": "Family",
    "label": "Method",
    "tests": "Tests",
    "discoveries": "Discoveries",
    "cutoff": "Cut-off",
    "pi0": "π₀",
    "guarantee": "Proved",
    "selected": "Selected",
}
_SIGNIFICANT = st.column_config.NumberColumn(format="%.4g")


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


def show_tallies(table: pd.DataFrame, alt: str, height: Literal["auto", "content"] = "auto") -> None:
    """A row for each family or method, with its discoveries, cut-off and π0."""
    st.dataframe(
        table.rename(columns=_TITLES),
        hide_index=True,
        height=height,
        placeholder="",
        column_config=dict.fromkeys([_TITLES["cutoff"], _TITLES["pi0"]], _SIGNIFICANT),
        alt=alt,
    )
