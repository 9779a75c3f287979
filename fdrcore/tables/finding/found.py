"""What the finding stage hands on: the tests of a file, block after block."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.analysis.labels import MISSING_LABELS
from fdrcore.analysis.options import Options
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column, stacked
from fdrcore.tables.cells.headings import JOINT, names_effect, names_ratio
from fdrcore.tables.cells.numbers import Kind, read_numbers
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.choosing import TableIndex
from fdrcore.tables.finding.computing import offers
from fdrcore.tables.finding.filters import check_conditions, meeting_conditions, merged_copies
from fdrcore.tables.finding.matching import (
    Comparison,
    Verdict,
    best_comparison,
    match_in_words,
    quick_comparison,
)
from fdrcore.tables.finding.mirrored import repeats
from fdrcore.tables.finding.p_values import InvalidCells, PValueCells, p_values, text_of
from fdrcore.tables.finding.remedies import CHOOSE_COLUMN, POINT
from fdrcore.tables.finding.sections import headings, section_names
from fdrcore.tables.finding.statistics import STATED, Form, Statistic
from fdrcore.tables.finding.terms import intercepts
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import counted

_MOST_COLUMNS_CHECKED = 20


@dataclass(frozen=True, eq=False)
class CheckedColumn:
    """P-values, and how they compare with the statistics in their rows."""

    block: Block
    label: str
    start: int  # where its rows begin among the block's cells
    comparison: Comparison


def _checked(block: Block, tested: Bools) -> Iterator[CheckedColumn]:
    table = block.table
    if block.computed_from:
        return
    if block.pattern:
        cells = Table(
            ["p", STATED], [text_of(block), block.typed], block.cells.rows, table.form, decimal=table.decimal
        )
        stated = Statistic(Form((STATED,)), {STATED: STATED})
        if comparison := best_comparison(cells, "p", "p", np.flatnonzero(tested), [stated]):
            yield CheckedColumn(block, block.labels[0], 0, comparison)
    elif not block.is_matrix:
        for at, label in enumerate(block.labels[:_MOST_COLUMNS_CHECKED]):
            rows = np.flatnonzero(tested[at * len(table) : (at + 1) * len(table)])
            comparison = best_comparison(table, label, block.scale_of(at), rows)
            if comparison and comparison.verdict is Verdict.UNRELATED and len(rows) < len(table):
                # A filter can leave too narrow a range of statistics to show their order.
                whole = quick_comparison(table, label, block.scale_of(at))
                comparison = comparison if whole and whole.verdict is Verdict.UNRELATED else None
            if comparison:
                yield CheckedColumn(block, label, at * len(table), comparison)


@dataclass(frozen=True, eq=False)
class FoundTests:
    grids: Sequence[Grid]
    table_index: TableIndex
    blocks: list[Block]
    p: Floats  # for each cell of the blocks; NaN where it is not a test
    kinds: Ints
    filtered: Bools  # left out by a condition on their row
    set_aside: int  # all the cells that were left out on purpose
    invalid: list[InvalidCells]  # for each block, those left out as asked

    @cached_property
    def checked(self) -> list[CheckedColumn]:
        parts = list(self.parts())[:_MOST_COLUMNS_CHECKED]
        return [one for block, part in parts for one in _checked(block, ~np.isnan(self.p[part]))]

    @cached_property
    def match(self) -> str:
        """Such as "match “t” and “df”"; or nothing."""
        agreeing = [one.comparison for one in self.checked if one.comparison.agrees]
        n_tests = int((~np.isnan(self.p)).sum())
        is_most = (
            any(one.is_sample for one in agreeing) or 2 * sum(one.agreeing for one in agreeing) > n_tests
        )
        return match_in_words(agreeing, n_tests) if is_most else ""

    @property
    def n_unchosen(self) -> int:
        return sum(int(block.unchosen.sum()) for block in self.blocks if block.unchosen is not None)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum([0, *map(len, self.blocks)])

    @cached_property
    def headings(self) -> Bools:
        """The cells in rows that only head a section."""
        return _joined(list(map(headings, self.blocks)))

    @property
    def sections(self) -> int:
        """How many, if they are what could be corrected separately."""
        return count if len(self.blocks) == 1 and (count := int(self.headings.sum())) > 1 else 0

    @property
    def separable_parts(self) -> str:
        """What could be pooled or corrected separately, such as "3 tables"; or nothing."""
        block = self.blocks[0]
        columns = 0 if block.of_pairs else len(block.labels)
        counts = {"table": len(self.blocks), "column": columns, "section": self.sections}
        return next((counted(count, part) for part, count in counts.items() if count > 1), "")

    @property
    def one_a_row(self) -> bool:
        return all(len(block.labels) == 1 and not block.is_matrix for block in self.blocks)

    def parts(self) -> Iterator[tuple[Block, slice]]:
        return zip(self.blocks, map(slice, self.starts[:-1], self.starts[1:]), strict=True)

    def table_name(self, block: Block) -> str:
        return self.table_index.name_of(self.table_index.source_of(block.table))

    def gathered(self, positions: Ints, describe: Callable[[Block, Ints], list[str]]) -> list[str]:
        """Something about each of these tests, from its own block."""
        texts = np.empty(len(positions), dtype=object)
        for block, part in self.parts():
            own = (positions >= part.start) & (positions < part.stop)
            texts[own] = describe(block, positions[own] - part.start)
        return list(texts)

    def names_of(self, positions: Ints) -> list[str]:
        def named(block: Block, own: Ints) -> list[str]:
            prefix = f"{self.table_name(block)}{JOINT}" if len(self.blocks) > 1 else ""
            return [prefix + name for name in block.names_of(own)]

        return self.gathered(positions, named)

    @property
    def shared_labels(self) -> list[str]:
        """The other columns that every table has."""
        first = self.blocks[0]
        return [
            label
            for label in first.table.labels
            if all(label in block.table.positions for block in self.blocks)
        ]

    @property
    def effect_columns(self) -> list[str]:
        labels = self.shared_labels if self.one_a_row else []
        return list(dict.fromkeys([*filter(names_effect, labels), *filter(names_ratio, labels)]))

    def along(self, name: str) -> Column:
        return stacked([block.along(block.table[block.table.label_of(name)]) for block in self.blocks])

    def numbers(self, name: str) -> Floats:
        """A column's exact numbers, NaN elsewhere."""
        parts = [
            read_numbers(block.along(block.table[block.table.label_of(name)]), block.table.decimal)
            for block in self.blocks
        ]
        return np.concatenate([np.where(part.kinds == Kind.NUMBER, part.values, np.nan) for part in parts])

    def labels(self, name: str) -> Column:
        """A column's cells as labels of groups, with null for any that is missing."""
        cells = pc.utf8_trim_whitespace(self.along(name))
        return pc.if_else(pc.is_in(cells, pa.array(MISSING_LABELS)), None, cells)

    def cells_named(self, positions: Ints, name: str) -> str:
        block, part = next((block, part) for block, part in self.parts() if positions[0] < part.stop)
        rows = block.cells_at(positions[positions < part.stop] - part.start).rows
        return block.table.rows_named(np.unique(rows), block.table.label_of(name))

    def _own_families(self) -> Column:
        """Each column, each matrix of pairs, or each section of a lone column."""
        if self.sections:
            return section_names(self.blocks[0])
        parts = []
        for block in self.blocks:
            table = [self.table_name(block)] if len(self.blocks) > 1 or block.of_pairs else []
            whole = block.of_pairs or (bool(table) and len(block.labels) == 1)
            names = [JOINT.join(table if whole else [*table, label]) for label in block.labels]
            parts.append(pa.chunked_array([pa.array(names, pa.string()).take(block.cells.columns)]))
        return stacked(parts)

    def families(self, options: Options) -> "pd.Series[str] | None":
        keys = [self._own_families()] if options.separately else []
        keys += [self.labels(name) for name in options.by]
        if not keys:
            return None
        joined = pc.binary_join_element_wise(
            *keys, JOINT, null_handling="replace", null_replacement="(no label)"
        )
        series: pd.Series[str] = (keys[0] if len(keys) == 1 else joined).to_pandas()
        return series

    def count_families(self, options: Options) -> int:
        families = self.families(options)
        return 1 if families is None else families[~np.isnan(self.p)].nunique(dropna=False)


