"""Every method on this data."""

import streamlit as st

from fdrcore.analysis.exploring import differences, discoveries_by_alpha
from fdrcore.analysis.result import Result
from fdrcore.arrays import steps
from fdrcore.figures.comparison import bars_figure, by_alpha_figure
from fdrcore.procedures.classic import BY, LSU, Holm, Uncorrected
from fdrcore.procedures.guarantees import Dependence
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import entry_of, label, parse
from fdrcore.text import counted, listed
from fdrcore.ui.analyze.rows import MOST_ROWS, rows_table, show_rows
from fdrcore.ui.analyze.settings import OTHER, RELATED, RIVALS
from fdrcore.ui.display import chart

# Each family is run by each method at each level, one after another.
_MOST_FAMILIES = 300


def _is_too_slow(result: Result) -> bool:
    return len(result.study.families) > _MOST_FAMILIES


def methods_verdict(result: Result) -> str:
    if _is_too_slow(result):
        return f"Comparing is too slow here with over {_MOST_FAMILIES} families. Use fdrcore.compare."
    others = [one for one in (LSU(), Storey(), BY(), Holm()) if one != result.method]
    counts = [
        f"{label(one)} gives {result.study.tally(one, result.alpha).discoveries:,}"
        for one in filter(result.options.accepts, others)
    ]
    if not counts:
        return "No other method takes these options."
    return (
        f"At this level, {listed(counts)}. That is for understanding: picking the method with the most "
        "discoveries voids the guarantee."
    )


def _all_methods(result: Result) -> None:
    usual = [
        one
        for one in [*map(parse, result.options.usable_methods), Storey(0.5), result.method]
        if result.options.accepts(one) and (one == result.method or one != Uncorrected())
    ]
    procedures = sorted(
        dict.fromkeys(usual), key=lambda one: (one != LSU(), list(REGISTRY).index(entry_of(one).key))
    )
    table = result.study.compare(procedures, result.alpha)
    promises = [result.study.guarantee(procedure, result.alpha) for procedure in procedures]
    dependence = Dependence[RELATED.value.upper()] if RELATED.value else None
    chart(bars_figure(table, promises, result.method, dependence), "methods", "Discoveries by each method")
    if RELATED.value:
        related = RELATED.options[RELATED.value].lower()
        st.caption(f"Faded methods have no proof for how your tests are related: {related}.")


def _against_alpha(result: Result) -> None:
    st.markdown("**At other levels**")
    rivals = [one for one in RIVALS.picker(result.options.usable_methods) if result.options.accepts(one)]
    top = min(max(4 * result.alpha, 0.2), 0.99)
    levels = sorted({result.alpha, *steps(top / 40, top, 40)})
    table = discoveries_by_alpha(result.study, dict.fromkeys([result.method, *rivals]), levels)
    chart(by_alpha_figure(table, result.alpha), "levels", "Discoveries against the level")


def _disagreements(result: Result) -> None:
    st.markdown("**Where two methods disagree**")
    other = OTHER.menu(result.options.usable_methods)
    found = differences(result.study, result.method, other, result.alpha)
    if found.empty:
        st.markdown(f"{label(result.method)} and {label(other)} find the same tests.")
        return
    counts = found["found_by"].value_counts()
    st.markdown(
        " ".join(
            f"{counted(count, 'test is', 'tests are')} found only by **{name}**."
            for name, count in counts.items()
        )
    )
    top = found.head(MOST_ROWS)
    table = rows_table(
        result.tests, top["position"].to_numpy(), {"Found only by": top["found_by"].to_numpy()}
    )
    show_rows(table, len(found), "Tests that only one of the two methods finds")


def methods_evidence(result: Result) -> None:
    if not _is_too_slow(result):
        _all_methods(result)
        _against_alpha(result)
        _disagreements(result)
