"""Which tables hold p-values, and which of them to take."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.finding import beneath, columns, labelled, matrices, regression
from fdrcore.tables.finding.block import Block, Confidence, WhichCells
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import counted, listed, quoted

# The first shape that fits wins, and whole columns take what is left.
_SHAPES: tuple[Callable[[Table, Selection], Block | None], ...] = (
    regression.find,
    labelled.find,
    beneath.find,
    matrices.find,
)


def find_block(table: Table, selection: Selection) -> Block:
    for find in _SHAPES:
        if (block := find(table, selection)) is not None:
            return block
    return columns.find(table, selection)


def _confidence(table: Table) -> Confidence:
    try:
        return find_block(table, Selection()).confidence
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

    @property
    def holds_p_values(self) -> bool:
        return any(map(_confidence, self.holding))

    def name_of(self, table: Table) -> str:
        """Its sheet or title, or else its number; no two are alike."""
        neighbours = [other for other in self.holding if other.sheet == table.sheet]
        if table.sheet is not None and neighbours in ([table], []):
            return table.sheet
        titled = table.title and sum(other.title == table.title for other in neighbours) == 1
        own = (
            table.title
            if titled
            else f"table {neighbours.index(table) + 1}"
            if table in neighbours
            else "a table"
        )
        return own if table.sheet is None else f"{table.sheet}, {own}"


def tables_taken(table_index: TableIndex, selection: Selection) -> list[Table]:
    holding = table_index.holding

    def has_columns(table: Table) -> bool:
        return all(map(table.find, selection.column))

    if isinstance(selection.table, int):
        if selection.table > len(holding):
            raise InputError(
                f"There is no table {selection.table}: p-values were found in "
                f"{counted(len(holding), 'table')}.",
                Remedy("Choose one of those", {"table": Placeholder("N")}),
                Remedy("Take them all", {"table": "all"}),
            )
        return [holding[selection.table - 1]]
    if selection.table == "all":
        return [
            table for table in holding if not selection.column or any(map(table.find, selection.column))
        ] or holding
    in_order = sorted(
        table_index.tables,
        key=lambda table: (table not in holding, table.hidden, -table_index.confidences[table]),
    )
    return [next(filter(has_columns, in_order), in_order[0])]


def _all_of_them(what: str, changes: dict[str, object]) -> tuple[Remedy, ...]:
    return (
        Remedy(f"Pool all the {what}s", changes | {"separately": False}),
        Remedy(f"Correct each {what} on its own", changes | {"separately": True}),
    )


def _other_tables(table_index: TableIndex, taken: list[Table]) -> list[Notice]:
    findings, rest = [], [table for table in table_index.holding if table not in taken]
    read = listed(quoted(table_index.name_of(table)) for table in taken[:4])
    for code, what, others in (
        ("several-tables", "table", [table for table in rest if table.sheet in {one.sheet for one in taken}]),
        (
            "several-sheets",
            "sheet",
            [table for table in rest if table.sheet not in {one.sheet for one in taken}],
        ),
    ):
        if others:
            message = (
                f"The tests come from {read}, but there are also p-values in "
                f"{listed((quoted(table_index.name_of(table)) for table in others), most=6)}."
            )
            another = Remedy(
                f"Choose another {what}", {what: Placeholder("N" if what == "table" else "NAME")}
            )
            every = _all_of_them(what, {"table": "all", "column": ()})
            findings.append(Notice(code, message, (*every, another)))
    return findings


def _other_columns(blocks: list[Block]) -> list[Notice]:
    if not (others := list(dict.fromkeys(label for block in blocks for label in block.others))):
        return []
    taken = list(dict.fromkeys(label for block in blocks for label in block.labels))
    message = (
        f"The p-values come from {listed(map(quoted, taken), most=6)}, but there are also some in "
        f"{listed(map(quoted, others), most=6)}."
    )
    every = sorted(dict.fromkeys(taken + others), key=lambda label: blocks[0].table.positions.get(label, 0))
    another = Remedy("Choose another column", {"column": Placeholder("NAME")})
    pooled_or_not = _all_of_them("column", {"column": tuple(every), "scale": None})
    return [Notice("several-columns", message, (*pooled_or_not, another))]


def choose(table_index: TableIndex, selection: Selection) -> tuple[list[Block], list[Notice]]:
    taken = tables_taken(table_index, selection)
    for name in selection.column:
        if not any(table.find(name) for table in taken):
            taken[0].label_of(name)
    blocks = []
    for table in taken:
        own = replace(selection, column=tuple(filter(table.find, selection.column)))
        try:
            blocks.append(find_block(table, own))
        except InputError as error:
            if len(table_index.tables) > 1:
                error.cause = f"In {quoted(table_index.name_of(table))}: {error.cause}"
            raise
    return blocks, [*_other_tables(table_index, taken), *_other_columns(blocks)]
