"""The public way to read a file."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

import pandas as pd

from fdrcore.analysis.options import Options
from fdrcore.tables import limits
from fdrcore.tables.dataset import Dataset
from fdrcore.tables.options import Format, Selection
from fdrcore.tables.read import read_document
from fdrcore.tables.table_tests import TableTests


def read_table(
    source: str | os.PathLike[str] | bytes | pd.DataFrame,
    *,
    column: str | Iterable[str] | None = None,
    matrix: str | None = None,
    table: int | str | None = None,
    scale: str | None = None,
    where: tuple[str, str] | Iterable[tuple[str, str]] | Mapping[str, str] | None = None,
    present: str | Iterable[str] | None = None,
    skip_invalid: bool = False,
    skip_intercepts: bool = False,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
    **options: Any,
) -> Dataset:
    """Read a results file and find its p-values. Whatever is left as None is worked out or not used.

    Args:
        source: A path, a file's content, or a DataFrame.
        column: The column of p-values, by name or by number from 1; or a list of them.
        matrix: "all", "upper" or "lower": the tests are a block of cells, or one triangle of it.
        table: Among the tables that hold p-values, a number from 1, or "all".
        scale: "p", "neglog10", "log10", "ln" or "negln".
        where: (column, value), or a list of them. Only rows that meet them all are tests.
        present: A column, or a list of them. Only rows with a value in it are tests.
        skip_invalid: Leave out cells that are not p-values, in place of raising InputError.
        skip_intercepts: Leave out a model's intercepts.
        sheet: A workbook's sheet.
        separator: "comma", "semicolon", "tab", "pipe", "spaces" or "none".
        decimal: "point" or "comma".
        encoding: Such as "cp1250".
        header_row: The header's row, from 1, or 0 for no header.
        options: Those of `adjust`, with a column's name in place of values, as in by="cluster" or
            covariate="baseMean". In place of `axis`, separately=True makes each column, table or section a
            family.
    """
    given = locals()
    format = Format(**{field.name: given[field.name] for field in fields(Format)})
    selection = Selection(**{field.name: given[field.name] for field in fields(Selection)})
    asked = Options(**options)
    with limits.memory_reported():
        return Dataset(TableTests(read_document(source, format), selection), asked)
