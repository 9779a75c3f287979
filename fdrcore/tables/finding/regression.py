"""Regression tables, with each p-value in parentheses under or beside its estimate."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from fdrcore.arrays import Bools
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import filled_down, is_blank, matches, stacked
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import could_be_p, is_fraction, is_text, is_value
from fdrcore.tables.cells.statements import (
    BRACKETED,
    STATED_P,
    STATES_NS,
    STATES_P,
    stated_values,
)
from fdrcore.tables.finding.block import Block, Cells, Confidence, NoTestsError, WhichCells
from fdrcore.tables.finding.candidates import candidate, names_a_column_of_p
from fdrcore.tables.finding.computing import offers
from fdrcore.tables.finding.matrices import pairs_block
from fdrcore.tables.finding.remedies import POINT
from fdrcore.tables.finding.square import Square, matched_columns, numbered
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection

_MOST_CELLS = 200_000
# The share of a column's cells that makes it one of this kind: under each estimate, one row in two or three.
_TELLING_SHARE = 1 / 3
_PATTERNS = {"in parentheses": rf"\( ?{BRACKETED} ?\)", "in brackets": rf"\[ ?{BRACKETED} ?\]"}
_MARKS = {
    "in brackets": re.compile(r"bracket|eckigen klammern|corchete|crochet|colchete|quadre"),
    "in parentheses": re.compile(r"par[eéê]nt[hèe]|klammern|haakjes"),
}
_P_WORD = re.compile(
    r"(?<![a-z])(?:p[\W_]{0,3}(?:val|wert|waarde)|val\w+ (?:de |di )?p(?![a-z])|significance levels?|"
    r"p(?= (?:in|are|is) ))"
)
_OTHER_WORD = re.compile(
    r"err(?:or|eur)|fehler|(?<![a-z])(?:s\.?e|sd|[tz][\W_]*(?:stat|val|ratio)|std)|deviation|interval"
)
_DERIVED = re.compile(r"based on|from|using|with|computed|calculated|clustered")
_HEADING = re.compile(r"\S\s*(\(|\[)\s*p(?:[ ._-]?val(?:ue)?s?)?\s*[)\]]\s*$", re.IGNORECASE)


def _claims(table: Table) -> dict[str, bool]:
    """For each kind of bracket that a note mentions, whether it says that p-values are in it."""
    last = [column[-12:].to_pylist() for column in table.columns[:3]]
    notes = [" ".join(row) for row in [*table.around[-40:], [table.title], *zip(*last, strict=True)]]
    claims: dict[str, bool] = {}
    for clause in re.split(
        r"[;,\n]|\.\s| and (?=.{0,40}(?:bracket|parenth))", "\n".join(note[:2000] for note in notes).lower()
    ):
        kinds = [kind for kind, word in _MARKS.items() if word.search(clause)]
        p, other = _P_WORD.search(clause), _OTHER_WORD.search(clause)
        derived = p and other and _DERIVED.search(clause[p.end() : other.start()])
        if kinds and (p or other):
            alone = len(kinds) == 1 or "eckigen" in clause
            claims[kinds[0]] = claims.get(kinds[0], True) and bool(alone and p and (derived or not other))
    return claims


def _other_rows(table: Table, labels: list[str], found: Bools) -> list[str]:
    """Such as the p-value of a joint test, among the statistics at the foot."""
    return [
        name
        for at, name in enumerate(table.columns[0].to_pylist())
        if not found[:, at].any()
        and clue(name).strength
        and any(is_fraction(table[label][at].as_py()) for label in labels)
    ]


def _each_pair_once(block: Block, selection: Selection) -> Block:
    """A table of correlations may give every pair twice, on both sides of its diagonal."""
    table = block.table
    names = [] if block.row_names is None else block.row_names.to_pylist()
    if len(across := matched_columns(names, block.labels)) < max(len(block.labels), 2):
        return block
    bare = [
        pc.struct_field(pc.extract_regex(column, block.pattern), "p").fill_null("")
        for column in table.columns
    ]
    square = Square(
        replace(table, columns=bare),
        np.arange(len(table)),
        block.labels,
        numbered(names),
        np.array(list(across.values())),
    )
    if not (square.twice.any() and square.is_symmetric and square.filled.sum() == len(block)):
        return block
    return replace(
        pairs_block(square, selection, block.row_names, labelled=True), table=table, pattern=block.pattern
    )


def _block(table: Table, labels: list[str], found: Bools, pattern: str, place: str) -> Block:
    used = np.asarray(found.any(axis=1))
    columns, rows = np.nonzero(found[used])
    return Block(
        table,
        [label for label, is_used in zip(labels, used, strict=True) if is_used],
        place,
        Confidence.NAMED,
        picked=Cells(rows, columns),
        is_matrix=True,
        row_names=None if used[0] and labels[0] == table.labels[0] else filled_down(table.columns[0]),
        pattern=f"(?i){pattern}",
        other_rows=_other_rows(table, labels, found),
    )


def _name_themselves(cells: list[str], found: Bools) -> bool:
    """Cells such as `t = 2.1, p = .04`, or `p = .04` under an estimate. A column of p may have a few."""
    named, rest = (
        [cell for cell, is_found in zip(cells, found, strict=True) if is_found == wanted]
        for wanted in (True, False)
    )
    numbers = list(filter(is_value, rest))
    if len(named) < 2 or len(named) < _TELLING_SHARE * len(numbers):
        return False
    return not all(map(could_be_p, numbers)) or (
        any(map(is_text, named)) and not any(map(is_fraction, numbers))
    )


def one_to_a_cell(block: Block) -> Block:
    if len(crowded := np.flatnonzero([len(stated_values(cell)) > 1 for cell in block.typed.to_pylist()])):
        raise WhichCells(
            f"There are several p-values in one cell, in {block.cells_named(crowded)}.",
            Remedy("Give each test a cell of its own, without any p-values that are already adjusted"),
        )
    return block


def find(table: Table, selection: Selection) -> Block | None:
    if len(table) * len(table.labels) > _MOST_CELLS or names_a_column_of_p(table):
        return None
    labels = list(dict.fromkeys(map(table.label_of, selection.column))) or table.labels
    text = stacked([table[label] for label in labels])
    found = {kind: matches(text, pattern).reshape(len(labels), -1) for kind, pattern in _PATTERNS.items()}
    if len(labels) > 1 and labels[0] == table.labels[0]:  # a name may end in (1)
        for cells in found.values():
            cells[0] = False
    claims = _claims(table) if any(cells.any() for cells in found.values()) else {}
    if claims == {"in brackets": True} and not found["in brackets"].any():  # as the British say
        claims = {"in parentheses": True}
    for kind, cells in found.items():
        headed = np.array(
            [bool((end := _HEADING.search(label)) and end[1] == _PATTERNS[kind][1]) for label in labels]
        )
        if (said := cells & (headed[:, None] | claims.get(kind, False))).any():
            return _each_pair_once(_block(table, labels, said, _PATTERNS[kind], kind), selection)

    named = matches(text, STATES_P).reshape(len(labels), -1)
    own = np.repeat(named.any(axis=1), len(table))
    named |= (matches(text, STATES_NS) & own).reshape(len(labels), -1)
    if _name_themselves(text.filter(own).to_pylist(), named.ravel()[own]):
        block = _block(table, labels, named, STATED_P, "the values that follow “p”")
        return _each_pair_once(one_to_a_cell(block), selection)

    filled = (~is_blank(text)).reshape(len(labels), -1).sum(axis=1)
    bracketed = np.logical_or(*found.values()).sum(axis=1) > _TELLING_SHARE * filled
    plain = [
        label
        for label, has in zip(labels, bracketed, strict=True)
        if not has and candidate(table, label).plausible
    ]
    if bracketed.any() and (selection.column or selection.matrix or not plain):
        if claims:
            raise NoTestsError(
                "The table holds no p-values: its note says that the numbers in parentheses or brackets are "
                "something else, such as standard errors.",
                *offers(table),
                Remedy("Export it again with p-values in their place"),
            )
        raise NoTestsError(
            "The table does not say what its numbers in parentheses or brackets are, and they are usually "
            "standard errors.",
            *offers(table),
            Remedy("Add a last line that says “p-values in parentheses”, if that is what they are"),
            POINT,
        )
    return None
