"""The Thresholds page's numbers, against the library and a literal simulation."""

import base64
import re

import numpy as np
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore.analysis.curves import CurveSet, worst_case
from fdrcore.procedures.one_stage import AORC
from fdrcore.procedures.specs import parse
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study
from fdrcore.ui.thresholds.contest import Contest
from fdrcore.ui.thresholds.words import cutoffs
from tests.ui.app import figures, labelled, text, visit


def drawn(app):
    return figures(app)[0]["picture"]["figure"]["data"]


def curve_names(app):
    return [trace["name"] for trace in drawn(app) if "line" in trace and "name" in trace]


def test_it_opens_on_three_curves_with_their_counts_fdr_and_power():
    app = visit("thresholds")
    p, is_null = one_study(Scenario(1000, 0.6, 2.5), 0)
    found = false_discovery_control(p) <= 0.05
    assert f"{found.sum()} discoveries ({is_null[found].sum()} false). AORC takes any p: 1,000" in text(app)
    fdr, power = (trace["x"] for trace in drawn(app) if trace["type"] == "bar")
    table = fdrcore.simulate(["lsu", "br1s"], m=1000, pi0=0.6, mu=2.5, reps=4000)
    assert (fdr[::2], power[::2]) == (table["fdr"].tolist(), table["power"].tolist())
    assert (power[1], "60.0% →" in str(drawn(app))) == (1, True)


def test_a_link_gives_lambda_in_multiples_of_alpha_and_the_slider_as_a_number():
    app = visit("thresholds", alpha="0.1", lambdas="2 3", curves="br1s", m="30")
    assert curve_names(app) == ["BR-1S-0.2", "BR-1S-0.3"]
    assert {one["name"]: one["value"] for one in figures(app)[0]["sliders"]}["lambdas"] == 0.2


def test_one_click_gives_figure_1_and_another_comes_back():
    study = drawn(app := visit("thresholds", m="30", alpha="0.1", curves="lsu custom:points=0.5x1_1x2"))
    here, there = (
        [(trace.get("name"), trace.get("line"), trace["x"], trace["y"]) for trace in drawn(page)]
        for page in (labelled(app.button, "The paper's Figure 1").click().run(), visit("paper", figure="1"))
    )
    assert here == there
    assert drawn(labelled(app.button, "Back").click().run()) == study


@pytest.mark.parametrize(
    "method",
    [
        "br1s",
        "custom:points=0.3x0.2_0.6x2_1x2",
        "custom:points=0.3x0.2_0.6x2_1x2,step_down=true",
        "custom:points=0.2x0.1_0.5x0.1_0.7x6_1x9",
    ],
)
def test_the_worst_case_agrees_with_simulation(method):
    case, shares = worst_case(parse(method), 0.05), [0.1, 0.25, 0.35, 0.6, 0.8]
    simulated = fdrcore.simulate(method, m=5000, pi0=shares, mu=12, reps=100)["fdr"]
    np.testing.assert_allclose(np.interp(shares, case.pi0, case.fdr), simulated, atol=0.0015)


def test_the_aorc_is_the_limit():
    x = np.linspace(0.01, 0.9, 90)
    aorc = AORC().threshold(x, 1, 0.05) / 0.05
    under, over = (
        fdrcore.Custom([*zip(x, times * aorc, strict=True), (1, times * aorc[-1])]) for times in (0.98, 1.01)
    )
    assert [worst_case(one, 0.05).exceeds(0.05) for one in (under, fdrcore.LSU(), over)] == [
        False,
        False,
        True,
    ]


def test_ones_own_curve_is_judged_and_can_be_run():
    app = visit("thresholds", m="30").toggle[0].set_value(True).run()
    assert figures(app)[0]["picture"]["headline"].startswith("Drag the round handles.")
    assert "peaks at 5.00%, at π₀ = 1.00: within α" in text(app)
    assert "custom:points=" in str(app.query_params["curves"])
    app = visit("thresholds", m="30", curves="custom:points=0.5x1_1x2")
    assert "peaks at 10.00%, at π₀ = 1.00: it breaks α" in text(app)
    method = re.search("'(.*)'", app.code[0].value)[1]
    assert fdrcore.adjust([0.04, 0.09], method).n_rejected == 2


def headline(app):
    return figures(app)[0]["picture"]["headline"]


def named(app, name):
    return next(trace for trace in drawn(app) if trace.get("name") == name)


def points(trace):
    def unpacked(values):
        return np.frombuffer(base64.b64decode(values["bdata"])) if isinstance(values, dict) else values

    return np.array([unpacked(trace["x"]), unpacked(trace["y"])], dtype=float).T


def test_the_three_curves_are_spelt_out_and_the_aorc_is_seen_to_end():
    app = visit("thresholds", m="100")
    for words in ("linear step-up", "asymptotically optimal rejection curve", "one-stage"):
        assert words in str(drawn(app))
        assert words in text(app)
    ending = next(one for one in drawn(app) if one.get("name") == "AORC" and one["xaxis"] != "x")
    layout = figures(app)[0]["picture"]["figure"]["layout"]
    assert (points(ending)[-1].tolist(), layout["yaxis4"]["range"]) == ([100, 1], [0, 1])


