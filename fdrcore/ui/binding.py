"""Widgets that show a value kept elsewhere, and report changes to it."""

import time
from collections.abc import Callable, Container
from typing import Any

import streamlit as st

from fdrcore.ui.internals import only_fragments_run

_SECONDS_TO_CATCH_UP = 5  # for a run to end and reach the browser, on a busy server


def held(key: str, callback: Callable[[], object]) -> Callable[[], None]:
    """Streamlit never lets go of a widget's callback, nor so of the data that it closes over. We can."""
    st.session_state.setdefault("callbacks", {})[key] = callback
    return lambda: st.session_state["callbacks"].get(key, lambda: None)()


def drop_callbacks(part_of_key: str) -> None:
    callbacks = st.session_state.get("callbacks", {})
    for key in [key for key in callbacks if part_of_key in key]:
        del callbacks[key]


def bound_widget(
    key: str, value: object, on_change: Callable[[Any], object], options: Container[object] | None = None
) -> dict[str, Any]:
    """Arguments that make a widget show `value` and report its changes.

    Every request carries the browser's copy of every widget, and a figure may send one before the browser
    has heard of a new value. Streamlit takes that for a change back, so it is ignored here.

    A menu whose labels change must give its `options`: Streamlit passes an old label on as the value.
    """
    state, now = st.session_state, time.monotonic()
    replaced: dict[str, tuple[object, float]] = state.setdefault("replaced", {})
    if state.get(key, value) != value:
        replaced[key] = state[key], now
    elif key in replaced and now - replaced[key][1] > _SECONDS_TO_CATCH_UP:
        del replaced[key]

    def is_out_of_date(sent: object) -> bool:
        if options is not None and sent not in options:
            return True
        if key not in replaced or not only_fragments_run():
            return False
        old, since = replaced[key]
        return sent == old and time.monotonic() - since <= _SECONDS_TO_CATCH_UP

    def report() -> None:
        if is_out_of_date(state[key]):
            state[key] = value
        else:
            on_change(state[key])

    # Set on every run: a run that is cut short may never deliver its value to the browser.
    state[key] = value
    return {"key": key, "on_change": held(key, report)}
