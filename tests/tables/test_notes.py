"""Notes and headings that say what a table's numbers are."""

import pytest

from fdrcore import InputError
from tests.tables.files import codes, read, values

TABLE = "Pair\tt\t{}\na - b\t2.6\t.04\na - c\t1.6\t.31\nb - c\t3.9\t.62\n"


@pytest.mark.parametrize(
    ("note", "adjusted"),
    [
        ("Note. p-values are Bonferroni-corrected.", True),
        ("Note. Holm-adjusted p-values are shown.", True),
        ("Note. P-value adjusted for comparing a family of 3", True),
        ("P value adjustment: tukey method for 3 estimates", True),
        ("b. Adjustment for multiple comparisons: Sidak.", True),
        ("P value adjustment method: none", False),
        ("Note. Raw values are shown; Holm-corrected p-values are in the supplement.", False),
        ("b. Adjustment for multiple comparisons: Least Significant Difference.", False),
        ("Note. p-values are not corrected for multiple comparisons.", False),
        ("Note. p-values are adjusted for age and sex.", False),
        ("Note. Adjusted p-values control for age and sex.", False),
        ("Note. Bold p-values pass a Bonferroni-corrected threshold.", False),
    ],
)
def test_a_note_that_says_the_p_values_are_adjusted(note, adjusted):
    assert ("already-adjusted" in codes(read(TABLE.format("p") + f"\n{note}\n"))) == adjusted


def test_a_note_beside_an_adjusted_column_is_about_that_column():
    text = "Pair,p,p holm\na,.04,.08\nb,.61,.61\nNote. p-values are Holm-corrected.\n"
    assert "already-adjusted" not in codes(read(text))


@pytest.mark.parametrize("heading", ["ptukey", "p scheffe", "Dunnett p-value"])
def test_a_post_hoc_tests_p_values_are_adjusted(heading):
    data = read(TABLE.format(heading))
    assert values(data) == [0.04, 0.31, 0.62]
    assert "already-adjusted" in codes(data)


@pytest.mark.parametrize("heading", ["η_p^2", "η²p", "eta2_p"])
def test_partial_eta_squared_is_no_p_value(heading):
    with pytest.raises(InputError, match="No column is clearly"):
        read(TABLE.format(heading))


@pytest.mark.parametrize("heading", ["Sig.b", "Prob."])
def test_abbreviated_headings(heading):
    assert values(read(TABLE.format(heading))) == [0.04, 0.31, 0.62]


def test_starred_correlations_are_not_offered_as_p_values():
    with pytest.raises(InputError) as refusal:
        read("Variable,Mood,Sleep\nAge,.31*,.12\nIncome,.45**,.08\nSex,.02,.29*\n")
    assert "matrix=" not in str(refusal.value)
