"""The table that goes into a paper."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fdrcore.analysis.result import Result
from fdrcore.arrays import Ints
from fdrcore.procedures.stepping import with_tolerance
from fdrcore.reports import rounding
from fdrcore.reports.extras import NO_EXTRAS, Extras, narrowed
from fdrcore.reports.paragraph import procedure_in_words
from fdrcore.reports.sentences import cautions, level, own_level_only
from fdrcore.tables.cells.numbers import Kind, decimals_typed, read_cell
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.finding.p_values import text_of
from fdrcore.text import counted

MOST_LISTED = 1000

_MOST_TESTS, _MOST_ROWS, _MOST_OWN_COLUMNS, _WIDEST_MATRIX = 50, 100, 6, 16
_UPPER_BOUNDS = (Kind.BELOW, Kind.ROUNDED_ZERO, Kind.TOO_SMALL)
_SET_TO_ONE = (Kind.ABOVE, Kind.NOT_SIGNIFICANT)


@dataclass(frozen=True)
class Printout:
    header: list[str]
    rows: list[list[str]]
    bold: list[list[bool]]
    note: str


def is_short(data: Dataset) -> bool:
    return len(data.sorted_p) <= _MOST_TESTS and (len(data.p) <= _MOST_ROWS or not data.tests.one_a_row)


def is_small_matrix(data: Dataset) -> bool:
    block, *others = data.tests.blocks
    return (
        block.is_matrix
        and not others
        and len(block.labels) <= _WIDEST_MATRIX
        and len(block) <= _WIDEST_MATRIX * _MOST_TESTS
    )


def _typed(data: Dataset, positions: Ints) -> list[str]:
    return data.tests.gathered(positions, lambda block, own: text_of(block).take(own).to_pylist())


def _adjusted(data: Dataset, result: Result, at: int, zero: bool) -> str:
    kind = data.tests.kinds[at]
    if kind in _SET_TO_ONE and not result.rejected[at]:
        return "ns"
    return rounding.p_value(result.adjusted[at], result.alpha, zero, bound=kind in _UPPER_BOUNDS)[0]


def _working(data: Dataset, result: Result, at: int, typed: str, zero: bool) -> list[str]:
    """p, rank, critical value, adjusted p and decision."""
    if np.isnan(p := data.p[at]):
        return [typed, "", "", "", ""]
    kind, threshold = data.tests.kinds[at], result.threshold[at]
    own = decimals_typed(typed) if data.scale == "p" else None
    decimals = max(own, 3) if own and own <= 5 else 3
    text, shown = rounding.p_value(p, threshold, zero, kind in _UPPER_BOUNDS, decimals)
    if kind in _SET_TO_ONE:
        text = typed.strip() if data.scale == "p" else "ns"
    critical = rounding.critical_value(threshold, p if text.startswith("<") else shown, zero)
    return [
        text,
        f"{result.rank[at]:.0f}",
        critical,
        _adjusted(data, result, at, zero),
        "Yes" if result.rejected[at] else "No",
    ]


def _p_alone(data: Dataset, at: int, in_working: str, zero: bool) -> str:
    """With no critical value beside it, which its rounding would have to allow for."""
    if data.tests.kinds[at] in _SET_TO_ONE:
        return in_working
    if data.p[at] == 0:
        return "0"
    return rounding.p_value(data.p[at], 0, zero, data.tests.kinds[at] in _UPPER_BOUNDS)[0]


def _note(data: Dataset, result: Result, shown: str, working: bool = False) -> str:
    """A table travels without its paragraph, so its note says what the adjustment was."""

    def remarks() -> Iterator[str]:
        if procedure := procedure_in_words(result):
            yield f"p-values were adjusted for {counted(result.m, 'test')} by {procedure}."
        else:
            yield "p-values were not adjusted."
        yield f"{shown} the discoveries {level(data, result)}."
        yield from filter(None, [own_level_only(result)])
        if working:
            yield from _on_the_working(data, result)
        if np.isin(data.tests.kinds, _UPPER_BOUNDS).any():
            yield "A p-value known only as a bound was counted as that bound."

    return " ".join([*cautions(result), "Note.", *remarks()])


def _on_the_working(data: Dataset, result: Result) -> Iterator[str]:
    """Why a decision may differ from what its own critical value says."""
    if data.design.prior or data.design.covariate:
        yield "Tests are ranked by p ÷ weight, and one of weight 0 is never a discovery."
    passing = data.p <= with_tolerance(result.threshold)
    if (result.rejected & ~passing).any():
        yield "Every test ranked before one that meets its critical value is a discovery too."
    if (passing & ~result.rejected & (result.threshold > 0)).any():
        yield "The procedure stops at the first test that misses its critical value."


def _shortened(effect: str) -> str:
    kind, value = read_cell(effect)
    return f"{value:#.3g}".rstrip(".") if len(effect) > 6 and kind is Kind.NUMBER else effect


def _keeps_own_columns(data: Dataset) -> bool:
    block, *others = data.tests.blocks
    return (
        bool(data.tests.one_a_row and not others and block.name_column)
        and len(block.table.labels) <= _MOST_OWN_COLUMNS + 1
    )


def _beside(data: Dataset, positions: Ints, whole: bool) -> dict[str, list[str]]:
    """The user's own columns if they are few; or else the names, groups and effect sizes."""
    tests = data.tests
    if whole and _keeps_own_columns(data):
        typed = dict(zip(data.table.labels, data.table.names or [], strict=False))
        return {
            label if typed.get(label) else " " * at: tests.along(label).take(positions).to_pylist()
            for at, label in enumerate(data.table.labels)
            if label != data.column
        }
    name = tests.blocks[0].name_column if tests.one_a_row else None
    labels = [
        label for label in dict.fromkeys([*data.selection.by, *tests.effect_columns[:2]]) if label != name
    ]
    columns = {
        name if name and data.table.names and not name.startswith("column ") else "Test": data.names_of(
            positions
        )
    }
    for label in labels:
        columns[label] = tests.along(label).take(positions).to_pylist()
        if label in tests.effect_columns:
            columns[label] = list(map(_shortened, columns[label]))
    return columns


