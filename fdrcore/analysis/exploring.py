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
    """A row per method and level: method, label, alpha, discoveries. A λ left at its default follows α."""
    study, levels = as_study(p), [checked_alpha(alpha) for alpha in alphas]
    rows = [
        (given, label(procedure), alpha, study.tally(procedure, alpha).discoveries)
        for given, procedure in runnable_list(methods)
        for alpha in levels
    ]
    return pd.DataFrame(rows, columns=["method", "label", "alpha", "discoveries"])


def differences(p: Values | Study, first: Method, second: Method, alpha: float = 0.05) -> pd.DataFrame:
    """The tests that only one of two methods finds, smallest p first: position, p, found_by."""
    study, alpha, pair = as_study(p), checked_alpha(alpha), (runnable(first), runnable(second))
    by_first, by_second = (study.rejected(procedure, alpha) for procedure in pair)
    positions = study.order[(by_first != by_second)[study.order]]
    found_by = np.where(by_first[positions], label(pair[0]), label(pair[1]))
    return pd.DataFrame({"position": positions, "p": study.p[positions], "found_by": found_by})


def pi0_by_lambda(p: Values | Study, lambdas: Iterable[float] | None = None) -> pd.DataFrame:
    """Storey's estimate of π0 over all the tests, unweighted, with its binomial standard error."""
    study = as_study(p)
    data = Ranked.smallest_of(study.sorted_p, study.m)
    grid = np.arange(1, 96) / 100 if lambdas is None else np.array(list(lambdas))
    pi0 = np.array([Storey(lam).estimated_pi0(data, lam).item() for lam in grid])
    above = np.minimum(pi0 * (1 - grid), 1)
    return pd.DataFrame(
        {"lam": grid, "pi0": pi0, "pi0_se": np.sqrt(above * (1 - above) / study.m) / (1 - grid)}
    )


def stages(p: Values | Study, method: Method, alpha: float = 0.05) -> pd.DataFrame:
    """What each stage of a two-stage method did: stage, label, level, discoveries, pi0."""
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
    """With this confidence, at least so many of the selected tests are real effects.

    The bound holds for all selections at once, so `selected`, a mask over `p`, may be chosen after looking.
    It needs independent or PRDS tests, pools any families and ignores weights (Goeman, Meijer, Krebs and
    Solari, 2019).

    `p` must hold every test, or `n_tests` give their number: the top hits of pure noise would all pass for
    real. So a warning that blocks `adjust`'s result raises InputError here, unless it is in `confirm`.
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
    """The π0 and μ under which the simulation's p-values look most like these."""
    study = as_study(p)
    return fitted(study.sorted_p, study.m, two_sided)
