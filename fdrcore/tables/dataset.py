"""A file's tests, together with the choices that make a study of them."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.arrays import Floats, Ints
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, CONFIRMABLE
from fdrcore.diagnostics.notices import Notice, ordered
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.procedures.specs import Method
from fdrcore.tables.cells.numbers import is_missing
from fdrcore.tables.checking.review import ROLES, outcome_finding, repeats_explained, review
from fdrcore.tables.finding.filters import condition
from fdrcore.tables.finding.found import FoundTests, find_tests
from fdrcore.tables.options import Selection
from fdrcore.tables.read import Document
from fdrcore.text import counted, listed, quoted


def _by_labels(tests: FoundTests, asked: Selection) -> Selection:
    """With every column called by its label."""
    table = tests.blocks[0].table

    def label(name: str | None) -> str | None:
        return None if name is None else table.label_of(name)

    return replace(
        asked,
        by=tuple(map(table.label_of, asked.by)),
        where=tuple(condition(table, *one) for one in asked.where),
        present=tuple(map(table.label_of, asked.present)),
        weights=label(asked.weights),
        importance=label(asked.importance),
        covariate=label(asked.covariate),
    )


def _weights(tests: FoundTests, label: str | None, zero_allowed: bool) -> "pd.Series[float] | None":
    if label is None:
        return None
    values = tests.numbers(label)
    usable = np.isfinite(values) & (values >= 0 if zero_allowed else values > 0)
    if len(lacking := np.flatnonzero(~np.isnan(tests.p) & ~usable)):
        raise InputError(
            f"Every test needs a weight {'of 0 or more' if zero_allowed else 'above 0'}, but {quoted(label)} "
            f"has none in {tests.cells_named(lacking, label)}. Correct the file, or choose another column."
        )
    return pd.Series(values, name=label, copy=False)


def _covariate(tests: FoundTests, label: str | None) -> "pd.Series[Any] | None":
    """Numbers, unless most of the cells are words."""
    if label is None:
        return None
    values, given = tests.numbers(label), ~is_missing(tests.along(label)) & ~np.isnan(tests.p)
    unread = np.flatnonzero(given & np.isnan(values))
    if 2 * len(unread) > given.sum():
        return pd.Series(tests.labels(label).to_pandas(), name=label, dtype="category")
    if len(unread):
        raise InputError(
            f"The covariate {quoted(label)} holds numbers, but not in {tests.cells_named(unread, label)}. "
            "Correct those cells, or leave them empty."
        )
    return pd.Series(values, name=label, copy=False)


class Dataset(Study):
    """What `read_table` returns."""

    def __init__(self, document: Document, selection: Selection) -> None:
        self.document, self.tests = document, find_tests(document.table_index, selection)
        self.selection = chosen = _by_labels(self.tests, selection)
        first = self.tests.blocks[0]
        self.table, self.file_name, self.scale = first.table, document.name, first.scale_of(0)
        labels = {label for block in self.tests.blocks for label in block.labels}
        self.column = first.labels[0] if len(labels) == 1 else None
        super().__init__(
            pd.Series(self.tests.p, name=self.column, copy=False),
            chosen.n_tests,
            weights=_weights(self.tests, chosen.weights, zero_allowed=True),
            importance=_weights(self.tests, chosen.importance, zero_allowed=False),
            by=self.tests.families(chosen),
            n_tests_each=chosen.n_tests_each,
            select_families=chosen.select_families,
            covariate=_covariate(self.tests, chosen.covariate),
            seed=chosen.seed or 0,
            set_aside=self.tests.set_aside,
        )

    @property
    def reading(self) -> str:
        """How the file was read, in one line."""
        blocks = self.tests.blocks
        places = listed(dict.fromkeys(block.place for block in blocks), most=3)
        if len(blocks) == 1:
            return f"{self.table.description} The p-values are {places}."
        names = listed((quoted(self.tests.table_name(block)) for block in blocks), most=6)
        rows = counted(sum(len(block.table) for block in blocks), "row")
        return f"Read {rows} from {len(blocks):,} tables: {names}. The p-values are {places}."

    @property
    def restriction(self) -> str:
        return self.selection.restriction

    def names_of(self, positions: Ints) -> list[str]:
        return self.tests.names_of(positions)

    @cached_property
    def findings(self) -> list[Notice]:
        """What the file shows, which a bare list of its p-values would not."""
        unread = [Notice("several-sheets", f"{reason} It was not read.") for reason in self.document.unread]
        found = [*self.tests.findings, *review(self.tests, self.selection), *unread]
        if (
            self.table.names is None
            and self.document.format.header_row is None
            and self.tests.blocks[0].typed[0].as_py() == "0"
        ):
            message = (
                "The first value is 0, and was counted as a p-value. If it is the heading that pandas "
                "writes, set the header row to 1 (--header-row 1)."
            )
            found.append(Notice("zeros", message, (Remedy("It is a heading", {"header_row": 1}),)))
        return found

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        # The file's own evidence says more than the shape of the p-values does.
        said = {finding.code for finding in self.findings} & {"cut-list", "already-adjusted"}
        general = [notice for notice in super().notices if notice.code not in said]
        return self._unconfirmed([*general, *self.findings])

    def _unconfirmed(self, notices: Iterable[Notice]) -> tuple[Notice, ...]:
        return ordered(notice for notice in notices if notice.code not in self.selection.confirm)

    def adjust(self, method: Method = "storey", alpha: float = 0.05) -> Result:
        result = super().adjust(method, alpha)
        return replace(result, notices=self._unconfirmed(result.notices))

    def remedies(self, notice: Notice) -> list[Remedy]:
        """The ways out that a notice names; last, for a doubt, to overrule it."""
        chosen = self.selection
        by_values = (outcome_finding(role, getattr(chosen, role), {role: None}) for role in ROLES)
        own = next((one.remedies for one in (*self.findings, *by_values) if one == notice), ())
        found = [*own, *self._remedies_of_a_result(notice.code)]
        if notice.code in CONFIRMABLE:
            found.append(
                Remedy(BLOCKING_WORDS[notice.code].denial, {"confirm": (*chosen.confirm, notice.code)})
            )
        return found

    def _remedies_of_a_result(self, code: str) -> Iterator[Remedy]:
        if code == "guessed-pi0":
            yield Remedy("Estimate it, by Storey", {}, "storey")
        if code == "rejects-above-alpha" and not (self.weighted or self.design.covariate):
            yield Remedy("Pass no p-value above α", {}, "storey:cap=true")
        if code == "many-families":
            pooled = {"by": (), "separately": False, "n_tests_each": None}
            # The unlisted tests still count in the pool.
            yield Remedy("Pool the tests", pooled | ({"n_tests": self.m} if self.total_known else {}))
            if not (self.m > len(self.sorted_p) or self.weighted or self.design.covariate):
                yield Remedy("Select families first", {"select_families": True}, "lsu")

    def _partitions(self) -> Iterator[list[tuple[object, Floats]]]:
        yield from super()._partitions()
        lists: list[tuple[object, Floats]] = []
        for block, part in self.tests.parts():
            names = [self.tests.table_name(block)]
            if len(block.labels) > 1 and not block.is_matrix:
                names = block.labels
            lists += zip(names, np.split(self.p[part], len(names)), strict=True)
        if len(lists) > 1:
            yield [(name, np.sort(p[~np.isnan(p)])) for name, p in lists]

    def _repeats_explained(self) -> bool:
        return repeats_explained(self.tests, self.sorted_p, self.order)

    def options(self) -> dict[str, object]:
        """The arguments of `read_table` that give this data set again, with our guesses written out."""
        selection, format, (block, *others) = self.selection, self.document.format, self.tests.blocks
        if not others and not block.is_matrix:
            is_sure = len(set(block.scales)) == 1 and all(one.code != "log-base" for one in block.findings)
            selection = replace(selection, column=tuple(block.labels), scale=self.scale if is_sure else None)
        if selection.covariate:
            selection = replace(selection, seed=self.seed)
        if selection.table is None:
            format = replace(format, sheet=self.table.sheet)
        given = {
            field.name: getattr(part, field.name) for part in (selection, format) for field in fields(part)
        }
        kept = {
            name: value for name, value in given.items() if value is not False and value not in (None, ())
        }
        return {
            name: (value[0] if len(value) == 1 else list(value)) if isinstance(value, tuple) else value
            for name, value in kept.items()
        }
