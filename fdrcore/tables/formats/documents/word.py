"""The tables of a Word document."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.documents.parts import Cell, among_prose, grid_of, span
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.markup import Run, Style, plain_text
from fdrcore.tables.formats.packing import member, members
from fdrcore.tables.formats.text import sentences
from fdrcore.tables.options import Format

_BODY, _STYLES = "word/document.xml", "word/styles.xml"
_OFF = ("0", "false", "off")
# Styles are based on one another a few deep; a damaged file may have them in a circle.
_DEEPEST_STYLE = 20
_MARKS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_IN_EQUATIONS = {"sup": Style.RAISED, "sub": Style.LOWERED}
_LONGEST_MARK = 3  # a footnote's, or an exponent such as -12
_SYMBOL_FONT = {"2D": "−", "3C": "<", "3D": "=", "3E": ">", "A3": "≤", "B3": "≥", "B4": "×"}

Properties = dict[str, str]  # of a run of text, by name
Styles = dict[str | None, Properties]  # by the style's id


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _value(element: Any, path: str, attribute: str = "val") -> str | None:
    """None if there is no such element."""
    found = element.find("/".join("{*}" + step for step in path.split("/"))) if path else element
    if found is None:
        return None
    return next((str(value) for key, value in found.items() if key.endswith("}" + attribute)), "")


def _children(element: Any, *names: str) -> Iterator[Any]:
    """Also through wrappers, such as content controls; but not into what was deleted or moved away."""
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) not in ("del", "moveFrom", "Fallback"):
            yield from _children(child, *names)


def _own_properties(element: Any) -> Properties:
    found = element.find("{*}rPr")
    return {} if found is None else {_name(one): _value(one, "") or "" for one in found}


def _styles(root: Any) -> Styles:
    """Each with what it inherits."""
    elements = {_value(style, "", "styleId"): style for style in root.iterfind("{*}style")}
    styles: Styles = {}
    for name, style in elements.items():
        styles[name] = {}
        for _ in range(_DEEPEST_STYLE):
            styles[name] = _own_properties(style) | styles[name]
            if (style := elements.get(_value(style, "basedOn") or "")) is None:
                break
    return styles


def _style(properties: Properties) -> Style:
    def is_on(name: str) -> bool:
        return properties.get(name, "0") not in _OFF

    if is_on("vanish"):
        return Style.HIDDEN
    if is_on("strike") or is_on("dstrike"):
        return Style.STRUCK
    if properties.get("vertAlign") == "superscript":
        return Style.RAISED
    return Style.LOWERED if properties.get("vertAlign") == "subscript" else Style.PLAIN


def _characters(run: Any) -> str:
    text = ""
    for part in _children(run, "t", "sym", *_MARKS):
        symbol = _SYMBOL_FONT.get((_value(part, "", "char") or "")[-2:].upper(), "?")
        text += symbol if _name(part) == "sym" else _MARKS.get(_name(part), part.text or "")
    return text


def _runs(paragraph: Any, styles: Styles) -> Iterator[Run]:
    inherited = styles.get(_value(paragraph, "pPr/pStyle") or "", {})
    baseline = None
    for run in _children(paragraph, "r", *_IN_EQUATIONS):
        own = _own_properties(run)
        properties = inherited | styles.get(own.get("rStyle", ""), {}) | own
        style = _IN_EQUATIONS.get(_name(run)) or _style(properties)
        if text := _characters(run):
            # Text may also be moved up by some points, which counts only against the text before it.
            position = properties.get("position", "0")
            baseline = position if baseline is None else baseline
            is_moved = position != baseline and re.match("[1-9]", position) and len(text) <= _LONGEST_MARK
            yield Run(text, Style.RAISED if is_moved and style is Style.PLAIN else style)


def _text(paragraphs: Iterable[Any], styles: Styles) -> str:
    return plain_text(run for paragraph in paragraphs for run in [*_runs(paragraph, styles), Run(" ")])


def _table(table: Any, styles: Styles) -> Grid:
    rows: list[list[Cell]] = []
    merging: dict[int, tuple[int, int]] = {}  # by column, the cell that the next may continue
    for row in _children(table, "tr"):
        if _value(row, "trPr/del") is not None:
            continue
        skipped = _value(row, "trPr/gridBefore")
        cells = [Cell("", across=span(skipped))] if skipped not in (None, "0") else []
        left, above, merging = sum(cell.across for cell in cells), merging, {}
        for cell in _children(row, "tc"):
            across = span(_value(cell, "tcPr/gridSpan"))
            if _value(cell, "tcPr/vMerge") in ("", "continue") and left in above:
                top, at = merging[left] = above[left]
                rows[top][at] = replace(rows[top][at], down=rows[top][at].down + 1)
            else:
                merging[left] = len(rows), len(cells)
                cells.append(Cell(_text(_children(cell, "p"), styles), across=across))
            left += across
        rows.append(cells)
    return grid_of(rows, "a table in a Word document")


def _parts(element: Any, styles: Styles) -> Iterator[Grid | str]:
    for part in _children(element, "p", "tbl"):
        if _name(part) == "tbl" and part.find(".//{*}tbl") is None:
            yield _table(part, styles)
        elif part.find(".//{*}tbl") is None:
            yield _text([part], styles)
        else:  # a frame, or a table that only lays out others
            yield from _parts(part, styles)


def _parsed(content: bytes, name: str) -> Any:
    from lxml import etree

    limits.check_document(members(content)[name], "a Word document")
    limits.check_parts(xml := member(content, name), b"<", "tags in a Word document")
    try:
        return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError:
        raise InputError("The Word document is cut short or damaged. Save it again.") from None


def read(content: bytes, format: Format) -> list[Grid] | None:
    if _BODY not in (names := members(content)):
        return None
    styles = _styles(_parsed(content, _STYLES)) if _STYLES in names else {}
    parts = list(_parts(_parsed(content, _BODY), styles))
    if grids := among_prose(parts):
        return grids
    if grid := sentences.tests_in("\n\n".join(part for part in parts if isinstance(part, str))):
        return [replace(grid, form="sentences in a Word document")]
    raise InputError(
        "The Word document has no table, and no sentence such as “p = .03”. Copy its p-values and paste "
        "them, one on each line."
    )
