"""Layouts with a sample, a subject or a single measurement in each row."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Ints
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
    names_a_subject,
    names_a_summary,
    numeric_labels,
    two_levels,
)
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.samples import Samples, Subjects, by_subject, measured_twice
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.columns import matches, text_column
from fdrcore.tables.layout.table import Table
from fdrcore.text import listed, quoted
from fdrcore.words import words_of

FEATURE = "feature"


def outcome_labels(table: Table) -> list[str]:
    """The columns of numbers that are not identifiers."""
    if not (numeric := numeric_labels(table)):
        return []
    values = Cells.read(table, numeric, np.arange(len(table))).values
    return [
        label
        for label, own in zip(numeric, values.T, strict=True)
        if not is_identifier(heading_of(table, label), own)
    ]


def subject_labels(table: Table) -> list[str]:
    """The columns whose names say that they tell who was measured; the plainest first."""
    plain = [label for label in table.labels if names_a_subject(label)]
    return plain + [label for label in table.labels if words_of(label) == "id"]


def _unnamed_subjects(table: Table, rows: tuple[Ints, Ints], per_group: Sequence[int]) -> list[Notice]:
    """A column that the user did not name may show that the samples are not independent."""
    for label in subject_labels(table):
        who = np.array(labels_in(table[label]), dtype=object)
        one, two = (list(filter(None, who[own])) for own in rows)
        name_it = Remedy(f"Take {quoted(label)} as the subject", {"subject": label})
        if one and two and any(len(set(own)) < most for own, most in zip((one, two), per_group, strict=True)):
            cause = (
                f"Some values of {quoted(label)} occur in several samples of one group. Repeats of one "
                "subject are not independent, and counting them as samples makes p-values too small. "
                "Average them first."
            )
            return [Notice("repeated-subjects", cause)] if all(who[np.concatenate(rows)]) else []
        if set(one) & set(two):
            cause = (
                f"The groups were compared as independent, but {len(set(one) & set(two)):,} values of "
                f"{quoted(label)} occur in both. If these are the same subjects, the test should be paired."
            )
            return [Notice("repeated-subjects", cause, (name_it,))]
    return []


def _summary_rows(table: Table, group: str) -> Ints:
    """A group's mean under its samples is no sample. SD may be initials, so a mean must be there too."""
    names = table[table.labels[0]]
    if group == table.labels[0] or not matches(names, r"^\s*(mean|average|median|total)").any():
        return np.arange(0)
    return np.flatnonzero(names_a_summary(names))


def samples_in_rows(table: Table, group: str, comparison: Comparison) -> Samples:
    labels, summaries = labels_in(table[group]), _summary_rows(table, group)
    groups = two_levels(labels, comparison.levels, group)
    one, two = members(labels, groups)
    rows = np.setdiff1d(one, summaries), np.setdiff1d(two, summaries)
    subject = None if comparison.subject is None else table.label_of(comparison.subject)
    spoken_for = {group, subject, *map(table.label_of, comparison.exclude)}
    if not (outcomes := [label for label in outcome_labels(table) if label not in spoken_for]):
        raise InputError(
            f"Beside {quoted(group)}, no column holds measurements. Check how the file was read."
        )
    cells, accounted_for = Cells.read(table, outcomes, np.concatenate(rows)), spoken_for.union(outcomes)
    notices = (
        *cells.checked(comparison.skip_invalid),
        *label_notices(labels, groups, group, "row"),
        *left_out_notices([label for label in table.labels if label not in accounted_for], "column"),
    )
    if len(skipped := np.intersect1d(summaries, np.concatenate([one, two]))):
        cause = f"We left out summaries, which are not samples: {table.rows_named(skipped, table.labels[0])}."
        notices += (Notice("not-outcomes", cause),)
    first, second = np.split(cells.values, [len(rows[0])])
    layout = f"Each row is a sample, and {quoted(group)} gives its group."
    samples = Samples(first, second, groups, {FEATURE: text_column(outcomes)}, layout=layout, notices=notices)
    if subject is None:
        return samples.noting(*_unnamed_subjects(table, rows, [len(own) for own in rows]))
    who = labels_in(table[subject])
    return by_subject(samples, Subjects(*([who[at] for at in own] for own in rows)), comparison.paired)


