"""P-values computed from statistics, on request only."""

import io

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats

import fdrcore
from fdrcore import InputError
from fdrcore.cli.adjust import adjust
from tests.tables.files import codes, read, workbook

T = np.array([1.13, -3.42, 0.01])
OF_T = "outcome,t,df\nmood,1.13,38\nsleep,-3.42,12.5\npain,0.01,38\n"
P_OF_T = 2 * stats.t.sf(abs(T), [38, 12.5, 38])
QUANTILE = stats.norm.isf(0.025)


def normal(z):
    return [2 * stats.norm.sf(abs(z))]


CASES = {
    "t": (OF_T, P_OF_T, "from t statistics with their degrees of freedom"),
    "z": ("z\n0.31\n", normal(0.31), "from z statistics"),
    "F": ('x,"F(2, 30)"\na,4.1\n', [stats.f.sf(4.1, 2, 30)], "F statistics with 2 and 30 degrees"),
    "χ²": ("x,chisq,df\na,7.7,3\n", [stats.chi2.sf(7.7, 3)], "χ² statistics"),
    "r": ("x,r,n\na,0.4,30\n", [2 * stats.beta.sf(0.7, 14, 14)], "n − 2 degrees"),
    "estimate": ("x,beta,SE\na,-1.5,0.6\n", normal(2.5), "assuming a normal distribution"),
    "estimate with its own df of 1": ("x,B,S.E.,df\na,-1.5,0.6,1\n", normal(2.5), "a normal distribution"),
    "estimate with df": ("x;b;SE;df\na;-1,5;0,6;7\n", [2 * stats.t.sf(2.5, 7)], "by t tests"),
    "ratio": ("x,OR,lower,upper\na,2.00,1.00,4.00\n", [0.05], "95% confidence intervals"),
    "ratio in a cell": ("x\tHR (90% CI)\na\t0.50 (0.25-1.00)\n", [0.1], "90% confidence intervals"),
    "interval": ("x,difference,95% CI\na,-2.0,-3.0 to -1.0\n", normal(2 * QUANTILE), "from estimates and"),
    "statements": (
        "x\ttest\na\tt(28) = 2.1\nb\tχ2(2, N = 90) = 6.1\nc\tF(1, 9) = 3.3\n",
        [2 * stats.t.sf(2.1, 28), stats.chi2.sf(6.1, 2), stats.f.sf(3.3, 1, 9)],
        "reported test statistics",
    ),
}


@pytest.mark.parametrize("kind", CASES)
def test_it_is_offered_and_never_done_unasked(kind):
    content, expected, words = CASES[kind]
    with pytest.raises(InputError) as refusal:
        read(content)
    offered = read(content, **refusal.value.remedies[0].changes)
    assert offered.p == pytest.approx(expected, rel=1e-9)
    assert read(content, statistics="auto").p.tolist() == offered.p.tolist()
    assert read(content, **offered.tests.provenance.keywords).p.tolist() == offered.p.tolist()
    assert words in fdrcore.methods_paragraph(offered.adjust("lsu"))


def test_the_command_adds_the_computed_column():
    done = CliRunner().invoke(
        adjust, ["-", "--from", "t=2", "--from", "df=38", "--method", "lsu"], input=OF_T
    )
    assert pd.read_csv(io.StringIO(done.stdout))["computed p"].tolist() == pytest.approx(
        2 * stats.t.sf(abs(T), 38)
    )


def test_a_t_is_not_taken_as_normal_for_lack_of_its_df():
    with pytest.raises(InputError, match="without the degrees of freedom") as refusal:
        read("x,b,se,t\na,1.3,0.5,2.6\n", statistics="auto")
    assert not refusal.value.remedies[0].is_complete


def test_too_few_digits_are_noted():
    data = read("x,OR,lower,upper\nage,1.02,1.00,1.04\nsex,1.51,0.90,2.53\n", statistics="auto")
    assert [(one.code, "1 p-value well: that of “age”" in one.message) for one in data.notices] == [
        ("rounding", True)
    ]


def test_unlimited_degrees_of_freedom_give_the_normal_law():
    data = read("x,t,df\na,2.2,Inf\nb,2.2,Inf\nc,2.2,9\n", statistics="auto")
    assert data.p == pytest.approx([*normal(2.2), *normal(2.2), 2 * stats.t.sf(2.2, 9)])


