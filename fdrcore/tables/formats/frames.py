"""A DataFrame in memory: pandas', or any other that Arrow can take, such as polars'."""

from typing import Any

import pandas as pd
import pyarrow as pa

from fdrcore.errors import InputError
from fdrcore.tables.cells.columns import Column, stacked, text_column
from fdrcore.tables.cells.headings import JOINT
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.parquet import as_text


def is_frame(source: object) -> bool:
    return isinstance(source, pd.DataFrame) or (
        hasattr(source, "__arrow_c_stream__") and hasattr(source, "columns")
    )


def _heading(name: object) -> str:
    if isinstance(name, tuple):
        return JOINT.join(filter(None, map(_heading, name)))
    return "" if name is None else str(name)


def _cells(values: "pd.Series[Any]") -> Column:
    try:
        typed = pa.table({"cells": pa.array(values, from_pandas=True)})["cells"]  # always in chunks
    except (pa.ArrowException, OverflowError):  # numbers among text, such as "<.001"
        return text_column(["" if pd.isna(value) is True else str(value) for value in values])
    return stacked(list(map(as_text, typed.chunks)))


def _of_pandas(frame: pd.DataFrame) -> list[tuple[str, Column]]:
    """An index that names the rows comes first, as pandas writes it."""
    index, columns = frame.index, list(frame.items())
    if not index.equals(pd.RangeIndex(len(index))) or index.name is not None:
        levels = [pd.Series(index.get_level_values(level)) for level in range(index.nlevels)]
        columns = [*zip(index.names, levels, strict=True), *columns]
    return [(_heading(name), _cells(values)) for name, values in columns]


def grid_of(frame: Any) -> Grid:
    if isinstance(frame, pd.DataFrame):
        named = _of_pandas(frame)
    else:
        table = pa.table(frame)
        named = [
            (name, stacked(list(map(as_text, column.chunks))))
            for name, column in zip(table.column_names, table.columns, strict=True)
        ]
    if not named or not len(named[0][1]):
        raise InputError("The DataFrame has no rows of data. Give a table with p-values in it.")
    return Grid([column for _, column in named], "a DataFrame", header=[name for name, _ in named])
