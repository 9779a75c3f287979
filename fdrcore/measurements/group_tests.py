"""Tests on measurements, as a source like any other."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from fdrcore.analysis.array_tests import ArrayTests
from fdrcore.analysis.labels import Groups, groups_of
from fdrcore.analysis.options import NO_OPTIONS, Options
from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Estimates, Provenance
from fdrcore.arrays import Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.measurements.citations import SMYTH_2004
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.dependence import DependenceCheck
from fdrcore.measurements.in_rows import FEATURE
from fdrcore.measurements.rotation import Residuals
from fdrcore.measurements.samples import Samples, transformed
from fdrcore.measurements.traps import design_notices, not_tested, not_tested_notices, rank_limit_notices
from fdrcore.measurements.two_groups import feature_statistics
from fdrcore.measurements.verdict import DependenceVerdict, dependence_verdict
from fdrcore.measurements.wording import as_printed, direction, methods_sentences, summary
from fdrcore.messages import Placeholder, Remedy
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.specs import parse
from fdrcore.tables.cells.columns import unique
from fdrcore.text import listed, quoted

EFFECT = "effect"
RIVALS = ("lsu", "storey", "storey:lam=0.5", "by")
_CHECKS_KEPT = 8


class GroupTests(ArrayTests):
    def __init__(
        self,
        samples: Samples,
        comparison: Comparison,
        origin: Provenance,
        index: "pd.Index[str] | None" = None,
    ) -> None:
        """`origin` tells of the file, if there is one. `index` holds a DataFrame's own labels."""
        self.comparison, self._origin, self._as_read = comparison, origin, samples
        self.samples = transformed(samples, comparison.log2, comparison.zero_is_missing)
        self.found = found = feature_statistics(
            self.samples.first, self.samples.second, comparison.test, samples.paired
        )
        if found.status.all():
            reasons = listed(f"{len(own):,} with {why}" for why, own in not_tested(found).items())
            raise InputError(f"No feature can be tested: {reasons}. Check the groups, and their sizes.")
        (heading, names), *others = samples.features.items()
        index = pd.Index(names.to_pandas(), name=heading) if index is None else index
        super().__init__(pd.Series(found.p, index, name="p"))
        self.set_aside = int(np.count_nonzero(found.status))
        numbers = self._numbers()
        labels = unique(["p", *numbers, *(label for label, _ in others)], "{}_{}")[1 + len(numbers) :]
        for label, (_, column) in zip(labels, others, strict=True):
            self.beside[label] = groups_of(column.to_numpy(), self.arrangement)
        self.beside |= numbers
        self._checks: dict[tuple[Procedure, float], DependenceCheck] = {}

    def _numbers(self) -> dict[str, Floats]:
        found, (first, second) = self.found, self.samples.groups
        numbers = {
            f"n_{first}": found.n_first.astype(float),
            f"n_{second}": found.n_second.astype(float),
            f"mean_{first}": found.mean_first,
            f"mean_{second}": found.mean_second,
            EFFECT: found.effect,
        }
        if self.comparison.test == "rank":
            return numbers | {"statistic": found.statistic}
        return numbers | {"se": found.se, "statistic": found.statistic, "df": found.df}

    @cached_property
    def provenance(self) -> Provenance:
        samples, comparison = self.samples, self.comparison
        reading = (
            self._origin.reading,
            samples.layout,
            summary(samples, comparison),
            direction(samples, comparison),
        )
        return replace(
            self._origin,
            reading=" ".join(filter(None, reading)),
            sentences=tuple(methods_sentences(samples, comparison, self.found)),
            citations=() if self.found.prior is None else (SMYTH_2004,),
        )

    @property
    def brief(self) -> str:
        """The reading without the file's layout, short enough for one line."""
        higher = f"A positive effect is higher in {quoted(self.samples.groups[1])}."
        return f"{summary(self.samples, self.comparison)} {higher}"

    def notices(self, options: Options) -> Iterator[Notice]:
        yield from self.samples.notices
        yield from design_notices(self._as_read)
        yield from not_tested_notices(self.samples, self.found)

    def notices_on_result(self, discoveries: int, alpha: float) -> Iterator[Notice]:
        if self.comparison.test == "rank" and not discoveries:
            yield from rank_limit_notices(self.samples, len(self.p) - self.set_aside, alpha)

    def repeats_explained(self, sorted_p: Floats, order: Ints) -> bool:
        return True

    @property
    def effect_columns(self) -> list[str]:
        return [EFFECT]

    def typed_headings(self) -> dict[str, str]:
        """What a paper's table of a few features shows beside p."""
        name = self.name_heading or FEATURE
        if name in self.beside:
            return {}
        mean = "Mean log₂" if self.comparison.log2 else "Mean"
        headings = {name: name, **{f"mean_{group}": f"{mean}, {group}" for group in self.samples.groups}}
        statistic = {"statistic": "t", "df": "df"}
        if self.comparison.test == "rank":
            statistic = {"statistic": "V" if self.samples.paired else "U"}
        return headings | {EFFECT: "Difference", **statistic, "p": "p"}

    def texts(self, label: str, positions: Ints) -> list[str]:
        """Numbers as a paper prints them. `values` has every digit."""
        if label not in self.beside:
            return self.names_of(positions)
        if isinstance(column := self.beside[label], Groups):
            return super().texts(label, positions)
        is_exact = (
            label == "df"
            or label.startswith("n_")
            or (label == "statistic" and self.comparison.test == "rank")
        )
        return [as_printed(value, is_exact) for value in column[positions]]

    def estimates(self) -> Estimates:
        if self.comparison.test == "rank":
            raise InputError(
                "Intervals need standard errors, which rank tests do not have.",
                Remedy("Use a t-test", {"test": "welch"}),
            )
        first, second = self.samples.groups
        what = "Log₂ fold change" if self.comparison.log2 else "Difference in means"
        found, title = self.found, f"{what}, {second} minus {first}"
        return Estimates(EFFECT, found.effect, found.se, found.df, title=title)

    @cached_property
    def residuals(self) -> Residuals:
        samples = self.samples
        if not samples.aligned:
            raise InputError(
                "The check needs to know which measurements came from the same sample.",
                Remedy("Name the column that says who was measured", {"subject": Placeholder("COLUMN")}),
            )
        return Residuals.of(samples.first, samples.second, self.comparison.test, samples.paired)

    def check_of(self, method: Procedure, alpha: float) -> DependenceCheck:
        """The usual check of a method beside its rivals. A page and its exports share the one run."""
        if (check := self._checks.get((method, alpha))) is None:
            check = DependenceCheck(self.residuals, dict.fromkeys([method, *map(parse, RIVALS)]), alpha)
            self._checks = dict([*self._checks.items(), ((method, alpha), check)][-_CHECKS_KEPT:])
        return check


