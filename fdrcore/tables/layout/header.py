"""Where the header ends and the data start, among a table's first rows."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import Row, filled
from fdrcore.tables.cells.headings import clue, names_numbers, names_tests
from fdrcore.tables.cells.numbers import Kind, could_be_p, is_comment, is_value, read_cell
from fdrcore.tables.cells.statements import reports_a_test, stated_values
from fdrcore.tables.layout.rows import COLUMNS_JUDGED, has_number, is_data, is_plain, numeric_columns, trimmed

# Lines such as `Alpha, 0.05` above a header. More rows with numbers are a table of their own.
MOST_NUMBERS_IN_TITLE = 5

_ROWS_JUDGED, _ROWS_UNDER_NUMBERED_HEADER = 120, 20
_LAST_COMMENTS = 5  # a header that starts with # is among these
_LONGEST_HEADING = 100  # anything longer is a sentence
_WORDS_IN_A_TITLE = 3
# Whole numbers head a matrix only if nearly all that is under them could be p-values.
_SHARE_LIKE_P = 0.9
# Enough for a row to be a header, although many other columns have no heading.
_HEADINGS_BESIDE_P = 3
_RULE = re.compile(r"[-=:\s]{4,}")


@dataclass(frozen=True)
class Body:
    """What the rows with numbers in them look like."""

    rows: list[Row]  # a sample, all of the usual width
    width: int
    used: int  # how many columns are mostly filled: a note at the side asks for no heading
    numeric: tuple[int, ...]

    def could_head(self, row: Row) -> bool:
        return 2 * filled(row) >= self.used - 1

    @cached_property
    def _holds_reports(self) -> bool:
        return 2 * sum(any(map(reports_a_test, row[:COLUMNS_JUDGED])) for row in self.rows) > len(self.rows)

    def is_report(self, row: Row) -> bool:
        """Among plain numbers, `F = 4.1, p = .04` is a title or a note; among its like, it is data."""
        states_p = any("=" in cell and stated_values(cell) for cell in row[:COLUMNS_JUDGED])
        return (states_p or any(map(reports_a_test, row[:COLUMNS_JUDGED]))) and self._holds_reports


def body_of(rows: list[Row]) -> Body:
    plain = [row for row in rows if is_plain(row)][:_ROWS_JUDGED]
    if not plain:
        raise InputError("The file has no rows of data. Give a table with a column of p-values.")
    valued = [row for row in plain if has_number(row)] or plain
    lengths = list(map(len, valued))
    steps = {later - earlier for earlier, later in itertools.pairwise(lengths[1:])}
    if len(lengths) > 2 and steps == {1}:  # a triangle, typed with no padding
        valued = [row + [""] * (max(lengths) - len(row)) for row in valued]
    width = max(Counter(map(len, valued)).items(), key=lambda item: (item[1], -item[0]))[0]
    usual = [row for row in valued if len(row) == width]
    used = sum(2 * filled(cells) >= len(usual) for cells in zip(*usual, strict=True))
    return Body(usual, width, used, numeric_columns(usual))


def _numbers_its_columns(row: Row, body: Body) -> bool:
    """As pandas does, or a table of correlations, or one with a column for each week."""
    cells = trimmed(row)[1:COLUMNS_JUDGED]
    if cells and row[0] == "" and cells == list(map(str, range(len(cells)))):
        return True
    numbered = [at for at, cell in enumerate(cells, 1) if is_value(cell)]
    below = [
        other[at]
        for other in body.rows[:_ROWS_UNDER_NUMBERED_HEADER]
        if other is not row
        for at in numbered
        if at < body.width
    ]
    return (
        len(numbered) > 1
        and all(row[at].strip().rstrip(".").isdecimal() for at in numbered)
        and any(int(row[at].strip().rstrip(".")) > 1 for at in numbered)
        and any(map(is_value, below))
        and sum(map(could_be_p, below)) >= _SHARE_LIKE_P * len(below)
    )


def _could_name(cell: str) -> bool:
    """Neither a sentence nor a result, such as `p = .04`."""
    return len(cell) < _LONGEST_HEADING and not (
        cell.lower().startswith(("p =", "p=")) and stated_values(cell)
    )


def _named_header(rows: list[Row], candidates: list[int], body: Body) -> int | None:
    """The row that best names a numeric column as p-values."""
    best, numbers_above = None, 0
    for at in candidates:
        row = rows[at]
        if is_data(row, body.numeric):
            numbers_above += 1
            if numbers_above > MOST_NUMBERS_IN_TITLE or (best and len(row) == body.width):
                break
            continue
        strength = max((clue(cell).strength for cell in row[:COLUMNS_JUDGED] if _could_name(cell)), default=0)
        is_title = (
            filled(row) == 1 < body.used and bool(row[0].strip()) and len(row[0].split()) >= _WORDS_IN_A_TITLE
        )
        is_wide_enough = body.could_head(row) or (
            strength == 3 and len(row) == body.width and filled(row) > _HEADINGS_BESIDE_P
        )
        # Under lines of settings such as `Alpha, 0.05`, a weaker name must head a whole row.
        is_sure = strength == 3 or not numbers_above or (strength == 2 and filled(row) >= body.used > 1)
        if strength and is_wide_enough and not is_title and is_sure:
            plain = not is_comment(row[0]) or len(row) == body.width > 1
            score = (min(filled(row), body.width - 1), strength, plain, at)
            best = max(best or score, score) if plain or strength == 3 else best
    return best[-1] if best else None


def find_header(rows: list[Row], body: Body) -> int | None:
    """The row that names the columns best. `rows` are the first ones, blank ones included."""
    plain = [at for at, row in enumerate(rows) if is_plain(row)][:_ROWS_JUDGED]
    if not body.numeric and (reports := [at for at in plain if body.is_report(rows[at])]):
        return max((at for at in plain if at < reports[0]), key=lambda at: filled(rows[at]), default=None)
    first_data = next((at for at in plain if is_data(rows[at], body.numeric)), plain[0] + 1)
    if first_data < len(rows) and _numbers_its_columns(rows[first_data], body):
        return first_data
    comments = [at for at in range(plain[0]) if filled(rows[at])][-_LAST_COMMENTS:]
    last_data = next((at for at in reversed(plain) if is_data(rows[at], body.numeric)), len(rows))
    if (named := _named_header(rows, comments + [at for at in plain if at <= last_data], body)) is not None:
        return named
    above = [at for at in plain if at < first_data and body.could_head(rows[at])]
    # A title that was split at its spaces may have more words than the table has columns.
    above = [
        at for at in above if filled(rows[at]) <= body.width or all(map(filled, rows[at:first_data]))
    ] or above
    above = above or [at for at in comments[-1:] if len(rows[at]) == body.width > 1]

    # The earliest of equals, so that a bad first row is reported rather than taken for the header.
    def score_of(at: int) -> tuple[int, int, bool, int]:
        over_numbers = filled([rows[at][column] for column in body.numeric if column < len(rows[at])])
        return filled(rows[at]), over_numbers, all(map(filled, rows[at:first_data])), -at

    return max(above, key=score_of, default=None)


def precedes_data(row: Row, body: Body, under_header: bool) -> bool:
    if not filled(row):
        return not (under_header and body.width == 1)  # in a lone column, a blank is a missing value
    # A name may start with # too.
    has_values = (
        len(row) == body.width
        and any(is_value(row[at]) for at in body.numeric)
        and not row[0].startswith("#!")
    )
    is_rule = _RULE.fullmatch("".join(row)) and any(len(cell.strip()) > 1 for cell in row)
    return bool(is_rule) or (is_comment(row[0]) and not has_values)


def lacks_first_heading(header: Row, body: Body) -> bool:
    """With one heading too few, either R left out the row names' or the last column has none.

    The way in which more headings suit their columns wins.
    """
    if len(trimmed(header)) != body.width - 1:
        return False
    columns = [
        [cell for cell in map(read_cell, cells) if cell[0] is not Kind.MISSING]
        for cells in itertools.islice(zip(*body.rows, strict=True), COLUMNS_JUDGED)
    ]

    def suits(name: str, cells: list[tuple[Kind, float]]) -> int:
        if not cells or not (names_numbers(name) or names_tests(name)):
            return 0
        wordy = 2 * sum(kind is Kind.TEXT for kind, _ in cells) > len(cells)
        if names_tests(name):
            return int(wordy)
        out_of_range = 2 * sum(value < 0 or value > 1 for _, value in cells) > len(cells)
        return -2 if wordy or (clue(name).strength and not clue(name).logarithm and out_of_range) else 0

    shifted, in_place = (sum(map(suits, trimmed(header), part)) for part in (columns[1:], columns))
    if shifted != in_place:
        return shifted > in_place
    return (
        len(header) < body.width
        and bool(header[0].strip())
        and any(row[-1].strip(" *.") for row in body.rows)
    )
