"""What is known, before simulating, about each method in an experiment's scenarios."""

from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle, Uncorrected
from fdrcore.procedures.guarantees import Standing
from fdrcore.procedures.specs import guarantee, label
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.text import listed


def standing_in(procedure: Procedure, scenario: Scenario) -> Standing:
    if procedure == Uncorrected() and scenario.m == 1:
        return Standing.PROVED  # it is then Bonferroni
    standing = guarantee(procedure, scenario.alpha).under(scenario.dependence)
    told = procedure.pi0 if isinstance(procedure, Oracle) else None
    misinformed = told is not None and told < scenario.true_pi0
    # The paper simulated equal correlation only.
    untried = standing is Standing.SIMULATED and scenario.correlation != "equal"
    return Standing.NONE if misinformed or untried else standing


def standings(experiment: Experiment) -> list[Standing]:
    """Each method's guarantee in the least favourable of the experiment's scenarios."""
    return [
        max((standing_in(procedure, scenario) for scenario in experiment.scenarios), key=list(Standing).index)
        for _, procedure in experiment.methods
    ]


def standings_sentence(experiment: Experiment) -> str:
    pairs = list(zip(experiment.methods, standings(experiment), strict=True))
    names = {kind: [label(procedure) for (_, procedure), own in pairs if own is kind] for kind in Standing}
    wording = {
        Standing.PROVED: "proved for this model",
        Standing.SIMULATED: "held in the paper's simulations, not proved",
        Standing.NONE: "no guarantee in this model",
    }
    parts = [(wording.get(kind, kind), listed(group)) for kind, group in names.items() if group]
    return " ".join(f"{kind[0].upper()}{kind[1:]}: {group}." for kind, group in parts)
