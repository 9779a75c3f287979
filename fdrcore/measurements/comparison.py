"""What a user can say about a file of measurements."""

from dataclasses import dataclass

from fdrcore.analysis.options import several
from fdrcore.errors import InputError, checked_switch
from fdrcore.measurements.two_groups import checked_test
from fdrcore.messages import Placeholder, Remedy
from fdrcore.text import quoted

NAME_THE_GROUP = Remedy(
    "Name the column or row that gives each sample's group", {"group": Placeholder("NAME")}
)
NAME_THE_COLUMNS = Remedy(
    "Give a pattern for each group's columns", {"first": Placeholder("GLOB"), "second": Placeholder("GLOB")}
)


@dataclass(frozen=True)
class Comparison:
    """Which samples are compared, and how. The fields are keywords of `read_measurements`."""

    group: str | None = None
    levels: tuple[str, ...] = ()
    first: tuple[str, ...] = ()
    second: tuple[str, ...] = ()
    feature: tuple[str, ...] = ()
    value: str | None = None
    subject: str | None = None
    paired: bool = False
    exclude: tuple[str, ...] = ()
    test: str = "welch"
    log2: bool = False
    zero_is_missing: bool = False
    skip_invalid: bool = False

    def __post_init__(self) -> None:
        for name in ("levels", "first", "second", "feature", "exclude"):
            object.__setattr__(self, name, tuple(map(str, several(getattr(self, name)))))
        for name in ("group", "value", "subject"):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(given))
        for name in ("paired", "log2", "zero_is_missing", "skip_invalid"):
            checked_switch(name, getattr(self, name))
        checked_test(self.test)
        if self.levels and (len(self.levels) != 2 or self.levels[0] == self.levels[1]):
            raise InputError(f"Name two different groups, not {quoted(', '.join(self.levels))}.")

    @property
    def has_groups(self) -> bool:
        return self.group is not None or bool(self.first or self.second)

    def check_layout(self) -> None:
        """That the options describe one layout, and all of it."""
        by_pattern, is_long = bool(self.first or self.second), bool(self.feature) or self.value is not None
        if by_pattern and (self.group is not None or is_long):
            raise InputError(
                "The groups are given both by patterns for their columns and by a column or row of labels.",
                Remedy("Keep the patterns", {"group": None, "feature": (), "value": None}),
                Remedy("Keep the labels", {"first": (), "second": ()}),
            )
        if by_pattern and not (self.first and self.second):
            raise InputError("Only one group's columns are named.", NAME_THE_COLUMNS)
        if is_long and not (self.feature and self.value is not None):
            both = {"feature": Placeholder("COLUMN"), "value": Placeholder("COLUMN")}
            raise InputError(
                "A table with a row for each measurement has a column that says what was measured, and one "
                "with the value.",
                Remedy("Name both", both),
            )
        if self.paired and not by_pattern and self.subject is None:
            raise InputError(
                "Pairs go by subject, never by the order of rows.",
                Remedy("Name the column or row that says who was measured", {"subject": Placeholder("NAME")}),
            )
