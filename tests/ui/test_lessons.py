"""Each lesson's words against its picture, with every slider at either end and where it opens."""

import itertools
import re

import numpy as np
import pytest
import streamlit as st
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.procedures.registry import REGISTRY
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study, repeated_studies
from fdrcore.ui.lessons import LESSONS
from fdrcore.ui.sliders import SliderValues
from tests.ui.app import figures, labelled, text, visit


@pytest.fixture
def picture_at(monkeypatch):
    """A lesson's picture for the given settings, drawn without running the page."""
    monkeypatch.setattr(st, "session_state", {"page": "learn"})

    def draw(key, **values):
        for setting in LESSONS[key].settings:
            setting.set(values.get(setting.name, setting.default))
        return LESSONS[key].draw(SliderValues(time_budget=100))

    return draw


def corners(key):
    lesson = LESSONS[key]
    axes = {
        one.setting.name: sorted({one.stops[0], one.setting.default, one.stops[-1]}) for one in lesson.sliders
    }
    if lesson.choice and lesson.choice[0].name != "seed":
        axes[lesson.choice[0].name] = list(lesson.choice[0].options)
    return [dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values())]


def numbers(words):
    return [float(found.replace(",", "")) for found in re.findall(r"(?<![\w.-])\d[\d,]*(?:\.\d+)?", words)]


def traces(picture, **wanted):
    return [one for one in picture.figure["data"] if all(one.get(key) == wanted[key] for key in wanted)]


def claims_evidence(key):
    return LESSONS[key].evidence.is_shown(SliderValues())


def test_released_links_lead_to_the_same_lessons_and_controls():
    released = {
        "why": {"pi0", "seed"},
        "stepping": {"step", "level", "direction"},
        "average": {"rho", "m"},
        "budget": {"pi0", "mu"},
        "estimating": {"lam", "mu", "seed"},
        "bending": {"mu", "pi0", "repair"},
        "correlation": {"lam", "m"},
        "price": {"m", "pi0", "prior", "first_stage"},
    }
    assert list(LESSONS)[: len(released)] == list(released)
    for key, names in released.items():
        assert names <= {setting.name for setting in LESSONS[key].settings}


@pytest.mark.parametrize(
    ("page", "query"),
    [("learn", {"pi0": "0.5"}), ("learn", {"lesson": "estimating", "mu": "2"}), ("thresholds", {"m": "30"})],
)
def test_each_student_gets_a_new_study_of_their_own_and_its_link(page, query, monkeypatch):
    draws = iter([40, 70])
    monkeypatch.setattr("secrets.randbelow", lambda _: next(draws))
    first, second = (labelled(visit(page, **query).button, "New study").click().run() for _ in range(2))
    assert first.query_params["seed"] != second.query_params["seed"]
    assert figures(first)[0]["picture"] != figures(second)[0]["picture"]
    assert figures(visit(page, **first.query_params))[0]["picture"] == figures(first)[0]["picture"]


@pytest.mark.parametrize("key", [key for key, lesson in LESSONS.items() if lesson.evidence])
def test_a_lessons_example_shows_its_answer_from_any_corner(key, picture_at):
    for values in corners(key):
        for setting in LESSONS[key].settings:
            setting.set(values.get(setting.name, setting.default))
        LESSONS[key].evidence.show()
        assert claims_evidence(key), values


def test_an_answer_keeps_its_evidence_on_return_or_offers_it():
    def strays(app):
        return int(re.search(r"In (\d+) of 2,000 studies", text(app))[1])

    app = labelled(visit("learn", lesson="average").button, "Show me").click().run()
    app = labelled(labelled(app.button, "Previous").click().run().button, "Next").click().run()
    assert strays(app) > 20
    assert not [button for button in app.button if button.label.startswith("Not at these")]
    app = visit("learn", lesson="average", m="1000")
    assert strays(app) == 0
    assert strays(labelled(app.button, "Not at these settings").click().run()) > 20


@pytest.mark.parametrize("values", corners("why"), ids=str)
def test_why_counts_its_squares(values, picture_at):
    picture = picture_at("why", **values)
    none, bonferroni, lsu = (
        np.bincount(one["z"].ravel(), minlength=4) for one in traces(picture, type="heatmap", meta="answer")
    )
    assert claims_evidence("why") == bool(none[1])
    if none[1]:
        assert numbers(picture.headline) == [none[1], none[:2].sum(), none[1], none[1] + none[3]]
        assert 0.03 < none[1] / none[:2].sum() < 0.07
    expected = {
        0: [none[3], bonferroni[3], lsu[3]],
        0.9: [bonferroni[3], 40, bonferroni[1], lsu[3], lsu[1], 5],
        1: [bonferroni[1], lsu[1], 5],
    }
    assert numbers(picture.caption) == expected[values["pi0"]]


