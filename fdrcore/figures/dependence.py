"""The rotation check as a picture: each method's FDR, its power, and how often one study goes badly."""

import pandas as pd

from fdrcore.figures.bars import FRAME_HEIGHT, ROW_HEIGHT, bars_panel, fdr_panel
from fdrcore.figures.panels import grid, panel_figure
from fdrcore.figures.style import Figure, by_method
from fdrcore.measurements.verdict import scenario_name
from fdrcore.text import percent

# The axis reaches twice α, so that a method which exceeds the level shows by how much.
_FRAMED_FOR = 1.25
_SECOND_LINE_OF_HEADING = 18


def dependence_figure(table: pd.DataFrame) -> Figure:
    """`table` is as from `check_dependence`."""
    styles = [style for _, style in by_method(table)]
    names, alpha = [style.name for style in styles], float(table["alpha"].iloc[0])
    panels = []
    for _, rows in table.groupby("pi0", sort=False):
        own = {"False discovery rate": fdr_panel(rows, styles, names, _FRAMED_FOR * alpha)}
        if rows["power"].notna().any():
            own["Power"] = bars_panel(rows, "power", styles, names=names)
            # A share from 0 to 1, and so drawn as power is.
            shares = rows.assign(power=rows["fdp_exceedance"], power_se=rows["fdp_exceedance_se"])
            own[f"Studies over {percent(2 * alpha)} false"] = bars_panel(shares, "power", styles, names=names)
        for measure, panel in own.items():
            panel.heading = f"{measure}<br>with {scenario_name(rows['pi0'].iloc[0], rows['m'].iloc[0])}"
            panels.append(panel)
    height = FRAME_HEIGHT + _SECOND_LINE_OF_HEADING + ROW_HEIGHT * len(styles)
    return panel_figure(panels, grid(len(panels), 4, height), grid(len(panels), 1, height), showlegend=False)
