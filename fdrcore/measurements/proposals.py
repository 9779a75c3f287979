"""Ways in which a table's samples could fall into groups. They are only proposed: the user chooses."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fdrcore.measurements.cells import (
    heading_of,
    labels_in,
    mentions_a_summary,
    names_a_subject,
    numeric_labels,
)
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.in_columns import top_rows
from fdrcore.measurements.in_rows import outcome_labels, subject_labels
from fdrcore.measurements.layouts import readings
from fdrcore.measurements.patterns import escaped, group_name, matching
from fdrcore.tables.cells.columns import codes_of
from fdrcore.tables.cells.numbers import is_text
from fdrcore.tables.layout.table import Table
from fdrcore.tables.read import Document
from fdrcore.text import listed, quoted
from fdrcore.words import words_of

# More distinct labels than this name features or subjects.
_MOST_GROUPS = 8
_TABLES_JUDGED, _COLUMNS_JUDGED, MOST_SAMPLE_COLUMNS = 10, 40, 2000
_GROUP_WORDS = re.compile(
    r"(?:^|_)(?:group|arm|condition|treatment|class|genotype|status|diagnosis|phenotype|label|visit|time"
    r"|timepoint|session|phase)s?(?:_|$)"
)
_VALUE_WORDS = re.compile(r"value|score|intensity|abundance|expression|concentration|response|result")
_EARLIER = re.compile(r"pre|before|baseline|t_?[01]|(?:time|visit|week|day)_?[01]")
_REFERENCE = re.compile(
    rf"{_EARLIER.pattern}|control|ctrl|ctl|placebo|wt|wild_?type|untreated|vehicle|healthy|normal|0"
)
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True)
class Proposal:
    source: str  # such as: the column “arm”
    sizes: Mapping[str, int]  # by group, a likely reference first
    unpaired: Comparison | None  # None where the layout can only be paired
    paired: Comparison | None = None
    pairing: str = ""  # what the pairs go by
    patterns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sheet: str | None = None
    has_samples_in_rows: bool = False

    @property
    def pairs_likely(self) -> bool:
        """Numbers in the columns' names may count replicates, so those need a word such as “before”."""
        if self.paired is None or self.unpaired is None or not self.patterns:
            return self.paired is not None
        return any(_EARLIER.fullmatch(words_of(name)) for name in self.sizes)

    @property
    def groups(self) -> str:
        return listed(f"{quoted(name)} ({size:,})" for name, size in self.sizes.items())

    def comparison(self, first: str, second: str, paired: bool) -> Comparison:
        base = (self.paired if paired else self.unpaired) or self.unpaired or self.paired or Comparison()
        if not self.patterns:
            return replace(base, levels=(first, second))
        one, two = self.patterns[first], self.patterns[second]
        names = () if (group_name(one), group_name(two)) == (first, second) else (first, second)
        return replace(base, first=one, second=two, levels=names)

    def likeliest(self) -> Comparison:
        first, second, *_ = self.sizes
        return self.comparison(first, second, self.pairs_likely)

    def groups_in(self, comparison: Comparison) -> tuple[str, str] | None:
        """The first and second group of a comparison that follows this proposal."""
        own = self.likeliest()
        if (comparison.group, comparison.value) != (own.group, own.value):
            return None
        names = list(comparison.levels)
        if self.patterns:
            by_pattern = {patterns: name for name, patterns in self.patterns.items()}
            names = [by_pattern.get(patterns, "") for patterns in (comparison.first, comparison.second)]
        return (names[0], names[1]) if names and set(names) <= set(self.sizes) else None


def _as_groups(sizes: Mapping[str, int]) -> dict[str, int]:
    """The sizes of the groups, a likely reference first; or nothing, if these labels make no groups."""
    sizes = {name: size for name, size in sizes.items() if name}
    if not 2 <= len(sizes) <= _MOST_GROUPS or sum(size > 1 for size in sizes.values()) < max(
        2, len(sizes) - 1
    ):
        return {}
    return dict(
        sorted(sizes.items(), key=lambda item: (item[1] == 1, not _REFERENCE.fullmatch(words_of(item[0]))))
    )


def _label_sizes(table: Table, label: str) -> Counter[str]:
    codes, distinct = codes_of(table[label])
    sizes: Counter[str] = Counter()
    if len(distinct) <= 2 * _MOST_GROUPS:
        for name, size in zip(labels_in(distinct), np.bincount(codes).tolist(), strict=True):
            sizes[name] += size
    return sizes


