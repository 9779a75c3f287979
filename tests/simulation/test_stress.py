"""The stress test never clears a method for want of true nulls, and says how extreme a failure is."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import fdrcore
from fdrcore.analysis.array_tests import array_study
from fdrcore.explore import stress_test
from fdrcore.simulation.stress import null_plan, stress_plan, stress_verdict
from tests.samples import gaussian


def gist(test):
    return stress_verdict(test.table, test.null_table).gist.removeprefix("In simulation, ")


def test_correlation_taken_for_signal_does_not_clear_a_fragile_method():
    shifted = norm.sf(np.random.default_rng(0).normal(1.5, 1, 30))
    test = stress_test(shifted, "storey:lam=0.5", rivals=[])
    assert (test.fit.pi0, test.table["fdr"].max()) == (0, 0)
    assert test.verdict.startswith("Storey-½ exceeds the 5% level with no real effects and equal correlation")
    assert test.verdict.endswith("The fitted model has too few true nulls to test anything.")
    assert "held" not in test.verdict
    assert gist(test) == "Storey-½ exceeds the 5% level, and not only in extreme cases."
    all_equal = test.null_table.query("rho == 1 and blocks == 1").iloc[0]
    expected = fdrcore.theory.fdr_all_equal("storey:lam=0.5", 30)
    assert all_equal["fdr"] == pytest.approx(expected, abs=4 * all_equal["fdr_se"])


def test_the_default_holds_but_for_an_extreme_case():
    test = stress_test(gaussian(np.random.default_rng(0), 30, 0.7), rivals=["lsu"])
    assert re.fullmatch(
        r"Storey-α held .* in the fitted model at every ρ .* It exceeds the 5% level with no real effects "
        r"in a few large blocks from ρ = 0.99 to 1 \(FDR up to [89]\.\d%\)\. That is an extreme case: .*",
        test.verdict,
    )
    assert gist(test) == "Storey-α held the 5% level, except in an extreme case."
    assert sorted(set(test.table["rho"])) == [at / 10 for at in range(10)]
    # Several structures in one plan give what each gives alone.
    own = test.null_table.query("blocks == 5").drop(columns="blocks").reset_index(drop=True)
    model = {"m": 30, "pi0": 1, "mu": 0, "rho": own["rho"].unique(), "correlation": "block", "block_size": 6}
    pd.testing.assert_frame_equal(own, fdrcore.simulate(["storey", "lsu"], reps=own["reps"][0], **model))


def test_a_prior_given_as_an_array_keeps_its_number_of_tests():
    _, plan = stress_plan(array_study(np.linspace(0, 1, 300)), fdrcore.Shape([1] * 300), 0.05, two_sided=True)
    assert {(one.m, one.two_sided) for one in null_plan(plan).scenarios} == {(300, True)}


def test_a_fragile_method_is_told_from_a_robust_one():
    p = gaussian(np.random.default_rng(0), 30, 0.8, 3)
    assert (
        "Storey-½ exceeds the 5% level in the fitted" in stress_test(p, "storey:lam=0.5", rivals=[]).verdict
    )
    test = stress_test(p, "lsu", rivals=[])
    assert (test.verdict.startswith("Benjamini-Hochberg held"), "exceeds" in test.verdict) == (True, False)
    assert gist(test) == "Benjamini-Hochberg held the 5% level in every case tried."
    too_close = replace(test, table=test.table.assign(fdr=0.055, fdr_se=0.01))
    assert gist(too_close) == "Benjamini-Hochberg is not shown to hold the 5% level in every case."


def test_a_method_that_fails_narrowly_is_not_cleared():
    assert (
        "held" not in stress_test(np.random.default_rng(0).random(100), "storey:lam=0.1", rivals=[]).verdict
    )


def test_rare_effects_survive_the_cut_in_m():
    _, plan = stress_plan(
        array_study(gaussian(np.random.default_rng(0), 10**6, 0.99995, 6)), "lsu", 0.05, False
    )
    assert (plan.scenarios[0].m, plan.scenarios[0].m0) == (5000, 4999)
