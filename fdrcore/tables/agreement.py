"""Whether our adjusted p-values match those that the file came with, and if not, why."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from weakref import WeakKeyDictionary

import numpy as np

from fdrcore.analysis.array_tests import array_study
from fdrcore.analysis.options import OPTION_NAMES
from fdrcore.analysis.released import on_table
from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.arrays import Bools, Floats
from fdrcore.errors import InputError
from fdrcore.messages import Remedy
from fdrcore.procedures.specs import entry_of, label, parse
from fdrcore.tables.finding.candidates import adjusted_columns
from fdrcore.tables.finding.names import grouping_columns
from fdrcore.tables.finding.totals import Printed, implied_totals, printed
from fdrcore.tables.table_tests import TableTests
from fdrcore.text import counted, exact, quoted

_USUAL_METHODS = ("lsu", "bonferroni", "holm", "by", "hochberg", "qvalue")
_MOST_COLUMNS, _MOST_GROUPINGS = 6, 3
_PLAIN = {
    "by": (),
    "n_tests": None,
    "n_tests_each": None,
    "weights": None,
    "importance": None,
    "covariate": None,
    "select_families": False,
}


@dataclass(frozen=True)
class Agreement:
    r"""How a result compares with one of its file's own columns of adjusted p-values.

    Attributes
    ----------
    column : str
        The column's heading.
    matches : bool
        Whether the two agree in every row, up to the file's rounding.
    message : str
        That in words, with the cause of a difference where one is found.

    Examples
    --------
    >>> import fdrcore
    >>> data = fdrcore.read_table(b"gene,pvalue,padj\nA,0.004,0.012\nB,0.03,0.045\nC,0.6,0.6\n")
    >>> (agreement,) = fdrcore.explore.check_adjusted(data, data.adjust("holm"))
    >>> agreement.matches
    False
    """

    column: str
    matches: bool
    message: str
    missed: int = field(default=0, repr=False)
    """How many tests that column passes at this level, and the result does not."""
    remedy: Remedy | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class _Own:
    """One of the file's own columns."""

    label: str
    compared: Bools  # the rows with both a p-value and a value here
    values: Floats  # in those rows
    slack: Floats  # for the rounding of both columns

    @staticmethod
    def of(data: TableTests, raw: Printed, name: str) -> "_Own":
        column = printed(data.table, name)
        compared = ~np.isnan(column.values + data.p)
        p, values = data.p[compared], column.values[compared]
        of_p = raw.relative + (
            min(raw.absolute, 1e-3) / np.maximum(p, raw.absolute) if data.scale == "p" else 0
        )
        return _Own(name, compared, values, column.error[compared] + values * np.minimum(of_p, 0.05))

    def agrees(self, adjusted: Floats) -> Bools:
        return np.abs(adjusted[self.compared] - self.values) <= self.slack


@dataclass(frozen=True, eq=False)
class _Cause:
    """One way in which a program may have counted its tests."""

    words: str
    changes: dict[str, object]
    study: Study
    methods: tuple[str, ...] = _USUAL_METHODS[:2]


def _causes(data: TableTests, own: _Own, grouped: bool) -> Iterator[_Cause]:
    given, table = int((~np.isnan(data.p)).sum()), data.table
    yield _Cause(" on all the rows" if grouped else "", {}, array_study(data.p), _USUAL_METHODS)
    if lacking := given - len(own.values):
        words = f" on only the {len(own.values):,} rows where it has a value"
        if "baseMean" in table.positions:
            words += (
                f": DESeq2's independent filtering set aside {counted(lacking, 'weakly expressed gene')}, "
                "which lowers the bar for the rest"
            )
        yield _Cause(
            words,
            {"present": (*data.selection.present, own.label)},
            array_study(np.where(own.compared, data.p, np.nan)),
        )
    for group in grouping_columns(table)[:_MOST_GROUPINGS]:
        groups = data.found.labels(group).to_pandas()
        yield _Cause(
            f" within each {quoted(group)}", {"by": group}, array_study(data.p, by=groups), _USUAL_METHODS[:4]
        )
        # Cuffdiff gives 1 to the rows that it did not test.
        if len(tested := groups[own.compared][own.values < 1].dropna().unique()) == 1:
            kept = (groups == tested[0]).to_numpy(dtype=bool, na_value=False)
            yield _Cause(
                f" on only the rows where {quoted(group)} is {quoted(tested[0])}",
                {"where": [*data.selection.where, (group, tested[0])]},
                array_study(np.where(kept, data.p, np.nan)),
            )
    if data.scale == "p" and (
        implied := implied_totals(table, str(data.heading), np.flatnonzero(~np.isnan(data.p)))
    ):
        total, by = implied.each, implied.by
        try:
            if by is None:
                words, changes = f" for {total:,} tests", {"n_tests": total}
                if lacking:  # the program did not count these rows in its total
                    yield _Cause(
                        f"{words}, without the {counted(lacking, 'row')} where it has no value",
                        {**changes, "present": (*data.selection.present, own.label)},
                        array_study(np.where(own.compared, data.p, np.nan), total),
                    )
                yield _Cause(words, {**changes}, array_study(data.p, total))
            else:
                study = array_study(data.p, by=data.found.labels(by).to_pandas(), n_tests_each=total)
                yield _Cause(
                    f" for {total:,} tests in each {quoted(by)}", {"by": by, "n_tests_each": total}, study
                )
        except InputError:  # some group lists more than that total
            return


