"""The table that goes into a paper."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fdrcore.analysis.intervals import intervals_column, intervals_note
from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Matrix, Tests
from fdrcore.arrays import Floats, Ints
from fdrcore.procedures.classic import Uncorrected
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.stepping import with_tolerance
from fdrcore.reports import rounding
from fdrcore.reports.extras import NO_EXTRAS, Extras, filter_by_effect, local_fdr_caution
from fdrcore.reports.procedure_words import procedure_in_words, procedure_name
from fdrcore.reports.sentences import cautions, level, own_level_only, why_surprising
from fdrcore.text import counted
from fdrcore.words import words_of

MOST_LISTED = 1000
# In a title, heading or note, what journals set in italics. browser/table.js has the same rule.
ITALIC = re.compile(r"((?<![\w“.-])p(?![\w”]|\.[^\W\d])|Note\.(?= ))")

# What fits a page.
_MOST_TESTS, _MOST_ROWS, _MOST_OWN_COLUMNS, _WIDEST_MATRIX, _LONGEST_EFFECT = 50, 100, 6, 16, 6
_MOST_TYPED_DECIMALS = 6  # more were printed by a program, not chosen
_CORRELATION = re.compile(r"(?:(?:pearson|spearman|kendall)(?:s|_s)?_?)?(?:r|rho|ρ|tau|τ|corr?|correlation)")


@dataclass(frozen=True)
class Printout:
    header: list[str]
    rows: list[list[str]]
    bold: list[list[bool]]
    note: str
    title: str = ""


def is_short(result: Result) -> bool:
    tests = result.tests
    return len(result.study.sorted_p) <= _MOST_TESTS and (len(tests.p) <= _MOST_ROWS or not tests.one_a_row)


def small_matrix(result: Result) -> Matrix | None:
    return result.tests.matrix(_WIDEST_MATRIX, _WIDEST_MATRIX * _MOST_TESTS)


@dataclass(frozen=True, eq=False)
class _Cells:
    """The numbers of one table, as text. Rows that are not tests get none."""

    result: Result
    extras: Extras
    abbreviate: bool

    def adjusted(self, at: int) -> str:
        result, tests = self.result, self.result.tests
        if np.isnan(tests.p[at]):
            return ""
        if tests.set_to_one[at] and not result.rejected.flat[at]:
            return "ns"
        value, zero = result.adjusted.item(at), self.extras.leading_zero
        return rounding.p_value(value, result.alpha, zero, tests.upper_bounds[at], None, self.abbreviate)[0]

    def p_and_critical_value(self, at: int, typed: str, decimals: int | None) -> tuple[str, str]:
        result, tests, zero = self.result, self.result.tests, self.extras.leading_zero
        if np.isnan(p := tests.p[at]):
            return typed, ""
        against = result.threshold.item(at) if self.extras.critical_values else result.alpha
        kept = decimals if decimals is not None and decimals <= _MOST_TYPED_DECIMALS else None
        text, shown = rounding.p_value(p, against, zero, tests.upper_bounds[at], kept, self.abbreviate)
        if tests.set_to_one[at]:
            text = typed.strip() or "ns"
        return text, rounding.critical_value(against, p if text.startswith("<") else shown, zero)

    def columns(self, positions: Ints) -> dict[str, list[str]]:
        result, tests = self.result, self.result.tests
        pairs = list(
            map(self.p_and_critical_value, positions, tests.typed(positions), tests.decimals(positions))
        )
        columns = {"p": [p for p, _ in pairs]}
        if self.extras.critical_values:
            columns["Rank"] = _formatted(result.rank.ravel()[positions], ".0f")
            columns["Critical value"] = [critical for _, critical in pairs]
        if isinstance(result.method, Uncorrected):
            return columns
        return columns | {"Adjusted p": list(map(self.adjusted, positions))}


def _formatted(values: Floats, format: str) -> list[str]:
    return ["" if np.isnan(value) else f"{value:{format}}" for value in values]


def _own_numbers(result: Result, positions: Ints, extras: Extras, whole: bool) -> dict[str, list[str]]:
    """Small values are all "< .001", or all in full: in a list of discoveries, or if one has to be."""
    columns = _Cells(result, extras, abbreviate=whole).columns(positions)
    small = [at for at, p in enumerate(result.tests.p[positions]) if rounding.is_small(p)]
    if whole and any(not columns["p"][at].startswith("<") for at in small):
        columns = _Cells(result, extras, abbreviate=False).columns(positions)
    if whole:
        decisions = np.where(result.rejected.ravel()[positions], "Yes", "No")
        columns["Discovery"] = np.where(np.isnan(result.tests.p[positions]), "", decisions).tolist()
    if extras.local_fdr and not result.why_no_local_fdr:
        columns["Local fdr"] = [
            "" if np.isnan(value) else rounding.two_figures(value, extras.leading_zero)
            for value in result.local_fdr.ravel()[positions]
        ]
    return columns


def _adjusted_for(result: Result) -> str:
    """A reader who checks the values must not take the total for the size of one family."""
    tests, families = counted(result.m, "test"), len(result.study.families)
    if families == 1:
        return f"for {tests}"
    if result.options.select_families:
        return f"for selecting among {families:,} families and for testing within them ({tests} in all)"
    return f"within each family ({tests} in all)"


def _note(result: Result, shown: str, positions: Ints, *further: str) -> str:
    """A table travels without its paragraph, so its note says what the adjustment was."""

    def remarks() -> Iterator[str]:
        if procedure := procedure_in_words(result):
            yield f"The p-values were adjusted {_adjusted_for(result)} by {procedure}."
        else:
            yield "The p-values were not adjusted."
        yield f"{shown} {level(result, spelled_out=True)}."
        under_raw = with_tolerance(result.adjusted.ravel()[positions]) < result.tests.p[positions]
        under_raw &= ~result.tests.set_to_one[positions]  # the table does not show that 1
        yield why_surprising(result, bool(under_raw.any()))
        yield own_level_only(result)
        if result.tests.upper_bounds.any():
            yield "A p-value known only as a bound was counted as that bound."
        if result.tests.set_to_one.any():
            yield "A p-value known only as not significant (ns), or as above a bound, was counted as 1."

    return " ".join(filter(None, [*cautions(result), "Note.", *remarks(), *further]))


def _on_critical_values(result: Result) -> Iterator[str]:
    """Why a decision may differ from what its own critical value says."""
    if len(result.study.families) > 1:
        yield "Each family is ranked on its own."
    if result.options.select_families:
        yield "Critical values are for the level times the share of families selected."
    if result.options.importance is not None:
        yield "Critical values rise with the running total of the importance weights, not with the rank."
    if result.ranked_by_weight:
        yield "Tests are ranked by p ÷ weight, and one of weight 0 is never a discovery."
    passing = result.p <= with_tolerance(result.threshold)
    if (result.rejected & ~passing).any():
        yield "Every test ranked before one that meets its critical value is a discovery too."
    if (passing & ~result.rejected & (result.threshold > 0)).any():
        yield "The procedure stops at the first test that misses its critical value."


def _shortened(effects: list[str], values: Floats) -> list[str]:
    return [
        f"{value:#.3g}".rstrip(".") if len(effect) > _LONGEST_EFFECT and np.isfinite(value) else effect
        for effect, value in zip(effects, values, strict=True)
    ]


def _own_columns(tests: Tests) -> dict[str, str]:
    """The user's own headings by label, if they are few enough to keep."""
    headings = tests.typed_headings()
    return headings if len(headings) <= _MOST_OWN_COLUMNS + 1 else {}