def test_why_offers_a_case_when_few_nulls_give_no_orange_square(picture_at):
    assert "0 of the 20 genes" in picture_at("why", pi0=0.05, seed=1).headline
    assert not claims_evidence("why")


def test_stepping_says_only_what_the_walk_has_shown(picture_at):
    cases = 0
    for level, step, direction in itertools.product((0.01, 0.05, 0.065, 0.1), range(1, 16), ("up", "down")):
        picture = picture_at("stepping", level=level, step=step, direction=direction)
        line, p, found, ring = (np.array(one["y"]) for one in picture.figure["data"][:4])
        here = picture.figure["data"][3]["x"][0] - 1
        assert ("is under" in picture.headline) == (ring[0] <= line[here])
        if "Go on" in picture.headline:
            assert numbers(picture.caption) == []
        else:
            assert numbers(picture.headline)[-1] == len(found)
            assert direction == "down" or len(found) == (false_discovery_control(p) <= level).sum()
        above = bool((found > line[: len(found)]).any())
        cases += above
        assert above == claims_evidence("stepping") == ("yet a discovery" in str(picture.figure))
        assert above == ("which is above the line" in picture.caption)
    assert cases


def test_repeated_studies_are_those_that_simulate_averages():
    lsu, by = repeated_studies(Scenario(200, 0.8, 3, 0.3), (fdrcore.LSU(), fdrcore.BY()), 300)
    table = fdrcore.simulate(["lsu", "by"], m=200, pi0=0.8, mu=3, rho=0.3, reps=300)
    assert [lsu.fdp.mean(), by.fdp.mean()] == pytest.approx(table["fdr"].tolist())
    assert [lsu.true.mean() / 40, by.true.mean() / 40] == pytest.approx(table["power"].tolist())


@pytest.mark.parametrize("values", corners("average"), ids=str)
def test_average_counts_its_orange_bars(values, picture_at):
    picture = picture_at("average", **values)
    average, strays, studies, _ = numbers(picture.headline)
    (bars,), (line,) = traces(picture, name="Studies"), traces(picture, name="Average", xaxis="x")
    assert (strays, studies) == (bars["y"][bars["x"] > 0.2].sum(), values["studies"])
    assert average == pytest.approx(100 * line["x"][0], abs=0.051)
    assert claims_evidence("average") == (strays > 0)
    if studies == 2000:
        assert average < 5
        assert ("to see studies pass" in picture.caption) == (strays == 0)


def test_average_adds_one_study_at_a_time_where_it_points(picture_at):
    before = 0
    for studies in range(1, 21):
        picture = picture_at("average", studies=studies)
        (bars,), (latest,) = traces(picture, name="Studies"), traces(picture, name="Latest study")
        added, before = bars["y"] - before, bars["y"]
        assert (added.sum(), bars["x"][added.argmax()]) == (1, latest["x"][0])
        _, made, false, _ = numbers(picture.caption)
        assert abs(false / made - latest["x"][0]) <= 0.0051


@pytest.mark.parametrize("values", corners("budget"), ids=str)
def test_budget_quotes_its_bars(values, picture_at):
    picture = picture_at("budget", **values)
    spent, found = (100 * one["x"] for one in traces(picture, type="bar"))
    assert spent == pytest.approx([numbers(picture.headline)[-1], 5], abs=0.4)
    assert numbers(picture.caption)[1:] == pytest.approx(found, abs=0.051)
    assert found[1] > found[0]
    assert "± is the 95% margin" in picture.status


@pytest.mark.parametrize("values", corners("estimating"), ids=str)
def test_estimating_quotes_its_count_and_its_range(values, picture_at):
    picture, lam = picture_at("estimating", **values), values["lam"]
    bars, (band,) = picture.figure["data"][0], traces(picture, name="95% of studies")
    above = round(500 * 0.05 * bars["y"][bars["x"] > lam].sum())
    said = numbers(picture.caption)
    assert said[0] == above
    assert numbers(picture.figure["data"][2]["text"][0]) == pytest.approx(bars["y"][bars["y"] > 2], abs=0.051)
    assert numbers(picture.headline)[0] == pytest.approx((above + 1) / (500 * (1 - lam)), abs=0.0051)
    assert said[-2:] == pytest.approx(sorted(band["y"][band["x"] == lam]), abs=0.0051)
    widths = {at: np.ptp(band["y"][band["x"] == at]) for at in (0.05, 0.5, 0.95)}
    assert widths[0.05] < widths[0.5] < widths[0.95]
    assert band["y"].max() < picture.figure["layout"]["yaxis2"]["range"][1]


