"""What the Simulate and Paper pages show for a link."""

from urllib.parse import parse_qsl

import pytest

import fdrcore
from fdrcore.simulation.runner import final
from tests.ui.app import figures, labelled, text, visit

QUICK = {"reps": "200", "view": "scenario"}


def picture(app):
    return figures(app)[0]["picture"]


def second_bars(app):
    return [trace for trace in picture(app)["figure"]["data"] if trace["type"] == "bar"][1]["x"]


@pytest.mark.parametrize(
    ("query", "why"),
    [
        ({"rho": "-0.5"}, "−1/99"),
        ({"rho": "-0.5", "view": "sweep"}, "−1/99"),
        ({"rho": "-0.5", "correlation": "block"}, "−1/9."),
        ({"block_size": "20"}, "only with correlation=block"),
        ({"df": "0"}, "df must be"),
        ({"mu_sd": "-1"}, "must be"),
        ({"power": "0.8"}, "Choose from"),
        ({"effect": "2"}, "This page takes"),
    ],
)
def test_a_links_value_that_cannot_be_used_is_reported(query, why):
    (warning,) = visit("simulate", **QUICK | query).warning
    assert "was ignored" in warning.value
    assert why in warning.value


def test_a_value_that_a_sweep_does_not_reach_is_reported_and_one_on_its_axis_is_not():
    assert "ρ = −0.5 is not in this picture" in text(visit("simulate", m="3", rho="-0.5", reps="40"))
    assert not visit("simulate", m="3", rho="0.5", reps="40").info


def test_the_papers_first_figure_opens_in_thresholds():
    (link,) = visit("paper", figure="1").get("page_link")
    opened = visit("thresholds", **dict(parse_qsl(link.proto.query_string)))
    assert not opened.warning
    assert "FDR09-⅓" in str(picture(opened)["figure"])


def test_paper_reports_a_setting_that_it_does_not_have():
    assert "was ignored" in text(visit("paper", figure="1", alpha="0.1"))


def test_a_negative_equal_correlation_runs_where_it_exists_and_is_not_called_proved():
    app = visit("simulate", m="3", rho="-0.5", methods="lsu by", **QUICK)
    assert not app.warning
    assert picture(app)["model"].endswith("equally correlated, ρ = −0.5")
    assert "Proved for this model: Benjamini-Yekutieli. No guarantee" in picture(app)["caption"]


def test_a_change_that_leaves_no_such_model_says_so_and_keeps_the_value():
    app = visit("simulate", rho="-0.5", correlation="ar1", **QUICK)
    labelled(app.selectbox, "Pattern").select_index(0).run()
    assert "100 tests cannot all have" in picture(app)["headline"]
    labelled(app.selectbox, "Pattern").select_index(2).run()
    assert picture(app)["model"].endswith("AR(1) correlation, ρ = −0.5")


@pytest.mark.parametrize("view", ["sweep", "scenario", "map"])
def test_every_view_names_its_model(view):
    query = {"correlation": "block", "rho": "0.3", "df": "8", "mu_sd": "1", "m": "20", "reps": "40"}
    model = picture(visit("simulate", view=view, **query))["model"]
    for part in ("m = 20", "μ = 3", "α = 5%", "t-tests on 8 df", "blocks of 10", "SD 1"):
        assert part in model


def test_one_scenario_opens_on_the_paired_difference_even_without_its_baseline():
    run = final(fdrcore.simulate_iter(["storey", "by", "lsu"], pi0=0.8, reps=200))
    gaps = [run.power_difference(method, "lsu").iloc[0] for method in ("storey", "by")]
    app = visit("simulate", methods="storey by", **QUICK)
    assert second_bars(app) == pytest.approx([gap["difference"] for gap in gaps])
    written = str(picture(app)["figure"]["data"])
    assert f"−{-100 * gaps[1]['difference']:.1f} ± {200 * gaps[1]['difference_se']:.1f} points" in written
    low, high = picture(app)["figure"]["layout"]["xaxis2"]["range"]
    assert low < gaps[1]["difference"] < 0 < gaps[0]["difference"] < high <= 0.05
    absolute = visit("simulate", methods="storey by", power="power", **QUICK)
    assert second_bars(absolute) == pytest.approx(run.table["power"][:2].tolist())


@pytest.mark.parametrize("query", [{"view": "scenario", "pi0": "1"}, {"pi0": "1"}, {"along": "pi0"}])
def test_a_difference_with_nothing_to_find_is_left_out(query):
    drawn = str(picture(visit("simulate", power="difference", reps="40", m="10", **query))["figure"])
    assert "nan" not in drawn
    assert ("othing to find" in drawn) == ("pi0" in query)


def test_a_papers_panel_opens_in_simulate_with_the_same_lines():
    def lines(sent, axis):
        traces = sent["picture"]["figure"]["data"]
        return {one["name"]: one["y"] for one in traces if one["xaxis"] == axis and "name" in one}

    paper = visit("paper", figure="5")
    for panel, link in zip(figures(paper), paper.get("page_link"), strict=True):
        opened = visit("simulate", **dict(parse_qsl(link.proto.query_string)))
        assert not opened.warning
        assert lines(figures(opened)[0], "x2") == lines(panel, "x")
        assert picture(opened)["model"] == panel["picture"]["model"]
