"""Undoing what a console or a web page does to a table: padding, wrapping, and marks before its lines."""

import re

from fdrcore.tables.cells.numbers import is_fraction, is_text
from fdrcore.tables.formats.text.positions import hides_a_value, under_headings
from fdrcore.tables.formats.text.printouts import is_printout

_OUTPUT_MARK = re.compile(r" *+(?:##|#>|#)(?: |$)")
# A wrapped vector has two pairs of lines or more, and a block of columns a header and two rows.
_FEWEST_LINES, _FEWEST_IN_A_BLOCK = 4, 3


def without_output_marks(lines: list[str]) -> list[str] | None:
    """If every line starts with one, as knitr and reprex write them."""
    marked = all(_OUTPUT_MARK.match(line) for line in lines if line.strip())
    if not marked or sum(any(map(is_fraction, line.split())) for line in lines) < 2:
        return None
    return [_OUTPUT_MARK.sub("", line, count=1) for line in lines]


def with_plain_spaces(lines: list[str]) -> list[str] | None:
    """If a printout is padded with the fixed spaces of a web page, or with tabs and spaces together."""
    if any("\xa0\xa0" in line or "\xa0 " in line for line in lines):
        lines = [line.replace("\xa0", " ") for line in lines]
        if not any("\t" in line.strip() for line in lines):
            return lines
    cells = [cell for line in lines if "\t" in line for cell in line.split("\t")]
    if not any(hides_a_value(cell) and "  " in cell for cell in cells):
        return None
    expanded = [line.expandtabs() for line in lines]
    return expanded if is_printout(expanded) or under_headings(expanded) else None


def _are_distinct(headings: list[str]) -> bool:
    words = [word for line in headings for word in set(line.split())]
    return len(set(words)) == len(words) and not any(map(is_fraction, words))


def _named_vector(lines: list[str]) -> list[str] | None:
    """Lines of names, each with a line of values under it."""
    names, values = ([line.split() for line in lines[start::2]] for start in (0, 1))
    if (
        list(map(len, names)) != list(map(len, values))
        or not _are_distinct(lines[::2])
        or not all(is_text(name) for line in names for name in line)
        or any(is_text(value) for line in values for value in line)
    ):
        return None
    return ["  ".join(lines[::2]), "  ".join(lines[1::2])]


def _blocks_of_columns(lines: list[str]) -> list[str] | None:
    """Each block has new headings, and the rows' names again."""
    first_name = lines[1].split()[0]
    height = next(
        (at - 1 for at in range(_FEWEST_IN_A_BLOCK, len(lines)) if lines[at].split()[0] == first_name), 0
    )
    if height < _FEWEST_IN_A_BLOCK or len(lines) % height or not _are_distinct(lines[::height]):
        return None
    headings, *rows = (lines[at::height] for at in range(height))
    for width in range(min(len(line) - len(line.lstrip()) for line in headings), 1, -1):
        if all(row[0][width - 1 : width] == " " and len({line[:width] for line in row}) == 1 for row in rows):
            widths = [max(map(len, lines[top : top + height])) for top in range(0, len(lines), height)]
            return [
                row[0][:width]
                + "  ".join(line.ljust(own)[width:] for line, own in zip(row, widths, strict=True))
                for row in (headings, *rows)
            ]
    return None


def unwrapped(lines: list[str]) -> list[str]:
    """A table that was too wide for the console, in one piece; any other text as it is."""
    own = [line.removesuffix("\\") for line in lines if line.strip() and not line.startswith(("> ", ">>> "))]
    if len(own) < _FEWEST_LINES or not all(map(str.strip, own)):
        return lines
    return _named_vector(own) or _blocks_of_columns(own) or lines
