"""Which character separates the cells of a text file."""

import re
from collections import Counter
from itertools import islice

from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Row
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_comment, is_value
from fdrcore.tables.cells.statements import reports_a_test, stated_values
from fdrcore.tables.formats.text.records import split_line
from fdrcore.tables.options import Question
from fdrcore.text import quoted

_IN_ORDER_OF_TRUST = ("\t", ";", "|", "", ",", " ")
_DELIMITERS = "\t;|,"  # the later, the likelier to stand within a cell
# Enough to get past titles, and few enough to cost nothing in a wide table.
_LINES_JUDGED, _CELLS_JUDGED, _LINES_WITH_HEADER = 80, 60, 10
_LONGEST_LINE, _LONGEST_CELL = 5000, 200
# Titles and notes lack the separator, but most lines with numbers must have it.
_SHARE_WITH_SEPARATOR = 0.8
# A separator that leaves more than this share of the numbers alone on their lines separates nothing.
_SHARE_UNSPLIT = 0.6
# Most p-values start with 0, whereas few columns of counts are mostly 0.
_SHARE_OF_ZEROS = 0.6
_NOTE = re.compile(r"\s*(?:notes?[:.] |\*+ ?p ?<)", re.IGNORECASE)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# A cell that is properly quoted, whatever it holds, says nothing about the separator.
_QUOTED_OVER_LINES = re.compile(r'(?<![^\t;|,\n])"(?:[^"\n]|"")*+\n(?:[^"]|"")*+"(?![^\t;|,\n])')


def ambiguous_commas(message: str) -> Question:
    return Question(
        message,
        Remedy("Take commas as decimal marks", {"decimal": "comma"}),
        Remedy("Take commas only as separators", {"decimal": "point"}),
    )


def declared_separator(first_line: str) -> str | None:
    """Excel's sep=; line."""
    found = _DECLARED.fullmatch(first_line.rstrip(" "))
    return found[1] if found and found[1].isascii() and found[1] != '"' else None


def _holds_a_number(cell: str) -> bool:
    """Alone, in brackets, or with another in brackets."""
    first, *rest = re.split(r"[(\[]", cell.strip("()[] "), maxsplit=1)
    return is_value(first) and all(map(is_value, rest))


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """The right separator leaves the most characters in cells that are numbers, in rows of one width."""
    rows = [split_line(line, separator) for line in lines]
    cover: Counter[int] = Counter()
    for row in rows:
        numbers = [cell for cell in row[:_CELLS_JUDGED] if _holds_a_number(cell)]
        cover[min(len(row), _CELLS_JUDGED)] += sum(len(cell.replace(" ", "")) for cell in numbers)
    if separator and cover[1] > _SHARE_UNSPLIT * cover.total():
        return -1, 0
    widths = {min(len(row), _CELLS_JUDGED) for row in rows if len(row) > 1 or not separator}
    # With names in them, columns aligned by spaces split into rows of many widths.
    best = cover.total() if separator == " " else max((cover[width] for width in widths), default=-1)
    names_p = any(
        len(row) > 1 and clue(cell).strength == 3
        for row in rows[:_LINES_WITH_HEADER]
        for cell in row[:_CELLS_JUDGED]
    )
    return best, int(names_p and separator != " ")


def _shortened(line: str) -> str:
    """Enough of a long line to judge it by, without its long cells."""
    if len(line) <= _LONGEST_LINE:
        return line
    if "\t" in line:
        line = "\t".join(cell if len(cell) < _LONGEST_CELL else "x" for cell in line.split("\t"))
    return re.sub(rf'"[^"]{{{_LONGEST_CELL},}}"|[^\t;|,"]{{{_LONGEST_CELL},}}', "x", line)[:_LONGEST_LINE]


def _heads_a_column_of_p(line: str) -> bool:
    words = re.split(r"[\s,;|]+", line)
    return not re.search(r"[=<>] ?[\d.,]", line) and any(clue(word).strength == 3 for word in words)


