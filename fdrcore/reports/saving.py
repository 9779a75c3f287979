"""Results to files, and to the bytes of a download."""

import codecs
import hashlib
import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from fdrcore.analysis.released import checked_result, on_table, with_released_forms
from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Provenance, Tests
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.reports.destination import kind_of, replacing
from fdrcore.reports.extras import NO_EXTRAS, Extras, result_columns
from fdrcore.reports.sentences import cautions
from fdrcore.tables.writing.delimited import write_text
from fdrcore.tables.writing.sheets import Sheet, dialect_of, loses_nothing, sheets_of, text_sheet
from fdrcore.tables.writing.workbook import write_xlsx
from fdrcore.text import quoted

KINDS = ("csv", "tsv", "xlsx", "docx", "html")


def result_sheets(results: Sequence[Result], extras: Extras, decimal: str = ".") -> list[Sheet]:
    columns = [result_columns(result, extras) for result in results]
    return sheets_of(results[0].tests, columns, extras.discoveries_only, decimal)


def _with_warnings(sheets: list[Sheet], results: Sequence[Result]) -> list[Sheet]:
    """They go last, as programs read a workbook's first sheet."""
    warnings = list(dict.fromkeys(caution for result in results for caution in cautions(result)))
    return [*sheets, text_sheet("Do not publish yet", "Why", warnings)] if warnings else sheets


def write(
    file: IO[bytes],
    kind: str,
    results: Sequence[Result],
    extras: Extras,
    *,
    formula_guard: bool = True,
    own_dialect: bool = False,
) -> list[Notice]:
    if extras.local_fdr and (reason := results[0].why_no_local_fdr):
        raise InputError(reason)
    if kind == "html":
        from fdrcore.reports.report import html_report  # brings in Plotly

        file.write(html_report(results, extras).encode())
    elif kind == "docx":
        from fdrcore.reports.word import write_docx  # slow to import

        write_docx(file, results, extras)
    elif kind == "xlsx":
        write_xlsx(_with_warnings(result_sheets(results, extras), results), file)
    else:
        separator, decimal = dialect_of(results[0].tests) if own_dialect else (",", ".")
        sheets = result_sheets(results, extras, decimal)
        return write_text(sheets, file, "\t" if kind == "tsv" else separator, decimal, formula_guard)
    return []


def download(kind: str, result: Result, extras: Extras = NO_EXTRAS) -> bytes:
    """As the app hands it out: in the file's own dialect, and marked as UTF-8 where Excel needs that."""
    file = io.BytesIO()
    write(file, kind, [result], extras, own_dialect=True)
    content = file.getvalue()
    return codecs.BOM_UTF8 + content if kind in ("csv", "tsv") and not content.isascii() else content


def _is_source_file(path: Path, source: Provenance) -> bool:
    """Content that was given as bytes is known by its checksum."""
    try:
        if source.path is not None:
            return path.samefile(source.path)
        if not (source.checksum and path.is_file()):
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == source.checksum
    except OSError:
        return False


def _refuse_to_lose_rows(path: str | os.PathLike[str], kind: str, tests: Tests, extras: Extras) -> None:
    """Results may go back into the file that was read only if they merely add columns to it."""
    only_adds = kind in ("csv", "tsv", "xlsx") and not extras.discoveries_only and loses_nothing(tests)
    if not only_adds and _is_source_file(Path(path), tests.provenance):
        raise InputError(
            f"{quoted(path)} is the file that was read, and saving over it would lose some of its rows, "
            "sheets or notes. Choose another name."
        )


@with_released_forms
def save(
    path: str | os.PathLike[str],
    *results: Result,
    discoveries_only: bool = False,
    formula_guard: bool = True,
    critical_values: bool = False,
    local_fdr: bool = False,
    min_effect: tuple[str, float] | None = None,
    leading_zero: bool = False,
    intervals: bool = False,
    check: bool = False,
) -> list[Notice]:
    """Write results to a file: the table with its new columns, a table for a paper, or a report.

    An existing file is replaced only on success, and the file that was read only if it loses nothing.

    Parameters
    ----------
    path : str or os.PathLike
        Its ending says what to write: .csv, .tsv or .xlsx for the table, .docx for a paper, .html for a
        report.
    *results : Result
        One or more, from the same p-values.
    discoveries_only : bool, default False
        Write only the rows that some result rejects.
    formula_guard : bool, default True
        In CSV and TSV, put an apostrophe before text that a spreadsheet would run as a formula.
    critical_values : bool, default False
        Add each test's rank and critical value.
    local_fdr : bool, default False
        Add the local fdr, an estimate of the chance that each test is a true null.
    min_effect : tuple of (str, float), optional
        A column and a size. Mark the discoveries whose effect is at least that large, up or down. For a
        ratio, down means its inverse.
    leading_zero : bool, default False
        In .docx and .html, print 0.003 in place of .003.
    intervals : bool, default False
        Add confidence intervals adjusted for selection. For "lsu", on tests that have estimates and
        standard errors.
    check : bool, default False
        In .docx and .html, add the FDR under the measurements' own correlation to the paragraph.

    Returns
    -------
    list of Notice
        Anything to know about the writing.

    Examples
    --------
    >>> import fdrcore
    >>> fdrcore.save("adjusted.csv", fdrcore.adjust([0.004, 0.03, 0.6], "lsu"), discoveries_only=True)
    []
    >>> from pathlib import Path
    >>> Path("adjusted.csv").read_text().splitlines()
    ['test,p,adjusted_lsu,rejected_lsu', '1,0.004,0.012,TRUE', '2,0.03,0.045,TRUE']
    """
    same_tests = [on_table(checked_result(results[0]).study, checked_result(one)) for one in results]
    kind = kind_of(path, KINDS)
    extras = Extras(discoveries_only, critical_values, local_fdr, min_effect, leading_zero, intervals, check)
    _refuse_to_lose_rows(path, kind, same_tests[0].tests, extras)
    with replacing(path) as file:
        return write(file, kind, same_tests, extras, formula_guard=formula_guard)