class GroupComparison(Study):
    """A test for each feature, ready for any method at any level.

    `compare_groups` and `read_measurements` return one. It will do wherever `fdrcore.explore` takes p-values.

    Attributes
    ----------
    p : numpy.ndarray
        Each feature's p-value, or NaN if it could not be tested.
    m : int
        The number of tests.
    reading : str
        Which groups were compared, and how. Check it.
    notices : tuple of Notice
        What should be known about these tests, whatever the method.

    Examples
    --------
    >>> import fdrcore
    >>> tests = fdrcore.compare_groups([[1], [2], [3]], [[5], [6], [7]])
    >>> tests.m, tests.p.round(3).tolist()
    (1, [0.008])
    """

    tests: GroupTests

    def to_frame(self) -> pd.DataFrame:
        """The tests as a table.

        Returns
        -------
        DataFrame
            A row for each feature: each group's n and mean, the effect (second minus first), its standard
            error `se`, the `statistic`, `df` and `p`. Rank tests have no `se` or `df`.

        Examples
        --------
        >>> import fdrcore
        >>> tests = fdrcore.compare_groups([[1], [2], [3]], [[5], [6], [7]])
        >>> tests.to_frame()[["n_first", "effect", "df"]]
           n_first  effect   df
        0        3     4.0  4.0
        """
        tests, every = self.tests, np.arange(len(self.p))
        columns = {label: tests.values(label, every) for label in tests.columns} | {"p": self.p}
        sizes = {f"n_{group}": int for group in tests.samples.groups}
        return pd.DataFrame(columns, tests.arrangement.axes[0]).astype(sizes)


def checkable(study: object) -> GroupTests:
    """The tests of a study that the rotation check can speak for."""
    if not (isinstance(study, Study) and isinstance(study.tests, GroupTests)):
        raise InputError(
            "The correlation between tests cannot be learned from their p-values. The check needs the "
            "measurements, from compare_groups or read_measurements."
        )
    if study.options.weighted or study.options.grouped or study.is_truncated:
        in_use = {name: getattr(NO_OPTIONS, name) for name in study.options.keywords() if name != "confirm"}
        raise InputError(
            "The check is for one complete family of tests, with no weights.",
            Remedy("Go without those options", in_use),
        )
    return study.tests


def verdict_on(result: Result) -> DependenceVerdict:
    """Runs what is left of the usual check."""
    tests = checkable(result.study)
    return dependence_verdict(
        tests.check_of(result.method, result.alpha).advance(), tests.residuals, result.m
    )
