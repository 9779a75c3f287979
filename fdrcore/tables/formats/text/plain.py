"""Plain text: a list of values, a delimited table, or columns aligned with spaces."""

from dataclasses import replace

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.text.aligned import (
    LINES_JUDGED,
    needs_positions,
    split_aligned,
    splits_at_every_space,
    squeezed,
)
from fdrcore.tables.formats.text.delimited import FORMS, HEAD_BYTES, end_of_content, head, read_delimited
from fdrcore.tables.formats.text.lists import as_list
from fdrcore.tables.formats.text.printouts import (
    count_models,
    glued,
    has_detached_signs,
    is_printout,
    printed_tables,
    titles_above,
)
from fdrcore.tables.formats.text.records import lines_of
from fdrcore.tables.formats.text.sentences import is_prose, tests_in
from fdrcore.tables.formats.text.separators import declared_separator, find_separator
from fdrcore.tables.formats.text.wrapping import unwrapped, with_plain_spaces, without_output_marks
from fdrcore.tables.options import SEPARATORS, Format
from fdrcore.text import counted

# Bytes. Past these, text is a program's regular output, and reading it line by line would be slow.
_LONGEST_LIST = 2**25
_LONGEST_LOG = 2**23
_LONGEST_PASTE = 2**16


def _is_worth_the_slow_way(text: bytes) -> bool:
    """For a long text, which the fast parser can only split at every space."""
    lines = lines_of(head(text))[:LINES_JUDGED]
    misleads = needs_positions(lines)
    if misleads and len(text) > _LONGEST_LIST:
        raise InputError(
            "The table is aligned with spaces, has empty cells or spaces in its headings, and is too long to "
            "read in that form. Save it with tabs or commas between the cells."
        )
    return len(text) <= _LONGEST_LIST and (misleads or not splits_at_every_space(lines))


def _aligned(text: bytes, format: Format) -> Grid:
    if has_detached_signs(text):
        text = glued(text.decode()).encode()
    rows = None
    if len(text) <= HEAD_BYTES or _is_worth_the_slow_way(text):
        rows = split_aligned(lines_of(text.decode().rstrip()))
    if rows:
        return Grid.of_rows(rows, FORMS[" "], blanks_are_rows=False, loose=True)
    return read_delimited(squeezed(text), " ", format, quoting=b'"' in text, loose=True)


def _is_log(text: bytes) -> bool:
    """Of a session, whose models may come after pages of commands."""
    return len(text) <= _LONGEST_LOG and count_models(lines_of(text[:HEAD_BYTES].decode(errors="ignore"))) > 1


def _spaced(text: bytes, format: Format) -> list[Grid]:
    if len(text) > HEAD_BYTES and not _is_log(text):
        return [_aligned(text, format)]
    printout = unwrapped(lines_of(text.decode()))
    tables, around = printed_tables(printout)
    limits.check_count(len(tables), limits.MOST_TABLES, "tables")
    if not any(line.strip() for _, lines in tables for line in lines):
        raise InputError("The file has no rows of data. Give a table with a column of p-values.")
    details = (f"{counted(len(around), 'line')} around the table left out",) if around else ()
    titles = titles_above(printout, [start for start, _ in tables]) if len(tables) > 1 else [""]
    return [
        replace(
            _aligned("\n".join([*lines, ""]).encode(), format),
            first_row=start + 1,
            title=title,
            prose=around,
            details=details,
        )
        for (start, lines), title in zip(tables, titles, strict=True)
        if any(map(str.strip, lines))
    ]


def read(text: bytes, format: Format) -> list[Grid]:
    if not end_of_content(text):
        raise InputError("The file is empty. Give a table or a list of p-values.")
    limits.check_shape((text.count(b"\n") or text.count(b"\r")) - 1, 1)
    lines = lines_of(head(text))
    if len(text) <= _LONGEST_PASTE:
        for undo in (
            (without_output_marks,) if format.separator else (with_plain_spaces, without_output_marks)
        ):
            if bare := undo(lines_of(text.decode())):
                text, lines = "\n".join(bare).encode(), bare
    separator = SEPARATORS[format.separator] if format.separator else declared_separator(lines[0])
    if (
        separator is None
        and len(text) <= HEAD_BYTES
        and is_prose(lines)
        and (grid := tests_in(text.decode()))
    ):
        return [grid]
    may_be_list = len(text) <= (_LONGEST_LIST if len(lines) <= 2 else _LONGEST_PASTE)
    if separator is None and may_be_list and (values := as_list(lines_of(text.decode()), format.decimal)):
        return [Grid.of_rows(values, "a list of values")]
    if separator is None:
        separator = " " if is_printout(lines) or _is_log(text) else find_separator(lines)
    if separator == " ":
        return _spaced(text, format)
    return [read_delimited(text, separator, format, quoting=b'"' in text)]
