"""Sentences at the edges, where the usual wording would be untrue or would mislead a reader who checks."""

import numpy as np
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore.reports.extras import Extras, filter_by_effect
from fdrcore.reports.manuscript import manuscript_table
from fdrcore.reports.rounding import in_a_sentence, two_figures
from tests.samples import example

P = [0.001, 0.008, 0.012, 0.021, 0.035, 0.044, 0.06, 0.07, 0.3, 0.8]
EFFECTS = b"gene,log2FC,SE,p\nA,2,0.5,0.0000633\nB,-1.5,0.5,0.0027\nC,0.1,0.5,0.841\nD,0.3,0.5,0.549\n"


def table(result, **extras):
    return manuscript_table(result, Extras(**extras))


@pytest.mark.parametrize(
    ("method", "p", "left"),
    [
        ("tsbky", [0.001, 0.002, 0.003, 0.004, 0.04], "0"),
        ("brdep_holm", [0.0001] * 9 + [0.6], "0.1"),
        ("brdep", [0.0001, 0.3, 0.6, 0.9], "1"),
    ],
)
def test_an_estimate_with_no_margin_is_not_called_conservative(method, p, left):
    text = fdrcore.methods_paragraph(fdrcore.adjust(p, method))
    assert f"first-stage estimate of the proportion of true null hypotheses was {left}." in text


def test_a_p_value_just_above_the_level_is_not_rounded_onto_it():
    result = fdrcore.adjust([0.001, 0.002, 0.003, 0.004, 0.05004, 0.9])
    assert "(largest unadjusted p-value 0.05004)" in fdrcore.methods_paragraph(result)
    assert any("above α, up to 0.05004:" in notice.cause for notice in result.notices)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.04996, "0.04996"), (0.05, "0.05"), (0.012345, "0.0123"), (1.0, "1"), (1.2345e-9, "1.23 × 10⁻⁹")],
)
def test_a_number_in_a_sentence(value, text):
    assert in_a_sentence(value, 0.05) == text


def test_a_genome_wide_level_has_no_programmers_exponent():
    text = fdrcore.methods_paragraph(fdrcore.adjust([1e-9, 0.2, 0.7], "uncorrected", 5e-8))
    assert text.startswith("We judged 3 tests at p ≤ 5 × 10⁻⁸, with no correction")


def test_a_zero_of_weight_zero_is_not_said_to_pass():
    result = fdrcore.adjust([0, 0.2, 0.7], "lsu", weights=[0, 1, 1])
    assert "1 was exactly 0. " in fdrcore.methods_paragraph(result)
    assert "exactly 0, which passes any" in fdrcore.methods_paragraph(fdrcore.adjust([0, 0.2, 0.7], "lsu"))


def test_weights_alone_explain_what_weights_alone_did():
    # Unweighted Benjamini-Hochberg finds nothing here, so it is not the stricter one.
    result = fdrcore.adjust([0.04, 0.5, 0.7, 0.9], weights=[97, 1, 1, 1])
    assert result.n_rejected == 1
    assert "stricter than Benjamini-Hochberg's with the same weights." in fdrcore.methods_paragraph(result)
    spread = fdrcore.adjust([0.9, 0.06, 0.07, 0.08], weights=[9, 1, 1, 1])
    assert "Because tests with a high weight get higher thresholds, an adjusted" in table(spread).note


def test_the_oracle_does_not_look_at_the_data():
    text = fdrcore.methods_paragraph(fdrcore.adjust(P, "oracle:pi0=0.5", confirm="guessed-pi0"))
    assert "with the proportion of true null hypotheses π₀ = 0.5" in text
    assert "Because the thresholds are divided by the given proportion" in text


def test_a_quantile_cannot_be_taken_for_the_level():
    assert "with the quantile q = 0.5 " in fdrcore.methods_paragraph(fdrcore.adjust(P, "quant"))


@pytest.mark.parametrize(
    ("method", "name"), [("gbs", "Gavrilov-Benjamini-Sarkar"), ("br2s", "Blanchard-Roquain two-stage")]
)
def test_a_title_abbreviates_nothing(method, name):
    assert table(fdrcore.adjust(P, method)).title == f"Unadjusted and adjusted p-values ({name})"


def test_the_note_does_not_give_the_total_as_a_familys_size():
    printed = table(fdrcore.adjust(P, "lsu", by=list("ababababab")), critical_values=True)
    assert [row[-2] for row in printed.rows[::2]] == [f"{q:.3f}"[1:] for q in false_discovery_control(P[::2])]
    assert "adjusted within each family (10 tests in all) by" in printed.note
    assert "Each family is ranked on its own." in printed.note


def test_the_note_explains_critical_values_that_are_not_the_usual_ones():
    selected = table(
        fdrcore.adjust(P, "lsu", by=list("aabbccddee"), select_families=True), critical_values=True
    )
    assert float(selected.rows[0][-3]) == pytest.approx(0.05 * (1 / 5) / 2)
    assert "for selecting among 5 families and for testing within them (10 tests in all)" in selected.note
    assert "Critical values are for the level times the share of families selected." in selected.note
    weighted = table(fdrcore.adjust(P, "lsu", importance=range(1, 11)), critical_values=True)
    assert float(weighted.rows[1][-3]) == round(0.05 * (1 + 2) / 55, 4)
    assert "running total of the importance weights" in weighted.note


def test_uncorrected_p_values_are_not_headed_adjusted():
    assert table(fdrcore.adjust(P, "uncorrected")).header == ["Test", "p", "Discovery"]


@pytest.mark.parametrize(
    ("alpha", "extras", "rows", "words"),
    [
        (0.05, {"discoveries_only": True}, 2, "Listed are the discoveries at"),
        (0.05, {"min_effect": ("log2FC", 1)}, 2, "Listed are the discoveries at"),
        (0.05, {"min_effect": ("log2FC", 1.8)}, 1, "Listed are some of the discoveries at"),
        (0.05, {"min_effect": ("log2FC", 3)}, 0, "The filter kept none of the discoveries at"),
        (0.0001, {"discoveries_only": True}, 0, "There were no discoveries at"),
        (0.0001, {}, 4, "There were no discoveries at"),
    ],
)
def test_the_note_says_what_is_listed(alpha, extras, rows, words):
    printed = table(fdrcore.read_table(EFFECTS).adjust("lsu", alpha), **extras)
    assert len(printed.rows) == rows
    assert words in printed.note


def test_the_whole_list_does_not_lose_its_guarantee():
    sentence = filter_by_effect(fdrcore.read_table(EFFECTS).adjust("lsu"), "log2FC", 0).sentence
    assert "That is the whole list; with 95% confidence" in sentence


def test_the_note_spells_out_ci_and_names_its_effect():
    printed = table(fdrcore.read_table(EFFECTS).adjust("lsu"), intervals=True)
    assert printed.header == ["gene", "log2FC", "SE", "97.5% adjusted CI", "p", "Adjusted p", "Discovery"]
    assert "CI is the confidence interval for “log2FC”" in printed.note


def test_the_local_fdr_is_printed_as_its_neighbours_are():
    assert [two_figures(value, False) for value in (1.53e-7, 0.0204, 0.996, 0)] == [
        "1.5 × 10⁻⁷",
        ".020",
        "1.0",
        "0",
    ]
    printed = table(fdrcore.adjust(example("golub"), "lsu"), local_fdr=True)
    assert not np.any(["e-" in row[-1] or row[-1].startswith("0.") for row in printed.rows])
