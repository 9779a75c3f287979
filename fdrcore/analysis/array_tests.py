"""Tests that are held in arrays: what Python callers pass in, and what we compute ourselves."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.analysis.arrangement import Values, materialised
from fdrcore.analysis.containers import column_names, name_of, names_raw_p, p_values_in
from fdrcore.analysis.covariate import checked_covariate
from fdrcore.analysis.inputs import check_weights, checked_p, numbers_beside
from fdrcore.analysis.labels import Groups, combined, groups_of
from fdrcore.analysis.options import COLUMN_OPTIONS, Options
from fdrcore.analysis.study import Study
from fdrcore.analysis.tests import Matrix, Provenance, Tests, WeightRole
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError, unknown
from fdrcore.text import counted, exact, quoted
from fdrcore.words import says_adjusted


class ArrayTests(Tests):
    """A source that computes its own p-values derives from this, and fills `beside`."""

    def __init__(self, p: Values, axis: int | None = None) -> None:
        """`axis` says which slices are corrected separately, if that is asked for."""
        if not hasattr(p, "pvalue"):
            p = materialised(p, "p-values")
        p = p_values_in(p)
        self.p, self.arrangement = checked_p(p)
        self.p.flags.writeable = False
        self.heading = name if isinstance(name := name_of(p), str) else None
        self._p_columns = column_names(p)
        self.beside: dict[str, Floats | Groups] = {}
        self._unnamed: set[str] = set()
        self._slices = None if axis is None else self.arrangement.slices(axis)
        self._axis = axis

    def add(self, role: str, values: Values) -> str:
        """Keep a copy of the values given for an option, and return their label."""
        values = materialised(values, "labels in by" if role == "by" else role)
        name = name_of(values)
        label = role if name is None or str(name) in (*self.beside, *COLUMN_OPTIONS) else str(name)
        if name is None or label != str(name):
            self._unnamed.add(label)
        if role == "by":
            self.beside[label] = groups_of(values, self.arrangement)
        elif role == "covariate":
            self.beside[label] = checked_covariate(values, self.arrangement)
        else:
            self.beside[label] = numbers_beside(values, self.arrangement, role)
        return label

    @cached_property
    def provenance(self) -> Provenance:
        given = len(self.p) - (missing := int(np.isnan(self.p).sum()) - self.set_aside)
        left_out = [f"We left out {counted(missing, 'missing p-value')}."] if missing else []
        return Provenance(f"Given {counted(given, 'p-value')} in Python.", tuple(left_out))

    def notices(self, options: Options) -> Iterable[Notice]:
        adjusted = [name for name in self._p_columns if says_adjusted(str(name))]
        if not (adjusted and any(map(names_raw_p, self._p_columns))):
            return ()
        cause = (
            f"Every column counts as p-values, and the name {quoted(adjusted[0])} suggests that some are "
            "already adjusted. Pass the raw p-values alone, or give the whole DataFrame to read_table."
        )
        return (Notice("already-adjusted", cause),)

    @property
    def name_heading(self) -> str | None:
        axes = self.arrangement.axes
        return str(axes[0].name) if len(axes) == 1 and axes[0].name is not None else None

    def names_of(self, positions: Ints) -> list[str]:
        places = np.unravel_index(positions, self.arrangement.shape)
        parts = [self.arrangement.labels(axis, along) for axis, along in enumerate(places)]
        return [" × ".join(names) for names in zip(*parts, strict=True)]

    @cached_property
    def _names(self) -> "pd.Series[str]":
        return pd.Series(self.names_of(np.arange(len(self.p)))).str.strip().str.lower()

    def named_like(self, term: str, whole: bool) -> Bools:
        found = self._names == term.lower() if whole else self._names.str.contains(term.lower(), regex=False)
        return found.to_numpy(dtype=bool)

    @property
    def columns(self) -> list[str]:
        return list(self.beside)

    def label_of(self, name: str) -> str:
        if name in self.beside:
            return name
        if not self.beside:
            raise InputError(
                f"There is no column {quoted(name)}, as these p-values came with none. Give them with their "
                "other columns, as a DataFrame, to read_table."
            )
        raise unknown("column", name, self.beside)

    def has_name(self, label: str) -> bool:
        return label in self.beside and label not in self._unnamed

    def numbers(self, label: str) -> Floats:
        column = self.beside[label]
        return np.full(len(self.p), np.nan) if isinstance(column, Groups) else column

    def texts(self, label: str, positions: Ints) -> list[str]:
        column = self.beside[label]
        if isinstance(column, Groups):
            return [column.text(code) for code in column.codes[positions]]
        return ["" if np.isnan(value) else exact(value) for value in column[positions]]

    def values(self, label: str, positions: Ints) -> list[str] | Floats:
        column = self.beside[label]
        return self.texts(label, positions) if isinstance(column, Groups) else column[positions]

    def weights(self, label: str, role: WeightRole) -> Floats:
        check_weights(weights := self.numbers(label), self.arrangement, ~np.isnan(self.p), role)
        return weights

    def covariate(self, label: str) -> Floats | Groups:
        return self.beside[label]

    def families(self, options: Options) -> Groups | None:
        parts = [
            column
            if isinstance(column := self.beside[label], Groups)
            else groups_of(column, self.arrangement)
            for label in options.by
        ]
        if options.separately and self._slices is not None:
            codes, names = self._slices
            parts.insert(0, Groups(codes, names, np.zeros(len(names), dtype=bool)))
        return combined(parts) if parts else None

    @property
    def separable_parts(self) -> str:
        if self._slices is None or self._axis is None or len(self._slices[1]) == 1:
            return ""
        is_matrix = len(self.arrangement.shape) == 2
        return counted(len(self._slices[1]), ("column", "row")[int(self._axis) % 2] if is_matrix else "slice")

    @property
    def one_a_row(self) -> bool:
        return self.arrangement.is_column

    def rows_to_print(self) -> Ints:
        return np.flatnonzero(~np.isnan(self.p) | self.one_a_row)

    def matrix(self, widest: int, most_cells: int) -> Matrix | None:
        shape = self.arrangement.shape
        if len(shape) != 2 or not 1 < shape[1] <= widest or len(self.p) > most_cells:
            return None
        rows, columns = (self.arrangement.labels(axis, np.arange(shape[axis])) for axis in (0, 1))
        grid = np.arange(len(self.p)).reshape(shape).tolist()
        return Matrix(rows, columns, [[None if np.isnan(self.p[at]) else at for at in row] for row in grid])


def array_study(p: Values, n_tests: int | None = None, *, axis: int | None = None, **options: Any) -> Study:
    """The arguments are those of `adjust`, which takes values where `Options` has a column's label."""
    if axis is not None and options.get("by") is not None:
        raise InputError(
            "by cannot be combined with axis, as each says which tests form a family. Keep one; for both at "
            "once, give by a label for every cell."
        )
    tests = ArrayTests(p, axis)
    for role in COLUMN_OPTIONS:
        if options.get(role) is not None:
            options[role] = tests.add(role, options[role])
    return Study(tests, Options(n_tests=n_tests, separately=axis is not None, **options))


def as_study(p: Values | Study) -> Study:
    return p if isinstance(p, Study) else array_study(p)
