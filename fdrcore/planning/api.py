"""`sample_size`, and what it returns."""

import warnings
from dataclasses import dataclass

import pandas as pd

from fdrcore.planning.performance import Performance
from fdrcore.planning.question import Assumptions, Question
from fdrcore.planning.search import full_search, rough_search, smallest_enough
from fdrcore.procedures.guarantees import Standing
from fdrcore.procedures.specs import Method, label, runnable
from fdrcore.simulation.standings import standing_in
from fdrcore.simulation.verdicts import CLEARLY_OVER, exceeding
from fdrcore.simulation.wording import ERRORS_IN_MARGIN, with_margin
from fdrcore.text import percent


@dataclass(frozen=True, repr=False)
class SampleSize:
    """The answer of `sample_size`.

    Attributes
    ----------
    n : int
        Subjects in each group, or pairs.
    power : float
        The average share of the real effects that is found with n.
    fdr : float
        The method's simulated false discovery rate with n.
    exceeds_alpha : bool
        Whether that is above α beyond simulation error.
    table : pandas.DataFrame
        A row for each n tried, in rising order.

    Examples
    --------
    >>> import fdrcore
    >>> plan = fdrcore.sample_size(effect=1, pi0=0.5)
    >>> plan.n, plan.exceeds_alpha
    (22, False)
    """

    question: Question
    answer: Performance
    tried: tuple[Performance, ...]

    @property
    def n(self) -> int:
        return self.answer.n

    @property
    def power(self) -> float:
        return self.answer.power

    @property
    def fdr(self) -> float:
        return self.answer.fdr

    @property
    def exceeds_alpha(self) -> bool:
        scenario = self.question.assumptions.scenario(self.n)
        # Where there is a proof, an excess can only be noise.
        if standing_in(self.question.method, scenario) is Standing.PROVED:
            return False
        return bool(exceeding(pd.DataFrame([vars(self.answer) | {"alpha": scenario.alpha}])).item())

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(map(vars, self.tried)).sort_values("n", ignore_index=True)

    def __repr__(self) -> str:
        flag = ", exceeds_alpha=True" if self.exceeds_alpha else ""
        return f"SampleSize(n={self.n}, power={self.power:.3f}, fdr={self.fdr:.3f}{flag})"


def excess_sentence(plan: SampleSize) -> str:
    """Says so if the FDR is above α, or looks it and is too rough to be cleared. Otherwise empty."""
    method, alpha, row = plan.question.method, plan.question.assumptions.alpha, plan.answer
    if standing_in(method, plan.question.assumptions.scenario(plan.n)) is Standing.PROVED:
        return ""
    may_exceed = row.fdr > alpha and row.fdr + ERRORS_IN_MARGIN * row.fdr_se > CLEARLY_OVER * alpha
    if not plan.exceeds_alpha and not may_exceed:
        return ""
    return (
        f"{label(method)} {'exceeds' if plan.exceeds_alpha else 'may exceed'} the {percent(alpha)} level in "
        f"this design: its false discovery rate is {with_margin(row.fdr, row.fdr_se)}."
    )


def from_search(question: Question, tried: list[Performance]) -> SampleSize:
    return SampleSize(question, smallest_enough(question, tried), tuple(tried))


def answered(question: Question) -> SampleSize:
    return from_search(question, list(full_search(question, rough_search(question))))


def sample_size(
    effect: float,
    pi0: float,
    power: float = 0.8,
    *,
    method: Method = "lsu",
    alpha: float = 0.05,
    m: int = 1000,
    rho: float = 0,
    effect_sd: float = 0,
    paired: bool = False,
    seed: int = 0,
) -> SampleSize:
    """Find how many subjects a study of many two-sided t-tests needs.

    The answer is the smallest n at which the method finds, on average, the share `power` of the real
    effects. It comes from simulating the method itself on m tests.

    Parameters
    ----------
    effect : float
        The standardised effect: the difference in means over the standard deviation within a group
        (Cohen's d), or for pairs, over that of the differences.
    pi0 : float
        The share of the tests that have no effect.
    power : float
        The target.
    method : str or procedure
        As in `adjust`. The oracle gets the true π0 unless it is given one.
    alpha : float
        The level.
    m : int
        The number of tests.
    rho : float
        The correlation between any two of the outcomes.
    effect_sd : float
        The real effects are normal around `effect`, with this standard deviation.
    paired : bool
        Pairs, or one sample, in place of two groups of equal size.
    seed : int
        Fixes the result.

    Returns
    -------
    SampleSize
        With `n`, the subjects in each group or the pairs; the `power` and `fdr` that they give;
        `exceeds_alpha`; and `table`, a row for each n tried.

    Raises
    ------
    InputError
        If no n up to a million reaches the target.

    Warns
    -----
    UserWarning
        If the method's FDR exceeds `alpha` in this design, or may do.

    References
    ----------
    Jung, S.-H. (2005). Sample size for FDR-control in microarray data analysis. Bioinformatics 21,
    3097–3104. Its formula plans for ``method="oracle"``, and so asks for too few with "lsu".

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.sample_size(effect=1, pi0=0.9).n
    30

    One uncorrected test needs the textbook's number:

    >>> fdrcore.sample_size(0.5, pi0=0, m=1, method="uncorrected").n
    64
    """
    assumptions = Assumptions(effect, pi0, alpha, m, rho, effect_sd, paired)
    plan = answered(Question(assumptions, runnable(method), power, seed))
    if excess := excess_sentence(plan):
        warnings.warn(f"{excess} Plan with a method that holds it.", stacklevel=2)
    return plan
