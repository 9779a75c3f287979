"""What stands behind a procedure as it is run on one study: the guarantee, and the papers to cite."""

from dataclasses import replace

from fdrcore.analysis.options import Options
from fdrcore.procedures import citations as papers
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.citations import Citation
from fdrcore.procedures.guarantees import Guarantee
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.specs import entry_of, guarantee

_NULLS = "independent of the p-values of the true nulls"


def guarantee_as_run(
    options: Options, families: int, cross_weighted: bool, procedure: Procedure, alpha: float
) -> Guarantee:
    promise = guarantee(procedure, alpha)
    if options.select_families:
        return Guarantee("FDR", scope="on average over the selected families")
    if cross_weighted:
        promise = Guarantee(
            "FDR",
            proviso=f", on average over the random folds, given a covariate that is {_NULLS}",
            own_proof="Weights learned from a covariate",
        )
    elif options.weights_given:
        promise = replace(
            promise,
            held_when_correlated=False,  # the paper's simulations had no weights
            weighted=options.importance is not None,
            proviso=f", given weights that are {_NULLS}",
            own_proof="Given weights" if isinstance(procedure, Storey) else "",
        )
    return replace(promise, scope="within each family") if families > 1 else promise


def citations_as_run(options: Options, cross_weighted: bool, procedure: Procedure) -> tuple[Citation, ...]:
    cited = list(entry_of(procedure).citations)
    if options.select_families or cross_weighted:
        # The method's own paper; the rest are cited for dependence, which these proofs do not cover.
        return cited[0], papers.BB_2014 if options.select_families else papers.IH_2021
    if options.importance is not None:
        cited.append(papers.BH_1997)
    if options.weights is not None:
        cited.append(papers.GRW_2006)
    if options.weights_given:
        cited.append(papers.RBWJ_2019 if isinstance(procedure, Storey) else papers.BR_2008)
    return tuple(cited)
