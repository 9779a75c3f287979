"""Tables pasted from a console."""

import re

import pytest

from fdrcore import InputError
from tests.tables.files import codes, names, read, values


def test_spaces_in_every_name_do_not_shift_the_headings():
    text = """\
 contrast estimate   SE t.ratio p.value
 a - b        0.50 0.24    2.10   0.040
 a - c        0.25 0.24    1.02   0.310
 b - c        0.80 0.24    3.30   0.002

Results are averaged over all of the 3 levels of site
"""
    assert names(read(text)) == {"a - b": 0.04, "a - c": 0.31, "b - c": 0.002}


def test_a_blank_diagonal_does_not_shift_the_cells():
    text = """\
     iron zinc lead
iron      0.04 0.31
zinc 0.04      0.62
lead 0.31 0.62
"""
    assert names(read(text)) == {"iron × zinc": 0.04, "iron × lead": 0.31, "zinc × lead": 0.62}


def test_sections_and_fixed_parameters_are_not_tests():
    text = """\
             Estimate  Std.Err  z-value  P(>|z|)  Std.all
Loadings of the first factor:
  calm =~
    q1          1.000                               0.700
    q2 (a)      0.500    0.240    2.100    0.040    0.400
    q3 (b)      0.250    0.240    1.020    0.310    0.200
"""
    assert values(read(text)) == [0.04, 0.31]


@pytest.mark.parametrize("groups", ["abcd", "5678"])
def test_a_closing_remark_is_neither_a_row_nor_the_header(groups):
    a, b, c, d = groups
    text = f"  {a}    {b}    {c}\n{b} 0.04 -    -\n{c} 0.31 0.62 -\n{d} 0.01 0.20 0.90\n"
    assert values(read(text + "\nAdjustment of values: none\n")) == [0.01, 0.04, 0.2, 0.31, 0.62, 0.9]


def test_drawn_rules_and_distant_stars():
    text = (
        "term      size    p\n──────────────────────\nold age    1.5    0.004   ***\nsex        0.2    0.31\n"
    )
    assert values(read(text)) == [0.004, 0.31]


def test_a_printed_regression_table_with_gaps():
    text = """\
------------------------------
              (1)        (2)
------------------------------
dose        1.700**    3.400*
          (0.007)    (0.030)

age                    0.100
                     (0.560)
------------------------------
p-values in parentheses
* p<0.05, ** p<0.01
"""
    data = read(text)
    assert values(data) == [0.007, 0.03, 0.56]
    assert "stray-values" not in codes(data)


def test_a_long_title_is_not_the_header_of_a_small_matrix():
    text = "Comparisons of all the groups in pairs\n\n  a    b\nb 0.04 -\nc 0.31 0.62\n"
    assert names(read(text)) == {"b × a": 0.04, "c × a": 0.31, "c × b": 0.62}


MODEL = """\
---------------------------------------
       |   Coef.      z    P>|z|
-------+-------------------------------
   age |    0.50   2.10    0.040
   sex |    0.25   1.02    0.310
"""


@pytest.mark.parametrize("between", ["-------+-------\n", "-------+-------\nsecond |\n", "\nPart two:\n"])
def test_the_rows_of_a_further_equation_are_tests(between):
    text = MODEL + between + "   age |    0.80   3.30    0.002\n-------------\nLog likelihood: -12.5\n"
    assert values(read(text)) == [0.002, 0.04, 0.31]


def test_another_table_in_a_summary_is_offered():
    text = (
        MODEL + "\nSmooth terms:\n      edf     F p-value\ns(x)  2.5 6.921  0.0013\ns(y)  2.4 1.914  0.2100\n"
    )
    assert "several-tables" in codes(read(text))
    assert values(read(text, table="all")) == [0.0013, 0.04, 0.21, 0.31]


@pytest.mark.parametrize(
    "text",
    [
        "# A tibble: 40 × 2\n  gene      p\n  <chr> <dbl>\n1 a      0.04\n2 b      0.91\n# ℹ 38 more rows\n",
        "    gene    p\n 1:    a 0.04\n 2:    b 0.91\n---\n39:    c 0.31\n40:    d 0.62\n",
        "   gene     p\n0     a  0.04\n1     b  0.91\n..  ...   ...\n38    c  0.31\n39    d  0.62\n",
        "0     0.04\n1     0.91\n      ... \n38    0.31\n39    0.62\nName: p, Length: 40, dtype: float64\n",
    ],
)
def test_a_printout_with_rows_left_out_is_in_doubt(text):
    assert "cut-list" in codes(read(text, skip_invalid=True))


@pytest.mark.parametrize("mark", ["## ", "#> ", "    ## "])
def test_output_marks_are_not_comments(mark):
    assert values(read("".join(mark + line for line in MODEL.splitlines(keepends=True)))) == [0.04, 0.31]


def test_a_wrapped_vector_is_whole():
    text = "iron zinc lead \n0.04 0.31 0.62 \n tin \n0.01 \n"
    assert names(read(text)) == {"iron": 0.04, "zinc": 0.31, "lead": 0.62, "tin": 0.01}


