"""Tests that do not fill one column of one table."""

import itertools

import numpy as np
import pytest

from fdrcore import InputError
from fdrcore.tables.options import Question
from tests.tables.files import codes, delimited, names, read, values, workbook

THINGS = ["iron", "zinc", "lead", "tin"]
PAIRS = dict(zip(itertools.combinations(THINGS, 2), [0.002, 0.011, 0.43, 0.021, 0.77, 0.31], strict=True))
SIX = sorted(PAIRS.values())


def square(above=str, below=str, diagonal="", things=THINGS):
    def cell(row, column):
        a, b = THINGS[row], THINGS[column]
        return diagonal if a == b else above(PAIRS[a, b]) if row < column else below(PAIRS[b, a])

    return [["", *things], *([things[row], *(cell(row, column) for column in range(4))] for row in range(4))]


def blank(p):
    return ""


MATRICES = {
    "symmetric": square(),
    "zeros on the diagonal": square(diagonal="0"),
    "upper": square(below=blank, diagonal="-"),
    "lower": square(above=lambda p: "NA", diagonal="NA"),
    "zeros below": square(below=lambda p: "0", diagonal="0"),
    "as R's pairwise tests print it": [
        row[:-1] for at, row in enumerate(square(above=lambda p: "-", diagonal="-")) if at != 1
    ],
    "numbered columns": [
        ["", "1", "2", "3", "4"],
        *([f"{at}. {row[0]}", *row[1:]] for at, row in enumerate(square(above=blank, diagonal="—")[1:], 1)),
    ],
    "no names": [row[1:] for row in square(diagonal="0")[1:]],
}


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize("kind", MATRICES)
def test_a_matrix_counts_each_pair_once(kind, separator):
    data = read(delimited(MATRICES[kind], separator))
    assert (values(data), data.notices) == (SIX, ())


def test_a_pair_is_named_by_its_headers():
    assert names(read(delimited(square()))) == {f"{a} × {b}": p for (a, b), p in PAIRS.items()}


def test_ones_on_the_diagonal_may_be_correlations():
    data = read(delimited(square(diagonal="1")))
    assert (values(data), codes(data)) == (SIX, ["maybe-correlations"])
    with pytest.raises(InputError, match="not p-values"):
        read(delimited(square(lambda p: str(-p), lambda p: str(-p), "1")))


def test_a_square_that_is_not_symmetric_is_asked_about():
    content = delimited(square(above=lambda p: str(min(3 * p, 1)), diagonal="0"))
    with pytest.raises(Question, match=r"corr\.test") as asked:
        read(content)
    assert values(read(content, **asked.value.remedies[0].changes)) == SIX
    assert read(content, matrix="all").m == 12


def test_choosing_a_column_of_a_matrix_takes_each_of_its_pairs():
    assert values(read(delimited(square(below=blank)), column="tin")) == [0.31, 0.43, 0.77]
    assert "mirrored-pairs" in codes(read(delimited(square()), matrix="all"))


def test_the_correlation_table_of_spss():
    rows = [["Korrelationen"], ["", "", *THINGS]]
    for row in square(*[lambda p: f"{p:.3f}"[1:].replace(".", ",")] * 2)[1:]:
        rows += [
            [row[0], "Pearson-Korrelation", *(",45" if cell else "1" for cell in row[1:])],
            ["", "Sig. (2-seitig)", *row[1:]],
            ["", "N", *["80"] * 4],
        ]
    assert names(read(delimited(rows, ";"))) == {f"{a} × {b}": p for (a, b), p in PAIRS.items()}


REGRESSION = [
    ["", "(1)", "(2)"],
    ["age", "0.52**", "0.47*"],
    ["", "(0.004)", "(0.03)"],
    ["income", "0.11", "0.09"],
    ["", "(0.41)", "(0.62)"],
    ["N", "120", "118"],
]


def test_parentheses_hold_p_values_only_where_a_note_says_so():
    assert values(read(delimited([*REGRESSION, ["p-values in parentheses"], ["* p<0.05, ** p<0.01"]]))) == [
        0.004,
        0.03,
        0.41,
        0.62,
    ]
    for note in ([["Standard errors in parentheses"], ["* p<0.05"]], []):
        for options in ({}, {"matrix": "all"}, {"column": "(1)", "skip_invalid": True}):
            with pytest.raises(InputError, match="standard errors"):
                read(delimited(REGRESSION + note), **options)


def test_p_values_in_brackets_beside_standard_errors():
    rows = [
        ["", "Model 1"],
        ["age", "0.52"],
        ["", "(0.18)"],
        ["", "[0.004]"],
        ["sex", "0.11"],
        ["", "(0.13)"],
        ["", "[0.41]"],
    ]
    note = ["Standard errors in parentheses; p-values in brackets."]
    assert values(read(delimited([*rows, note]))) == [0.004, 0.41]


def test_measures_by_contrasts():
    content = "measure,early,late\nmood,0.01,0.3\nsleep,0.2,0.02\npain,0.7,0.04\n"
    with pytest.raises(Question, match="matrix='all'") as asked:
        read(content)
    pooled, apart = (read(content, **answer.changes) for answer in asked.value.remedies[:2])
    assert (pooled.m, len(pooled.families), len(apart.families)) == (6, 1, 2)
    assert names(pooled)["sleep × late"] == 0.02


