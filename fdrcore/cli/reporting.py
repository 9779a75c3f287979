"""What every command that corrects p-values does with them: run the methods, write the table, and answer."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from typing import Any

import click

from fdrcore.analysis.intervals import intervals_sentence
from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.cli.options import NumberList, all_of, method_option
from fdrcore.cli.summary import summary
from fdrcore.diagnostics.blocking import CONFIRMABLE
from fdrcore.diagnostics.notices import Notice, is_warning, ordered
from fdrcore.errors import InputError, checked_alpha
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.specs import label, runnable_list
from fdrcore.reports.destination import kind_of, refuse_to_overwrite, standard_output
from fdrcore.reports.extras import Extras, filter_by_effect, local_fdr_sentence
from fdrcore.reports.flags import with_flags
from fdrcore.reports.saving import KINDS, save, write
from fdrcore.reports.sentences import answer, assumption, own_level_only, standard_count
from fdrcore.text import quoted

reporting_options = all_of(
    method_option("storey"),
    click.option("--alpha", type=NumberList(), default=0.05, show_default=True, help="The level."),
    click.option(
        "-o",
        "--output",
        metavar="OUT",
        help="A .csv, .tsv, .xlsx, .docx or .html file, in place of standard output.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print a summary in place of the table."),
    click.option("--discoveries-only", is_flag=True, help="Write only the rows that some method rejects."),
    click.option(
        "--critical-values", "--working", is_flag=True, help="Add each test's rank and critical value."
    ),
    click.option(
        "--local-fdr",
        is_flag=True,
        help="Add the local fdr, an estimate of each test's chance of being null.",
    ),
    click.option(
        "--min-effect",
        "--narrow",
        metavar="COLUMN=SIZE",
        help="Mark the discoveries with an effect at least this large, and say how many are real.",
    ),
    click.option(
        "--intervals", is_flag=True, help="Add confidence intervals adjusted for selection. For lsu."
    ),
    click.option("--leading-zero", is_flag=True, help="In .docx and .html, 0.003 in place of .003."),
    click.option(
        "--no-formula-guard", is_flag=True, help="Leave cells such as =A1 as they are in CSV and TSV."
    ),
)


def _min_effect(text: str) -> tuple[str, float]:
    column, equals, size = text.rpartition("=")
    with suppress(ValueError):
        if equals:
            return column, float(size)
    raise InputError(f"--min-effect takes COLUMN=SIZE, as in log2FC=1, not {quoted(text)}.")


def _about_notices(notices: Sequence[Notice]) -> Iterator[str]:
    for notice in notices:
        yield f"{'Warning' if is_warning(notice) else 'Note'} ({notice.code}): {with_flags(notice)}"
    for code in dict.fromkeys(notice.code for notice in notices if notice.code in CONFIRMABLE):
        yield f"If you know that {code} is a false alarm, add --confirm {code}."


def _answer(result: Result, extras: Extras, lsu_was_run: bool) -> str:
    sentences = [answer(result), assumption(result), own_level_only(result)]
    if not lsu_was_run:
        sentences.append(standard_count(result))
    if extras.local_fdr:
        sentences.append(local_fdr_sentence(result))
    if extras.min_effect:
        sentences.append(filter_by_effect(result, *extras.min_effect).sentence)
    if extras.intervals:
        sentences.append(intervals_sentence(result))
    return f"{label(result.method)}: {' '.join(filter(None, sentences))}"


@dataclass(frozen=True)
class Request:
    methods: tuple[str, ...]
    alpha: float
    output: str | None
    as_json: bool
    no_formula_guard: bool
    extras: Extras

    @staticmethod
    def taken_from(flags: dict[str, Any], file: str) -> "Request":
        """Removes `reporting_options` from `flags`, and checks them before a large file is read."""
        if flags["min_effect"] is not None:
            flags["min_effect"] = _min_effect(flags["min_effect"])
        flags["extras"] = Extras(**{one.name: flags.pop(one.name, one.default) for one in fields(Extras)})
        request = Request(**{one.name: flags.pop(one.name) for one in fields(Request)})
        runnable_list(request.methods)
        checked_alpha(request.alpha)
        if request.output is not None:
            kind_of(request.output, KINDS)
        refuse_to_overwrite(file, request.output)
        return request

    def _write(self, results: Sequence[Result]) -> list[Notice]:
        guard = not self.no_formula_guard
        if self.output is not None:
            return save(self.output, *results, formula_guard=guard, **asdict(self.extras))
        if self.as_json:
            return []
        with standard_output() as stream:
            return write(stream, "csv", results, self.extras, formula_guard=guard)

    def report(self, study: Study, about_source: Mapping[str, object]) -> None:
        """`about_source` opens the JSON summary."""
        results = [study.adjust(method, self.alpha) for method in self.methods]
        if self.extras.local_fdr and (reason := results[0].why_no_local_fdr):
            raise InputError(reason)
        lsu_was_run = any(result.method == LSU() for result in results)
        answers = [_answer(result, self.extras, lsu_was_run) for result in results]
        notices = ordered([*(one for result in results for one in result.notices), *self._write(results)])
        if self.as_json:
            with standard_output() as stream:
                stream.write(f"{summary(about_source, self.methods, results, notices)}\n".encode())
        for line in (study.reading, *_about_notices(notices), *answers):
            click.echo(line, err=True)
