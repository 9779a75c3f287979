"""Cases in which a guarantee, a filter or a warning could mislead."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy.stats import false_discovery_control, norm, t, ttest_ind

import fdrcore
from fdrcore.cli import main
from fdrcore.explore import true_discoveries
from fdrcore.reports.extras import filter_by_effect, local_fdr_sentence
from fdrcore.reports.saving import download
from fdrcore.reports.sentences import answer, assumption, headline
from tests import literal
from tests.samples import example, gaussian
from tests.tables.files import read

FIFTEEN = example("bh1995").tolist()


def codes(result):
    return [notice.code for notice in result.notices]


def t_tests(n, real=0.0, m=3000, unequal=0.0):
    rng = np.random.default_rng(n)
    first, second = rng.normal(size=(2, m, n))
    second += 2 * (rng.random(m) < real)[:, None]
    first, second = np.array([first, second]) * rng.lognormal(0, unequal, (m, 1))
    within = np.sqrt((first.var(axis=1, ddof=1) + second.var(axis=1, ddof=1)) / 2)
    return pd.DataFrame(
        {
            "p": ttest_ind(first, second, axis=1).pvalue,
            "effect": (second - first).mean(axis=1),
            "error": within * np.sqrt(2 / n),
            "overall": np.hstack([first, second]).std(axis=1, ddof=1),
            "level": np.hstack([first, second]).mean(axis=1),
        }
    )


@pytest.mark.parametrize("n", [3, 5])
def test_a_standard_error_is_caught_by_what_it_does_to_noise(n):
    genes = t_tests(n)
    error = genes["error"].to_numpy()
    for options in ({"covariate": error}, {"weights": error**-2}, {"importance": 1 / error}):
        notice = fdrcore.adjust(genes["p"], **options).notices[0]
        assert (notice.code, "thousands of subjects" in notice.cause) == ("outcome-dependent", True)


def test_a_standard_error_is_caught_by_a_series_name():
    result = fdrcore.adjust([0.01, 0.3, 0.7], weights=pd.Series([1, 2, 3], name="lfcSE"))
    assert "“lfcSE” seem made from a standard error" in result.notices[0].cause


@pytest.mark.parametrize("power", [1, 2, -1, -2])
def test_a_standard_error_under_any_name_is_caught_by_the_effect_beside_it(power):
    genes = t_tests(6, real=0.3, m=300, unequal=0.7)
    content = genes[["effect", "p"]].assign(x=genes["error"] ** power).to_csv(index=False)
    assert codes(read(content, weights="x")).count("outcome-dependent") == 1
    assert "outcome-dependent" not in codes(read(content, weights="x", confirm="outcome-dependent"))


@pytest.mark.parametrize(("n", "real", "unequal"), [(2, 0, 0.7), (3, 0, 0), (3, 0.2, 0.7), (10, 0.3, 0.3)])
def test_the_overall_spread_and_mean_are_safe(n, real, unequal):
    genes = t_tests(n, real, unequal=unequal)
    content = genes[["effect", "p"]].assign(x=genes["overall"], y=genes["level"]).to_csv(index=False)
    assert "outcome-dependent" not in codes(read(content, covariate="x")) + codes(
        read(content, covariate="y")
    )


def test_a_sample_size_is_safe_although_it_sets_the_standard_error():
    rng = np.random.default_rng(0)
    n, z = rng.integers(20, 2000, 300), rng.normal(size=300)
    content = pd.DataFrame({"effect": z / np.sqrt(n), "n": n, "p": 2 * norm.sf(abs(z))}).to_csv(index=False)
    assert "outcome-dependent" not in codes(read(content, weights="n"))


@pytest.mark.parametrize("method", ["lsu", "storey"])
@pytest.mark.parametrize(
    "covariate",
    [np.ones(12), np.ones(1500), np.arange(999.0) % 7, [None, 1, 2] * 333, ["a", "b"] * 99, ["a"] * 400],
    ids=["short", "constant", "numbers", "some missing", "categories", "one category"],
)
def test_with_too_little_to_learn_from_the_plain_procedure_runs(method, covariate):
    p = np.sort(gaussian(np.random.default_rng(0), len(covariate)))
    result, plain = fdrcore.adjust(p, method, covariate=covariate), fdrcore.adjust(p, method)
    np.testing.assert_array_equal(result.adjusted, plain.adjusted)
    assert (result.guarantee, result.citations) == (plain.guarantee, plain.citations)
    assert (answer(result), "no-weights-learned" in codes(result)) == (answer(plain), True)
    assert "so the tests were not weighted" in fdrcore.methods_paragraph(result)


def test_only_the_short_family_goes_without_weights():
    p = gaussian(np.random.default_rng(0), 420)
    short, kind = np.arange(420) % 21 == 0, np.where(np.arange(420) < 210, "dull", "rich")
    result = fdrcore.adjust(p, by=short, covariate=kind)
    np.testing.assert_array_equal(result.adjusted[short], fdrcore.adjust(p[short]).adjusted)
    assert answer(result).endswith("with learned weights.")
    assert "not used in 1 of the 2 families" in " ".join(notice.cause for notice in result.notices)


def test_equal_weights_are_not_called_learned():
    result = fdrcore.adjust(gaussian(np.random.default_rng(0), 400), covariate=["a", "b"] * 200)
    assert "learned" not in answer(result) + fdrcore.methods_paragraph(result).partition("Methods,")[0]
    assert "on average over the random folds" in result.guarantee.proof


@pytest.mark.parametrize(("hits", "quoted"), [(1, False), (29, False), (30, True)])
def test_the_local_fdr_is_given_on_request_and_only_with_enough_discoveries(hits, quoted):
    result = fdrcore.adjust([*np.linspace(1e-6, 1e-5, hits), *np.linspace(0.01, 1, 500)], "lsu")
    sentence = local_fdr_sentence(result)
    assert (result.n_rejected, "likely to be false" in sentence) == (hits, quoted)
    assert ("unreliable" in sentence) != quoted
    report = download("html", result).decode().partition("<body>")[2]
    assert "local fdr" not in (report + fdrcore.methods_paragraph(result)).lower()


def test_the_top_hits_of_noise_are_not_said_to_be_real():
    noise = np.sort(np.random.default_rng(0).random(2000))
    top, every = noise[:110], np.ones(110, dtype=bool)
    for source in (top, read(pd.DataFrame({"p": top}).to_csv(index=False))):
        with pytest.raises(fdrcore.InputError, match=r"top hits.*n_tests="):
            true_discoveries(source, every)
        assert true_discoveries(source, every, n_tests=2000) == 0
        assert true_discoveries(source, every, 0.9, confirm="cut-list") == 110


def test_holm_within_families_claims_nothing_for_the_pool():
    content = "g,logFC,p\na,2,1e-5\na,0.1,0.6\nb,-3,1e-6\nb,0.2,0.7\n"
    assert "any part of the list" in filter_by_effect(read(content).adjust("holm"), "logFC", 1).sentence
    sentence = filter_by_effect(read(content, by="g").adjust("holm"), "logFC", 1).sentence
    assert "any part of one family's discoveries, but not for this pooled list" in sentence


@pytest.mark.parametrize(("eta", "proved"), [(0.01, False), (0.05, False), (0.06, True)])
def test_fdr09_has_no_guarantee_where_it_rejects_everything(eta, proved):
    result = fdrcore.adjust([0.3, 0.6, 1], f"fdr09:eta={eta}")
    text = fdrcore.methods_paragraph(result)
    assert (result.n_rejected == 0, "is proved for" in text, "no guarantee" not in text) == (proved,) * 3
    assert ("rejects-everything" in codes(result)) != proved
    assert f"Finner-Dickhaus-Roters procedure with η = {eta}" in text


def test_what_held_under_equal_correlation_is_not_claimed_for_all_positive_dependence():
    for text in (fdrcore.adjust(FIFTEEN).guarantee.sentence, fdrcore.explore.recommend("positive").reason):
        assert "equally correlated" in text
        assert "blocks of strongly correlated tests" in text


@pytest.mark.parametrize(
    ("name", "values", "size", "kept", "rule"),
    [
        (
            "Fold change",
            [0.1, 0.5, 0.7, 2, 1.5],
            2,
            "abd",
            "a ratio, of at least 2 or at most 0.5 (1 up and 2 down)",
        ),
        ("OR", [0.1, 0.5, 0.7, 2, 1.5], 0.5, "abd", "a ratio, of at least 2 or at most 0.5"),
        ("x", [0.1, 0.5, 0.7, 2, 1.5], 2, "abd", "a ratio"),
        ("Fold change", [-10, -2, -1.4, 2, 1.5], 2, "abd", "a difference, of at least 2 in absolute value"),
        ("log2FoldChange", [0.1, 0.5, 0.7, 2, 1.5], 2, "d", "a difference"),
        ("t ratio", [0.1, 0.5, 0.7, 2, 1.5], 2, "d", "a difference, of at least 2 in absolute value."),
    ],
)
def test_ratios_are_told_from_differences(name, values, size, kept, rule):
    without_effect = np.linspace(0.9, 1.1, 6) if name == "x" else np.linspace(0, 0.2, 6)
    p = [*np.linspace(1e-6, 1e-5, 5), *np.linspace(0.55, 0.95, 6)]
    table = pd.DataFrame({"gene": list("abcdefghijk"), name: [*values, *without_effect], "p": p})
    result = read(table.to_csv(index=False), column="p", confirm="p-mismatch").adjust("lsu")
    part = filter_by_effect(result, name, size)
    assert "".join(result.tests.names_of(part.positions)) == kept
    assert f"taken as {rule}" in part.sentence


@pytest.mark.parametrize(("m", "code"), [(6, "maybe-truncated"), (29, "maybe-truncated"), (30, "cut-list")])
def test_a_short_list_of_small_p_values_is_asked_about_not_blocked(m, code):
    p = np.geomspace(1e-5, 0.0412345, m)
    result = fdrcore.adjust(p, "lsu")
    assert (codes(result), answer(result).startswith(f"{m} of {m}")) == ([code], m < 30)
    assert (
        codes(fdrcore.adjust(p, "lsu", confirm="cut-list")) == codes(fdrcore.adjust(p, "lsu", 0.05, m)) == []
    )


def test_other_evidence_still_blocks_a_short_list():
    p = np.geomspace(1e-9, 1e-4, 12)
    content = pd.DataFrame({"p": p, "padj": p * 5000 / np.arange(1, 13)}).to_csv(index=False)
    assert codes(read(content)) == ["cut-list"]


def test_filler_zeros_block_and_can_be_left_out():
    rng = np.random.default_rng(0)
    inside = np.append(rng.random(1000), [1e-9, 1e-8])
    content = pd.DataFrame({"p": [*[0] * 300, *inside]}).to_csv(index=False)
    (notice,) = read(content).notices
    assert answer(read(content).adjust()) == "No answer yet: the zeros look like filler."
    result = read(content, **notice.remedies[0].changes).adjust("lsu")
    np.testing.assert_allclose(result.adjusted, [*[np.nan] * 300, *false_discovery_control(inside)])
    assert (codes(result), result.m) == (["filtered"], 1002)
    assert fdrcore.methods_paragraph(result).count("left out") == 1
    assert "We left out 300 p-values of 0, as filler" in fdrcore.methods_paragraph(result)
    assert codes(read(content, confirm="filler-zeros")) == ["zeros"]
    with pytest.raises(fdrcore.InputError, match="leaves no test"):
        read("p\n0\n0\n", skip_zeros=True)


def test_zeros_with_small_neighbours_are_real():
    rng = np.random.default_rng(0)
    underflow = 2 * norm.sf(abs(np.append(rng.normal(size=3000), rng.normal(0, 60, 400))))
    permutations = rng.binomial(1000, gaussian(rng, 3000, 0.8, 4, two_sided=True)) / 1000
    for p in (underflow, permutations):
        assert ((p == 0).sum() > 100, codes(fdrcore.adjust(p))[0]) == (True, "zeros")


def test_rounding_names_exactly_the_decisions_that_half_a_unit_would_change():
    rng, seen = np.random.default_rng(0), 0
    for _ in range(40):
        p = (2 * t.sf(abs(rng.normal(2.4, 0.6, 6)), 20)).round(2).clip(0.01)
        found = [np.argsort(p, kind="stable")[: literal.count("lsu", q, 0.05)] for q in (p, p + 0.005)]
        expected = {f"“n{at}”" for at in {*found[0]} - {*found[1]}}
        series = pd.Series(p, [f"n{at}" for at in range(6)], name="p")
        for result in (fdrcore.adjust(series, "lsu"), read(series.to_csv(float_format="%.2f")).adjust("lsu")):
            text = "".join(notice.cause for notice in result.notices if notice.code == "rounding")
            assert (
                len(expected) > 5
                or {name for name in map("“n{}”".format, range(6)) if name in text} == expected
            )
        seen += bool(expected)
    assert 5 < seen < 35


def test_rounding_goes_by_each_cells_own_decimals_and_spares_bounds():
    assert "rounding" in codes(read("p\n.02\n.6123\n").adjust("lsu", 0.045))
    for cell in (".0200", "<.02", "0.02000001"):
        assert "rounding" not in codes(read(f"p\n{cell}\n.6123\n").adjust("lsu", 0.045))


@pytest.mark.parametrize(
    ("method", "ending"),
    [
        ("lsu", "if the tests are independent or, in a strict sense, positively dependent."),
        (
            "by",
            "however the tests are related. Benjamini-Hochberg, the usual method for a short list, gives 4.",
        ),
        (
            "bky06",
            "if the tests are independent. As λ was set to the level, the adjusted p-values are for "
            "comparison with 0.05 only.",
        ),
    ],
)
def test_the_terminal_names_the_assumption_and_the_usual_count(method, ending):
    run = CliRunner().invoke(main, ["adjust", "-", "--method", method], input="\n".join(map(str, FIFTEEN)))
    assert run.stderr.rstrip().endswith(f"This holds the expected share of false discoveries to 5%, {ending}")


def test_a_long_list_and_a_report_advertise_no_other_count():
    p = gaussian(np.random.default_rng(0), 200)
    assert fdrcore.adjust(p).n_rejected > fdrcore.adjust(p, "lsu").n_rejected
    assert "Benjamini" not in CliRunner().invoke(main, ["adjust", "-"], input="\n".join(map(str, p))).stderr
    assert "more than" not in download("html", fdrcore.adjust(p)).decode().partition("<body>")[2]


def test_the_headline_and_its_line():
    result = fdrcore.adjust(FIFTEEN, "lsu")
    assert headline(result) == "4 of 15 tests remain significant; 9 were before correction."
    assert (
        headline(result, np.arange(15) < 1)
        == "1 of 15 tests is significant and large enough; 4 before the filter."
    )
    lenient, truncated = (
        fdrcore.adjust([0.001] * 20 + [0.2, 0.95]),
        fdrcore.adjust([1e-9, 0.01], "holm", 0.05, 90),
    )
    assert headline(lenient) == "21 of 22 tests are significant; 20 were before correction."
    assert headline(truncated) == "1 of 90 tests remains significant; at least 2 were before correction."
    assert (
        assumption(truncated)
        == "This holds the chance of even one false discovery to 5%, however the tests are related."
    )
    assert assumption(fdrcore.adjust(FIFTEEN, by=[0, 1, 2] * 5, importance=[1] * 15)) == (
        "This holds the expected weighted share of false discoveries within each family (not in the pooled "
        "list) to 5%, if the tests are independent, and the weights do not depend on the outcome."
    )


def test_only_a_method_that_estimates_pi0_is_told_to_change():
    p = [*np.linspace(0.001, 0.99, 100), *[1] * 60]
    ways = [fdrcore.adjust(p, method).notices[0] for method in ("storey", "lsu")]
    assert [(one.code, len(one.remedies)) for one in ways] == [("not-uniform", 1), ("not-uniform", 0)]


def test_the_usual_count_is_not_repeated_when_that_method_was_run():
    run = CliRunner().invoke(
        main, ["adjust", "-", "--method", "by", "--method", "lsu"], input="\n".join(map(str, FIFTEEN))
    )
    assert ("4 of 15" in run.stderr, "usual method" in run.stderr) == (True, False)


def test_rounding_is_seen_in_a_long_list():
    p = gaussian(np.random.default_rng(1), 2000).clip(0.001)
    lost = literal.count("lsu", p.round(3), 0.05) - literal.count("lsu", p.round(3) + 0.0005, 0.05)
    (notice,) = fdrcore.adjust(p.round(3), "lsu").notices
    assert notice.cause.startswith(f"Rounding could have decided {lost} discover")
    assert codes(fdrcore.adjust(p, "lsu")) == []


def test_filler_is_seen_among_rounded_values_and_in_an_array():
    p = np.append(np.zeros(300), np.random.default_rng(0).random(1000))
    content = pd.DataFrame({"p": p}).to_csv(index=False, float_format="%.6f")
    assert codes(read(content))[0] == codes(fdrcore.adjust(p))[0] == "filler-zeros"
    for result in (read(content, skip_zeros=True).adjust("lsu"), fdrcore.adjust(p, "lsu", skip_zeros=True)):
        text = fdrcore.methods_paragraph(result)
        assert (result.m, result.n_rejected, text.count("300"), codes(result)) == (1000, 0, 1, ["filtered"])


def test_cells_that_say_ns_are_no_heap_at_one():
    assert codes(read("p\n.001\n.6\n" + "ns\n" * 8)) == codes(read("p\n" + "ns\n>.05\n" * 4)) == ["bounds"]
    assert codes(read("p\n.001\n.6\n" + "1\n" * 8)) == ["not-uniform"]
