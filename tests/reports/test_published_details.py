"""Single words and numbers of reports, against closed forms and SciPy."""

import re

import numpy as np
import pytest
from scipy.stats import chi2_contingency, norm

import fdrcore
from fdrcore.analysis.covariate import _groups_differ
from fdrcore.analysis.intervals import selected_intervals
from fdrcore.reports.extras import NO_EXTRAS, Extras, local_fdr_caution
from fdrcore.reports.manuscript import manuscript_table
from fdrcore.reports.report import html_report
from fdrcore.reports.sentences import assumption, headline


def two_steps(small, rest):
    """Evenly spaced up to 0.0001, and again from there to 1."""
    return np.r_[np.linspace(0, 1e-4, small + 1)[1:], np.linspace(1e-4, 1, rest + 1)[1:]]


@pytest.mark.parametrize(("second", "largest"), [(".001", "0.001"), ("<.001", "< 0.001")])
def test_the_largest_discovery_is_a_bound_only_if_all_that_tie_are(second, largest):
    data = fdrcore.read_table(f"outcome,p\nA,<.001\nB,{second}\nC,.5\nD,.3\n".encode())
    assert f"(largest unadjusted p-value {largest})" in fdrcore.methods_paragraph(data.adjust("holm"))


def test_with_learned_weights_the_estimate_is_of_a_weighted_proportion():
    p = np.r_[two_steps(200, 200), np.linspace(0.001, 1, 400)]
    result = fdrcore.adjust(p, covariate=["rich"] * 400 + ["poor"] * 400)
    assert "estimate of the weighted proportion of true null" in fdrcore.methods_paragraph(result)


@pytest.mark.parametrize(("alpha", "is_cited"), [(0.05, True), (0.001, False)])
def test_the_references_are_those_that_the_paragraph_cites(alpha, is_cited):
    result = fdrcore.read_table(b"gene,log2FC,SE,p\nA,1.5,0.5,0.0027\nB,0.1,0.5,0.841\n").adjust("lsu", alpha)
    assert ("Yekutieli, 2005" in fdrcore.methods_paragraph(result, intervals=True)) == is_cited
    assert ("benjamini2005" in fdrcore.bibtex(result, intervals=True)) == is_cited


def test_a_p_value_equal_to_the_level_was_significant_before_correction():
    result = fdrcore.adjust([0.001, 0.05, 0.051, 0.9], "lsu")
    assert headline(result) == "1 of 4 tests remains significant; 2 were before correction."


@pytest.mark.parametrize(("method", "ending"), [("fdr09", ", and only for very many tests."), ("gbs", ".")])
def test_a_proof_in_the_limit_is_said_to_be_one(method, ending):
    assert assumption(fdrcore.adjust([0.001, 0.2, 0.9], method)) == (
        f"This holds the expected share of false discoveries to 5%, if the tests are independent{ending}"
    )


def test_the_tables_local_fdr_is_one_over_the_density():
    # A tenth of the tests lie evenly under 0.0001: a density of 1,000. The next, at 0.9, passes too.
    printed = manuscript_table(fdrcore.adjust(two_steps(40, 360), "lsu"), Extras(local_fdr=True))
    assert printed.header[-1] == "Local fdr"
    assert [row[-1] for row in printed.rows] == [".0010"] * 40 + ["1.0"]


@pytest.mark.parametrize(("second", "is_cautioned"), [(0, False), (29, True), (30, False)])
def test_one_family_with_few_discoveries_is_enough_for_a_caution(second, is_cautioned):
    p = np.r_[two_steps(40, 260), two_steps(second, 300 - second)]
    p[(p > 1e-4) & (p < 0.05)] = 0.05
    result = fdrcore.adjust(p, "lsu", by=["a"] * 300 + ["b"] * 300)
    assert result.families["discoveries"].tolist() == [40, second]
    assert bool(local_fdr_caution(result)) == is_cautioned


def test_the_reports_table_of_families():
    result = fdrcore.adjust([0.001, 0.002, 0.9, 0.01, 0.5, 0.6, 0.7], "lsu", by=list("aaabbbb"))
    body = html_report([result], NO_EXTRAS).partition("</head>")[2]
    table = body.partition("<table>")[2].partition("</table>")[0]
    assert re.findall(r">([^<]+)<", table) == ["Family", "Tests", "Discoveries", "a", "3", "2", "b", "4", "1"]


def test_intervals_of_top_hits_count_the_unlisted_tests():
    text = b"gene,log2FC,SE,p\nA,2.5,0.5,5.733e-7\nB,-2,0.5,6.334e-5\nC,1,0.5,0.0455\n"
    intervals = selected_intervals(fdrcore.read_table(text, n_tests=500).adjust("lsu"))
    level = 1 - 2 * 0.05 / 500
    lower, upper = norm.interval(level, loc=[2.5, -2], scale=0.5)
    assert intervals.confidence[:2] == pytest.approx(level)
    assert (intervals.lower[:2], intervals.upper[:2]) == (pytest.approx(lower), pytest.approx(upper))


@pytest.mark.parametrize("groups", [2, 3, 5])
def test_weights_are_learned_when_pearsons_test_tells_the_groups_apart(groups):
    tests = np.full(groups, 400)
    for fewer in range(0, 60, 2):
        above = np.append(tests[1:] - 40, 360 - fewer)
        p = chi2_contingency([above, tests - above], correction=False).pvalue
        assert _groups_differ(above, tests) == (p <= 0.01)
