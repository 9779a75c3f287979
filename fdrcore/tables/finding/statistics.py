"""The columns of a table that give a test statistic: recognised by their headings, or named by the user."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from weakref import WeakKeyDictionary

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.messages import Placeholder, Remedy
from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import Kind, read_cell
from fdrcore.tables.cells.roles import RoleClue, qualifier_of_p, role_clue
from fdrcore.tables.cells.rounded import numbers_in
from fdrcore.tables.cells.statements import stated_statistic
from fdrcore.tables.layout.table import Table
from fdrcore.tables.options import ROLE_NAMES
from fdrcore.text import exact, listed, quoted

STATED = "stated"  # the role of cells such as t(28) = 2.1, which give their own law

_COLUMNS_JUDGED = 300
_CELLS_JUDGED = 50
_TEXT_COLUMNS_JUDGED = 30
_FEWEST_EVEN_STEPS = 4  # fewer values are evenly spaced, or all halves, by chance


@dataclass(frozen=True)
class Form:
    """One way to a p-value."""

    roles: tuple[str, ...]
    needs: tuple[str, ...] = ()  # without which the law is unknown
    allows: tuple[str, ...] = ()


# The most direct first.
FORMS = (
    Form(("t",), ("df",)),
    Form(("z",)),
    Form(("f",), ("df", "df2")),
    Form(("chi2",), ("df",)),
    Form((STATED,)),
    Form(("r", "df")),
    Form(("r",), ("n",)),
    Form(("estimate", "se"), allows=("df",)),
    Form(("ratio", "lower", "upper"), allows=("df", "level")),
    Form(("estimate", "lower", "upper"), allows=("df", "level")),
)


@dataclass(frozen=True)
class Statistic:
    form: Form
    sources: Mapping[str, str | float] = field(hash=False)  # by role, a column's label or a number
    qualifier: str = ""  # "men", of t_men
    is_guess: bool = False  # its heading says only "statistic"

    @property
    def lacks(self) -> list[str]:
        return [role for role in self.form.needs if role not in self.sources]

    @property
    def is_derived(self) -> bool:
        """Worked out from an estimate, although the test may have been of something else."""
        return "estimate" in self.sources or "ratio" in self.sources

    @property
    def has_known_law(self) -> bool:
        return not (self.lacks or self.is_guess or (self.is_derived and "df" not in self.sources))

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(source for source in self.sources.values() if isinstance(source, str)))

    @property
    def in_words(self) -> str:
        if STATED in self.sources:
            return "the reported statistics"
        numbers = [f"{role} = {exact(one)}" for role, one in self.sources.items() if not isinstance(one, str)]
        return listed([*map(quoted, self.labels), *numbers])

    @property
    def remedy(self) -> Remedy:
        label = f"Compute the p-values from {self.in_words}"
        if self.lacks:
            label += f", giving the {listed(ROLE_NAMES[role] for role in self.lacks)}"
        roles = {**self.sources, **dict.fromkeys(self.lacks, Placeholder("N"))}
        return Remedy(
            label, {"statistics": "auto" if STATED in roles else roles, "column": (), "scale": None}
        )


def _numbers(table: Table, label: str) -> Floats:
    """A sample of the column's numbers; none if most cells are something else."""
    cells = [cell for cell in map(read_cell, _some_cells(table, label)) if cell[0] is not Kind.MISSING]
    values = np.array([value for _, value in cells if not math.isnan(value)])
    return values if 2 * len(values) > len(cells) else values[:0]


