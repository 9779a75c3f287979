"""Which tests a long list shows: the filter by effect size, and the search by name."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from fdrcore.analysis.intervals import has_intervals
from fdrcore.analysis.result import Result
from fdrcore.analysis.searching import Matches, search
from fdrcore.arrays import Bools
from fdrcore.errors import InputError
from fdrcore.reports.extras import Extras, FilteredList, filter_by_effect
from fdrcore.reports.manuscript import is_short, small_matrix
from fdrcore.text import listed, quoted
from fdrcore.ui.analyze.dependence import finished_verdict
from fdrcore.ui.analyze.rows import MOST_ROWS
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import tidy
from fdrcore.ui.display import code
from fdrcore.ui.sources import Source

_MOST_MARKED = 1000


def is_whole(result: Result) -> bool:
    """Whether every test fits in a table for a paper."""
    return is_short(result) or bool(small_matrix(result))


def effect_column(source: Source, result: Result) -> str | None:
    columns = result.tests.effect_columns
    return source.effect_column if source.effect_column in columns else next(iter(columns), None)


def extras_on_screen(source: Source, result: Result) -> Extras:
    """The page and every export go by these, so they hold the same rows."""
    extras = replace(
        source.extras,
        local_fdr=source.extras.local_fdr and not result.why_no_local_fdr,
        intervals=source.extras.intervals and has_intervals(result),
        check=finished_verdict(result) is not None,
    )
    if is_whole(result):
        return replace(extras, discoveries_only=False, min_effect=None)
    if extras.min_effect and extras.min_effect[0] in result.tests.effect_columns:
        return replace(extras, discoveries_only=True)
    return replace(extras, min_effect=None)


def by_effect(source: Source, result: Result) -> FilteredList | None:
    """The discoveries, with any filter; or None if they have no effect sizes."""
    column, least = effect_column(source, result), extras_on_screen(source, result).min_effect
    try:
        return None if column is None else filter_by_effect(result, *(least or (column, 0)))
    except InputError:  # the column is empty
        return None


def listed_discoveries(result: Result, extras: Extras) -> Bools:
    return filter_by_effect(result, *extras.min_effect).kept if extras.min_effect else result.rejected


def family_of(result: Result, position: int) -> int | None:
    families = result.study.families[:MOST_ROWS]
    return next((at for at, one in enumerate(families) if position in one.positions), None)


def matches_of(source: Source, result: Result) -> Matches | None:
    if not source.sought.strip(", ") or is_whole(result):
        return None
    if source.found is None or source.found[:2] != (result.tests, source.sought):
        source.found = result.tests, source.sought, search(result.tests, source.sought)
    return source.found[2]


def marked_tests(source: Source, result: Result) -> list[int]:
    matches = matches_of(source, result)
    return [] if matches is None else [int(at) for at in matches.positions[:_MOST_MARKED]]


def about_matches(matches: Matches, result: Result) -> Iterator[str]:
    found = matches.positions
    if len(found) > 1:
        yield f"Found {len(found):,} by name, of which {result.rejected[found].sum():,} passed."
    elif len(found):
        at, name = found[0], quoted(result.tests.names_of(found)[0])
        if len(result.study.families) > 1 and (family := family_of(result, at)) is not None:
            name += f" in {quoted(result.study.families[family].name)}"
        if np.isnan(result.p[at]):
            yield f"{name} has no p-value among the tests."
        else:
            verdict = "passes" if result.rejected[at] else "does not pass"
            yield f"{name} {verdict}: p = {result.p[at]:.3g}, adjusted {result.adjusted[at]:.4g}."
    if matches.unmatched:
        yield f"No test is named like {listed(map(quoted, matches.unmatched), 'or', most=8)}."


def _effect_filter(source: Source, result: Result, part: FilteredList) -> None:
    column, size = part.effects.column, part.size or None

    def keep(name: str, size: float | None) -> None:
        source.effect_column = name
        source.extras = replace(source.extras, min_effect=(name, tidy(size)) if size else None)

    if len(columns := result.tests.effect_columns) > 1:
        binding = bound_widget(f"{source.id}.effect", column, lambda name: keep(name, size))
        st.selectbox("Effect size", columns, width=170, **binding)
    binding = bound_widget(f"{source.id}.size", size, lambda least: keep(column, least))
    label = "At least this many fold, up or down" if part.effects.is_ratio else "At least, up or down"
    if len(columns) == 1:
        label = f"{code(column)} {label.lower()}"
    st.number_input(label, 0.0, None, None, 0.5, "%g", placeholder="Any size", width=250, **binding)


def list_controls(source: Source, result: Result) -> None:
    """For a horizontal container."""
    binding = bound_widget(f"{source.id}.sought", source.sought, lambda text: setattr(source, "sought", text))
    if part := by_effect(source, result):
        _effect_filter(source, result, part)
    look: dict[str, Any] = {"icon": ":material/search:", "label_visibility": "collapsed", "width": 220}
    st.text_input("Find by name", placeholder="Find by name", **look, **binding)
