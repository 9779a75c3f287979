"""P-values in the sentences of a manuscript."""

import pytest

from fdrcore import InputError
from fdrcore.tables.formats.text.sentences import tests_in as grid_of_sentences
from tests.tables.files import codes, names, read, values, word_document, word_text

SENTENCE = "Recall improved (p = .004), as did speed (p < .001), but not mood (p = .41)."
RESULTS = """\
Results

P < .05 was considered statistically significant. There was an effect of dose, F(1, 28) =
4.31, p = .047, η²p = .13, but no interaction, F(2, 56) = 0.4, ns. Patients (M = 3.2, SD = 1.1) slept
longer, t(28) = 2.1, p = .045, d = 0.41, 95% CI [0.1, 0.8]. Age predicted recall (r(38) = .31, p = .052).
"""


@pytest.mark.parametrize("content", [SENTENCE, word_document(f"<w:p>{word_text(SENTENCE)}</w:p>")])
def test_each_p_value_is_named_by_its_clause(content):
    assert names(read(content)) == {"Recall improved": 0.004, "speed": 0.001, "mood": 0.41}


def test_a_statistic_stays_with_its_p_value():
    assert grid_of_sentences(RESULTS).rows(0, 9) == [
        ["There was an effect of dose", "F(1, 28) = 4.31", ".047"],
        ["no interaction", "F(2, 56) = 0.4", "ns"],
        ["Patients slept longer", "t(28) = 2.1", ".045"],
        ["Age predicted recall", "r(38) = .31", ".052"],
    ]
    assert values(read(RESULTS)) == [0.045, 0.047, 0.052, 1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Scores rose in men and women (p = .03 and .04, respectively).", [0.03, 0.04]),
        ("Deaths fell (HR 0·72; p=0·016), as did strokes (P = 2 × 10−5, adjusted P = 0.001).", [2e-5, 0.016]),
        ("TNF-α rose (p < .05), and the pain threshold fell (*p* < .01).", [0.01, 0.05]),
        ("Die Stimmung stieg (p = 0,04), der Schlaf nicht (p = 0,31).", [0.04, 0.31]),
        ("The P-value was 0.03 for iron, and P for trend = 0.2. * p < .05, ** p < .01", [0.03, 0.2]),
        ("Iron rose (pFDR = .2, p = .04), as did zinc (p = .01, pFDR = .1).", [0.01, 0.04]),
        ("p = [0.01, 0.2]", [0.01, 0.2]),
        ("p = 0.01 0.2", [0.01, 0.2]),
        ("Mood rose (p = .03)\nSleep got better (p = .2)\n", [0.03, 0.2]),
    ],
)
def test_ways_of_writing(text, expected):
    assert values(read(text)) == expected


def test_a_subject_may_follow_its_p_value():
    assert names(read("Levels differed (p = .03 for iron, p = .2 for zinc).")) == {"iron": 0.03, "zinc": 0.2}


def test_a_bound_on_an_unknown_number_of_tests_is_reported():
    with pytest.raises(InputError, match=r"ps > \.2"):
        read("Groups differed in age (p = .01). Nothing else differed (all ps > .2).")


def test_only_adjusted_values_draw_a_warning():
    assert "already-adjusted" in codes(read("Iron rose (adjusted p = .01), as did zinc (p.adj = .3)."))


def test_a_table_among_sentences_is_still_a_table():
    data = read("trait,p\nmood,0.01\nsleep,0.3\n\nNote. Age (p = .2) and sex (p = .7) were covariates.\n")
    assert (values(data), "stray-values" in codes(data)) == ([0.01, 0.3], True)


def test_a_number_that_may_have_lost_its_p_is_named():
    (notice,) = read("Iron differed from zinc (p = .01), lead (p = .6) and tin (.02).").notices
    assert (notice.code, "“.02”" in notice.message) == ("stray-values", True)
