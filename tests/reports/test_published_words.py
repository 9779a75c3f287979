"""Whole paragraphs and tables, held to texts whose numbers come from SciPy, statsmodels or a formula."""

import io
import re

import docx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control
from statsmodels.stats.multitest import local_fdr_correction, multipletests

import fdrcore
from fdrcore.explore import pi0_by_lambda
from fdrcore.procedures.registry import REGISTRY
from fdrcore.reports.extras import Extras
from fdrcore.reports.manuscript import manuscript_table
from fdrcore.reports.saving import download
from tests import literal
from tests.samples import example, gaussian
from tests.tables.files import read

USING = f"using fdrcore {fdrcore.__version__}."
FDR = "at a false discovery rate (FDR) of 5%"
BH = "the Benjamini-Hochberg procedure (Benjamini and Hochberg, 1995; Benjamini and Yekutieli, 2001"
STOREY = "the Storey procedure with λ = 0.05 (Storey, Taylor and Siegmund, 2004"
PRDS = "is proved for independent tests and under positive regression dependence (PRDS)"
OWN_LEVEL = "As λ was set to the level, the adjusted p-values are for comparison with 0.05 only."
NULLS = "independent of the p-values of the true nulls"
CONSERVATIVE = "the procedure's conservative (upwardly biased) estimate of the"
RELAXES = "Because the procedure relaxes its thresholds when few null hypotheses appear to be true,"
NOT_POOLED = "The pooled list of discoveries is not controlled."
GOLUB, HEDENFALK = example("golub"), example("hedenfalk")


def gave(p, found):
    return (
        f"This gave {found.sum():,} discoveries (largest unadjusted p-value {np.asarray(p)[found].max():.3g})"
    )


def storey_pi0(p, lam=0.05):
    return ((p > lam).sum() + 1) / ((1 - lam) * len(p))


def real_at_least(p, chosen):
    """Goeman, Meijer, Krebs and Solari's bound, from its definition."""
    p, m = np.asarray(p), len(p)
    h = next(i for i in range(m, -1, -1) if (i * np.sort(p)[m - i :] > 0.05 * np.arange(1, i + 1)).all())
    return max(1 - u + (h * p[chosen] <= 0.05 * u).sum() for u in range(1, chosen.sum() + 1))


def test_the_default_method():
    pi0 = storey_pi0(HEDENFALK)
    found = false_discovery_control(HEDENFALK) * pi0 <= 0.05
    assert fdrcore.methods_paragraph(fdrcore.adjust(HEDENFALK)) == (
        f"We corrected 3,170 tests for multiple testing {FDR}, by {STOREY}; Blanchard and Roquain, 2009), "
        f"{USING} {gave(HEDENFALK, found)}; {CONSERVATIVE} proportion of true null hypotheses was {pi0:.3g}. "
        f"{OWN_LEVEL} FDR control is proved for independent tests."
    )


def test_a_truncated_list_at_another_level():
    top = np.sort(GOLUB)[:400]
    found = multipletests([*top, *[1] * 2651], 0.01, "hommel")[0][:400]
    digits, power = f"{top[found].max():.2e}".split("e-0")
    assert fdrcore.methods_paragraph(fdrcore.adjust(top, "hommel", 0.01, 3051)) == (
        "We corrected 3,051 tests for multiple testing at a family-wise error rate of 1%, by the Hommel "
        f"procedure (Hommel, 1988; Sarkar, 1998; Benjamini and Yekutieli, 2001), {USING} Only the 400 "
        f"smallest p-values were available; the rest were set to 1. This gave {found.sum()} discoveries "
        f"(largest unadjusted p-value {digits} × 10⁻{'⁰¹²³⁴⁵⁶⁷⁸⁹'[int(power)]}). Control of the family-wise "
        f"error rate, the chance of even one false discovery, {PRDS}."
    )