@pytest.mark.parametrize("seed", range(12))
def test_exactly_the_discoveries_are_under_the_number_that_answers_the_title(seed):
    p, _ = one_study(Scenario(20_000, 0.5, 2), seed)
    methods = ("lsu", "br1s", "gbs", "storey", "holm")
    words = cutoffs(CurveSet(tuple(map(parse, methods)), len(p), 0.05, p), p, None)
    said = re.findall(r"p ≤ ([\d.]+): ([\d,]+)", words)
    assert len(said) == len(methods)
    assert [f"{(p <= float(cutoff)).sum():,}" for cutoff, _ in said] == [count for _, count in said]


@pytest.mark.parametrize("query", [{}, {"view": "ratio"}, {"zoom": "whole"}])
def test_one_methods_discoveries_are_coloured_in_every_view(query):
    app = visit("thresholds", m="100", **query)
    found = fdrcore.adjust(one_study(Scenario(100, 0.6, 2.5), 0)[0], "br1s").n_rejected
    coloured = np.concatenate(
        [points(named(app, f"BR-1S-α: {kind} discovery")) for kind in ("true", "false")]
    )
    assert (np.nanmax(coloured[:, 0]), points(named(app, "Other tests"))[0, 0]) == (found, found + 1)


def test_pure_noise_is_in_view_or_said_not_to_be():
    app = visit("thresholds", m="10", pi0="1")
    top = figures(app)[0]["picture"]["figure"]["layout"]["yaxis"]["range"][1]
    assert (points(named(app, "Other tests"))[:, 1] < top).sum() >= 3
    assert "LSU finds none small enough" in headline(app)
    assert "No p-value is in view" not in str(figures(app))
    assert "No p-value is in view" in str(
        figures(visit("thresholds", m="10", pi0="1", alpha="0.01", zoom="paper"))
    )


def test_a_curve_that_crosses_the_aorc_between_its_handles_is_shown_where():
    app = visit("thresholds", m="100", curves="aorc custom:points=0.2x0.2_0.8x3.3_1x3.3")
    assert "it breaks α" in headline(app)
    assert "No handle is above it" in text(app)
    x, y = points(named(app, "Above the AORC"))[1:-1].T
    gap = y - 0.05 * x / (100 - 0.95 * x)
    assert (gap > 0).all()
    assert max(gap[0], gap[-1]) < 3e-4
    assert f"from {np.floor(x[0]):g}% to {np.ceil(x[-1]):g}% of the ranks" in text(app)
    assert "from 0% to 1%" in text(visit("thresholds", m="100", curves="custom:points=0.2x0.2001_1x1"))
    assert "No handle" not in text(visit("thresholds", m="100", curves="custom:points=0.5x1_1x2"))


def test_a_curve_wins_only_with_more_power_and_within_alpha():
    curve = "custom:points=0.2x0.2_0.4x0.6_0.6x1.2_0.8x2_1x2"
    app = visit("thresholds", pi0="0.2", curves=f"br1s {curve}")
    power = fdrcore.simulate(["br1s", curve], m=1000, pi0=0.2, mu=2.5, reps=4000)["power"]
    assert headline(app).startswith(
        f"You win: {100 * (power[1] - power[0]):.2g} points more power than BR-1S"
    )
    assert np.isnan(points(named(app, "Above the AORC"))).all()
    assert "win" not in headline(visit("thresholds", pi0="0.2", m="300", curves="br1s custom:points=1x1"))
    assert "it breaks α" in headline(visit("thresholds", pi0="1", rho="1", m="30", curves=f"br1s {curve}"))


def test_the_oracle_is_told_the_share_of_nulls_that_is_simulated():
    fdr, _ = (
        one["x"]
        for one in drawn(visit("thresholds", m="10", pi0="0.06", curves="oracle"))
        if one["type"] == "bar"
    )
    assert fdr == pytest.approx([0.05], abs=0.002)


def test_a_curve_never_wins_beside_a_bar_that_is_over_alpha():
    own, seen = parse("custom:points=0.2x0.2_0.4x0.6_0.6x1.2_0.8x2_1x3"), set()
    for seed in range(6):
        running = fdrcore.simulate_iter([own, "br1s"], m=200, pi0=0.35, mu=2.5, rho=1, reps=400, seed=seed)
        *_, estimate = running
        said, _ = Contest(own, fdrcore.BR1S(), 0.05).verdict(estimate)
        seen.add((said.partition(":")[0], bool(estimate.table["fdr"][0] > 0.05)))
    assert seen == {("You win", False), ("Too close to call", True)}


@pytest.mark.parametrize(
    ("page", "query", "model"),
    [
        ("thresholds", {"overlay": "none", "m": "30", "alpha": "0.1"}, "m = 30, α = 10%"),
        ("thresholds", {"overlay": "data", "example": "bh1995"}, "m = 15, α = 5%"),
        ("learn", {"lesson": "stepping", "level": "0.065"}, "m = 15, α = 6.5%"),
    ],
)
def test_a_picture_with_no_simulation_names_its_settings_and_a_links_stray_is_reported(page, query, model):
    app = visit(page, df="5", **query)
    assert figures(app)[0]["picture"]["model"] == model
    assert "df=5" in app.warning[0].value
