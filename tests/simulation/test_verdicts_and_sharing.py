import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import current_thread

import pandas as pd
import pytest

import fdrcore
from fdrcore.arrays import steps
from fdrcore.simulation import runner
from fdrcore.simulation.experiment import Experiment, run_block
from fdrcore.simulation.findings import curve_findings, findings
from fdrcore.simulation.judging import Verdict, never_above, ranged
from fdrcore.simulation.paper import STUDIES
from fdrcore.simulation.runner import estimates, final
from fdrcore.simulation.shared import THREADS, snapshot
from fdrcore.simulation.verdicts import exceeding, verdict


def test_the_verdict_names_the_failure_and_the_best_of_the_rest():
    run = final(fdrcore.simulate_iter(["lsu", "storey", "storey:lam=0.5", "oracle"], rho=[0, 0.3, 0.6]))
    by_method = run.table.groupby("method")
    worst, power = by_method["fdr"].max()["storey:lam=0.5"], by_method["power"].mean()
    assert verdict(run, "rho") == (
        f"Storey-½ exceeds the 5% level from ρ = 0.3 to 0.6, with an FDR of up to {worst:.1%}. Of the "
        f"others, oracle aside, Storey-α finds the most: {100 * (power['storey'] - power['lsu']):.1f} points "
        "more power than Benjamini-Hochberg, on average."
    )


@pytest.mark.parametrize(
    ("methods", "said"),
    [
        ("lsu", r"Benjamini-Hochberg does not clearly exceed the 5% level\."),
        (
            ["lsu", "holm"],
            r"No method clearly exceeds the 5% level\. Benjamini-H.* finds the most: .*% of the .*",
        ),
        (
            ["storey:lam=0.5", "uncorrected", "by"],
            r"Storey-½ and No correction exceed the 5% level\. The worst is No correction, with an FDR of "
            r"\d\d\.\d%\. Benjamini-Yekutieli finds \d\d\.\d% of the real effects\.",
        ),
    ],
)
def test_the_verdict_is_in_plain_sentences(methods, said):
    assert re.fullmatch(said, verdict(final(fdrcore.simulate_iter(methods, pi0=0.9, rho=0.5, reps=3000))))


def test_differences_line_up_with_the_table_and_a_narrowed_run_is_the_smaller_run():
    chosen = Experiment.of(["br2s", "by"], 500, m=[30, 10], mu=[1, 3])
    run = final(estimates(chosen.including(fdrcore.LSU())))
    table = run.table_against_lsu
    for method in ("br2s", "by", "lsu"):
        own = table.loc[table["method"] == method, ["difference", "difference_se"]].reset_index(drop=True)
        pd.testing.assert_frame_equal(own, run.power_difference(method, "lsu")[own.columns])
    pd.testing.assert_frame_equal(run.narrowed_to(chosen).table, final(estimates(chosen)).table)


def test_methods_that_agree_are_too_close_to_call():
    assert "too close to call" in verdict(final(fdrcore.simulate_iter(["br1s", "br2s"], pi0=0.9)))


def test_noise_does_not_convict_a_method_that_is_exactly_at_its_level():
    tables = [
        fdrcore.simulate("oracle", m=20, pi0=steps(0.1, 1, 19), reps=1000, seed=seed) for seed in range(40)
    ]
    assert sum((table["fdr"] > 0.05 + 2 * table["fdr_se"]).any() for table in tables) > 0
    assert not any(exceeding(table).any() for table in tables)


@pytest.mark.parametrize(
    ("figure", "verdicts"),
    [(2, "~~ ~~-+-+ +++ ~ +++ ~"), (3, "~~ ~~-+ ++ ~ ++ ~"), (4, "++ ~ ++ + ++++ +"), (5, "+- +")],
)
def test_the_papers_findings(figure, verdicts):
    signs, panels = {Verdict.HOLDS: "+", Verdict.FAILS: "-", Verdict.CONSISTENT: "~"}, []
    for row, experiment in STUDIES[figure].experiments(full=False).items():
        run = final(estimates(experiment))
        for panel in (0, 1):
            judged = findings(figure, row, panel, run)
            panels.append("".join(signs[one.verdict] for one in judged))
            assert {name for one in judged for name in one.labels} <= set(run.table["label"])
    assert " ".join(panels) == verdicts


