"""A paragraph for a paper's methods section, with its references."""

import math
import re
from collections.abc import Iterator

import numpy as np

from fdrcore._version import __version__
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS
from fdrcore.procedures.base import WithLambda
from fdrcore.procedures.citations import GMKS_2019, STRIMMER_2008, Citation
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.parameters import PARAMETERS
from fdrcore.procedures.specs import entry_of, settings
from fdrcore.reports.extras import Extras, has_floor, local_fdr_sentence, narrowed
from fdrcore.reports.sentences import cautions, level, own_level_only
from fdrcore.tables.cells.numbers import Kind
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.options import SCALES
from fdrcore.text import counted, exact, listed, quoted

_COUNTED_AS = {
    Kind.BELOW: "given as an upper bound {} set to that bound",
    Kind.ROUNDED_ZERO: "rounded to zero {} set to one unit of the last decimal",
    Kind.TOO_SMALL: "too small for floating point {} set to 5e-324",
    Kind.ABOVE: "given as a lower bound {} set to 1",
    Kind.NOT_SIGNIFICANT: "given only as not significant (ns) {} set to 1",
}


def _parameters(result: Result) -> str:
    values = settings(result.method)
    if isinstance(result.method, WithLambda):
        values["lam"] = result.method.lam_at(result.alpha)
    parts = [
        f"{PARAMETERS[name].symbol} = {value:.6g}"
        for name, value in values.items()
        if isinstance(value, float)
    ]
    if prior := values.get("prior"):
        parts.append(f"the {prior} prior" if isinstance(prior, str) else "a custom prior")
    parts += ["thresholds capped at λ"] * bool(values.get("cap"))
    return f" with {listed(parts)}" if parts else ""


def procedure_in_words(result: Result) -> str:
    """With all that is needed to run it again; nothing if the tests were not corrected."""
    method = result.method
    if isinstance(method, Custom):
        points = listed(f"({exact(x)}, {exact(c)})" for x, c in ((0.0, 0.0), *method.points))
        return (
            f"a step-{'down' if method.step_down else 'up'} procedure with thresholds α·c(i/m), c running "
            f"straight through {points}"
        )
    if result.guarantee.error_rate is None:
        return ""
    name, _, version = re.sub(r" \(.*\)", "", entry_of(method).name).partition(", ")
    name, *purpose = re.split(r"(?= (?:for|after) )", name)
    return f"the {version and f'{version} '}{name} procedure{''.join(purpose)}{_parameters(result)}"


def _tests(data: Dataset) -> Iterator[str]:
    """What counted as a test."""
    chosen, blocks, given = data.selection, data.tests.blocks, len(data.sorted_p)
    if any(block.of_pairs for block in blocks) or chosen.matrix in ("upper", "lower"):
        yield (
            "Both directions of each pair were counted."
            if chosen.matrix == "all"
            else "Each pair was counted once."
        )
    if parts := data.tests.separable_parts:
        yield (
            f"The tests came from {parts}, {'each corrected separately' if chosen.separately else 'pooled'}."
        )
    if data.restriction:
        yield (
            f"Only rows where {data.restriction} were counted as tests; the guarantee below needs that rule "
            "to be independent of the p-values of the true null hypotheses."
        )
    if chosen.skip_intercepts:
        yield "Intercepts were not counted as tests."
    if left_out := len(data.p) - given - int(data.tests.headings.sum()):
        on_purpose = data.restriction or chosen.skip_intercepts or chosen.matrix in ("upper", "lower")
        reason = "by those rules or for want of a p-value" if on_purpose else "without a usable p-value"
        yield f"We left out {counted(left_out, 'row' if data.tests.one_a_row else 'cell')} {reason}."
    if data.m > given and chosen.n_tests_each:
        yield (
            f"Each family had {chosen.n_tests_each:,} tests, of which only the top hits were available "
            f"({given:,} in all); the other p-values were set to 1."
        )
    elif data.m > given:
        yield f"Only the {given:,} smallest p-values were available; the rest were set to 1."


def _confirmed(data: Dataset, result: Result) -> Iterator[str]:
    """Only what bears on this result: a confirmation outlives a change of method or total."""
    is_whole = data.m == len(data.sorted_p)
    blocked = {notice.code for notice in result.notices}
    # Giving the number listed as the total says the same as confirming.
    for code in dict.fromkeys([*data.selection.confirm, *["cut-list"] * (data.total_known and is_whole)]):
        if code == "cut-list" and not is_whole:
            yield "We confirmed the total number of tests."
        elif code not in blocked and (code != "guessed-pi0" or isinstance(result.method, Oracle)):
            yield BLOCKING_WORDS[code].record


def _values(data: Dataset) -> Iterator[str]:
    """How cells that are not plain p-values were counted."""
    scales = dict.fromkeys(scale for block in data.tests.blocks for scale in block.scales or ["p"])
    if logs := [SCALES[scale] for scale in scales if scale != "p"]:
        yield f"{'Some ' * ('p' in scales)}p-values were computed from {listed(logs, 'or')}."
    counts = np.bincount(data.tests.kinds, minlength=len(Kind))
    for kind, words in _COUNTED_AS.items():
        if count := int(counts[kind]):
            yield f"{counted(count, 'p-value')} {words.format('was' if count == 1 else 'were')}."
    if zeros := int(data.sorted_p.searchsorted(0.0, "right")):
        yield f"{counted(zeros, 'p-value was', 'p-values were')} exactly 0, which passes any correction."


