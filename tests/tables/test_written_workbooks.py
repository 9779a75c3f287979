"""The names of sheets, and the types of cells, in a workbook that is written."""

import io
from datetime import datetime, time

import openpyxl
import pytest

import fdrcore
from tests.tables.files import read


def saved(data, tmp_path):
    fdrcore.save(tmp_path / "out.xlsx", data, data.adjust())
    return openpyxl.load_workbook(tmp_path / "out.xlsx")


LONG = "Differential expression in the liver of"


@pytest.mark.parametrize(
    ("titles", "tabs"),
    [
        (["Raw 𝑝-values of all the tests in men", "Women"], ["Raw 𝑝-values of all the tests", "Women"]),
        (
            [f"{LONG} males", f"{LONG} females"],
            ["Differential expression i…males", "Differential expression…females"],
        ),
        (["History", "Art"], ["1 History", "2 Art"]),
    ],
)
def test_sheets_can_be_told_apart(titles, tabs, tmp_path):
    text = "\n".join(f"{title},\ngene,p\na,0.01\nb,0.7\n" for title in titles)
    assert saved(read(text, table="all"), tmp_path).sheetnames == tabs


def test_dates_and_booleans_come_back_as_such(tmp_path):
    rows = [
        ["word", "day", "moment", "hour", "fasted", "p"],
        ["true", datetime(2024, 3, 1), datetime(2024, 3, 1, 8, 30), time(8, 30), True, 0.01],
        ["2024-13-45", datetime(2024, 3, 2), datetime(2024, 3, 2, 9, 15, 5), time(9, 15), False, 0.7],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert [list(row[:6]) for row in saved(read(file.getvalue()), tmp_path).active.values] == rows


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("mood p=.003\nsleep p < .001\n", [("test", "p"), ("mood", 0.003), ("sleep", "<.001")]),
        (
            "t(9) = 4.0, p = .003\nt(9) = 0.1, ns\nF(1, 9) = 1.0, p = .34\n",
            [("result", "p"), ("t(9) = 4.0, p = .003", 0.003), ("t(9) = 0.1, ns", "ns")],
        ),
    ],
)
def test_a_paste_gets_headings_and_numbers(text, rows, tmp_path):
    assert [row[:2] for row in saved(read(text), tmp_path).active.values][:3] == rows
