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
    cells: str | Iterable[str] | None = None,
    statistics: str | Mapping[str, str | float] | None = None,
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

    Parameters
    ----------
    source : path, bytes or DataFrame
        A file, its content, or a table in memory.
    column : str or list of str, optional
        The column of p-values, by name or by number from 1.
    cells : str or list of str, optional
        The cells that hold the tests, on the sheet as it stands: "E4:E15", "E:E" or "Results!E4:E15".
    statistics : "auto" or mapping, optional
        Compute the p-values from statistics: those that the headings name, or a column for each role, as in
        {"t": "t.ratio", "df": 38}. The roles are z, t, f, chi2, r, estimate, ratio, se, lower and upper;
        and df, df2, n and level, which may be numbers.
    matrix : {"all", "upper", "lower"}, optional
        The tests are a block of cells, or one triangle of it.
    table : int or "all", optional
        Among the tables that hold p-values, from 1.
    scale : {"p", "neglog10", "log10", "ln", "negln"}, optional
        What the cells hold.
    where : (column, value), a list of them, or a mapping, optional
        Only rows that meet every condition are tests.
    present : str or list of str, optional
        Only rows with a value in these columns are tests.
    skip_invalid : bool
        Leave out cells that are not p-values, in place of raising InputError.
    skip_intercepts : bool
        Leave out a model's intercepts.
    sheet : str, optional
        A workbook's sheet.
    separator : {"comma", "semicolon", "tab", "pipe", "spaces", "none"}, optional
    decimal : {"point", "comma"}, optional
    encoding : str, optional
        Such as "cp1250".
    header_row : int, optional
        The header's row, from 1, or 0 for no header.
    **options
        Those of `adjust`, with a column's name in place of values, as in by="cluster" or
        covariate="baseMean". In place of `axis`, separately=True makes each column, table or section a
        family.

    Returns
    -------
    Dataset
        The tests, ready for `adjust` or `compare`.

    Examples
    --------
    >>> import fdrcore
    >>> data = fdrcore.read_table(b"outcome,t,df\\nmood,1.13,38\\nsleep,-3.42,38\\n", statistics="auto")
    >>> data.p.round(4)
    array([0.2656, 0.0015])
    """
    given = locals()
    format = Format(**{field.name: given[field.name] for field in fields(Format)})
    selection = Selection(**{field.name: given[field.name] for field in fields(Selection)})
    asked = Options(**options)
    with limits.memory_reported():
        return Dataset(TableTests(read_document(source, format), selection), asked)
