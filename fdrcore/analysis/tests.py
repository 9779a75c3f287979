"""What every source of p-values hands on. Analyses, reports and figures know no more than this."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

import numpy as np

from fdrcore.analysis.arrangement import Arrangement
from fdrcore.analysis.labels import Groups
from fdrcore.analysis.options import Options
from fdrcore.arrays import Bools, Floats, Ints
from fdrcore.diagnostics.notices import Notice
from fdrcore.errors import InputError
from fdrcore.procedures.citations import Citation

WeightRole = Literal["weights", "importance"]


@dataclass(frozen=True)
class Provenance:
    """Where the p-values came from."""

    reading: str  # one line, for the user to check
    sentences: tuple[str, ...] = ()  # for the methods paragraph
    citations: tuple[Citation, ...] = ()
    file_name: str = ""
    checksum: str = ""  # the file's SHA-256
    path: Path | None = None
    # What makes the tests again from the file, if anything does: `fdrcore adjust` and `read_table`, say.
    command: str = ""
    function: str = ""
    keywords: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Matrix:
    """Tests as they stand in a grid."""

    row_names: list[str]
    column_names: list[str]
    positions: list[list[int | None]]  # of the test in each cell


@dataclass(frozen=True, eq=False)
class Estimates:
    """Each test's effect with its standard error, from which intervals are made."""

    label: str
    values: Floats
    se: Floats  # of the logarithm, for a ratio
    df: Floats | None = None  # with none, the estimates are taken as normal
    is_ratio: bool = False
    title: str = ""  # for an axis, where the label says too little


class Tests(ABC):
    """p-values, with their names, the columns beside them, and their provenance.

    A test goes by its position in `p`, and a column by its label.
    """

    __test__ = False  # for pytest, which goes by the name

    p: Floats  # flat and checked; NaN where there is no test
    arrangement: Arrangement
    heading: str | None = None  # of the p-values, if they have just one
    from_logarithms: bool = False  # whether that column holds log p, not p
    set_aside: int = 0  # how many of the NaN the source made on purpose, and explains itself

    @property
    @abstractmethod
    def provenance(self) -> Provenance: ...

    def notices(self, options: Options) -> Iterable[Notice]:
        """What the source shows, which a bare list of its p-values would not."""
        return ()

    def notices_on_result(self, discoveries: int, alpha: float) -> Iterable[Notice]:
        """What the source can add once the outcome is known."""
        return ()

    def with_p(self, p: Floats) -> Self:
        """The same tests with other p-values."""
        changed = copy.copy(self)
        changed.p = p
        return changed

    def without_zeros(self) -> Self:
        """The same, with `zeros` no longer tests."""
        kept = self.with_p(np.where(self.zeros, np.nan, self.p))
        kept.set_aside += int(self.zeros.sum())
        return kept

    # Names

    @property
    @abstractmethod
    def name_heading(self) -> str | None: ...

    @abstractmethod
    def names_of(self, positions: Ints) -> list[str]: ...

    @abstractmethod
    def named_like(self, term: str, whole: bool) -> Bools:
        """Which tests have this name or, unless `whole`, a name with this in it; in any case."""

    # Columns

    @property
    @abstractmethod
    def columns(self) -> list[str]: ...

    @property
    def effect_columns(self) -> list[str]:
        return []

    def estimates(self) -> Estimates:
        """Raises InputError if there are none."""
        raise InputError(
            "Intervals need each test's estimate and its standard error, and none came with these p-values."
        )

    @abstractmethod
    def label_of(self, name: str) -> str:
        """The column that a user means. Raises InputError if there is none."""

    def has_name(self, label: str) -> bool:
        """Whether a label is the user's own, and so can be quoted."""
        return label in self.columns

    @abstractmethod
    def numbers(self, label: str) -> Floats:
        """NaN where the column holds no number."""

    @abstractmethod
    def texts(self, label: str, positions: Ints) -> list[str]: ...

    @abstractmethod
    def values(self, label: str, positions: Ints) -> list[str] | Floats:
        """For a table on screen: numbers where text would be too long to show."""

    @abstractmethod
    def weights(self, label: str, role: WeightRole) -> Floats:
        """Checked: prior weights are 0 or more for every test, and importance weights above 0."""

    @abstractmethod
    def covariate(self, label: str) -> Floats | Groups: ...

    @abstractmethod
    def families(self, options: Options) -> Groups | None: ...

    # The source's own shape

    @property
    def separable_parts(self) -> str:
        """What could be pooled or corrected separately, such as "3 tables"; or nothing."""
        return ""

    def lists(self) -> list[tuple[object, Floats]]:
        """Any columns or tables that may each have been truncated, by name."""
        return []

    def repeats_explained(self, sorted_p: Floats, order: Ints) -> bool:
        """Whether equal p-values are known to come from equal test statistics."""
        return False

    @property
    def one_a_row(self) -> bool:
        return True

    def rows_to_print(self) -> Ints:
        """What a table of every test lists. Some rows have no p-value, such as a section's heading."""
        return np.arange(len(self.p))

    def typed_headings(self) -> dict[str, str]:
        """If the tests are the named rows of one table, the heading of each of its columns, by label."""
        return {}

    def matrix(self, widest: int, most_cells: int) -> Matrix | None:
        """If the tests are one matrix, and no larger than this."""
        return None

    def typed_estimates(self, positions: Ints) -> tuple[str, list[str]] | None:
        """If a matrix gave an estimate with each p-value: what it is called, such as r, and each as typed."""
        return None

    # How each p-value was given

    def typed(self, positions: Ints) -> list[str]:
        """Nothing for one that was not typed as a p-value."""
        return [""] * len(positions)

    def decimals(self, positions: Ints) -> list[int | None]:
        """How many each was typed with, unless it had an exponent."""
        return [None] * len(positions)

    @property
    def zeros(self) -> Bools:
        """Those given as 0, whatever they were counted as."""
        return np.asarray(self.p == 0)

    @cached_property
    def upper_bounds(self) -> Bools:
        """Those given only as, say, "< .001", and counted as that bound."""
        return np.zeros(len(self.p), dtype=bool)

    @cached_property
    def set_to_one(self) -> Bools:
        """Those given only as, say, "> .05" or "ns"."""
        return np.zeros(len(self.p), dtype=bool)
