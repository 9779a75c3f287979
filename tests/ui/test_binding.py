"""Which of the values that a browser sends count as the visitor's."""

import pytest
import streamlit as st

from fdrcore.ui import binding


@pytest.fixture
def heard(monkeypatch):
    """What the page hears when the browser sends a value, after "old" was replaced by "new"."""
    monkeypatch.setattr(st, "session_state", {})

    def send(value, by_a_figure, seconds_later=0):
        changes = []
        monkeypatch.setattr(binding.time, "monotonic", lambda: 0)
        for shown in ("old", "new"):
            widget = binding.bound_widget("menu", shown, changes.append, ["old", "new", "other"])
        monkeypatch.setattr(binding.time, "monotonic", lambda: seconds_later)
        monkeypatch.setattr(binding, "only_fragments_run", lambda: by_a_figure)
        st.session_state["menu"] = value
        widget["on_change"]()
        return changes, st.session_state["menu"]

    return send


def test_a_figures_copy_of_a_value_just_replaced_is_no_change(heard):
    assert heard("old", by_a_figure=True) == ([], "new")


def test_a_visitor_can_still_choose_any_value(heard):
    assert heard("old", by_a_figure=False) == (["old"], "old")
    assert heard("other", by_a_figure=True) == (["other"], "other")
    assert heard("old", by_a_figure=True, seconds_later=60) == (["old"], "old")


def test_a_label_that_has_since_changed_is_not_taken_for_a_value(heard):
    assert heard("Uniform: 267 to 1,000", by_a_figure=False) == ([], "new")
