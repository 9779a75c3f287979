"""`fdrcore sample-size`."""

from typing import Any

import click

from fdrcore.cli.options import NumberList
from fdrcore.planning.api import answered
from fdrcore.planning.question import Assumptions, Question
from fdrcore.procedures.specs import runnable
from fdrcore.reports.planning import answer_sentence, caution, grant_paragraph, spread_sentence


@click.command("sample-size", context_settings={"show_default": True})
@click.option("--effect", type=float, required=True, help="The difference in means, in standard deviations.")
@click.option("--pi0", type=float, required=True, help="Share of the tests with no effect.")
@click.option("--power", type=float, default=0.8, help="Share of the real effects to find, on average.")
@click.option("--method", default="lsu", metavar="SPEC", help="As listed by `fdrcore methods`.")
@click.option("--alpha", type=float, default=Assumptions.alpha, help="Level.")
@click.option("--m", type=NumberList(), default=Assumptions.m, help="Number of tests.")
@click.option("--rho", type=float, default=0.0, help="Correlation between any two outcomes.")
@click.option("--effect-sd", type=float, default=0.0, help="Standard deviation of the real effects.")
@click.option("--paired", is_flag=True, help="Pairs, in place of two groups.")
@click.option("--seed", type=int, default=0, help="Fixes the random draws.")
def sample_size(power: float, method: str, seed: int, **assumed: Any) -> None:
    """Find how many subjects a study of many two-sided t-tests needs."""
    plan = answered(Question(Assumptions(**assumed), runnable(method), power, seed))
    click.echo(f"{answer_sentence(plan)}\n{spread_sentence(plan)}")
    click.echo(f"\nFor a grant application:\n{grant_paragraph(plan)}")
    if warning := caution(plan):
        click.echo(f"Warning: {warning}", err=True)