def feature_names(table: Table, columns: Sequence[str]) -> list[str]:
    parts = [[cell.strip() for cell in table[label].to_pylist()] for label in columns]
    return [" / ".join(row) if all(row) else "" for row in zip(*parts, strict=True)]


def _pivoted(samples: Ints, features: Ints, values: Floats, count: int) -> Floats:
    matrix = np.full((samples.max(initial=-1) + 1, count), np.nan)
    matrix[samples, features] = values
    return matrix


def _rows_of_measurements(table: Table, comparison: Comparison, names: list[str]) -> pd.DataFrame:
    """By position in the table, each row's feature and subject."""
    rows = pd.DataFrame({"feature": names})
    if comparison.subject is not None:
        rows["subject"] = labels_in(table[table.label_of(comparison.subject)])
    if absent := [name for name in comparison.exclude if name not in set(names)]:
        raise unknown("feature", absent[0], filter(None, dict.fromkeys(names)))
    return rows[~rows["feature"].isin(comparison.exclude)]


def long_format(table: Table, group: str, comparison: Comparison) -> Samples:
    columns, value = list(map(table.label_of, comparison.feature)), table.label_of(comparison.value)
    if len({group, value, *columns}) < len(columns) + 2:
        raise InputError("The group, the feature and the value are in different columns. Name each once.")
    labels = labels_in(table[group])
    groups = two_levels(labels, comparison.levels, group)
    rows = _rows_of_measurements(table, comparison, feature_names(table, columns))
    rows = rows.assign(group=pd.Series(labels, dtype=object)).loc[lambda frame: frame["group"].isin(groups)]
    cells = Cells.read(table, [value], rows.index.to_numpy())
    notices = (*cells.checked(comparison.skip_invalid), *label_notices(labels, groups, group, "row"))
    rows = rows.assign(value=cells.values[:, 0])
    unnamed = rows.drop(columns="value").eq("").any(axis=1)
    if len(lacking := rows.index[unnamed & rows["value"].notna()]):
        what = "feature" if comparison.subject is None else "feature or subject"
        raise InputError(
            f"There is a value but no {what} in {table.rows_named(lacking.to_numpy())}. Fill it in."
        )
    rows = rows[~unnamed]
    codes, features = pd.factorize(rows["feature"])
    rows = rows.assign(code=codes).dropna(subset="value")
    parts = [rows[rows["group"] == name] for name in groups]
    if comparison.subject is None:
        places, subjects = [part.groupby("code").cumcount().to_numpy() for part in parts], None
    else:
        _refuse_repeats(rows)
        numbered = [pd.factorize(part["subject"], sort=True) for part in parts]
        places, subjects = [own for own, _ in numbered], Subjects(*(list(names) for _, names in numbered))
    first, second = (
        _pivoted(own.astype(int), part["code"].to_numpy(), part["value"].to_numpy(), len(features))
        for own, part in zip(places, parts, strict=True)
    )
    layout = (
        f"Each row is one measurement: {listed(map(quoted, columns))} says of what, {quoted(group)} gives "
        f"its group, and {quoted(value)} its value."
    )
    named = {" / ".join(columns): text_column(list(features))}
    samples = Samples(
        first, second, groups, named, aligned=subjects is not None, layout=layout, notices=notices
    )
    if subjects is not None:
        return by_subject(samples, subjects, comparison.paired)
    in_group = parts[0].index.to_numpy(), parts[1].index.to_numpy()
    return samples.noting(*_unnamed_subjects(table, in_group, [len(first), len(second)]))


def _refuse_repeats(rows: pd.DataFrame) -> None:
    if len(repeats := rows[rows.duplicated(["feature", "subject", "group"])]):
        feature, subject, group = repeats.iloc[0][["feature", "subject", "group"]]
        split = Remedy("Name each column that tells the repeats apart", {"feature": Placeholder("COLUMN")})
        raise InputError(measured_twice(quoted(feature), subject, group).cause, split)
