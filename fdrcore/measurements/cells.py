"""A table's cells as measurements and as labels."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.analysis.arrangement import Arrangement
from fdrcore.analysis.labels import groups_of
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError, unknown
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.columns import Column, matches, stacked
from fdrcore.tables.cells.numbers import Kind, read_numbers
from fdrcore.tables.layout.table import Table
from fdrcore.text import counted, first_few, listed, quoted
from fdrcore.words import words_of

_WHO = "subject|subj|participant|patient|person|respondent|donor|animal|mouse|rat|individual|pair"
_NUMBER = "id|no|nr|num|number|code"
_SUBJECT = re.compile(rf"(?:{_WHO})s?_?(?:{_NUMBER})?|[sp]id")
_IDENTIFIER = re.compile(
    rf"(?:\w+_)?id|{_NUMBER}|index|unnamed_\d+|(?:sample|case|record|row|batch|plate|run)_?(?:{_NUMBER})?|"
)
# Fewer consecutive numbers than this could be measurements that happen to be so.
_SHORTEST_NUMBERING = 8
_ROWS_JUDGED = 200
# By decimal mark: a number with its thousands set off by the other mark.
_GROUPED = {
    ".": r"^\s*[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?\s*$",
    ",": r"^\s*[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?\s*$",
}
_SUMMARY_WORDS = "mean|average|avg|median|sd|stdev|std|sem|cv|total|sum"
# With more groups than this, the pairs to choose from are too many to list.
_MOST_GROUPS_OFFERED = 3


@dataclass(frozen=True, eq=False)
class Cells:
    """Some columns at some rows, as numbers. The arrays have the table's own orientation."""

    table: Table
    labels: Sequence[str]
    rows: Ints
    values: Floats
    invalid: Bools  # neither a number nor missing

    @staticmethod
    def read(table: Table, labels: Sequence[str], rows: Ints) -> "Cells":
        shape = len(labels), len(rows)
        # One column of all the cells, since a table may have 50,000 columns of six rows.
        cells = stacked([table[label] for label in labels])
        if len(rows) < len(table) or (np.diff(rows) < 0).any():
            cells = cells.take((np.arange(len(labels))[:, None] * len(table) + rows).ravel())
        cells = pa.chunked_array([cells.combine_chunks()])
        grouped = matches(cells, _GROUPED[table.decimal])
        if table.decimal == "." and grouped.any():
            cells = pc.if_else(pa.array(grouped), pc.replace_substring(cells, ",", ""), cells)
        numbers = read_numbers(cells, table.decimal)
        # Among p-values 3-4 is a power of ten. Here it is a range or a date, and <0.5 is no value either.
        invalid = ~np.isin(numbers.kinds, (Kind.NUMBER, Kind.MISSING)) | matches(cells, r"\d ?[-–] ?\d")
        if table.decimal == ",":
            invalid |= grouped  # a thousand, or a decimal point that strayed in
        values = np.where(invalid, np.nan, numbers.values)
        return Cells(table, labels, rows, values.reshape(shape).T, invalid.reshape(shape).T)

    def mostly_numbers(self, axis: int) -> Bools:
        """Down each column (0), or along each row (1)."""
        return np.asarray((~np.isnan(self.values)).sum(axis) > self.invalid.sum(axis))

    def checked(self, skip_invalid: bool) -> list[Notice]:
        """Refuse the cells that are not numbers, or tell of them."""
        if not len(places := np.argwhere(self.invalid)):
            return []

        def describe(at: int) -> str:
            row, label = int(self.rows[places[at, 0]]), self.labels[places[at, 1]]
            cell = quoted(self.table[label][row].as_py())
            return f"{cell} in row {self.table.row_numbers[row]} of {quoted(label)}"

        cause = (
            f"{counted(len(places), 'cell is', 'cells are')} neither a number nor empty: "
            f"{first_few(range(len(places)), describe)}."
        )
        if skip_invalid:
            bias = "If they are values too low to detect, that makes a group's mean too high."
            return [Notice("invalid", f"{cause} They count as missing. {bias}")]
        raise InputError(
            cause,
            Remedy("Correct the file"),
            Remedy("Leave out a column or row", {"exclude": Placeholder("NAME")}),
            Remedy("Treat such cells as missing", {"skip_invalid": True}),
        )


def numeric_labels(table: Table) -> list[str]:
    """The columns that hold more numbers than words, judged from rows all along the table."""
    rows = np.unique(np.linspace(0, len(table) - 1, _ROWS_JUDGED).astype(int))
    cells = Cells.read(table, table.labels, rows)
    has_words = cells.invalid.any(axis=0) & ~cells.mostly_numbers(axis=0)
    return [label for label, wordy in zip(table.labels, has_words, strict=True) if not wordy]


def check_decimal_commas(table: Table) -> None:
    """For a table whose decimal mark was worked out: 1,234 may be a thousand times what it seems."""
    if table.decimal != ",":
        return
    cells = stacked(table.columns)
    with_comma = cells.filter(pa.array(matches(cells, r"^\s*[+-]?[\d.]*,[\d,.e+-]*\s*$")))
    if len(with_comma) and matches(with_comma, _GROUPED["."]).all():
        raise InputError(
            f"Is the comma in numbers such as {quoted(with_comma[0].as_py())} a decimal mark?",
            Remedy("Read it as setting off thousands", {"decimal": "point"}),
            Remedy("Read it as a decimal mark", {"decimal": "comma"}),
        )


