"""Checks on the numbers that callers pass in."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fdrcore.analysis.arrangement import Arrangement, materialised
from fdrcore.analysis.arrangement import Values as Values
from fdrcore.analysis.containers import holds_masks
from fdrcore.arrays import Bools, Floats
from fdrcore.errors import InputError
from fdrcore.text import exact, first_few, quoted

# Sums of probabilities come out just above 1.
LARGEST_P = 1 + 1e-9


def _places(numbers: Floats, wrong: Bools, arrangement: Arrangement) -> str:
    """The first few wrong values, each with its position or label."""
    return first_few(np.flatnonzero(wrong), lambda at: f"{exact(numbers[at])} at {arrangement.place(at)}")


def is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, bool | np.bool_)


def _widened(narrow: Floats) -> Floats:
    """float32's 0.025 is 0.02500000037, which misses a threshold of 0.025. Give back the decimal meant."""
    wide = narrow.astype(float)
    with np.errstate(all="ignore"):
        scale = 10.0 ** (np.finfo(narrow.dtype).precision - 1 - np.floor(np.log10(np.abs(wide))))
        decimal = np.round(wide * scale) / scale
        return np.where(decimal.astype(narrow.dtype) == narrow, decimal, wide)


def _is_narrow(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "f" and array.dtype.itemsize < 8


def _cells(values: Any) -> NDArray[Any]:
    """An array, with narrow floats widened before a mixture of types can hide that they were narrow."""
    if isinstance(values, pd.DataFrame) and values.dtypes.nunique() > 1:
        columns = [_cells(column) for _, column in values.items()]
        numeric = all(column.dtype.kind in "fiu" for column in columns)
        return np.stack(columns if numeric else [column.astype(object) for column in columns], axis=1)
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), None, _cells(values.data))  # type: ignore[call-overload,no-any-return]
    if isinstance(values, list | tuple) and holds_masks(values):
        return np.array([_cells(part).tolist() for part in values], dtype=object)
    if isinstance(values, list | tuple) and {np.float32, np.float16} & set(map(type, values)):
        values = [float(str(value)) if isinstance(value, np.floating) else value for value in values]
    array = np.asarray(values)
    return _widened(array) if _is_narrow(array) else array


def as_floats(values: Values, what: str) -> tuple[Floats, Arrangement]:
    """A fresh flat array, with NaN for whatever is missing, and how the values were arranged."""
    values = materialised(values, what)
    arrangement = Arrangement.of(values, what)
    array = _cells(values)
    if array.dtype.kind in "fiu":
        return array.astype(float, order="C").ravel(), arrangement
    if array.dtype.kind not in "OUS":
        raise InputError(f"The {what} must be real numbers, not values of type {array.dtype}.")
    cells = array.ravel()
    missing = pd.isna(cells)
    wrong = np.flatnonzero(~missing & np.array([not is_number(cell) for cell in cells], dtype=bool))
    if len(wrong):
        held = first_few(wrong, lambda at: f"{quoted(cells[at])} at {arrangement.place(at)}")
        labels = " Move any column of names into the index." if isinstance(values, pd.DataFrame) else ""
        raise InputError(
            f"The {what} must be numbers, but hold {held}. Use None or NaN for a missing one.{labels}"
        )
    numbers = [np.nan if gone else float(cell) for cell, gone in zip(cells, missing, strict=True)]
    return np.array(numbers), arrangement


def checked_p(values: Values) -> tuple[Floats, Arrangement]:
    p, arrangement = as_floats(values, "p-values")
    low, high = (np.fmin.reduce(p), np.fmax.reduce(p)) if len(p) else (np.nan, np.nan)
    if np.isnan(low):
        raise InputError("There is no usable p-value: the list is empty or all missing. Give at least one.")
    if low < 0 or high > LARGEST_P:
        wrong = _places(p, (p < 0) | (p > LARGEST_P), arrangement)
        raise InputError(
            f"p-values lie between 0 and 1, but these hold {wrong}. "
            "Correct them or mark them as missing; if they are −log10 p, convert them with 10**-x."
        )
    if high > 1:
        np.minimum(p, 1, out=p)
    if low == 0:
        p += 0.0  # −0.0 becomes 0.0
    return p, arrangement


def numbers_beside(values: Values, arrangement: Arrangement, what: str) -> Floats:
    """A number for each test."""
    values = materialised(values, what)
    numbers, own = as_floats(values, what)
    arrangement.check_labels(values, what)
    return arrangement.spread(numbers, own, what)


def check_weights(weights: Floats, arrangement: Arrangement, tested: Bools, what: str) -> None:
    """`what` is "weights", which may be 0, or "importance", which may not."""
    zero_allowed = what == "weights"
    wrong = tested & ~(np.isfinite(weights) & (weights >= 0 if zero_allowed else weights > 0))
    if wrong.any():
        raise InputError(
            f"{what} must be {'0 or more' if zero_allowed else 'above 0'} for every test, "
            f"but hold {_places(weights, wrong, arrangement)}. Correct them, or leave those tests out."
        )


def checked_mask(values: Values, arrangement: Arrangement, what: str) -> Bools:
    """True or False for each test. A missing value counts as False."""
    values = materialised(values, what)
    own, cells = Arrangement.of(values, what), _cells(values).ravel()
    if cells.dtype.kind == "O":
        cells = np.array(np.where(pd.isna(cells), False, cells).tolist())
    if cells.dtype.kind != "b":
        raise InputError(f"{what} must be a mask: True or False for each p-value, not positions or names.")
    arrangement.check_labels(values, what)
    return arrangement.spread(cells, own, what)
