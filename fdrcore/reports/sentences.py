"""A result in a sentence or two."""

from fdrcore.analysis.result import Result
from fdrcore.arrays import Bools
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, unresolved
from fdrcore.messages import in_words
from fdrcore.procedures.base import WithLambda
from fdrcore.procedures.classic import LSU, Oracle, Uncorrected
from fdrcore.procedures.guarantees import Dependence, Guarantee
from fdrcore.procedures.specs import label
from fdrcore.procedures.stepping import passes, with_tolerance
from fdrcore.reports.rounding import in_full
from fdrcore.text import counted, listed, percent

_SHORT_LIST = 200  # tests: with fewer, the share of true nulls is poorly estimated


def _rate(result: Result, spelled_out: bool) -> str:
    guarantee = result.guarantee
    if guarantee.error_rate == "FWER":
        return "a family-wise error rate"
    name = "false discovery rate (FDR)" if spelled_out else "FDR"
    if guarantee.estimate_only:
        return f"an estimated {name}"
    if guarantee.weighted:
        return f"a weighted {name}"
    return f"a {name}" if spelled_out else f"an {name}"


def level(result: Result, spelled_out: bool = False) -> str:
    """Text that stands alone, as a paragraph or a table's note does, has the error rate `spelled_out`."""
    if isinstance(result.method, Uncorrected):
        return f"at p ≤ {in_full(result.alpha)}, with no correction"
    if result.guarantee.error_rate is None:
        return f"at α = {in_full(result.alpha)}, with no guarantee"
    families = len(result.study.families)
    within = f" within each of {families:,} families" if families > 1 else ""
    if result.options.select_families and result.families is not None:
        selected, among = result.families["selected"].sum(), counted(families, "family", "families")
        within = f", on average over the {selected:,} selected of {among}"
        if not selected:
            within = f", with none of {among} selected"
    weights = ""
    if result.options.weights is not None:
        weights = ", with prior weights"
    elif result.weights_were_learned:
        weights = ", with learned weights"
    return f"at {_rate(result, spelled_out)} of {percent(result.alpha)}{within}{weights}"


def settings_line(result: Result) -> str:
    """For the foot of a saved figure."""
    line = f"{label(result.method)} {level(result, spelled_out=True)}; {counted(result.m, 'test')}."
    return f"{line} Do not publish yet." if unresolved(result.notices) else line


def answer(result: Result) -> str:
    """The count and its level. It gives no count while a warning blocks the result."""
    if blocking := unresolved(result.notices):
        return f"No answer yet: {BLOCKING_WORDS[blocking[0].code].headline}."
    found = f"{result.n_rejected:,} of {counted(result.m, 'test')}"
    return f"{found} {'is a discovery' if result.n_rejected == 1 else 'are discoveries'} {level(result)}."


def headline(result: Result, kept: Bools | None = None) -> str:
    """The count beside that before correction; or, for those `kept` by a filter, beside that before it."""
    if unresolved(result.notices):
        return answer(result)
    count, tests = result.n_rejected, counted(result.m, "test")
    if kept is not None:
        large = int(kept.sum())
        verb = "is" if large == 1 else "are"
        return f"{large:,} of {tests} {verb} significant and large enough; {count:,} before the filter."
    if isinstance(result.method, Uncorrected):
        return f"{count:,} of {tests} {'is' if count == 1 else 'are'} significant, with no correction."
    verb = "remains" if count == 1 else "remain"
    if not passes(result.cutoff or 0.0, result.alpha):  # some were not significant to begin with
        verb = "is" if count == 1 else "are"
    listed_p = result.study.sorted_p
    before = int(listed_p.searchsorted(with_tolerance(result.alpha), "right"))
    at_least = "at least " if result.study.is_truncated and before == len(listed_p) else ""
    return (
        f"{count:,} of {tests} {verb} significant; {at_least}{before:,} {'was' if before == 1 else 'were'} "
        "before correction."
    )


