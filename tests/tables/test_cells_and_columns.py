"""What a cell means, and which column holds the p-values."""

import numpy as np
import pytest

import fdrcore
from fdrcore import InputError
from fdrcore.tables.cells.columns import stacked, taken, text_column


def column(cells, name="p", **options):
    rows = "".join(f"g{at}\t{cell}\n" for at, cell in enumerate(cells))
    return fdrcore.read_table(f"gene\t{name}\n{rows}".encode(), **options)


def codes(data):
    return [notice.code for notice in data.notices]


@pytest.mark.parametrize(
    ("cell", "value", "notice"),
    [
        *(
            (cell, 1.2e-5, None)
            for cell in ("1.2e-5", "1.2 × 10^-5", "1.2x10-5", "1.2·10⁻⁵", "1.2e−05", "1.2D-05", "1,2E-5")
        ),
        *(
            (cell, 0.03, None)
            for cell in ("3%", "3 %", "p = .03", "P=0.03", "0.03*", " 0.03\u00a0", "'0.03", "0.03 (ns)")
        ),
        ("10^-5", 1e-5, None),
        ("1.0000000001", 1, None),
        *((cell, 0.001, "bounds") for cell in ("<0.001", "p < .001", "≤ 0.001", "<0,001")),
        ("< 2.2e-16 ***", 2.2e-16, "bounds"),
        *((cell, 1, "bounds") for cell in (">0.05", "ns", "N.S.", "p > 0.1")),
        ("1e-400", 5e-324, "bounds"),
        *((cell, 0, "zeros") for cell in ("0", "0e+00")),
        *((cell, np.nan, "missing") for cell in ("", "NA", "NaN", "#N/A", ".", "-", "n/a", " ", "—")),
    ],
)
def test_cells(cell, value, notice):
    data = column(["0.5", cell, "0.9"])
    np.testing.assert_array_equal(data.p, [0.5, value, 0.9])
    assert codes(data) == ([notice] if notice else [])


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "cell",
    [
        "-0.4",
        "−0.4",
        "1.7",
        "abc",
        "2024-03-01",
        "1-Mar",
        "Inf",
        "TRUE",
        "#DIV/0!",
        "0.1.2",
        "-1e-400",
        "0x1",
    ],
)
def test_anything_else_stops_the_analysis_until_it_is_left_out(cell, place):
    cells = ["0.5", "0.9"]
    cells.insert(place, cell)
    with pytest.raises(InputError, match=r"skip_invalid=True|Leave only the p-value") as error:
        column(cells)
    assert f"row {place + 2} (“{cell}”)" in str(error.value)
    data = column(cells, skip_invalid=True)
    assert (data.m, len(data.p), codes(data)) == (2, 3, ["invalid"])


@pytest.mark.parametrize(
    "content",
    [
        "p\nabc\n0.1\n0.2\n",
        "x\nabc\n0.1\n0.2\n",
        "0.1\n0.2\nabc\n",
        "#DIV/0!\n0.1\n0.2\n",
        "about 0.3\n0.1\n0.2\n",
        "0.0o3\n0.1\n0.2\n",
        "0.1\n0.2\ndid not converge\n",
    ],
)
def test_a_bad_first_or_last_cell_is_not_taken_for_a_title_or_note(content):
    with pytest.raises(InputError, match="does not hold a p-value"):
        fdrcore.read_table(content.encode())


def test_a_number_too_small_for_a_float_is_a_discovery():
    assert column(["1e-400", "0.9"]).adjust("bonferroni").rejected.tolist() == [True, False]


def table(*names):
    rows = [",".join(f'"{name}"' for name in names)] + [
        ",".join([value] * len(names)) for value in ("0.2", "0.7", "0.9")
    ]
    return "\n".join(rows).encode()


ADJUSTED = [
    "padj",
    "FDR",
    "q_value",
    "adj.P.Val",
    "Benjamini",
    "FWER p-val",
    "p_val_adj",
    "FDR q-val",
    "p.adjust",
    "P_BH",
    "qval",
]
OTHER = ["POS", "pct.1", "A1FREQ", "MAF", "R2"]
RAW = (
    "pvalue|P.Value|p_val|pvals|P|Sig.|p_wald|NOM p-val|PValue|p-value|P_BOLT_LMM|Unadjusted p|Sig. "
    "(2-tailed)|p-unc|Pr(>F)|Prob > F"
)


