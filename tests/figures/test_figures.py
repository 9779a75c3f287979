import numpy as np
import plotly.graph_objects as go
import pytest

import fdrcore
from fdrcore.analysis.curves import CurveSet
from fdrcore.figures.curves import Frame, Truth, curves_figure, curves_panel, frame_of
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.diagnostics import histogram_figure, qq_figure
from fdrcore.figures.ends import end_labels
from fdrcore.figures.panels import in_rows
from fdrcore.figures.simulation import map_figure, measure_panel, sweep_figure
from fdrcore.figures.style import looks
from fdrcore.procedures.registry import REGISTRY
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.paper import FIGURE_1_CURVES
from fdrcore.simulation.single import one_study
from tests.samples import gaussian


def traces(figure):
    return {trace.name: trace for trace in go.Figure(figure).data if trace.name}


@pytest.fixture(scope="module")
def large():
    p = gaussian(np.random.default_rng(0), 200_000, 0.9)
    return fdrcore.read_table(
        "\n".join(["gene,x,p", *(f"<b>{at}</b>,{at},{value}" for at, value in enumerate(p))]).encode()
    )


@pytest.mark.parametrize("whole", [False, True])
def test_a_large_study_is_thinned_but_exact_around_the_crossing(large, whole):
    result = large.adjust()
    drawn, k = (
        traces(decision_figure(result, 0, View(whole))),
        result.n_rejected,
    )
    found, others = drawn["Discoveries"], drawn["Other tests"]
    assert len(found.x) + len(others.x) < 1000
    np.testing.assert_array_equal(np.append(found.y[-70:], others.y[:70]), large.sorted_p[k - 70 : k + 70])
    assert (others.x[-1] == large.m) == whole
    np.testing.assert_allclose(drawn["Storey-α"].y, 0.05 * drawn["Storey-α"].x / (result.pi0 * large.m))
    assert found.hovertext[0].startswith(f"&lt;b&gt;{large.order[0]}&lt;/b&gt;<br>")


def test_a_steep_curve_does_not_flatten_the_p_values():
    hits = fdrcore.read_table("\n".join(map(str, np.linspace(1e-4, 1e-3, 200))).encode())
    assert 1e-3 < decision_figure(hits.adjust(), 0, View())["layout"]["yaxis"]["range"][1] < 5e-3


def test_diagnostics_of_a_large_study(large):
    result = large.adjust()
    bars, _, level = go.Figure(histogram_figure(result)).data
    np.testing.assert_array_equal(bars.y, np.histogram(large.p, 50, (0, 1))[0])
    assert level.y[0] == pytest.approx(result.pi0 * 4000)
    assert traces(qq_figure(result))["Discoveries"].y[0] == pytest.approx(-np.log10(result.p.min()))


def test_figure_1_and_its_ratio_view():
    curves = CurveSet(FIGURE_1_CURVES, 1000, 0.05)
    plain, ratio = (
        traces(curves_figure(curves)),
        traces(in_rows([curves_panel(curves, Frame(1, 1), "paper")], 300, 300)),
    )
    assert list(plain) == [
        "Benjamini-Hochberg",
        "AORC",
        "BR-1S-α",
        "BR-1S-0.1",
        "BR-1S-0.15",
        "FDR09-½",
        "FDR09-⅓",
    ]
    np.testing.assert_allclose(
        plain["BR-1S-0.1"].y, fdrcore.thresholds("br1s:lam=0.1", 1000)[plain["BR-1S-0.1"].x.astype(int) - 1]
    )
    assert (ratio["BR-1S-α"].y[0], ratio["FDR09-⅓"].y[-1]) == pytest.approx((0.95, 3))


def test_every_procedure_has_its_own_colour_and_variants_differ():
    assert len({look.colour for look in looks(entry.procedure() for entry in REGISTRY.values())}) == len(
        REGISTRY
    )
    variants = looks(fdrcore.Storey(lam) for lam in (None, 0.2, 0.5, 0.8))
    assert (len({look.colour for look in variants}), len({look.dash for look in variants})) == (2, 4)
    assert variants[0].colour != variants[2].colour


def test_a_curve_keeps_its_look_whatever_else_is_drawn():
    together = looks(FIGURE_1_CURVES)
    assert together == [looks([one])[0] for one in FIGURE_1_CURVES]
    assert len({(one.colour, one.dash) for one in together}) == len(together)


@pytest.mark.parametrize(("pi0", "mu"), [(0.6, 2.5), (0.97, 3), (0.1, 5)])
def test_the_view_frames_the_crossings(pi0, mu):
    p, is_null = one_study(Scenario(1000, pi0, mu), 0)
    curves = CurveSet(FIGURE_1_CURVES[:3], 1000, 0.05, p)
    panel = curves_panel(curves, frame_of(curves, "auto"), truth=Truth(is_null, FIGURE_1_CURVES[2]))
    drawn = traces(in_rows([panel], 300, 300))
    stops, furthest = drawn["Stops"], max(fdrcore.adjust(p, key).n_rejected for key in ("lsu", "br1s"))
    assert (len(stops.x), max(stops.x)) == (2, furthest)
    assert 0.5 < furthest / panel.xaxis["range"][1] < 1
    assert 0.4 < max(stops.y) / panel.yaxis["range"][1] < 1
    false = np.flatnonzero(is_null[: curves.stops[2]]) + 1
    crosses = drawn["BR-1S-α: false discovery"].x[:-1]
    assert set(crosses) <= set(false)
    assert all(np.abs(crosses - rank).min() < 0.01 * panel.xaxis["range"][1] for rank in false)


def test_labels_of_curves_that_end_together_are_moved_apart():
    x = np.linspace(0, 1, 11)
    across, up, _ = end_labels(x, [0.5 * x, 0.5 * x, x, x, 2 * x])
    assert list(across) == pytest.approx([1, 1, 1, 1, 0.5], abs=1e-3)
    assert (np.diff(sorted(up[:4])).min() > 0.07, up.max() <= 1) == (True, True)


def test_a_sweep_has_one_legend_and_keeps_a_runaway_curve_from_flattening_the_rest():
    table = fdrcore.simulate(["lsu", "storey:lam=0.5"], mu=[0.5, 3], rho=0.5, reps=2000)
    figure = go.Figure(sweep_figure(table, "mu", "relative_power"))
    assert [trace.name for trace in figure.data if trace.showlegend] == ["Benjamini-Hochberg", "Storey-½"]
    assert figure.layout.yaxis2.range[1] < 2 < table["relative_power"].max()


def test_the_map_is_centred_on_alpha():
    table = fdrcore.simulate("lsu", pi0=[0.2, 1], rho=[0, 0.5, 1], alpha=0.1, reps=200)
    cells, numbers = go.Figure(map_figure(table)).data[:2]
    fdr = table.query("pi0 == 0.2 and rho == 1")["fdr"].item()
    assert (cells.zmin, cells.zmax, cells.z[2][0]) == (0, 0.2, fdr)
    assert (numbers.x[4], numbers.y[4], numbers.text[4]) == (0.2, 1, f"{100 * fdr:.1f}")


@pytest.mark.parametrize(("mu", "alpha"), [(6.5, 0.05), (0.01, 0.001)])
def test_the_power_axis_does_not_magnify_noise(mu, alpha):
    table = fdrcore.simulate("lsu", m=20, mu=mu, alpha=alpha, rho=[0, 0.5], reps=2000)
    low, high = measure_panel(table, "rho", "power", True).yaxis["range"]
    assert 0 <= low <= table["power"].min() <= table["power"].max() <= high < 1.01
    assert high - low >= 0.02
