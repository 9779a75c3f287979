"""P-values computed from the statistics in a table's rows."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.arrays import SMALLEST_FLOAT, Ints
from fdrcore.errors import InputError, checked_number
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.columns import Column, taken, text_column, unique, with_cells
from fdrcore.tables.cells.numbers import is_missing
from fdrcore.tables.cells.rounded import Rounded, read_rounded, split_cells
from fdrcore.tables.cells.statements import stated_statistic
from fdrcore.tables.finding.block import Block, Confidence
from fdrcore.tables.finding.laws import DEFAULT_LEVEL, ImpliedP, implied_p
from fdrcore.tables.finding.statistics import FORMS, STATED, Statistic, computable, in_form, may_be_ratios
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import NUMERIC_ROLES, ROLE_NAMES, Question, Statistics
from fdrcore.text import exact, listed, percent, quoted

_HEADING = "computed p"
_MOST_OFFERED = 4


def cells_in(column: Column, rows: Ints) -> Column:
    """`rows` ascend."""
    return column if len(rows) == len(column) else text_column(taken(column, rows))


def _from_statements(cells: list[str]) -> ImpliedP:
    stated = list(map(stated_statistic, cells))
    by_law = defaultdict(list)
    for at, roles in enumerate(stated):
        if roles:
            by_law[tuple(roles)].append(at)
    whole = np.full((4, len(cells)), np.nan)
    for law, rows in by_law.items():
        part = implied_p(
            {role: read_rounded(text_column([stated[at][role] for at in rows]), ".") for role in law}
        )
        whole[:, rows] = part.p, part.low, part.high, part.signed
    return ImpliedP(*whole)


def numbers_of(table: Table, statistic: Statistic, rows: Ints) -> dict[str, Rounded]:
    """By role. A column with several roles holds them in each cell, as `1.36 (1.14-1.63)` does."""
    sources = statistic.sources
    numbers = {
        role: Rounded.exactly(one, len(rows)) for role, one in sources.items() if not isinstance(one, str)
    }
    for label in statistic.labels:
        roles, cells = [role for role in sources if sources[role] == label], cells_in(table[label], rows)
        parts = split_cells(cells, table.decimal, len(roles)) if len(roles) > 1 else [cells]
        numbers |= {role: read_rounded(part, table.decimal) for role, part in zip(roles, parts, strict=True)}
    return numbers


def implied_by(table: Table, statistic: Statistic, rows: Ints, fewest_df: float = np.inf) -> ImpliedP:
    if STATED in statistic.sources:
        return _from_statements(cells_in(table[statistic.labels[0]], rows).to_pylist())
    return implied_p(numbers_of(table, statistic, rows), fewest_df)


def _offer(table: Table, statistic: Statistic) -> Remedy:
    remedy = statistic.remedy
    if may_be_ratios(table, statistic):
        return replace(remedy, label=f"{remedy.label}, unless the estimates are ratios")
    return remedy


def offers(table: Table) -> list[Remedy]:
    return [_offer(table, one) for one in computable(table)[:_MOST_OFFERED]]


def _source(table: Table, role: str, given: str | float) -> str | float:
    """Where a role may be a number, digits are one, and not a column's position."""
    if role in NUMERIC_ROLES and given not in table.labels:
        with suppress(ValueError):
            given = float(str(given).removesuffix("%"))
        if isinstance(given, float):
            lowest, highest = {"n": (2, np.inf), "level": (0, 100)}.get(role, (0, np.inf))
            return checked_number(f"The {ROLE_NAMES[role]}", given, lowest, highest)
    return table.label_of(given)


def _named(table: Table, given: Mapping[str, str | float]) -> Statistic:
    sources = {role: _source(table, role, one) for role, one in given.items()}
    for form in FORMS:
        if sources.keys() >= set(form.roles) and len((one := in_form(form, sources)).sources) == len(sources):
            return one
    ways = [listed([*form.roles, *form.needs]) for form in FORMS if STATED not in form.roles]
    raise InputError(
        f"No p-value follows from {listed(sources)}. The roles that give one are: {'; '.join(ways)}.",
        *offers(table),
    )


