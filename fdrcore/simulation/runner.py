"""Running an experiment block by block, with a running estimate after each."""

import itertools
import os
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack

import pandas as pd

from fdrcore.errors import InputError
from fdrcore.procedures.specs import Method
from fdrcore.simulation.estimate import Estimate
from fdrcore.simulation.experiment import Block, Experiment, run_block
from fdrcore.simulation.measures import Sums
from fdrcore.text import quoted

GridAxis = float | Iterable[float]

_MOST_DEFAULT_THREADS = 8  # more would only queue for the interpreter lock


def cores() -> int:
    """Those that this process may run on, which a container or a batch system can make few."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def estimates(
    experiment: Experiment, executor: Executor | None = None, in_flight: int | None = None
) -> Generator[Estimate, None, None]:
    """Work advances only while the caller asks for more: at most `in_flight` blocks run ahead."""
    groups, procedures = experiment.by_size, experiment.procedures
    blocks, in_flight = experiment.blocks(), in_flight or 2 * cores()
    pending: deque[tuple[Block, Future[Sums]]] = deque()
    sums: dict[int, Sums] = {}
    reps: dict[int, int] = {}
    with ExitStack() as cleanup:
        pool = executor or cleanup.enter_context(ThreadPoolExecutor(min(cores(), _MOST_DEFAULT_THREADS)))
        cleanup.callback(lambda: [future.cancel() for _, future in pending])
        while True:
            for block in itertools.islice(blocks, in_flight - len(pending)):
                pending.append(
                    (block, pool.submit(run_block, procedures, groups[block.m], experiment.seed, block))
                )
            if not pending:
                return
            # Adding in block order makes the sums independent of who computed what, and when.
            block, future = pending.popleft()
            sums[block.m] = sums[block.m] + future.result() if block.m in sums else future.result()
            reps[block.m] = block.start + block.reps
            if len(sums) == len(groups):
                yield Estimate(experiment, dict(sums), dict(reps))


def simulate_iter(
    methods: Iterable[Method] | Method,
    m: GridAxis = 100,
    pi0: GridAxis = 0.5,
    mu: GridAxis = 3.0,
    rho: GridAxis = 0.0,
    alpha: GridAxis = 0.05,
    reps: int = 10_000,
    seed: int = 0,
    *,
    correlation: str = "equal",
    block_size: int = 10,
    two_sided: bool = False,
    df: float | None = None,
    mu_sd: float = 0.0,
    executor: Executor | None = None,
) -> Generator[Estimate, None, None]:
    """As `simulate`, but yield the running estimate after each block. Stop iterating to stop the work."""
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {quoted(executor)}.")
    grid = {"m": m, "pi0": pi0, "mu": mu, "rho": rho, "alpha": alpha}
    options = {"correlation": correlation, "block_size": block_size, "two_sided": two_sided}
    return estimates(Experiment.of(methods, reps, seed, **grid, **options, df=df, mu_sd=mu_sd), executor)


def simulate(
    methods: Iterable[Method] | Method,
    m: GridAxis = 100,
    pi0: GridAxis = 0.5,
    mu: GridAxis = 3.0,
    rho: GridAxis = 0.0,
    alpha: GridAxis = 0.05,
    reps: int = 10_000,
    seed: int = 0,
    *,
    correlation: str = "equal",
    block_size: int = 10,
    two_sided: bool = False,
    df: float | None = None,
    mu_sd: float = 0.0,
    executor: Executor | None = None,
) -> pd.DataFrame:
    """Estimate FDR and power on Gaussian tests: a row per grid point and method.

    The columns are method, label, m, pi0, mu, rho, alpha, reps, and fdr, power, relative_power, fnr and
    fwer, each with its Monte Carlo standard error as `_se`.

    Args:
        methods: As in `adjust`. The oracle gets the true π0 unless it is given one.
        m: The number of tests. This and the next four may be lists; the grid is their product.
        pi0: The share of true nulls.
        mu: The mean of the other tests' statistics.
        rho: The correlation.
        alpha: The level.
        reps: Replications at each grid point. All methods and points of one m share their draws.
        seed: Fixes the result, whatever the executor.
        correlation: "equal" for every pair, "block" within runs of `block_size` tests, or "ar1" for
            rho^|i−j|. k equally correlated tests can have a rho down to −1/(k−1).
        block_size: See `correlation`.
        two_sided: Two-sided p-values in place of the upper tail.
        df: Makes the statistics t, on this many degrees of freedom. By default they are z.
        mu_sd: Each real effect is drawn afresh from a normal law with mean mu and this standard deviation.
        executor: Where blocks run. By default, on threads.
    """
    running = simulate_iter(
        methods, m, pi0, mu, rho, alpha, reps, seed,
        correlation=correlation, block_size=block_size, two_sided=two_sided, df=df, mu_sd=mu_sd,
        executor=executor,
    )  # fmt: skip
    return final(running).table


def final(running: Iterable[Estimate]) -> Estimate:
    return deque(running, maxlen=1)[0]
