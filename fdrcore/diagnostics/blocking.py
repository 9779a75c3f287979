"""The words for each warning that blocks a result, and for a user who knows better."""

from collections.abc import Iterable
from dataclasses import dataclass

from fdrcore.diagnostics.notices import BLOCKING, Notice
from fdrcore.messages import Remedy


@dataclass(frozen=True)
class BlockingWords:
    headline: str  # follows "No answer yet: "
    denial: str = ""  # the button that overrules it, if anything can
    record: str = ""  # what the methods paragraph then says


BLOCKING_WORDS = {
    "p-mismatch": BlockingWords(
        "these p-values do not match their rows",
        "They come from another test",
        "We confirmed that the p-values came from other tests than the statistics listed beside them.",
    ),
    "cut-list": BlockingWords(
        "these look like only the top hits",
        "These are all my tests",
        "We confirmed that these were all the tests made, not a selection.",
    ),
    "already-adjusted": BlockingWords(
        "these p-values look adjusted already",
        "These are raw p-values",
        "We confirmed that the p-values had not been adjusted before.",
    ),
    "maybe-correlations": BlockingWords(
        "these may be correlations",
        "These are p-values",
        "We confirmed that the matrix held p-values, not correlations.",
    ),
    "log-base": BlockingWords("the base of the logarithms is unknown"),
    "filler-zeros": BlockingWords(
        "the zeros look like filler",
        "The zeros are real results",
        "We confirmed that the p-values of 0 were results of tests, not filler.",
    ),
    "outcome-dependent": BlockingWords(
        "a choice seems to depend on the outcome",
        "It is independent of the outcome",
        "We confirmed that any filter, weight or covariate was independent of the p-values of the true null "
        "hypotheses.",
    ),
    "covariate-rows": BlockingWords(
        "some rows seem to test covariates",
        "All these rows are my tests",
        "We confirmed that the tests of the model's covariates were among our hypotheses.",
    ),
    "mirrored-pairs": BlockingWords(
        "pairs seem to be counted twice",
        "Each is a test of its own",
        "We confirmed that each direction of a pair was a test of its own.",
    ),
    "guessed-pi0": BlockingWords(
        "the oracle needs the true π₀",
        "I know the true π₀",
        "We confirmed that the proportion of true null hypotheses was known, not guessed.",
    ),
}
CONFIRMABLE = [code for code in BLOCKING if BLOCKING_WORDS[code].denial]


def unresolved(notices: Iterable[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.code in BLOCKING]


def overruling(notice: Notice, confirmed: tuple[str, ...]) -> list[Remedy]:
    """For a user who knows that a blocking warning is a false alarm. It is offered after its remedies."""
    if notice.code not in CONFIRMABLE:
        return []
    return [Remedy(BLOCKING_WORDS[notice.code].denial, {"confirm": (*confirmed, notice.code)})]
