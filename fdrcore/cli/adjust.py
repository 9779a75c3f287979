"""`fdrcore adjust`."""

import sys
from contextlib import suppress
from dataclasses import asdict, fields
from typing import Any

import click

from fdrcore.analysis.result import Result
from fdrcore.cli.options import NumberList, method_option
from fdrcore.cli.summary import summary
from fdrcore.diagnostics.blocking import CONFIRMABLE
from fdrcore.diagnostics.notices import Notice, is_warning, ordered
from fdrcore.errors import InputError, checked_alpha
from fdrcore.procedures.specs import label, runnable_list
from fdrcore.reports.destination import kind_of, refuse_to_overwrite, standard_output
from fdrcore.reports.extras import Extras, local_fdr_sentence, narrowed
from fdrcore.reports.flags import with_flags
from fdrcore.reports.saving import KINDS, save, write
from fdrcore.reports.sentences import answer, own_level_only, provisional
from fdrcore.tables.api import read_table
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.limits import most_bytes
from fdrcore.tables.options import DECIMALS, MATRIX_PARTS, SCALES, SEPARATORS
from fdrcore.text import quoted


def _condition(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise InputError(f"--where takes COLUMN=VALUE, as in status=OK, not {quoted(text)}.")
    column, _, value = text.partition("=")
    return column, value


def _narrowing(text: str) -> tuple[str, float]:
    column, equals, size = text.rpartition("=")
    with suppress(ValueError):
        if equals:
            return column, float(size)
    raise InputError(f"--narrow takes COLUMN=SIZE, as in log2FC=1, not {quoted(text)}.")


def _afterwards(data: Dataset, result: Result, extras: Extras) -> list[str]:
    local = [local_fdr_sentence(result)] if extras.local_fdr else []
    return local + ([narrowed(data, result, *extras.narrow).sentence] if extras.narrow else [])


@click.command()
@click.argument("file")
@method_option("storey")
@click.option("--alpha", type=NumberList(), default=0.05, show_default=True, help="The level.")
@click.option(
    "--column", multiple=True, help="The column of p-values, by name or by number from 1. Repeat for several."
)
@click.option(
    "--matrix",
    type=click.Choice(list(MATRIX_PARTS)),
    help="The tests are a block of cells, or one triangle of it.",
)
@click.option("--table", metavar="N|all", help="Among the tables that hold p-values.")
@click.option(
    "--separately", is_flag=True, help="Correct each column, table or section on its own, not pooled."
)
@click.option("--scale", type=click.Choice(list(SCALES)), help="What that column holds.")
@click.option("--sheet", help="A workbook's sheet.")
@click.option(
    "--n-tests", type=NumberList(), help="The total number of tests, if only the top hits are listed."
)
@click.option("--n-tests-each", type=NumberList(), help="The same, in each family.")
@click.option(
    "--by",
    metavar="COLUMN",
    multiple=True,
    help="Correct each group of this column on its own. Repeat for combinations.",
)
@click.option(
    "--select-families", is_flag=True, help="First select the families that show an effect. For lsu."
)
@click.option(
    "--where",
    metavar="COLUMN=VALUE",
    multiple=True,
    help="Count only rows with this value as tests. If repeated, all must hold.",
)
@click.option(
    "--present", metavar="COLUMN", multiple=True, help="Count only rows with a value in this column as tests."
)
@click.option("--weights", metavar="COLUMN", help="Prior weights, for lsu and storey.")
@click.option("--importance", metavar="COLUMN", help="Weights of the weighted FDR, for lsu and storey.")
@click.option(
    "--covariate", metavar="COLUMN", help="Learn prior weights from this column, for lsu and storey."
)
@click.option("--seed", type=int, help="For the covariate's folds; 0 by default.")
@click.option("--skip-invalid", is_flag=True, help="Leave out rows whose cell is not a p-value.")
@click.option("--skip-intercepts", is_flag=True, help="Leave out a model's intercepts.")
@click.option(
    "--confirm",
    type=click.Choice(CONFIRMABLE),
    multiple=True,
    metavar="CODE",
    help="Overrule a warning that you know to be a false alarm. The methods paragraph records it.",
)
@click.option("--separator", type=click.Choice(list(SEPARATORS)), help="What separates the cells.")
@click.option("--decimal", type=click.Choice(list(DECIMALS)), help="The decimal mark.")
@click.option("--encoding", help="Such as cp1250.")
@click.option("--header-row", type=int, help="The header's row, from 1; 0 for none.")
@click.option("--discoveries-only", is_flag=True, help="Write only the rows that some method rejects.")
@click.option("--working", is_flag=True, help="Add each test's rank and critical value.")
@click.option(
    "--local-fdr", is_flag=True, help="Add the local fdr, an estimate of each test's chance of being null."
)
@click.option(
    "--narrow",
    metavar="COLUMN=SIZE",
    help="Mark the discoveries with an effect at least this large, and say how many are real.",
)
@click.option("--leading-zero", is_flag=True, help="In .docx and .html, 0.003 in place of .003.")
@click.option("--no-formula-guard", is_flag=True, help="Leave cells such as =A1 as they are in CSV and TSV.")
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    help="A .csv, .tsv, .xlsx, .docx or .html file, in place of standard output.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a summary in place of the table.")
def adjust(
    file: str,
    methods: tuple[str, ...],
    alpha: float,
    where: tuple[str, ...],
    narrow: str | None,
    no_formula_guard: bool,
    output: str | None,
    as_json: bool,
    **reading: Any,
) -> None:
    """Add adjusted p-values and decisions to the table in FILE (- for standard input).

    The format and the column of p-values are worked out unless you give them.
    """
    switches = {field.name: reading.pop(field.name) for field in fields(Extras) if field.name in reading}
    extras = Extras(narrow=None if narrow is None else _narrowing(narrow), **switches)
    runnable_list(methods)
    checked_alpha(alpha)
    if output is not None:
        kind_of(output, KINDS)
    refuse_to_overwrite(file, output)
    data = read_table(
        sys.stdin.buffer.read(most_bytes() + 1) if file == "-" else file,
        where=list(map(_condition, where)),
        **reading,
    )
    results = [data.adjust(method, alpha) for method in methods]

    if extras.local_fdr and (reason := results[0].why_no_local_fdr):
        raise InputError(reason)
    afterwards = [_afterwards(data, result, extras) for result in results]

    written: list[Notice] = []
    if output is not None:
        written = save(output, data, *results, formula_guard=not no_formula_guard, **asdict(extras))
    elif not as_json:
        with standard_output() as stream:
            written = write(stream, "csv", data, results, extras, formula_guard=not no_formula_guard)
    notices = ordered([*(notice for result in results for notice in result.notices), *written])
    if as_json:
        with standard_output() as stream:
            stream.write(f"{summary(data, methods, results, notices)}\n".encode())
    click.echo(data.reading, err=True)
    for notice in notices:
        click.echo(
            f"{'Warning' if is_warning(notice) else 'Note'} ({notice.code}): {with_flags(notice)}", err=True
        )
    for notice in notices:
        if notice.code in CONFIRMABLE:
            click.echo(
                f"If you know that {notice.code} is a false alarm, add --confirm {notice.code}.", err=True
            )
    for result, more in zip(results, afterwards, strict=True):
        sentences = filter(
            None, [answer(data, result), provisional(data, result), own_level_only(result), *more]
        )
        click.echo(f"{label(result.method)}: {' '.join(sentences)}", err=True)
