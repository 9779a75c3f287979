"""The public functions for one list of p-values."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.array_tests import array_study
from fdrcore.analysis.inputs import Values, as_floats
from fdrcore.analysis.options import OPTION_NAMES
from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.arrays import Bools, Floats
from fdrcore.errors import InputError, checked_alpha, checked_count
from fdrcore.procedures.base import FixedCurve
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import Method, label, parse
from fdrcore.procedures.stepping import passes
from fdrcore.text import listed

_MOST_THRESHOLDS = 10**9


def _study(arguments: dict[str, Any]) -> Study:
    options = {name: value for name, value in arguments.items() if name in OPTION_NAMES}
    return array_study(arguments["p"], axis=arguments["axis"], **options)


def adjust(
    p: Values,
    method: Method = "storey",
    alpha: float = 0.05,
    n_tests: int | None = None,
    *,
    weights: Values | None = None,
    importance: Values | None = None,
    by: Values | None = None,
    axis: int | None = None,
    n_tests_each: int | None = None,
    covariate: Values | None = None,
    seed: int = 0,
    select_families: bool = False,
    skip_zeros: bool = False,
    confirm: str | Iterable[str] | None = None,
) -> Result:
    """Find the discoveries among p-values, and their adjusted p-values.

    The default, Storey with λ = α, is proved to control the FDR for independent tests.

    Args:
        p: A list, array, Series or DataFrame. Of any shape, it is one family, and results have its shape.
            A missing value is not a test, and keeps its place.
        method: A procedure object, a key, or "key:name=value,name=value".
        alpha: The level, between 0 and 1.
        n_tests: The total number of tests, if `p` holds only the smallest. The rest count as p = 1.
        weights: Prior weights, 0 or more, which favour some tests. For lsu and storey.
        importance: Weights above 0 that turn the error rate into the weighted FDR. For lsu and storey.
        by: A group for each test, in one column or several. Each group is then corrected on its own.
        axis: Correct each slice along this axis on its own: 0 for each column, 1 for each row.
        n_tests_each: The total number of tests in each family, if `p` holds only the smallest of each.
        covariate: A number or category for each test, such as mean expression, to learn prior weights from.
            For lsu and storey. Like weights, it must be independent of the p-values of the true nulls: a
            fold change is not.
        seed: Fixes the random folds in which those weights are learned.
        select_families: First select the families that show an effect, then test inside those at a level
            lowered to match. For lsu.
        skip_zeros: Leave out p-values of 0, where they are filler for tests that were never made.
        confirm: Codes of warnings that you know to be false alarms. The methods paragraph records them.

    Example:
        >>> adjust([0.004, None, 0.03, 0.6], "lsu").adjusted.round(3).tolist()
        [0.012, nan, 0.045, 0.6]
    """
    return _study(locals()).adjust(method, alpha)


def compare(
    p: Values,
    methods: Iterable[Method] | None = None,
    alpha: float = 0.05,
    n_tests: int | None = None,
    *,
    weights: Values | None = None,
    importance: Values | None = None,
    by: Values | None = None,
    axis: int | None = None,
    n_tests_each: int | None = None,
    covariate: Values | None = None,
    seed: int = 0,
    select_families: bool = False,
    skip_zeros: bool = False,
    confirm: str | Iterable[str] | None = None,
) -> pd.DataFrame:
    """A row per method: method, label, discoveries, cutoff, pi0, guarantee.

    By default, every method that runs without parameters. Other arguments are as in `adjust`.
    Choosing the method with the most discoveries voids its guarantee.
    """
    return _study(locals()).compare(methods, alpha)


def thresholds(method: Method, m: int, alpha: float = 0.05) -> Floats:
    """Δ(1), …, Δ(m) for a procedure whose thresholds do not depend on the data."""
    procedure = parse(method)
    if not isinstance(procedure, FixedCurve):
        fixed = listed((key for key, entry in REGISTRY.items() if entry.is_fixed_curve), "or")
        raise InputError(
            f"The thresholds of {label(procedure)} depend on the p-values, so run it with adjust. "
            f"For a fixed curve, choose {fixed}."
        )
    m = checked_count("m", m, high=_MOST_THRESHOLDS)
    return procedure.threshold(np.arange(1.0, m + 1), m, checked_alpha(alpha))


def step_up(p: Values, thresholds: Values) -> Bools:
    """Reject the k smallest p-values, k being the largest i with p(i) ≤ thresholds[i−1].

    Give one non-decreasing threshold per p-value that is not missing. Decisions are in input order.
    """
    return _step(p, thresholds, down=False)


def step_down(p: Values, thresholds: Values) -> Bools:
    """As `step_up`, but stop at the first sorted p-value that is above its threshold."""
    return _step(p, thresholds, down=True)


def _step(p: Values, thresholds: Values, down: bool) -> Bools:
    study, curve = array_study(p), as_floats(thresholds, "thresholds")[0]
    if len(curve) != study.m or np.isnan(curve).any() or (curve < 0).any():
        raise InputError(
            f"Give {study.m:,} thresholds, one for each p-value that is not missing, each 0 or more."
        )
    if len(falls := np.flatnonzero(~passes(curve[:-1], curve[1:]))):
        raise InputError(
            f"Thresholds must not decrease, but fall after position {falls[0]}. "
            "List them from the smallest p-value's to the largest's."
        )
    rejected = np.zeros(len(study.p), dtype=bool)
    count = Ranked.complete(study.sorted_p).steps(lambda i: curve[i.astype(int) - 1], down)
    rejected[study.order[: int(count)]] = True
    return rejected.reshape(study.tests.arrangement.shape)
