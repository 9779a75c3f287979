import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fdrcore.errors import InputError
from fdrcore.measurements.two_groups import TESTS, Status, feature_statistics

CASES = json.loads((Path(__file__).parent / "r_answers.json").read_text())["cases"]
RECORDED = [
    (name, design, test)
    for name, case in CASES.items()
    for design in ("unpaired", "paired")
    for test in case.get(design, ())
]


def floats(values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(("name", "design", "test"), RECORDED)
def test_agrees_with_r_and_limma(name, design, test):
    case = CASES[name]
    found = feature_statistics(floats(case["first"]).T, floats(case["second"]).T, test, design == "paired")
    answer = case[design][test]
    assert_allclose(found.p, floats(answer["p"]), rtol=1e-9)
    tested = found.status == Status.TESTED
    assert_allclose(found.statistic[tested], floats(answer["statistic"])[tested], rtol=1e-9, atol=1e-12)
    assert_allclose(found.df[tested], floats(answer["df"])[tested], rtol=1e-9)
    if test == "moderated":
        assert_allclose([1 / found.prior.df.item(), found.prior.variance.item()], answer["prior"], rtol=1e-9)


def test_the_recorded_cases_include_a_prior_with_infinite_degrees_of_freedom():
    priors = [CASES[name][design][test]["prior"] for name, design, test in RECORDED if test == "moderated"]
    assert min(inverse_df for inverse_df, _ in priors) == 0


@pytest.mark.parametrize(
    ("test", "paired", "reference"),
    [
        ("welch", False, lambda x, y: stats.ttest_ind(x, y, equal_var=False)),
        ("student", False, stats.ttest_ind),
        ("welch", True, stats.ttest_rel),
        ("rank", False, lambda x, y: stats.mannwhitneyu(x, y, method="exact")),
        ("rank", True, lambda x, y: stats.wilcoxon(x, y, method="exact")),
    ],
)
def test_agrees_with_scipy_on_the_values_that_are_present(test, paired, reference):
    rng = np.random.default_rng(0)
    first, second = rng.normal(size=(2, 14, 20)) + np.array([0, 1])[:, None, None]
    first[rng.random(first.shape) < 0.15] = second[rng.random(first.shape) < 0.15] = np.nan
    found = feature_statistics(first, second, test, paired)
    for at, (x, y) in enumerate(zip(first.T, second.T, strict=True)):
        x, y = (x[~np.isnan(x + y)], y[~np.isnan(x + y)]) if paired else (x[~np.isnan(x)], y[~np.isnan(y)])
        assert found.p[at] == pytest.approx(reference(y, x).pvalue, rel=1e-10)
        assert (found.n_first[at], found.n_second[at]) == (len(x), len(y))
        assert_allclose(
            [found.mean_first[at], found.mean_second[at], found.effect[at]],
            [x.mean(), y.mean(), y.mean() - x.mean()],
        )


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("n", [6, 700])
def test_constants_and_infinities_are_not_tests_and_change_no_other(test, paired, n):
    first, second = np.random.default_rng(1).normal(size=(2, n, 15))
    first[:, 0] = second[:, 0] = 0
    first[:, 1] = second[:, 1] = 0.1
    first[:, 2], second[:, 2] = 0.3, 0.1 + 0.2
    first[0, 3] = -np.inf
    first[:, 4] = second[:, 4] = np.nan
    found = feature_statistics(first, second, test, paired)
    assert list(found.status[:5]) == [Status.CONSTANT] * 3 + [Status.INFINITE, Status.TOO_FEW]
    assert np.isnan(found.p[:5]).all()
    assert_allclose(found.p[5:], feature_statistics(first[:, 5:], second[:, 5:], test, paired).p)


def test_a_change_that_is_the_same_in_every_pair_has_no_t_but_has_ranks():
    first = floats([[0.1], [10.1], [1000.1], [5.7], [3.3], [8.9]])
    second = floats([[0.3], [10.3], [1000.3], [5.9], [3.5], [9.1]])
    assert feature_statistics(first, second, "student", True).status == Status.CONSTANT
    all_tied = stats.wilcoxon(np.ones(6), correction=True, method="approx").pvalue
    assert feature_statistics(first, second, "rank", True).p == pytest.approx(all_tied)


@pytest.mark.parametrize("test", TESTS)
def test_neither_units_nor_the_order_of_groups_change_a_p_value(test):
    first, second = np.random.default_rng(2).normal(size=(2, 5, 30)) * np.linspace(1, 9, 30)
    found = feature_statistics(first, second, test, False)
    turned = feature_statistics(1e-30 * (second + 1e4), 1e-30 * (first + 1e4), test, False)
    assert_allclose(turned.p, found.p, rtol=1e-8)
    assert_allclose(turned.effect, -1e-30 * found.effect, rtol=1e-8)


def test_moderation_needs_variances_to_learn_from():
    with pytest.raises(InputError, match="Choose another test"):
        feature_statistics(np.zeros((1, 5)), np.ones((1, 5)), "moderated", False)
