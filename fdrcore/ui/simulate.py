"""The Simulate page's settings, and the experiment that they ask for."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from fdrcore.arrays import steps
from fdrcore.errors import InputError, checked_number
from fdrcore.procedures.classic import LSU, Oracle
from fdrcore.procedures.parameters import parse_number
from fdrcore.procedures.plug_in import BR2S, Storey
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import CORRELATIONS, Scenario
from fdrcore.simulation.wording import number
from fdrcore.text import exact
from fdrcore.ui import controls
from fdrcore.ui.controls import ALPHA, EFFECT, NULL_SHARE, SEED, TESTS, Choice, Count, Number, Switch
from fdrcore.ui.method_controls import RUNNABLE, Methods, OneMethod
from fdrcore.ui.navigation import link
from fdrcore.ui.settings import Setting
from fdrcore.ui.sliders import EFFECTS, LEVEL_SLIDER, SHARES, TEST_COUNTS, Slider, SliderValues


@dataclass(frozen=True, eq=False)
class _Pattern(Choice):
    def set(self, value: str) -> None:
        super().set(value)
        BLOCK_SIZE.forget()


@dataclass(frozen=True, eq=False)
class _BlockSize(Count):
    def read(self, text: str) -> int:
        size = super().read(text)
        if size != self.default and CORRELATION.value != "block":
            raise InputError("Blocks have a size only with correlation=block.")
        return size


@dataclass(frozen=True, eq=False)
class _Correlation(Number):
    def read(self, text: str) -> float:
        return replace(_pattern(M.value), rho=super().read(text)).rho


@dataclass(frozen=True, eq=False)
class _DegreesOfFreedom(Setting[float | None]):
    """None stands for z statistics."""

    def read(self, text: str) -> float:
        return checked_number("df", parse_number(text), 1, _MOST_DF, "[]")

    def write(self, value: float | None) -> str:
        return "" if value is None else exact(value)

    def field(self) -> None:
        st.number_input(
            self.label, 1.0, _MOST_DF, None, 1.0, "%g", placeholder="None: z-tests", **self.binding()
        )


_MOST_DF = 1e6
_SWEPT_COUNTS = (10, 30, 100, 300, 1000, 3000)

VIEW = Choice("view", "sweep", options={"sweep": "Sweep", "scenario": "One scenario", "map": "Map"})
M, PI0, MU = TESTS, NULL_SHARE, EFFECT
RHO = _Correlation("rho", 0.0, controls.CORRELATION.label, controls.CORRELATION.help, low=-1.0)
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
CORRELATION = _Pattern(
    "correlation",
    "equal",
    "Pattern of correlation",
    "k tests that are all correlated alike can have a negative ρ down to −1/(k−1). AR(1) can have any.",
    options=CORRELATIONS,
)
BLOCK_SIZE = _BlockSize(
    "block_size", Scenario.block_size, "Tests in a block", "Tests in different blocks are independent."
)
TWO_SIDED = Switch("two_sided", False, "Two-sided tests", "The paper's tests are one-sided.")
DF = _DegreesOfFreedom(
    "df", None, "Degrees of freedom of t-tests", "Two groups of n have 2n − 2. The paper's tests are z-tests."
)
MU_SD = Number(
    "mu_sd",
    0.0,
    "Spread of the effects, SD",
    "The real effects vary around μ with this standard deviation. In the paper they are all alike.",
    high=10.0,
    step=0.25,
)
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
    "The share of real effects found; that less Benjamini-Hochberg's on the same studies; that over the "
    "oracle's; or the share of non-discoveries that are real effects (FNR).",
    options={
        "power": "Absolute",
        "difference": "Gain over Benjamini-Hochberg",
        "relative_power": "Relative to oracle",
        "fnr": "FNR",
    },
)
LEFT, RIGHT = OneMethod("left", Storey(0.5), "First map"), OneMethod("right", Storey(), "Second map")

# A link is read in this order, and whether ρ can be used depends on those before it.
_MODEL: tuple[Setting[Any], ...] = (M, PI0, MU, ALPHA, CORRELATION, BLOCK_SIZE, RHO, TWO_SIDED, DF, MU_SD)
IN_EVERY_VIEW = (VIEW, ALONG, *_MODEL, METHODS, REPS, SEED, LEFT, RIGHT)
# Bars of absolute power look alike, so one scenario opens on the differences.
BY_VIEW = {"sweep": (POWER,), "scenario": (replace(POWER, default="difference"),), "map": (POWER,)}
SETTINGS = (*IN_EVERY_VIEW, POWER)


def power_setting() -> Choice:
    return BY_VIEW[VIEW.value][0]


def _pattern(m: int) -> Scenario:
    return Scenario(m, correlation=CORRELATION.value, block_size=BLOCK_SIZE.value)


def _varied() -> dict[str, tuple[float, ...]]:
    lowest_rho = -1 if CORRELATION.value == "ar1" else 0
    if VIEW.value == "map":
        return {"pi0": steps(0.1, 1, 10), "rho": steps(lowest_rho, 1, 11)}
    sweeps = {
        "rho": steps(lowest_rho, 1, 21),
        "pi0": steps(0, 1, 21),
        "mu": steps(0.5, 5, 19),
        "m": _SWEPT_COUNTS,
        "alpha": (0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2),
    }
    return {ALONG.value: sweeps[ALONG.value]} if VIEW.value == "sweep" else {}


def out_of_view() -> list[str]:
    """A sentence for each value that was asked for, but that the picture's axes do not reach."""
    varied = _varied()
    return [
        f"{one.called} = {number(one.value, ',g')} is not in this picture, which varies {one.called} from "
        f"{number(min(axis), ',g')} to {number(max(axis), ',g')}. Open One scenario to use it."
        for one in _MODEL
        if (axis := varied.get(one.name)) and not min(axis) <= one.value <= max(axis)
    ]


