"""The data that a visitor has loaded. It stays in that visitor's session, never in a shared cache."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, cast, get_args

import streamlit as st

from fdrcore.analysis.options import NO_OPTIONS, OPTION_NAMES, Options
from fdrcore.analysis.result import Result
from fdrcore.analysis.searching import Matches
from fdrcore.analysis.tests import Tests
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.examples import EXAMPLES
from fdrcore.procedures.base import Procedure
from fdrcore.reports.extras import NO_EXTRAS, Extras
from fdrcore.tables import limits
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.finding.choosing import tables_taken
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Format, Selection
from fdrcore.tables.read import Document, parse
from fdrcore.tables.table_tests import TableTests
from fdrcore.tables.writing.delimited import formula_notices
from fdrcore.ui.controls import Choice
from fdrcore.ui.housekeeping import note_new_data
from fdrcore.ui.settings import drop_callbacks

Origin = Literal["example", "upload", "paste"]

# In the address, so that after a reload the page knows that the example is not what was there.
ORIGIN = Choice("data", "example", options={origin: origin for origin in get_args(Origin)})
EXAMPLE = Choice(
    "example",
    "hedenfalk",
    "Example",
    "Published data sets to try the methods on.",
    on_every_page=True,
    options={key: example.title for key, example in EXAMPLES.items()},
)


@dataclass(eq=False)
class Source:
    """One loading of one file. What is computed from it hangs on it, so it cannot outlive its data."""

    origin: Origin
    content: bytes
    document: Document
    selection: Selection = field(default_factory=Selection)
    options: Options = NO_OPTIONS
    extras: Extras = NO_EXTRAS
    sought: str = ""
    found: tuple[Tests, str, Matches] | None = None
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    _tests: tuple[Selection, TableTests] | None = None
    _dataset: tuple[tuple[Selection, Options], Dataset | InputError] | None = None
    _result: tuple[tuple[Dataset, Procedure, float], Result] | None = None

    @staticmethod
    def of(origin: Origin, name: str, content: bytes, format: Format) -> "Source":
        return Source(origin, content, parse(content, format, name))

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def table(self) -> Table:
        """The first that is in use."""
        return tables_taken(self.document.table_index, self.selection)[0]

    @cached_property
    def formula_notices(self) -> list[Notice]:
        return formula_notices(self.document.table_index.holding)

    def select(self, **changes: Any) -> None:
        """What was confirmed of one choice of tests does not carry over to another."""
        changes.setdefault("confirm", ())
        if "table" in changes or "column" in changes:
            self.extras = replace(self.extras, min_effect=None)
        options = {name: changes.pop(name) for name in OPTION_NAMES if name in changes}
        self.selection, self.options = replace(self.selection, **changes), replace(self.options, **options)

    def _found(self) -> TableTests:
        if self._tests is None or self._tests[0] != self.selection:
            self._tests = self.selection, TableTests(self.document, self.selection)
        return self._tests[1]

    def outcome(self) -> Dataset | InputError:
        """The data set, or what stands in its way."""
        asked, known = (self.selection, self.options), self._dataset
        if known is None or known[0] != asked:
            try:
                with limits.memory_reported():
                    known = asked, Dataset(self._found(), self.options)
            except InputError as error:
                known = asked, error.with_traceback(None)
            self._dataset = known
        return known[1]

    def dataset(self) -> Dataset:
        if isinstance(outcome := self.outcome(), InputError):
            raise outcome.with_traceback(None)
        return outcome

    def result(self, procedure: Procedure, alpha: float) -> Result:
        request, known = (self.dataset(), procedure, alpha), self._result
        if known is None or known[0] != request:
            with limits.memory_reported():
                self._result = known = request, request[0].adjust(procedure, alpha)
        return known[1]


@dataclass(frozen=True)
class Refusal:
    origin: Origin
    name: str
    content: bytes
    error: InputError


@dataclass(eq=False)
class VisitorData:
    """All of one visitor's data."""

    offering: Origin = "example"  # which way of giving data is on show
    sources: dict[str, Source] = field(default_factory=dict)  # by origin, or an example's key
    replaced: Source | None = None  # kept until its successor has given a result
    refusal: Refusal | None = None

    @property
    def is_lost(self) -> bool:
        return ORIGIN.value != "example" and ORIGIN.value not in self.sources

    @property
    def current(self) -> Source:
        if ORIGIN.value in self.sources:
            return self.sources[ORIGIN.value]
        example = EXAMPLES[EXAMPLE.value]
        if example.key not in self.sources:
            self.sources[example.key] = Source.of("example", example.file_name, example.content(), Format())
        return self.sources[example.key]

    def offer(self, origin: Origin) -> None:
        self.offering, self.refusal = origin, None
        if origin == "example" or origin in self.sources:
            ORIGIN.set(origin)

    def load(self, origin: Origin, name: str, content: bytes, format: Format) -> None:
        """On failure, whatever was loaded stays."""
        note_new_data()
        try:
            source = Source.of(origin, name, content, format)
        except InputError as error:
            self.refusal = Refusal(origin, name, content, error.with_traceback(None))
            return
        self.replaced = self.replaced or (None if self.is_lost else self.current)
        self.use(source)

    def apply(self, changes: Mapping[str, Any]) -> None:
        """Fields of Format, for which the file is read again, or of Selection and Options."""
        source = self.current
        if changes.keys() <= {*vars(source.selection), *OPTION_NAMES}:
            source.select(**changes)
        else:
            self.load(source.origin, source.name, source.content, replace(source.document.format, **changes))

    def use(self, source: Source) -> None:
        slot = EXAMPLE.value if source.origin == "example" else source.origin
        if slot in self.sources:
            drop_callbacks(self.sources[slot].id)
        self.sources[slot] = source
        self.offer(source.origin)


def visitor_data() -> VisitorData:
    visitor: VisitorData = st.session_state.setdefault("visitor", VisitorData())
    # After a link, Back or Forward. The visitor's own data stays, one click away.
    if st.session_state.pop("linked", None) is not None:
        visitor.offering, visitor.refusal = cast(Origin, ORIGIN.value), None
    return visitor
