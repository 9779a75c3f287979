"""The rotation check: each method's FDR in each scenario, and its power where there are effects to find."""

import pandas as pd

from fdrcore.figures.bars import FRAME_HEIGHT, ROW_HEIGHT, bars_panel, fdr_panel
from fdrcore.figures.panels import grid, panel_figure
from fdrcore.figures.style import Figure, by_method
from fdrcore.measurements.verdict import scenario_name

# The axis reaches three times α, so that a method which exceeds the level shows by how much.
_FRAMED_FOR = 1.8


def dependence_figure(table: pd.DataFrame) -> Figure:
    """`table` is as from `check_dependence`."""
    styles = [style for _, style in by_method(table)]
    names, alpha = [style.name for style in styles], float(table["alpha"].iloc[0])
    panels = []
    for _, rows in table.groupby("pi0", sort=False):
        scenario = scenario_name(rows["pi0"].iloc[0])
        panels.append(fdr_panel(rows, styles, names, _FRAMED_FOR * alpha))
        panels[-1].heading = f"FDR, with {scenario}"
        if rows["power"].notna().any():
            panels.append(bars_panel(rows, "power", styles, names=names))
            panels[-1].heading = f"Power, with {scenario}"
    height = FRAME_HEIGHT + ROW_HEIGHT * len(styles)
    return panel_figure(panels, grid(len(panels), 3, height), grid(len(panels), 1, height), showlegend=False)
