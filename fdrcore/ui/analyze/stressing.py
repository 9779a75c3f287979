"""Stress test: would this method hold on data like mine?"""

from dataclasses import replace

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.figures.stress import stress_figure
from fdrcore.procedures.classic import LSU
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.standings import standings_sentence
from fdrcore.simulation.stress import null_plan, null_table, stress_plan, stress_verdict
from fdrcore.simulation.wording import MARGIN_MEANING
from fdrcore.text import counted, percent
from fdrcore.ui import simulate
from fdrcore.ui.analyze.settings import MORE_METHODS, TWO_SIDED
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.simulating import status_of
from fdrcore.ui.sliders import SliderValues


def _model(scenario: Scenario, own_m: int) -> str:
    fewer = f" (fewer than your {own_m:,}, for speed)" if scenario.m < own_m else ""
    # A count, since a second π₀ on the page would contradict the method's own estimate.
    effects = f"{scenario.m - scenario.m0:,} with an effect of μ = {scenario.mu:g}"
    if scenario.m0 == scenario.m:
        effects = "none with an effect, since yours show none to fit"
    sides = "two-sided" if scenario.two_sided else "one-sided"
    return (
        f"A rough fit, for simulation only: {counted(scenario.m, f'{sides} z-test')}{fewer}, {effects}; "
        f"α = {percent(scenario.alpha)}; equally correlated."
    )


def stress_evidence(result: Result) -> None:
    with st.container(horizontal=True, gap="medium"):
        two_sided, more = TWO_SIDED.toggle(), MORE_METHODS.toggle()
    # All are simulated, so that the verdict is the one that `stress_test` gives, whatever is drawn.
    _, plan = stress_plan(result.study, result.method, result.alpha, two_sided)
    drawn = replace(
        plan, methods=tuple(one for one in plan.methods if more or one[1] in (result.method, LSU()))
    )
    names, without_effects = [name for name, _ in drawn.methods], null_plan(plan)
    model = _model(plan.scenarios[0], result.m)
    if result.study.is_truncated:
        st.markdown("The fit rests on the listed p-values alone, and is loose if they are few.")

    def draw(at: SliderValues) -> Picture:
        run, null_run = (snapshot(one, at.time_budget / 2) for one in (plan, without_effects))
        tables, progress = (
            (run.estimate.table, null_table(null_run.estimate)),
            min(run.progress, null_run.progress),
        )
        figure = stress_figure(*(table[table["method"].isin(names)] for table in tables))
        gist, findings = stress_verdict(*tables) if progress == 1 else ("The verdict follows the run.", [])
        status = f"{status_of(run)}; {null_run.reps:,} with no effects"
        return Picture(figure, gist, "\n".join(findings), status, progress, model)

    live_chart(
        draw, "stress-test", "FDR and power against correlation, in the fitted model and with no effects"
    )
    st.caption(
        "A fit can take correlation for signal, so we also try "
        f"{counted(without_effects.scenarios[0].m, 'test')} with no real effect: all correlated alike, and "
        "in a few independent blocks. These are rough models, with one effect size and no families or "
        "weights. The correlation ρ cannot be learned from one column of p-values. "
        f"{MARGIN_MEANING}. {standings_sentence(drawn)}"
    )
    simulate.link_to(drawn, "Open this scenario in Simulate", along="rho")
