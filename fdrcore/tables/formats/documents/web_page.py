"""The tables of an HTML page, as SAS and SPSS export them."""

import re
from collections.abc import Iterator
from typing import Any

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.documents.css import StyleSheet
from fdrcore.tables.formats.documents.parts import Cell, among_prose, grid_of, span
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.markup import Run, Style, plain_text
from fdrcore.tables.options import Format

_START = re.compile(
    rb"\s*<(?:!doctype|!--|\?xml|html|head|body|meta|table|div|style|h\d|p\b|center|section)", re.IGNORECASE
)
_BLOCKS = ("p", "div", "li", "br", "pre", "tr", "td", "h1", "h2", "h3", "h4", "h5", "h6")


def _runs(element: Any, sheet: StyleSheet, inherited: Style) -> Iterator[Run]:
    style = inherited if inherited is Style.HIDDEN else sheet.style_of(element) or inherited
    yield Run(element.text or "", style)
    for child in element:
        yield from _runs(child, sheet, style)
        yield Run(child.tail or "", style)
    if element.tag in _BLOCKS:
        yield Run("\n")


def _text(element: Any, sheet: StyleSheet) -> str:
    if not len(element):
        return str(element.text or "")
    return plain_text(_runs(element, sheet, Style.PLAIN))


def _title(table: Any, rows: list[list[Cell]], sheet: StyleSheet) -> str:
    """Its caption, or a first row of one cell that spans the table, as JASP and jamovi write it."""
    if (caption := table.find("caption")) is not None or (caption := table.find("th")) is not None:
        return _text(caption, sheet)
    width = max((sum(cell.across for cell in row) for row in rows), default=0)
    return rows[0][0].text if width > 1 and len(rows[0]) == 1 and rows[0][0].across == width else ""


def _table(table: Any, sheet: StyleSheet) -> Grid:
    sections = [table.xpath(path) for path in ("thead/tr", "tr|tbody/tr", "tfoot/tr")]
    rows = [
        [
            Cell(_text(cell, sheet), span(cell.get("rowspan")), span(cell.get("colspan")))
            for cell in row.xpath("td|th")
        ]
        for section in sections
        for row in section
    ]
    return grid_of(rows, "a table in a web page", _title(table, rows, sheet))


def _parts(element: Any, sheet: StyleSheet) -> Iterator[Grid | str]:
    if element.find(".//table") is not None:  # what holds a table only lays the page out
        yield element.text or ""
        for child in element:
            yield from _parts(child, sheet)
            yield child.tail or ""
    elif element.tag == "table":
        yield _table(element, sheet)
    else:
        yield from _text(element, sheet).split("\n")


def _parsed(text: bytes) -> Any:
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    root = etree.fromstring(text, parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise InputError(
            "The web page is damaged, or nested too deeply to read whole. Copy the table and paste it."
        )
    return root


def text_of_fragment(markup: str) -> str:
    return _text(_parsed(f"<p>{markup}</p>".encode()), StyleSheet()).strip()


def tables_of(text: bytes) -> list[Grid]:
    from lxml import etree

    limits.check_document(len(text), "a web page")
    limits.check_parts(text, b"<", "tags of HTML")
    if not text.strip() or (root := _parsed(text)) is None:
        return []
    sheet = StyleSheet("\n".join(style.text or "" for style in root.iter("style")))
    etree.strip_elements(root, "script", "style", "head", with_tail=False)
    return among_prose(_parts(root, sheet))


def read(text: bytes, format: Format) -> list[Grid] | None:
    if not _START.match(text):
        return None
    grids = tables_of(text)
    if not grids and not re.search(rb"(?m)^[|: -]*-\|[|: -]*\r?$", text):  # Markdown may start with a tag
        raise InputError(
            "The file is a web page or XML with no table in it. If a download gave this, it fetched the page "
            "and not the file: download it again, or copy the table and paste it."
        )
    return grids
