"""A paragraph for a paper's methods section, with its references."""

import math
from collections.abc import Iterator

from fdrcore._version import __version__
from fdrcore.analysis.intervals import BY_2005, intervals_sentence
from fdrcore.analysis.released import checked_result, with_released_forms
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS
from fdrcore.measurements.citations import LANGSRUD_2005
from fdrcore.measurements.group_tests import verdict_on
from fdrcore.procedures.base import WithLambda
from fdrcore.procedures.citations import GMKS_2019, SOFTWARE_BIBTEX, STRIMMER_2008, Citation
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.dependence import BRDep, BRDepHolm
from fdrcore.procedures.plug_in import TSBKY
from fdrcore.reports.extras import Extras, filter_by_effect, has_lower_bound, local_fdr_sentence
from fdrcore.reports.procedure_words import procedure_in_words
from fdrcore.reports.rounding import in_a_sentence
from fdrcore.reports.sentences import cautions, level, own_level_only, why_surprising
from fdrcore.text import counted, listed, quoted

# These count a first stage's discoveries as real and add no margin, so their estimate can be 0.
_WITHOUT_MARGIN = (TSBKY, BRDep, BRDepHolm)


def _tests(result: Result) -> Iterator[str]:
    """What counted as a test."""
    study, options, given = result.study, result.options, len(result.study.sorted_p)
    if parts := result.tests.separable_parts:
        how = "each corrected separately" if options.separately else "pooled"
        yield f"The tests came from {parts}, {how}."
    yield from result.tests.provenance.sentences
    if study.is_truncated and options.n_tests_each:
        yield (
            f"Each family had {options.n_tests_each:,} tests, of which only the top hits were available "
            f"({given:,} in all); the other p-values were set to 1."
        )
    elif study.is_truncated:
        smallest = "smallest p-value was" if given == 1 else f"{given:,} smallest p-values were"
        yield f"Only the {smallest} available; the rest were set to 1."
    if study.zeros_left_out:
        yield f"We left out {counted(study.zeros_left_out, 'p-value')} of 0, as filler for tests never made."
    if zeros := int(study.sorted_p.searchsorted(0.0, "right")):
        # A test of weight 0 is never a discovery.
        remark = ", which passes any correction" if result.rejected[result.p == 0].all() else ""
        yield f"Of the p-values, {counted(zeros, 'was', 'were')} exactly 0{remark}."


def _confirmed(result: Result) -> Iterator[str]:
    """Only what bears on this result: a confirmation outlives a change of method or total."""
    is_whole, confirmed = not result.study.is_truncated, list(result.options.confirm)
    blocked = {notice.code for notice in result.notices}
    if result.options.has_total and is_whole:
        confirmed.append("cut-list")  # giving the number listed as the total says the same
    for code in dict.fromkeys(confirmed):
        if code == "cut-list" and not is_whole:
            yield "We confirmed the total number of tests."
        elif code not in blocked and (code != "guessed-pi0" or isinstance(result.method, Oracle)):
            yield BLOCKING_WORDS[code].record


def _covariate(result: Result, covariate: str) -> Iterator[str]:
    if not result.study.is_cross_weighted:
        yield f"There was too little to learn weights from {covariate}, so the tests were not weighted."
        return
    how = f"cross-weighting over five random folds (seed {result.options.seed})"
    if result.weights_were_learned:
        yield f"Prior weights were learned from {covariate} by {how}."
    else:
        yield f"By {how}, {covariate} gave no reason to favour any tests, so their weights were equal."
    if isinstance(result.method, WithLambda):
        yield (
            "The proportion of true null hypotheses was estimated in each fold, and no p-value above λ could "
            "be a discovery."
        )
    else:
        yield "No p-value above the level could be a discovery."
    if any(notice.code == "no-weights-learned" for notice in result.notices):
        yield "Families with too little to learn from were corrected by the plain procedure."


def _design(result: Result) -> Iterator[str]:
    chosen = result.options

    def named(column: str, otherwise: str) -> str:
        return quoted(column) if result.tests.has_name(column) else otherwise

    if chosen.by:
        columns = listed(named(column, "a grouping variable") for column in chosen.by)
        part = "group" if len(chosen.by) == 1 else "combination"
        yield f"Each {part} of {columns} was a family of its own."
    if chosen.select_families:
        yield (
            "Families were selected by the same procedure on their Simes p-values, and each selected family "
            "was tested at the level times the share of families selected."
        )
    if chosen.covariate:
        yield from _covariate(result, named(chosen.covariate, "a covariate"))
    if chosen.weights:
        yield f"Prior weights came from {named(chosen.weights, 'values that we supplied')}."
    if chosen.importance:
        yield f"Importance weights came from {named(chosen.importance, 'values that we supplied')}."


def _largest_discovery(result: Result, cutoff: float) -> str:
    at_cutoff = (result.rejected & (result.p == cutoff)).ravel()
    bound = "< " if result.tests.upper_bounds[at_cutoff].all() else ""
    return f"largest unadjusted p-value {bound}{in_a_sentence(cutoff, result.alpha)}"


