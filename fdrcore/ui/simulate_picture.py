"""The Simulate page's picture and words, for any values of its sliders."""

import pandas as pd

from fdrcore.errors import InputError
from fdrcore.figures.simulation import map_figure, scenario_figure, sweep_figure
from fdrcore.messages import in_words
from fdrcore.procedures.classic import LSU
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.shared import Snapshot, snapshot
from fdrcore.simulation.standings import standings_sentence
from fdrcore.simulation.verdicts import map_verdict, verdict
from fdrcore.simulation.wording import MARGIN_MEANING, model_line
from fdrcore.ui.figure import Picture, blank
from fdrcore.ui.simulate import ALONG, VIEW, power_setting, requested_experiment
from fdrcore.ui.simulating import is_too_big, status_of
from fdrcore.ui.sliders import SliderValues

_BLANK_HEIGHT = 360


def kept_experiment() -> Experiment | None:
    try:
        return requested_experiment(SliderValues())
    except InputError:
        return None


def results(experiment: Experiment, time_budget: float = 0) -> tuple[Snapshot, Estimate, pd.DataFrame]:
    """The table has each method's difference from Benjamini-Hochberg, which is run even if not chosen."""
    run = snapshot(experiment.including(LSU()), time_budget)
    table = run.estimate.table_against_lsu
    if LSU() not in experiment.procedures:
        table = table[table["method"] != "lsu"]
    return run, run.estimate.narrowed_to(experiment), table


def _before_drag(at: SliderValues, table: pd.DataFrame) -> pd.DataFrame:
    kept = kept_experiment() if at.dragging else None
    return results(kept)[2] if kept and not is_too_big(kept) else table


def draw(at: SliderValues) -> Picture:
    try:
        experiment = requested_experiment(at)
    except InputError as error:
        return blank(_BLANK_HEIGHT, in_words(error))
    if is_too_big(experiment):
        return blank(
            _BLANK_HEIGHT,
            f"That would take {experiment.size:,} p-values, too many to run while you watch. Lower the "
            "number of tests or of simulated studies, or run it from a terminal.",
        )
    run, estimate, table = results(experiment, at.time_budget)
    measure, caption = power_setting().value, f"{standings_sentence(experiment)} {MARGIN_MEANING}."
    if VIEW.value == "scenario":
        figure = scenario_figure(table, measure, estimate.fdp_tail, _before_drag(at, table))
        headline = verdict(estimate)
    elif VIEW.value == "sweep":
        figure, headline = sweep_figure(table, ALONG.value, measure), verdict(estimate, ALONG.value)
    else:
        figure, headline, caption = map_figure(table), map_verdict(table), standings_sentence(experiment)
    status = status_of(run) if run.progress == 1 else f"{status_of(run)} so far"
    return Picture(figure, headline, caption, status, run.progress, model_line(experiment.scenarios))