@pytest.mark.parametrize("values", corners("bending"), ids=str)
def test_bending_marks_every_count_that_it_gives(values, picture_at):
    picture = picture_at("bending", **values)
    said = numbers(picture.headline)
    assert (len(said), said[0]) == (3, 1000)
    assert set(said) - {0} <= set(traces(picture, name="Stops", xaxis="x")[0]["x"])
    if critical := re.search(r"μ\* = (\d\.\d+)", picture.caption):
        should_lead = values["mu"] > float(critical[1])
        assert ("is a tie" in picture.caption) == (should_lead and said[1] == said[2])
        assert ("go against" in picture.caption) == (said[1] < said[2] if should_lead else said[1] > said[2])


@pytest.mark.parametrize("values", corners("correlation"), ids=str)
def test_correlation_speaks_of_a_collapse_only_where_the_fdr_rises(values, picture_at):
    picture = picture_at("correlation", **values)
    rival, usual = (100 * one["y"] for one in traces(picture, mode="lines+markers"))
    assert numbers(picture.headline)[1:] == pytest.approx([rival[-1], usual[-1]], abs=1.5)
    assert ("falls from its true 1" in picture.caption) == (rival.max() > 6)
    assert claims_evidence("correlation") == (values["lam"] == 0.5 and 45 < rival.max() < 55)
    assert usual.max() < 6


@pytest.mark.parametrize("values", corners("price"), ids=str)
def test_price_draws_a_loss_that_rises_with_m(values, picture_at):
    picture = picture_at("price", **values)
    (lsu,), (by,) = traces(picture, name="Benjamini-Hochberg"), traces(picture, name="Benjamini-Yekutieli")
    lost = 100 * (1 - by["y"] / lsu["y"])
    assert (np.diff(lost) > 0).all()
    assert numbers(picture.headline) == [values["m"], round(lost[list(by["x"]).index(values["m"])])]
    divisor, least, _, most, _ = numbers(picture.caption)
    assert (least, most) == (round(lost[0]), round(lost[-1]))
    assert divisor == pytest.approx(0.05 / fdrcore.thresholds("by", values["m"])[-1], abs=0.051)


def test_reading_shows_its_answer_and_withholds_an_unreliable_local_fdr(picture_at):
    seen = set()
    for level, pi0 in itertools.product(*(one.stops for one in LESSONS["reading"].sliders)):
        picture = picture_at("reading", level=level, pi0=pi0)
        (raw, adjusted, q), (local,) = (one["x"] for one in traces(picture, type="bar"))
        listed = int(numbers(picture.headline)[0])
        p, is_null = one_study(Scenario(2000, pi0, 2.5), 0)
        assert (raw, adjusted) == pytest.approx((p[listed - 1], false_discovery_control(p)[listed - 1]))
        assert q <= level
        assert ("is under its raw p-value" in picture.caption) == (q < raw)
        assert f"the {is_null[:listed].sum()} truly" in picture.caption or not is_null[:listed].any()
        reliable = listed >= 30
        assert reliable == claims_evidence("reading") == bool(traces(picture, name="Local fdr"))
        assert reliable == (local > q) == ("unreliable" not in picture.headline)
        if reliable:
            truth = pi0 / (pi0 + (1 - pi0) * np.exp(2.5 * norm.isf(raw) - 2.5**2 / 2))
            assert truth > level
            assert numbers(picture.headline)[-1] == round(100 * local)
        seen.add((reliable, bool(q < raw)))
    assert seen == {(True, True), (True, False), (False, False)}


def test_the_table_of_methods_claims_only_proofs_under_positive_dependence():
    table = visit("methods").table[0].value.set_index("Method")["Positive dependence (PRDS)"]
    assert table[REGISTRY["storey"].name] == "–"
    assert all(cell == "–" or cell.endswith(" proved]") for cell in table)


@pytest.mark.parametrize("key", ["holm", "br1s", "aorc", "storey"])
def test_a_method_has_a_picture_of_its_curve(key):
    app = visit("methods", tab="detail", method=key)
    drawn = figures(app)[0]["picture"]["figure"]["data"][1]
    if key == "storey":
        expected = fdrcore.adjust(one_study(Scenario(20, 0.5, 2.5), 0)[0], key).threshold
    else:
        expected = fdrcore.thresholds(key, 20)
    assert drawn["y"] == pytest.approx(expected, rel=1e-3)
