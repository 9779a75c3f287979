"""From a label for each test, in one column or several, to numbered groups."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.arrangement import Arrangement, Values, materialised
from fdrcore.analysis.containers import unmasked
from fdrcore.arrays import Bools, Ints
from fdrcore.errors import InputError

# For arrays and files alike, letter for letter: "Na" is sodium, and "None" and "null" name real groups.
MISSING_LABELS = ("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL")


@dataclass(frozen=True, eq=False)
class Groups:
    codes: Ints  # for each test, its place in `names`
    names: list[object]  # in order of first appearance
    unlabelled: Bools  # for each name, whether it or a part of it is missing

    def text(self, code: int) -> str:
        name = self.names[code]
        parts = name if isinstance(name, tuple) else (name,)
        return ", ".join("" if _is_missing(part) else str(part) for part in parts)

    def unlabelled_among(self, tests: Ints) -> int:
        return int(self.unlabelled[self.codes[tests]].sum()) if self.unlabelled.any() else 0


def _is_missing(label: Any) -> bool:
    if isinstance(label, bytes):
        label = label.decode("latin-1")
    return label.strip() in MISSING_LABELS if isinstance(label, str) else pd.isna(label) is True


def _numbered(labels: Any, what: str) -> Groups:
    """For one flat column. None, NaN, blank text and NA are one missing label."""
    if isinstance(labels, np.ma.MaskedArray):
        labels = labels.tolist()
    elif isinstance(dtype := getattr(labels, "dtype", None), np.dtype) and not dtype.isnative:
        labels = np.asarray(labels).astype(dtype.newbyteorder("="))  # as FITS and HDF5 files give
    try:
        codes, distinct = pd.Series(labels).factorize(use_na_sentinel=False)
    except (TypeError, ValueError, NotImplementedError):
        raise InputError(f"{what} holds values that cannot serve as labels. Use text or numbers.") from None
    names = list(distinct)
    missing = np.array([_is_missing(name) for name in names], dtype=bool)
    if missing.sum() < 2:
        return Groups(codes, names, missing)
    merged, kept = pd.factorize(np.where(missing, missing.argmax(), np.arange(len(names))))
    return Groups(merged[codes], [np.nan if missing[at] else names[at] for at in kept], missing[kept])


def combined(parts: list[Groups]) -> Groups:
    if len(parts) == 1:
        return parts[0]
    codes = parts[0].codes
    for part in parts[1:]:
        codes = pd.factorize(codes * len(part.names) + part.codes)[0]
    first = np.unique(codes, return_index=True)[1]
    names = zip(*([part.names[code] for code in part.codes[first]] for part in parts), strict=True)
    return Groups(codes, list(names), np.any([part.unlabelled[part.codes[first]] for part in parts], axis=0))


def _columns(labels: Any, tests: int) -> list[Any]:
    """The columns of labels for one column of p-values."""
    if isinstance(labels, pd.DataFrame):
        return [column for _, column in labels.items()]
    if isinstance(labels, pd.MultiIndex):
        return [labels.get_level_values(level) for level in range(labels.nlevels)]
    if isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.names:
        return [labels[name] for name in labels.dtype.names]
    if isinstance(labels, np.ndarray) and labels.ndim == 2:
        return list(labels.T if len(labels) == tests else labels)
    if isinstance(labels, list | tuple) and labels and all(map(pd.api.types.is_list_like, labels)):
        if len(labels) != tests or not all(isinstance(row, list | tuple) for row in labels):
            return list(labels)
        if len(set(map(len, labels))) == 1:
            return [list(column) for column in zip(*labels, strict=True)]
    return [labels]


def one_column(labels: Values, arrangement: Arrangement, what: str) -> Groups:
    """The groups of one label for each test."""
    given = materialised(labels, f"labels in {what}")
    given = unmasked(given)
    if isinstance(given, list | tuple) and not arrangement.is_column:
        given = np.array(given, dtype=object)
    shape = (len(given),) if isinstance(given, list | tuple) else np.shape(given) or (0,)
    arrangement.check_labels(given, what)
    groups = _numbered(given if len(shape) == 1 else np.asanyarray(given).ravel(), what)
    return Groups(arrangement.spread(groups.codes, Arrangement(shape), what), groups.names, groups.unlabelled)


def groups_of(by: Values, arrangement: Arrangement) -> Groups:
    """With several columns in `by`, a family is a combination, and its name a tuple."""
    given = materialised(by, "labels in by")
    columns = _columns(given, arrangement.size) if arrangement.is_column else [given]
    return combined([one_column(column, arrangement, "by") for column in columns or [[]]])
