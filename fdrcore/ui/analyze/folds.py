"""Menus and folds, which are filled only while they are open. `name` is the `tab=` that opens one."""

from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import streamlit as st

from fdrcore.ui.analyze.settings import TAB
from fdrcore.ui.assets import mount
from fdrcore.ui.binding import bound_widget

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator


def set_open(name: str, is_open: bool) -> None:
    st.session_state[f"is-open-{name}"] = is_open
    if name == TAB.value:
        TAB.set(next(key for key, tab in TAB.options.items() if tab == TAB.options[name]))


def _binding(name: str) -> dict[str, Any]:
    is_open = name == TAB.value or st.session_state.get(f"is-open-{name}", False)
    return bound_widget(f"fold-{name}", is_open, partial(set_open, name))


def menu(label: str, name: str, **look: Any) -> "DeltaGenerator | None":
    popover = st.popover(label, **look, **_binding(name))
    return popover if popover.open else None


def fold(label: str, name: str) -> "DeltaGenerator | None":
    expander = st.expander(label, type="compact", **_binding(name))
    if name == TAB.value:
        reveal(f"fold-{name}", name, "start")
    return expander if expander.open else None


def reveal(key: str, occasion: str, block: Literal["start", "nearest"]) -> None:
    """Scroll to the element with this key, once for each `occasion`."""
    mount("revealing", f"unseen-revealing-{key}", {"key": key, "occasion": occasion, "block": block})
