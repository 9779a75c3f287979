import io
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose
from scipy import stats

import fdrcore
from fdrcore import InputError, compare_groups, read_measurements
from fdrcore.cli import main
from fdrcore.measurements.advice import suits_logarithms, suits_moderation
from fdrcore.reports.extras import Extras
from fdrcore.reports.manuscript import full_table
from fdrcore.reports.recipes import adjust_commands, adjust_snippet
from tests.measurements import sheets
from tests.measurements.sheets import FEATURES, POST, PRE, SHUFFLED, csv

PAIRED = stats.ttest_rel(POST, PRE).pvalue


def codes(tests):
    return {notice.code for notice in tests.notices}


def normal(n1, n2, m=200):
    return np.split(np.random.default_rng(0).normal(size=(n1 + n2, m)), [n1])


def test_frames_are_matched_by_their_labels():
    tests = compare_groups(PRE, SHUFFLED[FEATURES[::-1]], paired=True)
    assert_allclose(tests.p, PAIRED)
    assert list(tests.adjust("lsu").to_frame().index) == FEATURES
    assert_allclose(compare_groups(PRE.to_numpy(), POST.to_numpy(), paired=True).p, PAIRED)
    assert "unmatched" in codes(compare_groups(PRE, SHUFFLED[1:], paired=True))


def test_the_table_has_sizes_means_and_the_test():
    first = np.ma.masked_equal([[1, 0], [2, 4], [6, 5]], 0)
    table = compare_groups(first, [[5, 1], [7, 2], [9, 6]], "student").to_frame()
    test = stats.ttest_ind([1, 2, 6], [4, 5])
    assert_allclose(
        table.iloc[1], [2, 3, 4.5, 3, -1.5, -1.5 / test.statistic, test.statistic, 3, test.pvalue]
    )
    assert list(table) == [
        "n_first",
        "n_second",
        "mean_first",
        "mean_second",
        "effect",
        "se",
        "statistic",
        "df",
        "p",
    ]


def test_an_identifier_in_a_frame_is_no_outcome_and_cannot_be_paired_past():
    first, second = (
        one.reset_index(drop=True).assign(id=[int(who[1]) for who in one.index]) for one in (PRE, SHUFFLED)
    )
    assert list(compare_groups(first, second).to_frame().index) == FEATURES
    with pytest.raises(InputError, match="set_index"):
        compare_groups(first, second, paired=True)


@pytest.mark.parametrize(
    ("first", "second", "paired", "words"),
    [
        (np.ones((3, 4)), np.ones((3, 5)), False, "transpose"),
        (PRE, POST.rename(columns={"pain": "ache"}), False, "“pain” and “ache”"),
        (PRE.assign(note="x"), POST.assign(note="y"), False, "“note” must be of a numeric type"),
        (np.ones((3, 4)), np.ones((2, 4)), True, "cannot be pairs"),
        (sheets.in_rows()[FEATURES][:6], sheets.in_rows()[FEATURES][6:], True, "never by the order of rows"),
        ([[1, 2], [3]], [[1, 2]], False, "rows of equal length"),
        ([], [], False, "at least one sample"),
    ],
)
def test_bad_groups_are_refused(first, second, paired, words):
    with pytest.raises(InputError, match=words):
        compare_groups(first, second, paired=paired)


def test_a_logarithm_of_zero_or_less_asks():
    first = PRE.mask(PRE.iloc[0, 1] == PRE, 0)
    with pytest.raises(InputError, match="Zero has no logarithm, and the data have 1, in “sleep”") as caught:
        compare_groups(first, POST, log2=True)
    tests = compare_groups(first, POST, log2=True, **caught.value.remedies[0].changes)
    assert tests.to_frame()["effect"]["sleep"] == pytest.approx(
        np.log2(POST["sleep"]).mean() - np.log2(PRE["sleep"][1:]).mean()
    )
    with pytest.raises(InputError, match="A negative number"):
        compare_groups(-PRE, POST, log2=True, zero_is_missing=True)


