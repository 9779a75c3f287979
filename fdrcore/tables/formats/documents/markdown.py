"""Markdown's tables, among prose."""

import html
import re
from collections.abc import Iterator
from typing import Any

from fdrcore.tables.formats.documents import latex_text, web_page
from fdrcore.tables.formats.documents.parts import Cell, among_prose, grid_of
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.text.records import lines_of
from fdrcore.tables.options import Format

_RULE = re.compile(rb"^(?=[^\n]*\|)(?=[^\n]*-)[ \t|:-]++\r?$", re.MULTILINE)
# Stata frames a listing, and rules it as Markdown would a table of one column.
_FRAME, _INNER_BAR = re.compile(rb"(?m)^ *\+-++\+\r?$"), re.compile(rb"-[ :]*+\|[ :]*+-")
# A longer text is one table that a program wrote, which reads far faster as pipe-separated text.
_LONGEST = 2**20
_FOOTNOTE = re.compile(r"\[\^([\w-]{1,40})\]|\^([\w,*†‡+−-]{1,6})\^")
_SUBSCRIPT = re.compile(r"(?<=\d)~(\w{1,3})~")
_MATH = re.compile(r"\$(?=[^$]*[\\^<>])[^$]+\$")
_AS_HTML = {
    "s_open": "<del>",
    "s_close": "</del>",
    "link_close": "</a>",
    "softbreak": "\n",
    "hardbreak": "\n",
}


def _as_html(part: Any) -> str:
    if part.type == "html_inline":
        return " " if part.content.startswith("<br") else str(part.content)
    if part.type == "link_open":
        return f'<a href="{html.escape(part.attrs["href"])}">'
    return _AS_HTML.get(part.type) or html.escape(part.content)


def _text(inline: Any) -> str:
    if all(part.type == "text" for part in inline.children):
        text = "".join(part.content for part in inline.children)
    else:
        text = web_page.text_of_fragment("".join(map(_as_html, inline.children)))
    text = _FOOTNOTE.sub(lambda found: f"^{found[2] or found[1][:3]}", _SUBSCRIPT.sub(r"^\1", text))
    return _MATH.sub(lambda found: latex_text.text_of(found[0]), text)


def _parts(tokens: list[Any], lines: list[str]) -> Iterator[Grid | str]:
    rows: list[list[Cell]] | None = None
    first_row = 1
    for token in tokens:
        if token.type == "table_open":
            rows, first_row = [], token.map[0] + 1
        elif rows is None:
            yield from (_text(token) if token.type == "inline" else token.content).split("\n")
        elif token.type in ("tr_open", "thead_close"):  # an empty row for the rule keeps the rows' numbers
            rows.append([])
        elif token.type == "inline":
            rows[-1].append(Cell(_text(token)))
        elif token.type == "tr_close":
            # The parser drops cells beyond the header's, and they may hold the p-value.
            typed = re.split(r"(?<!\\)\|", lines[first_row + len(rows) - 2].strip(" \t>").removeprefix("|"))
            rows[-1] += [Cell(cell) for cell in typed[len(rows[-1]) :] if cell.strip()]
        elif token.type == "table_close":
            yield grid_of(rows, "a Markdown table", first_row=first_row)
            rows = None


def read(text: bytes, format: Format) -> list[Grid] | None:
    if (
        len(text) > _LONGEST
        or not _RULE.search(text)
        or (_FRAME.search(text) and not _INNER_BAR.search(text))
    ):
        return None
    from markdown_it import MarkdownIt

    # A table that is indented or fenced, as chat programs give it, is a table still.
    lines = [line.strip() for line in lines_of(text.decode())]
    lines = ["" if line.startswith("```") else line for line in lines]
    return among_prose(_parts(MarkdownIt().enable(["table", "strikethrough"]).parse("\n".join(lines)), lines))
