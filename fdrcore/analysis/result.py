"""The outcome of one procedure on one set of p-values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fdrcore.analysis.family import Family
from fdrcore.analysis.local_fdr import local_fdr, why_not_offered
from fdrcore.analysis.options import Options
from fdrcore.analysis.tests import Tests
from fdrcore.arrays import Bools, Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.procedures.base import Procedure, WithLambda
from fdrcore.procedures.citations import Citation
from fdrcore.procedures.guarantees import Guarantee

if TYPE_CHECKING:
    from fdrcore.analysis.study import Study


@dataclass(frozen=True, eq=False)
class Result:
    """What one method found, with the tests and options that it ran on.

    Arrays have the order and shape of the p-values, and `rejected == (adjusted <= alpha)` always.

    Attributes
    ----------
    p, adjusted : numpy.ndarray
        The raw and adjusted p-values. An adjusted one is the smallest level at which its test is a
        discovery.
    rejected : numpy.ndarray of bool
        Whether each test is a discovery.
    n_rejected : int
        The number of discoveries.
    m : int
        The number of tests: the p-values that are not missing, or the total that was given.
    method : procedure
        The procedure that ran.
    alpha : float
        Its level.
    cutoff : float or None
        The largest rejected p-value.
    pi0 : float or None
        The share of true nulls that an adaptive method worked with. Above 1 it is no share: it says how
        much stricter than Benjamini-Hochberg the method was.
    notices : tuple of Notice
        What should be known before the result is used, the most serious first.
    rank, threshold : numpy.ndarray
        Each test's rank in its family, from 1, and the critical value that its p-value was compared
        with.
    local_fdr : numpy.ndarray
        An estimate, with no guarantee, of the chance that each test is a true null. Under 30
        discoveries it can be far too low.
    why_no_local_fdr : str or None
        For a short or truncated list, the reason that `local_fdr` is all NaN.
    families : pandas.DataFrame or None
        With families, a row for each: family, tests, discoveries, cutoff and pi0; and selected, if they
        were selected.
    learned_weights : pandas.DataFrame or None
        With a covariate, a row for each group of it: group, low, median, high, tests and weight. The
        weights average 1 over the tests. Several families add a first column, family.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> result = fdrcore.adjust(p, "lsu")
    >>> result.n_rejected, result.m, result.cutoff
    (4, 8, 0.021)
    """

    method: Procedure
    alpha: float
    m: int
    n_rejected: int
    cutoff: float | None
    pi0: float | None
    notices: tuple[Notice, ...]
    guarantee: Guarantee = field(repr=False)
    citations: tuple[Citation, ...] = field(repr=False)
    p: Floats = field(repr=False)
    adjusted: Floats = field(repr=False)
    rejected: Bools = field(repr=False)
    families: pd.DataFrame | None = field(repr=False)
    learned_weights: pd.DataFrame | None = field(repr=False)
    study: "Study" = field(repr=False)
    """The tests and options that were run, so that no report can describe another run."""
    _families: Sequence[Family] = field(repr=False)

    @property
    def tests(self) -> Tests:
        return self.study.tests

    @property
    def options(self) -> Options:
        return self.study.options

    @property
    def weighted(self) -> bool:
        """Whether weights took part. A covariate is not used where there is too little to learn from."""
        return self.options.weights_given or self.study.is_cross_weighted

    @property
    def ranked_by_weight(self) -> bool:
        """Whether tests were ranked by p ÷ weight."""
        return self.options.weights is not None or self.study.is_cross_weighted

    @property
    def weights_were_learned(self) -> bool:
        """Whether a covariate gave some tests more weight than others."""
        return self.learned_weights is not None and not np.allclose(self.learned_weights["weight"], 1)

    def _in_input_order(self, values_of: Callable[[Family], Floats]) -> Floats:
        values = np.full(self.p.size, np.nan)
        for family in self._families:
            values[family.positions] = values_of(family)
        return values.reshape(self.p.shape)

    @cached_property
    def rank(self) -> Floats:
        """Each test's place in its family, from 1, by p or by p ÷ prior weight. Ties go in input order."""
        return self._in_input_order(lambda family: np.arange(1.0, len(family.positions) + 1))

    @cached_property
    def threshold(self) -> Floats:
        """The critical value that each raw p-value is compared with: Δ(rank), times any prior weight.

        A step-up also rejects every test ranked before one that passes; a step-down stops at the first
        that fails.
        """
        return self._in_input_order(lambda family: family.thresholds(self.method, self.alpha))

    @property
    def adjusted_for_this_alpha_only(self) -> bool:
        """Whether λ, or the level at which weights were learned, followed α.

        Filtering `adjusted` at another level is then another procedure than running again at that level.
        """
        if isinstance(self.method, WithLambda):
            return self.method.lam_at(self.alpha) == self.alpha
        return self.study.is_cross_weighted

    @property
    def why_no_local_fdr(self) -> str | None:
        """For a short or truncated list, the reason that `local_fdr` is all NaN."""
        return why_not_offered(self._families, self.notices)

    @cached_property
    def local_fdr(self) -> Floats:
        """An estimate, with no guarantee, of the chance that a test with this p-value is a true null.

        Each family has its own, and one under 200 tests has NaN. See also `why_no_local_fdr`.
        """
        if self.why_no_local_fdr:
            return np.full(self.p.shape, np.nan)
        return self._in_input_order(
            lambda family: local_fdr(family, self.p.ravel(), family.tally(self.method, self.alpha).pi0)
        )

    @property
    def weakest_local_fdr(self) -> float | None:
        """The highest local fdr among the discoveries.

        None if there is no discovery or one has no estimate; and with weights or a covariate, where the
        p-value alone does not say how weak a discovery is. Under 30 discoveries it is far too low.
        """
        if not self.n_rejected or self.weighted:
            return None
        highest = float(self.local_fdr[self.rejected].max())
        return None if np.isnan(highest) else highest

    def to_frame(self) -> pd.DataFrame:
        """Put the result in a DataFrame, under the labels that the p-values came with.

        Returns
        -------
        pandas.DataFrame
            The columns p, adjusted and rejected. If the p-values were a DataFrame, `to_frame()["adjusted"]`
            is one like it.

        Examples
        --------
        >>> import fdrcore
        >>> fdrcore.adjust({"mood": 0.004, "sleep": 0.03, "pain": 0.6}, "lsu").to_frame()
                   p  adjusted  rejected
        mood   0.004     0.012      True
        sleep  0.030     0.045      True
        pain   0.600     0.600     False
        """
        return self.tests.arrangement.frame(
            {"p": self.p, "adjusted": self.adjusted, "rejected": self.rejected}
        )