def test_columns_pooled_and_corrected_separately():
    p = np.array([[0.001, 0.011, 0.028, 0.6], [0.009, 0.2, 0.4, 0.9]])
    content = pd.DataFrame({"id": list("abcd"), "p_men": p[0], "p_women": p[1]}).to_csv(index=False)
    pooled, apart = (false_discovery_control(p, axis=axis).reshape(2, 4) <= 0.05 for axis in (None, 1))
    texts = [
        fdrcore.methods_paragraph(read(content, column=["p_men", "p_women"], separately=each).adjust("lsu"))
        for each in (False, True)
    ]
    assert pooled.sum() < apart.sum()
    assert texts == [
        f"We corrected 8 tests for multiple testing {FDR}, by {BH}), {USING} The tests came from 2 columns, "
        f"pooled. {gave(p, pooled)}. FDR control {PRDS}.",
        f"We corrected 8 tests for multiple testing {FDR} within each of 2 families, by {BH}), {USING} The "
        f"tests came from 2 columns, each corrected separately. {gave(p, apart)}. FDR control within each "
        f"family {PRDS}. {NOT_POOLED}",
    ]


def test_selected_families():
    p = np.array([[0.001, 0.01], [0.002, 0.03], [0.2, 0.5], [0.03, 0.9]])
    within = false_discovery_control(p, axis=1)
    selected = (false_discovery_control(within.min(axis=1)) <= 0.05).sum()
    result = fdrcore.adjust(
        p.ravel(), "lsu", by=pd.Series(np.arange(8) // 2, name="site"), select_families=True
    )
    assert fdrcore.methods_paragraph(result) == (
        f"We corrected 8 tests for multiple testing {FDR}, on average over the {selected} selected of 4 "
        "families, by the Benjamini-Hochberg procedure (Benjamini and Hochberg, 1995; Benjamini and "
        f"Bogomolov, 2014), {USING} Each group of “site” was a family of its own. Families were selected by "
        "the same procedure on their Simes p-values, and each selected family was tested at the level times "
        f"the share of families selected. {gave(p, within <= 0.05 * selected / 4)}. FDR control on average "
        f"over the selected families is proved for independent tests. {NOT_POOLED}"
    )


def test_prior_weights():
    weights = pd.Series(np.where(np.arange(3170) % 2, 1.5, 0.5), name="prior")
    scaled = false_discovery_control(np.minimum(HEDENFALK / weights, 1))
    pi0 = (1.5 + weights[HEDENFALK > 0.05].sum()) / (0.95 * 3170)
    opening = f"We corrected 3,170 tests for multiple testing {FDR}, with prior weights, by"
    assert fdrcore.methods_paragraph(fdrcore.adjust(HEDENFALK, "lsu", weights=weights)) == (
        f"{opening} {BH}; Genovese, Roeder and Wasserman, 2006; Blanchard and Roquain, 2008), {USING} Prior "
        f"weights came from “prior”. {gave(HEDENFALK, scaled <= 0.05)}. FDR control {PRDS}, given weights "
        f"that are {NULLS}."
    )
    assert fdrcore.methods_paragraph(fdrcore.adjust(HEDENFALK, weights=weights)) == (
        f"{opening} {STOREY}; Blanchard and Roquain, 2009; Genovese, Roeder and Wasserman, 2006; Ramdas, "
        f"Barber, Wainwright and Jordan, 2019), {USING} Prior weights came from “prior”. "
        f"{gave(HEDENFALK, scaled * pi0 <= 0.05)}; {CONSERVATIVE} weighted proportion of true null "
        f"hypotheses was {pi0:.3g}. {OWN_LEVEL} FDR control is proved for independent tests, given weights "
        f"that are {NULLS}. The proof for this variant is in fdrcore's documentation (Methods, “Given "
        "weights”)."
    )


def test_importance_weights():
    # The running sums of 0.5, 2 and 0.5 put the thresholds at 0.0083, 0.0417 and 0.05.
    result = fdrcore.adjust([0.001, 0.04, 0.6], "lsu", importance=pd.Series([1, 4, 1], name="cost"))
    assert fdrcore.methods_paragraph(result) == (
        f"We corrected 3 tests for multiple testing at a weighted false discovery rate (FDR) of 5%, by {BH}; "
        f"Benjamini and Hochberg, 1997; Blanchard and Roquain, 2008), {USING} Importance weights came from "
        "“cost”. This gave 2 discoveries (largest unadjusted p-value 0.04). Control of the weighted FDR "
        f"{PRDS}, given weights that are {NULLS}."
    )


def test_learned_weights():
    p, kind = gaussian(np.random.default_rng(0), 600), np.repeat(["dull", "rich"], 300)
    found = literal.cross_weighted(p, literal.learned_weights(p, kind, 0.05, False, seed=3), 0.05, 0.05)
    result = fdrcore.adjust(p, "lsu", covariate=pd.Series(kind, name="kind"), seed=3)
    assert fdrcore.methods_paragraph(result) == (
        f"We corrected 600 tests for multiple testing {FDR}, with learned weights, by the Benjamini-Hochberg "
        f"procedure (Benjamini and Hochberg, 1995; Ignatiadis and Huber, 2021), {USING} Prior weights were "
        "learned from “kind” by cross-weighting over five random folds (seed 3). No p-value above the level "
        f"could be a discovery. {gave(p, found)}. As cross-weighting depends on the level, the adjusted "
        "p-values are for comparison with 0.05 only. FDR control is proved for independent tests, on average "
        f"over the random folds, given a covariate that is {NULLS}. The proof for this variant is in "
        "fdrcore's documentation (Methods, “Weights learned from a covariate”)."
    )


@pytest.mark.parametrize(
    ("column", "size", "rule"),
    [
        ("logFC", 1, "taken as a difference, of at least 1 in absolute value"),
        ("Fold change", 2, "taken as a ratio, of at least 2 or at most 0.5"),
    ],
)
def test_a_filter_by_effect_size_and_the_local_fdr(column, size, rule):
    change = np.resize([-2, -1, -0.5, 0, 0.5, 1, -3], len(GOLUB))
    table = pd.DataFrame({"p": GOLUB, "logFC": change, "Fold change": 2.0**change})
    result, found = read(table.to_csv(index=False)).adjust("lsu"), false_discovery_control(GOLUB) <= 0.05
    up, down, weakest = (
        found & (change >= 1),
        found & (change <= -1),
        local_fdr_correction(GOLUB).lfdr[found].max(),
    )
    filtered = (
        f"Of the {found.sum()} discoveries, {up.sum() + down.sum()} had “{column}”, {rule} ({up.sum()} up "
        f"and {down.sum()} down). The guarantee for the whole list does not carry over to this part of it; "
        f"with 95% confidence, at least {real_at_least(GOLUB, up | down)} of them are real effects, if the "
        "tests are independent or have positive regression dependence"
    )
    assert fdrcore.methods_paragraph(result, local_fdr=True, min_effect=(column, size)) == (
        f"We corrected 3,051 tests for multiple testing {FDR}, by {BH}), {USING} {gave(GOLUB, found)}. FDR "
        f"control {PRDS}. Local false discovery rates (local fdr) were estimated from Grenander's density of "
        "the p-values (Strimmer, 2008). The level of 5% is for the list as a whole: its weakest discoveries "
        f"are each about {weakest:.0%} likely to be false (the local fdr, an estimate with no guarantee). "
        f"{filtered} (Goeman, Meijer, Krebs and Solari, 2019)."
    )
    printed = manuscript_table(result, Extras(min_effect=(column, size)))
    assert (len(printed.rows), printed.header[1]) == ((up | down).sum(), column)
    assert printed.note == (
        "Note. The p-values were adjusted for 3,051 tests by the Benjamini-Hochberg procedure. Listed are "
        f"some of the discoveries {FDR}. {filtered}."
    )


def test_a_local_fdr_never_rests_on_a_pi0_above_one():
    p = np.append(np.linspace(1e-7, 1e-5, 30), np.linspace(0.2, 1, 600))
    result = fdrcore.adjust(p, "storey:lam=0.5")
    assert storey_pi0(p, 0.5) > 1.1
    np.testing.assert_allclose(result.local_fdr, local_fdr_correction(p, null_proportion=1).lfdr)


def test_the_standard_error_of_pi0_is_its_spread_over_studies():
    lam = np.array([0.05, 0.5, 0.8])
    above = (HEDENFALK[:, None] > lam).mean(axis=0)
    resampled = np.random.default_rng(0).binomial(3170, above, (20_000, 3)) / (3170 * (1 - lam))
    table = pi0_by_lambda(HEDENFALK, lam)
    np.testing.assert_allclose(table["pi0"], [storey_pi0(HEDENFALK, one) for one in lam])
    np.testing.assert_allclose(table["pi0_se"], resampled.std(axis=0), rtol=0.02)


def test_no_correction_and_no_discovery():
    assert fdrcore.methods_paragraph(fdrcore.adjust([0.2, 0.7], "uncorrected")) == (
        f"We judged 2 tests at p ≤ 0.05, with no correction, {USING} This gave 0 discoveries. Nothing is "
        "proved: false discoveries are not controlled across tests."
    )


def test_the_largest_discovery_is_a_bound_if_it_was_typed_as_one():
    assert "p-value < 0.001)" in fdrcore.methods_paragraph(read("p\n<.001\n.0002\n.6\n").adjust("lsu"))


@pytest.mark.parametrize("method", [key for key, entry in REGISTRY.items() if entry.runs_unaided])
def test_a_reviewer_meets_no_bare_abbreviation_and_no_opening_digit(method):
    result = read("p\n<.001\n0\n.000\nns\nNA\n>.2\n0.0123456789\n.7\n").adjust(method)
    for text in (fdrcore.methods_paragraph(result), manuscript_table(result).note):
        assert not re.search(r"(?:^|\. )[\dp]|for want of|FWER", text)
        assert "FDR" not in text.partition("false discovery rate (FDR)")[0]
        assert "PRDS" not in text.partition("positive regression dependence (PRDS)")[0]


def italics(line):
    return [run.text for run in line.runs if run.italic]


def test_the_word_file_says_why_a_large_p_value_passed():
    typed = ["< .001", ".002", ".003", ".004", ".01", ".02", ".06", ".62"]
    result = read("\tp\n" + "".join(f"Scale {at}\t{p}\n" for at, p in enumerate(typed))).adjust()
    document = docx.Document(io.BytesIO(download("docx", result)))
    _, methods, _, title, note, *_ = document.paragraphs
    # With two p-values above λ, π0 = 3/(0.95 × 8); an adjusted value is π0 × 8p/rank.
    adjusted = ["< .004", ".003", ".003", ".003", ".006", ".011", ".027", ".245"]
    header, *rows = document.tables[0].rows
    assert [cell.text for cell in header.cells] == ["Test", "p", "Adjusted p", "Discovery"]
    assert [[cell.text for cell in row.cells] for row in rows] == [
        [f"Scale {at}", typed[at], adjusted[at], "Yes" if at < 7 else "No"] for at in range(8)
    ]
    assert [bool(row.cells[2].paragraphs[0].runs[0].bold) for row in rows] == [True] * 7 + [False]
    assert title.text == "Table 1. Unadjusted and adjusted p-values (Storey)"
    assert note.text == (
        "Note. The p-values were adjusted for 8 tests by the Storey procedure with λ = 0.05. In bold are the "
        f"discoveries {FDR}. {RELAXES} a discovery can have an unadjusted p-value above 0.05, and an "
        f"adjusted p-value can be smaller than its unadjusted one. {OWN_LEVEL} A p-value known only as a "
        "bound was counted as that bound."
    )
    assert f"was 0.395. {RELAXES} a discovery can have an unadjusted p-value above 0.05. As" in methods.text
    assert [italics(cell.paragraphs[0]) for cell in header.cells] == [[], ["p"], ["p"], []]
    assert (italics(title), italics(note)[:2]) == (["p"], ["Note.", "p"])


def test_the_note_blames_weights_only_where_there_are_some():
    note = manuscript_table(fdrcore.adjust([0.06, 0.9], "lsu", weights=[9, 1], alpha=0.1)).note
    assert "Because" not in note
    note = manuscript_table(fdrcore.adjust([0.001, 0.06, 0.9], "lsu", weights=[0.5, 2.4, 0.1])).note
    assert note == (
        "Note. The p-values were adjusted for 3 tests by the Benjamini-Hochberg procedure. In bold are the "
        f"discoveries {FDR}, with prior weights. Because tests with a high weight get higher "
        "thresholds, a discovery can have an unadjusted p-value above 0.05, and an adjusted p-value can be "
        "smaller than its unadjusted one."
    )


def test_small_values_are_all_abbreviated_or_all_in_full():
    def cells(p, **extras):
        return [row[1:] for row in manuscript_table(fdrcore.adjust(p, "lsu"), Extras(**extras)).rows]

    assert cells([3.5e-16, 0.6])[0] == ["< .001", "< .001", "Yes"]
    assert cells([3.5e-16, *[0.6] * 99]) == [["3.5 × 10⁻¹⁶", "3.5 × 10⁻¹⁴"]]
    assert cells([3.5e-16, *[0.6] * 99], critical_values=True) == [
        ["3.5 × 10⁻¹⁶", "1", ".00050", "3.5 × 10⁻¹⁴"]
    ]
    rows = manuscript_table(read("p\n.0002\n3.5e-16\n.6\n").adjust("lsu")).rows
    assert [row[1:3] for row in rows[:2]] == [[".0002", ".00030"], ["3.5 × 10⁻¹⁶", "1.1 × 10⁻¹⁵"]]


def test_a_matrix_has_a_first_heading_and_obeys_the_toggle():
    p = pd.DataFrame(np.linspace(0.001, 0.9, 60).reshape(6, 10)).add_prefix("v")
    result = fdrcore.adjust(p, "holm")
    table = manuscript_table(result)
    assert (table.title, table.header[:2], table.rows[0][1]) == (
        "Adjusted p-values (Holm)",
        ["Variable", "v0"],
        ".060",
    )
    assert table.note == (
        "Note. The p-values were adjusted for 60 tests by the Holm procedure. The cells hold these values, "
        "and in bold are the discoveries at a family-wise error rate of 5%."
    )
    ranked = manuscript_table(result, Extras(critical_values=True))
    assert (len(ranked.rows), ranked.rows[0][1:]) == (60, [".001", "1", ".00083", ".060", "No"])


def test_a_correlation_stays_beside_its_p_value():
    wide = (
        "X,Y,method,tail,n,r,low,high,p\nage,pain,pearson,two,30,0.52,.2,.7,.003\n"
        "age,mood,pearson,two,30,0.1,-.3,.4,.6\n"
    )
    table = manuscript_table(read(wide).adjust("lsu"))
    assert (table.header[-4:-1], table.rows[0][-4:-1]) == (["r", "p", "Adjusted p"], ["0.52", ".003", ".006"])
    spss = (
        ",,age,pain,mood\nage,Pearson Correlation,1,.52,-.10\n,Sig. (2-tailed),,.003,.600\n"
        "pain,Pearson Correlation,.52,1,.30\n,Sig. (2-tailed),.003,,.107\n"
        "mood,Pearson Correlation,-.10,.30,1\n,Sig. (2-tailed),.600,.107,\n"
    )
    table = manuscript_table(read(spss).adjust("lsu"))
    assert table.rows[0] == ["age", "", ".52 (.009)", "-.10 (.600)"]
    assert table.title == "Correlations, r, with adjusted p-values (Benjamini-Hochberg)"
