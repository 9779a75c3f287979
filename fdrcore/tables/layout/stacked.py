"""Telling apart tables that stand one under another."""

import itertools
from collections.abc import Iterator
from string import ascii_letters

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import Bools
from fdrcore.tables.cells.columns import Column, Row, filled, is_blank, sample, starts_with
from fdrcore.tables.cells.headings import clue, names_numbers
from fdrcore.tables.cells.numbers import is_comment, is_fraction, is_missing
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.layout.header import MOST_NUMBERS_IN_TITLE
from fdrcore.tables.layout.rows import has_number, is_plain, is_word, numeric_columns, starts_a_note, trimmed

# Samples, which keep a long table as quick to judge as a short one.
_COLUMNS_JUDGED, _MOST_SUSPECTS, _ROWS_AROUND, _ROWS_ABOVE, _CELLS_FOR_PADDING = 40, 3000, 8, 60, 20
# In a table of this many rows, a column with this share of words holds names, and shows no header.
_LONG_TABLE, _SHARE_OF_NAMES = 100, 0.9
_LONGEST_HEADING = 40  # a longer cell that speaks of p-values is a note
_WORD_START = np.isin(np.arange(256), list(f"{ascii_letters}(".encode())) | (np.arange(256) > 127)
_NUMBER_START = np.isin(np.arange(256), list(b"0123456789.<>"))


def _starting(column: Column, wanted: Bools) -> Bools:
    return np.concatenate([starts_with(chunk, wanted) for chunk in column.chunks if len(chunk)])


def _suspects(grid: Grid) -> list[int]:
    """Rows that could be headers, found by their cells' first bytes, so that few are looked at closely."""
    words, numbers = np.zeros((2, len(grid)), dtype=np.int8)
    for column in grid.columns[:_COLUMNS_JUDGED]:
        if any(cell.startswith(" ") for cell in sample(column, _CELLS_FOR_PADDING)):
            column = pc.ascii_ltrim_whitespace(column)
        if (numeric := _starting(column, _NUMBER_START)).any():
            worded = _starting(column, _WORD_START)
            if worded.sum() < _SHARE_OF_NAMES * len(grid) or len(grid) < _LONG_TABLE:
                worded[worded] = ~is_missing(column.filter(pa.array(worded)))
                words += worded
            numbers += numeric
    suspect = words >= np.maximum(numbers, 1)
    suspect[1:] |= ((words + numbers) == 0)[:-1] & is_blank(grid.columns[0])[:-1]
    suspect[[at for at, row in grid.odd.items() if len(grid.odd.get(at - 1, ())) != len(row)]] = True
    return list(np.flatnonzero(suspect)[:_MOST_SUSPECTS].tolist())


def _headings(row: Row, below: list[Row]) -> list[str]:
    """The cells of `row` that stand over columns of numbers, a column of row names aside."""
    data: list[Row] = []
    for other in below:
        if has_number(other[:_COLUMNS_JUDGED]):
            data.append(other[:_COLUMNS_JUDGED])
        elif data:
            break
    if data and len(trimmed(row)) > len(data[0]) and not filled(below[0]):
        return []  # a remark that was split at its spaces
    numeric = numeric_columns(data)
    if data and len(row) == len(data[0]) - 1 and row[0].strip():  # R leaves out the first heading
        row = ["", *row]
    return [row[at] if at < len(row) else "" for at in numeric if at or len(numeric) == 1 or row[0].strip()]


def _starts_a_table(headings: list[str], set_apart: bool) -> bool:
    """A row of words in the midst of data may also be a failed test, or head a section."""
    words = list(filter(is_word, headings))
    if any(clue(word).strength > 1 and len(word) < _LONGEST_HEADING for word in words):
        return True
    all_named = len(set(words)) == len(headings) > 0
    return all_named and (set_apart or len(words) > 1 or names_numbers(words[0]))


def _with_its_title(above: list[Row]) -> int:
    """How many of the rows above a header belong to its table."""

    def is_title(row: Row) -> bool:
        return bool(filled(row)) and not has_number(row) and (is_comment(row[0]) or not starts_a_note(row))

    count = 0
    while count < len(above) and is_title(above[-1 - count]):
        count += 1
    rest = above[: len(above) - count]
    if not count and len(rest) > 2 and not filled(rest[-1]) and is_title(rest[-2]) and not filled(rest[-3]):
        return 2
    return count


def _cuts(grid: Grid) -> Iterator[tuple[int, bool]]:
    """The first row of each further table; or, with True, a header that is merely repeated."""
    header: Row | None = None
    last = -1

    def numbers_since(start: int, stop: int) -> int:
        return sum(
            has_number(row) and is_plain(row) for row in grid.rows(max(start, stop - _ROWS_ABOVE), stop)
        )

    for at in _suspects(grid):
        start = max(at - _ROWS_AROUND, last + 1)
        window = grid.rows(start, at + _ROWS_AROUND)
        above, row, below = window[: at - start], window[at - start], window[at - start + 1 :]
        if (
            not filled(row)
            or any(map(is_fraction, row[:_COLUMNS_JUDGED]))
            or not any(map(is_word, headings := _headings(row, below)))
        ):
            continue
        if header is None and numbers_since(0, at) <= MOST_NUMBERS_IN_TITLE:
            if 2 * sum(map(is_word, headings)) >= len(headings):
                header, last = trimmed(row), at
            continue
        if not numbers_since(last + 1, at):
            header, last = trimmed(row), at
            continue
        double_spaced = len(below) > 1 and not filled(below[0]) and not any(map(filled, below[::2]))
        set_apart = not has_number(above[-1]) and not double_spaced
        if trimmed(row) == header and not set_apart:
            yield at, True
        elif _starts_a_table(headings, set_apart or len(row) != len(above[-1]) > 1):
            yield at - _with_its_title(above), False
            header, last = trimmed(row), at


def stacked_parts(grid: Grid) -> list[tuple[Grid, list[int]]]:
    """Each table's rows, with the positions at which its header is repeated."""
    cuts = list(_cuts(grid))
    starts = [0, *(at for at, repeated in cuts if not repeated), len(grid)]
    return [
        (
            grid.rows_between(top, bottom),
            [at - top for at, repeated in cuts if repeated and top <= at < bottom],
        )
        for top, bottom in itertools.pairwise(starts)
    ]
