"""Columns aligned with spaces, where names and headings may hold spaces too."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import dropwhile, groupby, pairwise

from fdrcore.tables.cells.columns import Row
from fdrcore.tables.cells.headings import clue, names_numbers
from fdrcore.tables.cells.numbers import is_comment, is_text, is_value
from fdrcore.tables.formats.text.positions import (
    at_gutters,
    data_lines,
    hides_a_value,
    is_number,
    under_headings,
)
from fdrcore.tables.formats.text.printouts import is_model_header
from fdrcore.tables.formats.text.records import split_line

# Enough to see how a table is set out, and few enough to cost nothing.
LINES_JUDGED, _ROWS_JUDGED = 200, 50
# With its title, and the first row under it.
_LINES_OF_A_HEADER = 4
# A few rows may be ragged, and a few names may end in a number, such as "dose 0.5".
_SHARE_REGULAR, _SHARE_OF_NAMES_LIKE_VALUES = 0.9, 1 / 3
# From this many rows, one more may be odd: a total, or a closing remark.
_ROWS_TO_SPARE_ONE = 5

# The usual headings of several words, as R, Stata, SAS and statsmodels print them; or else one word.
_HEADING = re.compile(
    r"(?:[tzfp]|chisq|chi-square) (?:values?|ratio|adj)|std\.? (?:err(?:or|\.)?|dev\.?)"
    r"|(?:sum|mean)(?: of)? sq\w*"
    r"|(?:odds|haz\.) ratio|se coef|(?:num|den|resid\.) (?:df|dev)|approx f|type [iv]+ ss|pr(?:ob)? > \S+"
    r"|\[\d+% conf\.|effect size|\S+ (?:name|id)\b|\S+",
    re.IGNORECASE,
)
_DETACHED_STARS = re.compile(r"(?<=\d) +(?:\*{1,3}|\.) *$")


def squeezed(text: bytes) -> bytes:
    """One space between cells and none around them, so that the fast parser can take over."""
    text = text.replace(b"\t", b" ")
    while b"  " in text:
        text = text.replace(b"    ", b" ").replace(b"  ", b" ")
    for end in (b"\n", b"\r"):
        text = text.replace(b" " + end, end).replace(end + b" ", end)
    return text.strip(b" ")


def _heading_above(lines: list[str], first: int) -> list[int]:
    """None or one. In a model's table, the titles of sections may come between."""
    if first and is_model_header(lines[0]):
        return [0]
    return [at for at in range(first) if lines[at].strip()][-1:]


def _fewest_headings(line: str, width: int) -> int:
    """With two too few, there is no telling which column a heading of p-values stands over."""
    words = line.split()
    return width - 1 if any(clue(word).strength > 1 for word in words[:width]) else min(width - 1, len(words))


def _fits(lines: list[str], rows: list[Row]) -> bool:
    """Whether nearly all the data has one width, and the line above it that width or one less."""
    data = data_lines(lines)
    if not data:
        return True
    width, count = Counter(len(rows[at]) for at in data).most_common(1)[0]
    first = next(at for at in data if len(rows[at]) == width)
    # Headings that are set closer than the numbers must not be left as one.
    heading_fits = all(
        is_comment(lines[at]) or _fewest_headings(lines[at], width) <= len(rows[at]) <= width
        for at in _heading_above(lines, first)
    )
    expected = len(data) - 1 if len(data) >= _ROWS_TO_SPARE_ONE else len(data)
    return width > 1 and count >= _SHARE_REGULAR * expected and heading_fits


def splits_at_every_space(lines: list[str]) -> bool:
    return _fits(lines, [split_line(line, " ") for line in lines])


def needs_positions(lines: list[str]) -> bool:
    """Whether a heading has a space in it or stands over nothing, so that counting words would mislead."""
    rows = under_headings(lines) or []
    header = next((row for row in rows if len(row) > 1), [])
    first_row = next((rows[at] for at in data_lines(lines)), []) if rows else []
    return any(
        " " in heading or (heading and not cell) for heading, cell in zip(header, first_row, strict=False)
    )


def _at_wide_gaps(lines: list[str]) -> list[Row]:
    return [re.split(r"\s{2,}+(?!\*+$)|\t", line.strip()) for line in lines]


def _at_gutters(lines: list[str]) -> list[Row]:
    heading = _heading_above(lines, next(iter(data_lines(lines)), 0))
    rows = at_gutters(lines, heading[0] if heading else None)
    joins_two_headings = any("  " in cell for at in heading for cell in rows[at])
    return [[line] for line in lines] if joins_two_headings else rows


def _headings_in(line: str) -> list[str]:
    return _HEADING.findall(" ".join(line.split()))


