"""Measurements in: the groups are proposed and shown, and nothing is tested until the visitor agrees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from fdrcore.measurements.advice import Advice, advice_for
from fdrcore.measurements.asking import (
    choices_to_exclude,
    looks_like_measurements,
    sample_columns,
    seen_groups,
)
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.group_tests import GroupTests
from fdrcore.measurements.proposals import Proposal, proposals_for
from fdrcore.text import quoted
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.display import safe
from fdrcore.ui.sources import Source, VisitorData

_PICKED = ("group 1", "group 2")
_TESTS = {
    "welch": "Welch's t-test",
    "student": "Student's t-test",
    "moderated": "Moderated t-test",
    "rank": "Rank test",
}
_PAIRED_TESTS = {"welch": "Paired t-test", "moderated": "Moderated t-test", "rank": "Signed-rank test"}
_TEST_HELP = (
    "A t-test suits most data. The moderated t-test, as in limma, borrows strength from many features on one "
    "scale, and finds more when samples are few. A rank test resists outliers, but needs more samples."
)
_NARROW, _TEST_WIDTH, _WIDE = 140, 170, 220

Change = Callable[[Comparison], None]


@dataclass(eq=False)
class _Choices:
    """What one file offers."""

    source_id: str
    is_measurements: bool
    proposals: list[Proposal]
    columns: list[str]
    draft: Comparison
    advice: Advice | None = None  # for the draft's groups


def _choices(source: Source) -> _Choices:
    known: _Choices | None = st.session_state.get("measuring")
    if known is None or known.source_id != source.id:
        document = source.document
        is_measurements = source.comparison is not None or looks_like_measurements(document)
        proposals = proposals_for(document) if is_measurements else []
        columns = sample_columns(document) if is_measurements else []
        draft = proposals[0].likeliest() if proposals else Comparison(levels=_PICKED)
        st.session_state["measuring"] = known = _Choices(
            source.id, is_measurements, proposals, columns, draft
        )
    return known


def _with_groups_of(new: Comparison, old: Comparison) -> Comparison:
    kept = {name: getattr(old, name) for name in ("test", "log2", "zero_is_missing", "skip_invalid")}
    same_layout = (new.group, new.value, bool(new.first)) == (old.group, old.value, bool(old.first))
    return replace(new, exclude=old.exclude if same_layout and new.group else new.exclude, **kept)


def _binding(source: Source, name: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    return bound_widget(f"{source.id}.measuring.{name}", value, change)


def _source_menu(source: Source, choices: _Choices, chosen: Proposal | None, regroup: Change) -> None:
    options = {
        at: f"{one.source[0].upper()}{one.source[1:]}: {', '.join(one.sizes)}"
        for at, one in enumerate(choices.proposals)
    }
    if choices.columns and not (chosen and chosen.has_samples_in_rows and len(options) == 1):
        options[len(options)] = "Columns that I pick"

    def choose(at: int) -> None:
        regroup(
            choices.proposals[at].likeliest() if at < len(choices.proposals) else Comparison(levels=_PICKED)
        )

    if len(options) > 1:
        at = choices.proposals.index(chosen) if chosen else len(options) - 1
        st.selectbox(
            "Groups from",
            list(options),
            0,
            options.__getitem__,
            width=_WIDE,
            **_binding(source, "from", at, choose),
        )


def _group_menus(source: Source, proposal: Proposal, comparison: Comparison, regroup: Change) -> None:
    first, second = proposal.groups_in(comparison) or ("", "")
    paired = comparison.paired or (proposal.paired is not None and comparison.subject is not None)

    def menu(label: str, name: str, own: str, groups: Callable[[str], tuple[str, str]], help: str) -> None:
        binding = _binding(source, name, own, lambda new: regroup(proposal.comparison(*groups(new), paired)))
        st.selectbox(
            label,
            list(proposal.sizes),
            0,
            lambda group: f"{group} ({proposal.sizes[group]:,})",
            help=help,
            width=_NARROW,
            **binding,
        )

    # Choosing the other menu's group swaps the two.
    menu(
        "Compare",
        "second",
        second,
        lambda new: (second if new == first else first, new),
        "A positive effect is higher in this group.",
    )
    menu(
        "With",
        "first",
        first,
        lambda new: (new, first if new == second else second),
        "The reference, such as the controls.",
    )
    if proposal.paired is not None and proposal.unpaired is not None:
        binding = _binding(
            source, "paired", paired, lambda new: regroup(proposal.comparison(first, second, new))
        )
        st.checkbox(
            "Paired",
            help=safe(f"The same subjects in both groups, matched by {proposal.pairing}."),
            **binding,
        )


def _column_pickers(source: Source, columns: Sequence[str], comparison: Comparison, regroup: Change) -> None:
    def picker(label: str, name: str, taken: Sequence[str]) -> None:
        def pick(new: list[str]) -> None:
            changes: dict[str, Any] = {name: new}
            regroup(replace(comparison, **changes))

        free = [column for column in columns if column not in taken]
        own = [column for column in getattr(comparison, name) if column in free]
        st.multiselect(
            label,
            free,
            placeholder="Choose columns",
            width=_WIDE,
            **_binding(source, f"{name}-columns", own, pick),
        )

    picker("Group 1, the reference", "first", comparison.second)
    picker("Group 2", "second", comparison.first)


def _test_controls(source: Source, comparison: Comparison, paired: bool, change: Change) -> None:
    def binding(name: str, value: object) -> dict[str, Any]:
        return _binding(source, name, value, lambda new: change(replace(comparison, **{name: new})))

    tests = _PAIRED_TESTS if paired else _TESTS
    test = comparison.test if comparison.test in tests else "welch"
    st.selectbox(
        "Test",
        list(tests),
        0,
        tests.__getitem__,
        help=_TEST_HELP,
        width=_TEST_WIDTH,
        **binding("test", test),
    )
    help = "For skewed positive values, such as intensities. The effect is then a log₂ fold change."
    st.checkbox("Take logarithms", help=help, **binding("log2", comparison.log2))
    # These two are turned on by answering a question, and must be easy to undo.
    for name, label in (("zero_is_missing", "Zeros are missing"), ("skip_invalid", "Words are missing")):
        if getattr(comparison, name):
            st.checkbox(label, **binding(name, True))


def _exclusions(source: Source, comparison: Comparison, change: Change) -> None:
    if names := list(dict.fromkeys([*comparison.exclude, *choices_to_exclude(source.document, comparison)])):
        binding = _binding(
            source, "exclude", list(comparison.exclude), lambda new: change(replace(comparison, exclude=new))
        )
        help = "Numbers that are not outcomes, such as age; or a sample that failed."
        st.multiselect("Leave out", names, placeholder="Nothing", help=help, width=_NARROW, **binding)


def _controls(source: Source, comparison: Comparison, regroup: Change, change: Change) -> Proposal | None:
    """`regroup` is told of other groups, and `change` of another test. Returns the proposal in use."""
    choices = _choices(source)
    proposal = next((one for one in choices.proposals if one.groups_in(comparison)), None)
    _source_menu(source, choices, proposal, regroup)
    if proposal is None:
        _column_pickers(source, choices.columns, comparison, regroup)
    else:
        _group_menus(source, proposal, comparison, regroup)
    paired = (
        proposal is not None
        and proposal.paired is not None
        and (comparison.paired or comparison.subject is not None)
    )
    _test_controls(source, comparison, paired, change)
    if proposal is not None:
        _exclusions(source, comparison, change)
    return proposal


def offer_groups(visitor: VisitorData) -> bool:
    """For a file in which no p-values were found. Returns whether it looks like measurements."""
    source = visitor.current
    choices = _choices(source)
    if not choices.is_measurements:
        return False
    is_complete = choices.draft.group is not None or bool(choices.draft.first and choices.draft.second)
    if choices.advice is None and is_complete:
        choices.advice = advice = advice_for(source.document, choices.draft)
        choices.draft = replace(choices.draft, test=advice.test, log2=advice.log2)

    def regroup(new: Comparison) -> None:
        choices.draft, choices.advice = new, None

    def change(new: Comparison) -> None:
        if new.exclude != choices.draft.exclude and choices.advice is not None:
            choices.advice = replace(choices.advice, features=advice_for(source.document, new).features)
        choices.draft = new

    def agree() -> None:
        source.compare(choices.draft)
        source.reading_view = "closed"  # it has just been seen

    st.header("These look like measurements. Which two groups shall we compare?", anchor=False)
    intro = st.empty()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        proposal = _controls(source, choices.draft, regroup, change)
    seen = seen_groups(proposal) if proposal else "Pick each group's columns."
    advice = choices.advice or Advice()
    intro.markdown(safe(f"{seen} We will test {advice.features}, and correct the p-values."))
    if advice.reasons:
        st.caption(" ".join(advice.reasons))
    first, second = (proposal and proposal.groups_in(choices.draft)) or ("", "")
    label = f"Compare {quoted(second)} with {quoted(first)}" if proposal else "Compare the groups"
    st.button(
        safe(label),
        f"{source.id}.compare",
        type="primary",
        disabled=not is_complete,
        on_click=agree,
    )
    return True


def group_controls(visitor: VisitorData) -> None:
    """While the tests come from measurements."""
    source = visitor.current
    if (comparison := source.comparison) is None:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _controls(
            source, comparison, lambda new: source.compare(_with_groups_of(new, comparison)), source.compare
        )
    if isinstance(tests := source.tests(), GroupTests):
        st.caption(safe(tests.samples.layout))
