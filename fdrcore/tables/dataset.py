"""What `read_table` returns."""

from fdrcore.analysis.study import Study
from fdrcore.tables.table_tests import TableTests


class Dataset(Study):
    """A table's tests, ready for any method at any level."""

    tests: TableTests

    @property
    def column(self) -> str | None:
        """The heading of the p-values, or None if they lie in several columns."""
        return self.tests.heading

    @property
    def scale(self) -> str:
        """What that column holds: "p", "neglog10", "log10", "ln" or "negln"."""
        return self.tests.scale
