"""The one place to drop or paste, and the menu of examples. browser/pasting.js is its other half."""

import streamlit as st

from fdrcore.messages import beside_buttons
from fdrcore.tables.options import Format, Question
from fdrcore.ui.analyze.remedies import remedy_buttons
from fdrcore.ui.analyze.remembering import restore_choices
from fdrcore.ui.assets import mount
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.display import safe
from fdrcore.ui.housekeeping import take_upload
from fdrcore.ui.sources import EXAMPLE, ORIGIN, VisitorData

_INVITATION = "Drop a file here, or paste p-values, a table or sentences"
_OWN_DATA = {"paste": "Back to your pasted text", "upload": "Back to your file"}


def _pasted_text(visitor: VisitorData) -> str:
    shown = visitor.refusal or visitor.sources.get(ORIGIN.value)
    return shown.content.decode().removesuffix("\n") if shown and shown.origin == "paste" else ""


def _paste_box(visitor: VisitorData) -> None:
    def take(text: str) -> None:
        if text.strip():
            visitor.paste(text)
        elif visitor.refusal:
            visitor.refusal = None
        elif ORIGIN.value == "paste":
            visitor.forget("paste")
            visitor.turn_to("example")

    def take_from_page() -> None:
        if text := st.session_state["unseen-pasting"].get("pasted"):
            take(str(text))

    binding = bound_widget("paste", _pasted_text(visitor), take)
    st.text_area(_INVITATION, placeholder=_INVITATION, height=68, label_visibility="collapsed", **binding)
    mount("pasting", "unseen-pasting", {}, on_pasted_change=take_from_page)


def _file_button(visitor: VisitorData) -> None:
    # A new key for each file empties the widget, which then holds no second copy and no stale name.
    key = f"upload-{st.session_state.setdefault('uploads', 0)}"

    def load() -> None:
        if file := st.session_state[key]:
            visitor.load("upload", file.name, take_upload(file), Format())
            restore_choices(visitor)
            st.session_state["uploads"] += 1

    st.file_uploader("Choose a file", key=key, on_change=load, label_visibility="collapsed")


def _examples_menu(visitor: VisitorData) -> None:
    own = {key: label for key, label in _OWN_DATA.items() if key in visitor.sources and key != ORIGIN.value}
    options = {**own, **EXAMPLE.options}

    def choose() -> None:
        if (key := st.session_state["examples"]) in EXAMPLE.options:
            EXAMPLE.set(key)
        visitor.turn_to(key if key in _OWN_DATA else "example")

    st.menu_button(
        "Examples",
        list(options),
        key="examples",
        on_click=choose,
        format_func=options.__getitem__,
        type="tertiary",
    )


def _show_refusal(visitor: VisitorData) -> None:
    if (refusal := visitor.refusal) is None:
        return
    kept = "" if visitor.is_lost else " What is below has not changed."
    st.error(safe(f"{refusal.title} was not loaded. {beside_buttons(refusal.error)}{kept}"))
    if isinstance(refusal.error, Question):
        remedy_buttons(
            refusal.error.remedies,
            lambda one: visitor.load(refusal.origin, refusal.name, refusal.content, Format(**one.changes)),
            "refusal",
        )


def intake(visitor: VisitorData) -> None:
    with st.container(key="intake"):
        with st.container(key="drop", horizontal=True, vertical_alignment="center"):
            _paste_box(visitor)
            _file_button(visitor)
            _examples_menu(visitor)
        _show_refusal(visitor)
