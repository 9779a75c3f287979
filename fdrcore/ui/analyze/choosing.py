"""Choosing the method and the level. Nothing here sees the result."""

import re
from typing import TYPE_CHECKING

import streamlit as st

from fdrcore.analysis.advice import recommend
from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Tests
from fdrcore.errors import InputError
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import entry_of
from fdrcore.text import percent, quoted
from fdrcore.ui.analyze.design import design_controls
from fdrcore.ui.analyze.folds import menu, set_open
from fdrcore.ui.analyze.settings import ALL_TESTS, LOG_AXES, METHOD, RELATED
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.display import safe
from fdrcore.ui.method_controls import RUNNABLE, parameter_controls, starting_procedure
from fdrcore.ui.sources import Source

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

# With fewer tests the estimate of π0 is noisy, and gains a discovery or two at the price of adjusted
# p-values under their raw ones, which a short table shows to every reader.
FEWEST_TO_ADAPT = 200

_FIRST = {
    "lsu": "Benjamini-Hochberg: independent or positively related",
    "storey": "Storey: many independent tests",
    "by": "Benjamini-Yekutieli: tests related in any way",
    "holm": "Holm: guards against even one false discovery",
}
_EXAMPLES = (
    "Separate samples or experiments for each test.",
    "Tests tend to move together, as for co-expressed genes or linked markers.",
    "Some may move in opposite directions, or you cannot say. Strictly, correlated two-sided tests belong "
    "here.",
)
_LEVEL = re.compile(r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?)\s*(?P<percent>%?)")


def _is_short(source: Source) -> bool:
    study = source.outcome()
    return isinstance(study, Study) and study.m < FEWEST_TO_ADAPT * len(study.families)


def method_for(source: Source) -> Procedure:
    """The one chosen; or else one that goes by the number of tests, and never by their p-values."""
    if METHOD.value is not None:
        return METHOD.value
    if source.options.select_families or (source.origin != "example" and _is_short(source)):
        return LSU()
    return Storey()


def _why_this_method(source: Source) -> str:
    """Nothing if the visitor chose it."""
    if METHOD.value is not None or source.origin == "example" or source.options.select_families:
        return ""
    tests = "tests a family" if source.options.grouped else "tests"
    if _is_short(source):
        return f"Under {FEWEST_TO_ADAPT} {tests} we start with Benjamini-Hochberg, usual for short lists."
    return f"From {FEWEST_TO_ADAPT} {tests} we start with Storey, which learns how common real effects are."


def read_level(text: str) -> float:
    """5, 5% and 0.05 all mean 5%: with no sign, a number under 1 is a share."""
    if typed := _LEVEL.fullmatch(text.strip().lower().replace(",", ".")):
        number = float(typed["number"])
        level = number / 100 if typed["percent"] or number >= 1 else number
        if ALPHA.low <= level <= ALPHA.high:
            return level
    raise InputError(
        f"{quoted(text)} is not a level, so it stays at {percent(ALPHA.value)}. Type one above 0 and up to "
        f"{percent(ALPHA.high)}, such as 5% or 0.05."
    )


def _level_box(method: Procedure) -> None:
    def take(text: str) -> None:
        try:
            ALPHA.set(read_level(text))
        except InputError as error:
            st.session_state["level-fault"] = error.cause

    names = {"FDR": "False discovery rate", "FWER": "Family-wise error rate", None: "Level"}
    binding = bound_widget("level", percent(ALPHA.value), take)
    st.text_input(names[entry_of(method).guarantee.error_rate], width=140, autocomplete="off", **binding)


def _help(source: Source) -> None:
    def use(procedure: Procedure) -> None:
        METHOD.set(procedure)
        set_open("choose", False)

    binding = bound_widget(RELATED.key, RELATED.value or None, RELATED.set)
    options = RELATED.options
    question, reply = st.columns(2, gap="medium")
    question.radio(RELATED.label, list(options), None, options.__getitem__, captions=_EXAMPLES, **binding)
    if RELATED.value:
        advice = recommend(RELATED.value)
        entry, reason = REGISTRY[advice.method], advice.reason
        if entry.key == "storey" and _is_short(source):
            entry = REGISTRY["lsu"]
            reason = (
                f"It is proved to control the FDR, and reviewers know it. Under {FEWEST_TO_ADAPT} tests, "
                "methods that adapt to the data gain little."
            )
        reply.markdown(f"**We recommend {entry.short}.** {reason}")
        if source.options.accepts(entry.procedure):
            reply.button(f"Use {entry.short}", type="primary", on_click=use, args=(entry.procedure(),))
        else:
            reply.markdown("It cannot be combined with what you chose under More options.")
    # After the advice, which on a phone would otherwise lie below the menu's edge.
    reply.caption(
        "Choose by how the study was made. Picking whichever method gives the most discoveries voids the "
        "guarantee, so this advice never sees your p-values."
    )


def _more_options(source: Source, tests: Tests, method: Procedure) -> None:
    study = source.outcome()
    left, right = st.columns(2, gap="medium")
    with left:
        design_controls(source, tests)
    with right:
        entry = entry_of(method)
        st.markdown(f"**{entry.name}.** {entry.idea}")
        m = study.m if isinstance(study, Study) and len(study.families) == 1 else None
        parameter_controls(method, METHOD.key, METHOD.set, m)
        st.markdown("**The threshold picture**")
        ALL_TESTS.toggle()
        LOG_AXES.toggle()


def _menus(source: Source, tests: Tests, method: Procedure) -> None:
    with st.container(horizontal=True, width="content"):
        if advice := menu("Help me choose", "choose", type="tertiary"):
            with advice, st.container(width=640):
                _help(source)
        if options := menu("More options", "options", type="tertiary"):
            with options, st.container(width=640):
                _more_options(source, tests, method)


def method_row(source: Source, tests: Tests) -> "DeltaGenerator":
    """Returns the place beside the level's box, for the slider of a picture that follows it."""
    method = method_for(source)
    binding = bound_widget("method", entry_of(method).key, lambda key: METHOD.set(starting_procedure(key)))
    with st.container(key="choices", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.selectbox(
                "Method",
                list(dict.fromkeys([*_FIRST, *RUNNABLE])),
                format_func=lambda key: _FIRST.get(key, REGISTRY[key].name),
                width=440,
                **binding,
            )
            _level_box(method)
            slider_place = st.container(key="beside-level", width=200)
            st.space("stretch")
            _menus(source, tests, method)
        if reason := _why_this_method(source):
            st.caption(reason)
        if fault := st.session_state.pop("level-fault", None):
            st.error(safe(fault))
    return slider_place
