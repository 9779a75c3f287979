"""A file's tests, as the analysis takes them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from fdrcore.analysis.covariate import checked_covariate
from fdrcore.analysis.inputs import checked_p
from fdrcore.analysis.labels import Groups, groups_of
from fdrcore.analysis.options import Options
from fdrcore.analysis.tests import Estimates, Matrix, Provenance, Tests, WeightRole
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import filled, taken, text_column
from fdrcore.tables.cells.numbers import Kind, decimals_typed, is_value, read_numbers
from fdrcore.tables.checking.review import repeats_explained, review
from fdrcore.tables.finding.estimates import estimates_of, typed_estimates
from fdrcore.tables.finding.filters import condition
from fdrcore.tables.finding.names import without_value
from fdrcore.tables.finding.p_values import text_of
from fdrcore.tables.finding.searching import named_like
from fdrcore.tables.options import Selection
from fdrcore.tables.provenance import provenance_of
from fdrcore.tables.read import Document
from fdrcore.text import quoted

# Longer than this, a narrow cell on screen would cut off a number's exponent.
_LONG_DECIMAL = 10


class TableTests(Tests):
    def __init__(self, document: Document, selection: Selection) -> None:
        self.document, self.found = document, document.find_tests(selection)
        first = self.found.blocks[0]
        self.table, self.scale = first.table, first.scale_of(0)
        self.selection = replace(
            selection,
            where=tuple(condition(self.table, *one) for one in selection.where),
            present=tuple(map(self.table.label_of, selection.present)),
        )
        labels = {label for block in self.found.blocks for label in block.labels}
        self.heading = first.labels[0] if len(labels) == 1 else None
        self.p, self.arrangement = checked_p(pd.Series(self.found.p, copy=False))
        self.p.flags.writeable = False
        self.set_aside, self.from_logarithms = self.found.set_aside, self.scale != "p"
        self._last_numbers: tuple[str, Floats] | None = None

    @cached_property
    def provenance(self) -> Provenance:
        return provenance_of(self.document, self.found, self.selection)

    def notices(self, options: Options) -> Iterator[Notice]:
        yield from review(self.found, self.selection, options)
        for reason in self.document.unread:
            yield Notice("several-sheets", f"{reason} It was not read.")
        has_no_header = self.table.names is None and self.document.format.header_row is None
        if has_no_header and self.found.blocks[0].typed[0].as_py() == "0":
            yield Notice(
                "zeros",
                "The first value is 0, and was counted as a p-value. It may be a heading from pandas.",
                (Remedy("Take it as a heading", {"header_row": 1}),),
            )

    @property
    def is_whole_file(self) -> bool:
        """Whether these tables, written back with their results, hold all that the file did."""
        blocks, document = self.found.blocks, self.document
        return (
            not self.selection.cells
            and len(blocks) == len(document.table_index.tables)
            and set(document.sheets) <= {block.table.sheet for block in blocks}
            and not any(block.is_matrix or any(map(filled, block.table.around)) for block in blocks)
        )

    @property
    def name_heading(self) -> str | None:
        return self.found.blocks[0].name_column if self.one_a_row else None

    def names_of(self, positions: Ints) -> list[str]:
        return self.found.names_of(positions)

    def named_like(self, term: str, whole: bool) -> Bools:
        return np.concatenate([named_like(block, term, whole) for block in self.found.blocks])

    @property
    def columns(self) -> list[str]:
        return self.found.shared_labels

    @property
    def effect_columns(self) -> list[str]:
        return self.found.effect_columns

    def estimates(self) -> Estimates:
        return estimates_of(self.found) or super().estimates()

    def label_of(self, name: str) -> str:
        return self.table.label_of(name)

    def has_name(self, label: str) -> bool:
        """A column with no heading goes by its number."""
        names, at = self.table.names, self.table.positions.get(label)
        return names is not None and at is not None and bool(names[at].strip())

    def numbers(self, label: str) -> Floats:
        """The last column is kept, as a page asks for the effect sizes several times in each run."""
        last = self._last_numbers
        if last is None or last[0] != label:
            last = self._last_numbers = label, self.found.numbers(label)
            last[1].flags.writeable = False
        return last[1]

    def texts(self, label: str, positions: Ints) -> list[str]:
        return taken(self.found.along(label), positions)

    def values(self, label: str, positions: Ints) -> list[str] | Floats:
        typed, decimal = self.texts(label, positions), self.table.decimal
        if any(len(cell) > _LONG_DECIMAL and decimal in cell and is_value(cell) for cell in typed[:50]):
            numbers = read_numbers(text_column(typed), decimal)
            if np.isin(numbers.kinds, (Kind.NUMBER, Kind.MISSING)).all():
                return numbers.values
        return typed

    def weights(self, label: str, role: WeightRole) -> Floats:
        values, zero_allowed = self.numbers(label), role == "weights"
        usable = np.isfinite(values) & (values >= 0 if zero_allowed else values > 0)
        if len(lacking := np.flatnonzero(~np.isnan(self.p) & ~usable)):
            raise InputError(
                f"Every test needs a weight {'of 0 or more' if zero_allowed else 'above 0'}, but "
                f"{quoted(label)} has none in {self.found.cells_named(lacking, label)}. Correct the file, or "
                "choose another column."
            )
        return values

    def covariate(self, label: str) -> Floats | Groups:
        """Numbers, unless most of the cells are words."""
        values, given = self.numbers(label), ~without_value(self.found.along(label)) & ~np.isnan(self.p)
        unread = np.flatnonzero(given & np.isnan(values))
        if 2 * len(unread) > given.sum():
            categories = pd.Series(self.found.labels(label).to_pandas(), dtype="category")
            return checked_covariate(categories, self.arrangement)
        if len(unread):
            raise InputError(
                f"The covariate {quoted(label)} holds numbers, but not in "
                f"{self.found.cells_named(unread, label)}. Correct those cells, or leave them empty."
            )
        return values

    def families(self, options: Options) -> Groups | None:
        names = self.found.families(options)
        return None if names is None else groups_of(names, self.arrangement)

    @property
    def separable_parts(self) -> str:
        return self.found.separable_parts

    def lists(self) -> list[tuple[object, Floats]]:
        lists: list[tuple[object, Floats]] = []
        for block, part in self.found.parts():
            names = [self.found.table_name(block)]
            if len(block.labels) > 1 and not block.is_matrix:
                names = block.labels
            lists += zip(names, np.split(self.p[part], len(names)), strict=True)
        return lists

    def repeats_explained(self, sorted_p: Floats, order: Ints) -> bool:
        return repeats_explained(self.found, sorted_p, order)

    @property
    def one_a_row(self) -> bool:
        return self.found.one_a_row

    def rows_to_print(self) -> Ints:
        keeps_every_row = self.one_a_row and self.set_aside == self.found.headings.sum()
        return np.flatnonzero(~np.isnan(self.p) | keeps_every_row)

    def typed_headings(self) -> dict[str, str]:
        if len(self.found.blocks) > 1 or self.name_heading is None:
            return {}
        return {label: label if self.has_name(label) else "" for label in self.table.labels}

    def matrix(self, widest: int, most_cells: int) -> Matrix | None:
        block, *others = self.found.blocks
        if others or not block.is_matrix or len(block.labels) > widest or len(block) > most_cells:
            return None
        placed = {
            (int(cells.rows[at]), int(cells.columns[at])): int(at)
            for cells in filter(None, (block.cells, block.mirrored))
            for at in np.flatnonzero(~np.isnan(self.p))
        }
        rows, columns = (sorted({place[axis] for place in placed}) for axis in (0, 1))
        if block.of_pairs and len(block.table) <= len(block.labels) + 1:
            rows = list(range(len(block.table)))  # a triangle's first row names a column
        return Matrix(
            [str(row + 1) for row in rows] if block.names is None else block.names.take(rows).to_pylist(),
            [block.labels[column] for column in columns],
            [[placed.get((row, column)) for column in columns] for row in rows],
        )

    def typed_estimates(self, positions: Ints) -> tuple[str, list[str]] | None:
        block, *others = self.found.blocks
        return None if others else typed_estimates(block, positions)

    def typed(self, positions: Ints) -> list[str]:
        cells = self.found.gathered(positions, lambda block, own: taken(text_of(block), own))
        if not self.from_logarithms:
            return cells
        return [cell if np.isnan(p) else "" for cell, p in zip(cells, self.p[positions], strict=True)]

    def decimals(self, positions: Ints) -> list[int | None]:
        return list(map(decimals_typed, self.typed(positions)))

    @property
    def zeros(self) -> Bools:
        return np.asarray((self.p == 0) | (self.found.kinds == Kind.ROUNDED_ZERO))

    def without_zeros(self) -> Self:
        kept = super().without_zeros()
        kept.found = replace(self.found, kinds=np.where(self.zeros, Kind.MISSING, self.found.kinds))
        for cached in ("provenance", "upper_bounds"):
            vars(kept).pop(cached, None)
        return kept

    @cached_property
    def upper_bounds(self) -> Bools:
        return np.isin(self.found.kinds, (Kind.BELOW, Kind.ROUNDED_ZERO, Kind.TOO_SMALL))

    @cached_property
    def set_to_one(self) -> Bools:
        return np.isin(self.found.kinds, (Kind.ABOVE, Kind.NOT_SIGNIFICANT))