def _trailing_numbers(line: str) -> int:
    words = line.split()[::-1]
    return next((at for at, word in enumerate(words) if not is_value(word) and word != "NA"), len(words))


def _under_known_headings(lines: list[str]) -> list[Row] | None:
    """For a program's table that has lost its alignment: a name, then a number for each heading."""
    data = data_lines(lines)
    if not data or not (above := _heading_above(lines, data[0])):
        return None
    headings = _headings_in(lines[above[0]])
    if not is_model_header(lines[above[0]]) or not any(" " in heading for heading in headings):
        return None
    bare = {at: _DETACHED_STARS.sub("", lines[at]).strip() for at in data}
    counts = {at: min(_trailing_numbers(line), len(headings)) for at, line in bare.items()}
    usual = Counter(counts.values()).most_common(1)[0][0]
    if usual < len(headings) - 1:
        return None
    rows = [[line] for line in lines]
    for at, line in bare.items():
        rows[at] = line.rsplit(maxsplit=min(counts[at], usual))
    has_names = any(len(rows[at]) > usual for at in data)
    rows[above[0]] = ["", *headings] if has_names and usual == len(headings) else headings
    return rows


def _name_then_numbers(lines: list[str]) -> list[Row]:
    counts = Counter(_trailing_numbers(lines[at]) for at in data_lines(lines))
    numbers = min(counts.keys() - {0}, default=1)
    rows = [line.strip().rsplit(maxsplit=numbers) for line in lines]
    for at in _heading_above(lines, next(iter(data_lines(lines)), 0)):
        headings = _headings_in(lines[at])
        from_p = list(dropwhile(lambda heading: clue(heading).strength < 2, headings))
        if len(headings) <= numbers + 1:
            rows[at] = headings
        elif len(from_p) <= numbers and all(map(names_numbers, from_p)):
            rows[at] = [" ".join(headings[:-numbers]), *headings[-numbers:]]
        else:  # the words too many may be on either side of the p-values
            return [[line] for line in lines]
    return rows


def _by_counting(lines: list[str]) -> list[Row] | None:
    """The first way of splitting that gives a regular table, if any does."""
    splitters: list[Callable[[list[str]], list[Row]]] = [_at_wide_gaps, _at_gutters, _name_then_numbers]
    for splitter in splitters:
        rows = [row or [""] for row in splitter(lines)]
        data = [rows[at] for at in data_lines(lines) if len(rows[at]) > 1][:_ROWS_JUDGED]
        regular = _fits(lines, rows) and all(any(map(is_number, row)) for row in data)
        hiding = sum(any(map(hides_a_value, row)) for row in data)
        if regular and hiding <= _SHARE_OF_NAMES_LIKE_VALUES * len(data):
            return rows
    return None


def _as_one_table(lines: list[str]) -> list[Row] | None:
    """None if it is best split at every space."""
    if rows := under_headings(lines) or _under_known_headings(lines):
        return rows
    return None if splits_at_every_space(lines[:LINES_JUDGED]) else _by_counting(lines)


def _heads_a_further_table(line: str, below: list[str]) -> bool:
    """Unlike a row whose test failed, it has words that all differ, and stands over the numbers below."""
    words = line.split()
    return (
        len(set(words)) == len(words) > 1
        and all(map(is_text, words))
        and (line.startswith("  ") or any(map(names_numbers, words)))
        and under_headings([line, *below]) is not None
    )


def _blocks(lines: list[str]) -> Iterator[list[str]]:
    """Paragraphs, cut again where one table follows another with no gap."""
    for _, run in groupby(lines, lambda line: bool(line.strip())):
        paragraph = list(run)
        data = data_lines(paragraph)
        starts = [
            later - 1
            for earlier, later in pairwise(data)
            if later > earlier + 1
            and _heads_a_further_table(paragraph[later - 1], paragraph[later : later + 1])
        ]
        yield from (paragraph[start:stop] for start, stop in pairwise([0, *starts, len(paragraph)]))


def _has_own_header(paragraph: list[str]) -> bool:
    """The title of a section has too few words to name the numbers under it."""
    first = next(iter(data_lines(paragraph[:_LINES_OF_A_HEADER])), 0)
    return (
        first > 0 and len(paragraph[first - 1].split()) >= sum(map(is_number, paragraph[first].split())) - 1
    )


def split_aligned(lines: list[str]) -> list[Row] | None:
    """Tables that stand one under another, each with a heading, have columns of their own."""
    parts = list(_blocks(lines))
    if is_model_header(lines[0]) or sum(map(_has_own_header, parts[:LINES_JUDGED])) < 2:
        return _as_one_table(lines)
    return [row for part in parts for row in _as_one_table(part) or [line.split() or [""] for line in part]]
