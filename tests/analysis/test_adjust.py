import numpy as np
import pandas as pd
import pytest

import fdrcore
from fdrcore.analysis.ordering import sort_with_order

NAN = float("nan")


@pytest.mark.parametrize(
    ("p", "discoveries"),
    [
        ([0.035] * 7 + [0.9] * 3, 7),
        ([0.034] * 17 + [0.9] * 8, 17),
        ([0.025, 0.5], 1),
        ([0.02, 0.03, 0.035, 0.04], 4),
        ([0.05], 1),
        ([0.0500001], 0),
    ],
)
def test_ties_with_the_threshold_are_rejections(p, discoveries):
    result = fdrcore.adjust(p, "lsu")
    assert result.n_rejected == (result.adjusted <= 0.05).sum() == discoveries


@pytest.mark.parametrize(
    ("p", "n_tests", "adjusted"),
    [
        ([0.004, None, 0.03, 0.6], None, [0.012, NAN, 0.045, 0.6]),
        ([0.02, 0.02, 0.02, 0.9], None, [0.08 / 3] * 3 + [0.9]),
        ([0.001, 0.008, 0.03], 20, [0.02, 0.08, 0.2]),
        ([0.001, 0.008, 0.03], 10**10, [1, 1, 1]),
        ([1 + 1e-10, -0.0], None, [1, 0]),
    ],
)
def test_adjusted_values(p, n_tests, adjusted):
    np.testing.assert_allclose(fdrcore.adjust(p, "lsu", n_tests=n_tests).adjusted, adjusted)


@pytest.mark.parametrize(
    ("options", "rank", "threshold"),
    [
        ({}, [3, NAN, 1, 2], [0.3, NAN, 0.1, 0.2]),
        ({"n_tests": 30}, [3, NAN, 1, 2], [0.03, NAN, 0.01, 0.02]),
        ({"by": list("abab")}, [2, NAN, 1, 1], [0.3, NAN, 0.15, 0.3]),
        ({"weights": [2, 9, 1, 0]}, [1, NAN, 2, 3], [0.2, NAN, 0.2, 0]),
        ({"importance": [1, 9, 3, 2]}, [3, NAN, 1, 2], [0.3, NAN, 0.15, 0.25]),
    ],
)
def test_the_working(options, rank, threshold):
    result = fdrcore.adjust([0.03, None, 0.02, 0.02], "lsu", 0.3, **options)
    np.testing.assert_array_equal(result.rank, rank)
    np.testing.assert_allclose(result.threshold, threshold)


def test_qvalue_falls_back_with_a_notice():
    result = fdrcore.adjust([0.003, 0.04, 0.2, 0.45, 0.7, 0.88], "qvalue")
    assert result.pi0 == 1
    assert [notice.code for notice in result.notices] == ["pi0-fallback"]


@pytest.mark.parametrize("alpha", [0.001, 0.05, 0.3])
def test_two_stage_adjusted_values_do_not_depend_on_alpha(alpha):
    result = fdrcore.adjust([0.001, 0.012, 0.028, 0.07, 0.3, 0.8], "tsbky", alpha)
    assert result.adjusted[2] == pytest.approx(0.0388, abs=5e-5)


@pytest.mark.parametrize(
    "p",
    [
        pd.Series([0.004, pd.NA, 0.03], dtype="Float64"),
        pd.Series([0.004, None, 0.03], dtype="float64[pyarrow]"),
        np.ma.masked_array([0.004, 0.0, 0.03], [False, True, False]),
        (0.004, NAN, 0.03),
    ],
)
def test_every_kind_of_missing_value(p):
    result = fdrcore.adjust(p, "lsu")
    assert (result.m, result.rejected.tolist()) == (2, [True, False, True])


