"""Where the data end."""

from fdrcore.tables.cells.columns import Row, filled
from fdrcore.tables.cells.numbers import is_text
from fdrcore.tables.layout.header import Body
from fdrcore.tables.layout.rows import is_number, starts_a_note

MOST_FOOTNOTES = 40  # more than any journal's table has

# Set apart from the data, a few words make a note. Right under them, it takes more than a name has.
_WORDS_IN_A_NOTE, _WORDS_IN_A_LONG_NAME = 3, 5


def count_footnotes(last_rows: list[Row], body: Body, loose: bool) -> int:
    """How many of the last rows are notes, or blank rows that lead to notes. A row with a number is data."""

    def could_be_note(row: Row) -> bool:
        numbers = any(is_number(row[at]) for at in body.numeric if at < len(row))
        return not filled(row) or (
            is_text(row[0]) and not numbers and (starts_a_note(row) or not body.is_report(row))
        )

    first = len(last_rows)
    while first > 1 and could_be_note(last_rows[first - 1]):
        first -= 1
    for at in range(first, len(last_rows)):
        row = last_rows[at]
        words, ragged = len(" ".join(row).split()), len(row) < body.width or bool(filled(row[body.width :]))
        set_apart = ragged or not filled(last_rows[at - 1])
        is_long = words > _WORDS_IN_A_LONG_NAME and 0 not in body.numeric
        prose = words >= _WORDS_IN_A_NOTE if set_apart else is_long
        is_one_text = (
            ragged or filled(row) == 1 or (loose and set_apart and sum(map(is_text, row)) >= _WORDS_IN_A_NOTE)
        )
        if starts_a_note(row) or (prose and is_one_text):
            while at > first and not filled(last_rows[at - 1]):
                at -= 1
            return len(last_rows) - at
    return 0
