"""A DataFrame is read as the file that it would be written to."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy.stats import false_discovery_control

import fdrcore

P = np.random.default_rng(0).random(40) ** 3
FRAME = pd.DataFrame({"gene": [f"g{at}" for at in range(40)], "tissue": ["a", "b"] * 20, "pvalue": P})


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.set_index("gene"),
        FRAME.set_index(["gene", "tissue"]),
        FRAME.astype({"tissue": "category", "pvalue": object}),
        pd.concat([FRAME[:7], FRAME[7:]]).convert_dtypes(dtype_backend="pyarrow"),
        pl.from_pandas(FRAME),
        pa.table(FRAME),
    ],
)
def test_names_columns_and_every_digit_are_kept(frame):
    data = fdrcore.read_table(frame, by="tissue")
    assert (data.column, data.p.tolist()) == ("pvalue", P.tolist())
    assert data.tests.names_of(np.array([0, 39])) == ["g0", "g39"]
    np.testing.assert_allclose(data.adjust("lsu").adjusted[::2], false_discovery_control(P[::2]))


def test_bounds_and_gaps_among_numbers():
    frame = pd.DataFrame({"name": list("abcd"), "p": ["<.001", 0.04, None, 0.6]})
    np.testing.assert_array_equal(fdrcore.read_table(frame).p, [0.001, 0.04, np.nan, 0.6])


def test_a_matrix_counts_each_pair_once():
    cells = [[np.nan, 0.01, 0.5], [0.01, np.nan, 0.2], [0.5, 0.2, np.nan]]
    names = ["mood", "sleep", "pain"]
    assert fdrcore.read_table(pd.DataFrame(cells, names, names)).sorted_p.tolist() == [0.01, 0.2, 0.5]


@pytest.mark.parametrize(
    ("source", "words"),
    [(FRAME[:0], "no rows"), (FRAME["pvalue"], "use adjust"), (pl.Series(P), "use adjust")],
)
def test_what_is_no_table_is_refused(source, words):
    with pytest.raises(fdrcore.InputError, match=words):
        fdrcore.read_table(source)
