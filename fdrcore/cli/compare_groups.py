"""`fdrcore compare-groups`, and the way to it from `adjust`."""

import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

import click
import pandas as pd

from fdrcore.analysis.options import keywords_of
from fdrcore.cli.options import analysis_options, format_options
from fdrcore.cli.reporting import Request, reporting_options
from fdrcore.cli.streams import content_of
from fdrcore.errors import InputError
from fdrcore.measurements.api import read_measurements
from fdrcore.measurements.asking import likely_keywords, looks_like_measurements, seen_groups
from fdrcore.measurements.group_tests import GroupComparison, checkable, verdict_on
from fdrcore.measurements.proposals import proposals_for
from fdrcore.measurements.two_groups import TESTS
from fdrcore.measurements.verdict import scenario_name
from fdrcore.procedures.specs import runnable_list
from fdrcore.reports.flags import flag_words
from fdrcore.reports.shells import command_lines
from fdrcore.simulation.wording import with_margin
from fdrcore.tables.limits import TooLargeError
from fdrcore.tables.options import Format
from fdrcore.tables.read import read_document
from fdrcore.text import percent

_SECONDS_BETWEEN_UPDATES = 0.2
_POINTING_AT_CELLS = ("column", "matrix", "cells", "statistics")


def _way_here(content: str | bytes, file: str, format: Format) -> str:
    try:
        document = read_document(content, format)
    except InputError:
        return ""
    if not looks_like_measurements(document):
        return ""
    seen, keywords = "Name each group's columns, as in", dict[str, object](first="GLOB", second="GLOB")
    if proposals := proposals_for(document):
        seen, keywords = f"{seen_groups(proposals[0])} For example", likely_keywords(proposals[0])
    words = ["fdrcore", "compare-groups", file, *flag_words(keywords | keywords_of(format))]
    command = next(iter(command_lines(words).values()))
    return f"The file looks like measurements, from which p-values can be computed. {seen}:\n  {command}"


@contextmanager
def leading_to_compare_groups(content: str | bytes, file: str, flags: Mapping[str, Any]) -> Iterator[None]:
    """Around `adjust`'s reading. Where it finds no p-values, the file may hold what they are made from."""
    try:
        yield
    except InputError as error:
        if isinstance(error, TooLargeError) or any(flags.get(name) for name in _POINTING_AT_CELLS):
            raise
        if way := _way_here(content, file, Format(**{one.name: flags[one.name] for one in fields(Format)})):
            raise InputError(f"{way}\nIf it does hold p-values: {error.cause}", *error.remedies) from None
        raise


def _checked(data: GroupComparison, request: Request) -> pd.DataFrame:
    """The methods that were asked for, and their usual rivals. All see the same rotations."""
    tables = []
    for _, procedure in runnable_list(request.methods):
        check = checkable(data).check_of(procedure, request.alpha)
        bar = click.progressbar(
            length=check.reps, label="Checking", file=sys.stderr, hidden=not sys.stderr.isatty()
        )
        with bar:
            while (done := check.done) < check.reps:
                check.advance(_SECONDS_BETWEEN_UPDATES)
                bar.update(check.done - done)
        tables.append(check.advance())
    table = pd.concat(tables).drop_duplicates(["method", "pi0"])
    return table.sort_values("pi0", ascending=False, kind="stable")


def _as_text(table: pd.DataFrame) -> str:
    alpha = float(table["alpha"].iloc[0])
    rows = [["Scenario", "Method", "FDR ± 95% margin", "Power", f"Studies over {percent(2 * alpha)} false"]]
    for row in table.to_dict("records"):
        power = "" if pd.isna(row["power"]) else f"{row['power']:.0%}"
        fdr = with_margin(row["fdr"], row["fdr_se"])
        rows.append(
            [scenario_name(row["pi0"], row["m"]), row["label"], fdr, power, f"{row['fdp_exceedance']:.0%}"]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


@click.command("compare-groups")
@click.argument("file")
@click.option(
    "--group", metavar="NAME", help="A column that gives each row's group, or a row that gives each column's."
)
@click.option("--levels", nargs=2, metavar="A B", help="The two groups. The effect is B minus A.")
@click.option(
    "--first", metavar="GLOB", multiple=True, help="The first group's columns, as in 'pre_*'. May repeat."
)
@click.option("--second", metavar="GLOB", multiple=True, help="The second group's columns.")
@click.option(
    "--feature",
    metavar="COLUMN",
    multiple=True,
    help="With a row for each measurement: what was measured. May repeat.",
)
@click.option("--value", metavar="COLUMN", help="With a row for each measurement: its value.")
@click.option("--subject", metavar="NAME", help="Who was measured. Subjects in both groups make pairs.")
@click.option("--paired", is_flag=True, help="With --first and --second: pair by the text that * stands for.")
@click.option("--exclude", metavar="NAME", multiple=True, help="A column or row to leave out. May repeat.")
@click.option(
    "--test", type=click.Choice(TESTS), default="welch", show_default=True, help="For each feature."
)
@click.option("--log2", is_flag=True, help="Test the values' logarithms.")
@click.option("--zero-is-missing", is_flag=True, help="Treat 0 as not measured.")
@click.option("--skip-invalid", is_flag=True, help="Treat cells such as n.d. as missing.")
@click.option("--check", is_flag=True, help="Estimate the FDR under these measurements' own correlation.")
@reporting_options
@analysis_options
@format_options
def compare_groups(file: str, **flags: Any) -> None:
    """Test each feature in FILE for a difference between two groups, and correct the p-values.

    Say where the groups are with --group, or with --first and --second.
    """
    request = Request.taken_from(flags, file)
    data = read_measurements(content_of(file), **flags)
    samples = data.tests.samples
    groups = [{"name": name, "n": n} for name, n in zip(samples.groups, samples.sizes, strict=True)]
    about: dict[str, object] = {"column": "p", "scale": "p", "rows": len(data.p)}
    about |= {"test": data.tests.comparison.test, "paired": samples.paired, "groups": groups}
    if not request.extras.check:
        request.report(data, about)
        return
    table = _checked(data, request)
    request.report(data, about | {"check": json.loads(table.to_json(orient="records"))})
    click.echo(f"\n{_as_text(table)}\n", err=True)
    for method in request.methods:
        verdict = verdict_on(data.adjust(method, request.alpha))
        click.echo(" ".join([verdict.headline, *verdict.details]), err=True)
