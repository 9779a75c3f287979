"""What counts as a test, and how the tests are grouped and weighted."""

from collections.abc import Callable, Iterable
from functools import partial

import pyarrow.compute as pc
import streamlit as st

from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Tests
from fdrcore.diagnostics.outcome import CONDITION
from fdrcore.procedures.classic import LSU
from fdrcore.tables.layout.table import Table
from fdrcore.tables.table_tests import TableTests
from fdrcore.ui.analyze.settings import METHOD
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.display import code
from fdrcore.ui.sources import Source

_MOST_VALUES_OFFERED = 200
_TRUNCATED = ("cut-list", "maybe-truncated")
_ANY_VALUE = "(any value: the cell is not missing)"


def wants_total(source: Source) -> bool:
    """Whether the total stands beside the answer, and so not among the options."""
    study = source.outcome()
    looks_truncated = isinstance(study, Study) and any(one.code in _TRUNCATED for one in study.notices)
    return source.options.has_total or looks_truncated


def total_control(source: Source) -> None:
    """With families, the total is that of each."""
    chosen = source.options
    each = chosen.n_tests is None and bool(chosen.grouped or chosen.n_tests_each)
    name = "n_tests_each" if each else "n_tests"
    st.number_input(
        "Total number of tests in each family" if each else "Total number of tests",
        1,
        10**15,
        None,
        placeholder="Every test that was run",
        help="If the file lists only the smallest p-values, how many tests were made. The unlisted ones "
        "count as p = 1.",
        width=320,
        **bound_widget(
            f"{source.id}.{name}", getattr(chosen, name), lambda total: source.select(**{name: total})
        ),
    )


def _offered(source: Source, chosen: Iterable[str | None]) -> list[str]:
    """A column that another table had stays on offer, so that it can be cleared."""
    tests = source.tests()
    labels = tests.columns if isinstance(tests, Tests) else []
    if isinstance(tests, TableTests):
        labels = tests.table.labels
    return list(dict.fromkeys([*labels, *filter(None, chosen)]))


def _column(source: Source, label: str, name: str, none: str, help: str) -> None:
    value = getattr(source.options, name)
    binding = bound_widget(f"{source.id}.{name}", value, lambda column: source.select(**{name: column}))
    st.selectbox(label, _offered(source, [value]), None, placeholder=none, help=help, **binding)


def _columns(
    source: Source,
    label: str,
    chosen: Iterable[str],
    change: Callable[[list[str]], None],
    none: str,
    help: str,
) -> None:
    binding = bound_widget(f"{source.id}.{label}", list(chosen), change)
    st.multiselect(label, _offered(source, chosen), placeholder=none, help=help, select_all=False, **binding)


def _row_filters(source: Source, table: Table) -> None:
    chosen = dict.fromkeys(source.selection.present, _ANY_VALUE) | dict(source.selection.where)
    conditions = {column: chosen[column] for column in _offered(source, chosen) if column in chosen}

    def keep(new: dict[str, str]) -> None:
        source.select(
            where=[(column, value) for column, value in new.items() if value != _ANY_VALUE],
            present=[column for column, value in new.items() if value == _ANY_VALUE],
        )

    def change(column: str, value: str) -> None:
        keep(conditions | {column: value})

    _columns(
        source,
        "Only rows where",
        conditions,
        lambda columns: keep({column: conditions.get(column, _ANY_VALUE) for column in columns}),
        "All rows",
        "Such as Cuffdiff's status being OK, or DESeq2's padj being present. " + CONDITION,
    )
    for column, value in conditions.items():
        cells = (
            pc.unique(table[column])[: _MOST_VALUES_OFFERED + 1].to_pylist()
            if column in table.positions
            else []
        )
        values = sorted({cell.strip() for cell in cells}) if len(cells) <= _MOST_VALUES_OFFERED else []
        binding = bound_widget(f"{source.id}.value.{column}", value, partial(change, column))
        st.selectbox(f"{code(column)} is", list(dict.fromkeys([_ANY_VALUE, *values, value])), **binding)


def _selecting(source: Source) -> None:
    def change(selecting: bool) -> None:
        source.select(select_families=selecting)
        if selecting:
            METHOD.set(LSU())

    chosen = source.options
    if chosen.grouped or chosen.select_families:
        st.toggle(
            "Select families first",
            help="For many families, most with no effect. Benjamini-Hochberg picks those that show one, and "
            "tests inside them at a stricter level. The FDR then holds on average over the selected "
            "families.",
            **bound_widget(f"{source.id}.selecting", chosen.select_families, change),
        )


def _pooling(source: Source, parts: str) -> None:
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


def design_controls(source: Source, tests: Tests) -> None:
    if tests.separable_parts:
        _pooling(source, tests.separable_parts)
    _columns(
        source,
        "Correct within each",
        source.options.by,
        lambda columns: source.select(
            by=columns, **({} if columns else {"select_families": False, "n_tests_each": None})
        ),
        "Pooled: all tests are one family",
        "A column such as cluster or contrast. Each of its groups is then corrected on its own.",
    )
    _selecting(source)
    if isinstance(tests, TableTests):
        _row_filters(source, tests.table)
    _column(
        source,
        "Learn weights from",
        "covariate",
        "No covariate",
        "Such as mean expression. Proved for independent tests only. For "
        "Benjamini-Hochberg and Storey. " + CONDITION,
    )
    _column(
        source,
        "Prior weights",
        "weights",
        "Equal",
        "Larger weights make a test easier to reject, at the others' cost. For Benjamini-Hochberg and "
        "Storey. " + CONDITION,
    )
    _column(
        source,
        "Importance weights",
        "importance",
        "Equal",
        "How much each discovery counts. The error rate becomes the weighted FDR: the weight of the false "
        "discoveries over that of all discoveries. For Benjamini-Hochberg and Storey.",
    )
    if not wants_total(source):
        total_control(source)
