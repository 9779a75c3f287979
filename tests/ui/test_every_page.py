"""No control, method or link raises an exception on any page."""

import re

import numpy as np
import pytest

import fdrcore
from fdrcore.procedures.registry import REGISTRY
from fdrcore.ui import simulate
from fdrcore.ui.analyze import settings as analyze
from fdrcore.ui.lessons import LESSONS
from fdrcore.ui.method_controls import RUNNABLE
from fdrcore.ui.navigation import PAGES
from fdrcore.ui.thresholds import settings as thresholds
from tests.samples import example
from tests.ui.app import checked, figures, labelled, text, visit

QUICK = {"reps": "40", "m": "20"}


def revealed(key):
    setting = LESSONS[key].sliders[0].setting
    return {"lesson": key, setting.name: str(setting.default)}


ANALYZE_VIEWS = ("result", "figures", "choose", "export", "stress", "compare")
VIEWS = [
    *(("analyze", {"tab": tab, "example": "bh1995"}) for tab in ANALYZE_VIEWS),
    ("analyze", {"tab": "options", "method": "brdep", "example": "bh1995"}),
    ("analyze", {"tab": "options", "method": "oracle:pi0=0.5", "example": "bh1995"}),
    ("thresholds", {"m": "30", "curves": "lsu aorc br1s custom:points=0.5x1_1x2"}),
    (
        "thresholds",
        {"m": "30", "view": "ratio", "zoom": "start", "curves": "br1s oracle storey quant brdep gbs"},
    ),
    ("thresholds", {"m": "30", "overlay": "none", "zoom": "whole", "curves": "br1s fdr09 by custom"}),
    ("thresholds", {"overlay": "data", "example": "bh1995"}),
    *(("simulate", {"view": view, "correlation": "ar1", **QUICK}) for view in simulate.VIEW.options),
    *(("learn", revealed(key)) for key in LESSONS),
    ("methods", {"tab": "detail"}),
]


def extremes(widget):
    """The values to try. Precision only sizes the work, and is tried at the small end."""
    if widget.type == "number_input":
        return [type(widget.step)(end) for end in (widget.min, widget.max)]
    if widget.type in ("toggle", "checkbox"):
        return [not widget.value]
    if widget.type == "multiselect":
        return [[]]
    return [0] if widget.label.startswith("Precision") else [0, -1]


@pytest.mark.parametrize(("page", "query"), VIEWS, ids=lambda value: str(value)[:40])
def test_every_control_at_both_ends(page, query):
    app = visit(page, **query)
    kinds = (
        "number_input",
        "toggle",
        "checkbox",
        "multiselect",
        "selectbox",
        "select_slider",
        "radio",
        "segmented_control",
    )
    # What is the same under every tab is tried under the first.
    is_first = query.get("tab", "result") == "result"
    area = app if is_first else app.main
    tries = [
        (kind, widget.label, value)
        for kind in kinds
        for widget in getattr(area, kind)
        if is_first or (page, widget.label) != ("analyze", "Method")
        for value in extremes(widget)
    ]
    sliders = [slider for figure in figures(app) for slider in figure["sliders"]]
    assert tries or sliders
    for slider in sliders:
        for stop in (slider["stops"][0], slider["stops"][-1]):
            assert "was ignored" not in text(visit(page, **query | {slider["name"]: str(stop)}))
    for kind, label, value in tries:
        app = visit(page, **query)
        widget = labelled(getattr(app, kind), label)
        if kind == "selectbox":
            widget.select_index(value % len(widget.options))
        elif kind == "select_slider":
            widget.set_value(int(widget.options[value].replace(",", "")))
        elif kind in ("radio", "segmented_control"):
            widget.set_value(widget.options[value])
        else:
            widget.set_value(value)
        checked(app.run())


@pytest.mark.parametrize("key", REGISTRY)
def test_every_method_on_every_page(key):
    spec = "oracle:pi0=0" if key == "oracle" else key
    for tab in ("result", "compare", "diagnostics", "export"):
        ignored = "was ignored" in text(visit(method=spec, tab=tab, example="bh1995", log="true"))
        assert ignored == (key not in RUNNABLE)
    visit("simulate", methods=spec, view="scenario", **QUICK)
    assert REGISTRY[key].idea == visit("methods", tab="detail", method=key).subheader[0].value


@pytest.mark.parametrize(
    "nonsense", ["", "nan", "-1e999", "1/0", "1e30", "![x](y) <b> `", "storey:lam=7", "٣"]
)
@pytest.mark.parametrize("page", PAGES)
def test_nonsense_in_the_url_is_reported_and_ignored(page, nonsense):
    settings = [*analyze.SETTINGS, *simulate.SETTINGS, *thresholds.SETTINGS]
    names = {one.name for one in settings} | {"lesson", "full", "unheard_of"}
    app = visit(page, **dict.fromkeys(names, nonsense) | {"figure": "1", "reps": "40"})
    assert "was ignored" in app.warning[0].value
    assert app.header


@pytest.mark.parametrize("figure", "12345")
def test_each_of_the_papers_figures_has_verdicts(figure):
    assert "-badge[Holds]" in text(visit("paper", figure=figure))


