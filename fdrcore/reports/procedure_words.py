"""A procedure, as a paper names it."""

import re

from fdrcore.analysis.result import Result
from fdrcore.procedures.base import WithLambda
from fdrcore.procedures.classic import Uncorrected
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.parameters import PARAMETERS
from fdrcore.procedures.specs import entry_of, settings
from fdrcore.text import exact, listed

# Readers take a bare q for the level.
_SPELLED_OUT = {"q": "the quantile q", "pi0": "the proportion of true null hypotheses π₀"}


def _parameters(result: Result) -> str:
    values = settings(result.method)
    if isinstance(result.method, WithLambda):
        values["lam"] = result.method.lam_at(result.alpha)
    parts = [
        f"{_SPELLED_OUT.get(name, PARAMETERS[name].symbol)} = {value:.6g}"
        for name, value in values.items()
        if isinstance(value, float)
    ]
    if prior := values.get("prior"):
        parts.append(f"the {prior} prior" if isinstance(prior, str) else "a custom prior")
    if values.get("cap"):
        parts.append("thresholds capped at λ")
    return f" with {listed(parts)}" if parts else ""


def procedure_name(result: Result) -> str:
    """With no abbreviation, which a reader of the paper would not know."""
    name, _, version = re.sub(r" \(.*\)", "", entry_of(result.method).name).partition(", ")
    return f"{version} {name}".strip().replace("LSU", "linear step-up")


def procedure_in_words(result: Result) -> str:
    """With all that is needed to run it again; nothing if the tests were not corrected."""
    method = result.method
    if isinstance(method, Custom):
        points = listed(f"({exact(x)}, {exact(c)})" for x, c in ((0.0, 0.0), *method.points))
        return (
            f"a step-{'down' if method.step_down else 'up'} procedure with thresholds α·c(i/m), c running "
            f"straight through {points}"
        )
    if isinstance(method, Uncorrected):
        return ""
    name, *purpose = re.split(r"(?= (?:for|after) )", procedure_name(result))
    return f"the {name} procedure{''.join(purpose)}{_parameters(result)}"