@pytest.mark.parametrize(
    ("fdr", "errors", "expected", "shown"),
    [
        ([0.0518, 0.04], [0.0013, 0.002], Verdict.HOLDS, "5.18% ± 0.26"),
        ([0.0514, 0.04], [0.0010, 0.002], Verdict.HOLDS, "5.14% ± 0.20"),
        ([0.0518, 0.051], [0.0013, 0.0025], Verdict.CONSISTENT, "5.10% ± 0.50"),
        ([0.08, 0.065], [0.01, 0.001], Verdict.FAILS, "6.50% ± 0.20"),
    ],
)
def test_a_verdict_follows_from_the_numbers_shown(fdr, errors, expected, shown):
    rows = pd.DataFrame({"fdr": fdr, "fdr_se": errors})
    judged = never_above(ranged(rows, rows["fdr"], rows["fdr_se"]), 0.06)
    assert (judged.verdict, judged.shown()) == (expected, shown)


def test_findings_follow_the_numbers():
    def judged(experiment, panel):
        return [one.verdict for one in findings(3, 0, panel, final(estimates(experiment)))]

    experiment = replace(STUDIES[3].experiments(full=False)[0], reps=2000)
    at_twice_the_level = tuple(replace(one, alpha=0.1) for one in experiment.scenarios)
    assert judged(replace(experiment, scenarios=at_twice_the_level), 0) == [Verdict.FAILS] * 2
    assert judged(replace(experiment, reps=100), 0)[0] is Verdict.CONSISTENT
    assert {one.verdict for one in curve_findings()} == {Verdict.HOLDS}


@pytest.fixture
def blocks_run(monkeypatch):
    calls = []

    def recording(*arguments):
        calls.append((arguments[-1].number, current_thread().name))
        return run_block(*arguments)

    monkeypatch.setattr(runner, "run_block", recording)
    return calls


def test_visitors_share_one_run_on_a_fixed_set_of_threads(blocks_run):
    def visit(_):
        return snapshot(Experiment.of("lsu", 30_000, seed=991), time_budget=60).estimate.table

    with ThreadPoolExecutor(12) as visitors:
        tables = list(visitors.map(visit, range(12)))
    numbers, threads = zip(*blocks_run, strict=True)
    assert len(numbers) == len(set(numbers))
    assert len(set(threads)) < THREADS
    for table in tables:
        pd.testing.assert_frame_equal(table, tables[0], check_exact=True)


def test_an_abandoned_run_stops_and_can_be_taken_up(blocks_run, monkeypatch):
    monkeypatch.setattr("fdrcore.simulation.shared._SECONDS_UNWATCHED", -1)
    experiment = Experiment.of("lsu", 30_000, seed=992)
    assert snapshot(experiment, time_budget=1e-9).progress < 1
    snapshot(Experiment.of("lsu", 1, seed=993), time_budget=60)  # queued behind whatever was left
    assert len([thread for _, thread in blocks_run if thread.startswith("simulation")]) <= 3
    while (resumed := snapshot(experiment, time_budget=0.01)).progress < 1:
        pass
    whole = fdrcore.simulate("lsu", reps=30_000, seed=992)
    pd.testing.assert_frame_equal(resumed.estimate.table, whole, check_exact=True)


def test_a_rough_estimate_starts_no_run_and_keeps_its_noise(blocks_run):
    rough = [snapshot(Experiment.of("lsu", 30_000, seed=994, mu=mu)) for mu in steps(2, 2.01, 11)]
    assert {thread for _, thread in blocks_run} == {current_thread().name}
    assert rough[0].progress == rough[0].reps / 30_000 < 1
    # With fresh noise, steps this small would go down as often as up.
    assert pd.Series([one.estimate.table["power"].item() for one in rough]).is_monotonic_increasing


def test_threads_are_counted_by_the_cores_allowed(blocks_run, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {5}, raising=False)
    fdrcore.simulate("lsu", reps=5000)
    assert len(blocks_run) > 4
    assert len({thread for _, thread in blocks_run}) == 1
