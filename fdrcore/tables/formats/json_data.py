"""JSON, JSON Lines, and the dictionaries that Python prints."""

import ast
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.cells.columns import text_column, unique
from fdrcore.tables.cells.headings import JOINT, clue
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.options import Format
from fdrcore.text import valid_text

_START = re.compile(rb"""\s*+(?:\{\s*+["'\d]|\[\s*+[{\[](?!,))""")
# A code fence, as chat programs give it, or comments above.
_LEAD = re.compile(rb"(?:\s*+(?:```|//|#)[^\n]*+\n){1,20}+")
_SPACE = re.compile(r"[\s,]*")
_LONGEST_LITERAL = 2**18  # Python's parser is slow, and a printed dictionary is short
_KEYS_JUDGED = 300
# Records may lack some fields, but objects that share fewer are not rows of one table.
_SHARE_OF_FIELDS = 1 / 3
_FORM = "JSON"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A name that comes twice must not cost a test."""
    found = dict(pairs)
    if len(found) == len(pairs):
        return found
    return dict(zip(unique([key for key, _ in pairs], "{} ({})"), (value for _, value in pairs), strict=True))


def _values(text: str) -> Any:
    """Numbers stay as typed. Several values, one after another, are a list."""
    decoder = json.JSONDecoder(object_pairs_hook=_object, parse_float=str, parse_int=str, parse_constant=str)
    values, position = [], len(text) - len(text.lstrip())
    while position < len(text):
        value, position = decoder.raw_decode(text, position)
        values.append(value)
        position = gap.end() if (gap := _SPACE.match(text, position)) else position
    return values[0] if len(values) == 1 else values


def _literal(text: str) -> Any:
    text = re.sub(r"\bnan\b(?![\w'\"])", "None", re.sub(r"np\.float\d\d\(([^()]*)\)", r"\1", text))
    return ast.literal_eval(text.strip()) if len(text) <= _LONGEST_LITERAL else None


def _is_nested(value: Any) -> bool:
    return isinstance(value, dict | list | tuple)


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_cell, value))
    return "" if value is None else valid_text(str(value))


def _flat(record: dict[Any, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= (
            _flat(value, f"{prefix}{key}{JOINT}") if isinstance(value, dict) else {f"{prefix}{key}": value}
        )
    return flat


def _named(columns: dict[str, Sequence[Any]], title: str) -> Grid:
    cells = [text_column(list(map(_cell, column))) for column in columns.values()]
    return Grid(cells, _FORM, header=list(map(_cell, columns)), title=_cell(title))


def _of_records(records: Sequence[dict[Any, Any]], title: str, names: Sequence[Any] = ()) -> Grid:
    flat = list(map(_flat, records))
    keys = dict.fromkeys(key for record in flat for key in record)
    limits.check_count(len(flat) * len(keys), limits.most_document_cells(), "cells")
    return _named(
        ({"": names} if names else {}) | {key: [record.get(key) for record in flat] for key in keys}, title
    )


def _names_p(keys: Any) -> bool:
    return any(clue(str(key)).strength > 1 for key in list(keys)[:_KEYS_JUDGED])


def _of_objects(objects: dict[Any, dict[Any, Any]], title: str) -> Grid | None:
    """Rows by name; or columns, if those are what is named as p-values."""
    inner = dict.fromkeys(key for one in objects.values() for key in one)
    if _names_p(inner) or not _names_p(objects):
        fields = sum(map(len, objects.values()))
        alike = fields >= _SHARE_OF_FIELDS * len(objects) * len(inner) and len(inner) < fields
        return _of_records(list(objects.values()), title, list(objects)) if alike else None
    if any(2 * len(one) <= len(inner) for one in objects.values()):
        return None
    return _named(
        {"": list(inner)} | {str(key): [one.get(name) for name in inner] for key, one in objects.items()},
        title,
    )


def _of_object(value: dict[Any, Any], title: str) -> Grid | None:
    items = list(value.values())
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):  # pandas' "split"
        rows = [
            dict(zip(map(str, value["columns"]), row, strict=False))
            for row in value["data"]
            if isinstance(row, list)
        ]
        index = value.get("index")
        return _of_records(rows, title, index if isinstance(index, list) and len(index) == len(rows) else ())
    if not any(map(_is_nested, items)):
        return (
            _of_records([value], title)
            if _names_p(value) and not all(clue(str(key)).strength for key in value)
            else _named({"": list(value), title or "value": items}, title)
        )
    if len(items) > 1 and all(
        isinstance(one, dict)
        and not any(isinstance(part, list) and any(map(_is_nested, part)) for part in one.values())
        for one in items
    ):
        return _of_objects(value, title)
    lists = all(isinstance(one, list) and not any(map(_is_nested, one)) for one in items)
    return (
        _named({str(key): one for key, one in value.items()}, title)
        if lists and len(set(map(len, items))) == 1
        else None
    )


def _parts(value: Any, title: str) -> Iterator[Grid | str]:
    """The tables within a value, and as text whatever else it holds."""
    if not _is_nested(value):
        yield f"{_cell(title)} = {_cell(value)}"
    elif isinstance(value, dict):
        if value and (grid := _of_object(value, title)) is not None:
            yield grid
        else:
            yield from (part for key, one in value.items() for part in _parts(one, str(key)))
    elif not any(map(_is_nested, value)):
        yield _named({title or "value": value}, title)
    elif all(isinstance(one, dict) for one in value):
        yield _of_records(value, title)
    elif all(isinstance(one, list | tuple) and not any(map(_is_nested, one)) for one in value):
        rows = [list(map(_cell, row)) or [""] for row in value]
        yield Grid.of_rows(
            [[cell] for cell in rows[0]] if len(rows) == 1 else rows, _FORM, title=_cell(title)
        )
    else:
        yield from (part for one in value for part in _parts(one, title))


def read(text: bytes, format: Format) -> list[Grid] | None:
    if (lead := _LEAD.match(text)) and _START.match(text, lead.end()):
        text = b"\n" * lead[0].count(b"\n") + text[lead.end() :].rstrip().removesuffix(b"```")
    if not _START.match(text):
        return None
    limits.check_document(len(text), "JSON")
    limits.check_parts(text, b",[{", "values of JSON")
    try:
        try:
            value = _values(text.decode())
        except json.JSONDecodeError as error:
            try:
                value = _literal(text.decode())
            except (ValueError, SyntaxError, TypeError):
                value = None
            if value is None:
                raise InputError(
                    f"The JSON is cut short or damaged, at line {error.lineno:,}. Save it again, or save the "
                    "table as CSV."
                ) from None
        parts = list(_parts(value, ""))
    except RecursionError:
        raise InputError("The JSON is nested too deeply to be a table. Save the table as CSV.") from None
    prose = [part for part in parts if isinstance(part, str)]
    if not (grids := [replace(part, prose=prose) for part in parts if isinstance(part, Grid) and len(part)]):
        raise InputError("The JSON holds no table. Give a list of records, or names with their p-values.")
    return grids
