"""Widgets that show a value kept elsewhere, and report changes to it."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def held(key: str, callback: Callable[[], object]) -> Callable[[], None]:
    """Streamlit never lets go of a widget's callback, nor so of the data that it closes over. We can."""
    st.session_state.setdefault("callbacks", {})[key] = callback
    return lambda: st.session_state["callbacks"].get(key, lambda: None)()


def drop_callbacks(part_of_key: str) -> None:
    callbacks = st.session_state.get("callbacks", {})
    for key in [key for key in callbacks if part_of_key in key]:
        del callbacks[key]


def bound_widget(key: str, value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and report its changes."""
    # Set on every run: a run that is cut short may never deliver its value to the browser.
    st.session_state[key] = value
    return {"key": key, "on_change": held(key, lambda: on_change(st.session_state[key]))}
