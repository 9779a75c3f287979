"""The simulation against known values, closed forms and a literal loop. Bounds are in standard errors."""

import itertools
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import fdrcore
from fdrcore import InputError, theory
from fdrcore.procedures.guarantees import Dependence
from fdrcore.procedures.ranked import Ranked
from fdrcore.procedures.registry import REGISTRY
from fdrcore.simulation.experiment import Experiment
from fdrcore.simulation.model import Noise, Scenario
from fdrcore.simulation.runner import final

RUNNABLE = [key for key, entry in REGISTRY.items() if not entry.refusal]


def within(table, expected, errors=4, measure="fdr", slack=0.0):
    gap = np.abs(table[measure].to_numpy() - expected)
    assert (gap <= errors * table[f"{measure}_se"].to_numpy() + slack + 1e-12).all(), table


@pytest.mark.parametrize(
    ("pi0", "rho", "known"),
    [
        (0.5, 0, [0.0250, 0.0501, 0.0450, 0.0452, 0.0458, 0.0499]),
        (0.5, 0.2, [0.0244, 0.0488, 0.0434, 0.0478, 0.0481, 0.0703]),
        (0.8, 0.5, [0.0349, 0.0433, 0.0456, 0.0465, 0.0508, 0.1236]),
    ],
)
def test_known_fdr(pi0, rho, known):
    methods = ["lsu", "oracle", "br1s", "br2s", "storey", "storey:lam=0.5"]
    within(fdrcore.simulate(methods, pi0=pi0, rho=rho, reps=40_000), known, slack=5e-5)


def test_known_values_of_figure_5():
    table = fdrcore.simulate(["lsu", "brdep", "brdep_holm"], m=1000, pi0=0.1, mu=3.5, rho=0.1, reps=3000)
    within(table, [0.963, 0.978, 0.942], measure="relative_power", slack=5e-4)
    within(table, [0.234, 0.135, 0.303], measure="fnr", slack=5e-4)


def test_closed_forms_under_independence():
    shares = [0, 0.02, 0.3, 0.9, 1]
    within(fdrcore.simulate("lsu", pi0=shares), [theory.lsu_fdr(pi0) for pi0 in shares])
    within(fdrcore.simulate("oracle", pi0=shares), [theory.oracle_fdr(pi0) for pi0 in shares], slack=1e-9)


@pytest.mark.parametrize("m", [1, 5, 100])
def test_closed_forms_when_all_p_values_are_equal(m):
    methods = [
        "lsu",
        "by",
        "holm",
        "gbs",
        "br1s",
        "fdr09",
        "quant",
        "quant:q=0.9",
        "storey:lam=0.01,cap=true",
    ]
    methods += [f"{key}:lam={lam}" for key in ("storey", "bky06", "br2s") for lam in (0.01, 0.5)]
    table = fdrcore.simulate(methods, m=m, pi0=1, rho=1, reps=60_000)
    within(table, [theory.fdr_all_equal(method, m) for method in methods])


def test_the_values_of_the_closed_forms():
    assert theory.fdr_all_equal("storey:lam=0.01", 5) == pytest.approx(0.04125)
    assert theory.critical_mean(0.5) == pytest.approx(1.5111, abs=5e-5)
    assert theory.critical_mean(0.96) == np.inf
    for kappa in (2, 3, 10):
        assert fdrcore.BRDep(kappa).inverse_pi0_after(
            np.array([theory.brdep_break_even(kappa)]), 1, 0.05
        ) == pytest.approx(2)
    assert theory.brdep_break_even() == 0.625


def test_br1s_overtakes_lsu_at_the_critical_mean():
    past = theory.critical_mean(0.5)
    run = final(fdrcore.simulate_iter(["br1s", "lsu"], m=100_000, mu=[past - 0.08, past + 0.08], reps=10))
    assert np.sign(run.power_difference("br1s", "lsu")["difference"]).tolist() == [-1, 1]


@pytest.mark.parametrize(("pi0", "mu"), [(0.9, 0.5), (0.8, 1), (0.5, 0.7)])
def test_the_bound_on_storey_being_stricter(pi0, mu):
    scenario = Scenario(100, pi0, mu)
    p, _ = Noise.draw(scenario, 5000, 0).sorted_p(scenario)
    chance = (fdrcore.Storey(0.5).inverse_pi0(Ranked.complete(p), 0.05) < 1).mean()
    assert 0 < chance <= theory.storey_stricter_bound(100, pi0, mu, 0.5) < 1


