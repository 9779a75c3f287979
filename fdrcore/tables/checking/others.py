"""The columns, rows, tables and sheets of p-values that were not taken."""

import re
from collections.abc import Iterator

import pyarrow.compute as pc

from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.columns import sample, text_column
from fdrcore.tables.finding.choosing import find_block
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import listed, quoted

_MOST_NAMED = 6
_TABLES_COMPARED = 10
# Two p-values with this many digits do not both come again by chance.
_PRECISE, _FEWEST_REPEATED = re.compile(r"[1-9]\D?\d{4}"), 2


def _names(names: list[str]) -> str:
    return listed(map(quoted, dict.fromkeys(names)), most=_MOST_NAMED)


def _all_of_them(what: str, changes: dict[str, object]) -> tuple[Remedy, ...]:
    return (
        Remedy(f"Pool all the {what}s", changes | {"separately": False}),
        Remedy(f"Correct each {what} on its own", changes | {"separately": True}),
    )


def _repeats_tests(found: FoundTests, table: Table) -> bool:
    """As a sheet of the significant rows does."""
    try:
        cells = set(filter(_PRECISE.search, sample(find_block(table, Selection()).typed)))
    except InputError:
        return False
    again = pc.is_in(found.blocks[0].typed, text_column(list(cells)).combine_chunks())
    return len(pc.unique(found.blocks[0].typed.filter(again))) == len(cells) >= _FEWEST_REPEATED


def _other_tables(found: FoundTests) -> Iterator[Notice]:
    index = found.table_index
    taken = [index.source_of(block.table) for block in found.blocks]
    sheets = {table.sheet for table in taken}
    for code, what, placeholder in (("several-tables", "table", "N"), ("several-sheets", "sheet", "NAME")):
        others = [
            table
            for table in index.holding
            if table not in taken and (table.sheet in sheets) == (what == "table")
        ]
        if not others:
            continue
        message = (
            f"The tests come from {_names(list(map(index.name_of, taken)))}, but there are also p-values "
            f"in {_names(list(map(index.name_of, others)))}."
        )
        remedies = _all_of_them(what, {"table": "all", "column": ()})
        if copies := [table for table in others[:_TABLES_COMPARED] if _repeats_tests(found, table)]:
            message += f" Those in {_names(list(map(index.name_of, copies)))} are among the tests already."
            remedies = ()
        yield Notice(
            code, message, (*remedies, Remedy(f"Choose another {what}", {what: Placeholder(placeholder)}))
        )


def _other_columns(found: FoundTests) -> Iterator[Notice]:
    if others := [label for block in found.blocks for label in block.others]:
        taken = [label for block in found.blocks for label in block.labels]
        positions = found.blocks[0].table.positions
        every = sorted(dict.fromkeys(taken + others), key=lambda label: positions.get(label, 0))
        yield Notice(
            "several-columns",
            f"The p-values come from {_names(taken)}, but there are also some in {_names(others)}.",
            (
                *_all_of_them("column", {"column": tuple(every), "scale": None}),
                Remedy("Choose another column", {"column": Placeholder("NAME")}),
            ),
        )


def other_notices(found: FoundTests) -> Iterator[Notice]:
    yield from _other_tables(found)
    yield from _other_columns(found)
    for block in found.blocks:
        if block.other_rows:
            names = _names(list(block.other_rows))
            yield Notice(
                "stray-values", f"The rows of {names} hold p-values too, and were not counted as tests."
            )
        if block.other_cells:
            places = listed(block.other_cells, most=_MOST_NAMED)
            yield Notice("stray-values", f"Outside the cells chosen, there may be more p-values in {places}.")
