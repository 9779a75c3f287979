"""The shape and labels that p-values came in. Inside the package, tests are one flat list."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from math import prod
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fdrcore.analysis.containers import coordinates_of, unmasked
from fdrcore.arrays import Ints
from fdrcore.errors import InputError, checked_count
from fdrcore.text import quoted

Values = Iterable[Any]
_Scalar = TypeVar("_Scalar", bound=np.generic)


def materialised(values: Values, what: str) -> Any:
    """Something that has a shape and can be read twice, as a generator cannot."""
    if isinstance(values, Mapping):
        return pd.Series(list(values.values()), list(values))
    if isinstance(values, list | tuple) or hasattr(values, "__array__"):
        return values
    if hasattr(values, "adjust"):
        raise InputError("These tests are already read. Correct them with their own method: data.adjust().")
    if isinstance(values, set | frozenset):
        raise InputError(f"The {what} are a set, which has no order and drops repeats. Pass a list.")
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"The {what} must be a list, array, Series or DataFrame, not {quoted(values)}.")
    return list(values)


def shape_of(values: Any, what: str) -> tuple[int, ...]:
    try:
        shape: tuple[int, ...] = np.shape(unmasked(values))
    except ValueError:
        raise InputError(f"The {what} have rows of unequal length. Fill the gaps with None or NaN.") from None
    if not shape:
        raise InputError(f"The {what} must be a list, array, Series or DataFrame, not {quoted(values)}.")
    return shape


def _axes_of(values: object) -> "tuple[pd.Index[Any], ...]":
    return tuple(values.axes) if isinstance(values, pd.Series | pd.DataFrame) else ()


@dataclass(frozen=True, eq=False)
class Arrangement:
    shape: tuple[int, ...]
    axes: "tuple[pd.Index[Any], ...]" = ()  # of a Series or DataFrame
    coordinates: "Mapping[Hashable, pd.Index[Any] | None]" = field(default_factory=dict)  # of a DataArray

    @staticmethod
    def of(values: Any, what: str) -> "Arrangement":
        return Arrangement(shape_of(values, what), _axes_of(values), coordinates_of(values))

    @property
    def size(self) -> int:
        return prod(self.shape)

    @property
    def is_column(self) -> bool:
        return self.shape[0] == self.size

    def place(self, at: int) -> str:
        """Where a test is, in the caller's terms."""
        position = [int(along) for along in np.unravel_index(at, self.shape)]
        if not self.axes:
            return f"position {position[0] if len(position) == 1 else tuple(position)}"
        labels = [quoted(axis[along]) for axis, along in zip(self.axes, position, strict=True)]
        return f"index {labels[0]}" if len(labels) == 1 else f"row {labels[0]}, column {labels[1]}"

    def labels(self, axis: int, along: Ints) -> list[str]:
        """The names of these places along an axis: its labels, or else numbers from 1."""
        if not self.axes:
            return [str(at + 1) for at in along]
        names = self.axes[axis][along]
        return [", ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in names]

    def check_labels(self, values: object, what: str) -> None:
        """Companions of the p-values go by position, which a different index would hide."""
        for own, theirs in zip(self.axes, _axes_of(values), strict=False):
            if len(own) == len(theirs) > 1 and not own.equals(theirs):
                raise InputError(f"{what} and the p-values have different indexes. Reindex {what} to match.")
        coordinates = coordinates_of(values)
        shared = [name for name in coordinates if name in self.coordinates]
        if any(list(coordinates).index(name) != list(self.coordinates).index(name) for name in shared):
            raise InputError(
                f"{what} and the p-values have their dimensions in different places. Pass "
                f"{what}.broadcast_like(p).transpose(*p.dims)."
            )
        labels = zip(
            self.axes or self.coordinates.values(), _axes_of(values) or coordinates.values(), strict=False
        )
        for own_labels, their_labels in labels:
            if own_labels is None or their_labels is None or own_labels.equals(their_labels):
                continue
            if len(own_labels) == len(their_labels) > 1 and (shared or own_labels.isin(their_labels).all()):
                raise InputError(
                    f"{what} and the p-values have different coordinates. Reindex {what} to match."
                )

    def spread(self, flat: NDArray[_Scalar], own: "Arrangement", what: str) -> NDArray[_Scalar]:
        """A companion's value for each test. One row or one column serves for all."""
        if own.shape == self.shape or (own.is_column and self.is_column and own.size == self.size):
            return flat
        if len(own.shape) == len(self.shape) > 1 and all(
            theirs in (1, ours) for theirs, ours in zip(own.shape, self.shape, strict=True)
        ):
            return np.broadcast_to(flat.reshape(own.shape), self.shape).ravel()
        wanted = f"{what} must hold one value for each of the {self.size:,} p-values, missing ones included"
        if self.is_column:
            raise InputError(f"{wanted}.")
        per_row = (self.shape[0], *[1] * (len(self.shape) - 1))
        raise InputError(f"{wanted}: give it the shape {self.shape}, or {per_row} for one value a row.")

    def slices(self, axis: object) -> tuple[Ints, list[object]]:
        """Each test's slice along `axis`, and the slices' names."""
        dimensions = len(self.shape)
        along = checked_count("axis", axis, -dimensions, dimensions - 1) % dimensions
        others = [at for at in range(dimensions) if at != along]
        across = [self.shape[at] for at in others]
        codes = np.expand_dims(np.arange(prod(across)).reshape(across), along)
        names: list[object] = list(np.ndindex(*across))
        if len(others) == 1:
            names = list(self.axes[others[0]] if self.axes else range(across[0]))
        return np.broadcast_to(codes, self.shape).ravel(), names

    def frame(self, columns: Mapping[str, NDArray[Any]]) -> pd.DataFrame:
        if len(self.axes) == 2:
            return pd.concat(
                {name: pd.DataFrame(cells, *self.axes) for name, cells in columns.items()}, axis=1
            )
        index = self.axes[0] if self.axes else None
        if len(self.shape) > 1:
            index = pd.MultiIndex.from_product([range(length) for length in self.shape])
        return pd.DataFrame({name: cells.ravel() for name, cells in columns.items()}, index)
