"""Sample sizes against textbook values, the limit for many tests, and t-tests on raw data."""

import re
import shlex

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import stats
from scipy.optimize import brentq

import fdrcore
from fdrcore import InputError, sample_size
from fdrcore.cli import main
from fdrcore.planning.curves import bonferronis_n, power_curves
from fdrcore.planning.performance import performances
from fdrcore.planning.question import Assumptions
from fdrcore.procedures.registry import REGISTRY
from fdrcore.reports.planning import (
    caution,
    grant_paragraph,
    sample_size_command,
    sample_size_snippet,
    spread_sentence,
)


@pytest.mark.parametrize(
    ("effect", "options", "n"),
    [
        (0.1, {}, 1571),
        (0.2, {}, 394),
        (-0.5, {}, 64),
        (0.8, {"power": 0.9, "alpha": 0.01}, 49),
        (0.5, {"paired": True}, 34),
    ],
)
def test_one_uncorrected_test_needs_what_rs_power_t_test_says(effect, options, n):
    assert sample_size(effect, 0, m=1, method="uncorrected", **options).n == n


def limiting_power(pi0, n, lam):
    """For d = 1 and endless tests, a step-up stops at the largest t with t = αG·F(t)."""

    def power(t):
        return stats.ncf.sf(stats.f.isf(t, 1, 2 * n - 2), 1, 2 * n - 2, n / 2)

    def share_under(t):
        return pi0 * t + (1 - pi0) * power(t)

    inverse_pi0 = (1 - lam) / (1 - share_under(lam)) if lam else 1
    return power(brentq(lambda t: t - 0.05 * inverse_pi0 * share_under(t), 1e-6, 0.5))


@pytest.mark.parametrize("pi0", [0.5, 0.9])
@pytest.mark.parametrize("lam", [None, 0.05, 0.5])
def test_many_tests_need_what_the_limit_says(pi0, lam):
    table = sample_size(1, pi0, method=fdrcore.Storey(lam) if lam else "lsu", m=20_000).table
    limits = [limiting_power(pi0, n, lam) for n in table["n"]]
    assert table["power"].tolist() == pytest.approx(limits, abs=0.001)


def test_adapting_saves_subjects_when_effects_are_common():
    methods = ["lsu", "storey", "storey:lam=0.5", "br2s", "oracle"]
    assert [sample_size(1, 0.5, method=method).n for method in methods] == [22, 19, 18, 19, 18]


@pytest.mark.parametrize(("pi0", "n", "power"), [(0.5, 6, 0.8652), (0.9, 9, 0.8111), (0.95, 11, 0.8655)])
def test_the_oracle_agrees_with_rs_ssize_fdr(pi0, n, power):
    plan = sample_size(2, pi0, method="oracle", m=20_000)
    assert (plan.n, plan.power) == (n, pytest.approx(power, abs=0.0015))


@pytest.mark.parametrize("paired", [False, True])
def test_a_row_agrees_with_t_tests_on_raw_correlated_data(paired):
    reps, n, m, rng = 4000, 9, 30, np.random.default_rng(0)
    first, second = 0.5**0.5 * (rng.normal(size=(2, reps, n, m)) + rng.normal(size=(2, reps, n, 1)))
    second[..., 20:] += rng.normal(1.2, 0.4, (reps, 1, 10))
    test = stats.ttest_1samp(second, 0, axis=1) if paired else stats.ttest_ind(second, first, axis=1)
    rejected = stats.false_discovery_control(test.pvalue, axis=1) <= 0.1
    true, false = rejected[:, 20:].sum(axis=1), rejected[:, :20].sum(axis=1)
    (row,) = performances(Assumptions(1.2, 2 / 3, 0.1, m, 0.5, 0.4, paired), [fdrcore.LSU()], n, 10_000, 0)
    for got, values in (
        (row.power, true / 10),
        (row.true_discoveries, true),
        (row.false_discoveries, false),
        (row.fdr, false / np.maximum(true + false, 1)),
    ):
        assert got == pytest.approx(values.mean(), abs=4.5 * stats.sem(values))
    assert [row.power_low, row.power_high] == pytest.approx(np.quantile(true / 10, [0.1, 0.9]), abs=0.101)


def test_the_standard_errors_are_the_spread_over_seeds():
    assumptions = Assumptions(1, 0.8, m=50, rho=0.4)
    rows = [performances(assumptions, [fdrcore.Storey()], 20, 300, seed)[0] for seed in range(100)]
    for name in ("power", "fdr"):
        claimed = np.mean([getattr(row, f"{name}_se") ** 2 for row in rows]) ** 0.5
        assert np.std([getattr(row, name) for row in rows]) == pytest.approx(claimed, rel=0.25)


def test_every_procedure_has_the_power_that_plain_simulation_gives():
    keys = [key for key, entry in REGISTRY.items() if not entry.refusal]
    rows = performances(Assumptions(1, 0.5, m=40), [REGISTRY[key].procedure() for key in keys], 18, 2000, 1)
    plain = fdrcore.simulate(keys, m=40, mu=3, df=34, two_sided=True, reps=4000)
    assert (np.abs(plain["power"] - [row.power for row in rows]) < 5 * plain["power_se"]).all()


