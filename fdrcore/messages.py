"""A message is a cause and its remedies. Each front end words a remedy in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol


class Placeholder(str):
    """In a remedy, a value that only the user can give, such as COLUMN or N."""


# These are on by default, so False is what sets them.
_ON_BY_DEFAULT = ("formula_guard",)


def _holds_placeholder(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(_holds_placeholder, value.values()))
    if isinstance(value, tuple | list):
        return any(map(_holds_placeholder, value))
    return isinstance(value, Placeholder)


@dataclass(frozen=True)
class Remedy:
    """One way out. `label` is an imperative with no full stop, so that it suits a button and a sentence."""

    label: str
    changes: Mapping[str, Any] = field(default_factory=dict)  # by keyword; None, () or False clears one
    method: str | None = None  # to switch to

    @property
    def is_complete(self) -> bool:
        """Whether it can be followed with one click."""
        return bool(self.changes or self.method) and not _holds_placeholder(self.changes)

    @property
    def to_set(self) -> dict[str, Any]:
        given = {
            name: value for name, value in self.changes.items() if is_set(value) or name in _ON_BY_DEFAULT
        }
        return given | ({"method": self.method} if self.method else {})

    @property
    def to_clear(self) -> list[str]:
        """Only where nothing is set: the others are cleared in case they clash, and need no mention."""
        return [] if self.to_set else list(self.changes)


class Message(Protocol):
    @property
    def cause(self) -> str: ...

    @property
    def remedies(self) -> tuple[Remedy, ...]: ...


def is_set(value: object) -> bool:
    """Whether an option is in use. 0 is a value."""
    return value is not None and value is not False and value not in ((), [], {})


def worded(cause: str, remedies: Sequence[Remedy], how: Callable[[Remedy], str]) -> str:
    """The cause, then one sentence of remedies, each with how to follow it."""
    ways = [f"{one.label} ({how(one)})" if how(one) else one.label for one in remedies]
    if not ways:
        return cause
    others = [way[0].lower() + way[1:] for way in ways[1:]]
    return f"{cause} {', or '.join([ways[0], *others])}."


def as_keywords(remedy: Remedy) -> str:
    """For a Python caller."""

    def literal(value: object) -> str:
        if isinstance(value, Placeholder):
            return "..."
        if isinstance(value, Mapping):
            return f"{{{', '.join(f'{key!r}: {literal(one)}' for key, one in value.items())}}}"
        if isinstance(value, tuple | list):
            items = [literal(one) if isinstance(one, str) else repr(one) for one in value]
            return items[0] if len(items) == 1 else f"[{', '.join(items)}]"
        return repr(value)

    if remedy.to_clear:
        return f"leave out {', '.join(remedy.to_clear)}"
    return ", ".join(f"{name}={literal(value)}" for name, value in remedy.to_set.items())


def in_words(message: Message) -> str:
    """For a document, whose reader has nothing to type or click."""
    return worded(message.cause, message.remedies, lambda _: "")


def beside_buttons(message: Message) -> str:
    """For the app, where each complete remedy is a button."""
    return worded(message.cause, [one for one in message.remedies if not one.is_complete], lambda _: "")
