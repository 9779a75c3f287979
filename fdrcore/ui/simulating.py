"""What the pages that simulate share: the limit on a run's size, and its results in words and a table."""

import math
import re
from collections.abc import Iterable
from typing import Any

import streamlit as st

from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.measures import MEASURES
from fdrcore.simulation.shared import Snapshot
from fdrcore.simulation.standings import standings
from fdrcore.simulation.wording import with_margin
from fdrcore.text import counted, listed, quoted
from fdrcore.ui.display import safe
from fdrcore.ui.settings import Setting

# p-values times methods, a p-value itself costing about as much as ten methods: a minute or so.
_MOST_WORK = 6e10
# What mail programs and social sites add to any link.
_TRACKING = re.compile(r"utm_\w+|\w*clid|mc_[ce]id|_g[al]|ref")


def is_too_big(experiment: Experiment) -> bool:
    return experiment.size * (10 + len(experiment.methods)) > _MOST_WORK


def status_of(run: Snapshot) -> str:
    return f"From {counted(run.reps, 'simulated study', 'simulated studies')}"


def results_table(experiment: Experiment, estimate: Estimate) -> None:
    table = estimate.table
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
