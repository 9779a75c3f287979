"""The table that goes into a paper."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fdrcore.analysis.intervals import intervals_column
from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Matrix, Tests
from fdrcore.arrays import Floats, Ints
from fdrcore.procedures.stepping import with_tolerance
from fdrcore.reports import rounding
from fdrcore.reports.extras import NO_EXTRAS, Extras, filter_by_effect
from fdrcore.reports.paragraph import procedure_in_words
from fdrcore.reports.sentences import cautions, level, own_level_only
from fdrcore.text import counted

MOST_LISTED = 1000

_MOST_TESTS, _MOST_ROWS, _MOST_OWN_COLUMNS, _WIDEST_MATRIX = 50, 100, 6, 16


@dataclass(frozen=True)
class Printout:
    header: list[str]
    rows: list[list[str]]
    bold: list[list[bool]]
    note: str


def is_short(result: Result) -> bool:
    tests = result.tests
    return len(result.study.sorted_p) <= _MOST_TESTS and (len(tests.p) <= _MOST_ROWS or not tests.one_a_row)


def small_matrix(result: Result) -> Matrix | None:
    return result.tests.matrix(_WIDEST_MATRIX, _WIDEST_MATRIX * _MOST_TESTS)


def _adjusted(result: Result, at: int, zero: bool) -> str:
    tests = result.tests
    if tests.set_to_one[at] and not result.rejected.flat[at]:
        return "ns"
    return rounding.p_value(result.adjusted.item(at), result.alpha, zero, bound=tests.upper_bounds[at])[0]


def _with_critical_value(result: Result, at: int, typed: str, own: int | None, zero: bool) -> list[str]:
    """p, rank, critical value, adjusted p and decision. `own` is how many decimals were typed."""
    tests, threshold = result.tests, result.threshold.item(at)
    if np.isnan(p := tests.p[at]):
        return [typed, "", "", "", ""]
    decimals = max(own, 3) if own and own <= 5 else 3
    text, shown = rounding.p_value(p, threshold, zero, tests.upper_bounds[at], decimals)
    if tests.set_to_one[at]:
        text = typed.strip() or "ns"
    critical = rounding.critical_value(threshold, p if text.startswith("<") else shown, zero)
    decision = "Yes" if result.rejected.flat[at] else "No"
    return [text, f"{result.rank.flat[at]:.0f}", critical, _adjusted(result, at, zero), decision]


def _p_alone(tests: Tests, at: int, beside_critical_value: str, zero: bool) -> str:
    """With no critical value beside it, which its rounding would have to allow for."""
    if tests.set_to_one[at]:
        return beside_critical_value
    if tests.p[at] == 0:
        return "0"
    return rounding.p_value(tests.p[at], 0, zero, tests.upper_bounds[at])[0]


def _note(result: Result, shown: str, with_ranks: bool = False) -> str:
    """A table travels without its paragraph, so its note says what the adjustment was."""

    def remarks() -> Iterator[str]:
        if procedure := procedure_in_words(result):
            yield f"p-values were adjusted for {counted(result.m, 'test')} by {procedure}."
        else:
            yield "p-values were not adjusted."
        yield f"{shown} the discoveries {level(result)}."
        yield from filter(None, [own_level_only(result)])
        if with_ranks:
            yield from _on_critical_values(result)
        if result.tests.upper_bounds.any():
            yield "A p-value known only as a bound was counted as that bound."

    return " ".join([*cautions(result), "Note.", *remarks()])


def _on_critical_values(result: Result) -> Iterator[str]:
    """Why a decision may differ from what its own critical value says."""
    if result.ranked_by_weight:
        yield "Tests are ranked by p ÷ weight, and one of weight 0 is never a discovery."
    passing = result.p <= with_tolerance(result.threshold)
    if (result.rejected & ~passing).any():
        yield "Every test ranked before one that meets its critical value is a discovery too."
    if (passing & ~result.rejected & (result.threshold > 0)).any():
        yield "The procedure stops at the first test that misses its critical value."


def _shortened(effects: list[str], values: Floats) -> list[str]:
    return [
        f"{value:#.3g}".rstrip(".") if len(effect) > 6 and np.isfinite(value) else effect
        for effect, value in zip(effects, values, strict=True)
    ]


def _own_columns(tests: Tests) -> dict[str, str]:
    """The user's own headings by label, if they are few enough to keep."""
    headings = tests.typed_headings()
    return headings if len(headings) <= _MOST_OWN_COLUMNS + 1 else {}


