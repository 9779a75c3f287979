"""Figures of simulated FDR and power. Each takes a table as `simulate` returns it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.figures.bars import FRAME_HEIGHT, ROW_HEIGHT, bars_panel, difference_panel, fdr_panel
from fdrcore.figures.panels import Cell, Panel, in_rows, panel_figure
from fdrcore.figures.style import (
    AXIS_TITLES,
    NEUTRAL,
    Figure,
    Look,
    axis,
    band,
    by_method,
    curve,
    dots,
    labels,
    looks,
    note,
    round_up,
    upright_line,
)
from fdrcore.procedures.specs import parse

_PERCENT = {"tickformat": ".3~%", "hoverformat": ".2%"}
# Past these, one runaway curve would flatten all the others.
_HIGHEST_RELATIVE_POWER = 1.3
_HIGHEST_FDR_OVER_ALPHA = 3
_NARROWEST_POWER_AXIS = 0.02  # any narrower, and noise would look like a difference
_UNDEFINED = "Undefined: there is nothing to find"
_MAP_COLOURS = [[0, "#2166AC"], [0.25, "#92C5DE"], [0.5, "#F4F4F4"], [0.75, "#F4A582"], [1, "#B2182B"]]


def _highest(table: pd.DataFrame, measure: str) -> float | None:
    """Where to cut the axis, if a few methods run far past the others."""
    limits = {
        "relative_power": _HIGHEST_RELATIVE_POWER,
        "fdr": _HIGHEST_FDR_OVER_ALPHA * table["alpha"].max(),
    }
    peaks = table.groupby("method")[measure].max()
    over = peaks > limits.get(measure, np.inf)
    return limits[measure] if over.any() and (measure != "fdr" or (~over).sum() >= 4) else None


def _lines_and_bands(table: pd.DataFrame, along: str, measure: str, legend: bool) -> list[dict[str, Any]]:
    bands, lines = [], []
    for rows, style in by_method(table):
        x, y, error = (rows[name].to_numpy() for name in (along, measure, f"{measure}_se"))
        bands.append(band(x, y, error, style.colour) | {"legendgroup": style.name})
        lines.append(
            curve(
                x,
                y,
                style,
                mode="lines+markers",
                marker=style.marker(5),
                legendgroup=style.name,
                showlegend=legend,
            )
        )
        lines[-1]["line"]["width"] = 2
    return bands + lines


def _swept_axis(along: str) -> dict[str, Any]:
    scale: dict[str, Any] = {"type": "log", "dtick": 1, "tickformat": ","} if along == "m" else {}
    return axis(AXIS_TITLES[along], **scale)


def _mark_undefined(panel: Panel) -> None:
    panel.notes.append(note(_UNDEFINED, 0.5, 0.5))
    panel.yaxis["tickvals"] = []  # Plotly would number an empty axis from −100% to 400%


def measure_panel(table: pd.DataFrame, along: str, measure: str, legend: bool, heading: str = "") -> Panel:
    y_axis = axis(AXIS_TITLES[measure], **_PERCENT, rangemode="normal" if "power" in measure else "tozero")
    panel = Panel(_lines_and_bands(table, along, measure, legend), _swept_axis(along), y_axis, heading)
    if measure == "fdr" and along == "alpha":
        ends = [table["alpha"].min(), table["alpha"].max()]
        panel.traces.append(curve(ends, ends, Look("FDR = α", NEUTRAL, "dash", ""), hoverinfo="skip"))
    elif measure == "fdr":
        panel.level = float(table["alpha"].iloc[0])
        y_axis["range"] = [0, 1.08 * max(panel.level, (table["fdr"] + table["fdr_se"].fillna(0)).max())]
    elif "power" in measure and table[measure].max() - table[measure].min() < _NARROWEST_POWER_AXIS:
        top = table[measure].max() + _NARROWEST_POWER_AXIS / 10
        bottom = max(top - 1.2 * _NARROWEST_POWER_AXIS, 0)
        y_axis["range"] = [bottom, bottom + 1.2 * _NARROWEST_POWER_AXIS]
    if highest := _highest(table, measure):
        peak = table.nlargest(1, measure).iloc[0]
        y_axis["range"] = [0 if measure == "fdr" else 0.95 * table[measure].min(), highest]
        text = f"↑ {peak['label']} reaches {peak[measure]:.0%}"
        panel.top = 20
        panel.notes.append(note(text, 1, 1, xanchor="right", yanchor="bottom", font={"size": 11}))
    if table[measure].isna().all():
        _mark_undefined(panel)
    return panel


def _difference_panel(table: pd.DataFrame, along: str) -> Panel:
    in_points = table.assign(difference=100 * table["difference"], difference_se=100 * table["difference_se"])
    scale = axis("Percentage points", hoverformat="+.2f", rangemode="tozero")
    traces = _lines_and_bands(in_points, along, "difference", legend=False)
    panel = Panel(traces, _swept_axis(along), scale, "Power gained over Benjamini-Hochberg")
    if table["difference"].abs().max() < _NARROWEST_POWER_AXIS / 2:
        scale["range"] = [-50 * _NARROWEST_POWER_AXIS, 50 * _NARROWEST_POWER_AXIS]
    elif table["difference"].isna().all():
        _mark_undefined(panel)
    return panel


def sweep_figure(table: pd.DataFrame, along: str, measure: str) -> Figure:
    """The FDR beside another measure."""
    fdr = measure_panel(table, along, "fdr", legend=True)
    if measure == "difference":
        other = _difference_panel(table, along)
    else:
        other = measure_panel(table, along, measure, legend=False)
    fdr.top = other.top = max(panel.padding[2] for panel in (fdr, other))
    return in_rows([fdr, other], 320, 205, hovermode="x unified", showlegend=True)


def paper_figure(table: pd.DataFrame, along: str, measure: str, is_rough: bool = False) -> Figure:
    """One panel of the paper's. A rough one has lines alone, which are drawn in a third of the time."""
    panel = measure_panel(table, along, measure, legend=True)
    if is_rough:
        panel.traces = [trace | {"mode": "lines"} for trace in panel.traces if "fill" not in trace]
    return in_rows([panel], 330, 250, hovermode="x unified", showlegend=True)


