"""The public ways to test measurements, and to check a method under their correlation."""

import os
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

import pandas as pd

from fdrcore.analysis.arrangement import Values
from fdrcore.analysis.options import NO_OPTIONS, Options, keywords_of
from fdrcore.analysis.tests import Provenance
from fdrcore.errors import InputError
from fdrcore.measurements.asking import which_groups
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.dependence import ROTATIONS, SCENARIOS, DependenceCheck
from fdrcore.measurements.group_tests import RIVALS, GroupComparison, GroupTests, checkable
from fdrcore.measurements.in_arrays import samples_of
from fdrcore.measurements.layouts import read_samples
from fdrcore.procedures.specs import Method
from fdrcore.tables import limits
from fdrcore.tables.options import Format
from fdrcore.tables.read import Document, read_document


def compare_groups(
    first: Values,
    second: Values,
    test: str = "welch",
    paired: bool = False,
    *,
    log2: bool = False,
    zero_is_missing: bool = False,
) -> GroupComparison:
    """Test each feature for a difference between two groups of samples.

    All tests are two-sided, and the effect is the second group's mean minus the first's. Missing values are
    left out feature by feature. A feature that is constant, or has an infinite value or too few values, is
    not a test: its p-value is NaN.

    Parameters
    ----------
    first, second : array_like or DataFrame
        A row for each sample and a column for each feature. DataFrames' columns are matched by name.
    test : {"welch", "student", "moderated", "rank"}
        Welch's or Student's t-test; the moderated t-test of limma [1]_, for many features on one scale; or
        the Mann-Whitney test.
    paired : bool
        Test the differences within pairs; "rank" is then the signed-rank test. DataFrames are paired by
        their index, and plain arrays row by row.
    log2 : bool
        Test the values' logarithms, so that the effect is a log2 fold change.
    zero_is_missing : bool
        Treat 0 as not measured.

    Returns
    -------
    GroupComparison
        With `p`, `notices`, `to_frame()`, `adjust(method, alpha)` and `compare(methods, alpha)`.

    References
    ----------
    .. [1] Smyth (2004). Linear models and empirical Bayes methods for assessing differential expression in
       microarray experiments. Statistical Applications in Genetics and Molecular Biology 3, article 3.

    Examples
    --------
    >>> import fdrcore
    >>> control = [[5.1, 2.0], [4.8, 2.6], [5.3, 2.2], [5.0, 2.5]]
    >>> treated = [[6.4, 2.4], [6.9, 2.1], [6.6, 2.7], [6.1, 2.3]]
    >>> tests = fdrcore.compare_groups(control, treated)
    >>> tests.adjust("lsu", 0.05).rejected
    array([ True, False])
    """
    comparison = Comparison(test=test, paired=paired, log2=log2, zero_is_missing=zero_is_missing)
    samples, names = samples_of(first, second, paired)
    return GroupComparison(GroupTests(samples, comparison, Provenance(""), names))


def compared(document: Document, comparison: Comparison, options: Options = NO_OPTIONS) -> GroupComparison:
    if not comparison.has_groups:
        raise which_groups(document)
    table, samples = read_samples(document, comparison)
    # Written out, so that the command keeps the sign if the file is sorted another way.
    named = replace(comparison, levels=samples.groups) if comparison.group is not None else comparison
    origin = Provenance(
        table.description,
        file_name=document.name,
        checksum=document.checksum,
        path=document.path,
        command="compare-groups" if document.checksum else "",
        function="read_measurements",
        keywords=keywords_of(named, replace(document.format, sheet=table.sheet)),
    )
    return GroupComparison(GroupTests(samples, comparison, origin), options)