@pytest.mark.parametrize("options", [{}, {"effect_sd": 0.3}, {"rho": -0.04, "method": "holm"}])
def test_the_answer_is_the_first_n_that_is_enough(options):
    plan = sample_size(0.3, 0.7, 0.9, m=20, **options)
    power = plan.table.set_index("n")["power"]
    assert power.index.is_monotonic_increasing
    assert power.loc[: plan.n - 1].max() < 0.9 <= power[plan.n] == plan.power
    assert plan.n - 1 in power


def test_two_is_the_fewest():
    assert sample_size(50, 0.5, m=10).n == 2


@pytest.mark.parametrize(
    ("arguments", "options", "said"),
    [
        ((0.001, 0.9), {}, "80% cannot be reached: even with 1,000,000"),
        ((0.5, 0.9, 0.999), {"effect_sd": 0.5}, r"99.9% cannot be reached.* finds 99\.[0-8]%"),
        ((1, 0.9), {"method": "custom:points=1x0"}, "cannot be reached"),
        ((0, 0.9), {}, "an effect of 0"),
        ((1, 0.99), {"m": 20}, "no test has a real effect"),
        ((1, 0.9, 1), {}, "power must be"),
        ((1, 0.9, 80), {}, "For 80%, give 0.8"),
        ((np.nan, 0.9), {}, "effect must be"),
        ((1, 0.9), {"rho": -0.5}, "−1/999"),
        ((1, 0.9), {"method": "aorc"}, "curve only"),
    ],
)
def test_a_question_with_no_answer_gets_no_n(arguments, options, said):
    with pytest.raises(InputError, match=said):
        sample_size(*arguments, **options)


@pytest.mark.parametrize("options", [{"method": "uncorrected"}, {"method": "storey:lam=0.5", "rho": 0.5}])
def test_a_method_that_exceeds_its_level_is_flagged(options):
    with pytest.warns(UserWarning, match="exceeds the 5% level"):
        plan = sample_size(1, 0.9, **options)
    assert plan.exceeds_alpha
    assert "exceeds the 5% level" in grant_paragraph(plan)


def test_an_excess_is_flagged_where_few_studies_can_be_simulated():
    # With 1,000 or 20,000 tests, this FDR is 5.8%.
    with pytest.warns(UserWarning, match="may exceed the 5% level"):
        plan = sample_size(1, 0.9, m=100_000, rho=0.2, method="storey:lam=0.5")
    assert "may exceed the 5% level" in grant_paragraph(plan)


def test_mean_counts_that_seem_to_break_the_level_are_explained():
    plan = sample_size(1, 0.9, rho=0.9)
    assert plan.answer.false_discoveries > 0.1 * plan.answer.true_discoveries
    assert plan.fdr < 0.05
    assert "often find almost none" in spread_sentence(plan)
    for words in (grant_paragraph(plan), spread_sentence(plan)):
        assert f"on average {plan.fdr:.1%}, which is the false discovery rate" in words


def test_the_range_of_single_studies_is_rounded_outwards():
    plan = sample_size(2, 0.5, 0.99)
    low, high = map(int, re.findall(r"(\d+)%", spread_sentence(plan)))
    assert low <= 100 * plan.answer.power_low < low + 1
    assert high - 1 < 100 * plan.answer.power_high <= high


def test_the_paragraph_for_a_grant():
    plan = sample_size(1, 0.9)
    assert (plan.exceeds_alpha, caution(plan)) == (False, "")
    # In the limit, power is 0.81, and 4.5% of the discoveries are false: 81 · 0.045/0.955 = 3.8, ± 0.15 here.
    assert re.sub(r"3\.[79] false", "3.8 false", grant_paragraph(plan)) == (
        "We will run 1,000 two-sided two-sample t-tests, with the Benjamini-Hochberg procedure (Benjamini "
        "and Hochberg, 1995) at a nominal false discovery rate of 5%. We assume independent, normally "
        "distributed outcomes, of which 100 have a standardised effect (the mean difference over the "
        "standard deviation within groups) of 1. With 30 subjects in each group (60 in all), we expect to "
        "detect 81% of these effects, with 81 true and 3.8 false discoveries on average. This is the "
        "smallest sample that reached 80% power in 500 simulated "
        f"studies (fdrcore {fdrcore.__version__})."
    )


def test_the_command_the_snippet_and_the_picture_give_one_answer():
    options = {"method": "storey:lam=0.1", "alpha": 0.1, "m": 50, "rho": 0.1, "effect_sd": 0.1, "seed": 4}
    plan = sample_size(0.3, 0.6, 0.7, paired=True, **options)
    printed = CliRunner().invoke(main, shlex.split(sample_size_command(plan.question))[1:]).stdout
    assert printed.startswith(f"You need {plan.n} pairs. ")
    assert grant_paragraph(plan) in printed
    exec(sample_size_snippet(plan.question), names := {})
    assert names["plan"] == plan
    assert power_curves(plan.question, 300).progress < 1
    curves = power_curves(plan.question, 300, time_budget=60)
    assert (curves.plan, curves.progress) == (plan, 1)
    assert list(curves.by_method) == [fdrcore.Storey(0.1), fdrcore.LSU(), fdrcore.Bonferroni()]
    assert plan.answer in curves.by_method[fdrcore.Storey(0.1)]
    assert bonferronis_n(plan.question) == (
        sample_size(0.3, 0.6, 0.7, paired=True, **options | {"method": "bonferroni"}).n
    )
