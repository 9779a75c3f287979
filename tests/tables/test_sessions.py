"""The whole output of a session: many tables, among other things."""

from tests.tables.files import delimited, read, values

LISTING = """\
     +----------------+
     |   var     mean |
     |----------------|
  1. |   age     31.6 |
     +----------------+
"""
MODEL = """
------------------------------------------------------
       y |      Coef.   Std. Err.      t    P>|t|
---------+--------------------------------------------
    dose |   .0275056   .0219793     1.25   0.211
     age |   .1642265   .0758448     2.17   0.030
------------------------------------------------------
"""


def test_a_framed_listing_does_not_make_a_log_markdown():
    assert values(read(LISTING + MODEL)) == [0.03, 0.211]


def test_models_are_found_in_a_long_log():
    commands = ". recode income (1 = 2) (3 = 4), generate(band) // as in the protocol of the study\n" * 7000
    assert values(
        read(commands + MODEL + MODEL + commands),
    ) == [0.03, 0.211]


def test_intercepts_are_found_under_no_heading_and_counted_once():
    rows = [
        [f"outcome {at}", term, 0.01 * at + p]
        for at in range(8)
        for term, p in (("Intercept", 0.001), ("dose", 0.5))
    ]
    one = [["Model", "", "Sig."], *rows]
    content = delimited([*one, ["", "", ""], *one])
    (notice,) = [one for one in read(content, table="all").notices if one.code == "intercepts"]
    assert notice.message.startswith("16 tests")
    assert min(values(read(content, table="all", skip_intercepts=True))) == 0.5


def test_the_remarks_under_a_model_with_a_plain_p_are_not_tests():
    text = """\
Call:
survreg(formula = Surv(days, died) ~ dose + age, data = trial,
    dist = "weibull")
               Value Std. Error     z       p
dose         0.44000    0.11000  4.00 6.3e-05
age         -0.01000    0.00800 -1.25 0.21130
weight       0.00600    0.00300  2.00 0.04550

Scale= 0.81

Likelihood ratio test=21.3  on 3 df, p=9e-05
"""
    assert values(read(text)) == [6.3e-05, 0.0455, 0.2113]


def test_pooling_is_not_offered_where_a_table_repeats_the_tests():
    rows = [["gene", "p"], ["a", 0.0012345], ["b", 0.023456], ["c", 0.67891]]

    def remedies(second):
        notices = read(delimited([*rows, ["", ""], ["name", "p-value"], *second])).notices
        return [remedy.label for one in notices if one.code == "several-tables" for remedy in one.remedies]

    assert remedies(rows[1:3]) == ["Choose another table"]
    assert "Pool all the tables" in remedies([rows[1], ["d", 0.045678]])
