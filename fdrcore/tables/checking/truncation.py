"""A list that its own adjusted column, or a gap in its printout, shows to be only part of the tests."""

import re
from itertools import pairwise

import numpy as np

from fdrcore.analysis.options import Options
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.numbers import is_missing
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.totals import Implied, implied_totals, raised_beyond_any_correction
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import Selection
from fdrcore.text import counted, quoted

_METHODS = {"lsu": "Benjamini-Hochberg", "bonferroni": "Bonferroni"}
_ROWS_OMITTED = re.compile(r"^\s*#.*\d more rows?\b|omitted [\d,]+ (?:rows?|entries)|\d rows omitted")
_ELLIPSES = re.compile(r"(?:\s*+(?:\.{2,3}+|[…⋮]))++\s*+")
_LONGEST_PRINTOUT = 2000
_SAME_TOTAL = 0.99  # groups whose totals differ by less were of one size, but for rounding


def _is_abridged(table: Table) -> bool:
    """As R and pandas print a long table."""
    if len(table) > _LONGEST_PRINTOUT:
        return False
    rows = list(zip(*(column.to_pylist() for column in table.columns[:3]), strict=True))
    lines = [" ".join(row) for row in [*table.around[-50:], *rows]]
    numbers = [int(row[0][:-1]) for row in rows if re.fullmatch(r"\d{1,9}:", row[0])]
    return any(_ROWS_OMITTED.search(line) or _ELLIPSES.fullmatch(line) for line in lines) or (
        "---" in map(str.strip, lines) and any(later > earlier + 1 for earlier, later in pairwise(numbers))
    )


def _abridged_notices(tests: FoundTests, options: Options) -> list[Notice]:
    if options.n_tests or options.n_tests_each or not any(_is_abridged(one.table) for one in tests.blocks):
        return []
    message = (
        "The table was printed with some of its rows left out, and correcting only the others gives a wrong "
        "answer."
    )
    return [Notice("cut-list", message, (Remedy("Save the whole table to a file, and use that"),))]


def _is_one_plain_column(tests: FoundTests) -> bool:
    return len(tests.blocks) == 1 and tests.one_a_row and tests.blocks[0].scale_of(0) == "p"


def _unknown_total_notices(tests: FoundTests, options: Options) -> list[Notice]:
    """Where the file's own adjustment cannot be reproduced, its size can still show that there were more."""
    block = tests.blocks[0]
    if options.has_total or not _is_one_plain_column(tests) or len(block) > _LONGEST_PRINTOUT:
        return []
    if (label := raised_beyond_any_correction(block.table, block.labels[0])) is None:
        return []
    message = (
        f"The file's own {quoted(label)} is larger than any correction of {len(block):,} tests could make "
        "it, so these are only the top hits. Correcting only those calls pure noise a discovery."
    )
    total = Remedy("Give the total number of tests", {"n_tests": Placeholder("N")})
    return [Notice("cut-list", message, (Remedy("Use the complete list"), total))]


def _implied_truncation(tests: FoundTests) -> Implied | None:
    block = tests.blocks[0]
    if not _is_one_plain_column(tests):
        return None
    implied = implied_totals(block.table, block.labels[0], np.flatnonzero(~np.isnan(tests.p)))
    if implied is None or not any(total.is_truncated for total in implied.totals):
        return None
    # Some programs count the rows with no p-value too, and a filter leaves out rows on purpose.
    exceeds_rows = min(total.low for total in implied.totals) * implied.groups > len(block)
    return implied if exceeds_rows or (implied.by and not np.isnan(tests.p).any()) else None


def _total_notice(implied: Implied, selection: Selection, listed_tests: int, uncounted: int) -> Notice:
    about = "about " if any(total.low < total.high for total in implied.totals) else ""
    lowest, each = min(total.best for total in implied.totals), implied.each
    count = f"{about}{each:,}" if lowest > _SAME_TOTAL * each else f"from {lowest:,} to {each:,}"
    changes: dict[str, object] = {"n_tests": each, "n_tests_each": None, "by": ()}
    groups, label = "", f"Count all {each:,} tests"
    if implied.by is not None:
        changes = {"n_tests": None, "n_tests_each": each, "by": implied.by}
        groups = f" in each of the {implied.groups:,} groups of {quoted(implied.by)}"
        label += f" in each {quoted(implied.by)}"
    if uncounted:
        changes["present"] = (*selection.present, implied.adjusted)
        label += f", without the {counted(uncounted, 'row')} with no {quoted(implied.adjusted)}"
    message = (
        f"The file's own {quoted(implied.adjusted)} is {_METHODS[implied.totals[0].method]} for {count} tests"
        f"{groups}, but only {listed_tests - uncounted:,} of them are listed. Correcting only the top hits "
        "calls pure noise a discovery."
    )
    return Notice("cut-list", message, (Remedy(label, changes), Remedy("Use the complete list")))


def truncation_notices(tests: FoundTests, selection: Selection, options: Options) -> list[Notice]:
    """A total that was given settles it, unless the file shows that there were more tests than that."""
    if (implied := _implied_truncation(tests)) is None:
        return _abridged_notices(tests, options) or _unknown_total_notices(tests, options)
    tested = ~np.isnan(tests.p)
    # The file's total is of the rows that it adjusted, so counting the others as well takes a larger one.
    uncounted = int((tested & is_missing(tests.along(implied.adjusted))).sum())
    needed = min(total.low for total in implied.totals) * implied.groups + uncounted
    each = options.n_tests_each
    given = each * tests.count_families(options) if each else options.n_tests or 0
    return [] if given >= needed else [_total_notice(implied, selection, int(tested.sum()), uncounted)]
