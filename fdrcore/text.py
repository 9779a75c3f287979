"""Numbers and names as they appear in sentences."""

from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from itertools import islice
from typing import Any

_LONGEST_QUOTE = 80
_FEW = 5
_SMALLEST_IN_FULL = 1e-12  # under any level in use, such as the 5e-8 of genome-wide studies


def quoted(value: object) -> str:
    """Users' text, in the curly quotes by which pages know to show it literally."""
    text = " ".join(str(value).splitlines())
    return f"“{text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + '…'}”"


def counted(n: int, singular: str, plural: str | None = None) -> str:
    return f"{n:,} {singular if n == 1 else plural or singular + 's'}"


def listed(items: Iterable[str], conjunction: str = "and", most: int | None = None) -> str:
    words = list(items)
    if most is not None and len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


def first_few(positions: Collection[Any], describe: Callable[[int], str]) -> str:
    """The first five in words, and a count of the rest, which may be too many to describe."""
    words = [describe(int(at)) for at in islice(positions, _FEW)]
    return listed(words + ([f"{len(positions) - _FEW:,} more"] if len(positions) > _FEW else []))


def percent(share: float) -> str:
    """A level the user chose, unrounded: 5%, 2.5%."""
    text = f"{100 * share:.10g}"
    return f"{Decimal(text):f}%" if share >= _SMALLEST_IN_FULL else f"{text}%"


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def fraction(value: float) -> str:
    """A parameter in a label, as the paper writes it: ½, ⅓, 0.1."""
    return {1 / 2: "½", 1 / 3: "⅓", 1 / 4: "¼"}.get(value, f"{value:.6g}")


def valid_text(text: str) -> str:
    """A file's name may hold bytes that are not UTF-8, and JSON half a character."""
    return text if text.isascii() else text.encode(errors="replace").decode()
