"""Which method to use. The advice takes no p-values: choosing by the outcome voids every guarantee."""

from dataclasses import dataclass

from fdrcore.errors import unknown
from fdrcore.procedures.guarantees import Dependence, Standing
from fdrcore.procedures.registry import REGISTRY

_CHOICES = {
    Dependence.INDEPENDENT: (
        "storey",
        "With λ = α it is proved to control the FDR, it finds more than Benjamini-Hochberg when many tests "
        "have an effect, and it stayed near α in simulations of equally correlated tests.",
    ),
    Dependence.POSITIVE: (
        "lsu",
        "It is proved to control the FDR under positive dependence (PRDS), which covers one-sided normal "
        "tests with no negative correlation, but does not follow from positive correlation alone. Of our "
        "methods with that proof it finds the most, unless most tests have a strong effect. Storey with "
        "λ = α can find more; it held, or nearly, in simulations of equally correlated tests, but is not "
        "proved, and can fail with blocks of strongly correlated tests.",
    ),
    Dependence.UNKNOWN: (
        "by",
        "It is proved to control the FDR however the tests are related, and has nothing to tune. The price "
        "is fewer discoveries.",
    ),
}


@dataclass(frozen=True)
class Recommendation:
    """The answer of `explore.recommend`.

    Attributes
    ----------
    method : str
        The key of the method to use.
    reason : str
        Why.
    proved : tuple of str
        The keys of all the methods with a proof for this kind of dependence, at their default
        parameters.
    held_in_simulation : tuple of str
        Those with no such proof that held their level in simulations of equally correlated tests.

    Examples
    --------
    >>> import fdrcore
    >>> advice = fdrcore.explore.recommend("positive")
    >>> advice.method, "storey" in advice.proved
    ('lsu', False)
    """

    method: str
    reason: str
    proved: tuple[str, ...]
    held_in_simulation: tuple[str, ...]


def recommend(dependence: str) -> Recommendation:
    """Recommend a method, from how the tests are related and without seeing any p-value.

    Parameters
    ----------
    dependence : {"independent", "positive", "unknown"}
        "positive" means positive regression dependence (PRDS), as of one-sided normal tests with no
        negative correlation.

    Returns
    -------
    Recommendation
        The method, the reason, and the other methods with a proof.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.explore.recommend("unknown").method
    'by'
    """
    kinds = {kind.name.lower(): kind for kind in Dependence}
    if not isinstance(dependence, str) or dependence not in kinds:
        raise unknown("kind of dependence", dependence, kinds)

    def keys(standing: Standing) -> tuple[str, ...]:
        return tuple(
            key
            for key, entry in REGISTRY.items()
            if entry.runs_unaided and entry.guarantee.under(kinds[dependence]) is standing
        )

    return Recommendation(*_CHOICES[kinds[dependence]], keys(Standing.PROVED), keys(Standing.SIMULATED))
