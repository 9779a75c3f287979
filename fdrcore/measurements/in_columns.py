"""Layouts in which each group has columns of its own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError, unknown
from fdrcore.measurements.cells import (
    Cells,
    heading_of,
    is_identifier,
    label_notices,
    labels_in,
    left_out_notices,
    members,
    mentions_a_summary,
    names_a_subject,
    names_a_summary,
    numeric_labels,
    two_levels,
)
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.in_rows import FEATURE
from fdrcore.measurements.patterns import columns_matching, group_name
from fdrcore.measurements.samples import Samples, Subjects, by_subject
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column, Row, text_column
from fdrcore.tables.layout.table import Table
from fdrcore.text import counted, listed, quoted

# Rows that describe the samples stand above the features.
_TOP_ROWS = 20
# Totals stand below them. Higher up, SD or CV could be a feature's name.
_LAST_ROWS = 3


def top_rows(table: Table) -> dict[str, Row]:
    """By name, the rows that may describe the samples: above the header, itself, and below.

    A row's name is its first cell that does not recur in it, as a group's would. That cell is left empty.
    """
    width = len(table.columns)
    body = zip(*(column[:_TOP_ROWS].to_pylist() for column in table.columns), strict=True)
    rows = [*(row for row in table.around if len(row) == width), table.names or [""], *map(list, body)]
    named: dict[str, Row] = {}
    for row in rows:
        cells = [cell.strip() for cell in row]
        counts = Counter(cells)
        if name := next((cell for cell in cells if cell and counts[cell] == 1), ""):
            named.setdefault(name, ["" if cell == name else cell for cell in cells])
    return named


def find_row(table: Table, name: str) -> str | None:
    rows = list(top_rows(table))
    alike = [one for one in rows if one.lower() == name.strip().lower()]
    return name.strip() if name.strip() in rows else next(iter(alike), None)


def _row_named(table: Table, name: str) -> tuple[str, list[str]]:
    if (found := find_row(table, name)) is None:
        raise unknown("row", name, top_rows(table))
    return found, labels_in(top_rows(table)[found])


def _descriptions(table: Table, samples: Sequence[str]) -> dict[str, Column]:
    """The first column, which names the features even if by number, and any other columns of words."""
    others = set(table.labels).difference(numeric_labels(table)) | {table.labels[0]}
    if labels := [label for label in table.labels if label in others.difference(samples)]:
        return {label if heading_of(table, label) else FEATURE: table[label] for label in labels}
    return {FEATURE: text_column([f"row {number}" for number in table.row_numbers])}


def _samples(
    table: Table,
    columns: tuple[list[str], list[str]],
    groups: tuple[str, str],
    comparison: Comparison,
    own_rows: Sequence[str] = (),
) -> Samples:
    """`own_rows` name the rows that give the groups and the subjects."""
    labels = [*columns[0], *columns[1]]
    descriptions = _descriptions(table, labels)
    names = np.array([cell.strip() for cell in next(iter(descriptions.values())).to_pylist()], dtype=object)
    if absent := [one for one in comparison.exclude if one not in names and one not in table.positions]:
        raise unknown("column or row", absent[0], [*table.labels, *names[:1000]])
    cells = Cells.read(table, labels, np.arange(len(table)))
    describes = np.zeros(len(table), dtype=bool)
    for at in range(min(len(table), _TOP_ROWS)):
        only_words = cells.invalid[at].all() and not any(
            table[label][at].as_py().lstrip().startswith("<") for label in labels
        )
        describes[at] = only_words or (bool(names[at]) and is_identifier(names[at], cells.values[at]))
    is_own = np.isin(names, [*own_rows, *comparison.exclude])
    is_blank = (names == "") & np.isnan(cells.values).all(axis=1) & ~cells.invalid.any(axis=1)
    rows = np.flatnonzero(~describes & ~is_own & ~is_blank)
    if not len(rows):
        raise InputError(f"The columns {listed(map(quoted, labels), most=4)} hold no measurements.")
    cells = replace(cells, rows=rows, values=cells.values[rows], invalid=cells.invalid[rows])
    notices = (
        *cells.checked(comparison.skip_invalid),
        *left_out_notices(list(names[describes & ~is_own]), "row"),
    )
    first, second = np.split(np.ascontiguousarray(cells.values.T), [len(columns[0])])
    which = [
        f"{quoted(group)} is {listed(map(quoted, own), most=3)}"
        for group, own in zip(groups, columns, strict=True)
    ]
    layout = f"Each row is a feature, and each column a sample: {'; '.join(which)}."
    features = {label: column.take(rows) for label, column in descriptions.items()}
    return _noting_totals(
        Samples(first, second, groups, features, layout=layout, notices=notices), comparison
    )


def _noting_totals(samples: Samples, comparison: Comparison) -> Samples:
    names = next(iter(samples.features.values()))
    if not len(totals := np.flatnonzero(names_a_summary(names[-_LAST_ROWS:]))):
        return samples
    own = [names[-_LAST_ROWS:][at].as_py().strip() for at in totals]
    cause = f"A row that may summarise the others was tested as a feature: {listed(map(quoted, own))}."
    leave_out = Remedy("Leave it out", {"exclude": (*comparison.exclude, *own)})
    return samples.noting(Notice("summary-row", cause, (leave_out,)))


def labelled_by_a_row(table: Table, comparison: Comparison) -> Samples:
    source, labels = _row_named(table, str(comparison.group))
    numeric = set(numeric_labels(table)).difference(comparison.exclude)
    kept = [at for at, label in enumerate(table.labels) if labels[at] or (at and label in numeric)]
    kept = [at for at in kept if table.labels[at] not in comparison.exclude]
    labels = [labels[at] for at in kept]
    groups = two_levels(labels, comparison.levels, source)
    one, two = ([kept[at] for at in own] for own in members(labels, groups))
    columns = [table.labels[at] for at in one], [table.labels[at] for at in two]
    summaries = [label for own in columns for label in own if mentions_a_summary(label)]
    _ask_about_summaries(summaries, len(one) + len(two), comparison)
    subject, who = ("", []) if comparison.subject is None else _row_named(table, comparison.subject)
    samples = _samples(table, columns, groups, comparison, list(filter(None, (source, subject))))
    samples = samples.noting(*label_notices(labels, groups, source, "column"))
    if not subject:
        return samples
    return by_subject(samples, Subjects([who[at] for at in one], [who[at] for at in two]), comparison.paired)


def _matched(table: Table, comparison: Comparison) -> tuple[dict[str, str], dict[str, str]]:
    excluded = set(comparison.exclude)
    first, second = (
        {
            label: star
            for label, star in columns_matching(table, own).items()
            if excluded.isdisjoint((label, star))
        }
        for own in (comparison.first, comparison.second)
    )
    if both := [label for label in first if label in second]:
        raise InputError(
            f"Both groups' patterns match {listed(map(quoted, both), most=4)}. Make them narrower."
        )
    if not first or not second:
        raise InputError("Every column of one group is left out.", Remedy("Keep them", {"exclude": ()}))
    return first, second


def _ask_about_summaries(summaries: list[str], samples: int, comparison: Comparison) -> None:
    """If every sample's name has such a word, as in “total area 1”, it says what was measured."""
    if 0 < len(summaries) < samples:
        raise InputError(
            f"Among the samples' columns, {listed(map(quoted, summaries), most=4)} may summarise the "
            "others. If one is itself a sample, rename it.",
            Remedy("Leave out the summaries", {"exclude": (*comparison.exclude, *summaries)}),
        )


