"""Lesson: When tests are correlated"""

from collections.abc import Iterable
from dataclasses import replace

from fdrcore.arrays import steps
from fdrcore.figures.lessons.adapting import correlation_figure
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.specs import label, spec
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import snapshot
from fdrcore.simulation.wording import model_line
from fdrcore.text import percent
from fdrcore.theory import fdr_all_equal
from fdrcore.ui import simulate
from fdrcore.ui.controls import TESTS, Number, tidy
from fdrcore.ui.figure import Picture
from fdrcore.ui.lessons.lesson import LEVEL, Evidence, Lesson, slider
from fdrcore.ui.sliders import SliderValues

LAM = Number("lam", 0.5, "λ of the rival to Storey-α", "Storey-α uses λ = α.", low=0.1, high=0.9)
M = replace(TESTS, low=10, high=300)
LAMBDAS = steps(0.1, 0.9, 9)


def _experiment(lambdas: Iterable[float], m: int) -> Experiment:
    return Experiment.of(
        [*map(Storey, lambdas), Storey()], 5000, m=m, pi0=1, rho=steps(0, 1, 11), alpha=LEVEL
    )


def _takeaway(lam: float, m: int) -> str:
    estimate = tidy(1 / ((1 - lam) * m))  # with no p-value above λ
    if estimate >= 1:
        return (
            f"With {m} tests and λ = {lam:g}, the + 1 in the count keeps the estimate of π₀ from falling "
            "under 1, so the line is never above Benjamini-Hochberg's. Add tests, or lower λ, to take "
            "that protection away."
        )
    return (
        f"At ρ = 1, no p-value is above λ in {percent(lam)} of studies. The estimate of π₀ then falls from "
        f"its true 1 to {estimate:.2g}. With λ = α that is too rare to matter here, though no proof covers "
        "every correlation."
    )


def _as_asked(at: SliderValues) -> bool:
    """Whether the FDR reaches what the answer says, for the answer's reason."""
    return at[LAM] == LAM.default and fdr_all_equal(Storey(at[LAM]), at[M], LEVEL) >= LAM.default


def draw(at: SliderValues) -> Picture:
    rival, usual = methods = Storey(at[LAM]), Storey()
    # One run serves every λ.
    run = snapshot(_experiment(sorted({*LAMBDAS, at[LAM]}), at[M]), at.time_budget)
    table = run.estimate.table
    table = table[table["method"].isin(map(spec, methods))]
    exact = [fdr_all_equal(method, at[M], LEVEL) for method in methods]
    headline = (
        f"At ρ = 1, {label(rival)} has an FDR of exactly {exact[0]:.1%}, and {label(usual)} {exact[1]:.1%}."
    )
    figure, model = correlation_figure(table, exact), model_line(run.estimate.experiment.scenarios)
    return Picture(figure, headline, _takeaway(at[LAM], at[M]), progress=run.progress, model=model)


def onward() -> None:
    simulate.link_to(_experiment([LAM.value], M.value), "Open this setting in Simulate", "rho")


LESSON = Lesson(
    "When tests are correlated",
    "Storey's proof needs independent tests. Here no test has an effect, so every discovery is false, and "
    "the tests move together more and more. At ρ = 1 all their p-values are equal.",
    f"With λ = ½, {M.default} tests and a level of {percent(LEVEL)}, how high can the FDR go?",
    ("About 5%", "About 10%", "About 50%"),
    f"About {fdr_all_equal(Storey(0.5), M.default, LEVEL):.0%}",
    "Half the time all the p-values are under ½. The method then sees no nulls, and rejects them all.",
    (slider(LAM, LAMBDAS), slider(M, (10, 20, 30, 50, 100, 300))),
    draw,
    onward,
    r"\begin{aligned} \mathrm{FDR} = {}& \min\big(\lambda,\ \alpha(1-\lambda)m\big) \\ &+ \max\Big(0,\ "
    r"\frac{\alpha(1-\lambda)m}{m+1} - \lambda\Big) \end{aligned}",
    "Storey's FDR when all m p-values are equal and null.",
    evidence=Evidence(_as_asked, {LAM: LAM.default, M: M.default}),
)
