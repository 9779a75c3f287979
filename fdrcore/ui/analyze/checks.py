"""Checks: a verdict in a sentence each, with its evidence in a fold."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.histogram import histogram_shape
from fdrcore.examples import EXAMPLES
from fdrcore.tables.agreement import relevant_agreements
from fdrcore.ui.analyze.comparing import methods_evidence, methods_verdict
from fdrcore.ui.analyze.dependence import can_check, dependence_evidence, finished_verdict
from fdrcore.ui.analyze.diagnosing import shape_evidence
from fdrcore.ui.analyze.folds import fold
from fdrcore.ui.analyze.remedies import show_offer
from fdrcore.ui.analyze.stressing import stress_evidence
from fdrcore.ui.display import safe
from fdrcore.ui.sources import EXAMPLE, VisitorData


@contextmanager
def _check(title: str, key: str) -> Iterator[None]:
    with st.container(key=f"check-{key}", gap="xsmall"):
        st.subheader(title, anchor=False)
        yield


def _dependence(result: Result) -> None:
    label, show = "Run a stress test", stress_evidence
    verdict = "The p-values alone cannot show how your tests are related."
    if can_check(result):
        label, show, finished = "Check it on your measurements", dependence_evidence, finished_verdict(result)
        verdict = finished.headline if finished else "Your measurements can show whether it holds for them."
    st.markdown(safe(f"{result.guarantee.sentence} {verdict}"))
    if evidence := fold(label, "stress"):
        with evidence:
            show(result)


def checks_tab(visitor: VisitorData, result: Result) -> None:
    with _check("The reading", "reading"):
        credit = EXAMPLES[EXAMPLE.value].credit if visitor.current.origin == "example" else ""
        st.markdown(safe(f"{result.study.reading} {credit}"))
    if agreements := relevant_agreements(result):
        with _check("The file's own adjusted p-values", "agreement"):
            for agreement in agreements:
                show_offer(visitor, agreement.message, agreement.remedy)
    with _check("The shape of the p-values", "shape"):
        shape = histogram_shape(result.study.sorted_p, result.m)
        st.markdown(shape.value)
        if evidence := fold("See the histogram and other plots", "diagnostics"):
            with evidence:
                shape_evidence(result, shape)
    with _check("Dependence between the tests", "dependence"):
        _dependence(result)
    with _check("Other methods", "methods"):
        st.markdown(methods_verdict(result))
        if evidence := fold("Compare all the methods", "compare"):
            with evidence:
                methods_evidence(result)