def _subject_in_several(table: Table, group: str) -> str | None:
    """A column of subjects, some of whom are in more than one group."""
    for label in subject_labels(table):
        pairs = {
            pair for pair in zip(labels_in(table[label]), labels_in(table[group]), strict=True) if all(pair)
        }
        if label != group and len(pairs) > len({who for who, _ in pairs}):
            return label
    return None


def _long_format(table: Table, base: Comparison, outcomes: list[str], words: list[str]) -> Comparison | None:
    """One column of values, beside a column of words that repeat."""
    values = [label for label in outcomes if len(outcomes) == 1 or _VALUE_WORDS.fullmatch(words_of(label))]
    others = [label for label in words if label != base.group and label not in subject_labels(table)]
    kinds = {
        label: len(codes_of(table[label])[1]) for label in others if not words_of(label).startswith("sample")
    }
    repeating = [label for label, count in kinds.items() if 1 < count <= len(table) / 4]
    if len(values) != 1 or not repeating:
        return None
    return replace(base, feature=(max(repeating, key=kinds.__getitem__),), value=values[0])


def _from_columns(table: Table, outcomes: list[str], words: list[str]) -> Iterator[Proposal]:
    coded = [label for label in table.labels if label not in words and _GROUP_WORDS.search(words_of(label))]
    for label in sorted(
        [*words, *coded][:_COLUMNS_JUDGED], key=lambda one: not _GROUP_WORDS.search(words_of(one))
    ):
        if names_a_subject(label) or not (sizes := _as_groups(_label_sizes(table, label))):
            continue
        own, base = [one for one in outcomes if one != label], Comparison(group=label)
        if long := _long_format(table, base, own, words):
            features = len(codes_of(table[long.feature[0]])[1])
            base, sizes = long, {name: -(-size // features) for name, size in sizes.items()}
        elif len(own) < 2:
            continue
        source = f"the column {quoted(label)}"
        if subject := _subject_in_several(table, label):
            yield Proposal(source, sizes, base, replace(base, subject=subject), quoted(subject))
        else:
            known = next(iter(subject_labels(table)), None) if long else None
            yield Proposal(source, sizes, replace(base, subject=known))


def _from_rows(table: Table, numeric: list[str]) -> Iterator[Proposal]:
    rows, places = top_rows(table), [table.positions[label] for label in numeric]
    subject = next(filter(names_a_subject, rows), None)
    for name, row in sorted(rows.items(), key=lambda item: not _GROUP_WORDS.search(words_of(item[0]))):
        labels = labels_in([row[at] for at in places])
        in_words = all(is_text(label) and not label.startswith("<") for label in labels if label)
        is_candidate = name != subject and name not in table.positions and 2 * labels.count("") < len(labels)
        holds_labels = in_words or _GROUP_WORDS.fullmatch(words_of(name))
        if is_candidate and holds_labels and (sizes := _as_groups(Counter(labels))):
            base = Comparison(group=name)
            paired = replace(base, subject=subject) if subject else None
            yield Proposal(f"the row {quoted(name)}", sizes, base, paired, quoted(subject))


def _word_at(heading: str, place: int) -> tuple[str, str]:
    """The word at this place in a heading, and a pattern for the headings that have it there."""
    words = list(_WORD.finditer(heading))
    if not -len(words) <= place < len(words):
        return "", ""
    start, end = words[place].span()
    before, after = heading[:start][-1:], heading[end:][:1]
    pattern = escaped(before + words[place][0] + after)
    return words[place][0], f"{'*' if before else ''}{pattern}{'*' if after else ''}"


def _without_number(heading: str) -> tuple[str, str]:
    """`ctl1` and `ctl2`, or a heading that is simply repeated."""
    if (stem := heading.rstrip("0123456789")) == heading:
        return heading, escaped(heading)
    return stem.strip("_-. "), f"{escaped(stem)}*"


def _ways_to_name(headings: Sequence[str]) -> list[list[tuple[str, str]]]:
    """For each way of reading the headings: each one's group, and that group's pattern."""
    places = (0, -1, 1, -2, 2, -3)
    ways = [[_word_at(heading, place) for heading in headings] for place in places]
    ways.insert(1, [_without_number(heading) for heading in headings])

    def counts_replicates(way: list[tuple[str, str]]) -> bool:
        return len({name.rstrip("0123456789") for name, _ in way if name}) == 1

    def names_a_reference(way: list[tuple[str, str]]) -> bool:
        return any(_REFERENCE.fullmatch(words_of(name)) for name in {name for name, _ in way})

    def left_alone(way: list[tuple[str, str]]) -> int:
        return sum(count == 1 for count in Counter(name for name, _ in way).values())

    wordy = [way for way in ways if not all(name.isdecimal() for name, _ in way if name)]
    return sorted(
        wordy, key=lambda way: (not names_a_reference(way), counts_replicates(way), left_alone(way))
    )


def _patterns_for(table: Table, labels: list[str], pattern: str, summaries: list[str]) -> tuple[str, ...]:
    """The pattern if it matches just these columns, or else their whole names."""
    if [label for label in matching(table, pattern) if label not in summaries] == labels:
        return (pattern,)
    return tuple(labels)


def _with_pairing(table: Table, proposal: Proposal) -> Proposal:
    """Where the stars stand for the same things in each group."""
    base = proposal.unpaired or Comparison()
    stars = [
        {
            star
            for one in patterns
            for label, star in matching(table, one).items()
            if label not in base.exclude
        }
        for patterns in proposal.patterns.values()
    ]
    if "" in set.union(*stars) or len(set.intersection(*stars)) < 2:
        return proposal
    subject = next(iter(subject_labels(table)), None)
    names_features = not any(star[-1].isdecimal() for star in stars[0])
    if subject and (names_a_subject(subject) or names_features):
        sizes = dict.fromkeys(proposal.sizes, len(table))
        paired = replace(base, subject=subject)
        return replace(proposal, sizes=sizes, unpaired=None, paired=paired, pairing=quoted(subject))
    example = min(set.intersection(*stars))
    return replace(
        proposal,
        paired=replace(base, paired=True),
        pairing=f"the rest of the name, such as {quoted(example)}",
    )


def _from_names(table: Table, outcomes: list[str]) -> Iterator[Proposal]:
    summaries = [label for label in outcomes if mentions_a_summary(label)]
    labels = [label for label in outcomes if label not in summaries and heading_of(table, label)]
    seen: list[set[str]] = []
    for way in _ways_to_name([heading_of(table, label) for label in labels]):
        counts = Counter(name for name, _ in way if name)
        sizes = _as_groups({name: count for name, count in counts.items() if count > 1})
        members = {
            name: [label for label, (own, _) in zip(labels, way, strict=True) if own == name]
            for name in sizes
        }
        adds_nothing = all(any(group.issuperset(own) for group in seen) for own in members.values())
        if 2 * sum(sizes.values()) <= len(labels) or adds_nothing:
            continue
        seen += map(set, members.values())
        patterns = {
            name: _patterns_for(table, own, dict(way)[name], summaries) for name, own in members.items()
        }
        matched = {label for own in patterns.values() for one in own for label in matching(table, one)}
        base = Comparison(exclude=tuple(label for label in summaries if label in matched))
        yield _with_pairing(table, Proposal("the columns' names", sizes, base, patterns=patterns))


def _from_spanning_names(table: Table, outcomes: list[str]) -> Iterator[Proposal]:
    """As Prism writes them: a group's name over its first column, and none over the others."""
    members: dict[str, list[str]] = {}
    name = ""
    for label in outcomes:
        name = heading_of(table, label) or name
        members.setdefault(name, []).append(label)
    named = sum(bool(heading_of(table, label)) for label in outcomes)
    if named == len(members) and (sizes := _as_groups({name: len(own) for name, own in members.items()})):
        patterns = {name: tuple(members[name]) for name in sizes}
        yield Proposal("the names over the columns", sizes, Comparison(), patterns=patterns)


def _in_table(table: Table) -> list[Proposal]:
    numeric, outcomes = numeric_labels(table), outcome_labels(table)
    is_numeric = set(numeric)
    words = [label for label in table.labels if label not in is_numeric]
    columns = [replace(one, has_samples_in_rows=True) for one in _from_columns(table, outcomes, words)]
    named = [
        one for one in columns if one.unpaired and _GROUP_WORDS.search(words_of(str(one.unpaired.group)))
    ]
    names = (
        [*_from_spanning_names(table, outcomes), *_from_names(table, outcomes)]
        if len(outcomes) <= MOST_SAMPLE_COLUMNS
        else []
    )
    found = [*named, *_from_rows(table, numeric), *names, *(one for one in columns if one not in named)]
    return [replace(one, sheet=table.sheet) for one in found]


def proposals_for(document: Document) -> list[Proposal]:
    """The likeliest first, from the first table that has any."""
    tables = [table for table in readings(document) if table.names is not None][:_TABLES_JUDGED]
    return next(filter(None, map(_in_table, tables)), [])
