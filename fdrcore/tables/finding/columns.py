"""Tests that fill whole columns."""

import re
from dataclasses import replace

from fdrcore.errors import InputError
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.headings import names_effect, names_intercept
from fdrcore.tables.cells.numbers import read_cell
from fdrcore.tables.cells.roles import role_clue
from fdrcore.tables.finding.block import Block, Confidence, WhichCells
from fdrcore.tables.finding.candidates import Candidate, candidate, named_candidates
from fdrcore.tables.finding.computing import offers
from fdrcore.tables.finding.logarithms import with_twins_merged
from fdrcore.tables.finding.matching import Verdict, quick_comparison
from fdrcore.tables.finding.references import letters
from fdrcore.tables.finding.remedies import CHOOSE_COLUMN, POINT
from fdrcore.tables.finding.square import LARGEST_STARRED
from fdrcore.tables.finding.statistics import recognised
from fdrcore.tables.finding.totals import raw_behind_adjusted
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import listed, quoted
from fdrcore.words import words_of

_SAYS_NOTHING = re.compile(r"|x\d*|v\d+|\d+|values?|col(?:umn)?_?\d*|unnamed_\d+")
_MOST_JUDGED = 300
_MOST_COMPARED = 12
_MOST_LISTED = 15
_FEWEST_MATCHING = 3  # rows; fewer rounded values can match by chance
# Beside a column called p-value, p_control is a proportion, and p_perm one more test.
_NAMES_A_TEST = re.compile(
    r"perm|boot|emp|trend|interact|het|exact|wald|lrt|score|test|side|tail|raw|unc|nom|fisher|wilcox|anova|model"
)
_NAMES_A_PROPORTION = re.compile(
    r"(?:^|_)(?:control|ctrl|treat(?:ment|ed)?|variant|conv\w*|hat|pool(?:ed)?|success)(?:_|$)"
)


def _names(labels: list[str], most: int = 6) -> str:
    return listed(map(quoted, labels), most=most)


def _name(table: Table, label: str) -> str:
    """With no heading, a column is also given by its letter on the sheet."""
    if table.names is not None or table.sheet is None:
        return quoted(label)
    return f"{quoted(label)} ({letters(table.margin + table.first_column + table.positions[label])})"


def _could_be_in_matrix(one: Candidate) -> bool:
    inside = (one.values >= 0) & (one.values <= 1)
    counts = (one.values == one.values.round()).all() and not (one.values == 1).all()
    return bool(len(inside) and inside.mean() >= 0.5 and not counts and not one.name.adjusted)


def _which_cells(table: Table, everything: list[Candidate]) -> InputError:
    found = [one.label for one in everything if one.plausible]
    which = "These have values between 0 and 1:" if found else "The columns are"
    names = listed((_name(table, label) for label in found or table.labels), most=_MOST_LISTED)
    opening = f"No column is clearly p-values. {which} {names}."
    statistics = any(
        one.name.not_a_test
        or names_effect(one.label)
        or (one.values < 0).any()
        or any("*" in cell and read_cell(cell)[1] > LARGEST_STARRED for cell in table.sample(one.label))
        for one in everything
        if one.is_numeric
    )
    computing = offers(table)
    remedies = [*computing, CHOOSE_COLUMN, POINT]
    if len(found) > 1 and not statistics and not computing:
        remedies = [
            Remedy("Take them all as p-values, pooled", {"matrix": "all", "column": (), "separately": False}),
            Remedy(
                "Take them all, each column on its own", {"matrix": "all", "column": (), "separately": True}
            ),
            *remedies,
        ]
    error = WhichCells(opening, *remedies)
    error.confidence = Confidence.BY_VALUES if found or computing else Confidence.NONE
    return error


def _unnamed(table: Table) -> Candidate:
    everything = [candidate(table, label) for label in table.labels[:_MOST_JUDGED]]
    if len(everything) == 1 and not everything[0].name.not_a_test and not recognised(table):
        return everything[0]
    found = [one for one in everything if one.plausible]
    if not found and (damaged := [one for one in everything if one.name.strength == 3]):
        return damaged[0]
    if len(found) == 1 and _SAYS_NOTHING.fullmatch(words_of(found[0].label)):
        return found[0]
    raise _which_cells(table, everything)


