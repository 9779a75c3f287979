"""What the pages that simulate share: the limit on a run's size, and its results in words and a table."""

import math
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.measures import MEASURES
from fdrcore.simulation.model import Scenario
from fdrcore.simulation.shared import Snapshot
from fdrcore.simulation.standings import standings
from fdrcore.simulation.wording import with_margin
from fdrcore.text import counted, listed, quoted
from fdrcore.ui.display import safe
from fdrcore.ui.settings import Setting

# In methods applied to one p-value: a minute or so.
_MOST_WORK = 6e10
# What mail programs and social sites add to any link.
_TRACKING = re.compile(r"utm_\w+|\w*clid|mc_[ce]id|_g[al]|ref")


def _cost_of_p_value(scenario: Scenario) -> float:
    """In methods applied to it."""
    if scenario.df is None:
        return 10
    # These build their t statistics test by test, for fewer replications at a time as m grows.
    one_by_one = scenario.rho < 0 or scenario.correlation == "ar1"
    return 30 + scenario.m / 40 if one_by_one else 30


def is_too_big(experiment: Experiment) -> bool:
    each = sum(one.m * (_cost_of_p_value(one) + len(experiment.methods)) for one in set(experiment.scenarios))
    return experiment.reps * each > _MOST_WORK


def status_of(run: Snapshot) -> str:
    return f"From {counted(run.reps, 'simulated study', 'simulated studies')}"


def status_with_margin(run: Snapshot) -> str:
    """For a picture whose caption does not say what ± means."""
    return f"{status_of(run)}; ± is the 95% margin"


def results_table(experiment: Experiment, table: pd.DataFrame) -> None:
    shown = {"Method": table["label"].tolist()}
    for name, title in zip(MEASURES, ("FDR", "Power", "Relative power", "FNR", "FWER"), strict=True):
        pairs = zip(table[name], table[f"{name}_se"], strict=True)
        shown[title] = ["–" if math.isnan(value) else with_margin(value, error) for value, error in pairs]
    st.dataframe(
        shown | {"Guarantee": standings(experiment)},
        hide_index=True,
        height="content",
        alt="Each measure ± its 95% margin of simulation error",
    )


def report_unknown_parameters(settings: Iterable[Setting[Any]]) -> None:
    """A mistyped name would otherwise leave a default in its place, in silence."""
    names = [setting.name for setting in settings]
    strays = [name for name in st.query_params if name not in names and not _TRACKING.fullmatch(name)]
    if strays:
        given = listed((quoted(f"{name}={st.query_params[name]}") for name in strays), most=5)
        verb = "was" if len(strays) == 1 else "were"
        st.warning(safe(f"The link's {given} {verb} ignored. This page takes {listed(names)}."))