@pytest.mark.parametrize(
    "content",
    [
        "x,W,r,p adj\na,12,0.61,0.02\nb,40,0.12,0.9\n",
        "x,diff,lwr,upr,p adj\na,0.83,-3.87,5.53,0.995\nb,-6.4,-11.1,-1.7,0.002\n",
        "x,estimate,se,statistic,p\na,2.6,0.5,5.2,.000\nb,0.55,0.5,1.1,.279\nc,0.15,0.5,0.3,.766\n",
    ],
)
def test_it_is_not_offered_from_what_may_not_be_the_tests_own_statistic(content):
    assert read(content).notices
    assert not any("statistics" in remedy.changes for one in read(content).notices for remedy in one.remedies)


def test_bounds_lead_to_exact_values():
    content = "x,z,p\na,5.2,.000\nb,1.1,.271\nc,0.3,.764\n"
    (notice,) = read(content).notices
    assert read(content, **notice.remedies[0].changes).p[0] == pytest.approx(2 * stats.norm.sf(5.2))
    one_sided = "x,z,p\na,5.2,.000\nb,1.1,.136\nc,0.3,.382\n"
    assert read(one_sided).notices[0].remedies == ()


@pytest.mark.parametrize(
    ("content", "roles", "words"),
    [
        (OF_T, {"t": "t", "n": 40}, "No p-value follows from t and n"),
        (OF_T, {"tee": "t"}, "no role “tee”"),
        (OF_T, {"t": "t", "df": 0}, "above 0"),
        (OF_T, {"t": "t", "df": "dof"}, "no column “dof”"),
        (OF_T, {"f": "t", "df": 1, "df2": "df"}, r"row 3 \(“t: -3.42, df: 12.5”\)"),
        (OF_T, {"r": "t", "n": 20}, "row 2"),
        (OF_T + "focus,2.2,\n", "auto", "row 5"),
        ("x,OR,lower,upper\na,2.00,1.00,3.00\n", "auto", "symmetric"),
        ("x,b,se\na,2.5,0\n", "auto", "row 2"),
        ("x,t_men,df_men,t_women,df_women\na,2.1,9,1.2,9\n", "auto", "more than one test"),
        ("x,p\na,0.1\n", "auto", "No statistic was recognised"),
    ],
)
def test_what_gives_no_p_value_is_refused(content, roles, words):
    with pytest.raises(InputError, match=words):
        read(content, statistics=roles)


def test_rows_with_no_statistic_are_not_tests_and_huge_ones_are_not_zero():
    data = read("x,z\na,NA\nb,Ref.\nc,45.5\nd,0.2\n", statistics={"z": "z"})
    assert (data.m, data.p[2] > 0, "zeros" in codes(data)) == (2, True, False)


def test_the_sheet_with_the_statistics_is_found():
    book = workbook({"About": [["item", "text"], ["who", "us"]], "Tests": [["x", "z"], ["a", "2.2"]]})
    assert read(book, statistics="auto").p == pytest.approx(normal(2.2))


def test_estimates_come_with_their_errors():
    found = read("x,OR,lower,upper,p\na,2.00,1.00,4.00,0.05\n").tests.estimates()
    assert (found.is_ratio, found.values[0], found.df) == (True, pytest.approx(2), None)
    assert found.se[0] == pytest.approx(np.log(2) / QUANTILE)


ODDS = "term,estimate,std.error{}\na,1.1275,0.1000{}\nb,0.7047,0.1000{}\nc,1.4918,0.1000{}\n"


def test_estimates_that_their_intervals_show_to_be_ratios_are_taken_as_such():
    content = ODDS.format(",conf.low,conf.high", ",0.9268,1.3716", ",0.5793,0.8573", ",1.2263,1.8149")
    expected = 2 * stats.norm.sf([1.2, 3.5, 4])
    assert read(content, statistics="auto").p == pytest.approx(expected, rel=0.01)


def test_estimates_that_may_be_ratios_are_asked_about():
    with pytest.raises(InputError, match="unless the estimates are ratios"):
        read(ODDS.format("", "", "", ""), statistics="auto")


def test_forgotten_degrees_of_freedom_are_offered_from_their_column():
    with pytest.raises(InputError) as error:
        read("term,t,df\na,1.13,38\nb,-3.42,12\n", statistics={"t": "t"})
    assert error.value.remedies[0].changes["statistics"] == {"t": "t", "df": "df"}


def test_a_total_of_the_statistics_is_named():
    data = read("term,z\na,1.13\nb,2.42\nc,0.31\nTotal,3.86\n", statistics="auto")
    assert "summary-row" in [notice.code for notice in data.notices]
