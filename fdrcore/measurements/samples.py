"""What every layout hands on: two groups of samples, with pairs matched by subject."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import Column
from fdrcore.text import counted, first_few, listed, quoted


@dataclass(frozen=True, eq=False)
class Samples:
    first: Floats  # a row for each sample, a column for each feature
    second: Floats  # if `paired`, of the same subjects in the same order
    groups: tuple[str, str]
    features: Mapping[str, Column]  # columns that describe the features; the first names them
    paired: bool = False
    # Without subjects, a long table does not say which values of different features belong together.
    aligned: bool = True
    layout: str = ""  # a sentence for the user to check
    notices: tuple[Notice, ...] = ()
    sentences: tuple[str, ...] = ()  # for the methods paragraph

    def feature_name(self, at: int) -> str:
        return str(next(iter(self.features.values()))[at].as_py())

    def features_named(self, positions: Sequence[int] | np.ndarray) -> str:
        return first_few(positions, lambda at: quoted(self.feature_name(at)))

    @property
    def sizes(self) -> tuple[int, int]:
        """Of samples, or complete pairs, with any value at all."""
        one, two = (~np.isnan(group) for group in (self.first, self.second))
        if self.paired:
            one = two = one & two
        return int(one.any(axis=1).sum()), int(two.any(axis=1).sum())

    def noting(self, *notices: Notice, sentences: Sequence[str] = ()) -> "Samples":
        return replace(self, notices=(*self.notices, *notices), sentences=(*self.sentences, *sentences))


class Subjects(NamedTuple):
    """Who each sample of the two groups came from; an empty name where that is not known."""

    first: Sequence[str]
    second: Sequence[str]


def measured_twice(feature: str, subject: str, group: str) -> InputError:
    return InputError(
        f"{feature} is measured more than once for {quoted(subject)} in {quoted(group)}. Repeats of one "
        "subject are not independent samples: average them, or keep one."
    )


def _unmatched(subjects: Subjects, groups: tuple[str, str], matched: set[str]) -> list[str]:
    return [
        f"{quoted(name) if name else 'one with no name'} (only in {quoted(group)})"
        for names, group in zip(subjects, groups, strict=True)
        for name in names
        if name not in matched
    ]


def by_subject(samples: Samples, subjects: Subjects, must_pair: bool) -> Samples:
    """Subjects that are in both groups make pairs. If none is, the groups are independent."""
    for names, group in zip(subjects, samples.groups, strict=True):
        if repeated := [name for name, count in Counter(names).items() if name and count > 1]:
            raise measured_twice(samples.features_named([0]), repeated[0], group)
    one, two = ({name: at for at, name in enumerate(names) if name} for names in subjects)
    # Sorted, so that the order of the file's rows changes nothing.
    matched = sorted(one.keys() & two.keys())
    if not matched and must_pair:
        seen = [listed(map(quoted, names), most=3) for names in subjects]
        raise InputError(
            f"No subject is in both groups: {quoted(samples.groups[0])} has {seen[0]}, and "
            f"{quoted(samples.groups[1])} has {seen[1]}. Check their names.",
            Remedy("Compare the groups as independent", {"paired": False}),
        )
    if not matched:
        return samples
    first, second = (
        samples.first[[one[name] for name in matched]],
        samples.second[[two[name] for name in matched]],
    )
    pairs = replace(samples, first=first, second=second, paired=True)
    if not (unmatched := _unmatched(subjects, samples.groups, set(matched))):
        return pairs
    left_out = f"left out {counted(len(unmatched), 'subject')} measured in only one of the groups"
    notice = Notice(
        "unmatched",
        f"We made {counted(len(matched), 'pair')}, and {left_out}: {listed(unmatched, most=10)}. If that is "
        "unexpected, check how their names are spelled.",
    )
    return pairs.noting(notice, sentences=[f"We {left_out}."])


def transformed(samples: Samples, log2: bool, zero_is_missing: bool) -> Samples:
    groups = [samples.first, samples.second]
    if zero_is_missing:
        groups = [np.where(group == 0, np.nan, group) for group in groups]
    if log2:
        _check_positive(samples, np.concatenate(groups))
        groups = [np.log2(group) for group in groups]
    return replace(samples, first=groups[0], second=groups[1])


def _check_positive(samples: Samples, values: Floats) -> None:
    without = Remedy("Do not take logarithms", {"log2": False})
    for lacking, what, other in (
        (values < 0, "A negative number", " The values may be logarithms already."),
        (values == 0, "Zero", ""),
    ):
        if count := np.count_nonzero(lacking):
            where = samples.features_named(np.flatnonzero(lacking.any(axis=0)))
            cause = f"{what} has no logarithm, and the data have {count:,}, in {where}.{other}"
            as_missing = Remedy(
                "Treat zeros as missing, if they mean not detected", {"zero_is_missing": True}
            )
            raise InputError(cause, *([without] if other else [as_missing, without]))
