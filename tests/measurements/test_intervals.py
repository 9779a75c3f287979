import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import fdrcore
from fdrcore import InputError, compare_groups
from fdrcore.analysis.intervals import (
    has_intervals,
    intervals_need_bh,
    intervals_sentence,
    selected_intervals,
)
from fdrcore.figures.dependence import dependence_figure
from fdrcore.figures.forest import MOST_ROWS, forest_figure
from tests.measurements.sheets import POST, PRE


def study(rng, m=200, effect=1.5):
    truth = np.where(np.arange(m) < m // 5, effect, 0)
    return truth, rng.normal(size=(10, m)), rng.normal(truth, size=(10, m))


def test_each_discovery_gets_scipys_interval_at_the_adjusted_level():
    _, first, second = study(np.random.default_rng(0))
    result = compare_groups(first, second).adjust("lsu", 0.1)
    intervals, found = selected_intervals(result), result.rejected
    expected = stats.ttest_ind(second, first, equal_var=False).confidence_interval(
        1 - found.sum() * 0.1 / 200
    )
    assert found.sum() > 10
    assert_allclose(intervals.lower, np.where(found, expected.low, np.nan))
    assert_allclose(intervals.upper, np.where(found, expected.high, np.nan))
    assert (intervals.lower[found] * intervals.upper[found] > 0).all()


def test_the_share_that_miss_is_controlled_where_plain_intervals_fail():
    rng, adjusted, plain = np.random.default_rng(1), [], []
    for _ in range(150):
        truth, first, second = study(rng, effect=1.1)
        result = compare_groups(first, second, "student").adjust("lsu", 0.1)
        intervals, found = selected_intervals(result), max(result.n_rejected, 1)
        adjusted.append(((truth < intervals.lower) | (truth > intervals.upper)).sum() / found)
        error = abs(intervals.estimates.values - truth) / intervals.estimates.se
        plain.append((result.rejected & (error > stats.t.isf(0.05, 18))).sum() / found)
    assert np.mean(adjusted) < 0.1 + 2 * stats.sem(adjusted) < 0.2 < np.mean(plain)


def test_the_sentence_gives_the_level():
    result = compare_groups(PRE, POST, paired=True).adjust("lsu", 0.06)
    assert result.n_rejected == 2
    assert "is at the 96% level" in intervals_sentence(result)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (compare_groups(PRE, POST).adjust("storey"), "for Benjamini-Hochberg, not Storey"),
        (compare_groups(PRE, POST, "rank").adjust("lsu"), "rank tests"),
        (fdrcore.adjust([0.001, 0.5], "lsu"), "standard error"),
    ],
)
def test_intervals_are_refused_where_they_would_be_wrong(result, words):
    with pytest.raises(InputError, match=words):
        selected_intervals(result)
    assert (has_intervals(result), intervals_need_bh(result)) == (False, "Storey" in words)


def test_a_tables_own_estimates_get_intervals_family_by_family():
    content = (
        b"term,site,estimate,se,p\na,x,3,1,.0027\nb,x,.1,1,.92\n"
        b"c,y,-8,2,.00006\nd,y,5,2,.0124\ne,y,1,2,.617\n"
    )
    result = fdrcore.read_table(content, by="site").adjust("lsu")
    x, y = stats.norm.isf(0.05 / 2 / 2), stats.norm.isf(0.05 * 2 / 3 / 2)
    assert_allclose(selected_intervals(result).lower, [3 - x, np.nan, -8 - 2 * y, 5 - 2 * y, np.nan])
    assert "of its family" in intervals_sentence(result)
    assert "taken as normal" in intervals_sentence(result)
    assert "too narrow" not in intervals_sentence(result)


def test_a_table_of_t_tests_with_no_degrees_of_freedom_is_told_that_its_intervals_are_too_narrow():
    rows = "".join(f"x{t},{t},1,{2 * stats.t.sf(t, 6):.5f}\n" for t in (0.5, 4, 6))
    result = fdrcore.read_table(f"term,estimate,se,p\n{rows}".encode()).adjust("lsu")
    assert "too narrow" in intervals_sentence(result)


def test_a_ratios_interval_is_widened_on_the_log_scale():
    content = b"exposure,OR,lower,upper,p\nsmoke,2.00,1.35,2.96,.0005\ntea,1.10,0.74,1.63,.63\n"
    intervals = selected_intervals(fdrcore.read_table(content).adjust("lsu"))
    factor = (2.96 / 1.35) ** (stats.norm.isf(0.0125) / stats.norm.isf(0.025) / 2)
    assert_allclose([intervals.lower[0], intervals.upper[0]], [2 / factor, 2 * factor])


def test_the_forest_plot_draws_the_strongest_discoveries_with_their_intervals():
    _, first, second = study(np.random.default_rng(0), effect=3)
    result = compare_groups(first, second).adjust("lsu")
    intervals = selected_intervals(result)
    figure = forest_figure(result)
    trace, shown = figure["data"][0], [int(name) for name in figure["layout"]["yaxis"]["ticktext"]]
    assert set(shown) == set(result.p.argsort()[:MOST_ROWS])
    assert f"Top 30 of {result.n_rejected} discoveries" in figure["layout"]["xaxis"]["title"]["text"]
    assert_allclose(trace["x"] - trace["error_x"]["arrayminus"], intervals.lower[shown])
    assert_allclose(trace["x"] + trace["error_x"]["array"], intervals.upper[shown])


def test_the_checks_picture_has_a_bar_for_each_estimate():
    table = fdrcore.explore.check_dependence(compare_groups(PRE, POST), ["lsu", "by"], reps=200)
    bars = [trace["x"] for trace in dependence_figure(table)["data"] if trace["type"] == "bar"]
    assert_allclose(np.concatenate(bars), [*table["fdr"], *table["power"][2:], *table["fdp_exceedance"][2:]])
