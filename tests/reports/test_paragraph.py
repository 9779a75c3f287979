"""The words that a scientist will publish."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, ttest_ind

import fdrcore
from fdrcore.diagnostics.blocking import CONFIRMABLE
from fdrcore.diagnostics.notices import BLOCKING
from fdrcore.reports.extras import filter_by_effect, local_fdr_sentence
from fdrcore.reports.recipes import adjust_snippet
from fdrcore.reports.saving import download
from fdrcore.reports.sentences import answer
from tests.tables.files import codes, read


def test_the_methods_paragraph_states_what_was_done():
    data = fdrcore.read_table(b"p\n0.001\n0.002\nNA\n0.04\n", n_tests=10)
    result = data.adjust("br2s", 0.1)
    paragraph = fdrcore.methods_paragraph(data, result)
    facts = [
        "10 tests",
        "(FDR) of 10%",
        "λ = 0.1",
        "Blanchard and Roquain, 2009",
        fdrcore.__version__,
        "1 row",
    ]
    for fact in [*facts, "3 smallest", "2 discoveries", "p-value 0.002", "proved for independent"]:
        assert fact in paragraph
    assert "@article{blanchard2009," in fdrcore.bibtex(data, result)
    top_hits = fdrcore.read_table(b"p\n" + b"0.001\n" * 30)
    assert fdrcore.methods_paragraph(top_hits, top_hits.adjust()).startswith("[Do not publish yet.")
    assert "family-wise" in fdrcore.methods_paragraph(data, data.adjust("holm"))


def paragraph(content, method="lsu", **options):
    data = read(content, **options)
    return fdrcore.methods_paragraph(data, data.adjust(method))


def null_genes():
    rng = np.random.default_rng(0)
    first, second = rng.normal(size=(2, 4, 3000))
    p, change = ttest_ind(first, second).pvalue, first.mean(0) - second.mean(0)
    depth = rng.lognormal(3, 2, 3000)
    columns = {
        "pvalue": p,
        "log2FC": abs(change),
        "score": abs(change),
        "large": abs(change) > 1,
        "significant": rng.random(3000) < 0.5,
        "baseMean": depth,
        "lfcSE": rng.random(3000) + 0.1,
        "padj": np.where(depth > 5, false_discovery_control(p), np.nan),
        "status": np.where(depth > 5, "OK", "NOTEST"),
    }
    return pd.DataFrame(columns).to_csv(index=False)


GENES = null_genes()


@pytest.mark.parametrize(
    "options",
    [
        {"weights": "log2FC"},
        {"weights": "lfcSE"},
        {"importance": "score"},
        {"where": ("large", "True")},
        {"where": ("significant", "True")},
        {"by": "significant"},
    ],
)
def test_a_choice_made_from_the_outcome_is_caught_by_name_or_values(options):
    data = read(GENES, **options)
    assert codes(data).count("outcome-dependent") == 1
    assert read(GENES, **options | data.notices[0].remedies[0].changes).notices == ()


@pytest.mark.parametrize(
    "options",
    [{"weights": "baseMean"}, {"present": "padj"}, {"where": ("status", "OK")}],
)
def test_the_usual_filters_and_weights_pass_with_their_condition(options):
    assert "outcome-dependent" not in codes(read(GENES, **options))
    assert "independent of the p-values of the true null" in paragraph(GENES, **options)


IN_DOUBT = {
    "p-mismatch": ("z,p\n0.3,.01\n0.9,.04\n1.4,.2\n2.1,.4\n2.6,.8\n", {}),
    "cut-list": ("p\n" + "0.001\n" * 30, {}),
    "filler-zeros": ("p\n" + "0\n" * 200 + "".join(f"{at / 301}\n" for at in range(1, 301)), {}),
    "already-adjusted": ("padj\n0.01\n0.5\n", {}),
    "maybe-correlations": (",a,b,c\na,1,.2,.01\nb,.2,1,.7\nc,.01,.7,1\n", {}),
    "log-base": ("logP\n-3\n-0.2\n", {}),
    "outcome-dependent": (GENES, {"weights": "log2FC"}),
    "covariate-rows": (
        "SNP,TEST,P\n" + "".join(f"s{at},ADD,.{at}\ns{at},AGE,.001\n" for at in range(1, 9)),
        {},
    ),
    "mirrored-pairs": ("x,y,p\na,b,.01\nb,a,.01\na,c,.6\nc,a,.6\nb,c,.2\nc,b,.2\n", {}),
    "guessed-pi0": ("p\n0.3\n0.8\n", {}),
}


@pytest.mark.parametrize("code", BLOCKING)
def test_a_doubt_reaches_the_headline_the_paragraph_and_the_report(code):
    (content, options), method = IN_DOUBT[code], "oracle:pi0=0.05" if code == "guessed-pi0" else "lsu"
    data = read(content, **options)
    result = data.adjust(method)
    assert answer(result).startswith("No answer yet")
    assert "--" not in (text := fdrcore.methods_paragraph(data, result))
    assert text.startswith("[Do not publish yet.")
    assert "are discoveries" not in download("html", result).decode()
    assert adjust_snippet(result).startswith("# [Do not publish yet.")
    compile(adjust_snippet(result), "snippet", "exec")
    book = openpyxl.load_workbook(io.BytesIO(download("xlsx", result)))
    assert book.sheetnames == ["Results", "Do not publish yet"]
    if code in CONFIRMABLE:
        text = paragraph(content, method, confirm=code, **options)
        assert ("Do not publish" in text, "We confirmed" in text) == (False, True)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("<.001", "One p-value given as an upper bound was set to that bound"),
        (".000", "One p-value rounded to zero"),
        (">.2", "One p-value given as a lower bound was set to 1"),
        ("1e-400", "One p-value too small for floating point was set to 5 × 10⁻³²⁴"),
        ("ns", "(ns) was set to 1"),
        ("0", "Of the p-values, 1 was exactly 0"),
    ],
)
def test_only_the_kinds_of_cell_that_occur_are_described(cell, words):
    text = paragraph(f"p\n{cell}\n0.123456789\n0.6\n")
    assert (words in text, text.count("One p-value") + text.count("exactly 0")) == (True, 1)


def test_no_proportion_above_one_and_no_claim_for_the_pooled_list():
    assert "proportion" not in (text := paragraph("p\n0.6\n0.7\n0.9\n", "storey:lam=0.5"))
    assert "stricter than Benjamini-Hochberg" in text
    assert "for comparison with 0.05 only" in paragraph("p\n0.01\n0.7\n", "storey")
    assert "pooled list of discoveries is not controlled" in paragraph(
        "g,p\na,.1\na,.2\nb,.3\nb,.4\n", by="g"
    )


def test_the_q_value_is_called_an_estimate():
    text = paragraph(GENES, "qvalue")
    assert ("at an estimated false discovery rate (FDR) of 5%" in text, "is proved for" in text) == (
        True,
        False,
    )


@pytest.mark.parametrize("options", [{}, {"n_tests_each": 50}, {"weights": "w"}, {"covariate": "w"}])
def test_each_way_out_of_many_families_works_and_keeps_every_test(options):
    content = "g,w,p\n" + "".join(f"g{at},1,{0.3 if at else 1e-5}\ng{at},2,0.9\n" for at in range(30))
    data = read(content, by="g", **options)
    (notice,) = (one for one in data.adjust("lsu").notices if one.code == "many-families")
    for remedy in notice.remedies:
        assert read(content, **{"by": "g", **options, **remedy.changes}).adjust("lsu").m == data.m


def test_nothing_is_vouched_for_while_the_result_is_in_doubt():
    content = "logFC,padj\n" + "".join(f"2,{(at / 300) ** 8}\n" for at in range(1, 301))
    for confirm in (None, "already-adjusted"):
        result = read(content, confirm=confirm).adjust("lsu")
        assert ("real effects" in filter_by_effect(result, "logFC", 1).sentence) == bool(confirm)
        assert bool(local_fdr_sentence(result)) == bool(confirm)


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("custom:points=0.5x1_1x2", "no guarantee, by a step-up procedure with thresholds α·c(i/m)"),
        ("custom:points=0.5x1_1x2", "through (0, 0), (0.5, 1) and (1, 2)"),
        ("tsbky", "by the original Benjamini-Krieger-Yekutieli procedure ("),
        ("brdep", "by the Blanchard-Roquain procedure for dependence with κ = 2"),
    ],
)
def test_the_procedure_is_named_as_it_was_run(method, words):
    text = paragraph("p\n0.01\n0.7\n", method)
    assert (words in text, "no correction" in text) == (True, False)


def test_weighted_benjamini_hochberg_is_not_passed_off_as_the_plain_one():
    data = read(GENES, covariate="baseMean")
    assert "λ" not in fdrcore.methods_paragraph(data, data.adjust("lsu"))
    assert "cross-weighting" in fdrcore.methods_paragraph(data.adjust("lsu")).lower()


def test_the_paragraph_records_only_what_bears_on_the_result():
    text = paragraph("p\n0.01\n0.7\n", "storey", n_tests=50, confirm=["cut-list", "guessed-pi0"])
    assert ("all the tests made" in text, "was known" in text, "confirmed the total" in text) == (0, 0, 1)
    assert "Some p-values were computed from −log10 p" in paragraph(
        "p,LOG10P\n0.01,3\n0.7,0.2\n", column=["p", "LOG10P"]
    )
    rich = "w,p\n" + "1,0.001\n" * 8 + "2,0.9\n"
    assert "the weighted proportion of true null" in paragraph(rich, "storey", weights="w")
    assert "were not weighted" in paragraph(rich, covariate="w")
