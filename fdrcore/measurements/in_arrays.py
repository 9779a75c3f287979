"""Two groups as Python callers pass them: arrays or DataFrames, with samples in rows."""

from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.arrangement import Values, materialised
from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.measurements.cells import is_identifier, left_out_notices
from fdrcore.measurements.in_rows import FEATURE
from fdrcore.measurements.samples import Samples, Subjects, by_subject
from fdrcore.tables.cells.columns import text_column
from fdrcore.text import listed, quoted

_GROUPS = ("first", "second")


def _as_frame(values: Values, name: str) -> tuple[pd.DataFrame, bool]:
    """The group, and whether its features have names."""
    if isinstance(values, dict):
        raise InputError(f"{name} is a dictionary. Pass a DataFrame, with a column for each feature.")
    if isinstance(values, pd.DataFrame):
        return values, True
    if isinstance(values, pd.Series):
        return values.to_frame(0), False
    given = materialised(values, f"measurements in {name}")
    try:
        array: Floats = np.ma.asarray(given, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must hold only numbers, in rows of equal length. Use NaN for a missing one."
        ) from None
    if array.ndim not in (1, 2):
        raise InputError(
            f"{name} must have a row for each sample and a column for each feature, not shape {array.shape}."
        )
    if hasattr(given, "columns"):  # a polars frame, say
        return pd.DataFrame(array, columns=list(given.columns)), True
    return pd.DataFrame(array, copy=False), False


def _same_features(first: pd.DataFrame, second: pd.DataFrame, by_name: bool) -> pd.DataFrame:
    """`second`, with its columns in the order of `first`."""
    if by_name and not first.columns.equals(second.columns):
        if len(odd := first.columns.symmetric_difference(second.columns, sort=False)):
            raise InputError(
                f"Only one of the groups has {listed(map(quoted, odd), most=5)}. Give both the same "
                "columns, one for each feature; if samples are in the columns, transpose both."
            )
        if not (first.columns.is_unique and second.columns.is_unique):
            raise InputError("The groups' columns differ in order, and some share a name. Rename those.")
        return second[first.columns]
    if first.shape[1] != second.shape[1]:
        raise InputError(
            f"first has {first.shape[1]:,} columns and second has {second.shape[1]:,}. Each must have a "
            "column for each feature; if samples are in the columns, transpose both."
        )
    return second


def _numbers(frame: pd.DataFrame, name: str) -> Floats:
    if wordy := [label for label, dtype in frame.dtypes.items() if dtype.kind not in "fiub"]:
        raise InputError(
            f"In {name}, {listed(map(quoted, wordy), most=5)} must be of a numeric type. Keep only the "
            "measurements, or give the whole table to read_measurements."
        )
    return frame.to_numpy(dtype=float, na_value=np.nan, copy=True)


def _identifiers(names: "pd.Index[Any]", first: Floats, second: Floats) -> list[int]:
    values = np.concatenate([first, second])
    whole = np.flatnonzero(((values == np.round(values)) | np.isnan(values)).all(axis=0)).tolist()
    return [at for at in whole if isinstance(name := names[at], str) and is_identifier(name, values[:, at])]


def _subjects(first: Values, second: Values) -> Subjects | None:
    if isinstance(first, pd.DataFrame | pd.Series) and isinstance(second, pd.DataFrame | pd.Series):
        return Subjects(
            *(["" if pd.isna(who) is True else str(who) for who in one.index] for one in (first, second))
        )
    return None


def _in_pairs(samples: Samples, subjects: Subjects | None, index_is_named: bool) -> Samples:
    """By the index, where there is one. In plain arrays a row's place is all that can name its subject."""
    if subjects is None:
        if len(samples.first) != len(samples.second):
            raise InputError(
                f"first has {len(samples.first):,} rows and second has {len(samples.second):,}, so they "
                "cannot be pairs. Pass DataFrames whose index names the subjects."
            )
        rows = [f"{at:012}" for at in range(len(samples.first))]
        return by_subject(samples, Subjects(rows, rows), must_pair=True)
    if not index_is_named and set(subjects.first).isdisjoint(subjects.second):
        raise InputError(
            "Pairs go by the index, never by the order of rows, and these two share no label. Name the "
            "subjects, "
            'as with set_index("subject").'
        )
    return by_subject(samples, subjects, must_pair=True)


def samples_of(first: Values, second: Values, paired: bool) -> tuple[Samples, "pd.Index[Any]"]:
    """With the features' labels, as they were given."""
    (one, first_is_named), (two, second_is_named) = _as_frame(first, "first"), _as_frame(second, "second")
    two = _same_features(one, two, first_is_named and second_is_named)
    if one.empty or two.empty:
        raise InputError("Each group needs at least one sample, and one feature.")
    names = one.columns if first_is_named else two.columns
    groups = [_numbers(one, "first"), _numbers(two, "second")]
    identifiers = _identifiers(names, *groups)
    notices = left_out_notices(list(names[identifiers]), "column")
    if identifiers:
        if paired and not one.iloc[:, identifiers].equals(two.iloc[:, identifiers]):
            raise InputError(
                f"Pairs go by the index, but {quoted(names[identifiers[0]])} differs between the groups. If "
                "it names the subjects, make it the index with set_index; if not, drop it."
            )
        names, groups = names.delete(identifiers), [np.delete(group, identifiers, axis=1) for group in groups]
    features = {FEATURE: text_column(list(map(str, names)))}
    samples = Samples(groups[0], groups[1], _GROUPS, features, notices=tuple(notices))
    if paired:
        samples = _in_pairs(samples, _subjects(first, second), one.index.name is not None)
    return samples, names
