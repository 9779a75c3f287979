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
    """What `adjust` returns. Arrays are laid out as the input, and `rejected == (adjusted <= alpha)`."""

    method: Procedure
    alpha: float
    m: int
    """The number of tests: the p-values that are not missing, or the total that was given."""
    n_rejected: int
    cutoff: float | None
    """The largest rejected p-value."""
    pi0: float | None
    """The π0 that the procedure worked with. Above 1 it is no share: it says how much stricter than LSU."""
    notices: tuple[Notice, ...]
    guarantee: Guarantee = field(repr=False)
    """What is proved for this run, with its weights, covariate and families; `proof` says it in full."""
    citations: tuple[Citation, ...] = field(repr=False)
    """The papers behind this run."""
    p: Floats = field(repr=False)
    adjusted: Floats = field(repr=False)
    rejected: Bools = field(repr=False)
    families: pd.DataFrame | None = field(repr=False)
    """A row per family, if any: family, tests, discoveries, cutoff, pi0; and selected, if selecting."""
    learned_weights: pd.DataFrame | None = field(repr=False)
    """With a covariate, a row per group of it: group, low, median, high, tests and weight.

    The weights average 1 over the tests. low, median and high are NaN for a category and for the group
    "missing". Several families add a first column, family.
    """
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
        """Columns p, adjusted and rejected, under the labels of the Series or DataFrame that was passed.

        For a DataFrame, `to_frame()["adjusted"]` is a DataFrame like it.
        """
        return self.tests.arrangement.frame(
            {"p": self.p, "adjusted": self.adjusted, "rejected": self.rejected}
        )
