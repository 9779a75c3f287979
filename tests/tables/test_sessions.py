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
