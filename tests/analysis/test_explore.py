import numpy as np
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore import InputError, explore
from fdrcore.analysis.array_tests import array_study
from fdrcore.analysis.curves import CurveSet
from tests.samples import example, gaussian


def test_advice_is_always_proved_and_keeps_simulation_apart():
    advice = [explore.recommend(kind) for kind in ("independent", "positive", "unknown")]
    assert [one.method for one in advice] == ["storey", "lsu", "by"]
    assert all(one.method in one.proved for one in advice)
    assert "storey" in set(advice[1].held_in_simulation) - set(advice[1].proved)
    assert set(advice[2].proved) == {"by", "shape", "holm", "bonferroni"}


def test_other_levels_and_other_methods():
    p = example("hedenfalk")
    assert explore.discoveries_by_alpha(p, ["lsu", "storey"], [0.05, 0.1])["discoveries"].tolist() == [
        94,
        218,
        123,
        276,
    ]
    only = explore.differences(p, "lsu", "storey")
    assert only["p"].tolist() == np.sort(p)[94:123].tolist() == p[only["position"]].tolist()
    assert set(only["found_by"]) == {"Storey-α"}


def test_the_estimate_of_pi0_and_the_stages():
    p = example("bh1995")
    assert explore.pi0_by_lambda(p, [0.5])["pi0"].item() == pytest.approx((4 + 1) / (0.5 * 15))
    stages = explore.stages(p, "tsbky")
    assert stages["discoveries"].tolist() == [4, 8]
    assert (stages["level"][0], stages["pi0"][1]) == pytest.approx((0.05 / 1.05, 11 / 15))
    with pytest.raises(InputError, match="only one stage"):
        explore.stages(p, "lsu")


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize(("pi0", "mu"), [(0.5, 2), (0.9, 3), (0.99, 5), (0.2, 2.5)])
def test_the_fit_recovers_known_parameters(pi0, mu, two_sided):
    p = np.sort(gaussian(np.random.default_rng(0), 50_000, pi0, mu, two_sided=two_sided))
    for study in (p, array_study(p[: np.searchsorted(p, 0.1)], 50_000)):
        fit = explore.fit_model(study, two_sided=two_sided)
        assert 1 - fit.pi0 == pytest.approx(1 - pi0, rel=0.08)
        assert fit.mu == pytest.approx(mu, rel=0.05)


def test_noise_has_no_signal_to_fit():
    rng = np.random.default_rng(0)
    assert sum(explore.fit_model(rng.random(500)).mu is not None for _ in range(100)) <= 2


def test_where_br1s_is_stricter_and_where_it_is_capped():
    for m, lam in ((1000, 0.05), (1000, 0.15), (10, 0.05), (1, 0.05), (50, 0.01), (20, 0.9)):
        curve, line = fdrcore.thresholds(fdrcore.BR1S(lam), m), fdrcore.thresholds("lsu", m)
        stricter, capped = CurveSet((), m, 0.05).stretches(fdrcore.BR1S(lam))
        assert stricter == np.append(curve >= line * (1 - 1e-12), True).argmax()
        assert capped == (None if curve.argmax() == m - 1 else curve.argmax() + 1)


@pytest.fixture(scope="module")
def contrasts():
    p = gaussian(np.random.default_rng(0), 200)
    adjusted = np.empty(200)
    for start in (0, 1):
        adjusted[start::2] = false_discovery_control(p[start::2])
    adjusted_when_ok = np.append(false_discovery_control(p[:150]), [np.nan] * 50)
    rows = [
        f"{'AB'[at % 2]},{'OK' if at < 150 else 'LOW'},"
        f"{p[at]:.6g},{adjusted[at]:.6g},{adjusted_when_ok[at]:.3g}"
        for at in range(200)
    ]
    return "\n".join(["contrast,status,pvalue,FDR,padj", *rows]).encode()


@pytest.mark.parametrize(
    ("options", "matching", "tests"),
    [
        ({}, [], 200),
        ({"by": "contrast"}, ["FDR"], 200),
        ({"where": ("status", "OK")}, ["padj"], 150),
        ({"present": "padj"}, ["padj"], 150),
    ],
)
def test_families_and_row_rules_reproduce_the_files_own_columns(contrasts, options, matching, tests):
    data = fdrcore.read_table(contrasts, **options)
    assert [one.column for one in explore.check_adjusted(data, data.adjust("lsu")) if one.matches] == matching
    assert (data.m, [notice.code for notice in data.notices]) == (tests, ["filtered"] * (tests < 200))


def test_a_mismatch_is_explained(contrasts):
    data = fdrcore.read_table(contrasts, by="contrast")
    messages = [one.message for one in explore.check_adjusted(data, data.adjust("storey"))]
    assert messages[0].endswith("is Benjamini-Hochberg within each “contrast”.")
    assert messages[1].endswith("rows where it has a value.")