def _condition(guarantee: Guarantee) -> str:
    """What a proof asks of the tests, in plain words, as the end of a sentence."""
    dependence = {
        Dependence.INDEPENDENT: "if the tests are independent",
        Dependence.POSITIVE: "if the tests are independent or, in a strict sense, positively dependent",
        Dependence.UNKNOWN: "however the tests are related",
    }[guarantee.proved_under]
    return f"{dependence}, and only for very many tests" if guarantee.large_m_only else dependence


def assumption(result: Result) -> str:
    """What the method promises and what it assumes, in one line with no symbols."""
    if unresolved(result.notices):
        return provisional(result)
    guarantee, alpha = result.guarantee, percent(result.alpha)
    if guarantee.error_rate is None:
        return "False discoveries are not controlled."
    share = "weighted share" if guarantee.weighted else "share"
    rate = f"the expected {share} of false discoveries"
    if guarantee.error_rate == "FWER":
        rate = "the chance of even one false discovery"
    if guarantee.scope:
        rate += f" {guarantee.scope} (not in the pooled list)"
    if guarantee.estimate_only:
        return f"This estimates {rate} at {alpha}, with no proof; it suits many nearly independent tests."
    also = ""
    if result.weighted:
        also = ", and the weights do not depend on the outcome"
    elif isinstance(result.method, Oracle):
        also = ", and the share of true nulls that you gave is right"
    return f"This holds {rate} to {alpha}, {_condition(guarantee)}{also}."


def provisional(result: Result) -> str:
    """The count that `answer` holds back, if it does."""
    if not unresolved(result.notices):
        return ""
    found = f"{result.n_rejected:,} of {counted(result.m, 'test')}"
    return f"As things stand, {found} would pass {level(result)}. Do not publish that yet."


def cautions(result: Result) -> list[str]:
    """Text that gets copied must carry the warnings that would make it untrue."""
    return [f"[Do not publish yet. {in_words(notice)}]" for notice in unresolved(result.notices)]


def standard_count(result: Result) -> str:
    """Benjamini-Hochberg's count where it differs, for a short list, whose readers expect that method."""
    if result.m >= _SHORT_LIST or result.options.select_families or unresolved(result.notices):
        return ""
    if (standard := result.study.tally(LSU(), result.alpha).discoveries) == result.n_rejected:
        return ""
    name = "Weighted Benjamini-Hochberg" if result.weighted else "Benjamini-Hochberg"
    return f"{name}, the usual method for a short list, gives {standard:,}."


def why_surprising(result: Result, under_raw: bool) -> str:
    """For a discovery with p above α; and with `under_raw`, for an adjusted value under its raw one."""
    surprises = []
    if not passes(result.cutoff or 0.0, result.alpha):
        surprises.append(f"a discovery can have an unadjusted p-value above {in_full(result.alpha)}")
    if under_raw:
        surprises.append("an adjusted p-value can be smaller than its unadjusted one")
    if not surprises:
        return ""
    reasons = []
    if result.options.weights is not None or result.weights_were_learned:
        reasons.append("tests with a high weight get higher thresholds")
    only_weights_did = bool(reasons) and result.pi0 is not None and result.pi0 >= 1
    if isinstance(result.method, Oracle):
        reasons.append("the thresholds are divided by the given proportion of true null hypotheses")
    elif result.guarantee.error_rate != "FDR":
        reasons.append("the procedure's thresholds rise above the level")
    elif result.method != LSU() and not only_weights_did:
        reasons.append("the procedure relaxes its thresholds when few null hypotheses appear to be true")
    return f"Because {listed(reasons)}, {', and '.join(surprises)}."


def own_level_only(result: Result) -> str:
    """Filtered at another level, values that hold λ at this one can exceed it under correlation."""
    if not result.adjusted_for_this_alpha_only:
        return ""
    reason = "λ was set to" if isinstance(result.method, WithLambda) else "cross-weighting depends on"
    alpha = in_full(result.alpha)
    return f"As {reason} the level, the adjusted p-values are for comparison with {alpha} only."
