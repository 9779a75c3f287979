import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats
from scipy.linalg import null_space

import fdrcore
from benchmarks.rotation_accuracy import MODELS, study, truth_and_estimate
from fdrcore.errors import InputError
from fdrcore.measurements.dependence import DependenceCheck, measures_of
from fdrcore.measurements.laws import SCORES, Sampling, p_value_law
from fdrcore.measurements.rotation import Residuals, normal_scores
from fdrcore.measurements.two_groups import TESTS, feature_statistics
from fdrcore.measurements.verdict import dependence_verdict


def groups(model="independent", sizes=(8, 8), m=300):
    return study(model, sizes, np.zeros(m), np.random.default_rng(0))


def residuals(model="independent", sizes=(8, 8), m=300):
    return Residuals.of(*groups(model, sizes, m), "student", len(sizes) == 1)


@pytest.mark.parametrize(("model", "test"), list(zip(MODELS, np.roll(TESTS, 1), strict=True)))
def test_the_estimate_matches_fresh_studies(model, test):
    """A quick version of benchmarks/rotation_accuracy.py."""
    sizes = (10,) if test == "student" else (8, 8)
    (truth, error), (estimate, _) = truth_and_estimate(model, sizes, test, 0.8, 100, 700, 8)
    assert (abs(estimate - truth) < 3 * error + 0.1 * truth).all()


@pytest.mark.parametrize("effect", [0, 1.5])
@pytest.mark.parametrize(
    ("test", "sizes"), [("welch", (3, 12)), ("student", (3, 5)), ("rank", (5, 7)), ("rank", (8,))]
)
def test_the_law_of_a_p_value_is_that_of_the_real_test(test, sizes, effect):
    rng, draws, paired = np.random.default_rng(0), 60_000, len(sizes) == 1
    first = np.zeros((sizes[0], draws)) if paired else rng.normal(size=(sizes[0], draws))
    real = feature_statistics(first, rng.normal(effect, size=(sizes[-1], draws)), test, paired).p
    law = p_value_law(Sampling(test, sizes, sum(sizes) - len(sizes)), effect, rng)
    for level in (0.002, 0.01, 0.05, 0.5):
        share = np.average(law <= level, weights=stats.norm.pdf(SCORES))
        assert (real <= level).mean() == pytest.approx(share, abs=5 * np.sqrt(share * (1 - share) / draws))


def test_normal_scores_are_those_of_the_t_law():
    df, t = np.array([[1.0], [2], [7.3], [1e5]]), np.tile(np.linspace(-7, 0, 200), (4, 1))
    assert_allclose(normal_scores(t, df), stats.norm.ppf(stats.t.cdf(t, df)), atol=1e-3)
    assert_allclose(normal_scores(-t, df), -normal_scores(t, df))


@pytest.mark.parametrize("test", TESTS)
def test_real_effects_in_the_data_do_not_reach_the_check(test):
    first, second = groups()
    plain, shifted = (Residuals.of(first, second + shift, test, False) for shift in (0, np.arange(300)))
    assert_allclose(shifted.contrasts, plain.contrasts, atol=1e-10)


def test_independent_features_give_the_known_fdr_and_half_power():
    table = DependenceCheck(residuals(sizes=(60, 60), m=500), ["lsu", "oracle"], pi0=0.8).advance()
    assert_allclose(table["fdr"], [0.04, 0.05], atol=0.003)
    assert table["power"][0] == pytest.approx(0.5, abs=0.01)


def test_a_run_in_steps_ends_where_a_run_at_once_does():
    stepped, whole = (DependenceCheck(residuals(), "lsu", reps=500) for _ in range(2))
    assert 0 < stepped.advance(0)["reps"][0] < stepped.advance(0)["reps"][0] < 500
    assert_frame_equal(stepped.advance(), whole.advance())
    assert not whole.advance().equals(DependenceCheck(residuals(), "lsu", reps=500, seed=1).advance())


def verdict_on(data, methods, tests=300):
    return dependence_verdict(DependenceCheck(data, methods).advance(), data, tests)


