import re

import numpy as np
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore import InputError
from tests.samples import awkward, gaussian


def literal_weighted(p, u, w, alpha, lam):
    """The largest self-consistent set, found by trying every candidate."""
    m = len(p)
    w = w * m / w.sum()
    u = u * m / (u * w).sum()
    gain = 1 if lam is None else (1 - lam) * m / (max(u * w) + sum((u * w)[p > lam]))
    best = np.zeros(m, dtype=bool)
    for last in np.flatnonzero(u):
        chosen = np.array([u[i] > 0 and p[i] / u[i] <= p[last] / u[last] for i in range(m)])
        if p[last] / u[last] <= alpha * gain * w[chosen].sum() / m * (1 + 1e-12):
            best |= chosen
    return best


@pytest.mark.parametrize(("method", "lam"), [("lsu", None), ("storey:lam=0.45", 0.45)])
def test_weights_equal_the_literal_rule(method, lam):
    rng = np.random.default_rng(0)
    for p, alpha in awkward(1, 200):
        u, w = rng.choice([0, 0.5, 1, 7], len(p)), rng.choice([0.2, 1, 3], len(p))
        u[0] = 1
        result = fdrcore.adjust(p, method, alpha, weights=u, importance=w)
        assert result.rejected.tolist() == literal_weighted(p, u, w, alpha, lam).tolist()
        for at in np.flatnonzero((result.adjusted > 1e-9) & (result.adjusted < 0.99))[:2]:
            around = [
                literal_weighted(p, u, w, result.adjusted[at] * factor, lam)[at] for factor in (0.999, 1.001)
            ]
            assert around == [False, True]


@pytest.mark.parametrize("method", ["lsu", "storey", "storey:cap=true"])
def test_equal_weights_change_nothing(method):
    for p, alpha in awkward(2, 100):
        plain = fdrcore.adjust(p, method, alpha)
        weighted = fdrcore.adjust(p, method, alpha, weights=[0.3] * len(p), importance=[7] * len(p))
        assert weighted.rejected.tolist() == plain.rejected.tolist()
        np.testing.assert_allclose(weighted.adjusted, plain.adjusted, rtol=1e-11)


@pytest.mark.parametrize("method", ["lsu", "storey:lam=0.5"])
def test_the_weighted_fdr_is_controlled_even_when_weights_favour_the_nulls(method):
    rng, is_null = np.random.default_rng(0), np.arange(40) < 20
    u, w = rng.uniform(0.5, 1.5, 40) * np.where(is_null, 3, 1), rng.uniform(0.5, 4, 40)
    found = np.array(
        [
            fdrcore.adjust(gaussian(rng, 40), method, 0.2, weights=u, importance=w).rejected
            for _ in range(2000)
        ]
    )
    shares = found @ (w * is_null) / np.maximum(found @ w, 1e-9)
    error = shares.std() / len(shares) ** 0.5
    assert 0.1 < shares.mean() <= 0.2 + 3 * error
    if method == "lsu":
        assert shares.mean() == pytest.approx(0.2 * (u * w)[is_null].sum() / (u * w).sum(), abs=4 * error)


def test_other_methods_refuse_weights():
    with pytest.raises(InputError, match=r"BR-2S-α does not take weights; storey and lsu do"):
        fdrcore.adjust([0.1, 0.2], "br2s", weights=[1, 2])


def test_each_family_is_corrected_on_its_own():
    rng = np.random.default_rng(0)
    p, groups = gaussian(rng, 300), rng.choice(["a", "b", "NA"], 300)
    result = fdrcore.adjust(p, "lsu", by=groups)
    for row in result.families.to_dict("records"):
        expected = false_discovery_control(p[groups == row["family"]])
        np.testing.assert_allclose(result.adjusted[groups == row["family"]], expected)
        assert (row["tests"], row["discoveries"]) == (len(expected), (expected <= 0.05).sum())


