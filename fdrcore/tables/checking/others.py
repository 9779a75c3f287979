"""The columns, rows, tables and sheets of p-values that were not taken."""

from collections.abc import Iterator

from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.finding.found import FoundTests
from fdrcore.text import listed, quoted

_MOST_NAMED = 6


def _names(names: list[str]) -> str:
    return listed(map(quoted, dict.fromkeys(names)), most=_MOST_NAMED)


def _all_of_them(what: str, changes: dict[str, object]) -> tuple[Remedy, ...]:
    return (
        Remedy(f"Pool all the {what}s", changes | {"separately": False}),
        Remedy(f"Correct each {what} on its own", changes | {"separately": True}),
    )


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
        if others:
            yield Notice(
                code,
                f"The tests come from {_names(list(map(index.name_of, taken)))}, but there are also p-values "
                f"in {_names(list(map(index.name_of, others)))}.",
                (
                    *_all_of_them(what, {"table": "all", "column": ()}),
                    Remedy(f"Choose another {what}", {what: Placeholder(placeholder)}),
                ),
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
