"""Choosing the method. Nothing here sees the result."""

import streamlit as st

from fdrcore.analysis.advice import recommend
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import entry_of
from fdrcore.text import listed
from fdrcore.ui.analyze.settings import METHOD, RELATED, TAB
from fdrcore.ui.settings import bound_widget

_IN_VIEW = {
    "storey": ("Storey", "Finds more, if tests are independent"),
    "lsu": ("Benjamini-Hochberg", "The standard that reviewers know"),
    "by": ("Benjamini-Yekutieli", "Safe however the tests are related"),
    "holm": ("Holm", "Guards against any false finding"),
}
_EXAMPLES = (
    "Separate samples or experiments for each test.",
    "Tests tend to move together, as for co-expressed genes or linked markers.",
    "Some may move in opposite directions, or you cannot say. Strictly, correlated two-sided tests belong "
    "here.",
)


def _help(weighted: bool) -> None:
    # Compare has a control of its own for the same setting.
    binding = bound_widget("related-for-advice", RELATED.value, RELATED.set)
    st.radio(
        RELATED.label,
        list(RELATED.options),
        format_func=RELATED.options.__getitem__,
        captions=_EXAMPLES,
        **binding,
    )
    advice = recommend(RELATED.value)
    entry = REGISTRY[advice.method]
    with st.container(border=True):
        st.markdown(f"**We recommend {entry.name}.**")
        st.markdown(advice.reason)
        in_use = METHOD.value == entry.procedure()
        if weighted and not entry.procedure.takes_weights:
            st.markdown("It does not take weights: remove them, or the covariate, first.")
        else:
            label = "This is the method in use" if in_use else f"Use {entry.short}"
            st.button(label, type="primary", disabled=in_use, on_click=METHOD.set, args=(entry.procedure(),))
    st.markdown(f":green-badge[Proved] {listed(REGISTRY[key].short for key in advice.proved)}.")
    if advice.held_in_simulation:
        names = listed(REGISTRY[key].short for key in advice.held_in_simulation)
        st.markdown(
            f":orange-badge[Held in simulation] {names}, each with λ = α, when all tests are equally "
            "correlated. Not proved: a few blocks of near-identical tests can break them."
        )
    st.caption(
        "Choose before you look at the counts. Picking whichever method gives the most discoveries voids "
        "the guarantee, so this advice never sees your data."
    )


def method_controls(weighted: bool, m: int | None) -> None:
    """`m` is the number of tests, if they are one family."""
    entry = entry_of(METHOD.value)
    options = (
        _IN_VIEW
        if entry.key in _IN_VIEW
        else _IN_VIEW | {entry.key: (entry.short, "Chosen from the other methods")}
    )
    st.radio(
        "Method",
        list(options),
        format_func=lambda key: options[key][0],
        captions=[purpose for _, purpose in options.values()],
        **bound_widget("method-in-view", entry.key, lambda key: METHOD.set(REGISTRY[key].procedure())),
    )
    with st.expander("Help choosing", TAB.value == "choose", type="compact"):
        _help(weighted)
    with st.expander("Other methods, λ and the cap", type="compact"):
        METHOD.full_control(m)