@pytest.mark.parametrize(
    "name", [*RAW.split("|"), "neg|p-value", "Pr(>|t|)", "P>|z|", "raw_p", "Nominal P value"]
)
def test_a_raw_column_is_preferred(name):
    data = fdrcore.read_table(table(*ADJUSTED, *OTHER, name))
    assert (data.column, data.scale, codes(data)) == (name, "p", [])


@pytest.mark.parametrize(
    "name",
    [
        "LOG10P",
        "neg_log_10_p_value",
        "-Log p-value",
        "−log10(P)",
        "minus_log10_pvalue",
        "mlogp",
        "negLogP",
        "-Log Student's T-test p-value A_B",
    ],
)
def test_logarithms(name):
    data = column(["0.5", "2", "0", "400", "<1.3"], name)
    assert (data.scale, data.p.tolist()) == ("neglog10", [pytest.approx(10**-0.5), 0.01, 1, 5e-324, 1])
    data = column(["-0.5", "-2", "0"], name)
    assert (data.scale, data.p[1]) == ("log10", 0.01)


def test_logarithms_that_cannot_be_read_safely():
    with pytest.raises(InputError, match="row 3"):
        column(["2", "-1", "3"], "LOG10P")
    with pytest.raises(InputError, match="base 2"):
        column(["-2", "-1"], "log2_p")
    assert column(["0.5", "0.1"], "LOG10P", scale="p").p.tolist() == [0.5, 0.1]


@pytest.mark.parametrize("name", ADJUSTED)
def test_an_adjusted_column_alone_is_used_with_a_warning(name):
    assert codes(fdrcore.read_table(table(*OTHER, name))) == ["already-adjusted"]


def test_a_damaged_raw_column_is_not_passed_over_for_an_adjusted_one():
    with pytest.raises(InputError, match="“pvalue” does not hold"):
        fdrcore.read_table(b"pvalue,padj\n1.234.567,0.1\n2.345.678,0.2\n0.5,0.5\n")


@pytest.mark.parametrize("names", [OTHER, ["score", "weight"], ["MAF"]])
def test_when_nothing_is_convincing_the_candidates_are_listed(names):
    with pytest.raises(InputError, match=f"No column is clearly.*{names[-1]}"):
        fdrcore.read_table(table(*names))


def test_other_raw_columns_are_named():
    data = fdrcore.read_table(table("HetPVal", "P-value", "P-value"))
    assert data.column == "P-value"
    assert "“P-value (2)” and “HetPVal”" in data.notices[0].message


def test_a_column_by_name_in_any_case_or_by_number():
    assert [fdrcore.read_table(table("a", "Bee"), column=name).column for name in ("bee", "2")] == ["Bee"] * 2
    with pytest.raises(InputError, match="Did you mean “Bee”"):
        fdrcore.read_table(table("a", "Bee"), column="be")


@pytest.mark.parametrize(
    "name",
    ["Log-rank p", "p (log-rank)", "LogRank_P", "logFC_pval", "log_odds_p", "LG_pvalue", "log2FC p-value"],
)
def test_a_log_that_is_not_of_the_p_value(name):
    assert column(["0.001", "0.2"], name).p.tolist() == [0.001, 0.2]


@pytest.mark.parametrize(
    "names",
    [
        ("Adjp", "Probt"),
        ("BONF", "UNADJ"),
        ("FDR", "Pr(Chi)"),
        ("Sig.", "One-Sided p", "Two-Sided p"),
        ("Sig.", "Sig. (2-tailed)"),
        ("P_HWE", "P_assoc"),
    ],
)
def test_the_main_test_is_preferred(names):
    assert fdrcore.read_table(table(*names)).column == names[-1]


def test_a_flag_is_not_a_p_value():
    assert fdrcore.read_table(b"gene,sig,p_t\na,1,0.01\nb,0,0.2\n").column == "p_t"


@pytest.mark.parametrize("count", [0, 1, 40])
def test_cells_are_taken_across_chunks_in_the_order_asked(count):
    cells = [f"cell {at}" for at in range(20)]
    column = stacked([text_column(part) for part in ([], cells[:7], [], cells[7:8], cells[8:], [])])
    rows = np.random.default_rng(0).integers(20, size=count)
    assert taken(column, rows) == [cells[row] for row in rows]
