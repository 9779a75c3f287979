"""What the pages that simulate share: the limit on a run's size, and its results in words and a table."""

import math

import streamlit as st

from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.measures import MEASURES
from fdrcore.simulation.shared import Snapshot
from fdrcore.simulation.standings import standings
from fdrcore.simulation.wording import with_margin
from fdrcore.text import counted

# p-values times methods, a p-value itself costing about as much as ten methods: a minute or so.
_MOST_WORK = 6e10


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
