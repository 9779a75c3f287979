"""Tables for a paper, and files in their own shape."""

import csv
import hashlib
import io
import re
from datetime import date

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore.reports.extras import Extras
from fdrcore.reports.manuscript import manuscript_table
from fdrcore.reports.saving import download
from tests.samples import gaussian
from tests.tables.files import codes, read, workbook

PASTED = (
    "Outcome\tt\tp\nMood\t2.9\t.006\nSleep\t4.1\t< .001\nPain\t0.2\tns\nGrip\t2.1\t.04\nRecall\t2.2\t.039\n"
)
RANKS = Extras(critical_values=True)


def test_a_short_table_keeps_its_order_and_shows_ranks_on_request():
    data = read(PASTED)
    assert manuscript_table(data.adjust("lsu")).header == ["Outcome", "t", "p", "Adjusted p", "Discovery"]
    table = manuscript_table(data.adjust("lsu"), RANKS)
    assert [table.header, *table.rows] == [
        ["Outcome", "t", "p", "Rank", "Critical value", "Adjusted p", "Discovery"],
        ["Mood", "2.9", ".006", "2", ".0200", ".015", "Yes"],
        ["Sleep", "4.1", "< .001", "1", ".0100", "< .005", "Yes"],
        ["Pain", "0.2", "ns", "5", ".0500", "ns", "No"],
        ["Grip", "2.1", ".04", "4", ".0400", ".050", "Yes"],
        ["Recall", "2.2", ".039", "3", ".0300", ".050", "Yes"],
    ]
    assert "ranked before one that meets its critical value" in table.note
    assert manuscript_table(data.adjust("lsu"), Extras(leading_zero=True)).rows[1][2] == "< 0.001"


def number(text):
    """Just under a bound."""
    text = text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")).replace(" × 10", "e")
    return float(text[2:]) * (1 - 1e-9) if text[0] in "<≤" else float(text)


@pytest.mark.parametrize("method", ["lsu", "storey", "holm"])
def test_no_rounded_value_contradicts_its_decision(method):
    rng = np.random.default_rng(0)
    for _ in range(40):
        alpha, m = rng.choice([0.05, 0.01, 0.001, 0.0005]), rng.integers(2, 30)
        near = (
            alpha
            * rng.integers(1, m + 1, m)
            / m
            * (1 + rng.choice([0, 1e-5, -1e-5, 0.004, -0.004, 3, -0.999], m))
        )
        data = read("\n".join(["p", *map(str, near)]))
        result = data.adjust(method, alpha)
        for at, (_, p, _, critical, adjusted, decision) in enumerate(manuscript_table(result, RANKS).rows):
            assert (number(adjusted) <= alpha) == (decision == "Yes") == result.rejected[at]
            assert (number(p) <= number(critical) * (1 + 2e-12)) == (
                near[at] <= result.threshold[at] * (1 + 1e-12)
            )
            assert adjusted[0] == "<" or number(adjusted) == pytest.approx(
                result.adjusted[at], rel=0.05, abs=5.01e-4
            )


def test_the_word_file_has_the_table_the_paragraph_and_the_references(tmp_path):
    data = read(PASTED.replace("Mood", "Mo\x0bod"))
    fdrcore.save(path := tmp_path / "out.docx", data, result := data.adjust("lsu"))
    document = docx.Document(path)
    text = "\n".join(line.text for line in document.paragraphs)
    assert fdrcore.methods_paragraph(data, result) in text
    assert "Controlling the false discovery rate" in text
    assert [cell.text for cell in document.tables[0].rows[2].cells][:3] == ["Sleep", "4.1", "< .001"]
    np.testing.assert_array_equal(fdrcore.read_table(path).p, data.p)


MATRIX = ",a,b,c\na,-,0.02,<0.001\nb,0.02,-,0.6\nc,<0.001,0.6,-\n"


def rows_of(content):
    return list(csv.reader(content.decode("utf-8-sig").splitlines()))


def test_a_matrix_comes_back_as_a_matrix():
    data = read(MATRIX)
    result = data.adjust("lsu")
    expected = [
        ["adjusted_lsu", "a", "b", "c"],
        ["a", "-", "0.03", "<0.003"],
        ["b", "0.03", "-", "0.6"],
        ["c", "<0.003", "0.6", "-"],
    ]
    assert rows_of(content := download("csv", result)) == expected
    assert "already-adjusted" in codes(read(content))
    sheet = openpyxl.load_workbook(io.BytesIO(download("xlsx", result))).active
    assert [(cell.value, cell.font.b) for cell in sheet[3]][1::2] == [(0.03, True), (0.6, False)]
    assert manuscript_table(result).rows[0] == ["a", "", ".030", "< .003"]
    assert rows_of(download("csv", result, Extras(discoveries_only=True)))[1][:2] == ["a × b", "0.02"]