def _effect_columns(tests: Tests, extras: Extras) -> list[str]:
    labels = tests.columns if tests.one_a_row else []
    correlations = [label for label in labels if _CORRELATION.fullmatch(words_of(label))]
    filtered = [tests.label_of(extras.min_effect[0])] if extras.min_effect else []
    return [*filtered, *tests.effect_columns[:2], *correlations[:1]]


def _beside(result: Result, positions: Ints, extras: Extras, whole: bool) -> dict[str, list[str]]:
    """The user's own columns if they are few; or else the names, groups and effect sizes."""
    tests = result.tests
    if whole and (own := _own_columns(tests)):
        return {
            heading or "".ljust(at): tests.texts(label, positions)  # blank headings must differ
            for at, (label, heading) in enumerate(own.items())
            if label != tests.heading
        }
    name, effects = tests.name_heading, _effect_columns(tests, extras)
    is_numbered = name in tests.columns and not tests.has_name(str(name))
    columns = {"Test" if name is None or is_numbered else name: tests.names_of(positions)}
    for label in dict.fromkeys([*result.options.by, *effects]):
        if label != name and label in tests.columns:
            texts = tests.texts(label, positions)
            if label in effects:
                columns[label] = _shortened(texts, tests.numbers(label)[positions])
            else:
                columns[label if tests.has_name(label) else "Family"] = texts
    if estimates := tests.typed_estimates(positions):
        columns[estimates[0]] = estimates[1]
    return columns


