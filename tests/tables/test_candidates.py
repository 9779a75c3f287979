"""The right candidate wins, and notices earn their place."""

import numpy as np
import pytest

from tests.tables.files import codes, delimited, names, read, values, workbook

RESULTS = [["outcome", "p-value"], ["mood", "0.27"], ["sleep", "0.002"]]


@pytest.mark.parametrize(
    "key",
    [
        [["Symbol", "p-value"], ["*", "0.05"], ["**", "0.01"], ["***", "0.001"]],
        [["p", "Mark", "Meaning"], [">0.05", "ns", "nothing"], ["<0.05", "*", "something"]],
        [["Words", "p"], ["Significant", "<.05"], ["Highly significant", "<.001"]],
    ],
)
def test_a_key_of_stars_is_not_the_results(key):
    data = read(workbook({"Key": key, "Results": RESULTS}))
    assert (values(data), codes(data)) == ([0.002, 0.27], [])


def test_results_given_as_bounds_are_not_a_key():
    bounds = [["outcome", "p", "stars"], ["mood", "<.05", "*"], ["sleep", "<.01", "**"]]
    assert values(read(workbook({"One": bounds, "Two": RESULTS}))) == [0.01, 0.05]


def test_an_intercept_comes_after_an_effect_and_equals_go_in_order():
    content = "x,p_(Intercept),p_armB,p_armC\na,0.9,0.2,0.3\nb,0.8,0.01,0.5\n"
    assert read(content).column == "p_armB"
    assert read(content, matrix="all", skip_intercepts=True).m == 4


@pytest.mark.parametrize("repeated", [False, True])
def test_a_block_of_sig_rows_counts_each_pair_once(repeated):
    r = [["1.000", ".380", ".450"], [".380", "1.000", ".520"], [".450", ".520", "1.000"]]
    p = [["", ".266", ".002"], [".266", "", ".056"], [".002", ".056", ""]]
    rows = [["", "", "mood", "sleep", "pain"]]
    for label, matrix in (("Correlation", r), ("Sig. (1-tailed)", p)):
        rows += [[label if repeated or not at else "", rows[0][at + 2], *matrix[at]] for at in range(3)]
    assert names(read(delimited(rows))) == {
        "mood × sleep": 0.266,
        "mood × pain": 0.002,
        "sleep × pain": 0.056,
    }


@pytest.mark.parametrize("name", ["Na", "None"])
def test_a_name_that_looks_missing_is_a_name(name):
    pairs = [(name, "K", 0.2), (name, "Ca", 0.01), ("K", "Ca", 0.6)]
    content = delimited([["first", "second", "p"], *pairs, *((b, a, p) for a, b, p in pairs)])
    assert "mirrored-pairs" in codes(read(content))
    assert read(content, present="first").m == 6


@pytest.mark.parametrize(
    ("content", "several"),
    [
        ("x,p_control,p_treatment,p_value\na,0.11,0.13,0.2\nb,0.21,0.3,0.6\n", False),
        ("x,p_A,p_B,p_value\na,0.11,0.13,0.2\nb,0.21,0.3,0.6\n", False),
        ("x,p,Sig.\na,0.2,ns\nb,0.6,ns\nc,0.01,*\n", False),
        ("x,p_value,p_perm\na,0.11,0.13\nb,0.61,0.3\n", True),
        ("x,p,p_men\na,0.11,0.13\nb,0.61,0.3\n", True),
    ],
)
def test_only_p_values_are_called_p_values(content, several):
    assert ("several-columns" in codes(read(content))) == several


def test_descriptive_tables_are_not_stray_values_and_many_strays_are_counted():
    means = [["group", "Mean", "SD"], ["a", "12.5", "0.81"], ["b", "0.4", "0.66"]]
    assert codes(read(workbook({"Means": means, "Results": RESULTS}))) == []
    unclear = [["x", "early"], ["a", "0.31"], ["b", "0.66"]]
    (notice,) = read(workbook({f"Sheet {at}": unclear for at in range(12)} | {"Results": RESULTS})).notices
    assert ("9 more" in notice.message, len(notice.message) < 250) == (True, True)


@pytest.mark.parametrize("heading", ["adjuvant", "adjustment", "coef", "fold"])
def test_a_filter_on_labels_is_innocent_whatever_their_heading(heading):
    content = f"x,{heading},p\na,one,0.2\nb,one,0.7\na,two,0.01\nb,two,0.9\n"
    assert codes(read(content, where=(heading, "one"))) == ["filtered"]


@pytest.mark.parametrize(
    ("heading", "warned"),
    [("lfcSE", True), ("Std. Error", True), ("pooled_sd", True), ("precision", True), ("overall_sd", False)],
)
@pytest.mark.parametrize("role", ["weights", "covariate"])
def test_a_standard_error_is_made_from_the_outcome(heading, warned, role):
    data = read(f"x,{heading},p\na,0.5,0.2\nb,1.5,0.7\n", **{role: heading})
    assert ("outcome-dependent" in codes(data)) == warned


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        ("log2FoldChange", lambda x: x),
        ("Fold change", np.exp2),
        ("FC", lambda x: np.sign(x) * np.exp2(abs(x))),
    ],
)
def test_a_gap_around_no_change_shows_a_filter(heading, scale):
    random = np.random.default_rng(0)
    change, p = random.normal(size=400), random.random(400)

    def warned(kept, **options):
        rows = zip(scale(change[kept]), p[kept], strict=True)
        return "outcome-dependent" in codes(read(delimited([[heading, "p"], *rows]), **options))

    assert (warned(abs(change) > 1), warned(abs(change) > 1, n_tests=400), warned(p < 2)) == (
        True,
        False,
        False,
    )


def test_correlations_are_kept_beside_their_p_values():
    rows = ",,a,b,c\n" + "".join(
        f"{name},Pearson Correlation,{r}\n,Sig. (2-tailed),{p}\n"
        for name, r, p in (
            ("a", "1,.45*,-.1", ",.012,.6"),
            ("b", ".45*,1,.2", ".012,,.3"),
            ("c", "-.1,.2,1", ".6,.3,"),
        )
    )
    assert read(rows).tests.typed_estimates(np.arange(3)) == ("r", [".45", "-.1", ".2"])
    estimates = "term,m\nmood,1.5**\n,(0.01)\nsleep,-2.5\n,(0.2)\np-values in parentheses\n"
    assert read(estimates).tests.typed_estimates(np.arange(2)) == ("Estimate", ["1.5", "-2.5"])


@pytest.mark.parametrize("heading", ["F-Stat (p.value)", "t (pval)", "F (p_value)"])
def test_a_heading_says_what_is_in_parentheses(heading):
    assert values(read(f"x\tmean\t{heading}\nage\t49.9\t0.89 (0.47)\nsex\t12.5\t1.95 (0.1)\n")) == [0.1, 0.47]


def test_an_adjustment_too_large_for_the_rows_listed_shows_a_truncated_list():
    p = np.array([1e-7, 3e-5, 5e-5, 2e-4, 3e-4, 6e-4])

    def blocked(total, **options):
        stepped = 1 - (1 - p) ** (total / np.array([1, 1, 2, 2, 3, 4]))  # within two unnamed groups
        return "cut-list" in codes(
            read(delimited([["p", "Benjamini"], *zip(p, stepped, strict=True)]), **options)
        )

    assert (blocked(2000), blocked(2000, n_tests=2000), blocked(6)) == (True, False, False)
