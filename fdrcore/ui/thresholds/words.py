"""What the Thresholds page says of its curves."""

import numpy as np

from fdrcore.analysis.curves import CurveSet
from fdrcore.arrays import Bools, Floats
from fdrcore.figures.style import short_name
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Shape
from fdrcore.procedures.one_stage import AORC, BR1S
from fdrcore.procedures.shapes import winning_ranks
from fdrcore.procedures.specs import entry_of, label
from fdrcore.procedures.stepping import passes
from fdrcore.text import counted

# The three curves that the page opens on are met here first. The Methods page's words do for the others.
_INTRODUCTIONS = {
    "lsu": "**LSU** is Benjamini and Hochberg's linear step-up: a straight line that ends at α.",
    "aorc": "**The AORC**, the asymptotically optimal rejection curve, is the ideal bend, but ends at 1.",
    "br1s": "**BR-1S**, Blanchard and Roquain's one-stage curve, runs just under the AORC and goes flat at "
    "λ. In BR-1S-α, λ is α.",
}


def introductions(procedures: tuple[Procedure, ...]) -> list[str]:
    """A line of Markdown for each kind of curve."""
    entries = {entry.key: entry for entry in map(entry_of, procedures)}
    return [_INTRODUCTIONS.get(key, f"**{entry.name}.** {entry.idea}") for key, entry in entries.items()]


def _decimal(value: float, digits: int = 3) -> str:
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def _cutoff(threshold: float, sorted_p: Floats, stop: int) -> str:
    """With enough digits that exactly the discoveries are under the number shown."""
    if threshold >= 1:
        return "takes any p"
    for digits in range(3, 17):
        text = _decimal(threshold, digits)
        if stop == 1 + np.flatnonzero(passes(sorted_p[: stop + 1], float(text))).max(initial=-1):
            break
    return f"needs p ≤ {text}"


def cutoffs(curves: CurveSet, sorted_p: Floats, is_null: Bools | None) -> str:
    """How small a p-value must be under each curve, and what that finds."""
    parts = []
    noun_given = False
    for one, stop, height in zip(curves.procedures, curves.stops, curves.stop_heights, strict=True):
        if not stop:
            parts.append(f"{short_name(one)} finds none small enough.")
            continue
        found = f"{stop:,}" if noun_given else counted(stop, "discovery", "discoveries")
        false = "" if is_null is None else f" ({is_null[:stop].sum():,} false)"
        parts.append(f"{short_name(one)} {_cutoff(height, sorted_p, stop)}: {found}{false}.")
        noun_given = True
    return " ".join(parts)


def span_of_first(curves: CurveSet) -> str:
    """The answer when there are no p-values to stop on."""
    first, last = map(_decimal, curves.at(np.array([1.0, curves.m]))[0])
    name = short_name(curves.procedures[0])
    if first == last:
        return f"{name} asks every p-value to be at most {first}."
    return f"It depends on its rank: {name} asks for {first} at rank 1, and {last} at rank {curves.m:,}."


def _bends(curves: CurveSet) -> list[str]:
    one = next((one for one in curves.procedures if isinstance(one, BR1S)), None)
    if one is None:
        return []
    stricter, capped = curves.stretches(one)
    stretch = f"up to rank {stricter:,}" if stricter < curves.m else "at every rank"
    parts = [f"{label(one)} is stricter than LSU, Benjamini and Hochberg's line, {stretch}."]
    if stricter < curves.m:
        parts.append("Then it bends above it, since many discoveries mean few true nulls.")
    if capped:
        parts.append(f"It meets its cap, λ, at rank {capped:,}.")
    return parts


def what_to_look_at(curves: CurveSet, as_ratio: bool) -> str:
    parts = ["A curve stops at the last p-value under it: that one and all smaller ones are discoveries."]
    if as_ratio:
        parts = ["Each curve is divided by LSU's line: above 1× it lets more through."]
    if curves.sorted_p is None:
        parts += _bends(curves)
    for one in curves.procedures:
        if (
            isinstance(one, Shape)
            and isinstance(one.prior, str)
            and (wins := winning_ranks(one.prior, curves.m))
        ):
            parts.append(f"{label(one)} is above Benjamini-Yekutieli from rank {wins[0]:,} to {wins[1]:,}.")
    if AORC() in curves.procedures:
        parts.append("The AORC ends at 1, and no p-value is above that, so it rejects them all.")
    if stepping_down := [label(one) for one in curves.procedures if one.step_down]:
        parts.append(f"Stepping down ({', '.join(stepping_down)}) stops at the first one above the curve.")
    return " ".join(parts)
