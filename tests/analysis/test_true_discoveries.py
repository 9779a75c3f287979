from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import fdrcore
from fdrcore.analysis.array_tests import array_study
from fdrcore.explore import true_discoveries
from tests import literal
from tests.samples import awkward, example


def test_equals_closed_testing_by_brute_force():
    rng = np.random.default_rng(0)
    for whole, alpha in awkward(1, 150):
        p = whole[:7]
        subsets = [set(one) for size in range(len(p) + 1) for one in combinations(range(len(p)), size)]
        could_be_null = [one for one in subsets if not literal.count("lsu", p[list(one)], alpha)]
        selected = rng.random(len(p)) < 0.7
        expected = min(len(set(np.flatnonzero(selected)) - nulls) for nulls in could_be_null)
        assert true_discoveries(p, selected, 1 - alpha) == expected, (p, alpha, selected)


@pytest.mark.parametrize(("data", "real"), [("hedenfalk", 22), ("golub", 325)])
def test_known_values(data, real):
    assert true_discoveries(example(data), fdrcore.adjust(example(data)).rejected) == real


def test_missing_values_and_cut_lists():
    p, mask = [0.001, None, 0.004, 0.02], pd.Series([True, True, True, None], dtype="boolean")
    assert true_discoveries(p, mask) == 2
    assert (
        true_discoveries(array_study(p, 30), mask)
        == true_discoveries([*p, *[1] * 27], [*mask, *[False] * 27])
        == 1
    )


@pytest.mark.parametrize(
    ("selected", "confidence", "message"),
    [([0, 1], 0.95, "must be a mask"), ([True], 0.95, "each of the 2"), ([True, True], 95, "confidence")],
)
def test_bad_input(selected, confidence, message):
    with pytest.raises(fdrcore.InputError, match=message):
        true_discoveries([0.01, 0.5], selected, confidence)
