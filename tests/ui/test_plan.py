"""The Plan page, with its simulation run to the end."""

from urllib.parse import parse_qsl, urlsplit

import pytest

import fdrcore
from fdrcore.ui import planning
from tests.ui.app import figures, text, visit


def picture(app):
    return figures(app)[0]["picture"]


def test_a_rough_answer_says_so_and_offers_no_paragraph(monkeypatch):
    real = planning.power_curves
    monkeypatch.setattr(planning, "power_curves", lambda question, largest, _: real(question, largest))
    app = visit("plan", seed="77")
    assert picture(app)["headline"].startswith("You need about ")
    assert not app.code


def test_the_page_gives_the_librarys_answer_and_a_link_to_itself():
    app = visit("plan", effect="0.6", m="40", pi0="0", paired="true", rho="0.3", method="br2s")
    plan = fdrcore.sample_size(0.6, 0, method="br2s", m=40, paired=True, rho=0.3)
    shown = picture(app)
    assert shown["headline"].startswith(f"You need {plan.n} pairs. ")
    assert shown["model"] == (
        "m = 40, π₀ = 0, d = 0.6, α = 5%; two-sided paired t-tests, equally correlated, ρ = 0.3"
    )
    names = [trace.get("name") for trace in shown["figure"]["data"] if trace.get("showlegend", True)]
    assert names == ["8 in 10 single studies", "BR-2S-α", "Benjamini-Hochberg", "Bonferroni"]
    paragraph, link = (block.value for block in app.code[:2])
    assert f"With {plan.n} pairs" in paragraph
    again = visit("plan", **dict(parse_qsl(urlsplit(link).query)))
    assert (picture(again), list(again.warning)) == (shown, [])


def test_a_method_over_its_level_is_flagged_in_the_answer():
    app = visit("plan", method="uncorrected", m="50")
    assert "No correction exceeds the 5% level" in picture(app)["headline"]
    assert "Plan with another method" in app.warning[0].value


@pytest.mark.parametrize(
    ("query", "said"), [({"effect": "0.001"}, "cannot be reached"), ({"pi0": "1"}, "no test has a real")]
)
def test_no_answer_leaves_the_sliders_and_gives_no_n(query, said):
    app = visit("plan", **query)
    assert said in picture(app)["headline"]
    assert (len(figures(app)[0]["sliders"]), list(app.code)) == (5, [])


@pytest.mark.parametrize(
    "query", [{"rho": "-0.5"}, {"power": "80"}, {"method": "aorc"}, {"m": "1e6"}, {"effect_size": "0.5"}]
)
def test_a_links_value_that_cannot_be_used_is_reported(query):
    assert "was ignored" in text(visit("plan", **query))


def test_what_a_mail_program_adds_to_a_link_is_not():
    assert not visit("plan", utm_source="mail", fbclid="x").warning
