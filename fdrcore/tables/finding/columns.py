"""Tests that fill whole columns."""

import re

from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.headings import names_effect
from fdrcore.tables.cells.numbers import read_cell
from fdrcore.tables.finding.block import Block, Confidence, WhichCells
from fdrcore.tables.finding.candidates import Candidate, candidate, named_candidates
from fdrcore.tables.finding.logarithms import base_finding, with_twins_merged
from fdrcore.tables.finding.remedies import CHOOSE_COLUMN
from fdrcore.tables.finding.totals import raw_behind_adjusted
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import SCALES, Selection
from fdrcore.text import listed, quoted
from fdrcore.words import words_of

_SAYS_NOTHING = re.compile(r"|x\d*|v\d+|\d+|values?|col(?:umn)?_?\d*|unnamed_\d+")
_MOST_JUDGED = 300


def _names(labels: list[str], most: int = 6) -> str:
    return listed(map(quoted, labels), most=most)


def _could_be_in_matrix(one: Candidate) -> bool:
    inside = (one.values >= 0) & (one.values <= 1)
    counts = (one.values == one.values.round()).all() and not (one.values == 1).all()
    return bool(len(inside) and inside.mean() >= 0.5 and not counts and not one.name.adjusted)


def _which_cells(table: Table, everything: list[Candidate]) -> InputError:
    found = [one.label for one in everything if one.plausible]
    which = "These have values between 0 and 1:" if found else "The columns are"
    opening = f"No column is clearly p-values. {which} {_names(found or table.labels, 15)}."
    statistics = any(
        one.name.not_a_test
        or names_effect(one.label)
        or (one.values < 0).any()
        or any("*" in cell and read_cell(cell)[1] > 0.1 for cell in table.sample(one.label))
        for one in everything
        if one.is_numeric
    )
    if len(found) > 1 and not statistics:
        error = WhichCells(
            opening,
            Remedy("Take them all as p-values, pooled", {"matrix": "all", "column": (), "separately": False}),
            Remedy(
                "Take them all, each column on its own", {"matrix": "all", "column": (), "separately": True}
            ),
            CHOOSE_COLUMN,
        )
    else:
        error = WhichCells(opening, CHOOSE_COLUMN)
    error.confidence = Confidence.BY_VALUES if found else Confidence.NONE
    return error


def _unnamed(table: Table) -> Candidate:
    everything = [candidate(table, label) for label in table.labels[:_MOST_JUDGED]]
    if len(everything) == 1 and not everything[0].name.not_a_test:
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
        return Confidence.DOUBTFUL
    return (Confidence.BY_VALUES, Confidence.LIKELY, Confidence.NAMED, Confidence.NAMED)[one.name.strength]


def _block(
    table: Table, chosen: list[Candidate], selection: Selection, raw: list[Candidate], **fields: object
) -> Block:
    labels, findings = [one.label for one in chosen], []
    for one in chosen:
        if selection.scale is None and one.name.base == "2":
            raise InputError(
                f"{quoted(one.label)} seems to hold logarithms to base 2.",
                Remedy("Convert them to p-values"),
                Remedy("Set the scale, if the name misleads", {"scale": Placeholder("SCALE")}),
            )
    if selection.scale is None:
        findings += base_finding(chosen)
    if adjusted := [one.label for one in chosen if one.name.adjusted]:
        advice = "Adjusting twice gives a wrong answer."
        findings.append(
            Notice(
                "already-adjusted",
                f"The name {quoted(adjusted[0])} suggests that these p-values are already adjusted. {advice}",
                tuple(Remedy(f"Use {quoted(one.label)}", {"column": one.label}) for one in raw[:1])
                or (Remedy("Use the raw p-values"),),
            )
        )
    scales = [selection.scale or one.scale for one in chosen]
    scale = "" if set(scales) == {"p"} else f", as {listed(SCALES[key] for key in dict.fromkeys(scales))}"
    taken = set(labels)
    others = [one.label for one in raw if one.label not in taken and one.twin not in taken]
    given = {
        "scales": scales,
        "others": others,
        "findings": findings,
        "confidence": _confidence(chosen[0]),
    } | fields
    return Block(table, labels, f"in {_names(labels)}{scale}", **given)  # type: ignore[arg-type]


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
        return _block(table, [candidate(table, behind)], selection, raw, confidence=Confidence.NAMED)
    return _block(table, [named[0] if named else _unnamed(table)], selection, raw)
