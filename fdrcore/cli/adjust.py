"""`fdrcore adjust`."""

from typing import Any

import click

from fdrcore.cli.compare_groups import leading_to_compare_groups
from fdrcore.cli.options import analysis_options, format_options
from fdrcore.cli.reporting import Request, reporting_options
from fdrcore.cli.streams import content_of
from fdrcore.errors import InputError
from fdrcore.tables.api import read_table
from fdrcore.tables.options import MATRIX_PARTS, ROLE_NAMES, SCALES
from fdrcore.text import quoted


def _condition(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise InputError(f"--where takes COLUMN=VALUE, as in status=OK, not {quoted(text)}.")
    column, _, value = text.partition("=")
    return column, value


def _statistics(given: tuple[str, ...]) -> str | list[tuple[str, str]]:
    if given == ("auto",):
        return "auto"
    if malformed := [text for text in given if "=" not in text]:
        raise InputError(
            f"--from takes ROLE=COLUMN, as in t=t.ratio, or auto alone; not {quoted(malformed[0])}."
        )
    return [(role, column) for role, _, column in (text.partition("=") for text in given)]


@click.command()
@click.argument("file")
@reporting_options
@click.option(
    "--column", multiple=True, help="The column of p-values, by name or by number from 1. Repeat for several."
)
@click.option(
    "--cells",
    metavar="RANGE",
    multiple=True,
    help="The tests are these cells of the sheet as it stands, such as E4:E15 or E:E. May be repeated.",
)
@click.option(
    "--from",
    "statistics",
    metavar="ROLE=COLUMN",
    multiple=True,
    help=f"Compute the p-values from statistics. Repeat for each role: {', '.join(ROLE_NAMES)}. The last "
    "four may be numbers. Or auto, for those that the headings name.",
)
@click.option(
    "--matrix",
    type=click.Choice(list(MATRIX_PARTS)),
    help="The tests are a block of cells, or one triangle of it.",
)
@click.option("--table", metavar="N|all", help="Among the tables that hold p-values.")
@click.option("--scale", type=click.Choice(list(SCALES)), help="What that column holds.")
@click.option(
    "--where",
    metavar="COLUMN=VALUE",
    multiple=True,
    help="Count only rows with this value as tests. If repeated, all must hold.",
)
@click.option(
    "--present", metavar="COLUMN", multiple=True, help="Count only rows with a value in this column as tests."
)
@click.option("--skip-invalid", is_flag=True, help="Leave out rows whose cell is not a p-value.")
@click.option("--skip-intercepts", is_flag=True, help="Leave out a model's intercepts.")
@analysis_options
@format_options
def adjust(file: str, where: tuple[str, ...], statistics: tuple[str, ...], **flags: Any) -> None:
    """Add adjusted p-values and decisions to the table in FILE (- for standard input).

    The format and the column of p-values are worked out unless you give them.
    """
    request = Request.taken_from(flags, file)
    content = content_of(file)
    flags |= {"where": list(map(_condition, where)), "statistics": _statistics(statistics)}
    with leading_to_compare_groups(content, file, flags):
        data = read_table(content, **flags)
    rows = sum(len(block.table) for block in data.tests.found.blocks)
    request.report(data, {"column": data.column, "scale": data.scale, "rows": rows})
