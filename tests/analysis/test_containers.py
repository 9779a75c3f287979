"""Other libraries' containers are read right, or refused."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from scipy import stats
from statsmodels.stats.proportion import test_proportions_2indep as two_proportions

import fdrcore

SAMPLES = np.random.default_rng(0).normal(size=(20, 2, 2000))
RESULTS = [stats.ks_2samp(*pair) for pair in SAMPLES]
P = [result.pvalue for result in RESULTS]
MASKED = [np.ma.masked_array([0.001, 0.5], [1, 0]), np.ma.masked_array(np.float32([0.025, 0]), [0, 1])]


@pytest.mark.parametrize("p", [MASKED, tuple(MASKED), [MASKED], iter(MASKED), [*MASKED[0], *MASKED[1]]])
def test_masks_are_kept_inside_lists(p):
    result = fdrcore.adjust(p, "lsu")
    np.testing.assert_array_equal(result.p.ravel(), [np.nan, 0.5, 0.025, np.nan])
    assert (result.m, result.n_rejected) == (2, 1)


def test_masked_weights_and_labels_are_missing():
    p = [[0.01, 0.02], [0.03, 0.04]]
    with pytest.raises(fdrcore.InputError, match=r"nan at position \(0, 0\)"):
        fdrcore.adjust(p, "lsu", weights=MASKED)
    labels = [np.ma.masked_array([1, 1], [0, 1]), np.ma.masked_array([2, 2], [1, 0])]
    assert fdrcore.adjust(p, "lsu", by=labels).families["tests"].tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    "dress",
    [list, iter, pd.Series, lambda one: dict(enumerate(one)), lambda one: [one[:10], one[10:]]],
)
def test_test_results_give_their_p_values(dress):
    result = fdrcore.adjust(dress(RESULTS), "lsu")
    assert (result.p.ravel().tolist(), result.n_rejected) == (P, 0)


def test_other_test_results():
    many = stats.ks_2samp(SAMPLES[:, 0], SAMPLES[:, 1], axis=1)
    assert fdrcore.adjust(many).p.tolist() == P
    others = [stats.binomtest(3, 10), two_proportions(3, 10, 6, 10)]
    assert fdrcore.adjust(others).p.tolist() == [one.pvalue for one in others]


TABLE = {"statistic": [result.statistic for result in RESULTS], "pvalue": P}


@pytest.mark.parametrize(
    "table",
    [pd.DataFrame(TABLE), pl.DataFrame(TABLE), list(pd.DataFrame(TABLE).add_suffix("_").itertuples(False))],
)
def test_statistics_beside_p_values_are_refused(table):
    with pytest.raises(fdrcore.InputError, match="would count as p-values too"):
        fdrcore.adjust(table)


@pytest.mark.parametrize(
    "p",
    [
        pl.Series("padj", P),
        pl.DataFrame({"padj": P}),
        pa.table({"padj": P}),
        xr.DataArray(P, name="padj"),
        pd.DataFrame({"pvalue": P, "padj": P}),
        pl.DataFrame({"pvalue": P, "padj": P}),
    ],
)
def test_a_name_that_says_adjusted_draws_the_warning(p):
    assert "already-adjusted" in [notice.code for notice in fdrcore.adjust(p).notices]


def test_an_unnamed_or_innocent_column_draws_none():
    for p in (pl.Series(P), pl.Series("pvalue", P), pd.DataFrame({"adjuvant": P[:10], "dose": P[10:]})):
        assert fdrcore.adjust(p, "lsu").notices == ()


GRID = xr.DataArray([[0.01, 0.5], [0.04, 0.9]], {"gene": ["a", "b"], "tissue": ["x", "y"]})
WEIGHTS = GRID.copy(data=[[1, 0], [3, 0]])


@pytest.mark.parametrize("option", ["weights", "importance", "covariate", "by"])
@pytest.mark.parametrize(
    ("p", "values"),
    [
        (GRID, WEIGHTS.T),
        (GRID.drop_vars(GRID.dims), WEIGHTS.drop_vars(GRID.dims).T),
        (GRID, WEIGHTS[::-1]),
        (GRID[:, 0], WEIGHTS[::-1, 0]),
        (GRID[:, 0].to_pandas(), WEIGHTS[::-1, 0]),
        (GRID[:, 0], WEIGHTS[::-1, 0].to_pandas()),
    ],
)
def test_coordinates_in_another_order_are_refused(option, p, values):
    with pytest.raises(fdrcore.InputError, match=r"different (places|coordinates)"):
        fdrcore.adjust(p, "lsu", **{option: values + 1})


def test_the_advice_on_coordinates_leads_to_the_right_answer():
    expected = fdrcore.adjust(GRID.values, "lsu", weights=WEIGHTS.values).adjusted
    for weights in (WEIGHTS.T.broadcast_like(GRID).transpose(*GRID.dims), WEIGHTS[::-1].reindex_like(GRID)):
        np.testing.assert_array_equal(fdrcore.adjust(GRID, "lsu", weights=weights).adjusted, expected)


def test_a_table_that_was_read_is_sent_to_its_own_adjust():
    data = fdrcore.read_table(pd.DataFrame({"p": [0.01, 0.2, 0.6]}))
    with pytest.raises(fdrcore.InputError, match=r"data\.adjust\(\)"):
        fdrcore.adjust(data)
