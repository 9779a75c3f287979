"""The FDR under the measurements' own correlation: one picture and one verdict."""

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.errors import InputError
from fdrcore.figures.dependence import dependence_figure
from fdrcore.measurements.dependence import DependenceCheck
from fdrcore.measurements.group_tests import checkable, verdict_on
from fdrcore.measurements.two_groups import name_of_test
from fdrcore.measurements.verdict import DependenceVerdict
from fdrcore.text import counted
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.sliders import SliderValues

# Enough rotations for a first picture whose bars do not jump about.
_SECONDS_AT_FIRST = 0.15


def _check_of(result: Result) -> DependenceCheck:
    return checkable(result.study).check_of(result.method, result.alpha)


def can_check(result: Result) -> bool:
    try:
        _check_of(result)
    except InputError:
        return False
    return True


def finished_verdict(result: Result) -> DependenceVerdict | None:
    """Only once the visitor has seen the check of this method at this level run to its end."""
    if can_check(result) and (check := _check_of(result)).done == check.reps:
        return verdict_on(result)
    return None


def dependence_evidence(result: Result) -> None:
    check = _check_of(result)
    if check.done < check.reps and check.advance(_SECONDS_AT_FIRST)["reps"].iloc[0] == check.reps:
        st.rerun()  # the verdict and the exports stand above, and were drawn without it
    sampling = check.residuals.sampling
    paired = len(sampling.sizes) == 1
    design = (
        counted(sampling.sizes[0], "pair") if paired else f"{' and '.join(map(str, sampling.sizes))} samples"
    )
    model = f"{counted(check.residuals.m, 'feature')} in {design}, by {name_of_test(sampling.test, paired)}"

    def draw(at: SliderValues) -> Picture:
        table = check.advance(at.time_budget / 2) if at.time_budget else check.table
        figure, done = dependence_figure(table), int(table["reps"].iloc[0])
        if done < check.reps:
            status = f"{done:,} of {counted(check.reps, 'simulated study', 'simulated studies')}"
            return Picture(
                figure, "The verdict follows the run.", status=status, progress=done / check.reps, model=model
            )
        details = " ".join(verdict_on(result).details)
        return Picture(figure, caption=details, status=f"{done:,} simulated studies", model=model)

    alt = "Each method's false discovery rate and power under the correlation of these measurements"
    live_chart(draw, "dependence-check", alt, page_waits=True)
    effect = max(check.effects)
    st.caption(
        "We take the group differences out of your measurements, and rotate what is left at random into "
        f"new studies with the same correlation. Real effects, where added, are {effect:.2g} standard "
        "deviations, and power is the share of them found. This assumes normal data with equal variances, "
        "and is evidence, not proof. ± is the simulation's 95% margin. Once finished, the check joins the "
        "methods paragraph."
    )
