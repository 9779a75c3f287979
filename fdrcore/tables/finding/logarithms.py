"""The base of a column of logarithms, where its name does not give it."""

from dataclasses import replace

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.tables.cells.numbers import read_cell
from fdrcore.tables.finding.candidates import Candidate, log_scale
from fdrcore.tables.layout.table import Table

_MOST_COMPARED = 12
# The error that two typed digits leave in log10 p, and the share of rows that must be within it.
_MISS, _FITTING = 0.06, 0.8
# How many times better than the next a base must fit. Base 2 is rare, so more is asked of it.
_CLEARLY, _CLEARLY_IF_TWO = 2, 3
# A bare power of ten was rounded or cut off: from half a decade under the truth to a whole one over it.
_COARSE_MIDDLE, _COARSE_REACH = 0.25, 0.75
_DECADES = {"10": 1.0, "e": float(np.log10(np.e)), "2": float(np.log10(2))}


def _values(table: Table, label: str) -> Floats:
    return np.array([read_cell(cell)[1] for cell in table.sample(label)])


def _is_coarse(p: Floats) -> bool:
    """Whether only the power of ten is given, as by HOMER."""
    powers = np.log10(p[p > 0])
    return bool(np.allclose(powers, powers.round()))


def _base(p: Floats, logs: Floats) -> str | None:
    """The base that turns `logs` into `p`, up to its rounding, if just one does."""
    usable = (p > 1e-300) & (p <= 1) & np.isfinite(logs)
    if usable.sum() < 2:
        return None
    decades, sizes = -np.log10(p[usable]), np.abs(logs[usable])
    misses = {base: np.abs(sizes * unit - decades) for base, unit in _DECADES.items()}
    if _is_coarse(p[usable]):  # cut off, or rounded
        misses = {
            base: np.maximum(np.abs(sizes * unit - decades - _COARSE_MIDDLE) - _COARSE_REACH, 0)
            for base, unit in _DECADES.items()
        }
    best, second = sorted(("10", "e"), key=lambda base: misses[base].sum())
    if misses["2"].sum() < misses[best].sum() / _CLEARLY_IF_TWO:
        best, second = "2", best
    fits = np.quantile(misses[best] / (1 + decades / 10), _FITTING) <= _MISS
    return best if fits and misses[second].sum() > _CLEARLY * misses[best].sum() else None


def with_twins_merged(table: Table, named: list[Candidate]) -> tuple[list[Candidate], list[Candidate]]:
    """Of a log column and a plain one with the same p-values, the more exact stays; then the others."""
    usable = [one for one in named if one.plausible]
    logs = [one for one in usable if one.name.logarithm][:_MOST_COMPARED]
    plain = {
        one: _values(table, one.label)
        for one in usable[: 2 * _MOST_COMPARED]
        if logs and not one.name.logarithm
    }
    kept, twins = list(named), []
    for log in logs:
        values = _values(table, log.label)
        for one, p in plain.items():
            if base := _base(p, values):
                # The logarithm of an adjusted p-value is often named as if it were of the raw one.
                name = replace(log.name, base=base, adjusted=one.name.adjusted)
                pair = [
                    replace(one, twin=log.label),
                    replace(log, name=name, scale=log_scale(base, values), twin=one.label),
                ]
                if _is_coarse(p) and base != "2":
                    pair.reverse()
                kept = [pair[0] if other is one else other for other in kept if other is not log]
                twins.append(pair[1])
                del plain[one]
                break
    return kept, twins
