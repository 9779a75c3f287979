"""P-values that share a cell with their statistics."""

import pytest

from fdrcore import InputError
from tests.tables.files import codes, delimited, read, values

RESULTS = {
    "t(28) = 2.1, p = .04, d = 0.41": 0.04,
    "F(1, 28) = 19.1, p < .001": 0.001,
    "F(1, 28) = 1.1, η²p = .14, p = .31": 0.31,
    "t(28) = 5.0, p = 2.1 × 10^-5": 2.1e-5,
    "t(28) = 6.0, p = 3.2e-7": 3.2e-7,
    "t(28) = 0.0, p = 1": 1,
    "t(28) = 1.0, ns": 1,
}


@pytest.mark.parametrize("separator", "\t,;")
def test_a_column_of_reports(separator):
    rows = [["Measure", "Result"], *zip("abcdefg", RESULTS, strict=True)]
    assert values(read(delimited(rows, separator))) == sorted(RESULTS.values())


@pytest.mark.parametrize("name", ["", "Working memory: "])
def test_a_report_on_each_line(name):
    assert values(read("\n".join(name + result for result in RESULTS))) == sorted(RESULTS.values())


def test_reports_with_decimal_commas():
    assert values(read("t = 2,1, p = 0,04\nt = 1,0, p = 0,31\n")) == [0.04, 0.31]


def test_a_second_p_value_in_a_cell_is_not_dropped():
    with pytest.raises(InputError, match="several p-values in one cell, in row 2"):
        read("Measure\tResult\na\tF = 4.1, p = .04; F = 0.3, p = .60\nb\tF = 1.0, p = .31\n")


def test_a_p_value_taken_for_the_heading_is_named():
    data = read("Age gave p .52 here\nt = 2.1, p = .04\nt = 1.0, p = .31\n")
    assert "stray-values" in codes(data)


def test_every_way_of_writing_a_p_value_counts_in_parentheses():
    text = "\tA\tB\ndose\t1.7 (0.007)\t3.4 (ns)\nage\t0.2 (0.560)\t0.1 (2×10^-5)\np-values in parentheses\n"
    assert values(read(text)) == [2e-5, 0.007, 0.56, 1]


def test_a_stated_value_that_cannot_be_read_is_not_dropped():
    with pytest.raises(InputError, match="row 3"):
        read("t = 2.1, p = .04\nF(1, 9) = 1.0, p = .31\nt = 9.0, p = tiny\n")


def test_names_are_not_statements():
    assert values(read("Site P 0,0.04\nSite P 1,0.31\nSite P 2.5,0.62\n")) == [0.04, 0.31, 0.62]


def test_a_report_above_or_below_plain_numbers_is_not_a_row():
    text = "Model: F = 3.1, p = .02\nwald_pval\n0.04\n0.31\n0.62\n\nNote: F = 4.0, p = .01\n"
    assert values(read(text)) == [0.04, 0.31, 0.62]


def test_a_first_or_last_report_needs_no_statistic():
    text = "Age (p = .62)\nt(9) = 2.1, p = .04\nF(1, 9) = 1.0, p = .31\nt = 4, p = .001\n"
    text += "No effect of sex at all (p = .9)\n"
    assert values(read(text)) == [0.001, 0.04, 0.31, 0.62, 0.9]


def test_a_first_row_of_results_is_not_the_header():
    with pytest.raises(InputError, match="several p-values in one cell, in row 2"):
        read('measure,result\na,"p = .04; p = .3"\nb,p = .2\nc,p = .5\n')
