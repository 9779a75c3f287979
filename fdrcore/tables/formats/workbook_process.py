"""Opens one workbook, in a process of its own: calamine aborts when an allocation fails.

Run by its path, so that it starts at once, with none of the package loaded. The request comes on standard
input and each sheet goes to standard output, by `marshal`.
"""

import io
import marshal
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 3 * 2**30
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>\s*<(?!/)')
_ODF = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Range = tuple[int, int, int, int]


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError):  # there is a lower limit already
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _xml(archive: zipfile.ZipFile, path: str) -> Any:
    from lxml import etree

    return etree.fromstring(archive.read(path), etree.XMLParser(resolve_entities=False, no_network=True))


def _span(archive: zipfile.ZipFile, path: str) -> tuple[int, int]:
    rows = columns = 0
    with archive.open(path) as sheet:
        overlap = b""
        while chunk := sheet.read(2**22):
            cells = _FILLED_CELL.findall(overlap + chunk) or [(b"A", b"1")]
            letters = max({letters for letters, _ in cells}, key=lambda text: (len(text), text))
            columns = max(columns, sum((code - 64) * 26**at for at, code in enumerate(letters[::-1])))
            rows, overlap = max(rows, int(cells[-1][1])), chunk[-200:]
    return rows, columns


def _vast_sheets(archive: zipfile.ZipFile, most_cells: int) -> dict[str, tuple[int, int]]:
    """An xlsx sheet is loaded as one rectangle, so a stray cell in a far corner would exhaust the memory."""
    paths = filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist())
    spans = {path.rsplit("/")[-1]: _span(archive, path) for path in paths}
    if not (vast := {file: span for file, span in spans.items() if span[0] * span[1] > most_cells}):
        return {}
    files = {
        link.get("Id"): link.get("Target").rsplit("/")[-1]
        for link in _xml(archive, "xl/_rels/workbook.xml.rels")
    }
    return {
        sheet.get("name"): vast[files[value]]
        for sheet in _xml(archive, "xl/workbook.xml").iter("{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and files.get(value) in vast
    }


def _ods_merges(archive: zipfile.ZipFile) -> Iterator[tuple[str, Range]]:
    """calamine gives those of the other kinds of workbook."""
    if "content.xml" not in archive.namelist() or b"-spanned" not in archive.read("content.xml"):
        return

    def number(element: Any, name: str) -> int:
        return int(element.get(f"{_ODF}number-{name}", 1))

    for table in _xml(archive, "content.xml").iter(f"{_ODF}table"):
        top = 0
        for row in table.iter(f"{_ODF}table-row"):
            left = 0
            for cell in row:
                down, across = number(cell, "rows-spanned"), number(cell, "columns-spanned")
                if down * across > 1:
                    yield table.get(f"{_ODF}name"), (top, left, top + down, left + across)
                left += number(cell, "columns-repeated")
            top += number(row, "rows-repeated")


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value).upper() if isinstance(value, bool) else str(value).replace("\0", "")


def _cells(sheet: Any, ods_merges: list[Range]) -> dict[str, Any]:
    """Rows keep their numbers, but an empty margin at the left goes. A column is one string, for speed."""
    top, margin = sheet.start
    columns = ["\0" * top + "\0".join(map(_as_text, cells)) for cells in zip(*sheet.to_python(), strict=True)]
    merges = [
        (*first, last[0] + 1, last[1] + 1) for first, last in sheet.merged_cell_ranges or []
    ] + ods_merges
    return {
        "columns": columns,
        "margin": margin,
        "merges": [(a, b - margin, c, d - margin) for a, b, c, d in merges if b >= margin],
    }


def _sheets(content: bytes, wanted: str | None, most_cells: int) -> Iterator[dict[str, Any]]:
    vast, merges = {}, []
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            vast, merges = _vast_sheets(archive, most_cells), list(_ods_merges(archive))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        found: dict[str, Any] = {"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible}
        if about.name in vast:
            found["span"] = vast[about.name]
        elif wanted in (None, about.name) and about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            span = (sheet.end[0] + 1, sheet.width) if sheet.end else (0, 0)
            if span[0] * span[1] > most_cells:
                found["span"] = span
            elif sheet.height:
                found |= _cells(sheet, [merge for name, merge in merges if name == about.name])
        yield found


if __name__ == "__main__":
    _limit_memory()
    try:
        marshal.dump(list(_sheets(*marshal.loads(sys.stdin.buffer.read()))), sys.stdout.buffer)
    except MemoryError:
        sys.exit("memory allocation failed")