def _design(data: Dataset, result: Result) -> Iterator[str]:
    chosen = data.selection
    if chosen.by:
        yield (
            f"Each {'group' if len(chosen.by) == 1 else 'combination'} of {listed(map(quoted, chosen.by))} "
            "was a family of its own."
        )
    if chosen.select_families:
        yield (
            "Families were selected by the same procedure on their Simes p-values, and each selected family "
            "was tested at the level times the share of families selected."
        )
    if chosen.covariate and result.learned_weights is not None:
        tau = "λ" if isinstance(result.method, WithLambda) else "the level"
        yield (
            f"Prior weights were learned from {quoted(chosen.covariate)} by cross-weighting over five random "
            f"folds (seed {data.seed}), and no p-value above {tau} could be a discovery."
        )
        if np.allclose(result.learned_weights["weight"], 1):
            yield "The learned weights were all equal."
    if chosen.weights:
        yield f"Prior weights came from {quoted(chosen.weights)}."
    if chosen.importance:
        yield f"Importance weights came from {quoted(chosen.importance)}."


def _outcome(data: Dataset, result: Result) -> Iterator[str]:
    outcome = f"This gave {counted(result.n_rejected, 'discovery', 'discoveries')}"
    if result.cutoff is not None:
        outcome += f" (largest unadjusted p-value {result.cutoff:.3g})"
    if any(notice.code == "pi0-fallback" for notice in result.notices):
        outcome += "; the proportion of true null hypotheses could not be estimated, and was set to 1"
    elif result.pi0 is not None and not isinstance(result.method, Oracle):
        if math.isfinite(result.pi0) and round(result.pi0, 3) <= 1:
            weighted = "weighted " * (data.weighted or data.design.covariate)
            outcome += (
                f"; the procedure's estimate of the {weighted}proportion of true null hypotheses was "
                f"{result.pi0:.3g}"
            )
        else:
            outcome += "; adapting to these data made the procedure stricter than Benjamini-Hochberg's"
    yield f"{outcome}."
    yield from filter(None, [own_level_only(result)])


def _afterwards(data: Dataset, result: Result, extras: Extras) -> Iterator[str]:
    if extras.local_fdr and not result.why_no_local_fdr:
        yield (
            "Local false discovery rates were estimated from Grenander's density of the p-values "
            f"({STRIMMER_2008.short})."
        )
        yield from filter(None, [local_fdr_sentence(result)])
    if extras.narrow:
        sentence = narrowed(data, result, *extras.narrow).sentence
        yield f"{sentence[:-1]} ({GMKS_2019.short})." if has_floor(result) else sentence


def paragraph(data: Dataset, result: Result, extras: Extras) -> str:
    tests, sources = counted(result.m, "test"), "; ".join(paper.short for paper in result.citations)
    opening = f"The {tests} were judged {level(data, result)}"
    if procedure := procedure_in_words(result):
        opening = (
            f"We corrected {tests} for multiple testing {level(data, result)}, by {procedure}"
            f"{sources and f' ({sources})'}"
        )
    return " ".join(
        [
            *cautions(result),
            f"{opening}, using fdrcore {__version__}.",
            *_tests(data),
            *_confirmed(data, result),
            *_values(data),
            *_design(data, result),
            *_outcome(data, result),
            result.guarantee.proof,
            *_afterwards(data, result, extras),
        ]
    )


def _citations(result: Result, extras: Extras) -> list[Citation]:
    local = extras.local_fdr and not result.why_no_local_fdr
    return [
        *result.citations,
        *[STRIMMER_2008] * local,
        *[GMKS_2019] * bool(extras.narrow and has_floor(result)),
    ]


def references(result: Result, extras: Extras) -> list[str]:
    return [paper.full for paper in _citations(result, extras)]


def methods_paragraph(
    data: Dataset, result: Result, *, local_fdr: bool = False, narrow: tuple[str, float] | None = None
) -> str:
    """Text for a paper: the counts, the method and its parameters, the guarantee and the version.

    `local_fdr` and `narrow` are as for `save`, and each adds its sentence.
    """
    return paragraph(data, result, Extras(local_fdr=local_fdr, narrow=narrow))


def bibtex(
    data: Dataset, result: Result, *, local_fdr: bool = False, narrow: tuple[str, float] | None = None
) -> str:
    """BibTeX entries for what `methods_paragraph` cites."""
    software = (
        "@misc{fdrcore,\n  title = {{fdrcore: adaptive false discovery rate control}},\n"
        f"  note = {{Version {__version__}}}\n}}"
    )
    cited = _citations(result, Extras(local_fdr=local_fdr, narrow=narrow))
    return "\n\n".join([*(paper.bibtex for paper in cited), software])