def test_a_wrapped_matrix_is_whole():
    text = """\
     iron zinc
iron   NA 0.04
zinc 0.04   NA
lead 0.31 0.62
     lead
iron 0.31
zinc 0.62
lead   NA
"""
    assert names(read(text)) == {"iron × zinc": 0.04, "iron × lead": 0.31, "zinc × lead": 0.62}


def test_two_columns_of_names_with_no_headings():
    text = """\
                         t    df       p
mood    Student's t   0.10    28    0.92
sleep   Student's t   0.72    28    0.48
"""
    assert values(read(text)) == [0.48, 0.92]


def test_names_of_many_words_with_no_heading():
    text = """\
           Estimate Std. Error t value Pr(>|t|)
b - a == 0   -1.000      0.400  -2.500    0.040 *
c - a == 0   -0.100      0.400  -0.250    0.810 .
"""
    assert values(read(text)) == [0.04, 0.81]


def test_comments_with_numbers_are_not_a_table():
    assert values(read("# made by tool 1.0\n# alpha 0.05\ngene p\na 0.04\nb 0.31\n")) == [0.04, 0.31]


def test_a_printout_with_only_a_title():
    with pytest.raises(InputError, match="no rows of data"):
        read("# A tibble: 5 × 5")


STATA = """\
      weight |      Coef.   Std. Err.      t    P>|t|     [95% Conf. Interval]
-------------+----------------------------------------------------------------
         age |   0.200000   0.100000     2.00   0.055     0.004000    0.396000
      height |   0.100000   0.080000     1.25   0.222     0.013000    0.257000
"""
BY_POSITION = {
    "Stata": STATA,
    "Stata, pasted without its first spaces": STATA.lstrip(),
    "Stata, with single spaces": re.sub(" +", " ", STATA),
    "Stata, from a web page": STATA.replace("  ", "\xa0 "),
    "Stata, with tabs for some spaces": STATA.replace("\n" + 8 * " ", "\n\t"),
    "Stata, in colour": STATA.replace("0.055", "\x1b[31m0.055\x1b[0m"),
    "flush left, without its first spaces": """\
term   mean diff 95% CI      p value sig d
1 age    0.20      [-0.1, 0.4] 0.055   .   0.3
2 height 0.10      [-0.1, 0.3] 0.222       0.1
""",
    "a long heading over short names": "Outcome name Sig.\nage          0.055\nheight       0.222\n",
    "an empty column": """\
  Effect DFn DFd     F     p p<.05   ges
1    age   1  20 0.400 0.055       0.010
2 height   1  20 0.900 0.222       0.020
""",
    "spaces in headings and cells": """\
    term mean diff       95% CI p value sig    d
1    age      0.20 [-0.1, 0.40]   0.055   . 0.30
2 height      0.10 [-0.1, 0.30]   0.222     0.10
""",
    "the name of a pandas index": """\
        mean diff  p value  eta sq
trait
age          0.20    0.055    0.30
height       0.10    0.222    0.10
""",
}


@pytest.mark.parametrize("kind", BY_POSITION)
def test_cells_go_under_the_heading_that_stands_over_them(kind):
    assert names(read(BY_POSITION[kind])) == {"age": 0.055, "height": 0.222}


def test_a_heading_of_two_words_is_one():
    text = """\
                 coef    std err          t      P>|t|      [0.025      0.975]
------------------------------------------------------------------------------
age            0.2000      0.100      2.000      0.055      -0.004       0.404
height         0.1000      0.080      1.250      0.222      -0.064       0.264
"""
    assert values(read(text, column="std err")) == [0.08, 0.1]


def test_a_header_that_is_out_of_place_is_matched_by_count():
    text = "gene effect share p\nabc1   0.250   0.400   0.055\nabc2   0.120   0.300   0.222\n"
    assert values(read(text)) == [0.055, 0.222]


def test_a_long_printout_goes_by_position_too():
    rows = [f"{at:<6} {'gene' + str(at):>40} 0.400 0.{at % 9 + 1}00       0.010\n" for at in range(17_000)]
    data = read(f"{'name':>47}     F     p p<.05   ges\n" + "".join(rows))
    assert data.p[:3].tolist() == [0.1, 0.2, 0.3]


def test_tables_that_follow_one_another_with_no_gap():
    text = """\
             Value Std.Error DF
age           0.50      0.24 20
body mass 2   0.25      0.24 20
            t-value p-value
age            2.08   0.050
body mass 2    1.04   0.310
 Correlation:
            (Intr) age
age          0.070
body mass 2  0.100 0.500
"""
    assert names(read(text)) == {"age": 0.05, "body mass 2": 0.31}


def test_printed_tables_are_named_by_the_lines_that_tell_them_apart():
    block = "{}:\n   Anova\n=========\n     F Value Pr > F\n---------\ntime  0.2600 0.8525\n=========\n\n"
    assert "“Cortex”" in read(block.format("Liver") + block.format("Cortex")).notices[0].message


def test_a_remark_after_a_gap_ends_a_models_table():
    text = MODEL + "\n(The dispersion was taken to be 1)\n\nNull deviance: 43.2  on 31  degrees of freedom\n"
    assert values(read(text)) == [0.04, 0.31]
