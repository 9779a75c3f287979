"""What a user can say about a file, and how the reader asks for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fdrcore.analysis.options import several
from fdrcore.errors import InputError, checked_count, unknown
from fdrcore.messages import Remedy
from fdrcore.text import listed, quoted, valid_text

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "spaces": " ", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
SCALES = {"p": "p", "neglog10": "−log10 p", "log10": "log10 p", "ln": "ln p", "negln": "−ln p"}
MATRIX_PARTS = {"all": "Every cell", "upper": "Above the diagonal", "lower": "Below the diagonal"}
ROLE_NAMES = {
    "z": "z statistic",
    "t": "t statistic",
    "f": "F statistic",
    "chi2": "χ² statistic",
    "r": "correlation",
    "estimate": "estimate",
    "ratio": "ratio",
    "se": "standard error",
    "lower": "lower confidence limit",
    "upper": "upper confidence limit",
    "df": "degrees of freedom",
    "df2": "denominator degrees of freedom",
    "n": "sample size",
    "level": "confidence level",
}
NUMERIC_ROLES = ("df", "df2", "n", "level")  # these may be a number, in place of a column

Statistics = str | tuple[tuple[str, str], ...]  # "auto", or each role with its column or number

# Ways to say where the p-values are, which cannot be used together.
_CLASHES = (
    ("cells", "column"),
    ("cells", "table"),
    ("cells", "statistics"),
    ("statistics", "column"),
    ("statistics", "matrix"),
    ("statistics", "scale"),
)


def _check_among(what: str, value: object, known: Iterable[str]) -> None:
    if value is not None and not (isinstance(value, str) and value in known):
        raise unknown(what, value, known)


@dataclass(frozen=True)
class Format:
    """How to get at the tables. Whatever is None is worked out from the content."""

    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_row: int | None = None  # counted from 1; 0 for no header

    def __post_init__(self) -> None:
        _check_among("separator", self.separator, SEPARATORS)
        _check_among("decimal", self.decimal, DECIMALS)
        if self.header_row is not None:
            object.__setattr__(self, "header_row", checked_count("header_row", self.header_row, 0, 5000))


def _conditions(where: Any) -> tuple[tuple[str, str], ...]:
    given = several(where.items() if isinstance(where, Mapping) else where)
    pairs = [several(one) for one in given] if given and len(several(given[0])) > 1 else [given]
    if given and any(len(pair) != 2 for pair in pairs):
        raise InputError(f'where takes a column and a value, as in ("status", "OK"), not {quoted(where)}.')
    return tuple((str(pair[0]), valid_text(str(pair[1]).strip())) for pair in pairs if pair)


def _statistics(given: Any) -> Statistics | None:
    pairs = [several(one) for one in several(given.items() if isinstance(given, Mapping) else given)]
    if not pairs or pairs == [("auto",)]:
        return "auto" if pairs else None
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"The statistics are either auto, or roles with their columns; not {quoted(given)}.")
    roles = [str(role).strip().lower() for role, _ in pairs]
    for role in roles:
        _check_among("role", role, ROLE_NAMES)
        if roles.count(role) > 1:
            raise InputError(f"The role {quoted(role)} is given twice. Give it once.")
    return tuple((role, str(source)) for role, (_, source) in zip(roles, pairs, strict=True))


@dataclass(frozen=True)
class Selection:
    """Which cells are the tests. The fields are keywords of `read_table`."""

    table: int | str | None = None
    column: tuple[str, ...] = ()
    cells: tuple[str, ...] = ()
    statistics: Statistics | None = None
    matrix: str | None = None
    scale: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    present: tuple[str, ...] = ()
    skip_invalid: bool = False
    skip_intercepts: bool = False

    def __post_init__(self) -> None:
        _check_among("scale", self.scale, SCALES)
        _check_among("part of a matrix", self.matrix, MATRIX_PARTS)
        tidied: dict[str, object] = {
            name: tuple(dict.fromkeys(map(str, several(getattr(self, name)))))
            for name in ("column", "cells", "present")
        }
        tidied["where"] = _conditions(self.where)
        tidied["statistics"] = _statistics(self.statistics)
        if self.table not in (None, "all"):
            typed = isinstance(self.table, str) and self.table.isdecimal()
            tidied["table"] = checked_count(
                "table, unless it is all,", int(self.table or 0) if typed else self.table, high=10**6
            )
        for name, value in tidied.items():
            object.__setattr__(self, name, value)
        for pair in _CLASHES:
            if all(getattr(self, name) for name in pair):
                raise InputError(
                    "The p-values were chosen in two ways that do not go together.",
                    Remedy("Keep to one", {pair[1]: None}),
                )

    def changed(self, **changes: Any) -> "Selection":
        """With these changes, and without any earlier choice that clashes with them."""
        clashes = (*_CLASHES, ("cells", "matrix")) if changes.get("cells") else _CLASHES
        cleared: dict[str, Any] = {
            old: None for pair in clashes for new, old in (pair, pair[::-1]) if changes.get(new)
        }
        return replace(self, **cleared | changes)

    @property
    def statistic_columns(self) -> list[str]:
        given = self.statistics if isinstance(self.statistics, tuple) else ()
        return [source for role, source in given if role not in NUMERIC_ROLES]

    @property
    def restriction(self) -> str:
        """The condition that a row must meet to be a test, or nothing."""
        conditions = [f"{quoted(column)} is {quoted(value)}" for column, value in self.where]
        return listed(conditions + [f"{quoted(column)} has a value" for column in self.present])


class Question(InputError):
    """The file can be read in more than one way, and only the user knows which is right."""
