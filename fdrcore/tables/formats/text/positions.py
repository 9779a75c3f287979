"""Cutting a printed table by where its words stand on the line."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, takewhile

from fdrcore.tables.cells.columns import Row
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_comment, is_fraction, is_text, is_value
from fdrcore.tables.formats.text.printouts import is_model_header

Span = tuple[int, int]

_WORD = re.compile(r"\S+")
_DECIMAL = re.compile(r"[.,]\d")
_STARS = re.compile(r"[*.+†]+")
# A column's kind shows in its first rows.
_ROWS_JUDGED = 200
# Titles of sections and the name of a pandas index may stand between the header and the first numbers.
_LINES_SEARCHED_FOR_HEADER = 6
# Programs print a heading flush with its numbers, or centred; Stata sets some one place off.
_OFFSET_ALLOWED = 1
_SHARE_FLUSH = 0.6
# Longer than most rows of a table, if it has one whole number and no wide gap.
_WORDS_IN_A_SENTENCE = 8


def is_number(word: str) -> bool:
    return is_value(word.strip("()[]")) if "." in word else is_value(word)


def _is_data(line: str) -> bool:
    words = line.split()
    if is_comment(line) or is_model_header(line):
        return False
    if len(words) < _WORDS_IN_A_SENTENCE or "  " in line.strip():
        return any(map(is_number, words))
    numbers = list(filter(is_number, words))
    is_sentence = len(numbers) == 1 and numbers[0] in words[1:-1] and numbers[0].isdecimal()
    return bool(numbers) and not is_sentence


def _is_header_with_a_number(line: str) -> bool:
    """Such as one with `95% CI` or `p<.05` beside its `p`."""
    words = line.split()
    numbers = list(filter(is_number, words))
    return (
        2 * len(numbers) < len(words)
        and not any(is_fraction(word) and word[0] in "0." for word in numbers)
        and any(clue(word).strength == 3 for word in words if word not in numbers)
    )


def data_lines(lines: Sequence[str]) -> list[int]:
    data = [at for at, line in enumerate(lines) if _is_data(line)]
    return data[1:] if len(data) > 1 and _is_header_with_a_number(lines[data[0]]) else data


def hides_a_value(cell: str) -> bool:
    """Whether a cell ends in what should have been a cell of its own."""
    words = cell.split()
    return (
        len(words) > 1
        and (is_fraction(words[-1]) or ("." in words[0] and all(map(is_value, words))))
        and not is_value(cell)
    )


def _merged(spans: Iterable[Span]) -> list[Span]:
    runs: list[Span] = []
    for start, stop in sorted(spans):
        if runs and start <= runs[-1][1]:
            runs[-1] = (runs[-1][0], max(stop, runs[-1][1]))
        else:
            runs.append((start, stop))
    return runs


def _occupied(lines: Iterable[str]) -> list[Span]:
    """The stretches in which some line has a character."""
    return _merged({word.span() for line in lines for word in _WORD.finditer(line)})


@dataclass(frozen=True)
class _Column:
    start: int
    stop: int
    header: str
    body: Sequence[str]

    @cached_property
    def heading(self) -> str:
        return self.header[self.start : self.stop].strip()

    @cached_property
    def cells(self) -> list[str]:
        filled = filter(None, (line[self.start : self.stop].strip() for line in self.body))
        return list(islice(filled, _ROWS_JUDGED))

    @cached_property
    def is_numeric(self) -> bool:
        stated = [cell.strip('"') for cell in self.cells if is_text(cell) or is_value(cell)]
        return 2 * sum(map(is_number, stated)) > len(stated)

    @property
    def has_decimals(self) -> bool:
        return self.is_numeric and any(map(_DECIMAL.search, self.cells))

    @property
    def offsets(self) -> tuple[int, int]:
        """How far the heading's start and end are from those of the cells."""
        heading, cells = (
            _occupied(line[self.start : self.stop] for line in lines) for lines in ([self.header], self.body)
        )
        return heading[0][0] - cells[0][0], heading[-1][1] - cells[-1][1]

    @property
    def is_flush(self) -> bool:
        left, right = self.offsets
        return min(abs(left), abs(right), abs(left + right) / 2) <= _OFFSET_ALLOWED


def _is_one_heading(left: _Column, right: _Column) -> bool:
    gap = left.header[left.stop - 1 : right.start + 1]
    return right.start == left.stop + 1 and len(gap.split()) == 2


def _are_one(left: _Column, right: _Column, after: _Column | None, is_first: bool) -> bool:
    """Whether two stretches with one space between them are words of one heading, or of one name."""
    if not left.cells:
        return _is_one_heading(left, right)
    if not right.cells:
        if after is not None and _is_one_heading(right, after):
            # The word could go either way: `Outcome name Sig.`, but `term adj p`.
            spoils_p = clue(after.heading).strength > 1 >= clue(f"{right.heading} {after.heading}").strength
            return is_first and spoils_p and bool(left.heading)
        # After a heading that is flush right, as in R, the next word heads an empty column.
        return _is_one_heading(left, right) and (is_first or left.offsets[1] != 0)
    if left.is_numeric or right.has_decimals:
        return False
    return not right.heading or not (left.heading or is_first or right.is_numeric)


