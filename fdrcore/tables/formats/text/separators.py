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
_LINES_JUDGED = 80
_CELLS_JUDGED = 60
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# A cell that is properly quoted, whatever it holds, says nothing about the separator.
_QUOTED_OVER_LINES = re.compile(r'(?<![^\t;|,\n])"(?:[^"\n]|"")*+\n(?:[^"]|"")*+"(?![^\t;|,\n])')


def ambiguous_commas(message: str) -> Question:
    return Question(
        message,
        Remedy("Commas are decimal marks", {"decimal": "comma"}),
        Remedy("Commas only separate", {"decimal": "point"}),
    )


def declared_separator(first_line: str) -> str | None:
    """Excel's sep=; line."""
    found = _DECLARED.fullmatch(first_line.rstrip(" "))
    return found[1] if found and found[1].isascii() and found[1] != '"' else None


def _holds_a_number(cell: str) -> bool:
    """Alone, in brackets, or with another in brackets."""
    first, *rest = re.split(r"[(\[]", cell.strip("()[] "), maxsplit=1)
    return is_value(first) and all(map(is_value, rest))


def _merit(lines: list[str], separator: str) -> tuple[int, int]:
    """The right separator leaves the most characters in cells that are numbers, in rows of one width."""
    rows = [split_line(line, separator) for line in lines]
    cover: Counter[int] = Counter()
    for row in rows:
        numbers = [cell for cell in row[:_CELLS_JUDGED] if _holds_a_number(cell)]
        cover[min(len(row), _CELLS_JUDGED)] += sum(len(cell.replace(" ", "")) for cell in numbers)
    if separator and cover[1] > 0.6 * cover.total():
        return -1, 0
    widths = {min(len(row), _CELLS_JUDGED) for row in rows if len(row) > 1 or not separator}
    # With names in them, columns aligned by spaces split into rows of many widths.
    best = cover.total() if separator == " " else max((cover[width] for width in widths), default=-1)
    names_p = any(
        len(row) > 1 and clue(cell).strength == 3 for row in rows[:10] for cell in row[:_CELLS_JUDGED]
    )
    return best, int(names_p and separator != " ")


def _shortened(line: str) -> str:
    """Enough of a long line to judge it by, without its long cells."""
    return re.sub(r'"[^"]{200,}"|[^\t;|,"]{200,}', "x", line)[:5000] if len(line) > 5000 else line


def _heads_a_column_of_p(line: str) -> bool:
    words = re.split(r"[\s,;|]+", line)
    return not re.search(r"[=<>] ?[\d.,]", line) and any(clue(word).strength == 3 for word in words)


def _around_reports(reports: list[str]) -> str:
    """The commas and spaces of `t(28) = 2.1, p = .04` separate cells only if the p-values then line up."""
    for separator in "\t;|,":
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


def find_separator(lines: list[str]) -> str:
    lines = _QUOTED_OVER_LINES.sub("x", "\n".join(lines)).split("\n")
    plain = (line for line in lines if line.strip() and not is_comment(line))
    judged = [_shortened(line) for line in islice(plain, _LINES_JUDGED)]
    scores = {separator: _merit(judged, separator) for separator in _IN_ORDER_OF_TRUST}
    most = max(cover for cover, _ in scores.values())
    # Spaces inside names give the space a few numbers too, such as the 2 of "kinase 2".
    numbered = [line for line in judged if re.search(r"[.,]\d", line)] or judged
    reports = list(filter(reports_a_test, judged))
    if 2 * len(reports) > len(numbered) and not _heads_a_column_of_p(judged[0]):
        return _around_reports(reports)
    steady = [
        separator
        for separator in "\t;|,"
        if scores[separator][0] > 0 and sum(separator in line for line in numbered) >= 0.8 * len(numbered)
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
            sum(whole == "0" for whole, _ in pairs) >= 0.6 * len(pairs)
            and all(re.fullmatch(r"\d+(e-\d+)?", tail, re.IGNORECASE) for _, tail in pairs)
            and any(len(tail) > 1 for _, tail in pairs)
        ):
            raise Question(
                f"In {quoted(','.join(rows[0]))}, commas seem both to separate cells and to mark decimals. "
                "Save the table with semicolons or tabs; or, if no comma marks a decimal, say that the "
                "decimal mark is a point (--decimal point).",
                Remedy("Commas only separate", {"decimal": "point"}),
            )
