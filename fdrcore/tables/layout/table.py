"""What the layout stage hands on: one table, with every cell kept as the text that was typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fdrcore.arrays import Ints
from fdrcore.errors import unknown
from fdrcore.tables.cells.columns import Column, Row, sample, unique
from fdrcore.text import counted, first_few, quoted

_CELLS_SAMPLED, _FEWEST_ROWS_SAMPLED, _MOST_ROWS_SAMPLED = 30_000, 20, 500


@dataclass(frozen=True, eq=False)
class Table:
    names: list[str] | None  # as typed, several rows joined; None with no header
    columns: list[Column]
    row_numbers: Ints  # as an editor or a spreadsheet numbers them
    form: str  # such as "tab-separated text"
    details: tuple[str, ...] = ()
    separator: str = ","
    decimal: str = "."
    title: str = ""
    around: Sequence[Row] = ()  # titles, notes and whatever else was left out
    notes: Sequence[Row] = ()  # those of `around` that close the table
    sheet: str | None = None
    hidden: bool = False
    # The headings as one plain row gives them, those of any table to the left included.
    plain_names: Sequence[str] = ()
    first_column: int = 0
    margin: int = 0  # as in Grid
    # Positions of rows whose cells may not be under the right headings.
    misaligned: tuple[int, ...] = ()
    short: tuple[int, ...] = ()
    loose: bool = False  # a short row may lack any of its cells, not just the last
    copies: Mapping[int, Sequence[int]] = field(default_factory=dict)  # by column, rows filled from a merge

    def __len__(self) -> int:
        return len(self.row_numbers)

    @cached_property
    def labels(self) -> list[str]:
        return _labels(self.names or [""] * len(self.columns), self.first_column)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {label: at for at, label in enumerate(self.labels)}

    def find(self, name: object) -> str | None:
        """The column that a user means: by label or plain heading, in any case, or by number from 1."""
        wanted = str(name).strip()
        if wanted in self.positions:
            return wanted
        for known in (self.labels, _labels(self.plain_names, 0)[self.first_column :]):
            alike = [
                own for own, label in zip(self.labels, known, strict=False) if label.lower() == wanted.lower()
            ]
            if len(alike) == 1:
                return alike[0]
        at = int(wanted) - 1 - self.first_column if wanted.isdecimal() and len(wanted) < 9 else -1
        return self.labels[at] if 0 <= at < len(self.labels) else None

    def label_of(self, name: object) -> str:
        if (label := self.find(name)) is None:
            raise unknown("column", name, self.labels)
        return label

    def __getitem__(self, label: str) -> Column:
        return self.columns[self.positions[label]]

    def sample(self, label: str) -> list[str]:
        """Fewer cells of each column in a wide table, so that judging it takes no longer."""
        return sample(
            self[label],
            min(max(_CELLS_SAMPLED // len(self.columns), _FEWEST_ROWS_SAMPLED), _MOST_ROWS_SAMPLED),
        )

    def rows_named(self, positions: Sequence[int] | Ints, column: str | None = None) -> str:
        """The first few of these rows by number, each with its cell in `column`."""

        def describe(at: int) -> str:
            cell = f" ({quoted(self[column][at].as_py())})" if column else ""
            return f"row {self.row_numbers[at]}{cell}"

        return first_few(positions, describe)

    @property
    def description(self) -> str:
        size = f"{counted(len(self), 'row')} and {counted(len(self.columns), 'column')}"
        return f"Read {size} from {self.form}" + (f" ({'; '.join(self.details)})." if self.details else ".")


def _labels(names: Sequence[str], first_column: int) -> list[str]:
    """Names that tell the columns apart, even when empty or repeated."""
    return unique(
        [name.strip() or f"column {at}" for at, name in enumerate(names, first_column + 1)], "{} ({})"
    )
