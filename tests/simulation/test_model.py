"""t statistics, a spread of effects and negative correlation, against raw data and closed forms."""

import numpy as np
import pytest
from scipy import stats

import fdrcore
from fdrcore import InputError
from fdrcore.procedures.guarantees import Dependence
from fdrcore.simulation.model import Noise, Scenario
from fdrcore.simulation.standings import standing_in
from fdrcore.simulation.t_tail import two_sided_p
from fdrcore.simulation.wording import model_line, with_margin

I, J = np.indices((5, 5))  # noqa: E741
PATTERNS = [
    ({"rho": 0}, np.zeros((5, 5))),
    ({"rho": 0.6}, np.full((5, 5), 0.6)),
    ({"rho": 1}, np.ones((5, 5))),
    ({"rho": -0.25}, np.full((5, 5), -0.25)),
    ({"rho": 0.8, "correlation": "block", "block_size": 3}, 0.8 * (I // 3 == J // 3)),
    ({"rho": -0.5, "correlation": "block", "block_size": 3}, -0.5 * (I // 3 == J // 3)),
    ({"rho": -0.8, "correlation": "ar1"}, (-0.8) ** abs(I - J)),
]


@pytest.mark.parametrize(
    ("model", "released"),
    [
        ({}, (0.04636408946580659, 0.89888)),
        ({"rho": 0.3, "two_sided": True}, (0.04002399156932327, 0.79192)),
        ({"rho": 0.6, "correlation": "block", "block_size": 7}, (0.04522899168033593, 0.90288)),
        ({"rho": -0.5, "correlation": "ar1"}, (0.045811405093209086, 0.90064)),
    ],
)
def test_a_seed_gives_the_numbers_that_it_was_released_with(model, released):
    row = fdrcore.simulate("storey", reps=500, seed=3, **model).iloc[0]
    assert (row["fdr"], row["power"]) == pytest.approx(released, rel=1e-14)


@pytest.mark.parametrize(("model", "between"), PATTERNS)
def test_the_noise_and_its_sums_of_squares_covary_as_a_wishart_matrix_does(model, between):
    scenario, wanted = Scenario(5, 1, df=3, **model), np.where(I == J, 1, between)
    noise = Noise.draw(scenario, 100_000, 0)
    squares = noise.variances.sums_of_squares(scenario)
    np.testing.assert_allclose(squares.mean(axis=0), 3, atol=0.04)
    np.testing.assert_allclose(np.cov(squares.T) / 6, wanted**2, atol=0.035)
    z_tests = Scenario(5, 1, **model)
    np.testing.assert_allclose(
        np.cov(Noise.draw(z_tests, 100_000, 0).statistics(z_tests).T), wanted, atol=0.02
    )


@pytest.mark.parametrize("df", [1, 4])
@pytest.mark.parametrize(("model", "between"), PATTERNS)
def test_t_statistics_are_those_of_raw_data(model, between, df):
    reps, n, rng = 20_000, df + 1, np.random.default_rng(1)
    data = rng.multivariate_normal(np.zeros(5), np.where(I == J, 1, between), (reps, n), method="eigh")
    data[..., 3:] += rng.normal(3, 1.5, (reps, 1, 2)) / n**0.5
    p = stats.ttest_1samp(data, 0, axis=1).pvalue
    rejected = stats.false_discovery_control(p, axis=1) <= 0.3
    fdp = rejected[:, :3].sum(axis=1) / np.maximum(rejected.sum(axis=1), 1)
    options = {"df": df, "mu_sd": 1.5, "two_sided": True, "reps": reps}
    row = fdrcore.simulate("lsu", m=5, pi0=0.6, mu=3, alpha=0.3, **options, **model).iloc[0]
    for name, values in {"fdr": fdp, "power": rejected[:, 3:], "fwer": fdp > 0}.items():
        assert row[name] == pytest.approx(values.mean(), abs=4 * 2**0.5 * row[f"{name}_se"])


def test_one_sided_power_has_its_closed_form():
    for options, power in (
        ({"df": 6}, stats.nct.sf(stats.t.isf(0.05, 6), 6, 2)),
        ({"mu_sd": 2}, stats.norm.sf(stats.norm.isf(0.05), 2, 5**0.5)),
    ):
        row = fdrcore.simulate("uncorrected", mu=2, reps=2000, **options).iloc[0]
        assert row["power"] == pytest.approx(power, abs=4 * row["power_se"])


@pytest.mark.parametrize("df", [1, 2.5, 30, 2e6])
def test_the_quick_t_tail_agrees_with_scipy(df):
    t = np.append(np.linspace(-30, 30, 5001), [1e6, 1e200])
    np.testing.assert_allclose(two_sided_p(t, df), 2 * stats.t.sf(abs(t), df), rtol=3e-5, atol=1e-190)


def test_only_z_tests_are_known_to_be_prds():
    assert Scenario(rho=0.5, mu_sd=1).dependence is Dependence.POSITIVE
    assert Scenario(rho=0.5, df=8).dependence is Dependence.UNKNOWN
    assert Scenario(rho=-0.01).dependence is Dependence.UNKNOWN
    assert Scenario(df=8).dependence is Dependence.INDEPENDENT


@pytest.mark.parametrize(
    ("bad", "said"),
    [
        ({"rho": -0.02}, "100 tests .* −1/99"),
        ({"rho": -0.2, "correlation": "block"}, "10 tests .* −1/9"),
        ({"df": 0}, "df"),
        ({"mu_sd": -1}, "mu_sd"),
    ],
)
def test_a_model_that_does_not_exist_is_refused(bad, said):
    with pytest.raises(InputError, match=said):
        fdrcore.simulate("lsu", **bad)


def test_the_model_line_says_when_rounding_changes_the_share_of_nulls():
    assert model_line([Scenario(10, 0.06)]).startswith("m = 10, π₀ = 0.06 (rounded to 1 null), μ")
    assert model_line([Scenario(100, 0.999)]).startswith("m = 100, π₀ = 0.999 (rounded to 100 nulls), α")
    assert "rounded" not in model_line([Scenario(1000, 1 / 3)])
    assert "rounded" not in model_line(Scenario(m, 0.06) for m in (10, 100))


@pytest.mark.parametrize(
    ("method", "m", "pi0", "is_proved"),
    [
        (fdrcore.Oracle(0.06), 10, 0.06, False),  # one null in ten, so its FDR is 8.3%
        (fdrcore.Oracle(0.1), 10, 0.14, True),
        (fdrcore.Uncorrected(), 1, 1, True),
        (fdrcore.Uncorrected(), 2, 1, False),
    ],
)
def test_a_proof_is_claimed_for_the_tests_that_are_simulated(method, m, pi0, is_proved):
    row = fdrcore.simulate(method, m=m, pi0=pi0).iloc[0]
    assert (standing_in(method, Scenario(m, pi0)) == "proved") == is_proved == (row["fdr"] < 0.06)


def test_the_model_line_names_what_is_held_fixed():
    assert model_line([Scenario()]) == "m = 100, π₀ = 0.5, μ = 3, α = 5%; one-sided z-tests, independent"
    assert model_line([Scenario(pi0=1, mu_sd=1)]) == "m = 100, π₀ = 1, α = 5%; one-sided z-tests, independent"
    blocks = [Scenario(1000, pi0, 2, -0.1, 0.1, "block", 5, True, 12, 0.5) for pi0 in (0, 1)]
    assert model_line(blocks) == (
        "m = 1,000, μ = 2, α = 10%; two-sided t-tests on 12 df, correlated in blocks of 5, ρ = −0.1; "
        "effects vary with SD 0.5"
    )
    assert model_line(Scenario(rho=rho) for rho in (0, 0.5)).endswith("z-tests, equally correlated")


def test_a_margin_is_two_standard_errors():
    assert with_margin(0.715, 0.001) == "71.5% ± 0.2"
    assert with_margin(-0.0291, 0.0002, as_points=True) == "−2.91 ± 0.04"
    assert with_margin(1, 0) == with_margin(1, np.nan) == "100.0%"
