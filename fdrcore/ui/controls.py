"""The kinds of setting, each with its widget."""

import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import streamlit as st

from fdrcore.errors import checked_count, checked_number, unknown
from fdrcore.procedures.parameters import parse_number
from fdrcore.text import exact
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.settings import Setting

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

_FRESH_SEEDS = 10**6  # short enough to read out, and a class seldom draws one twice


def tidy(value: float) -> float:
    """Without the noise that a widget's steps leave: 0.06, not 0.060000000000000005."""
    return float(f"{value:.12g}")


@dataclass(frozen=True, eq=False)
class Number(Setting[float]):
    low: float = 0.0
    high: float = 1.0
    step: float = 0.05

    def read(self, text: str) -> float:
        return checked_number(self.called, parse_number(text), self.low, self.high, "[]")

    def write(self, value: float) -> str:
        return exact(value)

    def set(self, value: float) -> None:
        super().set(tidy(value))

    def field(self) -> float:
        st.number_input(self.label, self.low, self.high, step=self.step, format="%g", **self.binding())
        return self.value


@dataclass(frozen=True, eq=False)
class Count(Setting[int]):
    low: int = 1
    high: int = 10**6
    step: int = 1

    def read(self, text: str) -> int:
        return checked_count(self.called, parse_number(text), self.low, self.high)

    def field(self) -> int:
        st.number_input(self.label, self.low, self.high, step=self.step, **self.binding())
        return self.value

    def stops(self, values: Iterable[int]) -> int:
        st.select_slider(
            self.label, sorted({*values, self.value}), format_func="{:,}".format, **self.binding()
        )
        return self.value

    def draw_again(self, **extra: Any) -> None:
        """For a seed: each press draws a fresh one, so that no two students get the same study."""

        def draw() -> None:
            self.set(1 + secrets.randbelow(_FRESH_SEEDS - 1))  # never the default, which links leave out

        st.button("New study", icon=":material/casino:", on_click=draw, **extra)


@dataclass(frozen=True, eq=False)
class Switch(Setting[bool]):
    def read(self, text: str) -> bool:
        if text not in ("true", "false"):
            raise unknown("value", text, ("true", "false"))
        return text == "true"

    def write(self, value: bool) -> str:
        return str(value).lower()

    def toggle(self) -> bool:
        st.toggle(self.label, **self.binding())
        return self.value


@dataclass(frozen=True, eq=False)
class Choice(Setting[str]):
    options: Mapping[str, str] = field(default_factory=dict)  # stable key → label

    def read(self, text: str) -> str:
        if text not in self.options:
            raise unknown(self.name, text, self.options)
        return text

    def _show(self, widget: Callable[..., Any], **extra: Any) -> str:
        binding = self.binding(self.options)
        widget(self.label, list(self.options), format_func=self.options.__getitem__, **binding, **extra)
        return self.value

    def menu(self, **extra: Any) -> str:
        return self._show(st.selectbox, **extra)

    def segments(self, **extra: Any) -> str:
        return self._show(st.segmented_control, required=True, **extra)

    def radio(self, **extra: Any) -> str:
        return self._show(st.radio, **extra)

    def open_tab(self) -> "DeltaGenerator":
        """Tabs, of which only the open one is to be filled."""
        keys: dict[str, str] = {}
        for key, label in self.options.items():
            keys.setdefault(label, key)  # two keys may open one tab
        tabs = st.tabs(
            list(keys),
            **bound_widget(self.key, self.options[self.value], lambda label: self.set(keys[label])),
        )
        return tabs[list(keys).index(self.options[self.value])]


ALPHA = Number(
    "alpha",
    0.05,
    "Level, α",
    "The false discovery rate you accept: the share of discoveries that are false, averaged over repeated "
    "studies. 0.05 is 5%.",
    on_every_page=True,
    low=1e-8,
    high=0.99,
    step=0.01,
)


# Worded once. A page that simulates takes these with its own defaults and ranges.
TESTS = Count("m", 100, "Number of tests, m", "How many tests one study makes.", step=10)
NULL_SHARE = Number("pi0", 0.8, "Share of nulls, π₀", "The share of the tests that have no real effect.")
EFFECT = Number(
    "mu",
    3.0,
    "Effect size, μ",
    "How far a real effect shifts its test statistic, in standard errors. 1 is weak, 3 is strong.",
    high=10.0,
    step=0.25,
)
CORRELATION = Number("rho", 0.0, "Correlation, ρ", "How strongly the tests move together. 0 is independent.")
SEED = Count("seed", 0, "Seed", "The same seed gives the same random draws.", low=0, high=2**32)
