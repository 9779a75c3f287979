"""With no real effects there is no power, and Plotly would give an empty axis the range −1 to 4."""

import pytest

import fdrcore
from fdrcore.figures.simulation import sweep_figure


@pytest.mark.parametrize("measure", ["power", "relative_power", "difference"])
def test_an_empty_panel_has_no_scale(measure):
    table = fdrcore.simulate("lsu", m=10, pi0=1, rho=[0, 0.5], reps=20)
    table = table.assign(difference=table["power"], difference_se=table["power_se"])
    layout = sweep_figure(table, "rho", measure)["layout"]
    assert (layout["yaxis"].get("tickvals"), layout["yaxis2"].get("tickvals")) == (None, [])
