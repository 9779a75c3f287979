"""Looking behind a count: other levels, other methods, the estimate of π0, the stages."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from fdrcore.analysis.array_tests import array_study, as_study
from fdrcore.analysis.inputs import Values, checked_mask
from fdrcore.analysis.options import several
from fdrcore.analysis.study import Study
from fdrcore.diagnostics.blocking import overruling, unresolved
from fdrcore.diagnostics.fit import Fit, fitted
from fdrcore.errors import InputError, checked_alpha, checked_number
from fdrcore.procedures.hommel import hommel_h
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.specs import Method, label, runnable, runnable_list
from fdrcore.procedures.stepping import with_tolerance


def discoveries_by_alpha(
    p: Values | Study, methods: Iterable[Method], alphas: Iterable[float]
) -> pd.DataFrame:
    """Count each method's discoveries at each of several levels.

    A λ that is left at its default follows the level.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    methods : list of str or procedure
        As for `adjust`.
    alphas : list of float
        The levels.

    Returns
    -------
    pandas.DataFrame
        A row for each method and level: method, label, alpha and discoveries.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.explore.discoveries_by_alpha(p, ["lsu"], [0.01, 0.05, 0.1])["discoveries"].tolist()
    [1, 4, 6]
    """
    study, levels = as_study(p), [checked_alpha(alpha) for alpha in alphas]
    rows = [
        (given, label(procedure), alpha, study.tally(procedure, alpha).discoveries)
        for given, procedure in runnable_list(methods)
        for alpha in levels
    ]
    return pd.DataFrame(rows, columns=["method", "label", "alpha", "discoveries"])


def differences(p: Values | Study, first: Method, second: Method, alpha: float = 0.05) -> pd.DataFrame:
    """List the tests that only one of two methods finds.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    first, second : str or procedure
        The methods, as for `adjust`.
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    pandas.DataFrame
        A row for each such test, smallest p-value first: position (in `p`, from 0), p and found_by.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.explore.differences(p, "lsu", "storey")
       position      p  found_by
    0         4  0.035  Storey-α
    1         5  0.044  Storey-α
    """
    study, alpha, pair = as_study(p), checked_alpha(alpha), (runnable(first), runnable(second))
    by_first, by_second = (study.rejected(procedure, alpha) for procedure in pair)
    positions = study.order[(by_first != by_second)[study.order]]
    found_by = np.where(by_first[positions], label(pair[0]), label(pair[1]))
    return pd.DataFrame({"position": positions, "p": study.p[positions], "found_by": found_by})


def pi0_by_lambda(p: Values | Study, lambdas: Iterable[float] | None = None) -> pd.DataFrame:
    """Estimate π₀, the share of true nulls, as Storey does at each tuning level λ.

    All the tests are pooled, and weights are ignored. A small λ overestimates π₀; a large one is less
    biased, but noisier.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    lambdas : list of float, optional
        By default 0.01, 0.02, …, 0.95.

    Returns
    -------
    pandas.DataFrame
        A row for each λ: lam, pi0, and pi0_se, its binomial standard error for independent tests.

    References
    ----------
    Storey, J. D., Taylor, J. E. and Siegmund, D. (2004). Strong control, conservative point estimation
    and simultaneous conservative consistency of false discovery rates: a unified approach. Journal of
    the Royal Statistical Society, Series B 66, 187–205.

    Examples
    --------
    >>> import fdrcore
    >>> import numpy as np
    >>> p = np.r_[np.linspace(0.0001, 0.002, 50), np.linspace(0.003, 1, 200)]
    >>> fdrcore.explore.pi0_by_lambda(p, [0.05, 0.5]).round(2)
        lam   pi0  pi0_se
    0  0.05  0.80    0.03
    1  0.50  0.81    0.06
    """
    study = as_study(p)
    data = Ranked.smallest_of(study.sorted_p, study.m)
    grid = np.arange(1, 96) / 100 if lambdas is None else np.array(list(lambdas))
    pi0 = np.array([Storey(lam).estimated_pi0(data, lam).item() for lam in grid])
    above = np.minimum(pi0 * (1 - grid), 1)
    return pd.DataFrame(
        {"lam": grid, "pi0": pi0, "pi0_se": np.sqrt(above * (1 - above) / study.m) / (1 - grid)}
    )


def stages(p: Values | Study, method: Method, alpha: float = 0.05) -> pd.DataFrame:
    """Show what each stage of a two-stage method did.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    method : str or procedure
        One with two stages, such as "br2s", "tsbky" or "brdep".
    alpha : float, default 0.05
        The level, between 0 and 1: the error rate to hold.

    Returns
    -------
    pandas.DataFrame
        A row for each stage: stage, label, level, discoveries and pi0.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.explore.stages(p, "br2s")[["stage", "label", "discoveries"]]
       stage    label  discoveries
    0      1  BR-1S-α            6
    1      2  BR-2S-α            6
    """
    study, procedure, alpha = as_study(p), runnable(method), checked_alpha(alpha)
    if (first_stage := procedure.first_stage(alpha)) is None:
        raise InputError(f"{label(procedure)} has only one stage. Choose a two-stage method, such as br2s.")
    first, level = first_stage
    rows = [
        (stage, label(run), at, (tally := study.tally(run, at)).discoveries, tally.pi0)
        for stage, run, at in ((1, first, level), (2, procedure, alpha))
    ]
    return pd.DataFrame(rows, columns=["stage", "label", "level", "discoveries", "pi0"]).astype(
        {"pi0": float}
    )


def _with_total(p: Values | Study, n_tests: int | None, confirm: tuple[str, ...]) -> Study:
    if not isinstance(p, Study):
        return array_study(p, n_tests, confirm=confirm)
    if n_tests is None and not confirm:
        return p
    total = p.options.n_tests if n_tests is None else n_tests
    return Study(p.tests, replace(p.options, n_tests=total, confirm=(*p.options.confirm, *confirm)))


def true_discoveries(
    p: Values | Study,
    selected: Values,
    confidence: float = 0.95,
    *,
    n_tests: int | None = None,
    confirm: str | Iterable[str] | None = None,
) -> int:
    """Give a lower confidence bound for the number of real effects among some of the tests.

    The bound holds for all selections at once, so the tests may be chosen after looking. It needs
    independent or positively dependent (PRDS) tests. Families are pooled, and weights are ignored.

    Parameters
    ----------
    p : array_like or table
        Every test that was run, not only the discoveries.
    selected : array_like of bool
        Whether each test is in the selection.
    confidence : float, default 0.95
        The chance that the bound holds.
    n_tests : int, optional
        The total number of tests, if `p` holds only the smallest p-values.
    confirm : str or list of str, optional
        The codes of blocking warnings that you know to be false alarms.

    Returns
    -------
    int
        At least so many of the selected tests are real effects.

    Raises
    ------
    InputError
        While a warning blocks the p-values: without their total, the top hits of pure noise would all
        pass for real.

    References
    ----------
    Goeman, J. J., Meijer, R. J., Krebs, T. J. P. and Solari, A. (2019). Simultaneous control of all
    false discovery proportions in large-scale multiple hypothesis testing. Biometrika 106, 841–856.

    Examples
    --------
    >>> import fdrcore
    >>> import numpy as np
    >>> p = np.r_[np.linspace(0.0001, 0.002, 50), np.linspace(0.003, 1, 200)]
    >>> fdrcore.explore.true_discoveries(p, p <= 0.002)
    42
    """
    alpha = 1 - checked_number("confidence", confidence, 0, 1)
    study = _with_total(p, n_tests, several(confirm))
    if blocking := unresolved(study.notices):
        raise InputError(
            f"No lower confidence bound can be given. {blocking[0].cause}",
            *blocking[0].remedies,
            *overruling(blocking[0], study.options.confirm),
        )
    chosen = study.sorted_p[checked_mask(selected, study.tests.arrangement, "selected")[study.order]]
    h = hommel_h(Ranked.smallest_of(study.sorted_p, study.m), alpha).item()
    u = np.arange(1, len(chosen) + 1)
    return int((1 - u + (h * chosen).searchsorted(with_tolerance(u * alpha), "right")).max(initial=0))


def fit_model(p: Values | Study, *, two_sided: bool = False) -> Fit:
    """Find the simulation's settings under which its p-values look most like these.

    Parameters
    ----------
    p : array_like or table
        The p-values, or what `read_table`, `compare_groups` or `read_measurements` returns.
    two_sided : bool, default False
        Whether the p-values are two-sided.

    Returns
    -------
    Fit
        The share of true nulls and the size of the effects, by binned maximum likelihood.

    Examples
    --------
    >>> import fdrcore
    >>> import numpy as np
    >>> p = np.r_[np.linspace(0.0001, 0.002, 50), np.linspace(0.003, 1, 200)]
    >>> round(fdrcore.explore.fit_model(p).pi0, 1)
    0.8
    """
    study = as_study(p)
    return fitted(study.sorted_p, study.m, two_sided)
