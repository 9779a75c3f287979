"""Results, put back into the shape that their p-values came in."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.tables.cells.columns import Column, stacked, text_column, unique
from fdrcore.tables.cells.numbers import Kind, is_missing
from fdrcore.tables.finding.block import Block, Cells
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.layout.table import Table
from fdrcore.tables.table_tests import TableTests

_P_EQUALS = r"^\s*[pP](?:[ _-]?val(?:ue)?)?\s*(?:[=:]|([<>≤≥]))\s*"
_HEADINGS = {"p": "p", "neglog10": "neglog10_p", "log10": "log10_p", "ln": "ln_p", "negln": "negln_p"}


@dataclass(frozen=True, eq=False)
class ResultColumns:
    """One method's results, with a value for each test."""

    key: str
    adjusted: Floats
    rejected: Bools
    listed: Bools  # what a table of discoveries keeps
    further: Mapping[str, np.ndarray]  # by heading, in which {} stands for the key


@dataclass(frozen=True, eq=False)
class Sheet:
    title: str
    names: list[str]
    columns: list[Any]  # text, floats or booleans
    source: Table
    marked: Mapping[int, Ints] = field(default_factory=dict)  # in a matrix, each column's rows of discoveries

    def __len__(self) -> int:
        return len(self.columns[0])


def _typed(values: np.ndarray) -> Any:
    return pa.chunked_array([pa.array(values, from_pandas=True)])


def _with_results(
    sheet: Sheet, outcomes: Sequence[ResultColumns], parts: Mapping[str, slice], found_only: bool
) -> Sheet:
    """`parts` has, for the end of each new heading, the tests that go under it."""
    names, columns, found = list(sheet.names), list(sheet.columns), np.zeros(len(sheet), dtype=bool)
    for outcome in outcomes:
        for ending, part in parts.items():
            # A method's new columns all get the same number, whichever of them clashes.
            used = [name.partition("_")[2] for name in names if name.startswith(("adjusted_", "rejected_"))]
            key = unique([*dict.fromkeys(used), outcome.key + ending], "{}_{}")[-1]
            # The rank is the same for every method, unless each learned its own weights.
            further = {
                name: values
                for name, values in outcome.further.items()
                if name != "rank"
                or outcome is outcomes[0]
                or not np.array_equal(values, outcomes[0].further[name], equal_nan=True)
            }
            names += [f"adjusted_{key}", f"rejected_{key}"]
            names += [heading.format(key) if "{}" in heading else heading + ending for heading in further]
            columns += [
                _typed(values[part]) for values in (outcome.adjusted, outcome.rejected, *further.values())
            ]
            found |= outcome.listed[part]
    own = len(sheet.names)
    names[own:] = unique([*dict.fromkeys(names[:own]), *names[own:]], "{}_{}")[-(len(names) - own) :]
    return replace(
        sheet,
        names=names,
        columns=[column.filter(pa.array(found)) for column in columns] if found_only else columns,
    )


def _as_list(block: Block, title: str) -> Sheet:
    """A row for each test, where a matrix has no room for what is asked."""
    names = text_column(block.names_of(np.arange(len(block))))
    return Sheet(title, ["test", "p"], [names, block.typed], block.table)


def _is_list_of_reports(block: Block) -> bool:
    """Pasted lines such as `t(28) = 2.1, p = .04`."""
    table = block.table
    return bool(block.pattern) and not table.names and len(block.labels) == 1 and len(block) == len(table)


def _headed(block: Block, title: str) -> Sheet:
    """A table that came with no header gets one, and its p-values lose their `p =`."""
    table = block.table
    names, columns = list(table.labels), list(table.columns)
    if block.name_column is not None:
        names[table.positions[block.name_column]] = "test"
    for at, label in enumerate(block.labels):
        position = table.positions[label]
        if block.pattern:
            stated = pc.struct_field(pc.extract_regex(table[label], block.pattern), "p").fill_null("ns")
            names[position] = "result"
            names, columns = [*names, "p"], [*columns, stated]
        else:
            columns[position] = pc.replace_substring_regex(table[label], _P_EQUALS, r"\1")
            if len(block.labels) == 1:
                names[position] = _HEADINGS[block.scale_of(at)]
    return Sheet(title, names, columns, table)


def _as_text(adjusted: Floats, kinds: Ints) -> Column:
    """To the 15 figures that a spreadsheet keeps, so that 0.03 does not end in 0002."""
    scale = 10.0 ** (14 - np.floor(np.log10(np.clip(adjusted, 1e-8, 1))))
    tidy = np.where(adjusted >= 1e-8, (adjusted * scale).round() / scale, adjusted)
    text = pc.cast(_typed(tidy), pa.string()).fill_null("")
    bounded = np.isin(kinds, (Kind.BELOW, Kind.ROUNDED_ZERO)) & (adjusted < 1)
    return (
        pc.if_else(pa.array(bounded), pc.binary_join_element_wise("<", text, ""), text)
        if bounded.any()
        else text
    )


def _inside(pattern: str) -> Callable[[str, str], str]:
    def put(cell: str, value: str) -> str:
        found = re.search(pattern, cell)
        return cell[: found.start("p")] + value + cell[found.end("p") :] if found else cell

    return put


def _only_triangle(block: Block) -> str:
    """Where the adjusted values are, if the other triangle keeps numbers of its own."""
    size, cells = len(block.table), block.cells
    both_written = block.mirrored is not None and (block.mirrored.rows != cells.rows).any()
    if not block.of_pairs or both_written or size != len(block.labels):
        return ""
    whole = stacked([block.table[label] for label in block.labels])
    if is_missing(whole.take(block.flat(Cells(cells.columns, cells.rows)))).all():
        return ""
    above, below = (cells.rows < cells.columns).all(), (cells.rows > cells.columns).all()
    return f" {'above' if above else 'below'} the diagonal" if above or below else ""