def pointable(figure: Figure) -> Figure:
    """Lets each named trace be brought forward by its name."""
    traces = [{"legendgroup": trace.get("name") or None} | trace for trace in figure["data"]]
    return Figure(data=traces, layout=figure["layout"])


def _tails_panel(above: Floats, styles: Sequence[Look], alpha: float, framed_for: float) -> Panel:
    shares = np.arange(above.shape[1]) / 100
    tails = [
        curve(shares, tail, style, hovertemplate="%{y}", legendgroup=style.name)
        for tail, style in zip(above, styles, strict=True)
    ]
    # A trace, not a shape: a drag is quicker while the layout stays the same.
    level = {"line": upright_line(alpha)["line"], "showlegend": False, "hoverinfo": "skip"}
    return Panel(
        [*tails, {"type": "scatter", "mode": "lines", "x": [alpha, alpha], "y": [0, 1.02], **level}],
        axis(
            "False discovery proportion (FDP)",
            tickformat=".0%",
            range=[0, min(round_up(6 * max(alpha, framed_for, 0.01)), 1)],
        ),
        axis("Studies with a larger FDP", **_PERCENT, range=[0, 1.02]),
        "Single studies stray from the FDR",
    )


def scenario_figure(table: pd.DataFrame, measure: str, above: Floats, before: pd.DataFrame) -> Figure:
    """FDR, power, and for each share x, how often a study's FDP is `above` x.

    The axes also suit the table from `before` a drag, so that they can stay still.
    """
    styles, framed_for = looks(map(parse, table["method"])), float(before["alpha"].iloc[0])
    fdr = fdr_panel(table, styles, [style.name for style in styles], framed_for)
    if measure == "difference":
        power = difference_panel(table, styles, before["difference"].to_numpy())
        fdr.heading = "False discovery<br>rate (FDR)"  # as tall as the other, so that the rows line up
    else:
        power = bars_panel(table, measure, styles, 1.5 if measure == "relative_power" else 1)
    panels = [fdr, power, _tails_panel(above, styles, float(table["alpha"].iloc[0]), framed_for)]
    rows = fdr.padding[2] + FRAME_HEIGHT // 2 + ROW_HEIGHT * len(styles)
    height = max(rows, 320)
    bars_end = min(height, round(1.5 * rows))
    wide = [Cell(0, 0.28, 0, bars_end), Cell(0.28, 0.53, 0, bars_end), Cell(0.53, 1, 0, height)]
    narrow = [Cell(0, 0.5, 0, rows), Cell(0.5, 1, 0, rows), Cell(0, 1, rows, rows + 230)]
    return panel_figure(panels, wide, narrow, showlegend=True, hovermode="x unified")


def map_figure(table: pd.DataFrame) -> Figure:
    """Blue under α and red over it, on a scale that saturates at 2α."""
    alpha, panels = float(table["alpha"].iloc[0]), []
    for rows, style in by_method(table):
        grid = rows.pivot(index="rho", columns="pi0", values="fdr")
        percents = 100 * grid.to_numpy()
        cells = {"type": "heatmap", "x": grid.columns, "y": grid.index, "z": grid.to_numpy()}
        cells |= {"xgap": 1, "ygap": 1, "hovertemplate": "π₀ = %{x}, ρ = %{y}<br>FDR %{z:.2%}<extra></extra>"}
        x, y = (side.ravel() for side in np.meshgrid(grid.columns, grid.index))
        # Plotly's own labels for cells are measured one by one, which takes longer than the simulation.
        texts = [f"{value:.{int(value < 9.95)}f}" for value in percents.ravel()]
        dark = np.abs(grid.to_numpy().ravel() / alpha - 1) > 0.7
        numbers = labels(x, y, texts, "middle center", np.where(dark, "white", "#1D2129"))
        numbers["textfont"]["size"] = 11
        half = (grid.index[1] - grid.index[0]) / 2
        down = axis(AXIS_TITLES["rho"], showgrid=False, range=[y.min() - half, y.max() + half])
        half = (x[1] - x[0]) / 2
        across = axis(AXIS_TITLES["pi0"], range=[x.min() - half, x.max() + half])
        colours = {"colorscale": _MAP_COLOURS, "zmin": 0, "zmax": 2 * alpha, "showscale": False}
        panels.append(Panel([cells | colours, numbers], across, down, f"{style.name}: FDR in %", right=8))
    keys = [
        dots([None], [None], name, {"color": _MAP_COLOURS[at][1], "symbol": "square", "size": 14})
        for name, at in (("Under α", 1), ("Over α", 3), ("2α or more", 4))
    ]
    panels[0].traces += keys
    return in_rows(panels, 335, 290, showlegend=True)
