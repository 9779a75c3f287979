"""From a file's tables to two groups of samples. The user's options name the layout: nothing is guessed."""

from collections import Counter
from collections.abc import Iterator

from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError, unknown
from fdrcore.measurements.cells import check_decimal_commas, labels_in, with_header
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.in_columns import find_row, labelled_by_a_row, matched_by_patterns, top_rows
from fdrcore.measurements.in_rows import long_format, samples_in_rows
from fdrcore.measurements.patterns import matching
from fdrcore.measurements.samples import Samples
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.layout.table import Table
from fdrcore.tables.read import Document
from fdrcore.text import counted, listed, quoted


def readings(document: Document) -> Iterator[Table]:
    """Each table, visible ones first; and one that seemed to have no header, also with one."""
    for table in sorted(document.table_index.tables, key=lambda table: table.hidden):
        if table.names is None and document.format.header_row is None and len(table) > 1:
            yield table
            yield with_header(table)
        else:
            yield table


def _has_the_groups(table: Table, comparison: Comparison) -> bool:
    if comparison.group is not None:
        return bool(table.find(comparison.group) or (table.names and find_row(table, comparison.group)))
    return (
        comparison.has_groups
        and table.names is not None
        and all(matching(table, one) for one in (*comparison.first, *comparison.second))
    )


def table_for(document: Document, comparison: Comparison) -> Table:
    """The first table that has the groups. Failing that, the one whose names a message should list."""
    tables = list(readings(document))
    named = [table for table in tables if table.names is not None or document.format.header_row == 0]
    return next((one for one in tables if _has_the_groups(one, comparison)), (named or tables)[0])


def _header_gives_the_groups(table: Table, label: str) -> bool:
    """As in `Group, ctl, ctl, drug, drug`, over a first column that names the features."""
    headings, cells = (
        labels_in(table.names or []),
        list(filter(None, labels_in(table[table.labels[0]][:1000]))),
    )
    repeats = max(Counter(filter(None, headings)).values(), default=0) > 1
    return label == table.labels[0] and repeats and 2 * len(set(cells)) > len(cells)


def _by_layout(table: Table, comparison: Comparison) -> Samples:
    if comparison.group is None:
        return matched_by_patterns(table, comparison)
    if comparison.value is not None:
        return long_format(table, table.label_of(comparison.group), comparison)
    column = table.find(comparison.group)
    if column is not None and not _header_gives_the_groups(table, column):
        return samples_in_rows(table, column, comparison)
    if find_row(table, comparison.group) is None:
        raise unknown("column or row", comparison.group, [*table.labels, *top_rows(table)])
    return labelled_by_a_row(table, comparison)


def _check_rows(table: Table) -> list[Notice]:
    if misplaced := sorted({*table.misaligned, *(table.short if table.loose else ())}):
        raise InputError(
            f"The cells do not line up with the header in {table.rows_named(misplaced)}. Correct the file, "
            "with NA for each missing value."
        )
    if not table.short:
        return []
    cause = f"There are fewer cells than headings in {table.rows_named(table.short)}."
    return [Notice("short-rows", f"{cause} The last ones count as missing: check that no earlier one is.")]


def _other_tables(document: Document, table: Table, comparison: Comparison) -> list[Notice]:
    others = [
        one for one in readings(document) if _is_another(one, table) and _has_the_groups(one, comparison)
    ]
    notices = []
    if sheets := list(dict.fromkeys(one.sheet for one in others if one.sheet != table.sheet)):
        cause = (
            f"Only {quoted(table.sheet)} was read, but the groups are also in "
            f"{listed(map(quoted, sheets), most=6)}."
        )
        notices.append(
            Notice("several-sheets", cause, (Remedy("Choose another sheet", {"sheet": Placeholder("NAME")}),))
        )
    if beside := [one for one in others if one.sheet == table.sheet]:
        cause = (
            f"Only rows {table.row_numbers[0]} to {table.row_numbers[-1]} were read. The groups are also in "
            f"{counted(len(beside), 'other table')}, under a header of its own. To test those too, join them."
        )
        notices.append(Notice("several-tables", cause))
    return notices


def _is_another(one: Table, table: Table) -> bool:
    """Every reading of one table ends at the same cell."""
    return (one.sheet, one.first_column, one.row_numbers[-1], one.title) != (
        table.sheet,
        table.first_column,
        table.row_numbers[-1],
        table.title,
    )


def read_samples(document: Document, comparison: Comparison) -> tuple[Table, Samples]:
    comparison.check_layout()
    table = table_for(document, comparison)
    if document.format.decimal is None:
        check_decimal_commas(table)
    notices = [*_check_rows(table), *_other_tables(document, table, comparison)]
    return table, _by_layout(table, comparison).noting(*notices)
