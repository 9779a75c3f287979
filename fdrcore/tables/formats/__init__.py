"""Bytes to grids of text, going by content and never by name.

A format is a module with `read(content, format)`, which gives its grids, or None for other content.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from fdrcore.tables import limits
from fdrcore.tables.formats import json_data, npy, parquet, vcf, workbook
from fdrcore.tables.formats.documents import latex, markdown, project, web_page, word
from fdrcore.tables.formats.encoding import to_utf8
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.packing import unpack
from fdrcore.tables.formats.text import plain
from fdrcore.tables.formats.unread import refuse_if_unread
from fdrcore.tables.options import Format

Reader = Callable[[bytes, Format], list[Grid] | None]

# The first to answer wins. Those for text are given UTF-8, and plain text takes what is left.
_BINARY: tuple[Reader, ...] = (
    workbook.read,
    parquet.read,
    npy.read,
    word.read,
    project.read,
)
_TEXT: tuple[Reader, ...] = (
    vcf.read,
    json_data.read,
    web_page.read,
    markdown.read,
    latex.read,
)


def _first(readers: Sequence[Reader], content: bytes, format: Format) -> list[Grid] | None:
    return next(filter(None, (read(content, format) for read in readers)), None)


def read_grids(content: bytes, format: Format) -> list[Grid]:
    content, details = unpack(content)
    if not (grids := _first(_BINARY, content, format)):
        refuse_if_unread(content)
        text, encoding = to_utf8(content, format.encoding)
        details += [encoding] if encoding else []
        grids = _first(() if format.separator else _TEXT, text, format) or plain.read(text, format)
    limits.check_count(len(grids), limits.MOST_TABLES, "tables")
    return [replace(grid, details=(*details, *grid.details)) for grid in grids]