def _columns(header: str, body: Sequence[str]) -> list[_Column]:
    pieces = [_Column(*span, header, body) for span in _occupied([header, *body])]
    columns = pieces[:1]
    for piece, after in zip(pieces[1:], [*pieces[2:], None], strict=False):
        last = columns[-1]
        if piece.start == last.stop + 1 and _are_one(last, piece, after, len(columns) == 1):
            columns[-1] = replace(last, stop=piece.stop)
        else:
            columns.append(piece)
    return columns


def _headings_stand_over_their_cells(columns: list[_Column]) -> bool:
    """Only names and stars may lack a heading. A header that is out of place leaves numbers without one."""
    used = [column for column in columns if not all(map(_STARS.fullmatch, column.cells))]
    unheaded = list(takewhile(lambda column: not column.heading, used))
    numeric = [column for column in used[len(unheaded) :] if column.is_numeric]
    return (
        bool(numeric and used[-1].heading)
        and all(column.heading for column in numeric)
        and not any(column.has_decimals for column in unheaded)
        and not any(hides_a_value(cell) for column in used for cell in column.cells)
        and sum(column.is_flush for column in numeric) >= _SHARE_FLUSH * len(numeric)
    )


def _runs_across(line: str, edge: int) -> bool:
    """A number may be longer than those above it, but words that cross a column's edge are prose."""
    return len(line) > edge and line[edge - 1 : edge + 1].isalpha()


def _body(lines: list[str], data: list[int]) -> list[int]:
    """The rows down to the first gap, and those later ones that keep to their columns."""
    end = next((at for at in range(data[0], len(lines)) if not lines[at].strip()), len(lines))
    first = [at for at in data if at < end]
    numeric = [column for column in _columns("", [lines[at] for at in first]) if column.is_numeric]

    def keeps_to_columns(line: str) -> bool:
        has_number = any(is_number(line[column.start : column.stop].strip()) for column in numeric)
        return has_number and not any(_runs_across(line, column.stop) for column in numeric)

    return first + [at for at in data[len(first) :] if keeps_to_columns(lines[at])]


def _cut(line: str, columns: list[_Column]) -> Row | None:
    """None if a word would be cut in two."""
    stops = [column.stop for column in columns[:-1]]
    cells = [line[start:stop].strip() for start, stop in zip([0, *stops], [*stops, None], strict=True)]
    if " ".join(cells).split() != line.split():
        return None
    return [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]


def _rows(lines: list[str], top: int, data: list[int], body: list[int], columns: list[_Column]) -> list[Row]:
    """`top` is the header's line, or else the first of the body."""
    out_of_line = set(data) - set(body)
    last = body[-1]
    while last + 1 < len(lines) and lines[last + 1].strip():  # such as a last row of NA
        cells = _cut(lines[last + 1], columns)
        if not cells or any(
            is_text(cell) for cell, one in zip(cells, columns, strict=True) if one.is_numeric
        ):
            break
        last += 1

    def row(at: int, line: str) -> Row:
        if at in out_of_line:
            return line.split()
        if not top <= at <= last or is_comment(line):
            return [line]
        return _cut(line, columns) or [line.strip(), *[""] * (len(columns) - 1)]

    return [row(at, line) for at, line in enumerate(lines)]


def _ways_to_place(header: str, body: list[str]) -> Iterable[str]:
    yield header
    if not header.startswith(" "):  # a paste often loses its first line's indentation
        numbers_end = max(len(line.rstrip(" *.")) for line in body)
        yield header.rstrip().rjust(numbers_end)
        yield " " * (_occupied(body)[-1][0] - _occupied([header])[-1][0]) + header  # flush left


def under_headings(lines: list[str]) -> list[Row] | None:
    """Each cell under the heading that stands over it; None if the lines are not set out in that way."""
    data = data_lines(lines)
    if not data or any("\t" in lines[at] for at in data):
        return None
    body = _body(lines, data)
    body_lines = [lines[at] for at in body]
    above = [at for at in range(data[0]) if lines[at].strip() and not is_comment(lines[at])]
    for at in reversed(above[-_LINES_SEARCHED_FOR_HEADER:]):
        if not any("  " in line or line.startswith(" ") for line in [lines[at], *body_lines]):
            continue  # with no padding, words of one length line up by chance
        for header in _ways_to_place(lines[at], body_lines):
            if _headings_stand_over_their_cells(columns := _columns(header, body_lines)):
                return _rows([*lines[:at], header, *lines[at + 1 :]], at, data, body, columns)
    return None


def at_gutters(lines: list[str], header: int | None) -> list[Row]:
    """Cut where every row has a space, whether or not the headings suit the columns."""
    data = data_lines(lines) or [0]
    columns = _columns("" if header is None else lines[header], [lines[at] for at in data])
    return _rows(lines, data[0] if header is None else header, data, data, columns)
