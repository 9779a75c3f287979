"""p-values checked and sorted once, ready for any procedure at any level."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import cached_property

import numpy as np
import pandas as pd

from fdrcore.analysis.arrangement import name_of
from fdrcore.analysis.backing import citations_as_run, guarantee_as_run
from fdrcore.analysis.covariate import CrossWeighting, checked_covariate, learned_weights
from fdrcore.analysis.design import Design
from fdrcore.analysis.family import Family, Tally, checked_total, clip_to_decisions, split
from fdrcore.analysis.inputs import Values, checked_p, checked_weights
from fdrcore.analysis.labels import Groups, families_of
from fdrcore.analysis.ordering import sort_with_order
from fdrcore.analysis.remarks import result_notices
from fdrcore.analysis.result import Result
from fdrcore.analysis.selecting import FamilySelection
from fdrcore.arrays import Bools, Floats
from fdrcore.diagnostics.checks import cut_part, data_notices, looks_cut
from fdrcore.diagnostics.layout import mirrored_pairs, no_group
from fdrcore.diagnostics.notices import Notice, ordered
from fdrcore.diagnostics.outcome import Role, follows_outcome, outcome_notice
from fdrcore.errors import checked_alpha, checked_count, checked_switch
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.guarantees import Guarantee
from fdrcore.procedures.specs import Method, label, runnable, runnable_list


class Study:
    def __init__(
        self,
        p: Values,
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
        set_aside: int = 0,
    ) -> None:
        """The arguments are those of `adjust`. Whatever shape the p-values have, arrays here are flat.

        `set_aside` counts missing values that the caller made and explains itself.
        """
        self.p, self.arrangement = checked_p(p)
        self.p.flags.writeable = False
        self._name = name_of(p)
        self._set_aside = set_aside
        self.sorted_p, self.order = sort_with_order(self.p)
        self.design = Design(
            total=n_tests is not None,
            total_each=n_tests_each is not None,
            grouped=by is not None or axis is not None,
            prior=weights is not None,
            importance=importance is not None,
            covariate=covariate is not None,
            selecting=checked_switch("select_families", select_families),
        )
        self.design.check()
        self.weighted, self.grouped = self.design.weighted, self.design.grouped
        self.total_known = self.design.total or self.design.total_each

        self._groups = families_of(by, axis, self.arrangement)
        self.families = split(self.sorted_p, self.order, self._groups, n_tests_each)
        self.m = sum(family.data.m for family in self.families)
        if n_tests is not None:
            self.m = checked_total(n_tests, self.m, "n_tests")
        if self.m > len(self.sorted_p):
            self.design.check_cut_list()
            if n_tests is not None:
                self.families = [self.families[0].cut_from(self.m)]
        self._companions: list[tuple[Role, object, Floats | Groups]] = []
        if self.weighted:
            tested = ~np.isnan(self.p)
            u = checked_weights(weights, self.arrangement, tested, "weights")
            w = checked_weights(importance, self.arrangement, tested, "importance")
            self.families = [family.with_weights(u, w) for family in self.families]
            self._companions += [("weights", name_of(weights), u), ("importance", name_of(importance), w)]
        self.seed = checked_count("seed", seed, low=0)
        self._covariate = None if covariate is None else checked_covariate(covariate, self.arrangement)
        if self._covariate is not None:
            self._companions.append(("covariate", name_of(covariate), self._covariate))

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        n_missing = len(self.p) - len(self.sorted_p) - self._set_aside
        return ordered(
            [
                *data_notices(
                    self.sorted_p, n_missing, self._name, self.total_known, self._repeats_explained
                ),
                *self._cut_part_notices(),
                *self._outcome_notices(),
                *mirrored_pairs(self.p.reshape(self.arrangement.shape)),
                *no_group(self._groups.unlabelled_among(self.order) if self._groups else 0),
            ]
        )

    def _partitions(self) -> Iterator[list[tuple[object, Floats]]]:
        """Each way in which the tests fall into lists that may have been cut on their own."""
        yield [(family.name, family.sorted_p) for family in self.families]

    def _cut_part_notices(self) -> list[Notice]:
        if self.total_known or looks_cut(self.sorted_p):
            return []
        return list(filter(None, map(cut_part, self._partitions())))[:1]

    def _outcome_notices(self) -> Iterator[Notice]:
        for role, name, values in self._companions:
            numbers = values.codes if isinstance(values, Groups) else values
            if follows_outcome(self.p, numbers, categorical=isinstance(values, Groups)):
                yield outcome_notice(role, name)

    def _repeats_explained(self) -> bool:
        """Whether equal p-values are known to come from equal test statistics."""
        return False

    def accepts(self, procedure: Procedure | type[Procedure]) -> bool:
        return self.design.accepts(procedure if isinstance(procedure, type) else type(procedure))

    @property
    def usable_methods(self) -> list[str]:
        return self.design.usable_methods

    def guarantee(self, procedure: Procedure, alpha: float) -> Guarantee:
        """The procedure's guarantee, as changed by this study's weights, covariate and families."""
        return guarantee_as_run(self.design, len(self.families), procedure, alpha)

    @cached_property
    def _family_selection(self) -> FamilySelection:
        return FamilySelection.of(self.families)

    @cached_property
    def _cross_weightings(self) -> list[CrossWeighting]:
        if self._covariate is None:
            return []
        return [
            CrossWeighting.of(family, self._covariate, len(self.p), self.seed) for family in self.families
        ]

    def families_as_run(self, procedure: Procedure, alpha: float) -> list[Family]:
        """`families`, with the weights learned or the level chosen for this procedure at this α.

        Their `data`, `curve` and `tally` are what decided, and so what a figure must draw.
        """
        self.design.check_method(procedure)
        if self.design.selecting:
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
            if self.design.selecting
            else [family.adjusted(procedure, alpha) for family in families]
        )
        adjusted = np.full(len(self.p), np.nan)
        for family, own, tally in zip(families, levels, tallies, strict=True):
            adjusted[family.positions] = clip_to_decisions(own, alpha, tally.discoveries)
        total, shape = Tally.over(tallies), self.arrangement.shape
        return Result(
            method=procedure,
            alpha=alpha,
            m=self.m,
            n_rejected=total.discoveries,
            cutoff=total.cutoff,
            pi0=total.pi0,
            notices=ordered(
                [*self.notices, *result_notices(procedure, alpha, families, tallies, self.design.selecting)]
            ),
            guarantee=self.guarantee(procedure, alpha),
            citations=citations_as_run(self.design, procedure),
            p=self.p.reshape(shape),
            adjusted=adjusted.reshape(shape),
            rejected=self._mark(families, tallies).reshape(shape),
            families=self._family_table(tallies) if self.grouped else None,
            learned_weights=learned_weights(self._cross_weightings, procedure, alpha)
            if self.design.covariate
            else None,
            _arrangement=self.arrangement,
            _families=families,
        )

    def _family_table(self, tallies: list[Tally]) -> pd.DataFrame:
        rows = [
            {"family": family.name, "tests": family.data.m, **asdict(tally)}
            for family, tally in zip(self.families, tallies, strict=True)
        ]
        table = pd.DataFrame(rows).astype({"cutoff": float, "pi0": float})
        # A family is selected exactly when it has a discovery.
        return table.assign(selected=table["discoveries"] > 0) if self.design.selecting else table

    def compare(self, methods: Iterable[Method] | None = None, alpha: float = 0.05) -> pd.DataFrame:
        alpha = checked_alpha(alpha)
        rows = [
            {
                "method": given,
                "label": label(procedure),
                **asdict(self.tally(procedure, alpha)),
                "guarantee": self.guarantee(procedure, alpha).brief,
            }
            for given, procedure in runnable_list(self.usable_methods if methods is None else methods)
        ]
        return pd.DataFrame(rows).astype({"cutoff": float, "pi0": float})


def as_study(p: Values | Study) -> Study:
    return p if isinstance(p, Study) else Study(p)