def test_the_verdict_convicts_storey_half_under_correlation_alone():
    methods = ["storey:lam=0.5", "by", "lsu"]
    correlated, independent = verdict_on(residuals("equal"), methods), verdict_on(residuals(), methods)
    assert (correlated.exceeds, independent.exceeds) == (True, False)
    assert correlated.headline.endswith("Storey-½ exceeded the 5% level.")
    assert correlated.details[0].startswith("For Storey-½, the estimated FDR")
    assert "Benjamini-Hochberg has the most power" in correlated.details[-1]
    assert "stayed near or under the 5% level" in independent.sentence
    assert "prove" not in independent.sentence + independent.headline


@pytest.mark.parametrize(
    ("fdr", "se", "finding"),
    [
        (0.07, 0.004, "exceeded"),
        (0.065, 0.004, "may have exceeded"),
        (0.056, 0.001, "was slightly above"),
        (0.056, 0.004, "stayed near or under"),
    ],
)
def test_the_verdict_allows_for_monte_carlo_error(fdr, se, finding):
    data = residuals()
    table = DependenceCheck(data, "lsu", reps=10).advance().assign(fdr=[0, fdr], fdr_se=se)
    assert f"Benjamini-Hochberg {finding} the 5% level" in dependence_verdict(table, data, 300).headline


def test_the_verdict_says_when_it_is_rough_and_what_it_left_out():
    first, second = groups(sizes=(5, 9))
    first[0] = second[3, :20] = np.nan
    verdict = verdict_on(Residuals.of(first, second, "welch", False), "lsu")
    assert "280 features with no missing value" in verdict.sentence
    assert verdict.headline.endswith("With fewer than 5 samples in a group, this check is rough.")


@pytest.mark.parametrize("options", [{"pi0": []}, {"pi0": 2}, {"effect": 0}, {"reps": 1}, {"alpha": 5}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        DependenceCheck(residuals(), "lsu", **options)


def test_too_little_data_is_refused():
    with pytest.raises(InputError, match="three pairs"):
        residuals(sizes=(2,))
    with pytest.raises(InputError, match="two features"):
        residuals(m=1)


def test_a_rotation_is_the_moderated_test_of_a_study_with_one_sample_fewer():
    data = Residuals.of(*groups("equal", (3, 3), 60), "moderated", False)
    direction = np.random.default_rng(5).standard_normal(4)
    direction /= np.linalg.norm(direction)
    # Four differences whose mean, and whose spread about it, are the two parts of the rotated residuals.
    contrasts = null_space(np.ones((1, 4))) @ null_space(direction[None]).T @ data.contrasts
    differences = contrasts + direction @ data.contrasts / 2
    p = feature_statistics(np.zeros((4, 60)), differences, "moderated", True).p
    scores = data.rotated_scores(1, np.random.default_rng(5))[0]
    assert_allclose(2 * stats.norm.sf(abs(scores)), p, rtol=5e-3)


def test_the_check_of_a_rank_test_sees_only_ranks():
    first, second = groups("equal")
    plain, skewed = (Residuals.of(scale(first), scale(second), "rank", False) for scale in (np.array, np.exp))
    assert_allclose(skewed.contrasts, plain.contrasts)


def test_effects_are_planted_anywhere_whatever_the_order_of_the_features():
    first, second = groups(m=100)
    first[:, :20], second[:, :20] = first[:, :1], second[:, :1]
    one, other = (
        DependenceCheck(
            Residuals.of(first[:, order], second[:, order], "student", False), "lsu", pi0=0.8
        ).advance()
        for order in (np.arange(100), np.arange(100)[::-1])
    )
    assert one["fdr_se"][0] == pytest.approx(other["fdr_se"][0], rel=0.2)
    assert one["power_se"][0] == pytest.approx(other["power_se"][0], rel=0.2)


def test_the_measures_of_single_studies():
    p = np.tile(np.append(np.full(10, 1e-6), [0.9, 0.95]), (3, 1))
    false = np.array([[0], [2], [3]])
    nulls_up_to = (np.arange(12) < false).cumsum(axis=1)
    measured = measures_of([fdrcore.LSU()], p, nulls_up_to, 0.1)[:, 0]
    assert_allclose(measured, [[0, 0.2, 0.3], [10, 8, 7], [0, 0, 1]])