@pytest.mark.parametrize("two_sided", [False, True])
def test_every_measure_equals_a_loop_over_adjust(two_sided):
    scenario, reps = Scenario(20, 0.6, 2.0, 0.3, 0.2, two_sided=two_sided), 40
    x = Noise.draw(scenario, reps, 7).statistics(scenario)
    p = 2 * norm.sf(abs(x)) if two_sided else norm.sf(x)
    run = final(fdrcore.simulate_iter(RUNNABLE, 20, 0.6, 2.0, 0.3, 0.2, reps, 7, two_sided=two_sided))

    def counts(key):
        rejected = np.array(
            [fdrcore.adjust(row, key.replace("oracle", "oracle:pi0=0.6"), 0.2).rejected for row in p]
        )
        return rejected[:, :12].sum(axis=1), rejected[:, 12:].sum(axis=1)

    oracle = counts("oracle")[1]
    for row, histogram in zip(run.table.to_dict("records"), run.fdp_histogram, strict=True):
        false, true = counts(row["method"])
        fdp, relative = false / np.maximum(false + true, 1), true.mean() / oracle.mean()
        per_study = {
            "fdr": fdp,
            "power": true / 8,
            "fnr": (8 - true) / np.maximum(20 - false - true, 1),
            "fwer": false > 0,
            "relative_power": relative + (true - relative * oracle) / oracle.mean(),
        }
        for name, values in per_study.items():
            expected = (values.mean(), values.std(ddof=1) / reps**0.5)
            assert (row[name], row[f"{name}_se"]) == pytest.approx(expected, abs=1e-8)
        assert histogram.cumsum().tolist() == [(fdp <= k / 100 + 1e-12).sum() for k in range(101)]
        gap, paired = (true - oracle) / 8, run.power_difference(row["method"], "oracle").iloc[0]
        assert (paired["difference"], paired["difference_se"]) == pytest.approx(
            (gap.mean(), gap.std(ddof=1) / reps**0.5)
        )


@pytest.mark.parametrize(
    ("options", "rho", "expected", "dependence"),
    [
        ({}, 0.4, lambda i, j: 0.4, Dependence.POSITIVE),
        (
            {"correlation": "block", "block_size": 3},
            0.6,
            lambda i, j: 0.6 * (i // 3 == j // 3),
            Dependence.POSITIVE,
        ),
        ({"correlation": "ar1"}, -0.7, lambda i, j: (-0.7) ** abs(i - j), Dependence.UNKNOWN),
        ({"two_sided": True}, 0.4, lambda i, j: 0.4, Dependence.UNKNOWN),
        ({"two_sided": True}, 0, lambda i, j: 0, Dependence.INDEPENDENT),
    ],
)
def test_correlation_patterns(options, rho, expected, dependence):
    scenario = Scenario(7, 1, 0, rho, **options)
    wanted = [[1 if i == j else expected(i, j) for j in range(7)] for i in range(7)]
    np.testing.assert_allclose(
        np.cov(Noise.draw(scenario, 50_000, 0).statistics(scenario).T), wanted, atol=0.03
    )
    assert scenario.dependence is dependence


def test_a_seed_gives_one_result_on_any_executor():
    settings = {"methods": ["lsu", "br2s"], "m": [30, 500], "rho": [0, 0.5], "reps": 3000, "seed": 3}
    expected = fdrcore.simulate(**settings)
    spawning = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(1), ThreadPoolExecutor(5), ProcessPoolExecutor(2, spawning)):
        with executor:
            pd.testing.assert_frame_equal(
                fdrcore.simulate(**settings, executor=executor), expected, check_exact=True
            )
    assert not fdrcore.simulate(**settings | {"seed": 4}).equals(expected)


def test_a_row_does_not_depend_on_the_other_methods_or_grid_points():
    alone = fdrcore.simulate("br2s", m=50, rho=0.2, alpha=0.1, reps=2000)
    among = fdrcore.simulate(["qvalue", "br2s"], m=[50, 9, 50], rho=[0, 0.2], alpha=[0.05, 0.1], reps=2000)
    rows = among.query("method == 'br2s' and m == 50 and rho == 0.2 and alpha == 0.1")
    assert (len(among), len(rows)) == (24, 2)
    for at in range(2):
        pd.testing.assert_frame_equal(rows.iloc[[at]].reset_index(drop=True), alone, check_exact=True)


def test_corners():
    table = fdrcore.simulate(RUNNABLE, m=[1, 2, 30], pi0=[0, 1], mu=[0, 50], rho=[0, 1], reps=50)
    assert table[["fdr", "fnr", "fwer"]].stack().between(0, 1).all()
    assert table["power"].isna().equals(table["pi0"] == 1)
    assert (table.query("pi0 == 0")["fdr"] == 0).all()
    assert (table.query("pi0 == 0 and mu == 50")["power"] == 1).all()
    assert fdrcore.simulate("lsu", reps=1)["fdr_se"].isna().all()


def test_leaving_the_iterator_stops_the_work():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *args):
            self.submitted += 1
            return super().submit(*args)

    with Counting(1) as executor:
        running = fdrcore.simulate_iter("lsu", reps=10**12, executor=executor)
        reps = [estimate.table["reps"].item() for estimate in itertools.islice(running, 3)]
        running.close()
    assert 0 < reps[0] < reps[1] < reps[2]
    assert executor.submitted <= 3 + 2 * multiprocessing.cpu_count()


def test_blocks_cover_the_replications_once():
    for m, reps in ((1, 10**6), (100, 12_345), (10**6, 3)):
        assert sum(block.reps for block in Experiment.of("lsu", reps, m=m).blocks()) == reps


@pytest.mark.parametrize(
    "bad",
    [
        {"m": 0},
        {"m": 2.5},
        {"pi0": 1.1},
        {"mu": np.nan},
        {"rho": -0.1},
        {"rho": []},
        {"alpha": 5},
        {"reps": 0},
        {"seed": -1},
        {"correlation": "x"},
        {"executor": 2},
    ],
)
def test_bad_settings_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        fdrcore.simulate("lsu", **bad)


def test_the_aorc_is_refused():
    with pytest.raises(InputError, match="br1s, fdr09 or gbs"):
        fdrcore.simulate("aorc")
