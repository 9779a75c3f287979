"""Tests and options, sorted once, ready for any procedure at any level."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import cached_property

import numpy as np
import pandas as pd

from fdrcore.analysis.backing import citations_as_run, guarantee_as_run
from fdrcore.analysis.covariate import CrossWeighting, learned_weights
from fdrcore.analysis.family import Family, Tally, checked_total, clip_to_decisions, split
from fdrcore.analysis.labels import Groups
from fdrcore.analysis.options import NO_OPTIONS, Options
from fdrcore.analysis.ordering import sort_with_order
from fdrcore.analysis.remarks import result_notices
from fdrcore.analysis.result import Result
from fdrcore.analysis.selecting import FamilySelection
from fdrcore.analysis.tests import Tests, WeightRole
from fdrcore.arrays import Bools, Floats
from fdrcore.diagnostics.checks import data_notices, looks_truncated, truncated_part
from fdrcore.diagnostics.layout import mirrored_pairs, no_group
from fdrcore.diagnostics.notices import Notice, ordered
from fdrcore.diagnostics.outcome import Role, follows_outcome, outcome_notice
from fdrcore.errors import checked_alpha
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.guarantees import Guarantee
from fdrcore.procedures.specs import Method, label, runnable, runnable_list

# On these, a source's own evidence says more than the shape of the p-values does.
_SOURCE_KNOWS_BEST = {"cut-list", "already-adjusted"}


class Study:
    """Whatever shape the p-values came in, arrays here are flat."""

    def __init__(self, tests: Tests, options: Options = NO_OPTIONS) -> None:
        self.tests, self.options = tests, options.with_labels(tests.label_of)
        options = self.options
        options.check()
        self.sorted_p, self.order = sort_with_order(tests.p)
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
        own = list(self.tests.notices(self.options))
        said = {notice.code for notice in own} & _SOURCE_KNOWS_BEST
        general = [notice for notice in self._notices_from_values() if notice.code not in said]
        return self._unconfirmed([*general, *own])

    def _unconfirmed(self, notices: Iterable[Notice]) -> tuple[Notice, ...]:
        return ordered(notice for notice in notices if notice.code not in self.options.confirm)

    def _notices_from_values(self) -> Iterator[Notice]:
        tests = self.tests
        yield from data_notices(
            self.sorted_p,
            len(self.p) - len(self.sorted_p) - tests.set_aside,
            tests.heading,
            self.options.has_total,
            lambda: tests.repeats_explained(self.sorted_p, self.order),
        )
        if not (self.options.has_total or looks_truncated(self.sorted_p)):
            yield from list(filter(None, map(truncated_part, self._partitions())))[:1]
        for role, values in self._companions.items():
            numbers = values.codes if isinstance(values, Groups) else values
            if follows_outcome(self.p, numbers, categorical=isinstance(values, Groups)):
                column = getattr(self.options, role)
                yield outcome_notice(role, column if tests.has_name(column) else None)
        yield from mirrored_pairs(self.p.reshape(tests.arrangement.shape))
        yield from no_group(self._groups.unlabelled_among(self.order) if self._groups else 0)

    def _partitions(self) -> Iterator[list[tuple[object, Floats]]]:
        """Each way in which the tests fall into lists that may have been truncated on their own."""
        yield [(family.name, family.sorted_p) for family in self.families]
        if len(lists := self.tests.lists()) > 1:
            yield [(name, np.sort(p[~np.isnan(p)])) for name, p in lists]

    def guarantee(self, procedure: Procedure, alpha: float) -> Guarantee:
        """The procedure's guarantee, as changed by this study's weights, covariate and families."""
        return guarantee_as_run(self.options, len(self.families), procedure, alpha)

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
        return Result(
            method=procedure,
            alpha=alpha,
            m=self.m,
            n_rejected=total.discoveries,
            cutoff=total.cutoff,
            pi0=total.pi0,
            notices=self._unconfirmed(
                [*self.notices, *result_notices(procedure, alpha, families, tallies, self.options)]
            ),
            guarantee=self.guarantee(procedure, alpha),
            citations=citations_as_run(self.options, procedure),
            p=self.p.reshape(shape),
            adjusted=adjusted.reshape(shape),
            rejected=self._mark(families, tallies).reshape(shape),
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
