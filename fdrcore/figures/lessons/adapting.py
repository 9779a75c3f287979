"""Figures on adapting to π0, and what dependence does to that."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.curves import CurveSet
from fdrcore.analysis.views import histogram
from fdrcore.arrays import Floats
from fdrcore.figures.curves import Frame, curves_panel
from fdrcore.figures.lessons.basics import HEIGHT, NARROW_HEIGHT
from fdrcore.figures.panels import Panel, in_rows
from fdrcore.figures.simulation import measure_panel
from fdrcore.figures.style import (
    ACCENT,
    AXIS_TITLES,
    FAINT,
    FALSE_DISCOVERY,
    NEUTRAL,
    Figure,
    Look,
    axis,
    bars,
    curve,
    dots,
    labels,
    looks,
    translucent,
    upright_line,
)
from fdrcore.procedures.classic import BY, LSU
from fdrcore.simulation.single import StoreyEstimates

_TOP_DENSITY = 2.0


def _between(x: Floats, low: Floats, high: Floats, name: str, colour: str) -> dict[str, Any]:
    """A shaded range, for the answer."""
    outline = {"x": np.append(x, x[::-1]), "y": np.append(high, low[::-1])}
    fill = {"mode": "none", "fill": "toself", "fillcolor": translucent(colour, 0.18)}
    return {"type": "scatter", "name": name, "meta": "answer", "hoverinfo": "skip", **outline, **fill}


def estimate_figure(sorted_p: Floats, estimates: StoreyEstimates, here: int, truth: float) -> Figure:
    """What is counted at the λ of index `here`, beside the estimate at every λ."""
    edges, counts = histogram(sorted_p, bins=20)
    middles, heights = edges[1:] - edges[1] / 2, counts / (len(sorted_p) * edges[1])
    lambdas, lam, own = estimates.lambdas, estimates.lambdas[here], estimates.own[here]
    quiet, storey = {"hoverinfo": "skip", "showlegend": False}, Look("This study", ACCENT, "solid", "circle")
    colours = np.where(middles > lam, translucent(ACCENT, 0.4), FAINT)
    cut_off = ", ".join(f"{height:.1f}" for height in heights[heights > _TOP_DENSITY])
    counting = Panel(
        [
            bars(middles, heights, "", colours, width=0.046, **quiet),
            curve([lam, 1], [own] * 2, storey, **quiet),
            labels([0], [0.999 * _TOP_DENSITY], [f"↑ {cut_off}"], "top right"),
        ],
        axis("p-value", range=[0, 1]),
        axis("Density", range=[0, _TOP_DENSITY]),
        shapes=[upright_line(lam)],
        top=18,
    )
    usual = _between(lambdas, estimates.low, estimates.high, "95% of studies", ACCENT)
    spread = Panel(
        [
            usual,
            curve([0, 1], [truth] * 2, Look("True π₀", FALSE_DISCOVERY, "dash", ""), hoverinfo="skip"),
            curve(lambdas, estimates.own, storey, meta="answer", hovertemplate="λ = %{x}: %{y:.2f}"),
            dots([lam], [own], "", storey.marker(13), **quiet),
        ],
        axis("λ", range=[0, 1]),
        axis("Estimate of π₀", range=[0, 1.1]),
    )
    return in_rows([counting, spread], HEIGHT - 10, 175, showlegend=True)


def bending_figure(curves: CurveSet) -> Figure:
    """The whole way up to 1, beside a closer look at the bottom."""
    whole = curves_panel(curves, Frame(1, 1.03), labelled=False)
    strip = curves_panel(curves, Frame(1, 3 * curves.alpha), labelled=False)
    whole.heading, strip.heading = "All the way up", "The bottom, magnified"
    for panel in (whole, strip):
        panel.xaxis["nticks"] = 4
        for trace in panel.traces:
            trace |= {"showlegend": panel is strip and "meta" not in trace, "legendgroup": trace["name"]}
    return in_rows([whole, strip], HEIGHT, 185)


def correlation_figure(table: pd.DataFrame, exact_at_one: Sequence[float]) -> Figure:
    panel = measure_panel(table, "rho", "fdr", legend=True)
    marker = {"color": FALSE_DISCOVERY, "size": 18, "symbol": "circle-open", "line": {"width": 2.5}}
    panel.traces.append(dots([1, 1], exact_at_one, "Exact, from the formula", marker))
    panel.traces = [trace | {"meta": "answer"} for trace in panel.traces]
    panel.xaxis["range"], panel.yaxis["range"] = [-0.02, 1.04], [0, 0.95]
    return in_rows([panel], HEIGHT - 10, NARROW_HEIGHT, hovermode="x unified")


def price_figure(sizes: Floats, lsu_power: Floats, by_power: Floats, here: int) -> Figure:
    """Each method's power against the number of tests, with the loss at each, and index `here` marked."""
    lsu, by = looks([LSU(), BY()])
    losses = [f"−{loss:.0%}" for loss in 1 - by_power / lsu_power]
    losses[here] = f"<b>{losses[here]}</b>"
    line = {"mode": "lines+markers", "hovertemplate": "%{x:,} tests: %{y:.0%}"}
    marked = {"color": [lsu.colour, by.colour], "size": 14}
    pair = {"hoverinfo": "skip", "showlegend": False, "mode": "lines+markers", "line": {"color": NEUTRAL}}
    traces = [
        _between(sizes, by_power, lsu_power, "Lost", FALSE_DISCOVERY),
        curve(sizes, lsu_power, lsu, marker=lsu.marker(), **line),
        curve(sizes, by_power, by, marker=by.marker(), meta="answer", **line),
        dots([sizes[here]] * 2, [lsu_power[here], by_power[here]], "", marked, meta="answer", **pair),
        labels(sizes, by_power - 0.045, losses, "bottom center", meta="answer"),
    ]
    ticks = {"tickvals": [10, 100, 10**3, 10**4, 10**5, 10**6], "tickformat": "~s", "tickangle": 0}
    panel = Panel(
        traces,
        axis(AXIS_TITLES["m"], type="log", range=[0.7, 6.3], **ticks),
        axis("Real effects found", range=[0, 1], tickformat=".0%"),
    )
    return in_rows([panel], HEIGHT - 10, NARROW_HEIGHT, showlegend=True)