def _about_pi0(result: Result) -> str:
    if any(notice.code == "pi0-fallback" for notice in result.notices):
        where = " in some families" if len(result.study.families) > 1 else ""
        return f"; the proportion of true null hypotheses could not be estimated{where}, and was set to 1"
    if result.pi0 is None or isinstance(result.method, Oracle):
        return ""
    if not math.isfinite(result.pi0) or round(result.pi0, 3) > 1:
        weights = " with the same weights" if result.options.weights_given else ""
        if result.weights_were_learned:
            weights = " with learned weights"
        return f"; adapting to these data made the procedure stricter than Benjamini-Hochberg's{weights}"
    # A proof needs an estimate that errs upwards. Storey-α's is 0.76 for weak effects in half the tests.
    kind = "estimate" if result.guarantee.estimate_only else "conservative (upwardly biased) estimate"
    if isinstance(result.method, _WITHOUT_MARGIN):
        kind = "first-stage estimate"
    proportion = (
        "weighted proportion" if result.options.weights_given or result.weights_were_learned else "proportion"
    )
    return f"; the procedure's {kind} of the {proportion} of true null hypotheses was {result.pi0:.3g}"


def _outcome(result: Result) -> Iterator[str]:
    found = counted(result.n_rejected, "discovery", "discoveries")
    largest = "" if result.cutoff is None else f" ({_largest_discovery(result, result.cutoff)})"
    yield f"This gave {found}{largest}{_about_pi0(result)}."
    yield from filter(None, [why_surprising(result, under_raw=False), own_level_only(result)])


def _guarantee(result: Result) -> Iterator[str]:
    yield result.guarantee.proof
    if section := result.guarantee.own_proof:
        yield f"The proof for this variant is in fdrcore's documentation (Methods, {quoted(section)})."


def _afterwards(result: Result, extras: Extras) -> Iterator[str]:
    if extras.check:
        yield verdict_on(result).sentence
    if extras.intervals:
        yield intervals_sentence(result)
    if extras.local_fdr and not result.why_no_local_fdr:
        yield (
            "Local false discovery rates (local fdr) were estimated from Grenander's density of the p-values "
            f"({STRIMMER_2008.short})."
        )
        yield from filter(None, [local_fdr_sentence(result)])
    if extras.min_effect:
        sentence = filter_by_effect(result, *extras.min_effect).sentence
        yield f"{sentence[:-1]} ({GMKS_2019.short})." if has_lower_bound(result) else sentence


def paragraph(result: Result, extras: Extras) -> str:
    tests, how = counted(result.m, "test"), level(result, spelled_out=True)
    opening = f"We judged {tests} {how}"
    if procedure := procedure_in_words(result):
        opening = f"We corrected {tests} for multiple testing {how}, by {procedure}"
    if result.citations:
        opening += f" ({'; '.join(paper.short for paper in result.citations)})"
    return " ".join(
        [
            *cautions(result),
            f"{opening}, using fdrcore {__version__}.",
            *_tests(result),
            *_confirmed(result),
            *_design(result),
            *_outcome(result),
            *_guarantee(result),
            *_afterwards(result, extras),
        ]
    )


def _citations(result: Result, extras: Extras) -> list[Citation]:
    cited = [*result.citations, *result.tests.provenance.citations]
    if extras.check:
        cited.append(LANGSRUD_2005)
    if extras.intervals and result.n_rejected:
        cited.append(BY_2005)
    if extras.local_fdr and not result.why_no_local_fdr:
        cited.append(STRIMMER_2008)
    if extras.min_effect and has_lower_bound(result):
        cited.append(GMKS_2019)
    return cited


def references(result: Result, extras: Extras) -> list[str]:
    return [paper.full for paper in _citations(result, extras)]


@with_released_forms
def methods_paragraph(
    result: Result,
    *,
    local_fdr: bool = False,
    min_effect: tuple[str, float] | None = None,
    intervals: bool = False,
    check: bool = False,
) -> str:
    """Write the paragraph for a paper's methods section.

    It gives the tests, the method and its parameters, the count, the guarantee and this version. While
    a warning blocks the result, it starts with that warning.

    Parameters
    ----------
    result : Result
        From `adjust`, or from the `adjust` of a table.
    local_fdr : bool, default False
        Also report the local fdr, as `save` does with this option.
    min_effect : tuple of (str, float), optional
        A column and a size, as for `save`. Also report the filter by effect size.
    intervals : bool, default False
        Also report intervals adjusted for selection, as `save` does with this option.
    check : bool, default False
        Also report the FDR under the measurements' own correlation.

    Returns
    -------
    str
        The paragraph. `bibtex` gives its references.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.methods_paragraph(fdrcore.adjust(p, "lsu"))[:41]
    'We corrected 8 tests for multiple testing'
    """
    extras = Extras(local_fdr=local_fdr, min_effect=min_effect, intervals=intervals, check=check)
    return paragraph(checked_result(result), extras)


@with_released_forms
def bibtex(
    result: Result,
    *,
    local_fdr: bool = False,
    min_effect: tuple[str, float] | None = None,
    intervals: bool = False,
    check: bool = False,
) -> str:
    """Give BibTeX entries for what the methods paragraph cites, and for fdrcore.

    Parameters
    ----------
    result : Result
        From `adjust`, or from the `adjust` of a table.
    local_fdr : bool, default False
        Also report the local fdr, as `save` does with this option.
    min_effect : tuple of (str, float), optional
        A column and a size, as for `save`. Also report the filter by effect size.
    intervals : bool, default False
        Also report intervals adjusted for selection, as `save` does with this option.
    check : bool, default False
        Also report the FDR under the measurements' own correlation.

    Returns
    -------
    str
        The entries, with a blank line between them.

    Examples
    --------
    >>> import fdrcore
    >>> p = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.3, 0.8]
    >>> fdrcore.bibtex(fdrcore.adjust(p, "lsu")).splitlines()[0]
    '@article{benjamini1995,'
    """
    extras = Extras(local_fdr=local_fdr, min_effect=min_effect, intervals=intervals, check=check)
    cited = _citations(checked_result(result), extras)
    return "\n\n".join([*(paper.bibtex for paper in cited), SOFTWARE_BIBTEX])
