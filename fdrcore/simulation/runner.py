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
    """Simulate as `simulate` does, and yield the running estimate as it sharpens.

    Leaving the loop stops the work.

    Parameters
    ----------
    methods, m, pi0, mu, rho, alpha, reps, seed : optional
        As for `simulate`.
    correlation, block_size, two_sided, df, mu_sd, executor : optional
        As for `simulate`.

    Returns
    -------
    generator of Estimate
        The results so far, after each block of simulated studies.

    Examples
    --------
    >>> import fdrcore
    >>> for estimate in fdrcore.simulate_iter("br2s", reps=10**9):
    ...     if estimate.table["fdr_se"].max() < 0.001:
    ...         break
    >>> estimate.progress < 0.001
    True
    """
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
    """Estimate the FDR and the power of methods on simulated studies.

    Parameters
    ----------
    methods : str, procedure, or a list of them
        As for `adjust`. "oracle" gets the true share of nulls unless it is given one.
    m : int or list of int, default 100
        The number of tests. With lists here and in the next four, every combination is simulated.
    pi0 : float or list of float, default 0.5
        The share of tests with no real effect.
    mu : float or list of float, default 3
        The mean of the other tests' z statistics.
    rho : float or list of float, default 0
        The correlation between the statistics.
    alpha : float or list of float, default 0.05
        The level.
    reps : int, default 10000
        The number of simulated studies for each combination. All that have the same `m` share their
        draws.
    seed : int, default 0
        Fixes the result, whatever the executor and whichever other methods are run.
    correlation : {"equal", "block", "ar1"}, default "equal"
        The same for every pair; the same within runs of `block_size` tests, and none between them; or
        `rho` to the power of the distance between two tests. k equally correlated tests can have a
        `rho` down to −1/(k−1).
    block_size : int, default 10
        The number of tests in a block.
    two_sided : bool, default False
        Use two-sided p-values in place of the upper tail.
    df : float, optional
        Make the statistics t, on this many degrees of freedom.
    mu_sd : float, default 0
        Draw each real effect afresh from a normal law with mean `mu` and this standard deviation.
    executor : concurrent.futures.Executor, optional
        Where the work runs, such as a Dask client's. By default, on threads.

    Returns
    -------
    pandas.DataFrame
        A row for each combination and method. The columns are method, label, m, pi0, mu, rho, alpha and
        reps; then fdr, power, relative_power (to the oracle's), fnr (the false non-discovery rate) and
        fwer (the chance of any false discovery), each with its standard error as in fdr_se.

    References
    ----------
    Blanchard, G. and Roquain, E. (2009). Adaptive false discovery rate control under independence and
    dependence. Journal of Machine Learning Research 10, 2837–2871.

    Examples
    --------
    >>> import fdrcore

    Under correlation, Storey's procedure with λ = ½ exceeds its level of 5%:

    >>> table = fdrcore.simulate(["lsu", "storey:lam=0.5"], pi0=0.8, rho=0.5)
    >>> table[["label", "fdr", "power"]].round(2)
                    label   fdr  power
    0  Benjamini-Hochberg  0.03   0.68
    1            Storey-½  0.13   0.69
    """
    running = simulate_iter(
        methods, m, pi0, mu, rho, alpha, reps, seed,
        correlation=correlation, block_size=block_size, two_sided=two_sided, df=df, mu_sd=mu_sd,
        executor=executor,
    )  # fmt: skip
    return final(running).table


def final(running: Iterable[Estimate]) -> Estimate:
    return deque(running, maxlen=1)[0]
