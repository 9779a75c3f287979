"""The Simulate page's settings, and the experiment that they ask for."""

from dataclasses import replace
from typing import Any

import streamlit as st

from fdrcore.arrays import steps
from fdrcore.procedures.classic import LSU, Oracle
from fdrcore.procedures.plug_in import BR2S, Storey
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import CORRELATIONS, Scenario
from fdrcore.ui import controls
from fdrcore.ui.controls import ALPHA, EFFECT, NULL_SHARE, SEED, TESTS, Choice, Count, Switch
from fdrcore.ui.method_controls import RUNNABLE, Methods, OneMethod
from fdrcore.ui.navigation import link
from fdrcore.ui.settings import Setting
from fdrcore.ui.sliders import EFFECTS, LEVEL_SLIDER, SHARES, TEST_COUNTS, Slider, SliderValues

VIEW = Choice("view", "sweep", options={"sweep": "Sweep", "scenario": "One scenario", "map": "Map"})
M, PI0, MU = TESTS, NULL_SHARE, EFFECT
RHO = replace(controls.CORRELATION, low=-1.0)
METHODS = Methods(
    "methods", (LSU(), Storey(), Storey(0.5), BR2S(), Oracle()), "Methods", "The oracle is told the true π₀."
)
REPS = Count(
    "reps",
    10_000,
    "Precision: simulated studies",
    "100 times as many make the errors 10 times smaller.",
    high=10**7,
)
CORRELATION = Choice(
    "correlation", "equal", "Pattern of correlation", "Only AR(1) can be negative.", options=CORRELATIONS
)
BLOCK_SIZE = Count(
    "block_size", Scenario.block_size, "Tests in a block", "Tests in different blocks are independent."
)
TWO_SIDED = Switch("two_sided", False, "Two-sided tests", "The paper's tests are one-sided.")
ALONG = Choice(
    "along",
    "rho",
    "Vary",
    options={"rho": RHO.label, "pi0": PI0.label, "mu": MU.label, "m": M.label, "alpha": ALPHA.label},
)
POWER = Choice(
    "power",
    "power",
    "Show power as",
    "The share of real effects found; that over the oracle's; or the share of non-discoveries that are "
    "real effects (FNR).",
    options={"power": "Absolute", "relative_power": "Relative to oracle", "fnr": "FNR"},
)
LEFT, RIGHT = OneMethod("left", Storey(0.5), "First map"), OneMethod("right", Storey(), "Second map")

_MODEL: tuple[Setting[Any], ...] = (M, PI0, MU, RHO, ALPHA, CORRELATION, BLOCK_SIZE, TWO_SIDED)
SETTINGS = (VIEW, ALONG, *_MODEL, METHODS, REPS, SEED, POWER, LEFT, RIGHT)


def _varied() -> dict[str, tuple[float, ...]]:
    lowest_rho = -1 if CORRELATION.value == "ar1" else 0
    if VIEW.value == "map":
        return {"pi0": steps(0.1, 1, 10), "rho": steps(lowest_rho, 1, 11)}
    sweeps = {
        "rho": steps(lowest_rho, 1, 21),
        "pi0": steps(0, 1, 21),
        "mu": steps(0.5, 5, 19),
        "m": (10, 30, 100, 300, 1000, 3000),
        "alpha": (0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2),
    }
    return {ALONG.value: sweeps[ALONG.value]} if VIEW.value == "sweep" else {}


class _CorrelationSlider(Slider):
    def read(self, sent: object, at: SliderValues) -> float:
        return Scenario(rho=super().read(sent, at), correlation=CORRELATION.value).rho


def sliders() -> list[Slider]:
    """For those of the parameters that are held fixed."""
    correlations = steps(-1, 1, 41) if CORRELATION.value == "ar1" else SHARES
    every = (
        LEVEL_SLIDER,
        Slider(MU, EFFECTS),
        Slider(PI0, SHARES),
        _CorrelationSlider(RHO, correlations),
        Slider(M, TEST_COUNTS),
    )
    return [slider for slider in every if slider.setting.name not in _varied()]


def other_controls() -> None:
    if RHO.value < 0 and CORRELATION.value != "ar1":
        RHO.forget()
    if VIEW.value == "map":
        LEFT.menu(RUNNABLE, METHODS.value)
        RIGHT.menu(RUNNABLE, METHODS.value)
    else:
        if VIEW.value == "sweep":
            ALONG.menu()
        METHODS.picker(RUNNABLE)
        METHODS.adder(None if "m" in _varied() else M.value)
        POWER.menu()
    with st.expander("Model, precision and seed", type="compact"):
        if CORRELATION.menu() == "block":
            BLOCK_SIZE.field()
        TWO_SIDED.toggle()
        REPS.stops([1000, 10_000, 100_000, 1_000_000])
        SEED.field()


def requested_experiment(at: SliderValues) -> Experiment:
    methods = (LEFT.value, RIGHT.value) if VIEW.value == "map" else METHODS.value
    model = {setting.name: at[setting] for setting in _MODEL}
    if CORRELATION.value != "block":
        del model["block_size"]
    return Experiment.of(dict.fromkeys(methods), REPS.value, SEED.value, **model | _varied())


def link_to(experiment: Experiment, label: str, along: str | None = None) -> None:
    """A link to the experiment's first scenario, as a sweep or on its own."""
    scenario = experiment.scenarios[0]
    values: dict[Setting[Any], Any] = {VIEW: "sweep", ALONG: along} if along else {VIEW: "scenario"}
    values |= {setting: getattr(scenario, setting.name) for setting in _MODEL if setting.name != along}
    values |= {
        METHODS: tuple(procedure for _, procedure in experiment.methods),
        REPS: experiment.reps,
        SEED: experiment.seed,
    }
    link("simulate", label, values)
