"""What the Thresholds page keeps in its URL, and the fold that holds the rarer choices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from fdrcore.errors import InputError, checked_number
from fdrcore.figures.curves import ZOOMS
from fdrcore.figures.style import full_name
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.parameters import parse_number
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import parse, spec
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.paper import ALPHA as PAPERS_ALPHA
from fdrcore.simulation.paper import FIGURE_1_TESTS
from fdrcore.text import exact, fraction
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import ALPHA, CORRELATION, EFFECT, NULL_SHARE, SEED, TESTS, Choice, tidy
from fdrcore.ui.display import safe
from fdrcore.ui.navigation import link
from fdrcore.ui.settings import Setting
from fdrcore.ui.sources import EXAMPLE

_MOST_VALUES = 6
_FIXED = (
    "lsu", "aorc", "br1s", "fdr09", "gbs", "by", "shape", "shape:prior=linear", "shape:prior=exponential",
    "holm", "bonferroni", "oracle",
)  # fmt: skip
_PLUG_IN = ("storey", "storey:lam=0.5", "br2s", "bky06", "tsbky", "quant", "qvalue", "brdep", "brdep_holm")


def _curve_name(key: str) -> str:
    """Two of the curves take their parameters from controls of their own."""
    return REGISTRY[key].short if key in ("br1s", "fdr09") else full_name(parse(key))


def can_draw(key: str) -> bool:
    return OVERLAY.value != "none" or isinstance(parse(key), FixedCurve)


@dataclass(frozen=True, eq=False)
class _Curves(Setting[tuple[str, ...]]):
    def read(self, text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(spec(parse(key)) for key in text.split()))[: len(_FIXED + _PLUG_IN)]

    def write(self, value: tuple[str, ...]) -> str:
        return " ".join(value)

    def picker(self) -> None:
        offered = list(filter(can_draw, dict.fromkeys(_FIXED + _PLUG_IN + self.value)))
        binding = bound_widget(
            self.key, list(filter(can_draw, self.value)), lambda keys: self.set(tuple(keys))
        )
        st.multiselect(
            self.label, offered, format_func=_curve_name, help=self.help, select_all=False, **binding
        )


@dataclass(frozen=True, eq=False)
class _Values(Setting[tuple[float, ...]]):
    """Numbers from a list of usual ones, or typed in."""

    usual: tuple[float, ...] = ()
    high: float = 1.0
    text: Callable[[float], str] = fraction

    def read(self, text: str) -> tuple[float, ...]:
        numbers = [checked_number(self.name, parse_number(word), 0, self.high) for word in text.split()]
        return tuple(dict.fromkeys(numbers))[:_MOST_VALUES]

    def write(self, value: tuple[float, ...]) -> str:
        return " ".join(map(exact, value))

    def typed(self, word: str) -> float:
        return checked_number(self.name, parse_number(word), 0, self.high)

    def picker(self, label: str) -> None:
        options = {self.text(value): value for value in sorted({*self.usual, *self.value})}

        def change(chosen: list[str]) -> None:
            try:
                self.set(tuple(dict.fromkeys(options.get(word) or self.typed(word) for word in chosen)))
            except InputError as error:
                st.toast(safe(str(error)))

        st.multiselect(
            label,
            options,
            help="Pick, or type a number.",
            accept_new_options=True,
            max_selections=_MOST_VALUES,
            select_all=False,
            **bound_widget(self.key, list(dict.fromkeys(map(self.text, self.value))), change),
        )


def as_multiple(lam: object, alpha: float) -> float:
    """λ is shown and typed as a number, but kept as a multiple of α, so that it follows α."""
    return float(f"{checked_number('λ', parse_number(str(lam)), 0, 1) / alpha:.15g}")


class _Lambdas(_Values):
    def typed(self, word: str) -> float:
        if word.endswith("α"):
            return super().typed(word.removesuffix("α") or "1")
        return as_multiple(word, ALPHA.value)


M, PI0, MU = replace(TESTS, default=1000), replace(NULL_SHARE, default=0.6), replace(EFFECT, default=2.5)
RHO = CORRELATION
CURVES = _Curves(
    "curves", ("lsu", "aorc", "br1s"), "Curves", "Those that depend on the p-values need some under them."
)
LAMBDAS = _Lambdas(
    "lambdas",
    (1.0,),
    "BR-1S's cap, λ",
    "The curve goes flat at λ. When α moves, λ keeps its proportion to it.",
    usual=(0.5, 1.0, 2.0, 3.0, 5.0, 10.0),
    high=1e8,
    text=lambda times: f"{tidy(times * ALPHA.value):g}",
)
ETAS = _Values("etas", (1 / 2, 1 / 3), usual=(0.1, 1 / 4, 1 / 3, 1 / 2, 0.75, 0.9))
OVERLAY = Choice(
    "overlay",
    "sample",
    "p-values under the curves",
    "FDR and power can be shown only for simulated studies, where the truth is known.",
    options={"sample": "Simulated", "data": "From Analyze", "none": "None"},
)
VIEW = Choice("view", "curves", "View", options={"curves": "Thresholds", "ratio": "Ratio to LSU"})
ZOOM = Choice("zoom", "auto", "Zoom", options=ZOOMS)

SETTINGS = (VIEW, ZOOM, ALPHA, M, CURVES, LAMBDAS, ETAS, OVERLAY, EXAMPLE, PI0, MU, RHO, SEED)

FIGURE_1: dict[Setting[Any], Any] = {
    CURVES: ("lsu", "aorc", "br1s", "fdr09"),
    LAMBDAS: (1.0, 2.0, 3.0),
    OVERLAY: "none",
    ETAS: ETAS.default,
    VIEW: "curves",
    ZOOM: "auto",
    M: FIGURE_1_TESTS,
    ALPHA: PAPERS_ALPHA,
}


def figure_1_button() -> None:
    """There, or back to the study as it was left."""
    there = all(setting.value == FIGURE_1[setting] for setting in (CURVES, LAMBDAS, OVERLAY))

    def go() -> None:
        left = st.session_state.pop("study_left", {})
        if not there:
            st.session_state["study_left"] = {setting.name: setting.value for setting in FIGURE_1}
        for setting, value in FIGURE_1.items():
            setting.set(left.get(setting.name, setting.default) if there else value)

    st.button("Back to the study" if there else "The paper's Figure 1", on_click=go)


def more_curves() -> None:
    fold = st.popover("More curves", key="more-curves", on_change="rerun")
    if not fold.open:
        return
    with fold, st.container(width=380):
        CURVES.picker()
        if "br1s" in CURVES.value:
            LAMBDAS.picker("BR-1S: several caps, λ")
        if "fdr09" in CURVES.value:
            ETAS.picker("FDR09: several caps, η")
        for choice in (OVERLAY, VIEW, ZOOM):
            choice.menu()


def link_to_study(scenario: Scenario, seed: int, curves: tuple[str, ...]) -> None:
    model = {setting: getattr(scenario, setting.name) for setting in (M, PI0, MU, ALPHA)}
    link("thresholds", "Open this study in Thresholds", {**model, SEED: seed, CURVES: curves, ETAS: (0.5,)})