def _left_out(block: Block, selection: Selection) -> Bools:
    dropped = merged_copies(block) | headings(block)
    if block.unchosen is not None:
        dropped |= block.unchosen
    if selection.skip_intercepts:
        dropped |= intercepts(block)
    if selection.matrix in ("upper", "lower") and not block.of_pairs:
        if (found := repeats(block)) is None:
            raise InputError(
                "The table is not a square matrix, nor a list that gives pairs both ways, so it has no "
                "diagonal to be above or below.",
                Remedy("Take all its cells", {"matrix": "all"}),
                CHOOSE_COLUMN,
                POINT,
            )
        dropped |= found.reversed | found.selves
    return dropped


def _joined(arrays: list[np.ndarray]) -> np.ndarray:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def tests_in(
    grids: Sequence[Grid], table_index: TableIndex, blocks: list[Block], selection: Selection
) -> FoundTests:
    check_conditions(blocks, selection)
    parts, filtered, set_aside = [], [], 0
    for block in blocks:
        filtered.append(~meeting_conditions(block, selection))
        wanted = ~(filtered[-1] | _left_out(block, selection))
        parts.append(
            p_values(block, wanted, selection.skip_invalid)
            if len(block)
            else PValueCells(np.empty(0), np.empty(0, dtype=np.int8), InvalidCells())
        )
        set_aside += len(block) - int(wanted.sum()) + parts[-1].invalid.count
    p, kinds = _joined([part.p for part in parts]), _joined([part.kinds for part in parts])
    if np.isnan(p).all():
        first = blocks[0]
        computing = [] if first.computed_from or first.is_pointed else offers(first.table)
        raise InputError(
            f"There is no p-value {first.place}, in the rows used.", *computing, CHOOSE_COLUMN, POINT
        )
    return FoundTests(
        grids, table_index, blocks, p, kinds, _joined(filtered), set_aside, [part.invalid for part in parts]
    )