def test_the_callers_array_is_untouched_and_a_series_keeps_its_index():
    p = np.array([0.9, 1 + 1e-10, 0.001])
    before = p.copy()
    frame = fdrcore.adjust(pd.Series(p, index=list("cab"), copy=False), "bh").to_frame()
    np.testing.assert_array_equal(p, before)
    assert p.flags.writeable
    assert frame["rejected"].to_dict() == {"c": False, "a": False, "b": True}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"p": [0.1, 1.7]}, "1.7 at position 1"),
        ({"p": pd.Series([-0.4], index=["TP53"])}, "-0.4 at index “TP53”"),
        ({"p": [0.1, 1 + 1e-8]}, "1.00000001"),
        ({"p": [0.1, float("inf")]}, "inf at position 1"),
        ({"p": [0.1, "abc"]}, "“abc” at position 1"),
        ({"p": [True, False]}, "real numbers"),
        ({"p": []}, "no usable p-value"),
        ({"p": [None, NAN]}, "no usable p-value"),
        ({"p": [[0.1], [0.2, 0.3]]}, "unequal length"),
        ({"alpha": 5}, "alpha must be .* not “5”. For a level of 5%"),
        ({"alpha": NAN}, "alpha"),
        ({"n_tests": 1}, "is 1, but there are 2"),
        ({"n_tests": 2.5}, "whole number"),
        ({"n_tests": NAN}, "whole number"),
        ({"method": "story"}, "Did you mean “storey”"),
        ({"method": "storey:lam=1"}, "lam must be a number above 0 and below 1"),
        ({"method": "storey:lambda=0.5"}, "Did you mean “lam”"),
        ({"method": "storey:0.5"}, "name=value"),
        ({"method": "storey:cap=maybe"}, "true or false"),
        ({"method": "storey:lam=1/0"}, "lam must be"),
        ({"method": "lsu:lam=0.5"}, "no parameters"),
        ({"method": "brdep:kappa=1"}, "at least 2"),
        ({"method": "shape:prior=flat"}, "no prior “flat”"),
        ({"method": fdrcore.Shape(prior=[1, 2, 3])}, "3 weights, but there are 2"),
        ({"method": "aorc"}, "br1s, fdr09 or gbs"),
        ({"method": "oracle"}, "oracle:pi0="),
        ({"method": fdrcore.Storey}, "A method is a key"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(fdrcore.InputError, match=message):
        fdrcore.adjust(**{"p": [0.01, 0.2], **arguments})


def test_compare_lists_every_method_that_needs_only_p_values():
    table = fdrcore.compare([0.001, 0.02, 0.6]).set_index("method")
    assert list(table.columns) == ["label", "discoveries", "cutoff", "pi0", "guarantee"]
    assert len(table) == 21
    assert table.loc["lsu", ["discoveries", "cutoff"]].tolist() == [2, 0.02]
    assert table.loc["by", "guarantee"] == "FDR, any dependence"


def test_a_plug_in_procedure_has_no_fixed_curve():
    with pytest.raises(fdrcore.InputError, match="depend on the p-values"):
        fdrcore.thresholds("storey", 10)


def test_stepping_along_ones_own_thresholds():
    p, curve = [0.03, None, 0.001, 0.025], [0.01, 0.02, 0.03]
    assert fdrcore.step_up(p, curve).tolist() == [True, False, True, True]
    assert fdrcore.step_down(p, curve).tolist() == [False, False, True, False]
    with pytest.raises(fdrcore.InputError, match="Give 3 thresholds"):
        fdrcore.step_up(p, curve[:2])
    with pytest.raises(fdrcore.InputError, match="must not decrease"):
        fdrcore.step_up(p, curve[::-1])


def test_the_fast_sort_is_exact():
    rng = np.random.default_rng(0)
    neighbours = 0.3 + np.arange(30_000) * np.spacing(0.3)
    p = rng.permutation([*neighbours, *rng.random(40_000).round(3), 0, 1, 5e-324, *[NAN] * 9, -NAN])
    ascending, order = sort_with_order(p)
    np.testing.assert_array_equal(ascending, np.sort(p)[:-10])
    np.testing.assert_array_equal(p[order], ascending)
    np.testing.assert_array_equal(order, np.argsort(p, kind="stable")[:-10])