def _what_is_listed(result: Result, count: int, whole: bool) -> str:
    if not result.n_rejected:
        return "There were no discoveries"
    if whole:
        return "In bold are the discoveries"
    if not count:
        return "The filter kept none of the discoveries"
    return "Listed are some of the discoveries" if count < result.n_rejected else "Listed are the discoveries"


def _list(result: Result, positions: Ints, extras: Extras, whole: bool) -> Printout:
    beside, own = _beside(result, positions, extras, whole), _own_numbers(result, positions, extras, whole)
    if extras.intervals and result.n_rejected:
        beside |= intervals_column(result, positions)
    columns = [(name, cells, False) for name, cells in beside.items()]
    columns += [(name, cells, whole and name in ("Adjusted p", "Discovery")) for name, cells in own.items()]
    # Among the user's own columns, p keeps its place. If it was last, it stays beside the adjusted values.
    if whole and result.tests.heading in (labels := list(_own_columns(result.tests))[:-1]):
        columns.insert(max(labels.index(result.tests.heading), 1), columns.pop(len(beside)))
    names, cells, stressed = zip(*columns, strict=True)
    further = list(_on_critical_values(result)) if extras.critical_values else []
    if "Local fdr" in own:
        further += [
            "The local fdr (local false discovery rate) estimates the chance that a test is a true null.",
            local_fdr_caution(result),
        ]
    if extras.intervals and result.n_rejected:
        further.append(intervals_note(result))
    subject = "Unadjusted and adjusted p-values" if whole else "Discoveries, with their adjusted p-values"
    return Printout(
        [names[0].strip() or "Test", *names[1:]],
        [list(row) for row in zip(*cells, strict=True)],
        [[bool(found) and mark for mark in stressed] for found in result.rejected.ravel()[positions]],
        _note(result, _what_is_listed(result, len(positions), whole), positions, *further),
        _title(result, subject),
    )


def _title(result: Result, subject: str) -> str:
    if isinstance(result.method, Uncorrected):
        return "Unadjusted p-values"
    return subject if isinstance(result.method, Custom) else f"{subject} ({procedure_name(result)})"


def full_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Every test in the user's order, with the rows that only head a section."""
    return _list(result, result.tests.rows_to_print(), extras, whole=True)


def matrix_table(result: Result, matrix: Matrix, extras: Extras = NO_EXTRAS) -> Printout:
    rejected, positions = result.rejected.ravel(), result.study.order
    cells = list(map(_Cells(result, extras, abbreviate=True).adjusted, positions))
    subject, held = "Adjusted p-values", "The cells hold these values"
    if estimates := result.tests.typed_estimates(positions):
        cells = [f"{estimate} ({cell})".strip() for estimate, cell in zip(estimates[1], cells, strict=True)]
        kind = "Estimates" if estimates[0] == "Estimate" else f"Correlations, {estimates[0]},"
        subject, held = f"{kind} with adjusted p-values", "These values are in parentheses"
    texts = dict(zip(positions.tolist(), cells, strict=True))
    return Printout(
        ["Variable", *matrix.column_names],
        [
            [name, *("" if at is None else texts[at] for at in row)]
            for name, row in zip(matrix.row_names, matrix.positions, strict=True)
        ],
        [[False, *(at is not None and bool(rejected[at]) for at in row)] for row in matrix.positions],
        _note(result, f"{held}, and in bold are the discoveries", positions),
        _title(result, subject),
    )


def discoveries_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    """Smallest p-value first."""
    part = filter_by_effect(result, *extras.min_effect) if extras.min_effect else None
    order = result.study.order
    positions = part.positions if part else order[result.rejected.ravel()[order]]
    table = _list(result, positions[:MOST_LISTED], extras, whole=False)
    note = f"{table.note} {part.sentence}" if part else table.note
    if len(positions) > MOST_LISTED:
        note += f" These are the first {MOST_LISTED:,} of {len(positions):,}."
    return replace(table, note=note)


def manuscript_table(result: Result, extras: Extras = NO_EXTRAS) -> Printout:
    if not (extras.discoveries_only or extras.min_effect):
        matrix = small_matrix(result)
        if matrix and not (extras.critical_values or extras.intervals):
            return matrix_table(result, matrix, extras)
        if matrix or is_short(result):
            return full_table(result, extras)
    return discoveries_table(result, extras)