def _confidence(one: Candidate) -> Confidence:
    if not one.plausible:
        return Confidence.NONE
    if one.name.adjusted:
        return Confidence.SUSPECT
    if one.name.logarithm and one.name.strength == 1:  # any numbers of one sign would pass
        return Confidence.BY_VALUES
    return (Confidence.BY_VALUES, Confidence.LIKELY, Confidence.NAMED, Confidence.NAMED)[one.name.strength]


def _is_another_test(one: Candidate, chosen: Candidate) -> bool:
    words = words_of(one.label)
    if one.name.strength > 1 or chosen.name.strength < 2 or _NAMES_A_TEST.search(words):
        return True
    return not (chosen.spelt_out or _NAMES_A_PROPORTION.search(words))


def _block(
    table: Table, chosen: list[Candidate], selection: Selection, raw: list[Candidate], is_matrix: bool = False
) -> Block:
    unscaled = [one for one in chosen if one.name.logarithm and selection.scale is None]
    if binary := [one.label for one in unscaled if one.name.base == "2"]:
        raise InputError(
            f"{quoted(binary[0])} seems to hold logarithms to base 2.",
            Remedy("Convert them to p-values"),
            Remedy("Set the scale, if the name misleads", {"scale": Placeholder("SCALE")}),
        )
    labels = [one.label for one in chosen]
    taken = set(labels)
    untaken = [one for one in raw if one.label not in taken and one.twin not in taken]
    block = Block(
        table,
        labels,
        f"in {_names(labels)}",
        _confidence(chosen[0]),
        scales=[selection.scale or one.scale for one in chosen],
        is_matrix=is_matrix,
        others=[one.label for one in untaken if _is_another_test(one, chosen[0])],
        named_adjusted=next((one.label for one in chosen if one.name.adjusted), None),
        unknown_base=next((one.label for one in unscaled if one.name.base is None), None),
    )
    return replace(block, place=f"{block.place}, {block.scale_in_words}") if block.scale_in_words else block


def _matching(table: Table, named: list[Candidate]) -> Candidate | None:
    """The column that the table's statistics give, if the best name is not borne out by them."""
    first, rivals = named[0] if named else None, [one for one in named[1:] if one.is_raw]
    is_well_named = first is not None and first.is_raw and first.name.strength > 1
    if (is_well_named and not rivals) or not recognised(table):
        return None
    own = quick_comparison(table, first.label, first.scale) if first and first.is_raw else None
    # The right order with other values is what a permutation test gives.
    if own and own.verdict in (Verdict.MATCH, Verdict.UNDECIDED):
        return None
    if not is_well_named:
        unnamed = (candidate(table, label) for label in table.labels[:_MOST_JUDGED] if not role_clue(label))
        rivals += [one for one in unnamed if one.is_raw and not one.name.strength]
    for one in rivals[:_MOST_COMPARED]:
        if one.name.side_test or names_intercept(one.label):
            continue
        found = quick_comparison(table, one.label, one.scale)
        if not found or found.verdict is not Verdict.MATCH or found.agreeing < _FEWEST_MATCHING:
            continue
        # Beside a well-named p, F_batch and its own p-value are just another test.
        if not (is_well_named and found.statistic.qualifier):
            return one
    return None


def find(table: Table, selection: Selection) -> Block:
    named, twins = with_twins_merged(table, named_candidates(table))
    raw = [one for one in named if one.is_raw]
    if selection.column:
        known = {one.label: one for one in named + twins}
        labels = dict.fromkeys(map(table.label_of, selection.column))
        chosen = [known.get(label) or candidate(table, label) for label in labels]
        return _block(table, chosen, selection, raw, is_matrix=selection.matrix == "all" and len(chosen) > 1)
    if selection.matrix == "all":
        if convincing := [one for one in raw if one.name.strength > 1 or len(raw) > 1]:
            return _block(
                table, sorted(convincing, key=lambda one: table.positions[one.label]), selection, raw
            )
        everything = [candidate(table, label) for label in table.labels]
        if chosen := [
            one
            for one in everything
            if (selection.scale not in (None, "p") and one.is_numeric) or _could_be_in_matrix(one)
        ]:
            return _block(table, chosen, selection, raw, is_matrix=len(chosen) > 1)
    if (not named or named[0].name.adjusted or named[0].name.strength == 1) and (
        behind := raw_behind_adjusted(table)
    ):
        return replace(_block(table, [candidate(table, behind)], selection, raw), confidence=Confidence.NAMED)
    if matching := _matching(table, named):
        return replace(_block(table, [matching], selection, raw), confidence=Confidence.NAMED)
    return _block(table, [named[0] if named else _unnamed(table)], selection, raw)
