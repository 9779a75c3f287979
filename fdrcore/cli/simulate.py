"""`fdrcore simulate`."""

import sys
from typing import Any

import click

from fdrcore.cli.options import Decorator, NumberList, method_option
from fdrcore.reports.destination import kind_of, replacing, standard_output
from fdrcore.simulation.model import CORRELATIONS, Scenario
from fdrcore.simulation.runner import simulate_iter
from fdrcore.simulation.verdicts import verdict

_TICKS = 1000


def _grid_option(name: str, text: str) -> Decorator:
    return click.option(
        f"--{name}", type=NumberList(many=True), default=str(getattr(Scenario, name)), help=text
    )


@click.command(context_settings={"show_default": True})
@method_option("lsu", "storey", "br2s")
@_grid_option("m", "Number of tests.")
@_grid_option("pi0", "Share of true nulls.")
@_grid_option("mu", "Effect size.")
@_grid_option("rho", "Correlation.")
@_grid_option("alpha", "Level.")
@click.option("--reps", type=NumberList(), default=10_000, help="Replications at each grid point.")
@click.option("--seed", type=int, default=0, help="Fixes the random draws.")
@click.option("--correlation", type=click.Choice(list(CORRELATIONS)), default="equal", help="Its pattern.")
@click.option("--block-size", type=int, default=Scenario.block_size, help="For --correlation block.")
@click.option("--two-sided", is_flag=True, help="Two-sided p-values.")
@click.option("--df", type=float, help="t statistics on this many degrees of freedom, in place of z.")
@click.option("--mu-sd", type=float, default=0.0, help="Standard deviation of the effect sizes around mu.")
@click.option("-o", "--output", metavar="OUT.csv", help="A file, in place of standard output.")
def simulate(output: str | None, **settings: Any) -> None:
    """Estimate FDR and power on simulated tests. Lists such as --rho 0,0.2,0.5 make a grid."""
    running = simulate_iter(**settings)
    if output is not None:
        kind_of(output, ["csv"])
    # Opened first, so that a bad path fails before the work and not after it.
    with standard_output() if output is None else replacing(output) as file:
        with click.progressbar(length=_TICKS, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
            shown = 0
            for estimate in running:
                bar.update(round(_TICKS * estimate.progress) - shown)
                shown = round(_TICKS * estimate.progress)
        file.write(estimate.table.to_csv(index=False, lineterminator="\n").encode())
        file.flush()
    swept = [name for name, values in settings.items() if isinstance(values, list) and len(values) > 1]
    click.echo(verdict(estimate, swept[0] if len(swept) == 1 else None), err=True)
