"""Choosing one method, or several, with their parameters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.procedures import parameters
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.shapes import NAMED_PRIORS, winning_ranks
from fdrcore.procedures.specs import entry_of, label, runnable, spec
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import tidy
from fdrcore.ui.settings import Setting

RUNNABLE = [key for key, entry in REGISTRY.items() if not entry.refusal]
UNAIDED = [key for key, entry in REGISTRY.items() if entry.runs_unaided]
MOST_METHODS = 12

_EDGE = 1e-6  # how near a widget comes to the open end of a range
_LARGEST = 1e6


def prior_label(prior: str, m: int | None) -> str:
    """With the numbers of discoveries at which its shape is above Benjamini-Yekutieli's, if m is known."""
    if prior == "harmonic":
        return "Harmonic: Benjamini-Yekutieli"
    if m is None or prior not in NAMED_PRIORS:
        return prior.capitalize()
    wins = winning_ranks(prior, m)
    return f"{prior.capitalize()}: {f'{wins[0]:,} to {wins[1]:,}' if wins else 'never'}"


def _prior_menu(
    parameter: parameters.PriorChoice,
    key: str,
    value: object,
    optional: bool,
    change: Callable[[object], None],
    m: int | None,
) -> None:
    priors = ["none"] * optional + list(NAMED_PRIORS)
    st.selectbox(
        parameter.label,
        priors,
        format_func=lambda prior: prior_label(prior, m),
        help=parameter.help,
        **bound_widget(key, value or "none", lambda name: change(parameter.parse(name)), priors),
    )
    if m:
        st.caption(f"With {m:,} tests, a prior beats Benjamini-Yekutieli only for that many discoveries.")


def _parameter_control(
    parameter: parameters.Parameter,
    procedure: Procedure,
    key: str,
    keep: Callable[[Procedure], None],
    m: int | None,
) -> None:
    def change(value: object) -> None:
        keep(replace(procedure, **{parameter.name: tidy(value) if isinstance(value, float) else value}))

    value = getattr(procedure, parameter.name)
    optional = getattr(type(procedure)(), parameter.name) is None
    if isinstance(parameter, parameters.PriorChoice):
        _prior_menu(parameter, f"{key}.prior", value, optional, change, m)
        return
    binding = {
        "help": parameter.help,
        **bound_widget(f"{key}.{entry_of(procedure).key}.{parameter.name}", value, change),
    }
    if isinstance(parameter, parameters.Number):
        low = float(parameter.low + _EDGE * (parameter.ends[0] == "("))
        high = float(min(parameter.high - _EDGE * (parameter.ends[1] == ")"), _LARGEST))
        st.number_input(
            parameter.label,
            min(low, value or low),
            max(high, value or high),
            None if optional else "min",
            step=0.05 if high <= 1 else 0.5,
            format="%g",
            placeholder="Same as α" if parameter.name == "lam" else None,
            **binding,
        )
    elif isinstance(parameter, parameters.Switch):
        st.checkbox(parameter.label, **binding)


def parameter_controls(
    procedure: Procedure, key: str, keep: Callable[[Procedure], None], m: int | None
) -> None:
    for parameter in entry_of(procedure).parameters:
        _parameter_control(parameter, procedure, key, keep, m)


def starting_procedure(key: str) -> Procedure:
    """What choosing a method from a menu gives. The oracle starts from the one π0 that is always safe."""
    return Oracle(1.0) if key == "oracle" else REGISTRY[key].procedure()


def method_control(
    title: str,
    key: str,
    procedure: Procedure,
    keep: Callable[[Procedure], None],
    keys: list[str],
    m: int | None,
) -> None:
    """A menu in order of family, and the chosen method's own parameters."""
    entry = entry_of(procedure)
    st.selectbox(
        title,
        keys,
        format_func=lambda option: f"{REGISTRY[option].group} · {REGISTRY[option].short}",
        help=f"**{entry.name}.** {entry.idea}",
        **bound_widget(key, entry.key, lambda chosen: keep(starting_procedure(chosen))),
    )
    parameter_controls(procedure, key, keep, m)


def _labelled_choices(keys: Iterable[str], chosen: Iterable[Procedure]) -> dict[str, str]:
    """Spec → label. Widgets go by label, so two that round alike are told apart by their specs."""
    procedures = dict.fromkeys([*(REGISTRY[key].procedure() for key in keys), Storey(0.5), *chosen])
    ordered = sorted(procedures, key=lambda one: list(REGISTRY).index(entry_of(one).key))
    labels = [label(one) for one in ordered]
    return {
        spec(one): name if labels.count(name) == 1 else spec(one)
        for one, name in zip(ordered, labels, strict=True)
    }


@dataclass(frozen=True, eq=False)
class OneMethod(Setting[Procedure]):
    def read(self, text: str) -> Procedure:
        return runnable(text)

    def write(self, value: Procedure) -> str:
        return spec(value)

    def menu(self, keys: Iterable[str], also: Iterable[Procedure] = ()) -> Procedure:
        choices = _labelled_choices(keys, [*also, self.value])
        binding = bound_widget(self.key, spec(self.value), lambda text: self.set(runnable(text)))
        st.selectbox(self.label, list(choices), format_func=choices.__getitem__, help=self.help, **binding)
        return self.value


@dataclass(frozen=True, eq=False)
class Methods(Setting[tuple[Procedure, ...]]):
    def read(self, text: str) -> tuple[Procedure, ...]:
        if len(text.split()) > MOST_METHODS:
            raise InputError(f"Choose at most {MOST_METHODS} methods.")
        return tuple(dict.fromkeys(map(runnable, text.split())))

    def write(self, value: tuple[Procedure, ...]) -> str:
        return " ".join(map(spec, value))

    def picker(self, keys: Iterable[str], **extra: Any) -> tuple[Procedure, ...]:
        choices = _labelled_choices(keys, self.value)
        binding = bound_widget(
            self.key, list(map(spec, self.value)), lambda texts: self.set(tuple(map(runnable, texts)))
        )
        st.multiselect(
            self.label,
            list(choices),
            format_func=choices.__getitem__,
            help=self.help,
            max_selections=MOST_METHODS,
            select_all=False,
            **binding,
            **extra,
        )
        return self.value

    def adder(self, m: int | None) -> None:
        """For a method with parameters of one's own."""
        draft_key = f"{self.key}.draft"
        draft: Procedure = st.session_state.setdefault(draft_key, Storey(0.25))
        with st.expander("Add one with other parameters", type="compact"):
            keys = [key for key in UNAIDED if REGISTRY[key].parameters]
            method_control(
                "Method to add",
                f"{self.key}.new",
                draft,
                lambda one: st.session_state.update({draft_key: one}),
                keys,
                m,
            )
            st.button(
                f"Add {label(draft)}",
                disabled=draft in self.value or len(self.value) >= MOST_METHODS,
                on_click=lambda: self.set(tuple(dict.fromkeys([*self.value, st.session_state[draft_key]]))),
            )