def mentions_a_summary(name: str) -> bool:
    return bool(re.search(rf"(?:^|_)(?:{_SUMMARY_WORDS})(?:_|$)", words_of(name)))


def names_a_summary(column: Column) -> Bools:
    return matches(column, rf"^\s*(grand )?({_SUMMARY_WORDS}):?\s*$")


def labels_in(cells: Column | Sequence[str]) -> list[str]:
    """Trimmed, and empty where the label is missing."""
    texts = cells if isinstance(cells, Sequence) else cells.to_pylist()
    groups = groups_of(np.array([text.strip() for text in texts], dtype=object), Arrangement((len(texts),)))
    names = [groups.text(code) for code in range(len(groups.names))]
    return [names[code] for code in groups.codes.tolist()]


def heading_of(table: Table, label: str) -> str:
    """As it was typed: labels tell apart headings that are empty or alike."""
    return table.names[table.positions[label]].strip() if table.names else label


def names_a_subject(name: str) -> bool:
    return bool(_SUBJECT.fullmatch(words_of(name)))


def is_identifier(name: str, values: Floats) -> bool:
    """Whole numbers under a name such as ID, or that count the samples off under any name."""
    known = values[~np.isnan(values)]
    if not len(known) or not np.isfinite(known).all() or (known != np.round(known)).any():
        return False
    counts_off = len(known) >= _SHORTEST_NUMBERING and bool((np.diff(np.sort(known)) == 1).all())
    return counts_off or names_a_subject(name) or bool(_IDENTIFIER.fullmatch(words_of(name)))


def with_header(table: Table) -> Table:
    """The first row as the header. One that numbers its samples looks like data to the reader."""
    return replace(
        table,
        names=[column[0].as_py() for column in table.columns],
        columns=[column[1:] for column in table.columns],
        row_numbers=table.row_numbers[1:],
        details=tuple(detail for detail in table.details if detail != "no header"),
        misaligned=tuple(at - 1 for at in table.misaligned if at),
        short=tuple(at - 1 for at in table.short if at),
    )


def two_levels(labels: Sequence[str], wanted: tuple[str, ...], source: str) -> tuple[str, str]:
    """The groups that were asked for, or else the only two, in the file's order."""
    sizes = Counter(filter(None, labels))
    if wanted:
        first, second = (_level(name, list(sizes), source) for name in wanted)
        if first == second:
            raise InputError(f"Name two different groups, not {quoted(first)} twice.")
        return first, second
    if len(sizes) == 2:
        first, second = sizes
        return first, second
    if len(sizes) < 2:
        raise InputError(f"{quoted(source)} does not name two groups. Choose another column or row.")
    remedies = [Remedy("Say which two to compare", {"levels": (Placeholder("A"), Placeholder("B"))})]
    if len(sizes) <= _MOST_GROUPS_OFFERED:
        remedies = [
            Remedy(f"Compare {quoted(second)} with {quoted(first)}", {"levels": (first, second)})
            for first, second in combinations(sizes, 2)
        ]
    groups = listed((f"{quoted(name)} ({size:,})" for name, size in sizes.items()), most=8)
    raise InputError(
        f"{quoted(source)} has {len(sizes):,} groups, and a test compares two: {groups}.", *remedies
    )


def _level(name: str, known: list[str], source: str) -> str:
    if name.strip() in known:
        return name.strip()
    if len(alike := [one for one in known if one.lower() == name.strip().lower()]) == 1:
        return alike[0]
    raise unknown(f"group in {quoted(source)} called", name, known)


def members(labels: Sequence[str], groups: tuple[str, str]) -> tuple[Ints, Ints]:
    named = np.array(labels, dtype=object)
    return np.flatnonzero(named == groups[0]), np.flatnonzero(named == groups[1])


def label_notices(labels: Sequence[str], groups: tuple[str, str], source: str, unit: str) -> list[Notice]:
    """Samples that were probably meant to be in one of the groups, and are not."""
    notices = []
    if blank := labels.count(""):
        notices.append(Notice("no-group", f"We left out {counted(blank, unit)} with no {quoted(source)}."))
    folded = {group.lower() for group in groups}
    if near := [name for name in dict.fromkeys(labels) if name not in groups and name.lower() in folded]:
        cause = (
            f"In {quoted(source)}, {listed(map(quoted, near), most=4)} counted as another group, and was "
            "left out."
        )
        notices.append(Notice("unmatched", f"{cause} If it is the same group, spell it the same way."))
    return notices


def left_out_notices(names: Sequence[str], unit: str) -> list[Notice]:
    if not names:
        return []
    cause = f"Not tested, for holding labels or identifiers: the {unit if len(names) == 1 else unit + 's'}"
    return [Notice("not-outcomes", f"{cause} {listed(map(quoted, names), most=8)}.")]
