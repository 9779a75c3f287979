"""What kind of row this is: data, words, a note."""

import re
from collections.abc import Sequence

from fdrcore.tables.cells.columns import Row, filled
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import Kind, is_comment, is_text, read_cell

# Samples, which keep a wide table as quick to judge as a narrow one.
COLUMNS_JUDGED, _CELLS_JUDGED, _CHARACTERS_JUDGED = 300, 6000, 100

_STARTS_A_NOTE = re.compile(
    r"\s*(?:```|(?:#+|[*†‡§]+)\s*[^\W\d]|(?:notes?|sources?|abbreviations?)\s*[:.]"
    r"|[^,;\t]{0,40} in (?:parenthes|(?:square )?bracket))",
    re.IGNORECASE,
)
_CLOSES_A_PRINTOUT = re.compile(r"\s*p.value adjustment(?: method)?:", re.IGNORECASE)
# (0.405), 0.46 (0.12), 0.0o3, a date, a spreadsheet's error: no p-value, but no heading either.
_NEARLY_A_NUMBER = re.compile(
    r"""\s*(?:[="'(\[ ]{0,4}[<>+−-]? ?\d*[.,]\d|\d+[-/]\w+[-/]?\d*\s*$|#[A-Z/0]+[!?])"""
)
_DECORATED_NUMBER = re.compile(r"""\s*[="'(\[]{0,3}[<>+−-]? ?\d*[.,]\d++[*†^ ]*+(?:[(\[)\]]|\n)""")
_DECIMAL_AMONG_WORDS = re.compile(r"(?<![\w.])0?[.,]\d++\W*+$")


def is_plain(row: Row) -> bool:
    return any(map(str.strip, row)) and not is_comment(row[0])


def is_word(cell: str) -> bool:
    return is_text(cell) and not _NEARLY_A_NUMBER.match(cell)


def is_number(cell: str) -> bool:
    """Alone, in parentheses, or with another in parentheses."""
    return read_cell(cell)[0] < Kind.MISSING or bool(_DECORATED_NUMBER.match(cell))


def has_number(row: Row) -> bool:
    return any(map(is_number, row))


def starts_a_note(row: Row) -> bool:
    return bool(_STARTS_A_NOTE.match(row[0]) or _CLOSES_A_PRINTOUT.match(" ".join(row)))


def trimmed(row: Row) -> Row:
    end = len(row)
    while end and not row[end - 1].strip():
        end -= 1
    return row[:end]


def numeric_columns(rows: Sequence[Row]) -> tuple[int, ...]:
    width = min(max(map(len, rows), default=0), COLUMNS_JUDGED)
    judged = rows[: max(_CELLS_JUDGED // max(width, 1), 1)]

    def mostly_numbers(at: int) -> bool:
        cells = [row[at] for row in judged if at < len(row)]
        others = [cell for cell in cells if not is_number(cell)]
        return len(cells) - len(others) >= max(sum(map(is_text, others)), 1)

    return tuple(filter(mostly_numbers, range(width)))


def is_data(row: Row, numeric: Sequence[int]) -> bool:
    cells = [row[at] for at in numeric if at < len(row)]
    if (
        len(cells) == 1
        and _DECIMAL_AMONG_WORDS.search(cells[0][-_CHARACTERS_JUDGED:])
        and not clue(cells[0]).strength
    ):
        return is_plain(row)
    return is_plain(row) and 2 * sum(map(is_word, cells)) < filled(cells)