def _some_cells(table: Table, label: str) -> list[str]:
    cells = [cell for cell in table.sample(label) if cell.strip()]
    return cells[:: len(cells) // _CELLS_JUDGED + 1]


def _holds_several(table: Table, label: str, count: int) -> bool:
    counts = [len(numbers_in(cell, table.decimal)) for cell in _some_cells(table, label)]
    return 2 * counts.count(count) > len(counts) - counts.count(0)


def _could_be_statistics(values: Floats) -> bool:
    """A t may be a time, an F a count of females and a z a coordinate."""
    values = values[np.isfinite(values)]
    steps = np.diff(np.unique(values))
    is_grid = len(steps) >= _FEWEST_EVEN_STEPS and (
        np.allclose(steps, steps[0], rtol=0.01) or not (2 * values % 1).any()
    )
    return bool((values % 1).any() and not is_grid)


def _sources(table: Table, label: str, name: RoleClue) -> dict[str, str | float]:
    """The roles that one column fills, if its cells bear its heading out."""
    sources: dict[str, str | float] = {}
    if len(values := _numbers(table, label)):
        is_direct = name.role in ("z", "t", "f", "chi2", "r", "statistic")
        if is_direct and not _could_be_statistics(values):
            return {}
        if name.role == "r" and np.abs(values).max() > 1:
            return {}
        sources = {name.role: label, **dict(zip(("df", "df2"), name.degrees, strict=False))}
    elif name.role == "df" and _holds_several(table, label, 2):
        sources = {"df": label, "df2": label}
    elif name.role == "interval" and _holds_several(table, label, 2):
        sources = {"lower": label, "upper": label}
    elif name.role in ("estimate", "ratio") and name.with_interval and _holds_several(table, label, 3):
        sources = {name.role: label, "lower": label, "upper": label}
    if "lower" in sources and name.level not in (None, 0.95):
        sources["level"] = name.level or 0
    return sources


def _groups(table: Table) -> Iterator[tuple[str, dict[str, str | float]]]:
    """Columns that belong together share a qualifier, such as "men". A repeated heading starts anew."""
    groups: defaultdict[str, list[dict[str, str | float]]] = defaultdict(lambda: [{}])
    for label, heading in list(zip(table.labels, table.names or [], strict=False))[:_COLUMNS_JUDGED]:
        if (name := role_clue(heading)) is None or clue(heading).strength:
            continue
        group, sources = groups[name.qualifier], _sources(table, label, name)
        if label != heading.strip() and name.role in group[-1]:
            group.append({})
        # Of two estimates, the standard error belongs to the nearer one before it.
        if name.role == "estimate" and not group[-1].keys() & {"se", "lower"}:
            group[-1].pop("estimate", None)
        group[-1].update(sources | group[-1])
    for qualifier, group in groups.items():
        for number, sources in enumerate(group, 1):
            yield "_".join([qualifier, str(number)]).strip("_") if number > 1 else qualifier, sources


def in_form(form: Form, sources: Mapping[str, str | float], qualifier: str = "") -> Statistic:
    roles = (*form.roles, *form.needs, *form.allows)
    return Statistic(form, {role: sources[role] for role in roles if role in sources}, qualifier)


def _counts_parameters(table: Table, df: str | float | None) -> bool:
    """SAS and SPSS give each coefficient a df of 1. That is an effect's, of no use to Student's law."""
    return isinstance(df, str) and len(values := _numbers(table, df)) > 0 and bool(np.median(values) <= 1)


def _is_ratio(table: Table, sources: Mapping[str, str | float]) -> bool:
    """Whether the estimate is central in its interval on the log scale, and not on its own."""
    labels = [str(sources.get(role, "")) for role in ("estimate", "lower", "upper")]
    if not all(labels) or len(set(labels)) < len(labels):
        return False
    rows = np.array([[read_cell(cell)[1] for cell in table.sample(label)] for label in labels])
    rows = rows[:, np.isfinite(rows).all(axis=0)]
    if not rows.size or (rows <= 0).any():
        return False
    estimate, lower, upper = rows
    off_centre = abs(estimate - (lower + upper) / 2).sum()
    return bool(2 * abs(estimate - np.sqrt(lower * upper)).sum() < off_centre)


def may_be_ratios(table: Table, statistic: Statistic) -> bool:
    """R's broom calls odds ratios "estimate", beside the standard errors of their logarithms."""
    label = statistic.sources.get("estimate")
    return "se" in statistic.sources and label == "estimate" and bool((_numbers(table, "estimate") > 0).all())


def _in_group(table: Table, sources: dict[str, str | float], qualifier: str) -> Iterator[Statistic]:
    if "ratio" not in sources and _is_ratio(table, sources):
        sources = {"ratio" if role == "estimate" else role: one for role, one in sources.items()}
    for_t = dict(sources)
    if _counts_parameters(table, sources.get("df")):
        del for_t["df"]
    for form in FORMS:
        own = sources if form.roles[0] in ("f", "chi2") else for_t
        if all(role in own for role in form.roles):
            yield in_form(form, own, qualifier)
        elif "statistic" in own and form.roles[0] in ("t", "f", "chi2"):
            guess = in_form(form, own | {form.roles[0]: own["statistic"]}, qualifier)
            yield replace(guess, is_guess=True)


def _recognised(table: Table) -> Iterator[Statistic]:
    groups = dict(_groups(table))
    shared = {role: one for role, one in groups.get("", {}).items() if role in ("df", "df2", "n")}
    of_p = {qualifier_of_p(label) for label in table.labels[:_COLUMNS_JUDGED] if clue(label).strength}
    for qualifier, sources in groups.items():
        for one in _in_group(table, shared | sources, qualifier):
            # T_cells and F_MISS are not statistics; t_men is one, beside p_men or df_men.
            if not qualifier or qualifier in of_p or len(sources.keys() & one.sources.keys()) > 1:
                yield one
    for label in table.labels[:_TEXT_COLUMNS_JUDGED]:
        cells = _some_cells(table, label)
        if 3 * sum("=" in cell and bool(stated_statistic(cell)) for cell in cells) > len(cells):
            yield Statistic(Form((STATED,)), {STATED: label})


_known: WeakKeyDictionary[Table, list[Statistic]] = WeakKeyDictionary()


def recognised(table: Table) -> list[Statistic]:
    """Whatever the headings say could give p-values, the most direct first."""
    if table not in _known:
        _known[table] = sorted(_recognised(table), key=lambda one: (one.is_derived, one.is_guess))
    return _known[table]


def computable(table: Table) -> list[Statistic]:
    """The best for each test of a row. A t with no df comes before its estimate: it is not normal."""
    best: dict[str, Statistic] = {}
    for one in recognised(table):
        known = best.get(one.qualifier)
        if not one.is_guess and (known is None or (known.lacks and one.has_known_law)):
            best[one.qualifier] = one
    return list(best.values())