def test_read_counts_are_told_from_other_whole_numbers():
    rng = np.random.default_rng(0)
    counts = rng.poisson(rng.lognormal(4, 2, 300), (2, 4, 300))
    assert "counts" in codes(compare_groups(*counts))
    assert "counts" in codes(compare_groups(*counts, log2=True, zero_is_missing=True))
    for other in (rng.integers(1, 8, counts.shape), rng.lognormal(12, 2, counts.shape).round()):
        assert "counts" not in codes(compare_groups(*other))


@pytest.mark.parametrize(
    ("sizes", "warns"), [((4, 12), True), ((4, 4), False), ((5, 6), False), ((20, 60), False)]
)
def test_small_unequal_groups(sizes, warns):
    assert ("small-unequal-groups" in codes(compare_groups(*normal(*sizes)))) == warns


@pytest.mark.parametrize(
    ("n", "words"),
    [(3, "under 0.1. Nothing can be a discovery at 5%"), (5, "until 32 of the 200 features"), (9, "")],
)
def test_a_rank_test_says_when_it_cannot_reach_the_threshold(n, words):
    result = compare_groups(*normal(n, n), "rank").adjust("lsu")
    said = " ".join(notice.cause for notice in result.notices if notice.code == "rank-limit")
    assert (words in said, bool(said)) == (True, bool(words))


def test_moderation_and_logarithms_are_proposed_only_where_they_suit():
    def advice(first, second):
        samples = compare_groups(first, second).tests.samples
        return suits_logarithms(samples), suits_moderation(samples)

    scales = np.logspace(0, 4, 200)
    assert advice(*normal(4, 4)) == (False, True)
    assert advice(*normal(12, 12)) == advice(*normal(4, 4, m=10)) == (False, False)
    assert advice(*(scales * np.exp(group) for group in normal(4, 4))) == (True, False)
    assert advice(*(np.exp(group) for group in normal(30, 30, m=5))) == (True, False)
    assert advice(*(scales[::40] * (10 + group) for group in normal(30, 30, m=5))) == (False, False)


def test_the_paragraph_names_the_test_the_groups_their_sizes_and_the_transformation():
    frame = sheets.in_rows().assign(flat=1.5)[1:]
    frame.loc[3, "pain"] = 0
    tests = read_measurements(csv(frame), group="visit", log2=True, zero_is_missing=True)
    assert (
        "For each feature, we compared “post” (n = 6) with “pre” (n = 5) by Welch's t-test, two-sided, on "
        "log₂-transformed values. Effects are differences in means, “post” minus “pre”. Zeros were treated "
        "as missing. Missing values were left out feature by feature, with no imputation. We did not test "
        "1 feature with no variation."
    ) in fdrcore.methods_paragraph(tests.adjust("lsu"))
    moderated = compare_groups(*normal(3, 3), "moderated", paired=True).adjust()
    assert "in 3 pairs by the paired moderated t-test (Smyth, 2004;" in fdrcore.methods_paragraph(moderated)
    assert "@article{smyth2004" in fdrcore.bibtex(moderated)


def test_a_papers_table_of_a_few_features_has_their_means_and_tests():
    tests = read_measurements(csv(sheets.in_rows()), group="visit", subject="subject")
    table = full_table(tests.adjust("lsu", 0.06), Extras(intervals=True))
    row, test = (
        dict(zip(table.header, table.rows[0], strict=True)),
        stats.ttest_rel(POST["mood"], PRE["mood"]),
    )
    low, high = test.confidence_interval(0.96)
    assert (row["feature"], row["Mean, pre"]) == ("mood", f"{PRE['mood'].mean():.2f}")
    assert (row["t"], row["df"], row["96% adjusted CI"]) == (
        f"{test.statistic:.2f}",
        "5",
        f"[{low:.2f}, {high:.2f}]",
    )


def test_only_measurements_can_be_checked():
    with pytest.raises(InputError, match="needs the measurements"):
        fdrcore.explore.check_dependence([0.1, 0.2])
    long = read_measurements(csv(sheets.in_long_format()), group="visit", feature="measure", value="score")
    with pytest.raises(InputError, match="same sample"):
        fdrcore.explore.check_dependence(long)
    weighted = read_measurements(csv(sheets.in_rows()), group="visit", weights="n_pre")
    with pytest.raises(InputError, match="no weights"):
        fdrcore.explore.check_dependence(weighted)


