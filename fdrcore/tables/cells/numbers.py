"""From the text of cells to numbers. Plain numbers are cast in bulk; only the others are read one by one."""

import math
import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import SMALLEST_FLOAT, Bools, Floats, Ints
from fdrcore.tables.cells.columns import Column


class Kind(IntEnum):
    NUMBER = 0
    BELOW = 1  # <0.001
    ABOVE = 2  # >0.05
    NOT_SIGNIFICANT = 3
    TOO_SMALL = 4  # 1e-400, which no float can hold
    ROUNDED_ZERO = 5  # .000, once its column has been seen
    MISSING = 6
    TEXT = 7


_COMMON_MISSING = ("", "NA", "NaN", "nan", "#N/A", ".", "-")
_MISSING = {mark.lower() for mark in _COMMON_MISSING} | {
    *("n/a", "n.a.", "<na>", "#na", "#nv", "#n/d", "-nan", "null", "none", "--", "---", "\\n")
}
_NOT_SIGNIFICANT = re.compile(r"\(?(?:n\.? ?s\.?|no[nt][ -]?significant)\)?")
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_DASHES = str.maketrans("−–—‐‑‒≤≥⩽⩾", "------<><>")
_POWER = r"10 ?(?:(?:\^|\*\*|e) ?[({]?(?P<NAME>[+-]? ?\d+)[)}]?"
_VALUE = re.compile(
    r"(?:p(?:[ _-]?val(?:ue)?)? ?(?:[=:]|(?=[<>])) ?)?(?P<relation>[<>])?=? ?"
    r"(?:(?P<digits>[+-]?(?:\d+[.,]?\d*|[.,]\d+))"
    r"(?: ?[ed] ?(?P<exponent>[+-]?\d+)| ?[x×*·⋅∙] ?"
    + _POWER.replace("NAME", "power")
    + r"|(?P<bare>-\d+)))?"
    r"|" + _POWER.replace("NAME", "lone") + r"))"
    r" ?(?P<percent>%)?(?: ?[*∗†‡]+| ?\(\*+\)| \.| ?\(?n\.?s\.?\)?)?",
    re.ASCII,
)
# Only after a p-value's decimals: 1a is a name, and 0.5 mg a dose.
_FOOTNOTED = re.compile(
    r"((?:p ?)?[<>=]* ?(?:0?[.,]\d+|1[.,]0+|[\d.,]+e-\d+)\**)"
    r"(?:[a-z](?:, ?[a-z]){0,5}| [a-f]| ?[§¶#]+| ?\^[\w,*†‡§¶#]{1,6}| ?[(\[][a-z][)\]])\**"
)
_SIMPLE = re.compile(r"-?\d{1,20}\.\d{4,30}(?:[eE]-?\d\d?)?|-?0\.\d{1,3}|-?\d{1,20}", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LONGEST_NUMBER = 400


def normalised(text: str) -> str:
    if not text.isascii():
        text = _SUPERSCRIPTS.sub(lambda found: "^" + found[0], text)
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
        text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    text = " ".join(text.lower().split())
    # Spreadsheets mark a number that must stay text as '0.03 or ="0.03".
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def read_cell(text: str, decimal: str | None = None) -> tuple[Kind, float]:
    """Either decimal mark is read, except where the one that is not `decimal` could be grouping thousands."""
    if _SIMPLE.fullmatch(text):
        return Kind.NUMBER, float(text)
    if len(text) > _LONGEST_NUMBER and len(text := text.strip()) > _LONGEST_NUMBER:
        return Kind.TEXT, math.nan
    text = normalised(text)
    if text in _MISSING:
        return Kind.MISSING, math.nan
    if text.lstrip("+-") in ("inf", "infinity"):
        return Kind.NUMBER, -math.inf if text[0] == "-" else math.inf
    found = _VALUE.fullmatch(text)
    if not found and (footnoted := _FOOTNOTED.fullmatch(text)):
        found = _VALUE.fullmatch(footnoted[1])
    if not found:
        return Kind.NOT_SIGNIFICANT if _NOT_SIGNIFICANT.fullmatch(text) else Kind.TEXT, math.nan
    digits = found["digits"] or "1"
    if decimal and decimal not in text and _THOUSANDS.fullmatch(text) and text[2:] != "000":
        return Kind.TEXT, math.nan
    exponent = found["exponent"] or found["power"] or found["bare"] or found["lone"] or "0"
    value = float(f"{digits.replace(',', '.')}e{int(exponent.replace(' ', '')) - 2 * bool(found['percent'])}")
    kind = {"<": Kind.BELOW, ">": Kind.ABOVE}.get(found["relation"], Kind.NUMBER)
    if value == 0 and digits.strip("+-0.,"):
        return kind or Kind.TOO_SMALL, -SMALLEST_FLOAT if digits[0] == "-" else SMALLEST_FLOAT
    return kind, value


def is_value(text: str) -> bool:
    """Whether a cell could state a p-value, range aside."""
    return read_cell(text)[0] < Kind.MISSING


def is_text(text: str) -> bool:
    return read_cell(text)[0] is Kind.TEXT


def could_be_p(text: str) -> bool:
    return not is_text(text) and not abs(read_cell(text)[1]) > 1


def is_comment(first_cell: str) -> bool:
    text = first_cell.lstrip()
    starts_one = text.startswith(("#", "//", "!", "```", "sep="))
    return starts_one and is_text(text) and not re.match(r"#(\d|[A-Z/0]+[!?])", text)


def is_fraction(text: str) -> bool:
    """Whether a cell looks like a p-value: a number or a bound strictly between 0 and 1."""
    return 0 < read_cell(text)[1] < 1


def is_missing(column: Column) -> Bools:
    trimmed = pc.utf8_trim_whitespace(column)
    short = pc.unique(trimmed.filter(pc.less(pc.binary_length(trimmed), 8)))
    marks = short.filter(pc.invert(pc.match_substring_regex(short, r"\d"))).to_pylist()
    absent = pa.array([cell for cell in marks if read_cell(cell)[0] is Kind.MISSING], pa.string())
    return np.array(pc.is_in(trimmed, absent), dtype=bool)


def decimals_typed(text: str) -> int | None:
    """How many decimals a cell shows, unless it has an exponent."""
    found = re.search(r"[.,](\d+)(?![\d]| ?[ed][+-]?\d| ?[x×·⋅∙*] ?10)", normalised(text))
    return len(found[1]) + 2 * ("%" in text) if found else None


def decimal_mark(cells: list[str]) -> str:
    """The mark that most numbers use. One that could be grouping thousands counts as a last resort."""
    values = list(filter(is_value, cells))
    telling = [
        cell for cell in values if re.search("[.,]", cell) and not _THOUSANDS.fullmatch(cell.strip())
    ] or values
    return "," if sum("," in cell for cell in telling) > sum("." in cell for cell in telling) else "."


@dataclass(frozen=True, eq=False)
class ParsedCells:
    values: Floats  # NaN where the cell states no number
    kinds: Ints


def plain_number(decimal: str) -> str:
    return rf"^[+-]?(\d+[{decimal}]?\d*|[{decimal}]\d+)([eE][+-]?\d{{1,9}})?$"


def _cast_plain(column: Column, decimal: str) -> Floats:
    if decimal == ".":
        try:
            return np.array(pc.cast(column, pa.float64()))
        except pa.ArrowInvalid:
            pass
    column = pc.ascii_trim_whitespace(column)
    plain = pc.if_else(pc.match_substring_regex(column, plain_number(decimal)), column, None)
    return np.array(pc.cast(pc.replace_substring(plain, ",", "."), pa.float64()))


def read_numbers(column: Column, decimal: str) -> ParsedCells:
    missing = pc.is_in(column, pa.array(_COMMON_MISSING))
    absent = np.array(missing, dtype=bool)
    values = _cast_plain(pc.if_else(missing, None, column) if absent.any() else column, decimal)
    values = np.require(values, requirements="W")
    kinds = np.where(absent, np.int8(Kind.MISSING), np.int8(Kind.NUMBER))
    # A 0 may be a number too small for a float.
    unread = (np.isnan(values) | (values == 0)) & ~absent
    if unread.any():
        cells = column.filter(pa.array(unread))
        distinct = pc.unique(cells)
        read = np.array([read_cell(cell, decimal) for cell in distinct.to_pylist()], dtype=float)
        kinds[unread], values[unread] = read[np.array(pc.index_in(cells, distinct))].T
    return ParsedCells(values, kinds)
