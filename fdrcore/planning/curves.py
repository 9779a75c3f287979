"""Power against n for a live picture: rough at once, and final after some steps that visitors share."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fdrcore.errors import InputError
from fdrcore.planning.api import SampleSize, answered, from_search
from fdrcore.planning.performance import Performance, performances
from fdrcore.planning.question import FEWEST_SUBJECTS, Question
from fdrcore.planning.search import full_reps, full_search, rough_reps, rough_search
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU, Bonferroni

_POINTS = 12
# A point nearer than this to the answer, in ratio, would only put a kink of noise in the curve.
_CLEAR_OF_ANSWER = 0.08
# A curve needs less precision than the answer does, but enough studies to show their spread.
_SHARE_OF_REPS, _FEWEST_REPS = 1 / 4, 20
_SEARCH_SHARE_OF_WORK = 0.5
_KEPT = 256


@dataclass(frozen=True)
class PowerCurves:
    plan: SampleSize
    by_method: dict[Procedure, list[Performance]]  # the chosen method first
    progress: float


def bonferronis_n(question: Question) -> int:
    assumptions = question.assumptions
    return assumptions.n_for_one_test(assumptions.alpha / assumptions.m, question.target)


@lru_cache(_KEPT)
def rough_plan(question: Question) -> SampleSize:
    try:
        return from_search(question, rough_search(question))
    except InputError:
        return answered(question)  # only the full search may call a target out of reach


def _curves(plan: SampleSize, largest: int, reps: int) -> Iterator[PowerCurves]:
    """With one more point each time."""
    question = plan.question
    methods = list(dict.fromkeys([question.method, LSU(), Bonferroni()]))
    grid = np.linspace(math.sqrt(FEWEST_SUBJECTS), math.sqrt(largest), _POINTS) ** 2
    sizes = sorted({plan.n, *(round(n) for n in grid if abs(n / plan.n - 1) > _CLEAR_OF_ANSWER)})
    by_method: dict[Procedure, list[Performance]] = {method: [] for method in methods}
    for done, n in enumerate(sizes, 1):
        rows = performances(question.assumptions, methods, n, reps, question.seed)
        if n == plan.n:
            rows[0] = plan.answer
        for method, row in zip(methods, rows, strict=True):
            by_method[method].append(row)
        yield PowerCurves(plan, by_method, done / len(sizes))


@lru_cache(_KEPT)
def _rough(question: Question, largest: int) -> PowerCurves:
    *_, curves = _curves(rough_plan(question), largest, rough_reps(question.assumptions.m))
    return replace(curves, progress=0)


def _sharpening(question: Question, largest: int) -> Iterator[PowerCurves]:
    """What to show after each step of the work."""
    rough, tried = _rough(question, largest), []
    for row in full_search(question, rough_search(question)):
        tried.append(row)
        yield rough
    reps = max(round(_SHARE_OF_REPS * full_reps(question)), _FEWEST_REPS)
    for curves in _curves(from_search(question, tried), largest, reps):
        progress = _SEARCH_SHARE_OF_WORK + (1 - _SEARCH_SHARE_OF_WORK) * curves.progress
        yield curves if curves.progress == 1 else replace(rough, progress=progress)


class _Run:
    """Advances only on the thread of a visitor who waits for it, so an abandoned run costs nothing."""

    def __init__(self, question: Question, largest: int) -> None:
        self._steps = _sharpening(question, largest)
        self._lock = threading.Lock()
        self._refusal = ""
        self._latest = _rough(question, largest)

    def after(self, seconds: float) -> PowerCurves:
        deadline = time.monotonic() + seconds
        if seconds and self._lock.acquire(timeout=seconds):
            try:
                while self._latest.progress < 1 and not self._refusal and time.monotonic() < deadline:
                    self._latest = next(self._steps)
            except InputError as error:
                self._refusal = error.cause
            finally:
                self._lock.release()
        if self._refusal:
            raise InputError(self._refusal)
        return self._latest


_run_of = lru_cache(_KEPT)(_Run)


def power_curves(question: Question, largest: int, time_budget: float = 0) -> PowerCurves:
    """Up to n = `largest`, as sharp as `time_budget` seconds allow. The final plan is `sample_size`'s."""
    return _run_of(question, largest).after(time_budget)