def _recognised(table: Table) -> Statistic:
    if not (found := computable(table)):
        raise InputError(
            f"No statistic was recognised. The columns are {listed(map(quoted, table.labels), most=15)}.",
            Remedy("Say which column has which role", {"statistics": Placeholder("ROLE=COLUMN")}),
        )
    if len(found) > 1:
        raise Question("Each row has the statistics of more than one test.", *offers(table))
    if may_be_ratios(table, found[0]):
        raise Question(
            "Every estimate is positive, as odds and hazard ratios are.",
            *offers(table),
            Remedy("Replace ratios with their logarithms"),
        )
    return found[0]


def _as_text(table: Table, statistic: Statistic) -> Column:
    """A row that gives no p-value shows its statistics instead, and so is reported as invalid."""
    p = implied_by(table, statistic, np.arange(len(table))).p
    text = pc.cast(pa.chunked_array([pa.array(p, from_pandas=True)]), pa.string()).fill_null("")
    text = pc.if_else(pa.array(p == 0), f"<{SMALLEST_FLOAT:.0e}", text)
    if table.decimal != ".":
        text = pc.replace_substring(text, ".", table.decimal)
    failed = np.flatnonzero(np.isnan(p) & ~is_missing(table[statistic.labels[0]]))
    cells = zip(failed.tolist(), *(taken(table[label], failed) for label in statistic.labels), strict=True)
    shown = {
        row: ", ".join(f"{label}: {cell}" for label, cell in zip(statistic.labels, own, strict=True))
        for row, *own in cells
        if not _is_untested(own[0])
    }
    return with_cells(text, shown)


def _is_untested(cell: str) -> bool:
    """A reference level, such as `Ref.` or `1.00 (reference)`."""
    return cell.strip().lower().lstrip("1.,0 ([").startswith("ref")


def computed_block(table: Table, given: Statistics) -> Block:
    """The table gains a column, which is read and written like any other."""
    statistic = _recognised(table) if isinstance(given, str) else _named(table, dict(given))
    if statistic.lacks:
        lacking = listed(ROLE_NAMES[role] for role in statistic.lacks)
        fuller = (one for one in computable(table) if one.sources.items() > statistic.sources.items())
        raise Question(
            f"No p-value follows from {statistic.in_words} without the {lacking}.",
            next(fuller, statistic).remedy,
        )
    label = unique([*table.labels, _HEADING], "{} ({})")[-1]
    wider = replace(
        table,
        names=[*(table.names or table.labels), label],
        columns=[*table.columns, _as_text(table, statistic)],
    )
    return Block(
        wider, [label], f"computed from {statistic.in_words}", Confidence.NAMED, computed_from=statistic
    )


def how_computed(statistic: Statistic) -> str:
    """For the methods paragraph."""
    sources = statistic.sources
    if STATED in sources:
        return (
            "The p-values were computed from the reported test statistics and their degrees of freedom, "
            "two-sided for t, z and r."
        )
    df, df2, n, level = (sources.get(role) for role in ("df", "df2", "n", "level"))
    numbers = [exact(one) for one in (df, df2) if isinstance(one, float)]
    stated = len(numbers) == sum(one is not None for one in (df, df2))
    degrees = f"{listed(numbers) if stated else 'their'} degrees of freedom"
    if "f" in sources or "chi2" in sources:
        return f"The p-values were computed from {'F' if 'f' in sources else 'χ²'} statistics with {degrees}."
    if "z" in sources:
        return "Two-sided p-values were computed from z statistics, by the normal distribution."
    if "t" in sources:
        return f"Two-sided p-values were computed from t statistics with {degrees}."
    if "r" in sources:
        degrees = (
            degrees
            if n is None
            else f"{exact(n - 2) if isinstance(n, float) else 'n − 2'} degrees of freedom"
        )
        return f"Two-sided p-values were computed from correlations, by t tests with {degrees}."
    law = "assuming a normal distribution" if df is None else f"by t tests with {degrees}"
    if "se" in sources:
        return f"Two-sided p-values were computed from estimates and their standard errors, {law}."
    share = DEFAULT_LEVEL if level is None else level
    width = "" if isinstance(share, str) else f"{percent(share / 100 if share > 1 else share)} "
    what, scale = ("ratios", " on the log scale") if "ratio" in sources else ("estimates", "")
    return (
        f"Two-sided p-values were computed from {what} and their {width}confidence intervals, {law}{scale}."
    )
