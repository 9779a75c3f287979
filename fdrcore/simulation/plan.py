"""The former home of `Experiment`, for the modules that still import it from here."""

from fdrcore.simulation.experiment import GRID_PARAMETERS, OPTIONS, run_block
from fdrcore.simulation.experiment import Experiment as Plan

__all__ = ["GRID_PARAMETERS", "OPTIONS", "Plan", "run_block"]
