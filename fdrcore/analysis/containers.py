"""What other libraries' containers say of their values, which a plain array would lose.

They are known by their attributes, so that none of those libraries is imported.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.errors import InputError
from fdrcore.text import listed, quoted
from fdrcore.words import words_of

_NAMES_OF_P = {"p", "pval", "p_val", "pvalue", "p_value"}
_NAMES_OF_STATISTIC = {"statistic", "stat", "correlation"}
_PLAIN = {float, int, str, type(None), np.float64}


def column_names(values: Any) -> list[object]:
    """Of a pandas or polars DataFrame, an Arrow table or a named tuple."""
    if isinstance(values, pd.Series) or hasattr(values, "dims"):  # a label would pass for an attribute
        return []
    for attribute in ("column_names", "columns", "_fields"):
        if (names := getattr(values, attribute, None)) is not None:
            return list(names)
    return []


def name_of(values: object) -> object:
    """The name of a column of values, or of a table's only column."""
    if names := column_names(values):
        return names[0] if len(names) == 1 else None
    name = getattr(values, "name", None)
    return None if name == "" else name


def names_raw_p(name: object) -> bool:
    return words_of(str(name)) in _NAMES_OF_P


def refuse_statistics(values: object) -> None:
    """A statistic between 0 and 1, such as Kolmogorov and Smirnov's, would pass for a p-value."""
    names = column_names(values)
    if statistics := [name for name in names if words_of(str(name)) in _NAMES_OF_STATISTIC]:
        raise InputError(
            f"The p-values come with {listed(map(quoted, statistics))}, which would count as p-values too. "
            "Pass the p-values alone, or give a whole DataFrame to read_table."
        )


def p_values_in(values: Any) -> Any:
    """With each of SciPy's or statsmodels' test results replaced by its `pvalue`."""
    if isinstance(values, pd.Series | pd.DataFrame):
        refuse_statistics(values)
        return values.map(p_values_in) if np.any(values.dtypes == np.dtype(object)) else values
    if hasattr(values, "pvalue") and not hasattr(values, "__array__"):
        return values.pvalue
    refuse_statistics(values)
    if isinstance(values, list | tuple) and not _PLAIN.issuperset(map(type, values)):
        return [p_values_in(one) for one in values]
    return values


def holds_masks(values: object) -> bool:
    """Whether a list has a masked array in it, at any depth."""
    if isinstance(values, list | tuple):
        return not _PLAIN.issuperset(map(type, values)) and any(map(holds_masks, values))
    return isinstance(values, np.ma.MaskedArray)


def coordinates_of(values: Any) -> "dict[Hashable, pd.Index[Any] | None]":
    """An xarray DataArray's dimensions in order, each with its labels if it has any."""
    if isinstance(values, pd.Series | pd.DataFrame) or not hasattr(values, "dims"):
        return {}
    return {dimension: values.indexes.get(dimension) for dimension in values.dims}


def unmasked(values: Any) -> Any:
    """A list of masked arrays as lists, with None for whatever is masked."""
    if not (isinstance(values, list | tuple) and holds_masks(values)):
        return values
    return [part.tolist() if isinstance(part, np.ma.MaskedArray) else unmasked(part) for part in values]