@pytest.mark.parametrize("method", ["lsu", "storey", "holm"])
def test_a_total_in_each_family_equals_each_list_padded_with_ones(method):
    rng = np.random.default_rng(0)
    p, groups = rng.random(60) / 500, rng.choice(list("abc"), 60)
    result = fdrcore.adjust(p, method, by=groups, n_tests_each=400)
    for name in "abc":
        own = p[groups == name]
        padded = fdrcore.adjust([*own, *[1] * (400 - len(own))], method)
        np.testing.assert_allclose(result.adjusted[groups == name], padded.adjusted[: len(own)])
    assert result.m == 1200
    assert "cut-list" not in [notice.code for notice in result.notices]


FAMILIES = list("aab")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_tests_each": 9}, "needs families.* or give one total"),
        ({"n_tests_each": 1, "by": FAMILIES}, "is 1, but there are 2 p-values in family “a”"),
        ({"n_tests_each": 9, "n_tests": 18, "by": FAMILIES}, "with a total over all"),
        ({"select_families": True}, "needs families"),
        ({"select_families": "no", "by": FAMILIES}, "true or false"),
        (
            {"select_families": True, "by": FAMILIES, "method": "storey"},
            "not Storey-α. Use Benjamini-Hochberg",
        ),
        ({"select_families": True, "by": FAMILIES, "weights": [1, 2, 3]}, "with weights"),
        ({"select_families": True, "by": FAMILIES, "n_tests_each": 9}, "would go uncounted"),
        ({"covariate": [1, 2, 3], "select_families": True, "by": FAMILIES}, "with a covariate"),
        ({"covariate": [1, 2, 3], "weights": [1, 2, 3]}, "Keep the covariate .* or keep the weights"),
        ({"covariate": [1, 2, 3], "n_tests": 9}, "with a covariate.* Use the complete list"),
        ({"covariate": [1, 2, 3], "method": "by"}, "does not take a covariate; storey and lsu do"),
        ({"covariate": [1, 2]}, "one value for each of the 3"),
        ({"covariate": [1, 2, 3], "seed": -1}, "seed must be a whole number"),
        ({"n_tests": 9, "by": FAMILIES}, "Give the total in each family"),
        ({"n_tests": 9, "weights": [1, 2, 3]}, "with weights.* Use the complete list"),
        ({"n_tests_each": 9, "by": FAMILIES, "importance": [1, 2, 3]}, "with weights"),
    ],
)
def test_options_that_cannot_be_combined_are_named_with_the_way_round(options, message):
    with pytest.raises(InputError, match=message):
        fdrcore.adjust([0.01, 0.2, 0.6], **{"method": "lsu", **options})


@pytest.mark.parametrize(
    ("method", "options", "claim", "years"),
    [
        ("lsu", {}, r"^FDR control is proved for .*\(PRDS\).$", [1995, 2001]),
        (
            "lsu",
            {"importance": [1, 2, 3]},
            "^Control of the weighted FDR .*PRDS.* true nulls.$",
            [1995, 2001, 1997, 2008],
        ),
        (
            "storey",
            {"weights": [1, 2, 3]},
            "independent tests, given weights .* true nulls.$",
            [2004, 2009, 2006, 2019],
        ),
        (
            "storey",
            {"covariate": [1, 2, 3]},
            "random folds, given a covariate .* true nulls.$",
            [2004, 2021],
        ),
        (
            "lsu",
            {"covariate": [1, 2, 3]},
            "for independent tests, on average over the random folds",
            [1995, 2021],
        ),
        (
            "holm",
            {"by": FAMILIES},
            "within each family is proved for any .* pooled .* not controlled.$",
            [1979],
        ),
        (
            "lsu",
            {"by": FAMILIES, "select_families": True},
            "selected families .* independent tests. The pooled",
            [1995, 2014],
        ),
    ],
)
def test_the_guarantee_and_citations_are_those_of_the_run(method, options, claim, years):
    long = {name: value * 400 if isinstance(value, list) else value for name, value in options.items()}
    result = fdrcore.adjust([0.01, 0.2, 0.6] * 400, method, **long)
    assert re.search(claim, result.guarantee.sentence)
    assert [paper.year for paper in result.citations] == years