FIRST = [["trait", "d", "p"], ["mood", "0.5", "0.01"], ["sleep", "0.1", "0.6"], ["pain", "0.4", "0.04"]]
SECOND = [["gene", "p-value", "n"], ["Abc1", "0.2", "10"], ["Def2", "0.003", "12"]]
MEANS = [["group", "mean", "sd"], ["young", "0.42", "0.11"], ["old", "0.37", "0.09"]]
SEVERAL = {
    "stacked": delimited([["Study 1"], *FIRST, [], ["Study 2"], *SECOND]),
    "stacked with no gap": delimited(FIRST + SECOND),
    "side by side": delimited(
        [[*left, "", *right] for left, right in zip(FIRST, [*SECOND, ["", "", ""]], strict=True)]
    ),
    "with a table of means between": workbook({"All": [*FIRST, [], *MEANS, [], *SECOND]}),
    "on sheets": workbook({"Means": MEANS, "One": FIRST, "Two": SECOND}),
}


@pytest.mark.parametrize("kind", SEVERAL)
def test_several_tables(kind):
    data = read(SEVERAL[kind])
    (notice,) = [notice for notice in data.notices if notice.code.startswith("several-")]
    assert values(data) == [0.01, 0.04, 0.6]
    assert values(read(SEVERAL[kind], table=2)) == [0.003, 0.2]
    pooled, apart = (read(SEVERAL[kind], **remedy.changes) for remedy in notice.remedies[:2])
    assert values(pooled) == values(apart) == [0.003, 0.01, 0.04, 0.2, 0.6]
    assert (len(pooled.families), apart.adjust().families["tests"].tolist()) == (1, [3, 2])


def test_headers_of_two_rows_are_joined_and_merged_cells_fill_their_range():
    rows = [
        ["site", "trait", "Women", "", "Men", ""],
        ["", "", "d", "p-value", "d", "p-value"],
        ["north", "mood", "0.5", "0.01", "0.2", "0.3"],
        ["", "sleep", "0.1", "0.6", "0.7", "0.002"],
        ["south", "mood", "0.4", "0.04", "0.1", "0.8"],
        ["", "sleep", "0.3", "0.09", "0.2", "0.5"],
    ]
    book = workbook({"S": rows}, merges=["C1:D1", "E1:F1", "A1:A2", "B1:B2", "A3:A4", "A5:A6"])
    data = read(book, column="Men · p-value", by="site")
    assert data.adjust().families[["family", "tests"]].to_numpy().tolist() == [["north", 2], ["south", 2]]
    assert read(book).column == read(delimited(rows)).column == "Women · p-value"


def test_a_p_value_in_a_merged_cell_is_one_test():
    rows = [["factor", "level", "p"], ["diet", "A", "0.01"], ["diet", "B", ""], ["age", "old", "0.3"]]
    assert values(read(workbook({"S": rows}, merges=["C2:C3"]))) == [0.01, 0.3]


def test_a_note_beside_the_table_and_a_hidden_sheet():
    noted = [[*FIRST[0], "", ""], [*FIRST[1], "", "checked on Monday"], *FIRST[2:]]
    data = read(workbook({"Old": SECOND, "Final": noted}, hidden=["Old"]))
    assert (data.column, values(data)) == ("p", [0.01, 0.04, 0.6])
    assert "hidden sheet “Old”" in data.notices[0].message


def test_repeated_columns_groups_and_conditions_all_count():
    content = "organ,sex,p1,p2\nlung,F,0.01,0.5\nlung,M,0.02,0.6\nskin,F,0.03,0.7\nskin,F,0.04,0.8\n"
    assert read(content, column=["p1", "p2"]).m == 8
    assert read(content, column="p1", by=["organ", "sex"]).adjust().families["tests"].tolist() == [1, 1, 2]
    assert values(read(content, column="p1", where=[("organ", "lung"), ("sex", "F")])) == [0.01]
    assert len(read(content, column=["p1", "p2"], separately=True, by="organ").families) == 4


@pytest.mark.parametrize("stray", ["Overall effect: p = 0.003", "interaction,,0.003,,,"])
def test_a_p_value_outside_the_table_is_named(stray):
    data = read(f"{stray}\n\n{delimited(FIRST)}")
    assert data.m == 3
    assert "0.003" in data.notices[0].message


def test_a_long_cell():
    data = read(delimited([*FIRST, ["x" * 200_000, "0.1", "0.5"]]))
    np.testing.assert_array_equal(data.p, [0.01, 0.6, 0.04, 0.5])


def test_one_slip_in_a_symmetric_matrix_is_pointed_out():
    rows = square()
    rows[4][2] = "0.07"
    with pytest.raises(Question, match="only 1 pair, as at row 3 of “tin”"):
        read(delimited(rows))


def test_correlations_whose_headings_have_slipped_are_not_counted_twice():
    rows = [["", "iron", "zinc", "lead"]]
    for name, *p in (["iron", "", ".031"], ["zinc", ".031", ""]):
        rows += [[name, "Pearson Correlation", "1", "1"], ["", "Sig. (2-tailed)", *p], ["", "N", "80", "80"]]
    with pytest.raises(InputError, match="slipped sideways"):
        read(delimited(rows))
