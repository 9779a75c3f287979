"""Adaptive false discovery rate control.

The names below, with those of `explore` and `theory`, are the public interface. Other submodules are
internal and may change.
"""

from fdrcore import explore, theory
from fdrcore._version import __version__
from fdrcore.analysis.api import adjust, compare, step_down, step_up, thresholds
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.measurements.api import compare_groups, read_measurements
from fdrcore.planning.api import sample_size
from fdrcore.procedures.classic import (
    BY,
    LSU,
    Bonferroni,
    Hochberg,
    Holm,
    HolmSidak,
    Oracle,
    Shape,
    Sidak,
    Uncorrected,
)
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.dependence import BRDep, BRDepHolm
from fdrcore.procedures.hommel import Hommel
from fdrcore.procedures.one_stage import AORC, BR1S, FDR09, GBS
from fdrcore.procedures.plug_in import BKY06, BR2S, TSBKY, Quant, Storey
from fdrcore.procedures.qvalue import QValue
from fdrcore.reports.paragraph import bibtex, methods_paragraph
from fdrcore.reports.saving import save
from fdrcore.simulation.runner import simulate, simulate_iter
from fdrcore.tables.api import read_table

__all__ = [
    "AORC",
    "BKY06",
    "BR1S",
    "BR2S",
    "BY",
    "FDR09",
    "GBS",
    "LSU",
    "TSBKY",
    "BRDep",
    "BRDepHolm",
    "Bonferroni",
    "Custom",
    "Hochberg",
    "Holm",
    "HolmSidak",
    "Hommel",
    "InputError",
    "Notice",
    "Oracle",
    "QValue",
    "Quant",
    "Result",
    "Shape",
    "Sidak",
    "Storey",
    "Uncorrected",
    "__version__",
    "adjust",
    "bibtex",
    "compare",
    "compare_groups",
    "explore",
    "methods_paragraph",
    "read_measurements",
    "read_table",
    "sample_size",
    "save",
    "simulate",
    "simulate_iter",
    "step_down",
    "step_up",
    "theory",
    "thresholds",
]
