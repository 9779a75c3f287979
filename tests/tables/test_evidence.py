"""What the rest of a table reveals about its tests."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

from tests.samples import gaussian
from tests.tables.files import codes, read, values

P = gaussian(np.random.default_rng(0), 900, pi0=0.8)


def table(float_format=None, **columns):
    return pd.DataFrame(
        {"gene": [f"g{at}" for at in range(len(next(iter(columns.values()))))], **columns}
    ).to_csv(index=False, float_format=float_format)


def remedied(content, code, **options):
    data = read(content, **options)
    (notice,) = [notice for notice in data.notices if notice.code == code]
    return notice.message, read(content, **options | notice.remedies[0].changes)


@pytest.mark.parametrize(
    ("log", "scale"), [(np.log, "ln"), (np.log10, "log10"), (lambda p: -np.log(p), "negln")]
)
def test_a_plain_column_shows_the_base_of_a_more_exact_log_column(log, scale):
    data = read(table(**{"P-value": 10.0 ** np.ceil(np.log10(P)), "Log P-value": log(P)}))
    assert (data.column, data.scale, data.notices) == ("Log P-value", scale, ())
    assert data.p == pytest.approx(P)


def test_a_lone_log_column_of_unknown_base():
    content = table(logP=np.log(P))
    assert (read(content).scale, codes(read(content))[0]) == ("log10", "log-base")
    assert read(content, scale="ln").p == pytest.approx(P)
    assert "scale" not in read(content).tests.provenance.keywords
    assert read(table(ln_p=np.log(P))).notices == ()


def test_an_adjusted_column_shows_the_raw_one():
    noise = np.random.default_rng(1).random(len(P))
    assert read(table(share=noise, observed=P, fdr=false_discovery_control(P))).column == "observed"


@pytest.mark.parametrize("digits", [None, "%.4g"])
@pytest.mark.parametrize("adjusted", [false_discovery_control(P), np.minimum(900 * P, 1)])
def test_an_adjusted_column_shows_the_total(adjusted, digits):
    top = np.argsort(P)[:150]
    message, whole = remedied(table(digits, p=P[top], padj=adjusted[top]), "cut-list")
    assert ("900 tests" in message, whole.m, whole.notices) == (True, 900, ())
    assert "cut-list" not in codes(read(table(digits, p=P, padj=adjusted)))


def test_rows_that_test_covariates():
    rows = [
        f"rs{at},{test},{p}"
        for at in range(8)
        for test, p in (("ADD", (at + 1) / 9), ("AGE", 1e-6), ("PC1", 0.3))
    ]
    content = "\n".join(["SNP,TEST,P", *rows])
    message, main = remedied(content, "covariate-rows")
    assert ("where=('TEST', 'ADD')" in message, main.m, codes(main)) == (True, 8, ["filtered"])


def test_an_intercept_is_mentioned():
    _, without = remedied("term,p\n(Intercept),1e-9\ndose,0.03\nsex,0.5\n", "intercepts")
    assert (values(without), without.notices) == ([0.03, 0.5], ())


@pytest.mark.parametrize("selves", [False, True])
def test_pairs_listed_both_ways(selves):
    pairs = dict(zip(itertools.combinations("abcde", 2), P[:10], strict=True))
    rows = [
        f"{a},{b},{pairs.get((a, b)) or pairs.get((b, a), 0)}"
        for a in "abcde"
        for b in "abcde"
        if selves or a != b
    ]
    _, once = remedied("\n".join(["x,y,p", *rows]), "mirrored-pairs")
    assert (values(once), once.notices) == (sorted(P[:10]), ())


def test_alleles_in_both_orders_are_not_mirrored_pairs():
    rng = np.random.default_rng(0)
    first, second = np.array([rng.choice(list("ACGT"), 2, replace=False) for _ in P]).T
    assert read(table(A1=first, A2=second, p=P)).notices == ()


@pytest.mark.parametrize(
    ("cells", "zero"),
    [
        ([".000", ".12345678"], 0.001),
        (["0", "0.25", "0.1234"], 0.0001),
        (["0", "0.12345678"], 0),
        (["0.0", "0.5"], 0),
    ],
)
def test_a_zero_made_by_rounding_is_a_bound(cells, zero):
    data = read("\n".join(["p", *cells]))
    assert (data.p[0], codes(data)) == (zero, ["bounds" if zero else "zeros"])


def test_footnote_letters_are_not_errors():
    assert read("trait,p\nx,.03a\ny,<.001b\nz,0.5^c\n").p.tolist() == [0.03, 0.001, 0.5]


def test_top_hits_of_several_clusters_need_a_total_for_each():
    top = np.concatenate([np.sort(gaussian(np.random.default_rng(seed), 900))[:40] for seed in range(3)])
    markers = {"p_val": top, "p_val_adj": 900 * top, "cluster": np.repeat([0, 1, 2], 40)}
    content = pd.DataFrame(markers | {"gene": [f"g{at % 47}" for at in range(120)]}).to_csv(index=False)
    message, whole = remedied(content, "cut-list")
    assert "900 tests in each of the 3 groups" in message
    assert (whole.adjust().families["tests"].tolist(), whole.notices) == ([900] * 3, ())
    assert whole.adjust("bonferroni").adjusted == pytest.approx(markers["p_val_adj"])
    assert codes(read(content, n_tests=900)) == ["cut-list"]
    assert codes(read(content, n_tests=2700)) == []


def test_the_implied_total_leaves_out_the_rows_that_it_does_not_count():
    adjusted = np.full(900, np.nan)
    adjusted[::2] = false_discovery_control(P[::2])
    top = np.argsort(P)[:250]
    content = table(p=P[top], padj=adjusted[top])
    _, whole = remedied(content, "cut-list")
    assert (whole.m, whole.adjust("lsu").n_rejected) == (450, (adjusted <= 0.05).sum())
    assert codes(read(content, n_tests=450)) == ["cut-list"]
    assert codes(read(content, n_tests=900)) == []


@pytest.mark.parametrize(
    ("last_rows", "flagged"),
    [
        ("Total,3.6,0.8272\n", ["“Total”, in row 7, is the sum"]),
        (",,\nAverage:,0.7,0.165\nMedian,0.3,0.013\n", ["row 8, is the mean", "row 9, is the median"]),
        ("Total,3.6,0.03\n", []),
        ("F,3.6,0.8272\n", []),
    ],
)
def test_a_total_or_average_under_the_tests_is_named(last_rows, flagged):
    rows = "gene,log2FC,p\nA,2.5,0.004\nB,0.1,0.21\nC,-1.2,0.013\nD,0.3,0.6\nE,1.9,0.0002\n"
    said = [notice.message for notice in read(rows + last_rows).notices if notice.code == "summary-row"]
    assert len(said) == len(flagged)
    assert all(words in message for words, message in zip(flagged, said, strict=True))


@pytest.mark.parametrize("options", [{"column": ["p_men", "p_women"]}, {"matrix": "all"}])
def test_an_average_under_several_columns_is_named_once(options):
    rows = "scale,p_men,p_women\na,.01,.2\nb,.02,.4\nc,.06,.9\nMean,.03,.5\n"
    assert codes(read(rows, **options)).count("summary-row") == 1
