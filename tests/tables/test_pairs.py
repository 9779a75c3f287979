"""Matrices in which a pair could be counted twice, or a correlation taken for a p-value."""

import pytest

from fdrcore.tables.options import Question
from tests.tables.files import codes, delimited, names, read, values

PAIRS = {"iron × zinc": 0.04, "iron × lead": 0.31, "zinc × lead": 0.62}


@pytest.mark.parametrize("cell", [".25 ({})", "r = .25, p = {}"])
def test_p_values_beside_their_correlations_count_once(cell):
    a, b, c = (cell.format(p) for p in PAIRS.values())
    rows = [["", "iron", "zinc", "lead"], ["iron", 1, a, b], ["zinc", a, 1, c], ["lead", b, c, 1]]
    assert names(read(delimited(rows, "\t") + "Note. p-values in parentheses.\n")) == PAIRS


def test_a_first_name_spelt_in_two_ways():
    text = ",iron,zinc,lead\nFe,,0.04,0.31\nzinc,0.04,,0.62\nlead,0.31,0.62,\n"
    assert values(read(text)) == [0.04, 0.31, 0.62]


def test_a_diagonal_that_could_hold_tests_is_named():
    text = ",iron,zinc,lead\niron,0.2,,\nzinc,0.04,0.03,\nlead,0.31,0.62,0.5\n"
    assert "stray-values" in codes(read(text))


def test_a_row_of_p_values_under_a_regression_is_named():
    text = ",A,B\ndose,1.7,3.4\n,(0.007),(0.030)\nJoint test p-value,0.013,0.440\np-values in parentheses\n"
    data = read(text)
    assert values(data) == [0.007, 0.03]
    assert "Joint test p-value" in next(one.message for one in data.notices if one.code == "stray-values")


BENEATH = """\
          iron     zinc     lead
iron    1.0000

zinc    0.3800   1.0000
        0.0400

lead    0.2100   0.1200   1.0000
        0.3100   0.6200
"""


def test_unnamed_rows_under_correlations_are_asked_about():
    with pytest.raises(Question) as question:
        read(BENEATH)
    assert values(read(BENEATH, **question.value.remedies[0].changes)) == [0.04, 0.31, 0.62]


def test_unnamed_rows_that_a_title_calls_p_values():
    title = "Pearson Correlation Coefficients, N = 30\nProb > |r| under H0: Rho=0\n\n"
    assert values(read(title + BENEATH)) == [0.04, 0.31, 0.62]


def test_names_in_the_last_column():
    text = "lead,zinc,iron,name\n0.31,0.04,,iron\n0.62,,0.04,zinc\n,0.62,0.31,lead\n"
    assert names(read(text)) == PAIRS
    assert read(text).tests.table.labels == ["name", "lead", "zinc", "iron"]
