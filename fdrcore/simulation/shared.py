"""Runs shared by a server's visitors: equal experiments are computed once, on a fixed set of threads."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.runner import estimates, final

_MAIN_THREADS = 2
THREADS = _MAIN_THREADS + 1
_RUNS_KEPT = 256
# Long enough for a browser to draw one picture and ask for the next.
_SECONDS_UNWATCHED = 0.4
_P_VALUES_IN_SHORT_RUN = 2 * 10**7
# A rough estimate makes about the first number of p-values, or up to the second to reach 50 replications.
_ROUGH_P_VALUES, _MOST_ROUGH_P_VALUES, _ROUGH_REPS = 110_000, 600_000, 50

_main_lane = ThreadPoolExecutor(_MAIN_THREADS, thread_name_prefix="simulation")
# Short runs never queue behind the long ones.
_fast_lane = ThreadPoolExecutor(1, thread_name_prefix="simulation-fast")


@dataclass(frozen=True)
class Snapshot:
    estimate: Estimate
    progress: float

    @property
    def reps(self) -> int:
        return self.estimate.fewest_reps


class _SharedRun:
    """Advances only while someone waits for it, so an abandoned run stops, and can be taken up again."""

    def __init__(self, experiment: Experiment) -> None:
        lane = _fast_lane if experiment.size <= _P_VALUES_IN_SHORT_RUN else _main_lane
        self._start = partial(estimates, experiment, lane, in_flight=_MAIN_THREADS)
        self._steps = self._start()
        self._lock = threading.Lock()
        self._wanted_until = 0.0
        self._driver: Future[None] | None = None
        self.latest: Estimate | None = None

    def _drive(self, driver: Future[None]) -> None:
        try:
            while self._driver is driver:
                self.latest = next(self._steps)
                with self._lock:
                    if self.latest.progress == 1 or time.monotonic() > self._wanted_until:
                        self._driver = None
            driver.set_result(None)
        except Exception as error:
            self._steps, self._driver = self._start(), None
            driver.set_exception(error)

    def advance(self, seconds: float) -> None:
        """Returns when the run ends, or after `seconds`."""
        with self._lock:
            if self.latest and self.latest.progress == 1:
                return
            self._wanted_until = max(self._wanted_until, time.monotonic() + seconds + _SECONDS_UNWATCHED)
            if not (driver := self._driver):
                self._driver = driver = Future()
                threading.Thread(target=self._drive, args=(driver,), daemon=True).start()
        if wait([driver], seconds).done:
            driver.result()


_runs: OrderedDict[Experiment, _SharedRun] = OrderedDict()
_finding_run = threading.Lock()


def _run_of(experiment: Experiment) -> _SharedRun:
    with _finding_run:
        run = _runs[experiment] = _runs.pop(experiment) if experiment in _runs else _SharedRun(experiment)
        if len(_runs) > _RUNS_KEPT:
            _runs.popitem(last=False)
        return run


class _AtOnce(Executor):
    """On the caller's thread, where nothing is queued."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


@lru_cache(_RUNS_KEPT)
def _rough(experiment: Experiment) -> Snapshot:
    """The first replications. Their noise is the same for any π0, μ, ρ and α, so nothing jitters."""
    each = experiment.size // experiment.reps
    reps = min(
        experiment.reps, max(_ROUGH_P_VALUES // each, min(_ROUGH_REPS, _MOST_ROUGH_P_VALUES // each), 1)
    )
    return Snapshot(final(estimates(replace(experiment, reps=reps), _AtOnce())), reps / experiment.reps)


def snapshot(experiment: Experiment, time_budget: float = 0) -> Snapshot:
    """The best estimate to be had within about `time_budget` seconds. With none, no run is started."""
    if time_budget:
        _run_of(experiment).advance(time_budget)
    run = _runs.get(experiment)
    latest = run.latest if run else None
    if latest and (latest.progress == 1 or latest.progress > _rough(experiment).progress):
        return Snapshot(latest, latest.progress)
    return _rough(experiment)
