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

    The default, Storey's procedure with λ = α, is proved to hold the false discovery rate (FDR) at
    `alpha` for independent tests.

    Parameters
    ----------
    p : array_like
        The p-values: a list, array, Series or DataFrame, or test results from SciPy. Whatever its
        shape, it is one family of tests. A missing value is not a test, and keeps its place.
    method : str or procedure, default "storey"
        A key such as "lsu", a key with parameters such as "storey:lam=0.5", or an object such as
        `Storey(lam=0.5)`. `fdrcore methods` lists the keys.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.
    n_tests : int, optional
        The total number of tests, if `p` holds only the smallest p-values. The rest count as p = 1.
    weights : array_like, optional
        Prior weights, 0 or more, which favour some tests. For "lsu" and "storey".
    importance : array_like, optional
        Weights above 0 that say how much each discovery counts. The error rate becomes the weighted
        FDR. For "lsu" and "storey".
    by : array_like, optional
        A group for each test, in one column or several. Each group is a family, corrected on its own.
    axis : int, optional
        Correct each slice along this axis on its own: 0 for each column, 1 for each row.
    n_tests_each : int, optional
        The total number of tests in each family, if `p` holds only the smallest p-values of each.
    covariate : array_like, optional
        A number or category for each test, such as mean expression, to learn prior weights from. For
        "lsu" and "storey".
    seed : int, default 0
        Fixes the random folds in which those weights are learned.
    select_families : bool, default False
        First select the families that show an effect, then test inside those at a level lowered to
        match. For "lsu".
    skip_zeros : bool, default False
        Leave out p-values of exactly 0, where they only fill the place of tests that were not run.
    confirm : str or list of str, optional
        The codes of blocking warnings that you know to be false alarms. The methods paragraph records
        them.

    Returns
    -------
    Result
        The decisions and adjusted p-values, in the order and shape of `p`. Read its `notices`.

    Raises
    ------
    InputError
        For a value that is no p-value, or options that cannot be combined.

    Notes
    -----
    Weights and covariates must be independent of the p-values of the true null hypotheses. Mean
    expression usually is; a fold change or a standard error from few samples is not.

    References
    ----------
    Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and
    powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B 57,
    289–300.

    Storey, J. D., Taylor, J. E. and Siegmund, D. (2004). Strong control, conservative point estimation
    and simultaneous conservative consistency of false discovery rates: a unified approach. Journal of
    the Royal Statistical Society, Series B 66, 187–205.

    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.adjust(p, "lsu").adjusted.round(3).tolist()
    [0.008, 0.032, 0.032, 0.042, 0.056, 0.059, 0.343, 0.8]

    Storey's procedure sees that few of these can be true nulls, and finds more:

    >>> fdrcore.adjust(p, "lsu").n_rejected, fdrcore.adjust(p, "storey").n_rejected
    (4, 6)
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
    """Count the discoveries of several methods on the same p-values.

    This is for understanding. Choosing the method with the most discoveries voids its guarantee.

    Parameters
    ----------
    p : array_like
        The p-values, as for `adjust`.
    methods : list of str or procedure, optional
        By default, every method that runs without parameters and takes these options.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.
    n_tests, weights, importance, by, axis, n_tests_each : optional
        As for `adjust`.
    covariate, seed, select_families, skip_zeros, confirm : optional
        As for `adjust`.

    Returns
    -------
    pandas.DataFrame
        A row for each method, with the columns method, label, discoveries, cutoff (the largest rejected
        p-value), pi0 and guarantee.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.compare(p, ["bonferroni", "lsu", "storey"])[["label", "discoveries"]]
                    label  discoveries
    0          Bonferroni            1
    1  Benjamini-Hochberg            4
    2            Storey-α            6
    """
    return _study(locals()).compare(methods, alpha)


def thresholds(method: Method, m: int, alpha: float = 0.05) -> Floats:
    """Give the critical values of a procedure whose thresholds do not depend on the data.

    Parameters
    ----------
    method : str or procedure
        One with a fixed curve, such as "lsu", "aorc" or "br1s".
    m : int
        The number of tests.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    numpy.ndarray
        The threshold collection Δ(1), …, Δ(m): what the smallest p-value is compared with, the second
        smallest, and so on.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.thresholds("lsu", m=5).round(3).tolist()
    [0.01, 0.02, 0.03, 0.04, 0.05]
    >>> fdrcore.thresholds("aorc", m=5).round(3).tolist()
    [0.012, 0.032, 0.07, 0.167, 1.0]
    """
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
    """Reject every test up to the last sorted p-value that is at or under its threshold.

    Parameters
    ----------
    p : array_like
        The p-values, in any order.
    thresholds : array_like
        One for each p-value that is not missing, from the smallest p-value's to the largest's. They
        must not decrease.

    Returns
    -------
    numpy.ndarray of bool
        Whether each test is rejected, in the order and shape of `p`.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.step_up([0.01, 0.03, 0.035], [0.01, 0.02, 0.04]).tolist()
    [True, True, True]
    """
    return _step(p, thresholds, down=False)


def step_down(p: Values, thresholds: Values) -> Bools:
    """Reject every test before the first sorted p-value that is above its threshold.

    Parameters
    ----------
    p : array_like
        The p-values, in any order.
    thresholds : array_like
        One for each p-value that is not missing, from the smallest p-value's to the largest's. They
        must not decrease.

    Returns
    -------
    numpy.ndarray of bool
        Whether each test is rejected, in the order and shape of `p`.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.step_down([0.01, 0.03, 0.035], [0.01, 0.02, 0.04]).tolist()
    [True, False, False]
    """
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
