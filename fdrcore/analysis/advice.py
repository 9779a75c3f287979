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
    method: str
    reason: str
    proved: tuple[str, ...]
    """The keys of all methods with a proof for this kind of dependence, at their default parameters."""
    held_in_simulation: tuple[str, ...]
    """Those that held when all tests were equally correlated, which says nothing of other dependence."""


def recommend(dependence: str) -> Recommendation:
    """A method for tests that are "independent", "positive" (PRDS) or "unknown"."""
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
