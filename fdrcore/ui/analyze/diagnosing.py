"""Diagnostics: can these p-values, and the estimate of π0, be trusted?"""

import numpy as np
import pandas as pd
import streamlit as st

from fdrcore.analysis.exploring import pi0_by_lambda, stages
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.histogram import Histogram, histogram_shape
from fdrcore.figures.diagnostics import (
    histogram_figure,
    pi0_figure,
    qq_figure,
    volcano_figure,
    weights_figure,
)
from fdrcore.figures.style import Figure
from fdrcore.text import counted
from fdrcore.ui.display import chart


def _panel(title: str, figure: Figure, name: str, how_to_read: str) -> None:
    st.markdown(f"**{title}**")
    chart(figure, name, title)
    st.caption(how_to_read)


def _volcano(result: Result, columns: list[str]) -> None:
    column = st.selectbox("Effect size", columns) if len(columns) > 1 else columns[0]
    caution = (
        "The guarantee covers the whole list of discoveries, not a part picked by effect size. To filter it, "
        "see Result."
    )
    _panel("Volcano plot", volcano_figure(result, column), "volcano", caution)


def _learned_weights(covariate: str, groups: pd.DataFrame) -> None:
    if "family" in groups:
        families = groups["family"].astype(str)
        groups = groups[families == st.selectbox("Family", families.unique()[:1000], width=320)]
    meaning = (
        "Above 1, a group's tests are easier to reject. Each test's weight is learned from the other folds "
        "alone."
    )
    _panel("Learned weights", weights_figure(groups, covariate), "weights", meaning)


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


def diagnostics_tab(result: Result) -> None:
    shape = histogram_shape(result.study.sorted_p, result.m)
    st.markdown(f"**{shape.value}**")
    if result.options.grouped or result.options.weighted:
        st.caption("These plots show all the tests together, unweighted.")
    left, right = st.columns(2, gap="large")
    with left:
        peak = "Look for a peak near 0, then a flat part, whose height shows the share of true nulls."
        _panel("Histogram", histogram_figure(result), "histogram", peak)
    with right:
        line = "Real effects rise above the line at the right. Rising all along can also mean a confounder."
        _panel("QQ plot", qq_figure(result), "qq", line)
    places = iter(st.columns(2, gap="large"))
    # The estimate rests on the large p-values, which a truncated list lacks.
    if shape is not Histogram.CUT:
        with next(places):
            trade = "A small λ overestimates π₀, which is safe. A large λ is less biased, but noisier."
            _panel(
                "The estimate of π₀ against λ", pi0_figure(pi0_by_lambda(result.study), result), "pi0", trade
            )
    if columns := result.tests.effect_columns:
        with next(places):
            _volcano(result, columns)
    if result.learned_weights is not None:
        _learned_weights(str(result.options.covariate), result.learned_weights)
    if result.method.first_stage(result.alpha):
        _stages(result)
    _adjusted_values(result)
