"""Whether the visitor's screen is narrow, for what Streamlit cannot lay out by itself."""

from typing import TYPE_CHECKING

import streamlit as st

from fdrcore.ui.assets import mount

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator


def is_narrow() -> bool:
    # The browser's name is a first guess, which spares phones a second drawing.
    return bool(st.session_state.setdefault("narrow", "Mobi" in st.context.headers.get("User-Agent", "")))


def watch_viewport(part: str) -> None:
    """Keep `is_narrow` true to the window, and scroll to the top whenever `part` changes."""

    def remember() -> None:
        st.session_state["narrow"] = bool(st.session_state["viewport"].get("narrow"))

    # The browser changes `rerun` only to have the whole page run.
    data = {"narrow": is_narrow(), "part": part}
    mount("page", "viewport", data, on_narrow_change=remember, on_rerun_change=lambda: None)


def controls_area(label: str = "Settings") -> "DeltaGenerator":
    """The sidebar; or on a phone, which hides the sidebar, a fold at the top of the page."""
    return st.expander(label, icon=":material/tune:") if is_narrow() else st.sidebar