def test_a_regression_table_keeps_its_estimates():
    data = read("term,model\nage,0.5 (0.01)\nsex,0.1 (0.4)\np-values in parentheses\n")
    assert rows_of(download("csv", data.adjust("lsu")))[1:] == [
        ["age", "0.5 (0.02)"],
        ["sex", "0.1 (0.4)"],
    ]


def test_several_columns_each_get_their_own_and_sheets_stay_sheets():
    data = read("id,p_a,p_b\nx,0.01,0.5\ny,0.2,0.02\n", column=["p_a", "p_b"])
    table = pd.read_csv(io.BytesIO(download("csv", data.adjust("lsu"))))
    assert table[["adjusted_lsu_p_a", "adjusted_lsu_p_b"]].to_numpy().ravel() == pytest.approx(
        false_discovery_control([0.01, 0.5, 0.2, 0.02])
    )
    data = read(
        workbook({"Liver": [["id", "p"], ["x", "0.01"]], "Lung": [["id", "p"], ["y", "0.3"]]}), table="all"
    )
    book = openpyxl.load_workbook(io.BytesIO(download("xlsx", data.adjust("lsu"))))
    assert {sheet.title: sheet["C2"].value for sheet in book} == {"Liver": 0.02, "Lung": 0.3}
    assert [row[:2] for row in rows_of(download("csv", data.adjust("lsu")))] == [
        ["table", "id"],
        ["Liver", "x"],
        ["Lung", "y"],
    ]


@pytest.fixture(scope="module")
def genes():
    p = gaussian(np.random.default_rng(0), 600)
    columns = {
        "gene": [f"g{at}" for at in range(600)],
        "organ": ["lung", "skin"] * 300,
        "logFC": np.linspace(-3, 3, 600),
        "p": p,
    }
    return pd.DataFrame(columns)


def test_ranks_the_local_fdr_and_a_filtered_list(genes, tmp_path):
    data = read(genes.to_csv(index=False))
    result, path, more = data.adjust("lsu"), tmp_path / "out.csv", {"local_fdr": True, "narrow": ("logFC", 2)}
    fdrcore.save(path, data, result, working=True, **more)
    table = pd.read_csv(path)
    assert table["threshold_lsu"].tolist() == pytest.approx((0.05 * genes["p"].rank() / 600).tolist())
    assert table["rank"].tolist() == genes["p"].rank().tolist()
    assert table["local_fdr"].tolist() == pytest.approx(result.local_fdr)
    kept = result.rejected & (genes["logFC"].abs() >= 2)
    assert table["narrowed_lsu"].tolist() == kept.tolist()
    paragraph = fdrcore.methods_paragraph(data, result, **more)
    real = fdrcore.explore.true_discoveries(genes["p"], kept)
    assert all(
        words in paragraph for words in (f"at least {real} of them", "does not carry over", "an estimate")
    )
    assert {"goeman2019", "strimmer2008"} <= set(
        re.findall(r"@article{(\w+)", fdrcore.bibtex(data, result, **more))
    )
    with pytest.raises(fdrcore.InputError, match="at least 200 tests"):
        fdrcore.save(path, short := read(PASTED), short.adjust(), local_fdr=True)


def test_the_report_names_its_file_and_folds_the_long_table(genes):
    data = read(content := genes.to_csv(index=False).encode(), by="organ")
    report = download("html", data.adjust("lsu")).decode().partition("<body>")[2]
    for part in (hashlib.sha256(content).hexdigest(), str(date.today().year), "<th>organ</th><th>logFC</th>"):
        assert part in report
    assert (
        re.sub("<details>.*?</details>", "", report, flags=re.DOTALL).count("<tr>")
        < 30
        < report.count("<tr>")
    )


def test_the_note_says_what_was_done_and_no_more():
    def note(content, method, **options):
        data = read(content, **options)
        return manuscript_table(data.adjust(method), RANKS).note

    assert "adjusted for 90 tests by the Storey procedure with λ = 0.5" in note(
        PASTED, "storey:lam=0.5", n_tests=90
    )
    assert note(PASTED, "uncorrected").startswith("Note. The p-values were not adjusted.")
    assert "stops at the first" in note("p\n0.03\n0.04\n", "holm")
    assert "stops at the first" not in note("w,p\n0,0\n1,0.0123456789\n", "lsu", weights="w")


