"""Whatever looks like a p-value, and is not a test, is named."""

import re
from collections.abc import Iterator

from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Row
from fdrcore.tables.cells.headings import clue, names_numbers
from fdrcore.tables.cells.numbers import is_fraction, is_text, is_value
from fdrcore.tables.cells.roles import role_clue
from fdrcore.tables.finding.block import Block, Confidence
from fdrcore.tables.finding.candidates import candidate
from fdrcore.tables.finding.choosing import TableIndex
from fdrcore.tables.layout.table import Table
from fdrcore.text import listed, quoted
from fdrcore.words import says_precision

_IN_PROSE = re.compile(
    r"(?<![\w*†‡+])(?<![*†‡+] )(?:p(?:[ _-]?val(?:ue)?s?)?(?: (?:of|was|is))? ?[=:<>≤≥ ]|"
    r"prob ?(?:\([\w -]{1,20}\):|> ?\w+ *=))"
    r"[ =<]{0,30}(?P<value>0?[.,]\d+|\d(?:[.,]\d+)?e-\d+)",
    re.IGNORECASE,
)
_USUAL_LEVELS = re.compile(r"0?[.,](?:05|0{0,3}10*)")
_SETS_A_LEVEL = re.compile(r"threshold|cut.?off|alpha|α|level|signif|fdr|version", re.IGNORECASE)
_COLUMNS_JUDGED = 60
_MOST_NAMED, _LONGEST_EXCERPT = 3, 40
_DESCRIPTIVE = re.compile(
    r"(?i)\b(?:m|min|max|range|iqr|skew\w*|kurt\w*|r.?squared?|rate|ratio|percent\w*)\b|[%α]"
)


def _says_what_it_is(name: str) -> bool:
    """A heading or a row's label that names something other than a p-value."""
    is_other = clue(name).not_a_test or names_numbers(name) or says_precision(name) or role_clue(name)
    return not clue(name).strength and bool(is_other or _DESCRIPTIVE.search(name))


def _may_hold_p_values(table: Table) -> bool:
    """Descriptive statistics lie between 0 and 1 too, but are named as such, or stand among larger ones."""
    columns = [candidate(table, label) for label in table.labels[:_COLUMNS_JUDGED]]
    names = [cell for cell in table.sample(table.labels[0])[:_COLUMNS_JUDGED] if is_text(cell)]
    if _DESCRIPTIVE.search(table.title) and len(table.labels) == 2:
        return False
    if any(map(_SETS_A_LEVEL.search, names)) or 2 * sum(map(_says_what_it_is, names)) > len(names):
        return False
    return any(one.plausible and not _says_what_it_is(one.label) for one in columns)


def _in_prose(text: str) -> Iterator[str]:
    """A key such as p < .05 is no result."""
    for found in _IN_PROSE.finditer(text[:20_000]):
        if "=" in found[0] or not _USUAL_LEVELS.fullmatch(found["value"]):
            yield " ".join(found[0].split())


def _in_row(row: Row) -> Iterator[str]:
    line = " ".join(" ".join(row[:_COLUMNS_JUDGED]).split())
    if any(map(is_fraction, row[:_COLUMNS_JUDGED])):
        cells = row[:_COLUMNS_JUDGED]
        labels = [""] + [cell for cell in cells if cell.strip()]
        unexplained = any(
            is_fraction(cell)
            and not _says_what_it_is(next(one for one in labels[at::-1] if not is_value(one)))
            for at, cell in enumerate(labels)
        )
        if unexplained and not _SETS_A_LEVEL.search(line):
            yield line
    else:
        yield from _in_prose(line)


def _beside(block: Block) -> Iterator[str]:
    """Notes in other columns, and columns with no heading."""
    table = block.table
    for label, name in list(zip(table.labels, table.names or [], strict=False))[:_COLUMNS_JUDGED]:
        if label not in block.labels and table.positions[label]:
            cells = [cell for cell in table.sample(label) if cell.strip()]
            if not name.strip() and cells and 2 * sum(map(is_fraction, cells)) > len(cells):
                yield label
            else:
                yield from (found for cell in cells for found in _in_prose(cell))


def _passed_over(table_index: TableIndex, table: Table) -> str | None:
    confidence, where = (
        table_index.confidences[table],
        f"sheet {quoted(table.sheet)}" if table.sheet else "a table",
    )
    if table.hidden and confidence > Confidence.BY_VALUES:
        return f"the hidden {where}"
    if table.sheet is None or any(other.sheet == table.sheet for other in table_index.holding):
        where = (
            f"the table from row {table.row_numbers[0]}"
            if not table.title
            else f"the table {_excerpt(table.title)}"
        )
    if confidence == Confidence.SUSPECT:
        return f"{where}, which seems to hold adjusted p-values or correlations"
    return where if confidence == Confidence.BY_VALUES and _may_hold_p_values(table) else None


def _excerpt(text: str) -> str:
    return quoted(text if len(text) <= _LONGEST_EXCERPT else f"{text[:_LONGEST_EXCERPT]}…")


def stray_notices(table_index: TableIndex, blocks: list[Block]) -> list[Notice]:
    tables = table_index.tables[:50]
    rows = dict.fromkeys(
        tuple(row)
        for table in tables
        if table.sheet in {block.table.sheet for block in blocks}
        for row in table.around[:2000]
    )
    texts = [
        *(text for row in rows for text in _in_row(list(row))),
        *(text for block in blocks[:20] for text in _beside(block)),
        *(
            text
            for block in blocks[:20]
            for label in block.labels[:_COLUMNS_JUDGED]
            for text in _in_prose(label)
        ),
    ]
    unused = [
        table
        for table in table_index.tables
        if table not in table_index.holding
        and all(table.row_numbers is not block.table.row_numbers for block in blocks)
    ]
    places = [
        *map(_excerpt, dict.fromkeys(texts)),
        *filter(None, (_passed_over(table_index, table) for table in unused)),
    ]
    if not places:
        return []
    names = listed(dict.fromkeys(places), most=_MOST_NAMED)
    message = f"Not counted as tests, although there may be p-values in them: {names}."
    return [Notice("stray-values", message, (Remedy("Move any that is one of your tests into the table"),))]