@pytest.fixture
def study_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("study.csv").write_bytes(csv(sheets.in_rows()))
    return "study.csv"


def test_the_command_writes_the_table_and_a_summary(study_file):
    flags = ["--group", "visit", "--subject", "subject", "--method", "lsu", "--json", "-o", "out.csv"]
    printed = json.loads(CliRunner().invoke(main, ["compare-groups", study_file, *flags]).stdout)
    assert (printed["tests"], printed["paired"], printed["groups"][0]) == (3, True, {"name": "pre", "n": 6})
    table = pd.read_csv("out.csv")
    assert list(table["feature"]) == FEATURES
    assert_allclose(table["adjusted_lsu"], stats.false_discovery_control(PAIRED))


def test_the_reproducing_command_and_code_give_the_same_table(study_file):
    result = read_measurements(
        study_file, group="visit", levels=("post", "pre"), test="student", exclude="pain"
    ).adjust()
    fdrcore.save("expected.csv", result)
    command = next(iter(adjust_commands([result]).values()))
    assert CliRunner().invoke(main, shlex.split(command)[1:]).exit_code == 0
    assert Path("adjusted.csv").read_bytes() == Path("expected.csv").read_bytes()
    Path("adjusted.csv").unlink()
    exec(adjust_snippet(result))
    assert Path("adjusted.csv").read_bytes() == Path("expected.csv").read_bytes()


@pytest.mark.parametrize("kind", ["xlsx", "docx", "html"])
def test_every_export_works(tmp_path, kind):
    fdrcore.save(tmp_path / f"out.{kind}", compare_groups(PRE, POST).adjust("lsu"))
    assert (tmp_path / f"out.{kind}").stat().st_size > 1000


def test_the_command_runs_the_check_and_adds_intervals(study_file):
    flags = ["--group", "visit", "--subject", "subject", "--method", "lsu", "--check", "--intervals"]
    done = CliRunner().invoke(main, ["compare-groups", study_file, *flags, "--json", "-o", "out.csv"])
    expected = fdrcore.explore.check_dependence(compare_groups(PRE, POST, paired=True))
    assert_allclose([row["fdr"] for row in json.loads(done.stdout)["check"]], expected["fdr"], atol=1e-9)
    assert "own correlation, Benjamini-Hochberg stayed near or under the 5% level." in done.stderr
    table = pd.read_csv("out.csv")
    interval = stats.ttest_rel(POST, PRE).confidence_interval(1 - table["rejected_lsu"].sum() * 0.05 / 3)
    assert_allclose(table["lower_lsu"], np.where(table["rejected_lsu"], interval.low, np.nan))
    assert table["rejected_lsu"].any()


def test_the_paragraph_reports_the_check_and_the_intervals_with_their_papers():
    result = compare_groups(PRE, POST, paired=True).adjust("lsu")
    fdr = fdrcore.explore.check_dependence(result.study, "lsu")["fdr"]
    text, cited = (
        write(result, check=True, intervals=True) for write in (fdrcore.methods_paragraph, fdrcore.bibtex)
    )
    assert f"its estimated false discovery rate was {fdr[0]:.1%} ± " in text
    assert "adjusts for its selection (Benjamini and Yekutieli, 2005)" in text
    assert "langsrud2005" in cited
    assert "benjamini2005" in cited
    assert "Langsrud" not in fdrcore.methods_paragraph(result)


def test_adjust_leads_to_a_command_that_works(study_file):
    done = CliRunner().invoke(main, ["adjust", study_file])
    (command,) = (line for line in done.stderr.splitlines() if "fdrcore compare-groups" in line)
    table = pd.read_csv(io.StringIO(CliRunner().invoke(main, shlex.split(command)[1:]).stdout))
    assert done.exit_code == 2
    assert_allclose(table["p"], PAIRED)
