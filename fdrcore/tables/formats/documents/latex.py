"""LaTeX tabulars, whole or as bare rows."""

import re
from collections.abc import Iterator

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.documents.latex_text import GROUP, OPTION, text_of
from fdrcore.tables.formats.documents.parts import Cell, among_prose, grid_of, span
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.options import Format

_BEGIN = re.compile(
    rf"\\begin\{{(?:(?:tabular[*xy]|xltabular)\}}\s*+{GROUP}|(?:tabular|longtable|(?:long|tall)?tblr|supertabular)\}})"
    rf"{OPTION}\s*+{GROUP}"
)
_BARE_ROW = re.compile(rb"^[^&\n]*+&[^\n]*\\\\[ \t]*+(?:\\[a-z]++[ \t]*+)?\r?$", re.MULTILINE)
_TOKEN = re.compile(
    rf"\\\\\*?{OPTION}|\\tabularnewline|\\(?:begin|end)\{{[\w*]*+\}}|\\.|[{{}}&]|\Z", re.DOTALL
)
_CAPTION = re.compile(rf"\\caption\*?{OPTION}\s*+({GROUP})")
_REST_OF_FLOAT = re.compile(r"\\(?:begin|end)\{table|\\begin\{tabular")
_ACROSS = re.compile(rf"\\multicolumn\{{(\d+)\}}\s*+{GROUP}")
_DOWN = re.compile(rf"\\multirow{OPTION}\{{(\d+)\}}{OPTION}(?:\*|{GROUP}){OPTION}")
_LONGEST = 2**21  # the parser is slow, and no paper is longer
_BYTES_SEARCHED = 2**18  # for the first table, so that a large CSV file costs nothing
_FORM = "a LaTeX table"


def _rows(source: str, start: int, whole: bool = True) -> tuple[list[list[str]], int]:
    """The cells of the tabular whose body begins at `start`, and where it ends."""
    rows: list[list[str]] = [[]]
    depth = 0
    for token in _TOKEN.finditer(source, start):
        mark = token[0]
        depth += (mark == "{" or mark.startswith("\\begin")) - (mark == "}" or mark.startswith("\\end"))
        ends_row = mark.startswith(("\\\\", "\\tabularnewline"))
        if depth < 0 or not mark or (depth == 0 and (ends_row or mark == "&")):
            rows[-1].append(source[start : token.start()])
            start = token.end()
            if depth < 0 or not mark:
                if depth > 0 or mark == "}" or (not mark and whole):
                    raise InputError(
                        "The LaTeX table is cut short, or has a brace that is not matched. Correct it, or "
                        "paste the compiled table."
                    )
                break
            if ends_row:
                rows.append([])
    return rows, start


def _table(sources: list[list[str]], title: str) -> Grid:
    rows: list[list[Cell]] = []
    covered: dict[int, int] = {}  # by column, the last row under a multirow
    for source in sources:
        cells, left = [], 0
        for one in source:
            across, down = (
                span(found[1] if (found := pattern.search(one)) else None) for pattern in (_ACROSS, _DOWN)
            )
            text = text_of(_DOWN.sub("", _ACROSS.sub("", _CAPTION.sub("", one))).strip())
            if covered.get(left, -1) < len(rows) or text.strip():
                cells.append(Cell(text, down, across))
                covered[left] = len(rows) + down - 1
            left += across
        if len(source) > 1 or any(cell.text.strip() for cell in cells):
            rows.append(cells)
    return grid_of(rows, _FORM, title)


def _captions(source: str, position: int, start: int, end: int) -> list[str]:
    """Those in the same float as the tabular from `start` to `end`: above it, or else below."""
    opening = source.rfind("\\begin{table", position, start)
    below = _REST_OF_FLOAT.search(source, end)
    stop = below.start() if below and below[0].startswith("\\end") else end
    return _CAPTION.findall(source, max(opening, position), end) or _CAPTION.findall(source, end, stop)[:1]


def _parts(source: str) -> Iterator[Grid | str]:
    position = 0
    while begin := _BEGIN.search(source, position):
        rows, end = _rows(source, begin.end())
        captions = _captions(source, position, begin.start(), end)
        yield from map(text_of, source[position : begin.start()].splitlines())
        yield _table(rows, text_of(captions[-1]) if captions else "")
        position = end
    if position:
        yield from map(text_of, source[position:].splitlines())
    else:
        yield _table(_rows(source, 0, whole=False)[0], "")


def read(text: bytes, format: Format) -> list[Grid] | None:
    start = text[:_BYTES_SEARCHED]
    if not (b"\\begin{" in start and _BEGIN.search(start.decode(errors="ignore"))) and not (
        b"\\\\" in start and len(_BARE_ROW.findall(start)) > 1
    ):
        return None
    limits.check_count(len(text), _LONGEST, "characters of LaTeX")
    source = re.sub(r"(\\.)|%[^\n]*+", lambda found: found[1] or "", text.decode())
    return among_prose(_parts(source))