def sliders() -> list[Slider]:
    """For those of the parameters that are held fixed."""
    lowest = _pattern(max(_SWEPT_COUNTS) if "m" in _varied() else M.value).lowest_rho
    correlations = steps(-1, 1, 41) if lowest == -1 else [rho for rho in steps(-1, 1, 101) if rho >= lowest]
    every = (
        LEVEL_SLIDER,
        Slider(MU, EFFECTS),
        Slider(PI0, SHARES),
        Slider(RHO, correlations),
        Slider(M, TEST_COUNTS),
    )
    return [slider for slider in every if slider.setting.name not in _varied()]


def other_controls() -> None:
    if VIEW.value == "map":
        LEFT.menu(RUNNABLE, METHODS.value)
        RIGHT.menu(RUNNABLE, METHODS.value)
    else:
        if VIEW.value == "sweep":
            ALONG.menu()
        METHODS.picker(RUNNABLE)
        METHODS.adder(None if "m" in _varied() else M.value)
        power_setting().menu()
    with st.expander("Model, precision and seed", type="compact"):
        if CORRELATION.menu() == "block":
            BLOCK_SIZE.field()
        TWO_SIDED.toggle()
        DF.field()
        MU_SD.field()
        REPS.stops([1000, 10_000, 100_000, 1_000_000])
        SEED.field()


def requested_experiment(at: SliderValues) -> Experiment:
    """InputError if the settings make a model that does not exist."""
    methods = (LEFT.value, RIGHT.value) if VIEW.value == "map" else METHODS.value
    model = {setting.name: at[setting] for setting in _MODEL}
    return Experiment.of(dict.fromkeys(methods), REPS.value, SEED.value, **model | _varied())


def link_to(experiment: Experiment, label: str, along: str | None = None, power: str | None = None) -> None:
    """A link to the experiment's first scenario, as a sweep or on its own."""
    scenario = experiment.scenarios[0]
    values: dict[Setting[Any], Any] = {VIEW: "sweep", ALONG: along} if along else {VIEW: "scenario"}
    values |= {setting: getattr(scenario, setting.name) for setting in _MODEL if setting.name != along}
    values |= {METHODS: tuple(experiment.procedures), REPS: experiment.reps, SEED: experiment.seed}
    values[POWER] = power
    link("simulate", label, {setting: value for setting, value in values.items() if value is not None})
