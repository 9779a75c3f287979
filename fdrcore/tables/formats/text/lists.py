"""Values typed or pasted as a row or a loose list."""

import re

from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import Row
from fdrcore.tables.cells.numbers import could_be_p, is_value
from fdrcore.tables.formats.text.separators import ambiguous_commas
from fdrcore.tables.options import Question
from fdrcore.text import quoted

_WRAPPED = re.compile(
    r"(?:\w+\s*(?:<-|=)\s*)?(?:c\(|(?:np\.)?array\(\[|\[(?!\d+\]\s)|\()(.*?)[\])]+", re.DOTALL
)
_PROMPT = re.compile(r"\A(?:>|>>>) [A-Za-z].*\n")
_NUMPY_SCALAR = re.compile(r"np\.float\d\d\(([^()]*)\)")
_R_INDEX = re.compile(r"^ *\[\d+\] +(?=[\d.]|NA)", re.MULTILINE)
_GLUED = re.compile(r"(?:(?<=[<>≤≥=×^])|(?<=\bp)(?= *[<>≤≥=])) +| +(?=[×%]|\*+(?:\s|$))", re.IGNORECASE)
_WITH_DECIMAL_COMMA = re.compile(r"\d,\d+(?:e-?\d+)?", re.IGNORECASE)


def _split_at_commas(word: str, decimal: str | None, alone: bool) -> Row:
    if "." in word or decimal == "point" or not re.search(r"\d,\d", word):
        return word.split(",")
    if word.count(",") == 1 and (not alone or is_value(word)):
        return [word]
    pairs = _WITH_DECIMAL_COMMA.findall(word)
    if decimal == "comma":
        return pairs if ",".join(pairs) == word else [word]
    example = " and ".join(pair.replace(",", ".") for pair in pairs[:2])
    raise ambiguous_commas(
        f"{quoted(word)} could mean two things: decimal commas ({example}) or commas between whole numbers."
    )


def _values_in(line: str, decimal: str | None) -> Row:
    for separator in ("\t", ";", "|"):
        if separator in line:
            return [cell.strip() for cell in line.rstrip("; |").split(separator)]
    if is_value(line):
        return [line.strip()]
    words = [word.rstrip(",") for word in _GLUED.sub("", " ".join(line.split())).split()]
    return [cell for word in words if word for cell in _split_at_commas(word, decimal, len(words) == 1)]


def _is_triangle(rows: list[Row]) -> bool:
    return len(rows) > 2 and [len(row) for row in rows] == list(range(1, len(rows) + 1))


def as_list(lines: list[str], decimal: str | None) -> list[Row] | None:
    """One column, if the text is a single row of values or values running on over ragged lines."""
    text = _NUMPY_SCALAR.sub(r"\1", _PROMPT.sub("", "\n".join(lines).lstrip())).strip()
    wrapped = _WRAPPED.fullmatch(text)
    from_code = bool(wrapped or _R_INDEX.match(text))
    if not from_code and len(_R_INDEX.findall(text)) > 1:
        raise InputError("The text mixes a vector that R printed with other lines. Give the vector alone.")
    lines = [line for line in _R_INDEX.sub("", wrapped[1] if wrapped else text).split("\n") if line.strip()]
    if len(lines) > 1 and not from_code and re.search(r"(?i)[a-df-z]{3}", lines[0].replace("NaN", "")):
        return None
    try:
        rows = [_values_in(line, "point" if from_code else decimal) for line in lines]
    except Question:
        if len(lines) == 1:
            raise
        return None
    cells = [cell for row in rows for cell in row]
    if len(rows) == 1:
        is_list = len(cells) > 1 and 2 * sum(map(is_value, cells)) >= len(cells)
    else:
        # Full lines and a shorter last one, or lines of any length, of nothing but p-values.
        ragged = len({len(row) for row in rows}) > 1
        is_list = from_code or (
            ragged and all(map(could_be_p, cells)) and "\t" not in text and not _is_triangle(rows)
        )
    return [[cell] for cell in cells] if is_list else None
