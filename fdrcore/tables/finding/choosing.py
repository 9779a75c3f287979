"""Which tables hold p-values, and which of them to take."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fdrcore.errors import InputError, unknown
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.numbers import read_cell
from fdrcore.tables.finding import beneath, columns, labelled, matrices, regression
from fdrcore.tables.finding.block import Block, Confidence, WhichCells
from fdrcore.tables.finding.computing import computed_block
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.finding.statistics import computable
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import counted, quoted

# The first shape that fits wins, and whole columns take what is left.
_SHAPES: tuple[Callable[[Table, Selection], Block | None], ...] = (
    regression.find,
    labelled.find,
    beneath.find,
    matrices.find,
)
_LONGEST_KEY = 7
_LEVELS = (0.0001, 0.001, 0.005, 0.01, 0.05, 0.1, 1)
_KEY_ENTRY = re.compile(r"(?i)[\W_]*(?:n\.?s\.?)?\W*|.{0,20}(?:significant|trend|marginal)\W*")


def find_block(table: Table, selection: Selection) -> Block:
    if selection.statistics:
        return computed_block(table, selection.statistics)
    for find in _SHAPES:
        if (block := find(table, selection)) is not None:
            return block
    return columns.find(table, selection)


def _is_key(block: Block) -> bool:
    """Of significance stars: the usual levels, each beside a symbol in place of a test's name."""
    table = block.table
    beside = [label for label in table.labels if label not in block.labels]
    if len(table) > _LONGEST_KEY or not beside:
        return False
    values = [read_cell(cell)[1] for cell in block.typed.to_pylist()]
    symbols = table[beside[0]].to_pylist()
    only_levels = not any(value > 0 and value not in _LEVELS for value in values)
    return only_levels and any(symbols) and all(map(_KEY_ENTRY.fullmatch, symbols))


def _confidence(table: Table) -> Confidence:
    try:
        block = find_block(table, Selection())
        return Confidence.NONE if _is_key(block) else block.confidence
    except InputError as error:
        return error.confidence if isinstance(error, WhichCells) else Confidence.NONE


@dataclass(frozen=True, eq=False)
class TableIndex:
    """A file's tables, by what they hold."""

    tables: Sequence[Table]
    confidences: dict[Table, Confidence]
    holding: list[Table]  # those that a user can choose among, by number

    @staticmethod
    def of(tables: Sequence[Table]) -> "TableIndex":
        confidences = {table: _confidence(table) if len(tables) > 1 else Confidence.NAMED for table in tables}
        visible = [table for table in tables if not table.hidden and confidences[table]]
        usable = (
            visible
            or [table for table in tables if confidences[table]]
            or sorted(tables, key=lambda table: table.hidden)[:1]
        )
        best = min(max(confidences[table] for table in usable), Confidence.LIKELY)
        return TableIndex(tables, confidences, [table for table in usable if confidences[table] >= best])

    @staticmethod
    def of_blocks(blocks: Sequence[Block]) -> "TableIndex":
        tables = [block.table for block in blocks]
        return TableIndex(tables, dict.fromkeys(tables, Confidence.NAMED), tables)

    @property
    def holds_p_values(self) -> bool:
        return any(map(_confidence, self.holding))

    def source_of(self, table: Table) -> Table:
        """A block's table may have been rearranged, or have gained a column."""
        return next(one for one in self.tables if one.row_numbers is table.row_numbers)

    def name_of(self, table: Table) -> str:
        """Its sheet or title, or else its number; no two are alike."""
        neighbours = [other for other in self.holding if other.sheet == table.sheet]
        if table.sheet is not None and neighbours in ([table], []):
            return table.sheet
        if table.title and sum(other.title == table.title for other in neighbours) == 1:
            own = table.title
        else:
            own = f"table {neighbours.index(table) + 1}" if table in neighbours else "a table"
        return own if table.sheet is None else f"{table.sheet}, {own}"


def tables_taken(table_index: TableIndex, selection: Selection) -> list[Table]:
    holding = table_index.holding

    def has_columns(table: Table) -> bool:
        if selection.statistics == "auto":
            return bool(computable(table))
        return all(map(table.find, [*selection.column, *selection.statistic_columns]))

    if isinstance(selection.table, int):
        if selection.table > len(holding):
            raise InputError(
                f"There is no table {selection.table}: p-values were found in "
                f"{counted(len(holding), 'table')}.",
                Remedy("Choose one of those", {"table": Placeholder("N")}),
                Remedy("Take them all", {"table": "all"}),
                POINT,
            )
        return [holding[selection.table - 1]]
    if selection.table == "all" and selection.statistics:
        return list(filter(has_columns, holding)) or holding
    if selection.table == "all":
        return [
            table for table in holding if not selection.column or any(map(table.find, selection.column))
        ] or holding
    in_order = sorted(
        table_index.tables,
        key=lambda table: (table not in holding, table.hidden, -table_index.confidences[table]),
    )
    return [next(filter(has_columns, in_order), in_order[0])]


def choose(table_index: TableIndex, selection: Selection) -> list[Block]:
    taken = tables_taken(table_index, selection)
    for name in selection.column:
        if not any(table.find(name) for table in taken):
            raise InputError(unknown("column", name, taken[0].labels).cause, POINT)
    blocks = []
    for table in taken:
        own = replace(selection, column=tuple(filter(table.find, selection.column)))
        try:
            blocks.append(find_block(table, own))
        except InputError as error:
            if len(table_index.tables) > 1:
                error.cause = f"In {quoted(table_index.name_of(table))}: {error.cause}"
            raise
    return blocks
