"""Every procedure in the registry: what it does, assumes and proves."""

import pandas as pd
import streamlit as st

from fdrcore.analysis.curves import CurveSet
from fdrcore.figures.curves import method_figure
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU, Oracle
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.entry import Entry
from fdrcore.procedures.guarantees import Dependence, Guarantee, Standing
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import label
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.single import one_study
from fdrcore.text import listed, percent
from fdrcore.ui.controls import Choice
from fdrcore.ui.display import chart
from fdrcore.ui.glossary import GLOSSARY
from fdrcore.ui.navigation import open_page
from fdrcore.ui.viewport import is_narrow

TAB = Choice(
    "tab", "proofs", options={"proofs": "What is proved", "detail": "One by one", "glossary": "Glossary"}
)
METHOD = Choice("method", "storey", "Method", options={key: entry.name for key, entry in REGISTRY.items()})
COLUMNS = dict(zip(Dependence, ("Independent", "Positive dependence (PRDS)", "Any dependence"), strict=True))
# Few enough tests that a Bonferroni-sized threshold is seen to leave the axis.
STUDY = Scenario(m=20, pi0=0.5, mu=2.5)
NEED_PARAMETERS: dict[str, Procedure] = {
    "oracle": Oracle(STUDY.pi0),
    "custom": Custom(((0.3, 0.3), (0.7, 1.5), (1, 1.5))),
}


def cell(guarantee: Guarantee, dependence: Dependence) -> str:
    if guarantee.estimate_only and dependence is Dependence.INDEPENDENT:
        return f":gray-badge[{'Estimate' if is_narrow() else 'An estimate, not proved'}]"
    # What held in one simulated model says nothing of a whole kind of dependence.
    return {
        Standing.PROVED: f":green-badge[{guarantee.error_rate}{'' if is_narrow() else ' proved'}]",
        Standing.LARGE_M: f":blue-badge[{'' if is_narrow() else 'Proved as '}m → ∞]",
    }.get(guarantee.under(dependence), "–")


def proofs() -> None:
    headings = ("Indep.", "PRDS", "Any") if is_narrow() else COLUMNS.values()
    rows = [
        [entry.short if is_narrow() else entry.name] + [cell(entry.guarantee, kind) for kind in Dependence]
        for entry in REGISTRY.values()
    ]
    st.table(pd.DataFrame(rows, columns=["Method", *headings]), border="horizontal", hide_index=True)
    simulated = listed(entry.short for entry in REGISTRY.values() if entry.guarantee.held_when_correlated)
    st.caption(
        "Green: control of the FDR, or of the stricter FWER, is proved. Blue: proved only in the limit of "
        "very many tests. A dash: no guarantee. PRDS asks for more than positive correlation: see the "
        "glossary. The oracle needs the true π₀. With a prior, BR-dep and BR-dep-Holm are proved under any "
        "dependence."
    )
    st.markdown(
        f"With λ = α, {simulated} stayed at or near α in Blanchard and Roquain's simulations, where every "
        "pair of tests is **equally correlated**. That does not extend to all positive dependence: a few "
        "blocks of near-identical tests can take their FDR above α."
    )
    st.markdown(
        f"What economists call **sharpened q-values** is {REGISTRY['tsbky'].name}, `tsbky`. It is not the "
        "q-value of Storey and Tibshirani."
    )


def small_picture(entry: Entry) -> None:
    procedure = NEED_PARAMETERS.get(entry.key) or entry.procedure()
    p, _ = one_study(STUDY, seed=0)
    curves = CurveSet(tuple(dict.fromkeys([LSU(), procedure])), STUDY.m, STUDY.alpha, p)
    found = listed(
        f"{label(one)} rejects {stop}" for one, stop in zip(curves.procedures, curves.stops, strict=True)
    )
    chart(method_figure(curves), f"{entry.key}-curve", f"The thresholds of {entry.name}, by rank")
    st.caption(f"One simulated study of {STUDY.m} tests, at α = {percent(STUDY.alpha)}. {found}.")


def detail() -> None:
    entry = REGISTRY[METHOD.menu(width=480)]
    st.subheader(entry.idea, anchor=False)
    st.latex(entry.formula)
    picture, words = st.columns([2, 3], gap="medium")
    with picture:
        small_picture(entry)
    walk = (
        "Step-down: reject the smallest p-values until the first with p(i) > Δ(i)."
        if entry.procedure.step_down
        else "Step-up: find the largest i with p(i) ≤ Δ(i), and reject the i smallest p-values."
    )
    facts = {
        "Rule": walk,
        "Guarantee": entry.guarantee.sentence,
        "When to use it": entry.use,
        **{f"{parameter.label} (`{parameter.name}`)": parameter.help for parameter in entry.parameters},
        "Source": " ".join(paper.full for paper in entry.citations),
        "In fdrcore": f"`{entry.key}` or `fdrcore.{entry.procedure.__name__}`",
        "Also called": ", ".join(entry.other_names),
        "In R": entry.in_r,
        "In statsmodels": entry.in_statsmodels and f'`multipletests(p, method="{entry.in_statsmodels}")`',
        "In Prism": entry.in_prism,
    }
    words.markdown("\n\n".join(f"**{name}.** {text}" for name, text in facts.items() if text))


def glossary() -> None:
    st.markdown("\n\n".join(f"**{term}.** {meaning}" for term, meaning in GLOSSARY.items()))


open_page("methods", (TAB, METHOD))
with st.container(horizontal_alignment="center"), st.container(width=960):
    st.header("The methods", anchor=False)
    with TAB.open_tab():
        {"proofs": proofs, "detail": detail, "glossary": glossary}[TAB.value]()
