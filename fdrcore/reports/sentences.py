"""A result in a sentence or two."""

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import BLOCKING_WORDS, unresolved
from fdrcore.messages import in_words
from fdrcore.procedures.base import WithLambda
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.specs import label
from fdrcore.text import counted, exact, percent, without_flags


def level(result: Result) -> str:
    rate, chosen = result.guarantee.error_rate, result.options
    families = len(result.study.families)
    if result.guarantee.estimate_only:
        rate = "FDR"
    if isinstance(result.method, Custom):
        return f"at α = {exact(result.alpha)}, with no guarantee"
    if rate is None:
        return f"at p ≤ {exact(result.alpha)}, with no correction"
    name = (
        "a family-wise error rate" if rate == "FWER" else "a weighted FDR" if chosen.importance else "an FDR"
    )
    if result.guarantee.estimate_only:
        name = "an estimated FDR"
    within = f" within each of {families:,} families" if families > 1 else ""
    if chosen.select_families and result.families is not None:
        selected = (
            f"{result.families['selected'].sum():,} selected of {counted(families, 'family', 'families')}"
        )
        within = f", on average over the {selected}"
    weights = ""
    if chosen.has_prior_weights:
        weights = ", with prior weights" if chosen.covariate is None else ", with learned weights"
    return f"at {name} of {percent(result.alpha)}{within}{weights}"


def answer(result: Result) -> str:
    """The headline. It gives no count while a warning blocks the result."""
    if blocking := unresolved(result.notices):
        return f"No answer yet: {BLOCKING_WORDS[blocking[0].code].headline}."
    found = f"{result.n_rejected:,} of {counted(result.m, 'test')}"
    return f"{found} {'is a discovery' if result.n_rejected == 1 else 'are discoveries'} {level(result)}."


def provisional(result: Result) -> str:
    """The count that `answer` holds back, if it does."""
    if not unresolved(result.notices):
        return ""
    found = f"{result.n_rejected:,} of {counted(result.m, 'test')}"
    return f"As things stand, {found} would pass {level(result)}. Do not publish that yet."


def cautions(result: Result) -> list[str]:
    """Text that gets copied must carry the warnings that would make it untrue."""
    return [
        f"[Do not publish yet. {without_flags(in_words(notice))}]" for notice in unresolved(result.notices)
    ]


def beside_lsu(result: Result) -> str:
    if result.options.select_families:
        return "That is Benjamini-Hochberg (LSU) twice: across the families, then inside those selected."
    weighted = "weighted " if result.options.weighted else ""
    if result.method == LSU():
        return f"That is {weighted}Benjamini-Hochberg (LSU){'' if weighted else ', the standard method'}."
    standard = result.study.tally(LSU(), result.alpha).discoveries
    gap = result.n_rejected - standard
    relation = f"{abs(gap):,} {'more' if gap > 0 else 'fewer'} than" if gap else "as many as"
    return f"{label(result.method)} finds {relation} {weighted}Benjamini-Hochberg, which finds {standard:,}."


def backing(result: Result) -> tuple[str, str]:
    """What goes under the headline: a remark to stress, and the guarantee."""
    if unresolved(result.notices):
        return "", provisional(result)
    return beside_lsu(result), result.guarantee.sentence


def own_level_only(result: Result) -> str:
    """Filtered at another level, values that hold λ at this one can exceed it under correlation."""
    if not result.adjusted_for_this_alpha_only:
        return ""
    reason = "λ was set to" if isinstance(result.method, WithLambda) else "the weights were learned for"
    return f"As {reason} the level, the adjusted p-values are for comparison with {exact(result.alpha)} only."
