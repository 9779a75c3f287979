"""The evidence on the p-values' shape, and on what the method made of it."""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.exploring import pi0_by_lambda, stages
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.histogram import Histogram
from fdrcore.figures.diagnostics import pi0_figure, qq_figure, weights_figure
from fdrcore.procedures.plug_in import Storey
from fdrcore.text import counted
from fdrcore.ui.analyze.pictures import histogram_panel, panel


def _learned_weights(covariate: str, groups: pd.DataFrame) -> None:
    if "family" in groups:
        families = groups["family"].astype(str)
        groups = groups[families == st.selectbox("Family", families.unique()[:1000], width=320)]
    meaning = (
        "Above 1, a group's tests are easier to reject. Each test's weight is learned from the other folds "
        "alone."
    )
    panel("Learned weights", weights_figure(groups, covariate), "weights", meaning)


def _stages(result: Result) -> None:
    first, second = stages(result.study, result.method, result.alpha).to_dict("records")
    estimate = f"That put π₀ at {second['pi0']:.3f}. " if np.isfinite(second["pi0"]) else ""
    st.markdown(
        f"**The two stages.** First, {first['label']} at level {first['level']:.4g} rejected "
        f"{counted(first['discoveries'], 'test')}. {estimate}With that estimate, the second stage made "
        f"{counted(second['discoveries'], 'discovery', 'discoveries')}."
    )


def _adjusted_values(result: Result) -> None:
    adjusted, p = result.adjusted[result.study.order], result.study.sorted_p
    if repeats := int(((adjusted[1:] == adjusted[:-1]) & (p[1:] != p[:-1])).sum()):
        st.markdown(
            f"**Why adjusted p-values repeat** ({counted(repeats, 'time')} here). Each is the smallest α at "
            "which its test becomes a discovery, and neighbours often get there together."
        )
    if result.adjusted_for_this_alpha_only:
        st.markdown(
            "**Why they change with α.** They hold λ at the value in use, and λ follows α. For another "
            "level, set that level here, rather than filter these values."
        )
    if below := int((adjusted < p * (1 - 1e-9)).sum()):
        st.markdown(
            f"**Why some are under their raw p-value** ({counted(below, 'test')} here). When many tests have "
            "an effect, a long list can hold a small share of false discoveries even with large p-values "
            "in it." + (" Prior weights above average do the same." if result.options.weighted else "")
        )


def shape_evidence(result: Result, shape: Histogram) -> None:
    if result.options.grouped or result.options.weighted:
        st.caption("These plots show all the tests together, unweighted.")
    if result.tests.effect_columns:
        st.caption("The effect sizes are plotted under Figures.")
    left, right = st.columns(2, gap="large")
    with left:
        histogram_panel(result)
    with right:
        line = "Real effects rise above the line at the right. Rising all along can also mean a confounder."
        panel("QQ plot", qq_figure(result), "qq", line)
    # The estimate rests on the large p-values, which a truncated list lacks.
    if isinstance(result.method, Storey) and shape is not Histogram.TRUNCATED:
        trade = (
            "Storey's method estimates the share of true nulls, π₀, from the p-values above λ. A small λ "
            "overestimates it, which is safe. A large λ is less biased, but noisier."
        )
        panel("The estimate of π₀ against λ", pi0_figure(pi0_by_lambda(result.study), result), "pi0", trade)
    if result.weights_were_learned and result.learned_weights is not None:
        _learned_weights(str(result.options.covariate), result.learned_weights)
    if result.method.first_stage(result.alpha):
        _stages(result)
    _adjusted_values(result)