def _origin(data: TableTests, own: _Own, grouped: bool) -> tuple[str, Remedy | None]:
    for cause in _causes(data, own, grouped):
        for method in cause.methods:
            adjusted = cause.study.adjust(method).adjusted
            # In a truncated list, the last rows' values may come from tests that are not listed.
            unknown = (
                (own.values == own.values.max())
                & (own.values < adjusted[own.compared])
                & cause.study.options.has_total
            )
            if (own.agrees(adjusted) | unknown | np.isnan(adjusted[own.compared])).all():
                name = entry_of(parse(method)).name.removesuffix(" (LSU)")
                return f"That column is {name}{cause.words}.", Remedy(
                    f"Reproduce {quoted(own.label)}", _PLAIN | cause.changes, method
                )
    return (
        "No usual cause explains it: the program may have used another method, or counted other tests.",
        None,
    )


# None of this depends on the method or the level, so it is worked out once for each study.
_known: WeakKeyDictionary[Study, list[tuple[_Own, str, Remedy | None]]] = WeakKeyDictionary()


def _own_columns(study: Study, data: TableTests) -> list[tuple[_Own, str, Remedy | None]]:
    if study not in _known:
        is_plain = data.heading is not None and len(data.found.blocks) == 1 and data.one_a_row
        names = [name for name in adjusted_columns(data.table) if name != data.heading and is_plain]
        raw = printed(data.table, str(data.heading)) if names else None
        columns = [_Own.of(data, raw, name) for name in names[:_MOST_COLUMNS] if raw]
        grouped = study.options.grouped
        _known[study] = [(own, *_origin(data, own, grouped)) for own in columns if len(own.values)]
    return _known[study]


def _is_followed(result: Result, data: TableTests, remedy: Remedy) -> bool:
    options = {name: value for name, value in remedy.changes.items() if name in OPTION_NAMES}
    selection = {name: value for name, value in remedy.changes.items() if name not in OPTION_NAMES}
    return (
        replace(result.options, **options) == result.options
        and replace(data.selection, **selection) == data.selection
        and remedy.method == entry_of(result.method).key
    )


def agreements(result: Result) -> list[Agreement]:
    """With each column of adjusted p-values that the tests' own table has."""
    if not isinstance(data := result.tests, TableTests):
        return []
    found, name = [], label(result.method)
    for own, origin, remedy in _own_columns(result.study, data):
        theirs = f"the file's own {quoted(own.label)}"
        if own.agrees(result.adjusted).all():
            message = f"{name} matches {theirs}, up to its rounding, in every row that has it."
            found.append(Agreement(own.label, True, message))
            continue
        if remedy and _is_followed(result, data, remedy):
            origin, remedy = f"{origin} Its largest values come from tests that are not listed here.", None
        passing = own.values <= result.alpha
        message = (
            f"{name} differs from {theirs}, which has {passing.sum():,} at or under {exact(result.alpha)}. "
            f"{origin}"
        )
        missed = int((passing & ~result.rejected[own.compared]).sum())
        found.append(Agreement(own.label, False, message, missed, remedy))
    return found


def relevant_agreements(result: Result) -> list[Agreement]:
    """A table of several contrasts has an adjusted column for each, of which only one is about our tests."""
    found = agreements(result)
    if explained := [one for one in found if one.matches or one.remedy]:
        return explained
    has_other_tests = isinstance(result.tests, TableTests) and result.tests.found.blocks[0].others
    return [] if has_other_tests else found[:1]


def check_adjusted(data: Study, result: Result) -> list[Agreement]:
    r"""Compare a result with each column of adjusted p-values that its file came with.

    Parameters
    ----------
    data : Dataset
        From `read_table`.
    result : Result
        From the same p-values.

    Returns
    -------
    list of Agreement
        One for each such column. Where it differs, the message gives the cause if a usual one explains
        it.

    Examples
    --------
    >>> import fdrcore
    >>> data = fdrcore.read_table(b"gene,pvalue,padj\nA,0.004,0.012\nB,0.03,0.045\nC,0.6,0.6\n")
    >>> [(one.column, one.matches) for one in fdrcore.explore.check_adjusted(data, data.adjust("lsu"))]
    [('padj', True)]
    """
    return agreements(on_table(data, result))