def test_the_filter_and_the_local_fdr_speak_of_the_guarantee_that_there_is(genes):
    def text(method, **options):
        data = read(genes.to_csv(index=False), **options)
        return fdrcore.methods_paragraph(data, data.adjust(method), local_fdr=True, narrow=("logFC", 2))

    assert ("holds for any part" in text("holm"), "Goeman" in text("holm")) == (True, False)
    assert "guarantee for the whole list" not in text("holm") + text("uncorrected") + text("qvalue")
    assert ("list as a whole" in text("lsu"), "list as a whole" in text("lsu", by="organ")) == (True, False)


def test_a_stand_in_is_never_printed_as_the_p_value():
    data = read("p\n0\n1e-400\n>0.05\n" + "0.00123456789\n" * 60)
    rows = manuscript_table(data.adjust("storey")).rows
    assert [rows[at][1] for at in (0, 1, -1)] == ["0", "< 5 × 10⁻³²⁴", ">0.05"]


@pytest.mark.parametrize(
    ("rows", "part", "corner"),
    [
        ("a,,.01,.2\nb,.03,,.04\nc,.5,.02,\n", "upper", "adjusted_lsu above the diagonal"),
        ("a,,.01,.2\nb,.03,,.04\nc,.5,.02,\n", "lower", "adjusted_lsu below the diagonal"),
        ("a,,.01,.2\nb,.03,,.04\nc,.5,.02,\n", "all", "adjusted_lsu"),
        ("a,,.01,.2\nb,,,.04\nc,,,\n", "upper", "adjusted_lsu"),
    ],
)
def test_the_corner_says_which_triangle_was_adjusted(rows, part, corner):
    data = read(",a,b,c\n" + rows, matrix=part)
    assert rows_of(download("csv", data.adjust("lsu")))[0][0] == corner


def test_methods_that_rank_differently_each_give_their_rank(tmp_path):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"baseMean": np.arange(3000) + rng.normal(0, 900, 3000), "p": gaussian(rng, 3000)})
    data = read(table.to_csv(index=False), covariate="baseMean")
    results = data.adjust("lsu"), data.adjust("storey:lam=0.5")
    fdrcore.save(path := tmp_path / "out.csv", data, *results, working=True)
    assert pd.read_csv(path)["rank_2"].tolist() == results[1].rank.tolist()


def test_a_cell_that_says_ns_keeps_its_text():
    data = read("trait;test\na;t = 2.9, p = .01\nb;t = 1.0, ns\nc;t = 2.2, p = .5\n")
    assert download("tsv", data.adjust("lsu")).decode().splitlines()[1:3] == [
        "a\tt = 2.9, p = 0.03",
        "b\tt = 1.0, ns",
    ]


def test_section_headings_are_not_missing_tests_and_can_be_families():
    content = "Outcome\tp\td\nPrimary\t\t\nMood\t.02\t0.6\nSecondary\t\t\nPain\t.04\t0.5\nGrip\t.7\t0.1\n"
    data = read(content)
    result = data.adjust("lsu")
    assert (data.notices, "left out" in fdrcore.methods_paragraph(data, result)) == ((), False)
    assert [row[0] for row in manuscript_table(result).rows] == [
        "Primary",
        "Mood",
        "Secondary",
        "Pain",
        "Grip",
    ]
    families = read(content, separately=True).adjust("lsu").families
    assert families[["family", "tests", "discoveries"]].to_numpy().tolist() == [
        ["Primary", 1, 1],
        ["Secondary", 2, 0],
    ]


def test_the_users_layout_is_kept():
    data = read("Outcome\tt\tp\td\nMood\t2.4\t.02\t0.6\nPain\t0.3\t.7\t0.1\n")
    table = manuscript_table(data.adjust("lsu"))
    assert (table.header[:5], table.rows[0][:4]) == (
        ["Outcome", "t", "p", "d", "Adjusted p"],
        ["Mood", "2.4", ".02", "0.6"],
    )
    data = read("\t1\t2\t3\n1. Age\t—\t\t\n2. Pain\t.01\t—\t\n3. Mood\t.5\t.2\t—\n")
    assert [row[0] for row in manuscript_table(data.adjust()).rows] == ["1. Age", "2. Pain", "3. Mood"]
