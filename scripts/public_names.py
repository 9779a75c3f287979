"""The public Python interface, for the reference, the docstring linter and the tests."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import fdrcore
from fdrcore.analysis.advice import Recommendation
from fdrcore.diagnostics.fit import Fit
from fdrcore.measurements.group_tests import GroupComparison
from fdrcore.planning.api import SampleSize
from fdrcore.procedures.base import Procedure
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.stress import StressTest
from fdrcore.tables.agreement import Agreement
from fdrcore.tables.dataset import Dataset

# Callers get these from a function and never make one. Each has these public methods.
_RETURNED: dict[type, tuple[str, ...]] = {
    fdrcore.Result: ("to_frame",),
    fdrcore.Notice: (),
    Dataset: ("adjust", "compare"),
    GroupComparison: ("adjust", "compare", "to_frame"),
    SampleSize: (),
    Estimate: ("power_difference",),
    Recommendation: (),
    Fit: (),
    StressTest: (),
    Agreement: (),
}


@dataclass(frozen=True)
class PublicName:
    section: str
    path: str  # by which it is imported
    value: Any
    methods: tuple[str, ...] = ()

    @property
    def is_returned(self) -> bool:
        return self.value in _RETURNED


def _section(value: object) -> str:
    if not inspect.isclass(value):
        return "Functions"
    return "Procedures" if issubclass(value, Procedure) else "Errors"


def public_names() -> Iterator[PublicName]:
    """In the order of the reference."""
    own = {name: getattr(fdrcore, name) for name in fdrcore.__all__ if callable(getattr(fdrcore, name))}
    for section in ("Functions", "Procedures", "Errors"):
        for name, value in own.items():
            if value not in _RETURNED and _section(value) == section:
                yield PublicName(section, f"fdrcore.{name}", value)
    for section, module in (("Choosing and checking", fdrcore.explore), ("Closed forms", fdrcore.theory)):
        for name in module.__all__:
            yield PublicName(section, f"{module.__name__}.{name}", getattr(module, name))
    for kind, methods in _RETURNED.items():
        home = "fdrcore" if kind.__name__ in own else kind.__module__
        yield PublicName("What functions return", f"{home}.{kind.__name__}", kind, methods)


def documented() -> dict[str, Any]:
    """Everything that must have a full docstring, methods included, by path."""
    found = {}
    for name in public_names():
        found[name.path] = name.value
        found |= {f"{name.path}.{method}": getattr(name.value, method) for method in name.methods}
    return found