def _as_matrix(
    block: Block, title: str, outcome: ResultColumns, part: slice, kinds: Ints, decimal: str
) -> Sheet:
    """Each p-value gives way to its adjusted value, and the corner says so."""
    table, text, rejected = block.table, _as_text(outcome.adjusted[part], kinds[part]), outcome.rejected[part]
    if decimal != ".":
        text = pc.replace_substring(text, ".", decimal)
    if block.pattern:
        text = text_column(list(map(_inside(block.pattern), block.typed.to_pylist(), text.to_pylist())))
    whole = stacked([table[label] for label in block.labels])
    source, found = np.arange(len(whole)), np.zeros(len(whole), dtype=bool)
    for cells in filter(None, (block.cells, block.mirrored)):
        source[block.flat(cells)], found[block.flat(cells)] = len(whole) + np.arange(len(block)), rejected
    whole = stacked([whole, text]).combine_chunks().take(source)
    names, columns, marked = list(table.names or table.labels), list(table.columns), {}
    for at, label in enumerate(block.labels):
        own = slice(at * len(table), (at + 1) * len(table))
        columns[table.positions[label]] = (
            pa.chunked_array([whole[own]]) if isinstance(whole, pa.Array) else whole[own]
        )
        marked[table.positions[label]] = np.flatnonzero(found[own])
    if 0 in marked:
        row_names = [
            name or str(at)
            for at, name in enumerate(table.labels if block.of_pairs else [""] * len(table), 1)
        ]
        names, columns = ["", *names], [text_column((row_names + [""] * len(table))[: len(table)]), *columns]
        marked = {at + 1: rows for at, rows in marked.items()}
    names[0] = f"adjusted_{outcome.key}{_only_triangle(block)}"
    return Sheet(title, names, columns, table, marked)


def _sheets_of_tables(
    tests: FoundTests, outcomes: Sequence[ResultColumns], found_only: bool, decimal: str
) -> Iterator[Sheet]:
    """Every row and column in its place. A matrix gives a sheet for each method."""
    for block, part in tests.parts():
        table, title = block.table, tests.table_name(block) if len(tests.blocks) > 1 else "Results"
        if not block.is_matrix:
            starts = range(part.start, part.stop, len(table))
            endings = [f"_{label}" if len(block.labels) > 1 else "" for label in block.labels]
            parts = {
                ending: slice(start, start + len(table))
                for ending, start in zip(endings, starts, strict=True)
            }
            own = Sheet(title, table.names, table.columns, table) if table.names else _headed(block, title)
            yield _with_results(own, outcomes, parts, found_only)
        elif _is_list_of_reports(block):
            yield _with_results(_headed(block, title), outcomes, {"": part}, found_only)
        elif found_only or any(outcome.further for outcome in outcomes):
            yield _with_results(_as_list(block, title), outcomes, {"": part}, found_only)
        else:
            for outcome in outcomes:
                named = title if len(outcomes) == 1 else f"{title}, {outcome.key}"
                yield _as_matrix(block, named, outcome, part, tests.kinds, decimal)


def _plain_sheet(tests: Tests) -> Sheet:
    """For tests that came in no table: a row for each, with its name, its other columns and its p-value."""
    every = np.arange(len(tests.p))
    beside = [tests.values(label, every) for label in tests.columns]
    names = unique([tests.name_heading or "test", *tests.columns, tests.heading or "p"], "{}_{}")
    columns = [
        text_column(values) if isinstance(values, list) else _typed(values)
        for values in (tests.names_of(every), *beside, tests.p)
    ]
    return Sheet("Results", names, columns, Table(names, [], every + 1, "an array"))


def sheets_of(
    tests: Tests, outcomes: Sequence[ResultColumns], found_only: bool = False, decimal: str = "."
) -> list[Sheet]:
    if isinstance(tests, TableTests):
        return list(_sheets_of_tables(tests.found, outcomes, found_only, decimal))
    return [_with_results(_plain_sheet(tests), outcomes, {"": slice(None)}, found_only)]


def text_sheet(title: str, heading: str, lines: Sequence[str]) -> Sheet:
    columns = [text_column(lines)]
    return Sheet(title, [heading], columns, Table([heading], columns, np.arange(len(lines)) + 1, "text"))


def dialect_of(tests: Tests) -> tuple[str, str]:
    """The separator and the decimal mark with which the user's own spreadsheet opens a CSV file."""
    if not isinstance(tests, TableTests):
        return ",", "."
    decimal = tests.table.decimal
    return ";" if tests.table.separator == ";" or decimal == "," else ",", decimal


def loses_nothing(tests: Tests) -> bool:
    """Whether the sheets hold all that the tests' file did."""
    return isinstance(tests, TableTests) and tests.is_whole_file


def merged(sheets: Sequence[Sheet]) -> list[Sheet]:
    """For a text file, tables with the same headings become one, with a column that tells them apart."""
    first = sheets[0]
    if len(sheets) == 1 or any(sheet.marked or sheet.names != first.names for sheet in sheets):
        return list(sheets)
    titles = stacked([text_column([sheet.title]).take(np.zeros(len(sheet), dtype=int)) for sheet in sheets])
    columns = [
        pa.chunked_array([chunk for sheet in sheets for chunk in sheet.columns[at].chunks], column.type)
        for at, column in enumerate(first.columns)
    ]
    return [
        replace(
            first,
            names=[unique([*dict.fromkeys(first.names), "table"], "{}_{}")[-1], *first.names],
            columns=[titles, *columns],
        )
    ]
