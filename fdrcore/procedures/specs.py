"""Between procedure objects and text: "key:name=value" specs, labels and guarantees."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from fdrcore.errors import InputError, unknown
from fdrcore.procedures.base import Procedure, WithLambda
from fdrcore.procedures.entry import Entry
from fdrcore.procedures.guarantees import Dependence, Guarantee
from fdrcore.procedures.names import entry_named
from fdrcore.procedures.one_stage import FDR09
from fdrcore.procedures.parameters import PARAMETERS
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.stepping import passes
from fdrcore.text import fraction, quoted

Method = Procedure | str

_ENTRY_OF_TYPE = {entry.procedure: entry for entry in REGISTRY.values()}


def entry_of(procedure: Procedure) -> Entry:
    return _ENTRY_OF_TYPE[type(procedure)]


def parse(method: object) -> Procedure:
    """The procedure for an object, a key or other name, or "key:name=value,name=value"."""
    if isinstance(method, Procedure) and type(method) in _ENTRY_OF_TYPE:
        return method
    if not isinstance(method, str):
        raise InputError(
            f"A method is a key such as lsu, or an object such as fdrcore.LSU(), not {quoted(method)}."
        )
    key, _, settings = (part.strip() for part in method.partition(":"))
    entry = entry_named(key)
    own = {parameter.name: parameter for parameter in entry.parameters}
    values: dict[str, object] = {}
    for setting in filter(str.strip, settings.split(",")):
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not own:
            raise InputError(f"{entry.key} has no parameters. Leave out {quoted(setting)}.")
        if not equals or name in values:
            raise InputError(
                f"Write each parameter once, as name=value: {quoted(setting)} in {quoted(method)}."
            )
        if name not in own:
            raise unknown(f"{entry.key} parameter", name, own)
        values[name] = own[name].parse(text)
    return entry.procedure(**values)


def runnable(method: object) -> Procedure:
    procedure = parse(method)
    if refusal := entry_of(procedure).refusal:
        raise InputError(refusal)
    return procedure


def runnable_list(methods: Iterable[Method] | Method) -> list[tuple[str, Procedure]]:
    """Each method's spec, as it was given, with its procedure."""
    given = list(methods) if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    if not given:
        raise InputError("No method was given. Name at least one, such as lsu.")
    procedures = [runnable(method) for method in given]
    return [(m if isinstance(m, str) else spec(p), p) for m, p in zip(given, procedures, strict=True)]


def settings(procedure: Procedure) -> dict[str, Any]:
    return {field.name: getattr(procedure, field.name) for field in fields(procedure)}


def _changed(procedure: Procedure) -> dict[str, Any]:
    defaults = settings(type(procedure)())
    return {name: value for name, value in settings(procedure).items() if value != defaults[name]}


def spec(procedure: Procedure) -> str:
    """The shortest spec for `procedure`. A prior given as an array has no text form, and shows as custom."""
    changed = ",".join(
        f"{name}={PARAMETERS[name].write(value)}" for name, value in _changed(procedure).items()
    )
    return entry_of(procedure).key + (f":{changed}" if changed else "")


def label(procedure: Procedure) -> str:
    """The name in legends and tables, in the paper's style: Storey-½, BR-2S-α."""
    name, values = entry_of(procedure).short, settings(procedure)
    extras = _changed(procedure)
    extras.pop("points", None)  # too long for a legend
    for suffix in values.keys() & {"lam", "eta"}:
        name += "-α" if values[suffix] is None else f"-{fraction(values[suffix])}"
        extras.pop(suffix, None)
    if "q" in extras:
        name = f"Quant-{fraction(extras.pop('q'))}"
    if values.get("prior"):
        extras["prior"] = values["prior"]
    notes = [_note(key, value) for key, value in extras.items()]
    return f"{name} ({', '.join(notes)})" if notes else name


def _note(name: str, value: object) -> str:
    if isinstance(value, float):
        return f"{PARAMETERS[name].symbol} = {value:.6g}"
    return {"cap": "capped", "step_down": "step-down"}.get(name) or f"{PARAMETERS[name].write(value)} prior"


def rejects_everything(procedure: Procedure, alpha: float) -> bool:
    """FDR09's last threshold is min(1, α/η), and a step-up whose last threshold is 1 passes every test."""
    return isinstance(procedure, FDR09) and bool(passes(1.0, alpha / procedure.eta))


def guarantee(procedure: Procedure, alpha: float) -> Guarantee:
    """The registry's guarantee, as changed by this procedure's parameters."""
    promised = entry_of(procedure).guarantee
    if rejects_everything(procedure, alpha):
        return Guarantee()
    if settings(procedure).get("prior") is not None:
        return replace(promised, proved_under=Dependence.UNKNOWN)
    if isinstance(procedure, WithLambda) and procedure.lam_at(alpha) != alpha:
        return replace(promised, held_when_correlated=False)
    return promised