def _beside(result: Result, positions: Ints, whole: bool) -> dict[str, list[str]]:
    """The user's own columns if they are few; or else the names, groups and effect sizes."""
    tests = result.tests
    if whole and (own := _own_columns(tests)):
        return {
            heading or " " * at: tests.texts(label, positions)
            for at, (label, heading) in enumerate(own.items())
            if label != tests.heading
        }
    name = tests.name_heading
    is_numbered = name in tests.columns and not tests.has_name(str(name))
    columns = {"Test" if name is None or is_numbered else name: tests.names_of(positions)}
    for label in dict.fromkeys([*result.options.by, *tests.effect_columns[:2]]):
        if label != name and label in tests.columns:
            heading = label if tests.has_name(label) else "Family"
            columns[heading] = tests.texts(label, positions)
            if label in tests.effect_columns:
                columns[heading] = _shortened(columns[heading], tests.numbers(label)[positions])
    return columns


def _list(result: Result, positions: Ints, extras: Extras, whole: bool) -> Printout:
    beside = _beside(result, positions, whole)
    if extras.intervals and result.n_rejected:
        beside |= intervals_column(result, positions)
    cells = [
        _with_critical_value(result, at, typed, own, extras.leading_zero)
        for at, typed, own in zip(
            positions, result.tests.typed(positions), result.tests.decimals(positions), strict=True
        )
    ]
    header = ["p", "Rank", "Critical value", "Adjusted p", "Discovery"]
    if not whole:
        header = ["p", "Adjusted p"]
        cells = [
            [_p_alone(result.tests, at, row[0], extras.leading_zero), row[3]]
            for at, row in zip(positions, cells, strict=True)
        ]
    if extras.local_fdr and not result.why_no_local_fdr:
        header.append("Local fdr")
        cells = [
            [*row, "" if np.isnan(value) else f"{value:.2g}"]
            for row, value in zip(cells, result.local_fdr.ravel()[positions], strict=True)
        ]
    rows = [[*own, *ours] for *own, ours in zip(*beside.values(), cells, strict=True)]
    bold = [
        [False] * len(beside)
        + [bool(result.rejected.flat[at]) and name in ("Adjusted p", "Discovery") for name in header]
        for at in positions
    ]
    shown = "In bold are" if whole else "Listed are some of" if extras.min_effect else "Listed are"
    note = _note(result, shown, with_ranks=whole)
    # Among the user's own columns, p keeps its place.
    order = list(range(len(beside) + len(header)))
    if whole and result.tests.heading in (labels := list(_own_columns(result.tests))):
        order.insert(max(labels.index(result.tests.heading), 1), order.pop(len(beside)))
    names, *rows = ([row[at] for at in order] for row in [[*beside, *header], *rows])
    return Printout(names, rows, bold, note)


def full_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Every test in the user's order, with the rows that only head a section."""
    return _list(result, result.tests.rows_to_print(), extras, whole=True)


def matrix_table(result: Result, matrix: Matrix, extras: Extras = NO_EXTRAS) -> Printout:
    rejected = result.rejected.ravel()
    return Printout(
        ["", *matrix.column_names],
        [
            [name, *("" if at is None else _adjusted(result, at, extras.leading_zero) for at in row)]
            for name, row in zip(matrix.row_names, matrix.positions, strict=True)
        ],
        [[False, *(at is not None and bool(rejected[at]) for at in row)] for row in matrix.positions],
        _note(result, "The cells hold these values, and in bold are"),
    )


def discoveries_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Smallest p-value first."""
    part = filter_by_effect(result, *extras.min_effect) if extras.min_effect else None
    order = result.study.order
    positions = order[(part.kept if part else result.rejected).ravel()[order]]
    table = _list(result, positions[:MOST_LISTED], extras, whole=False)
    note = f"{table.note} {part.sentence}" if part else table.note
    if len(positions) > MOST_LISTED:
        note += f" These are the first {MOST_LISTED:,} of {len(positions):,}."
    return Printout(table.header, table.rows, [[False] * len(row) for row in table.rows], note)


def manuscript_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    if not (extras.discoveries_only or extras.min_effect):
        if (matrix := small_matrix(result)) and not (extras.critical_values and is_short(result)):
            return matrix_table(result, matrix, extras)
        if is_short(result):
            return full_table(result, extras)
    return discoveries_table(result, extras)
