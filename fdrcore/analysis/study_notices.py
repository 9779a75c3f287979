"""What should be known about a study's tests, whatever the method."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from fdrcore.analysis.covariate import CrossWeighting, unused_covariate
from fdrcore.analysis.labels import Groups
from fdrcore.analysis.options import Options
from fdrcore.arrays import Floats
from fdrcore.diagnostics.checks import data_notices
from fdrcore.diagnostics.layout import mirrored_pairs, no_group
from fdrcore.diagnostics.notices import Notice, ordered
from fdrcore.diagnostics.outcome import Role, follows_outcome, is_denominator, outcome_notice, spread_notice
from fdrcore.diagnostics.truncation import looks_truncated, truncated_part, truncation_notices
from fdrcore.diagnostics.zeros import zero_notices, zeros_left_out
from fdrcore.words import says_precision

if TYPE_CHECKING:
    from fdrcore.analysis.study import Study

# A note that asks what a blocking warning asserts: one answer settles both.
_SAME_QUESTION = {"maybe-truncated": "cut-list"}


def _is_said(notice: Notice, by_source: list[Notice]) -> bool:
    """On these matters, a source's own evidence says more than the shape of the p-values does."""
    code = _SAME_QUESTION.get(notice.code, notice.code)
    if code == "outcome-dependent":  # there may be one for each column
        return any(one.code == code and one.remedies == notice.remedies for one in by_source)
    return code in ("cut-list", "already-adjusted") and any(one.code == code for one in by_source)


def unconfirmed(notices: Iterable[Notice], options: Options) -> tuple[Notice, ...]:
    return ordered(one for one in notices if _SAME_QUESTION.get(one.code, one.code) not in options.confirm)


def _partitions(study: "Study") -> Iterator[list[tuple[object, Floats]]]:
    """Each way in which the tests fall into lists that may have been truncated on their own."""
    yield [(family.name, family.sorted_p) for family in study.families]
    if len(lists := study.tests.lists()) > 1:
        yield [(name, np.sort(p[~np.isnan(p)])) for name, p in lists]


def _notices_from_values(study: "Study") -> Iterator[Notice]:
    tests, options, sorted_p = study.tests, study.options, study.sorted_p
    if not options.has_total:
        yield from truncation_notices(sorted_p, options.confirm)
    yield from zero_notices(sorted_p, study.p[tests.zeros], "filler-zeros" in options.confirm)
    if study.zeros_left_out:
        yield zeros_left_out(study.zeros_left_out)
    yield from data_notices(
        sorted_p,
        len(study.p) - len(sorted_p) - tests.set_aside,
        int(tests.set_to_one.sum()),
        tests.heading,
        lambda: tests.repeats_explained(sorted_p, study.order),
    )
    if not (options.has_total or looks_truncated(sorted_p)):
        yield from list(filter(None, map(truncated_part, _partitions(study))))[:1]


def _outcome_notices(study: "Study", role: Role, values: Floats | Groups) -> Iterator[Notice]:
    tests, column = study.tests, getattr(study.options, role)
    name = column if tests.has_name(column) else None
    if isinstance(values, Groups):
        if follows_outcome(study.p, values.codes, categorical=True):
            yield outcome_notice(role, name)
    elif name is not None and says_precision(name):
        yield spread_notice(role, name)
    elif follows_outcome(study.p, values):
        yield outcome_notice(role, name)
    elif is_denominator(study.p, values, map(tests.numbers, tests.effect_columns[:2])):
        yield spread_notice(role, name)


def study_notices(
    study: "Study",
    groups: Groups | None,
    companions: Mapping[Role, Floats | Groups],
    cross_weightings: list[CrossWeighting],
) -> tuple[Notice, ...]:
    own = list(study.tests.notices(study.options))
    general = list(_notices_from_values(study))
    for role, values in companions.items():
        general += _outcome_notices(study, role, values)
    general += unused_covariate(cross_weightings)
    general += mirrored_pairs(study.p.reshape(study.tests.arrangement.shape))
    general += no_group(groups.unlabelled_among(study.order) if groups else 0)
    return unconfirmed([*(one for one in general if not _is_said(one, own)), *own], study.options)
