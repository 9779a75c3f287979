"""Power against the number of subjects."""

from typing import Any

from fdrcore.figures.panels import Panel, in_rows
from fdrcore.figures.style import ACCENT, Figure, axis, curve, dots, labels, level_line, look, translucent
from fdrcore.planning.curves import PowerCurves
from fdrcore.text import percent

HEIGHT, _NARROW_HEIGHT = 345, 270
_SMOOTH = {"shape": "spline", "smoothing": 0.8}


def _single_studies(curves: PowerCurves) -> list[dict[str, Any]]:
    """A band, as its upper edge and a fill down to its lower one."""
    method = curves.plan.question.method
    rows, style = curves.by_method[method], look(method)
    edge: dict[str, Any] = {
        "type": "scatter",
        "x": [row.n for row in rows],
        "mode": "lines",
        "hoverinfo": "skip",
    }
    edge |= {"line": {"width": 0, **_SMOOTH}, "legendgroup": style.name}
    fill = {"fill": "tonexty", "fillcolor": translucent(style.colour, 0.2), "legendrank": 1001}
    return [
        edge | {"y": [row.power_high for row in rows], "showlegend": False},
        edge | {"y": [row.power_low for row in rows], "name": "8 in 10 single studies", **fill},
    ]


def power_figure(curves: PowerCurves, largest: int) -> Figure:
    plan, question = curves.plan, curves.plan.question
    traces = _single_studies(curves)
    for method, rows in curves.by_method.items():
        style = look(method)
        line = style.line(3.5 if method == question.method else 2) | _SMOOTH
        sizes, powers = [row.n for row in rows], [row.power for row in rows]
        traces.append(curve(sizes, powers, style, line=line, legendgroup=style.name))
    marker, over_the_line = {"color": ACCENT, "size": 14}, min(question.target + 0.015, 1)
    traces += [
        dots([plan.n], [plan.power], "", marker, showlegend=False, hoverinfo="skip", cliponaxis=False),
        labels([0.02 * largest], [over_the_line], [f"Target {percent(question.target)}"], "top right"),
        labels([plan.n], [0.02], [f"<b> n = {plan.n:,}</b>"], "top right", ACCENT),
    ]
    drop = level_line(0, "x") | {"x0": plan.n, "x1": plan.n, "y1": plan.power}
    drop["line"] = {"color": ACCENT, "width": 2}
    title = "Pairs, n" if question.assumptions.paired else "Subjects in each group, n"
    panel = Panel(
        traces,
        axis(title, range=[0, largest], tickformat=",d"),
        axis("Power", range=[0, 1.02], tickformat=".0%", hoverformat=".1%"),
        shapes=[level_line(question.target), drop],
        right=26,
    )
    figure = in_rows([panel], HEIGHT, _NARROW_HEIGHT, hovermode="x unified", showlegend=True)
    # Left to itself, Plotly stacks the band's entry on its method's.
    figure["layout"]["legend"]["traceorder"] = "normal"
    return figure
