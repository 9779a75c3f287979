"""Choosing a method and checking a result. Wherever p-values are taken, a table from `read_table` will do."""

from fdrcore.analysis.advice import recommend
from fdrcore.analysis.exploring import (
    differences,
    discoveries_by_alpha,
    fit_model,
    pi0_by_lambda,
    stages,
    true_discoveries,
)
from fdrcore.measurements.api import check_dependence
from fdrcore.simulation.stress import stress_test
from fdrcore.tables.agreement import check_adjusted

__all__ = [
    "check_adjusted",
    "check_dependence",
    "differences",
    "discoveries_by_alpha",
    "fit_model",
    "pi0_by_lambda",
    "recommend",
    "stages",
    "stress_test",
    "true_discoveries",
]