@pytest.mark.parametrize("along", simulate.ALONG.options)
def test_every_sweep(along):
    assert "exceed" in text(visit("simulate", along=along, power="relative_power", **QUICK))


def test_a_request_too_big_is_refused_with_its_command():
    app = visit("simulate", m="1000000", view="scenario", methods="lsu")
    assert app.code[0].value.startswith("fdrcore simulate --method lsu --m 1000000 ")
    assert "m" in [slider["name"] for slider in figures(app)[0]["sliders"]]


def numbers(app):
    app.session_state["numbers"] = True
    return app.run().dataframe[0].value


def test_a_method_can_be_added_with_other_parameters():
    app = visit("simulate", methods="storey", view="scenario", **QUICK)
    labelled(app.number_input, "Tuning level").set_value(0.3).run()
    labelled(app.button, "Add Storey-0.3").click().run()
    assert numbers(app)["Method"].tolist() == ["Storey-α", "Storey-0.3"]


def test_the_guarantee_follows_the_scenario():
    def standing(**query):
        app = visit("simulate", methods="lsu storey", view="scenario", **QUICK, **query)
        return numbers(app)["Guarantee"].tolist()

    assert standing() == ["proved", "proved"]
    assert standing(rho="0.5") == ["proved", "held in simulation"]
    assert standing(rho="0.5", correlation="block") == ["proved", "no guarantee"]
    assert standing(rho="0.5", two_sided="true") == ["no guarantee", "no guarantee"]


def test_lessons_compute_their_takeaways():
    assert "nothing real to find, Bonferroni makes 0" in text(visit("learn", lesson="why", pi0="1"))
    assert "up rejects 8" in text(visit("learn", lesson="stepping", level="0.065", step="8"))
    assert "Stop: 4 discoveries" in text(visit("learn", lesson="stepping", step="15"))
    assert "μ* = 1.51" in text(visit("learn", lesson="bending", pi0="0.5"))
    assert "exactly 30.0%" in text(visit("learn", lesson="correlation", lam="0.3"))
    assert "is then 1.00 times" in text(visit("learn", lesson="price", first_stage="0.625"))
    power = fdrcore.simulate(["lsu", "by"], m=1000, pi0=0.5, reps=500)["power"]
    assert f"loses {1 - power[1] / power[0]:.0%}" in text(visit("learn", lesson="price", pi0="0.5"))


@pytest.mark.parametrize("key", LESSONS)
def test_a_lesson_keeps_its_answer_until_it_is_asked_for(key):
    def shows_answer(app):
        picture = figures(app)[0]["picture"]
        drawn = any(trace.get("meta") == "answer" for trace in picture["figure"]["data"])
        return {drawn, bool(picture["caption"]), LESSONS[key].explanation in text(app)}

    assert shows_answer(app := visit("learn", lesson=key)) == {False}
    assert shows_answer(labelled(app.button, "Show me").click().run()) == {True}
    assert shows_answer(visit("learn", **revealed(key))) == {True}
    guessed = visit("learn", lesson=key).pills[0].set_value(LESSONS[key].right_guess).run()
    assert (shows_answer(guessed), "badge[Right]" in text(guessed)) == ({True}, True)


def test_lesson_3_is_revealed_on_a_picture_that_shows_its_answer():
    app = visit("learn", lesson="average").pills[0].set_value("No").run()
    assert "The answer is: **Yes.**" in text(app)
    assert int(re.search(r"In (\d+) of 2,000 studies, over 20% are false", text(app))[1]) > 20
    linked = visit("learn", lesson="average", rho="0.1").pills[0].set_value("No").run()
    assert "m" not in linked.query_params


def test_the_stress_test_draws_two_methods_unless_asked_and_gives_the_librarys_verdict():
    def legend(app):
        return [one["name"] for one in figures(app)[0]["picture"]["figure"]["data"] if one["showlegend"]]

    app = visit(tab="stress", example="bh1995")
    assert legend(app) == ["Storey-α", "Benjamini-Hochberg"]
    test = fdrcore.explore.stress_test(example("bh1995"), two_sided=True)
    picture = figures(app)[0]["picture"]
    assert picture["caption"].replace("\n", " ") == test.verdict
    assert re.search(r"15 two-sided z-tests, \d+ with an effect of μ = [\d.]+; α = 5%", picture["model"])
    in_two_blocks = next(one for one in picture["figure"]["data"] if one["xaxis"] == "x4" and "line" in one)
    assert in_two_blocks["y"] == test.null_table.query("blocks == 2 and method == 'storey'")["fdr"].tolist()
    assert len(legend(labelled(app.toggle, "Draw more").set_value(True).run())) == 4


def test_priors_are_labelled_by_where_they_win():
    def expected(m):
        ranks = 1 + np.flatnonzero(
            fdrcore.thresholds("shape:prior=exponential", m) > fdrcore.thresholds("by", m)
        )
        return f"Exponential: {ranks[0]:,} to {ranks[-1]:,}"

    assert expected(3170) in labelled(visit(method="shape", tab="options").selectbox, "Prior on").options
    assert expected(300) in labelled(visit("learn", lesson="price", m="300").selectbox, "The shape").options
