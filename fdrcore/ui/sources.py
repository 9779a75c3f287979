"""The data that a visitor has loaded. It stays in that visitor's session, never in a shared cache."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeVar, get_args

import streamlit as st

from fdrcore.analysis.options import NO_OPTIONS, OPTION_NAMES, Options
from fdrcore.analysis.result import Result
from fdrcore.analysis.searching import Matches
from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Tests
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.examples import EXAMPLES
from fdrcore.measurements.api import compared
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.group_tests import GroupComparison, GroupTests
from fdrcore.procedures.base import Procedure
from fdrcore.reports.extras import NO_EXTRAS, Extras
from fdrcore.tables import limits
from fdrcore.tables.options import Format, Selection
from fdrcore.tables.read import Document, parse
from fdrcore.tables.table_tests import TableTests
from fdrcore.tables.writing.delimited import formula_notices
from fdrcore.text import quoted
from fdrcore.ui.binding import drop_callbacks
from fdrcore.ui.controls import Choice
from fdrcore.ui.housekeeping import note_new_data

T = TypeVar("T")
Origin = Literal["example", "upload", "paste"]

# In the address, so that after a reload the page knows that the example is not what was there.
ORIGIN = Choice(
    "data", "example", on_every_page=True, options={origin: origin for origin in get_args(Origin)}
)
EXAMPLE = Choice(
    "example",
    "hedenfalk",
    "Example",
    "Published data sets to try the methods on.",
    on_every_page=True,
    options={key: example.title for key, example in EXAMPLES.items()},
)
# Only for what is downloaded, and the commands that read it.
_FILE_FOR_PASTE = "p-values.txt"


def _title(origin: Origin, name: str) -> str:
    return "Your pasted text" if origin == "paste" else quoted(name)


def _attempt(work: Callable[[], T]) -> T | InputError:
    try:
        with limits.memory_reported():
            return work()
    except InputError as error:
        return error.with_traceback(None)


def _study_of(tests: Tests, options: Options) -> Study:
    return GroupComparison(tests, options) if isinstance(tests, GroupTests) else Study(tests, options)


@dataclass(eq=False)
class Source:
    """One loading of one file. What is computed from it hangs on it, so it cannot outlive its data."""

    origin: Origin
    content: bytes
    document: Document
    selection: Selection = field(default_factory=Selection)
    comparison: Comparison | None = None  # with one, the file holds measurements, and `selection` is idle
    options: Options = NO_OPTIONS
    extras: Extras = NO_EXTRAS
    effect_column: str | None = None
    sought: str = ""
    found: tuple[Tests, str, Matches] | None = None
    reading_view: Literal["first cells", "sheet", "closed"] = "first cells"
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    _tests: tuple[object, Tests | InputError] | None = None
    _study: tuple[tuple[Tests, Options], Study | InputError] | None = None
    _result: tuple[tuple[Study, Procedure, float], Result] | None = None

    @staticmethod
    def of(origin: Origin, name: str, content: bytes, format: Format) -> "Source":
        return Source(origin, content, parse(content, format, name))

    @property
    def name(self) -> str:
        return self.document.name

    @property
    def title(self) -> str:
        """What the page calls it, at the start of a sentence."""
        return _title(self.origin, self.name)

    @cached_property
    def formula_notices(self) -> list[Notice]:
        return formula_notices(self.document.table_index.holding)

    def select(self, **changes: Any) -> None:
        """What was confirmed of one choice of tests does not carry over to another."""
        changes.setdefault("confirm", ())
        options = {name: changes.pop(name) for name in OPTION_NAMES if name in changes}
        if changes.keys() & {"table", "column", "cells"}:
            self.extras = replace(self.extras, min_effect=None)
        self.options = replace(self.options, **options)
        if self.comparison is None:
            self.selection = self.selection.changed(**changes)
        else:
            self.comparison = replace(self.comparison, **changes)

    def compare(self, comparison: Comparison | None) -> None:
        """None goes back to reading p-values."""
        self.comparison, self.options = comparison, replace(self.options, confirm=())

    def _find_tests(self) -> Tests:
        if self.comparison is None:
            return TableTests(self.document, self.selection)
        return compared(self.document, self.comparison).tests

    def tests(self) -> Tests | InputError:
        """The tests, or why they could not be found."""
        asked, known = self.comparison or self.selection, self._tests
        if known is None or known[0] != asked:
            self._tests = known = asked, _attempt(self._find_tests)
        return known[1]

    def outcome(self) -> Study | InputError:
        """The tests with their options, or what stands in their way."""
        if isinstance(tests := self.tests(), InputError):
            return tests
        asked, known = (tests, self.options), self._study
        if known is None or known[0] != asked:
            self._study = known = asked, _attempt(lambda: _study_of(tests, self.options))
        return known[1]

    def dataset(self) -> Study:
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

    @property
    def title(self) -> str:
        return _title(self.origin, self.name)


@dataclass(eq=False)
class VisitorData:
    """All of one visitor's data."""

    sources: dict[str, Source] = field(default_factory=dict)  # by origin, or an example's key
    replaced: Source | None = None  # kept until its successor has given a result
    refusal: Refusal | None = None
    # What the browser's tab kept from before a reload, by origin; None until it has said.
    remembered: dict[str, Any] | None = None
    id: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def is_lost(self) -> bool:
        return ORIGIN.value != "example" and ORIGIN.value not in self.sources

    @property
    def current(self) -> Source:
        if ORIGIN.value in self.sources:
            return self.sources[ORIGIN.value]
        example = EXAMPLES[EXAMPLE.value]
        if example.key not in self.sources:
            source = Source.of("example", example.file_name, example.content(), Format())
            keywords: Mapping[str, Any] = example.comparison
            source.comparison = Comparison(**keywords) if keywords else None
            self.sources[example.key] = source
        return self.sources[example.key]

    def turn_to(self, origin: str) -> None:
        self.refusal = None
        ORIGIN.set(origin)

    def paste(self, text: str) -> None:
        self.load("paste", _FILE_FOR_PASTE, f"{text}\n".encode(errors="replace"), Format())

    def load(self, origin: Origin, name: str, content: bytes, format: Format) -> None:
        """On failure, whatever was loaded stays."""
        note_new_data()
        self.remembered = self.remembered or {}
        try:
            source = Source.of(origin, name, content, format)
        except InputError as error:
            self.refusal = Refusal(origin, name, content, error.with_traceback(None))
            return
        self.replaced = self.replaced or (None if self.is_lost else self.current)
        self.use(source)

    def apply(self, changes: Mapping[str, Any]) -> None:
        """Fields of Format, for which the file is read again, or of Options and Selection or Comparison."""
        source = self.current
        if form := {name: value for name, value in changes.items() if name in vars(source.document.format)}:
            self.load(source.origin, source.name, source.content, replace(source.document.format, **form))
            self.current.reading_view, self.current.comparison = source.reading_view, source.comparison
        if not form or len(form) < len(changes):
            self.current.select(**{name: value for name, value in changes.items() if name not in form})

    def forget(self, slot: str) -> None:
        if slot in self.sources:
            drop_callbacks(self.sources.pop(slot).id)

    def use(self, source: Source) -> None:
        slot = EXAMPLE.value if source.origin == "example" else source.origin
        self.forget(slot)
        self.sources[slot] = source
        self.turn_to(source.origin)


def visitor_data() -> VisitorData:
    visitor: VisitorData = st.session_state.setdefault("visitor", VisitorData())
    # After a link, Back or Forward. The visitor's own data stays, in the menu of examples.
    if st.session_state.pop("linked", None) is not None:
        visitor.refusal = None
    return visitor
