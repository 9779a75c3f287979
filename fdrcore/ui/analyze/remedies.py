"""A message's remedies, as buttons."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import streamlit as st

from fdrcore.messages import Placeholder, Remedy
from fdrcore.procedures.specs import runnable
from fdrcore.tables.options import NUMERIC_ROLES, ROLE_NAMES
from fdrcore.ui.analyze.settings import METHOD
from fdrcore.ui.display import safe
from fdrcore.ui.sources import VisitorData


def follow(visitor: VisitorData, remedy: Remedy) -> None:
    if remedy.method:
        METHOD.set(runnable(remedy.method))
    if remedy.changes:
        visitor.apply(remedy.changes)


def _lacking_numbers(remedy: Remedy) -> list[str]:
    """The roles, such as df, that a remedy which computes p-values needs a number for."""
    roles = remedy.changes.get("statistics")
    if not isinstance(roles, Mapping):
        return []
    lacking = [role for role, given in roles.items() if isinstance(given, Placeholder)]
    return lacking if set(lacking) <= set(NUMERIC_ROLES) else []


def _with_numbers(remedy: Remedy, apply: Callable[[Remedy], None], key: str) -> None:
    roles = dict(remedy.changes["statistics"])
    for role in _lacking_numbers(remedy):
        label = ROLE_NAMES[role].capitalize()
        roles[role] = st.number_input(label, 0.0, None, None, 1.0, "%g", f"{key}.{role}", width=240)
    completed = replace(remedy, changes={**remedy.changes, "statistics": roles})
    st.button(safe(remedy.label), key, on_click=apply, args=(completed,), disabled=None in roles.values())


def remedy_buttons(remedies: Iterable[Remedy], apply: Callable[[Remedy], None], key: str) -> None:
    if remedies := [remedy for remedy in remedies if remedy.is_complete or _lacking_numbers(remedy)]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for at, remedy in enumerate(remedies):
                if remedy.is_complete:
                    st.button(safe(remedy.label), f"remedy.{key}.{at}", on_click=apply, args=(remedy,))
                else:
                    _with_numbers(remedy, apply, f"remedy.{key}.{at}")


def show_offer(visitor: VisitorData, message: str, remedy: Remedy | None) -> None:
    """A remark in passing, with its button on the same line."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(safe(message), width="stretch")
        if remedy:
            st.button(safe(remedy.label), f"offer.{message}", on_click=follow, args=(visitor, remedy))