def _around_reports(reports: list[str]) -> str:
    """The commas and spaces of `t(28) = 2.1, p = .04` separate cells only if the p-values then line up."""
    for separator in _DELIMITERS:
        rows = [split_line(line, separator) for line in reports]
        stated = [[stated_values(cell.strip()) for cell in row] for row in rows]
        whole = all(
            [value for cell in row for value in cell] == stated_values(line)
            for row, line in zip(stated, reports, strict=True)
        )
        places = {at for row in stated for at, cell in enumerate(row) if cell}
        in_line = len(set(map(len, rows))) == 1 and whole and (len(places) == 1 or separator != ",")
        if min(map(len, rows)) > 1 and (separator == "\t" or in_line):
            return separator
    return ""


def _splits_header_and_rows_alike(lines: list[str], separator: str) -> bool:
    rows = [split_line(line, separator)[:_CELLS_JUDGED] for line in lines]
    valued = [at for at, row in enumerate(rows) if len(row) > 1 and any(map(_holds_a_number, row))]
    if not valued:
        return False
    width, count = Counter(len(rows[at]) for at in valued).most_common(1)[0]
    has_header = any(max(width - 1, 2) <= len(row) <= width for row in rows[: valued[0]])
    return has_header and count >= _SHARE_WITH_SEPARATOR * (len(rows) - valued[0])


def _is_in_every_line(lines: list[str], separator: str) -> bool:
    """As often in each row as in a header of words."""
    widths = {len(split_line(line, separator)) for line in lines}
    return len(lines) > 1 and len(widths) == 1 and widths != {1} and not re.search(r"[.,]\d", lines[0])


def find_separator(lines: list[str]) -> str:
    lines = _QUOTED_OVER_LINES.sub("x", "\n".join(lines)).split("\n")
    plain = (line for line in lines if line.strip() and not is_comment(line) and not _NOTE.match(line))
    judged = [_shortened(line) for line in islice(plain, _LINES_JUDGED)]
    scores = {separator: _score(judged, separator) for separator in _IN_ORDER_OF_TRUST}
    for at, separator in enumerate(_DELIMITERS[:-1]):
        if _splits_header_and_rows_alike(judged, separator):  # the others then separate lists within cells
            scores |= dict.fromkeys(_DELIMITERS[at + 1 :], (-1, 0))
            break
    most = max(cover for cover, _ in scores.values())
    # Spaces inside names give the space a few numbers too, such as the 2 of "kinase 2".
    numbered = [line for line in judged if re.search(r"[.,]\d", line)] or judged
    reports = list(filter(reports_a_test, judged))
    if 2 * len(reports) > len(numbered) and not _heads_a_column_of_p(judged[0]):
        return _around_reports(reports)
    if all(scores[separator][0] <= 0 for separator in _DELIMITERS):
        # No cell is a bare number, as in a column of ratios with their intervals.
        for separator in _DELIMITERS:
            if _is_in_every_line(judged, separator):
                return separator
    steady = [
        separator
        for separator in _DELIMITERS
        if scores[separator][0] > 0
        and sum(separator in line for line in numbered) >= _SHARE_WITH_SEPARATOR * len(numbered)
    ]
    if scores[" "][0] == most and steady and (scores[steady[0]][1] or "\t" in steady):
        del scores[" "]
    return max(scores, key=lambda separator: scores[separator])


def refuse_split_decimals(rows: list[Row], above: Row) -> None:
    """In `A,0,01` under `gene,p`, the second comma is a decimal mark that was not quoted."""
    if above and above[0] and all(len(row) <= len([name for name in above if name]) for row in rows):
        return
    for at in range(min(map(len, rows), default=0) - 1):
        pairs = [(row[at].strip(), row[at + 1]) for row in rows]
        if (
            sum(whole == "0" for whole, _ in pairs) >= _SHARE_OF_ZEROS * len(pairs)
            and all(re.fullmatch(r"\d+(e-\d+)?", tail, re.IGNORECASE) for _, tail in pairs)
            and any(len(tail) > 1 for _, tail in pairs)
        ):
            raise Question(
                f"In {quoted(','.join(rows[0]))}, commas seem both to separate cells and to mark decimals.",
                Remedy("Save the table with semicolons or tabs"),
                Remedy("Take commas only as separators", {"decimal": "point"}),
            )
