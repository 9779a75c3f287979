"""Settings that live in the URL. Names and values there are stable keys, never labels or users' data.

A visitor's values are kept in the session, by page. Widgets and the URL both show what is kept.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec, TypeVar

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.text import quoted
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.internals import came_by_history

P = ParamSpec("P")
T = TypeVar("T")


# A page and its settings, which stand in for the session's.
_frozen: ContextVar[tuple[str, dict[str, Any]] | None] = ContextVar("frozen", default=None)


def with_present_settings(function: Callable[P, T]) -> Callable[P, T]:
    """`function`, reading the settings as they are now. It needs no session, so any thread may call it."""
    present = _page(), dict(_kept())

    def frozen(*args: P.args, **kwargs: P.kwargs) -> T:
        token = _frozen.set(present)
        try:
            return function(*args, **kwargs)
        finally:
            _frozen.reset(token)

    return frozen


def _page() -> str:
    frozen = _frozen.get()
    return frozen[0] if frozen else str(st.session_state["page"])


def _kept() -> dict[str, Any]:
    if frozen := _frozen.get():
        return frozen[1]
    kept: dict[str, Any] = st.session_state.setdefault("settings", {})
    return kept


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    name: str
    default: T
    label: str = ""
    help: str | None = None
    on_every_page: bool = False

    def read(self, text: str) -> T:
        """The value for its text in a URL, or InputError."""
        raise NotImplementedError

    def write(self, value: T) -> str:
        return str(value)

    @property
    def key(self) -> str:
        return self.name if self.on_every_page else f"{_page()}.{self.name}"

    @property
    def called(self) -> str:
        """In a message: its symbol, where the label ends in one."""
        return self.label.rpartition(", ")[2] or self.name

    @property
    def value(self) -> T:
        value: T = _kept().get(self.key, self.default)
        return value

    def set(self, value: T) -> None:
        _kept()[self.key] = value
        st.session_state["edited"] = True

    def forget(self) -> None:
        _kept().pop(self.key, None)

    def binding(self, options: Container[object] | None = None) -> dict[str, Any]:
        return {"help": self.help, **bound_widget(self.key, self.value, self.set, options)}


def fingerprint(without: Iterable[Setting[Any]]) -> str:
    """Changes whenever any other setting does."""
    skipped = {setting.key for setting in without}
    return str(hash(frozenset(item for item in _kept().items() if item[0] not in skipped)))


def page_settings(without: Iterable[Setting[Any]] = ()) -> Hashable:
    """Equal for visitors who have the same settings on the same page."""
    page, skipped = _page(), {setting.key for setting in without}
    on_page = (item for item in _kept().items() if item[0].startswith(f"{page}.") or "." not in item[0])
    return page, frozenset(item for item in on_page if item[0] not in skipped)


Parts = Mapping[str, Sequence[Setting[Any]]]


def _adopt(settings: Sequence[Setting[Any]], url: dict[str, str]) -> Iterator[str]:
    for setting in settings:
        setting.forget()
        if setting.name in url:
            try:
                _kept()[setting.key] = setting.read(url[setting.name])
            except InputError as error:
                yield f"The link's {quoted(f'{setting.name}={url[setting.name]}')} was ignored. {error}"


def follow_url(page: str, settings: Sequence[Setting[Any]], parts: Parts | None) -> list[str]:
    """Take the settings from a link that was just followed, or else write them to the URL.

    Returns what was wrong with the link, until the visitor changes something.
    """

    def of_open_part() -> Sequence[Setting[Any]]:
        return parts[settings[0].value] if parts else ()

    state, url = st.session_state, st.query_params.to_dict()
    arrived, edited = state.get("page") != page, state.pop("edited", False)
    differs = url != state.get("url")
    state["page"] = page
    # The menu leads to a page with no parameters, and finds it as it was left.
    if bool(url) if arrived else differs and not edited and came_by_history():
        state["link_faults"] = [*_adopt(settings, url), *_adopt(of_open_part(), url)]
        state["linked"], state["url"] = set(url), url
    # Each writing adds to the browser's history, so rewriting a link that was followed would defeat Back.
    elif arrived or edited or differs:
        current = [*settings, *of_open_part()]
        state["url"] = {one.name: one.write(one.value) for one in current if one.value != one.default}
        state["link_faults"] = []
        if state["url"] != url:
            st.query_params.from_dict(state["url"])
    return list(state["link_faults"])
