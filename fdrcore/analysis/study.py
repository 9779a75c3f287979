"""Tests and options, sorted once, ready for any procedure at any level."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fdrcore.analysis.backing import citations_as_run, guarantee_as_run
from fdrcore.analysis.covariate import CrossWeighting, learned_weights
from fdrcore.analysis.family import Family, Tally, checked_total, clip_to_decisions, split
from fdrcore.analysis.labels import Groups
from fdrcore.analysis.options import NO_OPTIONS, Options
from fdrcore.analysis.ordering import sort_with_order
from fdrcore.analysis.remarks import for_method, result_notices
from fdrcore.analysis.result import Result
from fdrcore.analysis.rounded import largest_unrounded, rounding_notice
from fdrcore.analysis.selecting import FamilySelection
from fdrcore.analysis.study_notices import study_notices, unconfirmed
from fdrcore.analysis.tests import Tests, WeightRole
from fdrcore.arrays import Bools, Floats
from fdrcore.diagnostics.notices import Notice
from fdrcore.diagnostics.outcome import Role
from fdrcore.errors import InputError, checked_alpha
from fdrcore.messages import Remedy
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.guarantees import Guarantee
from fdrcore.procedures.specs import Method, label, runnable, runnable_list


class Study:
    """Whatever shape the p-values came in, arrays here are flat."""

    def __init__(self, tests: Tests, options: Options = NO_OPTIONS) -> None:
        options = options.with_labels(tests.label_of)
        options.check()
        self.zeros_left_out = int(tests.zeros.sum()) if options.skip_zeros else 0
        if self.zeros_left_out:
            tests = tests.without_zeros()
        self.tests, self.options = tests, options
        self.sorted_p, self.order = sort_with_order(tests.p)
        if self.zeros_left_out and not len(self.order):
            keep = Remedy("Keep the zeros", {"skip_zeros": False})
            raise InputError("Every p-value is 0, so leaving the zeros out leaves no test.", keep)
        self._groups = tests.families(options)
        self.families = split(self.sorted_p, self.order, self._groups, options.n_tests_each)
        self.m = sum(family.data.m for family in self.families)
        if options.n_tests is not None:
            self.m = checked_total(options.n_tests, self.m, "n_tests")
        if self.is_truncated:
            options.check_truncated()
            if options.n_tests is not None:
                self.families = [self.families[0].truncated_from(self.m)]
        self._companions: dict[Role, Floats | Groups] = {}
        if options.weights_given:
            prior, importance = self._weights("weights"), self._weights("importance")
            self.families = [family.with_weights(prior, importance) for family in self.families]
        if options.covariate is not None:
            self._companions["covariate"] = tests.covariate(options.covariate)

    def _weights(self, role: WeightRole) -> Floats:
        if (column := getattr(self.options, role)) is None:
            return np.ones(len(self.p))
        self._companions[role] = weights = self.tests.weights(column, role)
        return weights

    @property
    def p(self) -> Floats:
        """The p-values in their source's order, with NaN where there is no test."""
        return self.tests.p

    @property
    def reading(self) -> str:
        """Where the p-values came from, in one line."""
        return self.tests.provenance.reading

    @property
    def is_truncated(self) -> bool:
        """Whether there were more tests than are listed."""
        return self.m > len(self.sorted_p)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What should be known about these tests, whatever the method; the most serious first."""
        return study_notices(self, self._groups, self._companions, self._cross_weightings)

    def guarantee(self, procedure: Procedure, alpha: float) -> Guarantee:
        """The procedure's guarantee, as changed by this study's weights, covariate and families."""
        return guarantee_as_run(self.options, len(self.families), self.is_cross_weighted, procedure, alpha)

    @cached_property
    def _family_selection(self) -> FamilySelection:
        return FamilySelection.of(self.families)

    @cached_property
    def _cross_weightings(self) -> list[CrossWeighting]:
        if (covariate := self._companions.get("covariate")) is None:
            return []
        return [
            CrossWeighting.of(family, covariate, len(self.p), self.options.seed) for family in self.families
        ]

    @property
    def is_cross_weighted(self) -> bool:
        """Whether the covariate, if there is one, is used in any family."""
        return any(one.runs for one in self._cross_weightings)

    @cached_property
    def _rounded_up(self) -> "Study | None":
        """The same study with each rounded p-value as large as it can have been."""
        if (p := largest_unrounded(self.tests)) is None:
            return None
        return Study(self.tests.with_p(p), replace(self.options, skip_zeros=False))

    def _rounding_notices(self, procedure: Procedure, alpha: float, rejected: Bools) -> Iterator[Notice]:
        if rejected.any() and self._rounded_up is not None:
            at_risk = rejected & ~self._rounded_up.rejected(procedure, alpha)
            if at_risk.any():
                yield rounding_notice(self.tests, self.order[at_risk[self.order]])

    def families_as_run(self, procedure: Procedure, alpha: float) -> list[Family]:
        """`families`, with the weights learned or the level chosen for this procedure at this α.

        Their `data`, `curve` and `tally` are what decided, and so what a figure must draw.
        """
        self.options.check_method(procedure)
        if self.options.select_families:
            return self._family_selection.at(alpha)
        return [one.ranked(procedure, alpha) for one in self._cross_weightings] or self.families

    def _run(self, procedure: Procedure, alpha: float) -> tuple[list[Family], list[Tally]]:
        families = self.families_as_run(procedure, alpha)
        return families, [family.tally(procedure, alpha) for family in families]

    def tally(self, procedure: Procedure, alpha: float) -> Tally:
        return Tally.over(self._run(procedure, alpha)[1])

    def rejected(self, procedure: Procedure, alpha: float) -> Bools:
        return self._mark(*self._run(procedure, alpha))

    def _mark(self, families: list[Family], tallies: list[Tally]) -> Bools:
        rejected = np.zeros(len(self.p), dtype=bool)
        for family, tally in zip(families, tallies, strict=True):
            rejected[family.positions[: tally.discoveries]] = True
        return rejected

    def adjust(self, method: Method = "storey", alpha: float = 0.05) -> Result:
        r"""Find the discoveries among these tests, and their adjusted p-values.

        Parameters
        ----------
        method : str or procedure, default "storey"
            A key such as "lsu", a key with parameters such as "storey:lam=0.5", or an object such as
            `Storey(lam=0.5)`. `fdrcore methods` lists the keys.
        alpha : float, default 0.05
            The level, between 0 and 1: the error rate to hold.

        Returns
        -------
        Result
            As from `fdrcore.adjust`.

        Examples
        --------
        >>> import fdrcore
        >>> data = fdrcore.read_table(b"gene,pvalue,padj\nA,0.004,0.012\nB,0.03,0.045\nC,0.6,0.6\n")
        >>> data.adjust("lsu").n_rejected
        2
        """
        procedure, alpha = runnable(method), checked_alpha(alpha)
        families, tallies = self._run(procedure, alpha)
        levels = (
            self._family_selection.adjusted()
            if self.options.select_families
            else [family.adjusted(procedure, alpha) for family in families]
        )
        adjusted = np.full(len(self.p), np.nan)
        for family, own, tally in zip(families, levels, tallies, strict=True):
            adjusted[family.positions] = clip_to_decisions(own, alpha, tally.discoveries)
        total, shape = Tally.over(tallies), self.tests.arrangement.shape
        rejected = self._mark(families, tallies)
        notices = [
            *(for_method(notice, tallies) for notice in self.notices),
            *self.tests.notices_on_result(total.discoveries, alpha),
            *result_notices(procedure, alpha, families, tallies, self.options),
            *self._rounding_notices(procedure, alpha, rejected),
        ]
        return Result(
            method=procedure,
            alpha=alpha,
            m=self.m,
            n_rejected=total.discoveries,
            cutoff=total.cutoff,
            pi0=total.pi0,
            notices=unconfirmed(notices, self.options),
            guarantee=self.guarantee(procedure, alpha),
            citations=citations_as_run(self.options, self.is_cross_weighted, procedure),
            p=self.p.reshape(shape),
            adjusted=adjusted.reshape(shape),
            rejected=rejected.reshape(shape),
            families=self._family_table(tallies) if self.options.grouped else None,
            learned_weights=learned_weights(self._cross_weightings, procedure, alpha)
            if self._cross_weightings
            else None,
            study=self,
            _families=families,
        )

    def _family_table(self, tallies: list[Tally]) -> pd.DataFrame:
        rows = [
            {"family": family.name, "tests": family.data.m, **asdict(tally)}
            for family, tally in zip(self.families, tallies, strict=True)
        ]
        table = pd.DataFrame(rows).astype({"cutoff": float, "pi0": float})
        # A family is selected exactly when it has a discovery.
        return table.assign(selected=table["discoveries"] > 0) if self.options.select_families else table

    def compare(self, methods: Iterable[Method] | None = None, alpha: float = 0.05) -> pd.DataFrame:
        r"""Count the discoveries of several methods on these tests.

        Parameters
        ----------
        methods : list of str or procedure, optional
            By default, every method that runs without parameters and takes these options.
        alpha : float, default 0.05
            The level, between 0 and 1: the error rate to hold.

        Returns
        -------
        pandas.DataFrame
            As from `fdrcore.compare`.

        Examples
        --------
        >>> import fdrcore
        >>> data = fdrcore.read_table(b"gene,pvalue,padj\nA,0.004,0.012\nB,0.03,0.045\nC,0.6,0.6\n")
        >>> data.compare(["holm", "lsu"])["discoveries"].tolist()
        [1, 2]
        """
        alpha = checked_alpha(alpha)
        rows = [
            {
                "method": given,
                "label": label(procedure),
                **asdict(self.tally(procedure, alpha)),
                "guarantee": self.guarantee(procedure, alpha).brief,
            }
            for given, procedure in runnable_list(self.options.usable_methods if methods is None else methods)
        ]
        return pd.DataFrame(rows).astype({"cutoff": float, "pi0": float})