def read_measurements(
    source: str | os.PathLike[str] | bytes | pd.DataFrame,
    *,
    group: str | None = None,
    levels: Iterable[object] | None = None,
    first: str | Iterable[str] | None = None,
    second: str | Iterable[str] | None = None,
    feature: str | Iterable[str] | None = None,
    value: str | None = None,
    subject: str | None = None,
    paired: bool = False,
    exclude: str | Iterable[str] | None = None,
    test: str = "welch",
    log2: bool = False,
    zero_is_missing: bool = False,
    skip_invalid: bool = False,
    **options: Any,
) -> GroupComparison:
    """Read a table of measurements, and test each feature for a difference between two groups.

    Say where the groups are with `group`, or with `first` and `second`.

    Parameters
    ----------
    source : path, bytes or DataFrame
        In any format that `read_table` reads.
    group : str
        A column that gives each row's group, or a row that gives each column's.
    levels : pair of str
        The two groups to compare; the effect is the second minus the first. By default, the only two, in
        the order in which they appear. With `first` and `second`, names for those groups.
    first, second : str or list of str
        Each group's columns, by name or by a pattern with ``*``, ``?`` and ``[ ]``.
    feature, value : str
        For a table with a row for each measurement: the columns that say what was measured (a list will
        do), and that hold the value.
    subject : str
        The column or row that says who was measured. Subjects that are in both groups make pairs.
    paired : bool
        With `first` and `second`, make pairs by the text that ``*`` stands for.
    exclude : str or list of str
        Columns or rows to leave out.
    test, log2, zero_is_missing : optional
        As in `compare_groups`.
    skip_invalid : bool
        Treat cells such as "n.d." as missing, in place of raising InputError.
    **options
        Those of `read_table` for the file's form, such as `sheet`; and those of `adjust`, with a column's
        name in place of values.

    Returns
    -------
    GroupComparison
        As from `compare_groups`.

    Examples
    --------
    >>> import fdrcore
    >>> content = b"arm,mood,sleep\\nA,5.1,7\\nA,4.8,6\\nA,5.3,8\\nB,6.4,7\\nB,6.9,8\\nB,6.6,5\\n"
    >>> tests = fdrcore.read_measurements(content, group="arm", levels=("A", "B"))
    >>> tests.to_frame()["effect"].round(2).to_dict()
    {'mood': 1.57, 'sleep': -0.33}
    """
    given = locals()
    if not isinstance(source, str | bytes | os.PathLike | pd.DataFrame):
        raise InputError(
            f"read_measurements takes a path, bytes or a DataFrame, not {type(source).__name__}. For "
            "arrays, use compare_groups."
        )
    comparison = Comparison(**{one.name: given[one.name] for one in fields(Comparison)})
    format = Format(**{one.name: options.pop(one.name, None) for one in fields(Format)})
    asked = Options(**options)
    with limits.memory_reported():
        return compared(read_document(source, format), comparison, asked)


def check_dependence(
    tests: GroupComparison,
    methods: Iterable[Method] | Method = RIVALS,
    alpha: float = 0.05,
    *,
    pi0: float | Iterable[float] = SCENARIOS,
    effect: float | None = None,
    reps: int = ROTATIONS,
    seed: int = 0,
) -> pd.DataFrame:
    """Estimate each method's FDR and power under the correlation of these very measurements.

    Random rotations of the residuals [1]_ give studies with the data's dependence and no real effect, into
    which effects are then planted. It uses the features with no missing value, and assumes normal data with
    equal variances in the groups. Under five samples a side it is rough. It is evidence, never a proof.

    Parameters
    ----------
    tests : GroupComparison
        From `compare_groups` or `read_measurements`.
    methods : method or list of methods
        As in `adjust`. The oracle gets the true π0 unless it is given one.
    alpha : float
        The level.
    pi0 : float or list of float
        The share of true nulls in each scenario.
    effect : float, optional
        The size of the planted effects, in standard deviations of a value or of a pair's difference. By
        default, that at which Benjamini-Hochberg would find half of them with independent t-tests.
    reps : int
        The number of rotations.
    seed : int
        Fixes the result.

    Returns
    -------
    DataFrame
        A row for each π0 and method: method, label, m, pi0, effect, alpha, reps; and fdr, power and
        fdp_exceedance, each with its Monte Carlo standard error as `_se`. The last is the share of studies
        in which more than 2α of the discoveries are false.

    References
    ----------
    .. [1] Langsrud (2005). Rotation tests. Statistics and Computing 15, 53-60.

    Examples
    --------
    >>> import fdrcore, numpy as np
    >>> rng = np.random.default_rng(0)
    >>> first, second = rng.normal(size=(2, 10, 200)) + rng.normal(size=(2, 10, 1))
    >>> tests = fdrcore.compare_groups(first, second)
    >>> table = fdrcore.explore.check_dependence(tests, ["lsu", "storey:lam=0.5"], pi0=0.8)
    >>> (table["fdr"] > 0.05).tolist()
    [False, True]
    """
    return DependenceCheck(checkable(tests).residuals, methods, alpha, pi0, effect, reps, seed).advance()
