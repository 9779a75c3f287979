"""Keywords as the command line's flags."""

from collections.abc import Mapping

from fdrcore.messages import Message, Remedy, worded
from fdrcore.reports.shells import command_lines
from fdrcore.text import exact

# The others are the keyword with dashes.
_FLAGS = {"statistics": "--from"}
_TAKE_TWO = ("levels",)


def flag_of(keyword: str) -> str:
    return _FLAGS.get(keyword, f"--{keyword.replace('_', '-')}")


def as_argument(value: object) -> str:
    """A list is joined by commas, and a pair by an equals sign."""
    if isinstance(value, list):
        return ",".join(map(as_argument, value))
    if isinstance(value, tuple):
        return "=".join(map(as_argument, value))
    return exact(value) if isinstance(value, float) else str(value)


def flag_words(keywords: Mapping[str, object]) -> list[str]:
    """A flag is repeated for each item of a list or a mapping."""
    words = []
    for name, value in keywords.items():
        if name in _TAKE_TWO and isinstance(value, list):
            words += [flag_of(name), *map(as_argument, value)]
            continue
        items = list(value.items()) if isinstance(value, Mapping) else value
        for one in items if isinstance(items, list) else [items]:
            if isinstance(one, bool):
                words.append(flag_of(name if one else f"no_{name}"))
            else:
                words += [flag_of(name), as_argument(one)]
    return words


def as_flags(remedy: Remedy) -> str:
    if remedy.to_clear:
        return f"leave out {', '.join(map(flag_of, remedy.to_clear))}"
    keywords = {name: list(one) if isinstance(one, tuple) else one for name, one in remedy.to_set.items()}
    return next(iter(command_lines(flag_words(keywords)).values()))


def with_flags(message: Message) -> str:
    return worded(message.cause, message.remedies, as_flags)
