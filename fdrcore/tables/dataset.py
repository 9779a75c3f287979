"""What `read_table` returns."""

from fdrcore.analysis.study import Study
from fdrcore.tables.table_tests import TableTests


class Dataset(Study):
    r"""A table's tests, as `read_table` found them, ready for any method at any level.

    Attributes
    ----------
    p : numpy.ndarray
        The p-values in the table's order, with NaN where there is no test.
    m : int
        The number of tests.
    column : str or None
        The heading of the p-values, or None if they lie in several columns.
    scale : str
        What that column holds: "p", "neglog10", "log10", "ln" or "negln".
    reading : str
        How the table was read, in one line. Check it.
    notices : tuple of Notice
        What should be known about these tests, whatever the method.

    Examples
    --------
    >>> import fdrcore
    >>> data = fdrcore.read_table(b"gene,pvalue,padj\nA,0.004,0.012\nB,0.03,0.045\nC,0.6,0.6\n")
    >>> data.column, data.m
    ('pvalue', 3)
    """

    tests: TableTests

    @property
    def column(self) -> str | None:
        """The heading of the p-values, or None if they lie in several columns."""
        return self.tests.heading

    @property
    def scale(self) -> str:
        """What that column holds: "p", "neglog10", "log10", "ln" or "negln"."""
        return self.tests.scale
