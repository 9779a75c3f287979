"""The user says where the tests are."""

import pytest

import fdrcore
from fdrcore import InputError
from fdrcore.tables.options import Format, Selection
from fdrcore.tables.preview import first_tests, sheet_views
from fdrcore.tables.read import parse
from tests.tables.files import codes, delimited, names, read, web_table, workbook

ROWS = [[name, "see note", "0.5", p] for name, p in (("mood", "0.27"), ("sleep", "0.002"), ("pain", "0.04"))]
TESTS = {"mood": 0.27, "sleep": 0.002, "pain": 0.04}
BOOK = workbook({"Results": ROWS}, corner=(3, 1))
HEADED = delimited([["My study"], ["trait", "remark", "share", "result"], *ROWS, ["Source: us"]])


@pytest.mark.parametrize(
    ("content", "cells"),
    [
        (BOOK, "E4:E6"),
        (BOOK, "$e$6:$E$4"),
        (BOOK, "E:E"),
        (BOOK, "Results!E4,E5:E60"),
        (BOOK, ["E4", "E5:E6"]),
        (HEADED, "D3:D5"),
        (HEADED, "D2:D5"),
        (HEADED, "D"),
        ("x,v\nmood,0.27\n\nsleep,0.002\npain,0.04\n", "B:B"),
        (delimited([[row[0], row[3]] for row in ROWS]), "A1:B3"),
        (delimited([["", *TESTS], ["t", "1.1", "3.2", "2.1"], ["chance", *TESTS.values()]]), "B3:D3"),
        (web_table([["a", "b"], ["x", "y"]]) + web_table(ROWS), "'table 2'!D1:D3"),
        ("term,m\nmood,1.5\n,(0.27)\nsleep,2.5\n,(0.002)\npain,0.9\n,(0.04)\n", "B3,B5,B7"),
    ],
)
def test_cells_and_their_names(content, cells):
    data = read(content, cells=cells)
    assert (names(data), codes(data)) == (TESTS, [])
    assert names(read(content, **data.tests.provenance.keywords)) == TESTS


def test_tables_side_by_side_keep_their_own_names():
    data = read("a,0.1,,c,0.3\nb,0.2,,d,0.4\n", cells=["B1:B2", "E1:E2"])
    assert names(data) == {"column B · a": 0.1, "column B · b": 0.2, "column E · c": 0.3, "column E · d": 0.4}


def test_columns_of_different_lengths():
    data = read("x,early,late\na,0.1,0.3\nb,0.2,0.4\n", cells=["B2:B3", "C2"])
    assert names(data) == {"a · early": 0.1, "b · early": 0.2, "a · late": 0.3}
    assert "left out" not in fdrcore.methods_paragraph(data.adjust())


def test_a_symmetric_square_counts_each_pair_once():
    data = read("x,a,b,c\na,1,0.1,0.2\nb,0.1,1,0.3\nc,0.2,0.3,1\n", cells="B2:D4")
    assert names(data) == {"a × b": 0.1, "a × c": 0.2, "b × c": 0.3}


@pytest.mark.parametrize(("first", "cells"), [("0.0o3", "B2:B4"), ("0.0o3", "B:B"), ("oops", "B2:B4")])
def test_a_damaged_first_cell_is_not_taken_for_a_heading(first, cells):
    with pytest.raises(InputError, match=f"row 2 .“{first}”"):
        read(f"x,v\na,{first}\nb,0.2\nc,0.3\n", cells=cells)


def test_a_selection_that_stops_short_is_noted():
    assert "E6 and below" in read(BOOK, cells="E4:E5").notices[0].message


def test_the_rest_of_the_row_still_serves():
    content = "x,site,z,FDR\na,n,1.1,0.271\nb,n,0.3,0.764\nc,s,2.2,0.028\n"
    data = read(content, cells="D:D", where=("site", "n"))
    assert (data.m, "already-adjusted" in codes(data)) == (2, True)


def test_the_first_sheet_with_values_there_is_taken_and_the_others_named():
    book = workbook({"About": [["hello"]], "One": ROWS, "Two": ROWS})
    data = read(book, cells="D1:D3")
    assert ("“One”" in data.tests.provenance.reading, "“Two”" in data.notices[0].message) == (True, True)


@pytest.mark.parametrize(
    ("cells", "words"),
    [("E4-E6", "does not name cells"), ("K1:K3", "B1:E6"), ("Other!E4", "no sheet"), ("C4:C6", "see note")],
)
def test_cells_that_hold_no_tests(cells, words):
    with pytest.raises(InputError, match=words):
        read(BOOK, cells=cells)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (BOOK, {}),
        ("x,p\na,yes\nb,no\n", {}),
        ("x,p\na,0.1\nb,oops\nc,0.3\n", {}),
        ("x,a,b,c\na,1,0.1,0.2\nb,0.5,1,0.3\nc,0.6,0.7,1\n", {}),
        ("term,m\nmood,1.5\n,(0.27)\nsleep,2.5\n,(0.002)\n", {}),
        ("x,p\na,0.1\n", {"header_row": 2}),
    ],
)
def test_every_refusal_about_where_offers_pointing(content, options):
    with pytest.raises(InputError, match=r"cells=\.\.\."):
        read(content, **options)


def test_a_refusal_gives_the_letters_of_columns_with_no_heading():
    with pytest.raises(InputError, match=r"“column 3” \(D\) and “column 4” \(E\)"):
        read(BOOK)


def test_a_sheet_with_no_table_can_be_pointed_at():
    assert names(read("x,p\na,0.1\n", header_row=2, cells="B2")) == {"a": 0.1}


@pytest.mark.parametrize("cells", [("0.9", "a", "b", "c"), ("0.9", "0.8", "0.03 (Welch)", "0.7")])
def test_leaving_cells_out_is_not_advised_where_it_loses_the_tests(cells):
    with pytest.raises(InputError) as refusal:
        read(delimited([["x", "p"], *([f"g{at}", cell] for at, cell in enumerate(cells))]))
    assert "skip_invalid" not in str(refusal.value)


def test_what_is_selected_in_the_preview_is_what_is_read():
    document = parse(workbook({"It's": ROWS, "B": ROWS}, corner=(3, 1)), Format())
    view = sheet_views(document)[0]
    assert view.frame().loc[5, "E"] == "0.002"
    cells = view.references(cells=[(4, "E"), (6, "E")])
    found = first_tests(document.find_tests(Selection(column=("p",)).changed(cells=cells)))
    assert [(one.name, one.sheet, one.place) for one in found] == [
        ("mood", "It's", "E4"),
        ("pain", "It's", "E6"),
    ]
