"""Each method's FDR and power under the data's own correlation, block by block in bounded memory."""

import math
import threading
import time
from collections.abc import Iterable
from numbers import Real

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats, Ints
from fdrcore.errors import InputError, checked_alpha, checked_count, checked_number
from fdrcore.measurements.laws import SCORES, half_power_effect, p_value_law
from fdrcore.measurements.rotation import Residuals
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.specs import Method, label, runnable_list

# Fixed, since a fitted π0 can take correlation for signal: no real effects, and a fifth real.
SCENARIOS = (1.0, 0.8)
ROTATIONS = 2000

# Small enough for the processor's cache. Blocks are seeded one by one, so this decides what a seed gives.
_VALUES_IN_BLOCK = 2**16
_LARGEST_EFFECT = 100


def real_effects(pi0: float, m: int) -> int:
    return 0 if pi0 == 1 else max(m - round(pi0 * m), 1)


def _marked(law: Floats, is_null: bool) -> Floats:
    """The truth rides through the sort in each p-value's last bit, far inside the tolerance for ties."""
    return (law.view(np.int64) & ~1 | is_null).view(float)


def measures_of(procedures: list[Procedure], p: Floats, nulls_up_to: Ints, alpha: float) -> Floats:
    """By method and study: the FDP, the number of true discoveries, and whether the FDP passes 2α.

    `p` has a sorted row for each study, and `nulls_up_to` counts the true nulls along it.
    """
    data, oracle = Ranked.complete(p), Oracle(int(nulls_up_to[0, -1]) / p.shape[1])
    rejected = np.stack([(oracle if one == Oracle() else one).count(data, alpha) for one in procedures])
    false = np.where(rejected > 0, nulls_up_to[np.arange(len(p)), rejected - 1], 0)
    fdp = false / np.maximum(rejected, 1)
    return np.stack([fdp, rejected - false, fdp > 2 * alpha])


class DependenceCheck:
    """A run that advances only when asked to. Threads may share it."""

    def __init__(
        self,
        residuals: Residuals,
        methods: Iterable[Method] | Method,
        alpha: float = 0.05,
        pi0: float | Iterable[float] = SCENARIOS,
        effect: float | None = None,
        reps: int = ROTATIONS,
        seed: int = 0,
    ) -> None:
        self.residuals, self.methods, self.alpha = residuals, runnable_list(methods), checked_alpha(alpha)
        self.reps, self.seed = checked_count("reps", reps, low=2), checked_count("seed", seed, 0, 2**64 - 1)
        shares = list(pi0) if isinstance(pi0, Iterable) and not isinstance(pi0, Real | str) else [pi0]
        if not shares:
            raise InputError("pi0 is an empty list. Give at least one value.")
        self.pi0 = [checked_number("pi0", share, 0, 1, "[]") for share in shares]
        if effect is not None:
            effect = checked_number("effect", effect, 0, _LARGEST_EFFECT, "(]")
        self.effects = [self._effect(share, effect) for share in self.pi0]
        null_law = _marked(p_value_law(residuals.sampling, 0, np.random.default_rng(self.seed)), True)
        self._laws = [self._laws_with(null_law, size) for size in self.effects]
        self._block_reps = max(_VALUES_IN_BLOCK // residuals.m, 2)
        self._lock = threading.Lock()
        self._sums = np.zeros((2, len(self.pi0), 3, len(self.methods)))  # of values, and of their squares
        self.done = 0

    def _effect(self, pi0: float, given: float | None) -> float:
        if pi0 == 1:
            return 0.0
        return given or half_power_effect(self.residuals.sampling, pi0, self.alpha)

    def _laws_with(self, null_law: Floats, effect: float) -> Floats:
        """End to end: the laws of a true null, an increase and a decrease."""
        if not effect:
            return null_law
        law = _marked(p_value_law(self.residuals.sampling, effect, np.random.default_rng(self.seed)), False)
        return np.concatenate([null_law, law, law[::-1]])

    def _run_block(self) -> None:
        reps, m = min(self._block_reps, self.reps - self.done), self.residuals.m
        rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(self.done,)))
        scores = self.residuals.rotated_scores(reps, rng).clip(SCORES[0], SCORES[-1])
        quantiles = ((scores - SCORES[0]) / (SCORES[1] - SCORES[0]) + 0.5).astype(np.intp)
        procedures = [procedure for _, procedure in self.methods]
        values = []
        for pi0, laws in zip(self.pi0, self._laws, strict=True):
            offsets = np.zeros((reps, m), dtype=np.intp)
            if real := real_effects(pi0, m):
                offsets[:, :real] = len(SCORES) * rng.integers(1, 3, (reps, real))
                rng.permuted(offsets, axis=1, out=offsets)
            p = laws.take(quantiles + offsets)
            p.sort()
            values.append(measures_of(procedures, p, (p.view(np.int64) & 1).cumsum(axis=1), self.alpha))
        self._sums += [np.sum(values, axis=-1), np.square(values).sum(axis=-1)]
        self.done += reps

    def advance(self, seconds: float = math.inf) -> pd.DataFrame:
        """Run one block, then more until the end or for about `seconds`, and give the table so far."""
        deadline = time.monotonic() + seconds
        with self._lock:
            while self.done < self.reps:
                self._run_block()
                if time.monotonic() >= deadline:
                    break
        return self.table

    @property
    def table(self) -> pd.DataFrame:
        """Once the run has advanced."""
        with self._lock:
            (mean, mean_square), done = self._sums / self.done, self.done
        error = np.sqrt(np.maximum(mean_square - mean**2, 0) / (done - 1))
        rows = []
        for at, (pi0, effect) in enumerate(zip(self.pi0, self.effects, strict=True)):
            per = np.array([[1], [real_effects(pi0, self.residuals.m) or np.nan], [1]])
            scenario = {"m": self.residuals.m, "pi0": pi0, "effect": effect or np.nan, "alpha": self.alpha}
            for (given, procedure), values, errors in zip(
                self.methods, (mean[at] / per).T, (error[at] / per).T, strict=True
            ):
                row = {"method": given, "label": label(procedure), **scenario, "reps": done}
                for name, value, se in zip(("fdr", "power", "fdp_exceedance"), values, errors, strict=True):
                    row |= {name: value, f"{name}_se": se}
                rows.append(row)
        return pd.DataFrame(rows)