def _list(data: Dataset, result: Result, positions: Ints, extras: Extras, whole: bool) -> Printout:
    beside = _beside(data, positions, whole)
    working = [
        _working(data, result, at, typed, extras.leading_zero)
        for at, typed in zip(positions, _typed(data, positions), strict=True)
    ]
    header = ["p", "Rank", "Critical value", "Adjusted p", "Discovery"]
    if not whole:
        header = ["p", "Adjusted p"]
        working = [
            [_p_alone(data, at, row[0], extras.leading_zero), row[3]]
            for at, row in zip(positions, working, strict=True)
        ]
    if extras.local_fdr and not result.why_no_local_fdr:
        header.append("Local fdr")
        working = [
            [*row, "" if np.isnan(value) else f"{value:.2g}"]
            for row, value in zip(working, result.local_fdr[positions], strict=True)
        ]
    rows = [[*own, *ours] for *own, ours in zip(*beside.values(), working, strict=True)]
    bold = [
        [False] * len(beside)
        + [bool(result.rejected[at]) and name in ("Adjusted p", "Discovery") for name in header]
        for at in positions
    ]
    shown = "In bold are" if whole else "Listed are some of" if extras.narrow else "Listed are"
    note = _note(data, result, shown, working=whole)
    # Among the user's own columns, p keeps its place.
    order = list(range(len(beside) + len(header)))
    if whole and _keeps_own_columns(data):
        order.insert(max(data.table.positions[str(data.column)], 1), order.pop(len(beside)))
    names, *rows = ([row[at] for at in order] for row in [[*beside, *header], *rows])
    return Printout(names, rows, bold, note)


def working_table(data: Dataset, result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Every test in the user's order, with the rows that only head a section."""
    positions = np.arange(len(data.p))
    keeps_every_row = data.tests.one_a_row and data.tests.set_aside == data.tests.headings.sum()
    wanted = ~np.isnan(data.p) | keeps_every_row
    return _list(data, result, positions[wanted], extras, whole=True)


def matrix_table(data: Dataset, result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    block = data.tests.blocks[0]
    placed = {
        (int(cells.rows[at]), int(cells.columns[at])): int(at)
        for cells in filter(None, (block.cells, block.mirrored))
        for at in np.flatnonzero(~np.isnan(data.p))
    }
    rows, columns = (sorted({place[axis] for place in placed}) for axis in (0, 1))
    if block.of_pairs and len(block.table) <= len(block.labels) + 1:  # a triangle's first row names a column
        rows = list(range(len(block.table)))
    names = block.names.take(rows).to_pylist() if block.names is not None else [str(row + 1) for row in rows]
    tests = [[placed.get((row, column)) for column in columns] for row in rows]
    return Printout(
        ["", *(block.labels[column] for column in columns)],
        [
            [name, *("" if at is None else _adjusted(data, result, at, extras.leading_zero) for at in row)]
            for name, row in zip(names, tests, strict=True)
        ],
        [[False, *(at is not None and bool(result.rejected[at]) for at in row)] for row in tests],
        _note(data, result, "The cells hold these values, and in bold are"),
    )


def discoveries_table(data: Dataset, result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Smallest p-value first."""
    part = narrowed(data, result, *extras.narrow) if extras.narrow else None
    positions = data.order[(part.kept if part else result.rejected)[data.order]]
    table = _list(data, result, positions[:MOST_LISTED], extras, whole=False)
    cut = f" These are the first {MOST_LISTED:,} of {len(positions):,}." * (len(positions) > MOST_LISTED)
    note = table.note + (f" {part.sentence}" if part else "") + cut
    return Printout(table.header, table.rows, [[False] * len(row) for row in table.rows], note)


def manuscript_table(data: Dataset, result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    if not (extras.discoveries_only or extras.narrow):
        if is_small_matrix(data) and not (extras.working and is_short(data)):
            return matrix_table(data, result, extras)
        if is_short(data):
            return working_table(data, result, extras)
    return discoveries_table(data, result, extras)
