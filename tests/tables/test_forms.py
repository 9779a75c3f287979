"""One small table, written every way that people write tables, always gives the same p-values."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from fdrcore import InputError
from tests.tables import files
from tests.tables.files import read, workbook, zipped

P = [0.001, 1.19e-10, 0.5, np.nan, 0.97]
ROWS = [
    ["gene", "logFC", "pvalue", "padj"],
    ["Tp53", "1.5", "0.001", "0.002"],
    ["Müller", "-2.25", "1.19E-10", "4.8E-10"],
    ["NA", "0.1", "0.5", "0.67"],
    ["SEPT2", "0.3", "NA", "NA"],
    ["007", "-0.01", "0.97", "0.97"],
]


def text(separator=",", end="\n", rows=ROWS):
    return "".join(separator.join(row) + end for row in rows)


def ods():
    rows = "".join(
        "<table:table-row>"
        + "".join(
            f'<table:table-cell office:value-type="string"><text:p>{c}</text:p></table:table-cell>'
            for c in row
        )
        + "</table:table-row>"
        for row in ROWS
    )
    return files.ods(rows)


HEADER, BODY = text(rows=ROWS[:1]), text(rows=ROWS[1:])
FORMS = {
    "comma": text(),
    "tab": text("\t"),
    "pipe": text("|"),
    "comma and space": text(", "),
    "semicolon": text(";"),
    "decimal commas": text(";").replace(".", ","),
    "decimal commas with tabs": text("\t").replace(".", ","),
    "decimal commas with spaces": text(" ").replace(".", ","),
    "decimal commas in quotes": text(rows=[[f'"{cell.replace(".", ",")}"' for cell in row] for row in ROWS]),
    "aligned": text(" ", " \n", [[cell.rjust(10) for cell in row] for row in ROWS]),
    "aligned, spaces in names": text(
        "", "\n", [[cell.replace("Tp53", "Tp 53 a").ljust(12) for cell in row] for row in ROWS]
    ),
    "single spaces, spaces in names": text(" ")
    .replace("Tp53", "tumour protein p53")
    .replace("SEPT2", "septin two"),
    "crlf": text(end="\r\n"),
    "cr": text(end="\r"),
    "cr cr lf": text(end="\r\r\n"),
    "no last line break": text().rstrip(),
    "bom": text().encode("utf-8-sig"),
    "utf-16": text("\t", "\r\n").encode("utf-16"),
    "utf-16 without a mark": text("\t").encode("utf-16-be"),
    "cp1252": text().encode("cp1252"),
    "gzip": gzip.compress(text().encode()),
    "gzip in parts": gzip.compress(HEADER.encode()) + gzip.compress(BODY.encode()),
    "zip": zipped({"a/table.txt": text(), "__MACOSX/a/._table.txt": "x"}),
    "title": "Table 2: p-values for 5 genes, adjusted\n\n" + text(),
    "title padded by a spreadsheet": "Results,,,\nThreshold,0.05,,\n,,,\n" + text(),
    "comments": "# made on 2024-01-02; p-value, two-sided\n" * 300 + text(),
    "two header rows": ",treated,,\n" + text(),
    "sep line": "sep=;\n" + text(";"),
    "blank lines": text(end="\n\n"),
    "a line of spaces": HEADER + BODY.replace("\n", "\n   \n", 1),
    "markdown fence": f"```csv\n{text()}```\n",
    "footnotes": text() + "\n* significant, at 5%\nData from three runs, pooled\n",
    "padded footnote": text() + ",,,\nData from three runs,,,\n",
    "trailing separators": text(end=",\n"),
    "trailing separators under the header": HEADER + text(end=",\n", rows=ROWS[1:]),
    "trailing separator in the header": text(end=",\n", rows=ROWS[:1]) + BODY,
    "short header": text("\t").removeprefix("gene\t"),
    "short header with spaces": text(" ").removeprefix("gene "),
    "hash header": "##fileformat=x\n#" + text("\t"),
    "annotation rows": text("\t", rows=[ROWS[0], ["#!{Type}T", "N", "N", "N"], *ROWS[1:]]),
    "repeated and empty names": text().replace("gene,logFC", "padj,"),
    "line break in a cell": text().replace("Tp53", '"Tp53,\nor p53"'),
    "stray quotation mark": text("\t").replace("Tp53", '"5 prime'),
    "xlsx": workbook({"Sheet1": ROWS}),
    "xlsx, later sheet": workbook(
        {"About": [["Read me"]], "Empty": [], "DE": [["Table S2"], [], *ROWS]}, (1, 2)
    ),
    "ods": ods(),
    "parquet": pd.DataFrame({"gene": [row[0] for row in ROWS[1:]], "pvalue": P}).to_parquet(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_p_values(form):
    data = read(FORMS[form])
    assert data.column == "pvalue"
    np.testing.assert_array_equal(data.p, P)
    assert data.tests.table.columns[0].to_pylist()[1:3] == ["Müller", "NA"]
    assert [notice.code for notice in data.notices] == ["missing"]


@pytest.mark.parametrize(
    "pasted",
    [
        "0.01\n0.2\n0.03",
        "0,01\n0,2\n0,03",
        "0.01,\n0.2,\n0.03",
        "p\n0.01\n0.2\n0.03",
        "sep=,\n0.01\n0.2\n0.03",
        "```\n0.01\n0.2\n0.03\n```",
        "My results\n\nx\n0.01\n0.2\n0.03",
        "0.01, 0.2, 0.03",
        "0.01,0.2,0.03",
        "0.01 0.2 0.03",
        "0.01\t0.2\t0.03",
        "0,01; 0,2; 0,03",
        "0,01, 0,2, 0,03",
        "0,01 0,2 0,03",
        "p = .01, p = .2, p = .03",
        "p = .01\np = .2\np = .03",
        "1 × 10^-2\n2 × 10^-1\n3 × 10^-2",
        "0.01, 0.2,\n0.03",
        "c(0.01, 0.2, 0.03)",
        "[0.01, 0.2, 0.03]",
        "[1] 0.01 0.20\n[3] 0.03",
        "> res$p\n[1] 0.01 0.20\n[3] 0.03",
        "[np.float64(0.01), np.float64(0.2), np.float64(0.03)]",
        "a    0.01\nb    0.20\nc    0.03\nName: pval, dtype: float64",
        "a 1 %\nb 20 %\nc 3 %",
        "|term | p|\n|:---|---:|\n|a | 0.01|\n|b | 0.20|\n|c | 0.03|",
        "# A tibble: 3 × 2\n  term  p.value\n  <chr>   <dbl>\n1 a        0.01\n2 b        0.2\n3 c        "
        "0.03",
        # Names that look like notes or comments.
        "outcome,p\n# of visits,0.01\nbmi,0.2\nSource: income,0.03",
        "allele,p\n*A,0.01\n*B,0.2\n*C,0.03",
        "mouse,p\n#1,0.01\n#2,0.2\n#3,0.03",
        # One heading too few, at either end.
        "gene\tp\tSE\na\t0.01\t0.5\t*\nb\t0.2\t0.7\t\nc\t0.03\t0.9\t*",
        "logFC\tPValue\tnote\na\t0.5\t0.01\t\nb\t0.7\t0.2\t\nc\t0.1\t0.03\t",
        "logFC\tPValue\tFDR\t\na\t0.5\t0.01\t0.03\nb\t0.7\t0.2\t0.2\nc\t0.1\t0.03\t0.04",
        "SNP\tP\nrs1\t0.01\t0.5\nrs2\t0.2\t0.7\nrs3\t0.03\t0.9",
        "Call:\nlm(y ~ a + b)\n\nResiduals:\n  Min  Max\n -0.5  0.4\n\nCoefficients:\n"
        "            Estimate Std. Error t value Pr(>|t|)\n"
        "(Intercept)   1.5000     0.5000   3.000     0.01 *\n"
        "a             0.3000     0.2000   1.500     0.20\n"
        "b             0.9000     0.4000   2.250     0.03 *\n"
        "---\nSignif. codes:  0 ‘***’ 0.001\n\nF-statistic: 4.1 on 2 and 9 DF,  p-value: 0.04",
        "------------------------------------------\n"
        "     y | Coefficient  Std. err.      t    P>|t|\n"
        "-------+----------------------------------\n"
        "     a |   .5123456   .1234567    3.10   0.010\n"
        "     b |   .2123456   .1634567    1.30   0.200\n"
        " _cons |   1.123456   .4534567    2.50   0.030\n"
        "------------------------------------------",
        "pvalue\t0.01\t0.2\t0.03",
        "A\t0.01\nB b\t0.2\nC\t0.03",
        "A 0.01\nB 0.2\nC 0.03",
        "kinase 2 alpha 0.01\nB 0.2\nlong name 0.03",
        "1,0.01\n2,0.2\n3,0.03",
        "A\tB\tC\n0.01\t0.2\t0.03",
        "gene,A,B,C\np,0.01,0.2,0.03",
        ",0\n0,0.01\n1,0.2\n2,0.03",
        '"","x"\n"1",0.01\n"2",0.2\n"3",0.03',
    ],
)
def test_pasted_values(pasted):
    assert read(pasted + "\n").p.tolist() == [0.01, 0.2, 0.03]


def test_a_single_value():
    assert read("0.04").p.tolist() == read("0,04").p.tolist() == read("gene,p\nA,0.04").p.tolist() == [0.04]


def test_a_blank_in_a_lone_column_keeps_its_place():
    np.testing.assert_array_equal(read("p\n\n0.1\n\n0.3\n\n").p, [np.nan, 0.1, np.nan, 0.3])


def test_the_coefficient_table_that_r_prints():
    data = read(
        "Coefficients:\n"
        "            Estimate Std. Error t value Pr(>|t|)    \n"
        "(Intercept) 12.50000    1.25000  10.000  < 2e-16 ***\n"
        "dose        -3.10000    0.62000  -5.000 1.12e-06 ***\n"
        "age          0.02000    0.01100   1.818   0.0712 .  \n"
        "sex          0.10000    0.40000   0.250   0.8029    \n"
        "---\n"
        "Signif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1\n"
    )
    assert (data.column, data.p.tolist()) == ("Pr(>|t|)", [2e-16, 1.12e-6, 0.0712, 0.8029])


def test_ambiguous_commas_are_asked_about():
    for ambiguous in ("0,01,0,2", "gene,p\nA,0,01\nB,0,2\n"):
        with pytest.raises(InputError, match="decimal='point'"):
            read(ambiguous)
    assert read("0,01,0,2", decimal="comma").p.tolist() == [0.01, 0.2]
    assert read("0,1,0,1", decimal="point").p.tolist() == [0, 1, 0, 1]


def test_guesses_can_be_overridden():
    assert read("0\n0.1\n0.2\n").m == 3
    assert read("0\n0.1\n0.2\n", header_row=1).m == 2
    assert read("name,p\nŁódź,0.1\n".encode("cp1250"), encoding="cp1250").tests.names_of(np.array([0])) == [
        "Łódź"
    ]
    assert read("a|b,p\n0.5|0.25,0.1\n", separator="comma").p.tolist() == [0.1]
    book = workbook({"One": ROWS, "Two": [["p"], ["0.25"]]})
    assert "several-sheets" in [notice.code for notice in read(book).notices]
    assert read(book, sheet="Two").p.tolist() == [0.25]


def test_cyrillic_code_page():
    names = ["рецептор инсулина", "фактор роста нервов", "белок теплового шока"]
    data = read(("название;p\n" + "".join(f"{name};0,5\n" for name in names)).encode("cp1251"))
    assert data.tests.table.columns[0].to_pylist() == names


def test_what_was_left_out_is_said():
    reading = read("A title\n" + text(";").replace(".", ",") + "\nNote: pooled\n").reading
    for part in ("5 rows", "semicolon", "decimal commas", "1 line of title", "1 footnote", "“pvalue”"):
        assert part in reading


def test_odd_rows_deep_in_a_large_file_keep_their_places():
    rows = [f"g{at},{at / 1e5},x" for at in range(100_000)]
    rows[70_000] += ",extra"
    rows[80_000] = "g80000,0.8"
    content = "gene,p,note\n" + "\n".join(rows) + "\n"
    with pytest.raises(InputError, match="row 70002"):
        read(content)
    data = read(content, skip_invalid=True)
    np.testing.assert_array_equal(
        data.p[1:], np.where(np.arange(100_000) == 70_000, np.nan, np.arange(100_000) / 1e5)[1:]
    )
    assert data.tests.table["note"][70_000].as_py() == "x,extra"
    assert [notice.code for notice in data.notices] == ["invalid", "short-rows", "bounds"]


def test_a_short_row_of_aligned_text_is_not_guessed_at():
    rows = "".join(f"s{at} 0.5 0.{at + 1} 0.9\n" for at in range(30))
    with pytest.raises(InputError, match="row 12"):
        read("snp beta p freq\n" + rows.replace("s10 0.5", "s10"))


def far_corner():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["p", 0.1])
        sheet.write(1_000_000, 16_000, 1)
    return file.getvalue()


REFUSED = {
    "empty": (b"", "empty"),
    "blank": (b" \n\n", "empty"),
    "header only": (HEADER, "no rows"),
    "binary": (np.random.default_rng(0).bytes(5000), "binary"),
    "zeros in gzip": (gzip.compress(bytes(10**7)), "binary"),
    "a zero byte": (text().replace("Tp", "T\0"), "binary zeros"),
    "web page": ("<!DOCTYPE html><html>404</html>", "web page"),
    "cut gzip": (gzip.compress(text().encode())[:-12], "cut short"),
    "cut xlsx": (FORMS["xlsx"][:-200], "cut short"),
    "cut xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "cut short"),
    "cut parquet": (FORMS["parquet"][:-50], "cut short"),
    "cut utf-16": (text().encode("utf-16")[:-1], "cut short"),
    "cut text": (text()[:-8], "cut short"),
    "open quotation mark": (text().replace("Müller", '"Müller'), "quotation mark"),
    "two files": (zipped({"a.csv": text(), "b.csv": text()}), "a.csv"),
    "stray far cell": (far_corner(), "stray cells"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_name_the_cause(case):
    content, cause = REFUSED[case]
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a": content})])
def test_the_unpacked_size_is_limited(pack, monkeypatch):
    content = b"0.5\n" * 3_000_000
    monkeypatch.setattr("fdrcore.tables.formats.packing._KEPT_WHILE_MEASURING", 2**22)
    assert read(pack(content)).m == 3_000_000
    monkeypatch.setattr("fdrcore.tables.limits._MOST_BYTES", 10**7)
    with pytest.raises(InputError, match="larger than the limit"):
        read(pack(content))


def test_damage_never_gives_a_traceback():
    rng = np.random.default_rng(0)
    forms = [form.encode() if isinstance(form, str) else form for form in FORMS.values() if len(form) < 9000]
    outcomes = set()
    for _ in range(1200):
        content = bytearray(forms[rng.integers(len(forms))])
        for _ in range(rng.integers(1, 5)):
            at = rng.integers(len(content) + 1)
            content[at : at + rng.choice([0, 1, 5, 60])] = bytes(
                rng.choice(list(b',;\t"\n\r #0.\xff'), rng.integers(3)).tolist()
            )
        try:
            outcomes.add(read(bytes(content), skip_invalid=True).m > 0)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_signs_that_stand_apart_keep_their_meaning():
    assert read("IL6 p = 0.01\nTNF p > 0.05\nCRP p < 0.001\n").p.tolist() == [0.01, 1, 0.001]
    assert read("a > 0.05\nb < 0.01\n").p.tolist() == [1, 0.01]


def test_a_last_name_without_a_p_value_is_a_row():
    np.testing.assert_array_equal(read("term,p\nage,0.01\nC reactive protein,\n").p, [0.01, np.nan])


def test_a_sheet_that_only_describes_the_columns_is_passed_over():
    about = [["Column", "Description"], ["pvalue", "Wald test p-value"], ["padj", "BH adjusted"]]
    assert read(workbook({"About": about, "Data": ROWS})).tests.table.sheet == "Data"


def test_decimal_commas_that_could_all_be_thousands():
    assert read("g;LOG10P\na;2,000\nb;1,301\n").p == pytest.approx([0.01, 0.05], rel=1e-4)
    with pytest.raises(InputError, match="1,301"):
        read("p\tw\n0.5\t1,301\n0.25\t2\n", weights="w")


def test_a_first_zero_that_may_be_a_heading_is_pointed_out():
    assert "pandas" in read("0\n0.52\n0.2\n").notices[0].message
