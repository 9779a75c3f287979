import io

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import fdrcore
from fdrcore.analysis.array_tests import array_study
from fdrcore.examples import EXAMPLES
from fdrcore.procedures.specs import parse
from tests import literal


def draw(rng, m, useful=True):
    """p-values, a covariate, and which effects are real."""
    covariate = rng.random(m)
    real = rng.random(m) < (0.6 * covariate**3 if useful else 0.15)
    return norm.sf(rng.normal(size=m) + 2.5 * real), covariate, real


@pytest.mark.parametrize(("method", "tau"), [("lsu", 0.1), ("storey", 0.1), ("storey:lam=0.4", 0.4)])
@pytest.mark.parametrize(("m", "useful"), [(250, True), (1500, True), (1500, False)])
def test_equals_the_literal_rule(method, tau, m, useful):
    p, covariate, _ = draw(np.random.default_rng(m), m, useful)
    groups = pd.qcut(covariate, 3, labels=list("abc"))
    weights = literal.learned_weights(p, np.array(groups), tau, method != "lsu", seed=7)
    result = fdrcore.adjust(p, method, 0.1, covariate=covariate if m == 1500 else groups, seed=7)
    np.testing.assert_array_equal(result.rejected, literal.cross_weighted(p, weights, tau, 0.1))
    np.testing.assert_allclose(result.threshold, np.minimum(0.1 * weights * result.rank / m, tau))
    for level in (0.011, 0.052, 0.33):
        np.testing.assert_array_equal(
            result.adjusted <= level, literal.cross_weighted(p, weights, tau, level)
        )
    if method == "lsu":
        expected = pd.Series(weights).groupby(groups, observed=True).mean()
        np.testing.assert_allclose(sorted(result.learned_weights["weight"]), sorted(expected))


@pytest.mark.parametrize("useful", [True, False])
def test_the_fdr_is_held_and_only_a_useful_covariate_changes_the_power(useful):
    rng, runs = np.random.default_rng(0), {"lsu": [], "storey": []}
    for _ in range(250):
        p, covariate, real = draw(rng, 2500, useful)
        p, covariate, real = (values[np.argsort(p)] for values in (p, covariate, real))  # as files come
        study, plain = array_study(p, covariate=covariate), array_study(p)
        for method, rows in runs.items():
            found = study.rejected(parse(method), 0.1)
            gain = found.sum() / plain.tally(parse(method), 0.1).discoveries
            rows.append(((found & ~real).sum() / found.sum(), gain))
    for rows in runs.values():
        fdp, gain = np.transpose(rows)
        assert 0.05 < fdp.mean() < 0.1 + 3 * fdp.std() / len(fdp) ** 0.5
        assert gain.mean() > 1.15 if useful else gain.mean() == pytest.approx(1, abs=0.02)


def test_ties_stay_together_and_a_missing_covariate_is_a_group():
    p, covariate, _ = draw(np.random.default_rng(0), 3000)
    covariate = np.where(covariate < 0.4, 0, covariate)
    covariate[:100], p[-1] = np.nan, np.nan
    table = fdrcore.adjust(p, covariate=covariate).learned_weights
    assert table[["group", "tests"]].iloc[[0, -1]].to_numpy().tolist() == [
        ["0", (covariate[:-1] == 0).sum()],
        ["missing", 100],
    ]
    assert table["tests"].sum() == 2999
    assert np.average(table["weight"], weights=table["tests"]) == pytest.approx(1)
    as_text = ["NA" if np.isnan(value) else str(value) for value in covariate]
    pd.testing.assert_frame_equal(fdrcore.adjust(p, covariate=as_text).learned_weights, table)


def test_each_family_learns_its_own_weights():
    p, covariate, _ = draw(np.random.default_rng(0), 4000)
    first = np.arange(4000) % 2 == 0
    result = fdrcore.adjust(p, by=first, covariate=covariate)
    np.testing.assert_array_equal(
        result.adjusted[first], fdrcore.adjust(p[first], covariate=covariate[first]).adjusted
    )
    assert result.learned_weights["family"].tolist() == [True] * 4 + [False] * 4


@pytest.mark.parametrize("covariate", [[1, 2, 3], [None] * 3, list("abc"), [np.inf, -np.inf, 0]])
def test_with_nothing_to_learn_it_is_benjamini_hochberg(covariate):
    assert fdrcore.adjust([0.01, 0.03, 0.6], "lsu", covariate=covariate).adjusted == pytest.approx(
        [0.03, 0.045, 0.6]
    )


def test_the_example_gains_from_its_covariates_and_its_effect_size_is_caught():
    genes = pd.read_csv(io.BytesIO(EXAMPLES["golub16"].content()))
    plain = fdrcore.adjust(genes["p_value"])
    for column in ("mean_expression", "overall_sd"):
        result = fdrcore.adjust(genes["p_value"], covariate=genes[column])
        assert (result.n_rejected > plain.n_rejected, result.notices) == (True, ())
    misused = fdrcore.adjust(genes["p_value"], covariate=genes["mean_difference"])
    assert misused.notices[0].code == "outcome-dependent"
