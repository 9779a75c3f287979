"""Sorted p-values against the threshold curve that decided them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdrcore.analysis.family import Family
from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Tests
from fdrcore.analysis.views import covering_ascending, on_log_axis
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.figures.style import (
    ACCENT,
    FAINT,
    NEUTRAL,
    RANK,
    Figure,
    axis,
    curve,
    dots,
    figure,
    literal,
    look,
    note,
)
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.text import counted

# The zoomed view puts the crossing near its middle, and keeps enough tests to show their trend.
_RANKS_PER_DISCOVERY, _FEWEST_IN_ZOOM = 1.8, 30
_MOST_MARKED, _MOST_LABELLED = 50, 6  # more would hide the tests, and each other
_MARK = "#D55E00"


@dataclass(frozen=True)
class View:
    whole: bool = False
    log: bool = False
    marked: Sequence[int] = ()  # tests, by position
    blocked: bool = False


def discovery_colour(procedure: Procedure) -> str:
    """The procedure's own, unless that is the grey of the other tests."""
    return ACCENT if look(procedure).colour == NEUTRAL else look(procedure).colour


def hover_texts(tests: Tests, rows: Ints) -> list[str]:
    return [
        f"{literal(name)}<br>p {'<' if is_bound else '='} {p:.3g}"
        for name, p, is_bound in zip(
            tests.names_of(rows), tests.p[rows], tests.upper_bounds[rows], strict=True
        )
    ]


def named_dots(result: Result, rows: Ints, x: Floats, y: Floats, found: Bools) -> list[dict[str, Any]]:
    """Tests as two traces, discoveries and the rest, with their names on hover."""
    procedure, hover = result.method, np.array(hover_texts(result.tests, rows))
    size = 10 if len(rows) <= 60 else 6
    groups = (
        ("Other tests", ~found, {"color": FAINT, "size": size - 1}),
        ("Discoveries", found, {"color": discovery_colour(procedure), "size": size}),
    )
    return [
        dots(
            x[chosen],
            y[chosen],
            name,
            marker,
            hovertext=hover[chosen].tolist(),
            hoverinfo="text",
            legendrank=rank,
        )
        for rank, (name, chosen, marker) in zip((2, 1), groups, strict=True)
    ]


def _range_around_crossing(p: Floats, found: int, highest_threshold: float) -> list[float]:
    """Neither the p-values nor the curves may flatten the other, and the first few non-discoveries show."""
    lower, higher = sorted([float(p[-1]), highest_threshold])
    top = max(min(higher, 3 * lower), float(p[min(found + 4, len(p) - 1)])) or 1.0
    return [-0.03 * top, 1.06 * top]


def _curves(study: Study, number: int, procedure: Procedure, alpha: float) -> dict[Procedure, Family]:
    """Benjamini-Hochberg is drawn beside the method, unless it would rank the tests differently."""
    shown = [procedure] if study.is_cross_weighted else dict.fromkeys([procedure, LSU()])
    return {one: study.families_as_run(one, alpha)[number] for one in shown}


def _frame(
    study: Study, number: int, procedure: Procedure, alpha: float, view: View
) -> tuple[int, list[float]]:
    """How many tests are in view, and the range of their axis."""
    families = _curves(study, number, procedure, alpha)
    family, counts = families[procedure], [own.tally(one, alpha).discoveries for one, own in families.items()]
    ranked, marked = family.data, _ranks_of(family, view.marked)
    listed = max(min(len(family.positions), int(ranked.p.searchsorted(np.inf))), 1)
    last = int(marked[marked < listed].max(initial=0))
    end = (
        listed
        if view.whole
        else min(
            listed, max(round(_RANKS_PER_DISCOVERY * max(counts)), round(1.15 * (last + 1)), _FEWEST_IN_ZOOM)
        )
    )
    highest = max(
        float(np.min(own.curve(one, alpha)(ranked.rank[end - 1 : end]), initial=1))
        for one, own in families.items()
    )
    low, high = _range_around_crossing(np.minimum(ranked.p[:end], 1e6), counts[0], highest)
    return end, [low, max(high, 1.15 * min(float(ranked.p[last]), 1e6))]


def _ranks_of(family: Family, positions: Sequence[int]) -> Ints:
    return (
        np.flatnonzero(np.isin(family.positions, positions[:_MOST_MARKED]))
        if len(positions)
        else np.empty(0, dtype=int)
    )