def _need_stars(matched: dict[str, str], meaning: str) -> None:
    if not all(matched.values()):
        raise InputError(
            f"Pairs go by the text that * stands for, which is {meaning}, never by the order of the columns. "
            "Write the patterns with a star, as in “pre_*” and “post_*”."
        )


def _subjects_in_rows(
    table: Table,
    subject: str,
    matched: Sequence[dict[str, str]],
    groups: tuple[str, str],
    comparison: Comparison,
) -> Samples:
    """Columns such as mood_pre and mood_post, where the star stands for the feature."""
    _need_stars(matched[0] | matched[1], "the feature")
    one, two = ({star: label for label, star in own.items()} for own in matched)
    if len(one) + len(two) < len(matched[0]) + len(matched[1]):
        raise InputError("Two columns of one group name the same feature. Rename one, or leave it out.")
    if not (features := [name for name in one if name in two]):
        raise InputError("No feature has a column in both groups. Check what the stars stand for.")
    who = labels_in(table[subject])
    rows = np.flatnonzero(np.array(who, dtype=bool))
    cells = Cells.read(table, [own[name] for own in (one, two) for name in features], rows)
    notices = [*cells.checked(comparison.skip_invalid), *label_notices(who, ("", ""), subject, "row")]
    if lone := [label for own in (one, two) for name, label in own.items() if name not in features]:
        cause = f"Not tested, for want of a column in the other group: {listed(map(quoted, lone), most=8)}."
        notices.append(Notice("unmatched", cause))
    first, second = np.split(cells.values, 2, axis=1)
    example = f"{quoted(one[features[0]])} and {quoted(two[features[0]])}"
    layout = f"Each row is a subject, with {counted(len(features), 'pair')} of columns such as {example}."
    samples = Samples(first, second, groups, {FEATURE: text_column(features)}, layout=layout)
    named = [who[at] for at in rows]
    return by_subject(samples.noting(*notices), Subjects(named, named), must_pair=True)


def matched_by_patterns(table: Table, comparison: Comparison) -> Samples:
    first, second = _matched(table, comparison)
    one, two = comparison.levels or (group_name(comparison.first), group_name(comparison.second))
    if comparison.subject is not None and (subject := table.find(comparison.subject)):
        return _subjects_in_rows(table, subject, (first, second), (one, two), comparison)
    if comparison.subject is None and names_a_subject(name := table.labels[0]) and all(first.values()):
        raise InputError(
            f"Each row would be tested as a feature, but {quoted(name)} suggests that the rows are "
            "subjects. If they are features after all, rename that column.",
            Remedy("Take each row as a subject, and each pair of columns as a feature", {"subject": name}),
        )
    summaries = [label for label, star in (first | second).items() if mentions_a_summary(star)]
    _ask_about_summaries(summaries, len(first) + len(second), comparison)
    subject, who = ("", []) if comparison.subject is None else _row_named(table, comparison.subject)
    samples = _samples(
        table, (list(first), list(second)), (one, two), comparison, [subject] if subject else []
    )
    if subject:
        subjects = Subjects(*([who[table.positions[label]] for label in own] for own in (first, second)))
        return by_subject(samples, subjects, comparison.paired)
    if not comparison.paired:
        return samples
    _need_stars(first | second, "the subject")
    return by_subject(samples, Subjects(list(first.values()), list(second.values())), must_pair=True)
