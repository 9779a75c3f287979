"""The `fdrcore` command."""

from typing import Any

import click

from fdrcore._version import __version__
from fdrcore.cli.adjust import adjust
from fdrcore.cli.app import app
from fdrcore.cli.compare_groups import compare_groups
from fdrcore.cli.sample_size import sample_size
from fdrcore.cli.simulate import simulate
from fdrcore.cli.streams import stream_faults_reported, tidy_when_stopped
from fdrcore.errors import InputError
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import settings
from fdrcore.reports.flags import with_flags
from fdrcore.tables import limits


class _Commands(click.Group):
    def main(self, *arguments: Any, **keywords: Any) -> Any:
        with stream_faults_reported(), tidy_when_stopped():
            return super().main(*arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with limits.memory_reported():
                return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {with_flags(error)}", err=True)
            ctx.exit(2)


@click.group(
    cls=_Commands,
    commands=[adjust, compare_groups, sample_size, simulate, app],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def main() -> None:
    """Adaptive false discovery rate control."""


@main.command()
def methods() -> None:
    """List the methods, their parameters and what is proved."""
    for key, entry in REGISTRY.items():
        unset = {"lam": "alpha", "pi0": "required", "prior": "none"}
        defaults = [
            f"{name}={unset[name] if value is None else str(value).lower()}"
            for name, value in settings(entry.procedure()).items()
        ]
        click.echo(f"{key:<12}{entry.name}" + (f"  [{', '.join(defaults)}]" if defaults else ""))
        click.echo(f"{'':<12}{'A curve only' if entry.refusal else f'Guarantee: {entry.guarantee.brief}'}")
    click.echo("\nSet parameters as in --method storey:lam=0.5,cap=true")