def _pointer(text: str, x: float, y: float, log: bool, **placing: object) -> dict[str, Any]:
    x, y = (math.log10(value) if log else float(value) for value in (x, y))
    return {"x": x, "y": y, "text": text, "arrowcolor": NEUTRAL, "arrowwidth": 1.5, "standoff": 4, **placing}


def _count(found: int, blocked: bool) -> str:
    return f"{found:,} would pass" if blocked else counted(found, "discovery", "discoveries")


def decision_figure(result: Result, number: int, view: View, alpha: float | None = None) -> Figure:
    """`number` is that of the family to draw. Another `alpha` is tried on the result's own axes."""
    study, options, procedure, alpha = result.study, result.options, result.method, alpha or result.alpha
    families, log = _curves(study, number, procedure, alpha), view.log
    family, counts = families[procedure], [own.tally(one, alpha).discoveries for one, own in families.items()]
    end, zoomed = _frame(study, number, procedure, result.alpha, view)
    if counts[0] > end:  # the crossing has left the frame
        end, zoomed = _frame(study, number, procedure, alpha, view)
    ranked, found, marked = family.data, counts[0], _ranks_of(family, view.marked)
    top = np.inf if log or view.whole else zoomed[1]
    at = covering_ascending(ranked.rank[:end], ranked.p[:end], found, log, top)
    at = np.union1d(at, marked := marked[marked < end])
    x, y = ranked.rank[at], on_log_axis(ranked.p[at]) if log else ranked.p[at]

    # Curves first, so that the tests lie on top of them.
    traces = [
        curve(x, np.minimum(own.curve(one, alpha)(x), max(1, y[-1])), look(one), hoverinfo="name+y")
        for one, own in families.items()
    ]
    traces[0]["line"]["width"] = 2
    traces[-1]["line"] |= {"width": 2, "dash": "dash"} if len(families) > 1 else {}
    traces += named_dots(result, family.positions[at], x, y, at < found)

    traces[-2]["showlegend"] = False

    corner = {
        "xref": "x domain",
        "yref": "y domain",
        "xanchor": "left",
        "yanchor": "top",
        "align": "left",
        "font": {"size": 15},
    }
    height = "p ÷ weight" if result.ranked_by_weight and family.weighted else "p"
    cutoff = f", up to {height} = {ranked.p[found - 1]:.3g}" if found else ""
    where = f"<br>in {literal(str(family.name)[:40])}" if len(study.families) > 1 else ""
    annotations = [note(f"<b>{_count(found, view.blocked)}</b>{cutoff}{where}", 0.02, 1, **corner)]
    if len(marked):
        own = at.searchsorted(marked)
        ring = {"symbol": "circle-open", "size": 15, "color": _MARK, "line": {"width": 2.5}}
        traces.append(dots(x[own], y[own], "Found by name", ring, hoverinfo="skip", cliponaxis=False))
        names = result.tests.names_of(family.positions[marked]) if len(marked) <= _MOST_LABELLED else []
        for step, (name, place) in enumerate(zip(names, own, strict=False)):
            early = x[place] < (x[-1] ** 0.5 if log else 0.5 * x[-1])
            rise = 24 * (len(names) - step) * (1 if not log and y[place] > 0.7 * zoomed[1] else -1)
            annotations.append(
                _pointer(
                    literal(name[:30]),
                    x[place],
                    y[place],
                    log,
                    ax=25 if early else -25,
                    ay=rise,
                    xanchor="left" if early else "right",
                )
            )
    scale = (
        {"type": "log", "dtick": 1 if x[-1] > 30 else None}
        if log
        else {"range": [-0.01 * x[-1], 1.03 * x[-1]], "tickformat": ",~r"}
    )
    return figure(
        traces,
        350,
        xaxis=axis("Running sum of importance weights" if options.importance else RANK, **scale),
        yaxis=axis(
            "p-value" if height == "p" else "p-value ÷ weight",
            **({"type": "log"} if log else {"rangemode": "tozero", "range": None if view.whole else zoomed}),
            showgrid=False,  # a line would run through the count
            showline=True,
            ticks="outside",
            tickcolor=FAINT,
        ),
        annotations=annotations,
    )
