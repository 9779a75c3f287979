import csv
import io

import numpy as np
import openpyxl
import pytest

import fdrcore
from fdrcore.reports.extras import Extras
from fdrcore.reports.saving import download

ROWS = [
    ["id", "=note", "p", "direction", "adjusted_lsu"],
    ["007", "=1+1", "1e-400", "+-+", "-1.5e-3"],
    ["SEPT2", "@SUM(A1)", "0.030", "-?-", "12345678901234567890"],
    ["NA", "+A1", "NA", "-", "007"],
    ["2310009E13", 'say "hi", twice\nor; more', "<0.001", "+", "4"],
    ["<r>x</r>", " -2+3", "0.7", "--", "http://localhost/a"],
]


@pytest.fixture
def data():
    text = io.StringIO()
    csv.writer(text).writerows(ROWS)
    return fdrcore.read_table(text.getvalue().encode())


def read_back(path, **options):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file, **options))


@pytest.mark.parametrize(("suffix", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_every_cell_comes_back_as_typed_with_full_precision(data, tmp_path, suffix, delimiter):
    path, results = (
        tmp_path / f"out.{suffix}",
        [data.adjust("lsu"), data.adjust("lsu", 0.01), data.adjust("by")],
    )
    assert fdrcore.save(path, data, *results, formula_guard=False) == []
    rows = read_back(path, delimiter=delimiter)
    assert [row[:5] for row in rows] == ROWS
    assert rows[0][5:] == [
        f"{kind}_{key}" for key in ("lsu_2", "lsu_3", "by") for kind in ("adjusted", "rejected")
    ]
    np.testing.assert_array_equal([float(row[9] or "nan") for row in rows[1:]], results[2].adjusted)
    assert [row[6] for row in rows[1:]] == ["TRUE", "TRUE", "FALSE", "TRUE", "FALSE"]


def test_only_formulas_are_guarded_and_that_is_said(data, tmp_path):
    (notice,) = fdrcore.save(tmp_path / "out.csv", data, data.adjust())
    pairs = zip(np.ravel([row[:5] for row in read_back(tmp_path / "out.csv")]), np.ravel(ROWS), strict=True)
    assert [cell for cell, typed in pairs if cell != typed] == [
        "'=note",
        "'=1+1",
        "'@SUM(A1)",
        "'+A1",
        "' -2+3",
    ]
    assert (notice.code, notice.message[:7]) == ("formula-guard", "5 cells")


def test_in_xlsx_numbers_are_numbers_and_text_is_text(data):
    result = data.adjust("lsu")
    sheet = openpyxl.load_workbook(io.BytesIO(download("xlsx", result))).active
    numbers = {"0.030": 0.03, "0.7": 0.7, "-1.5e-3": -0.0015, "4": 4}
    assert [list(row[:5]) for row in sheet.values] == [
        [numbers.get(cell, cell) for cell in row] for row in ROWS
    ]
    assert not any(cell.data_type == "f" or cell.hyperlink for row in sheet for cell in row)
    assert [cell.value for cell in sheet[3]][5:] == [pytest.approx(result.adjusted[1], rel=1e-15), True]


def test_codes_that_look_like_numbers_stay_text_in_xlsx():
    data = fdrcore.read_table(b"code,p\n250.10,0.01\n250.1,0.2\n1E5,0.3\n")
    sheet = openpyxl.load_workbook(io.BytesIO(download("xlsx", data.adjust()))).active
    assert [cell.value for cell in sheet["A"]] == ["code", "250.10", "250.1", "1E5"]


def test_a_european_file_comes_back_in_its_own_dialect():
    data = fdrcore.read_table("Gen;p\nMüller;1,0E-2\nB;0,5\n".encode("cp1252"))
    lines = download("csv", data.adjust("lsu")).decode().splitlines()
    assert lines == ["\ufeffGen;p;adjusted_lsu;rejected_lsu", "Müller;1,0E-2;0,02;TRUE", "B;0,5;0,5;FALSE"]


@pytest.mark.parametrize(("alpha", "rows"), [(0.05, 2), (0.001, 1)])
def test_discoveries_only(alpha, rows):
    data = fdrcore.read_table(b"p\n0.9\n0.01\n")
    assert (
        download("csv", data.adjust("lsu", alpha), Extras(discoveries_only=True)).splitlines()[1:]
        == [b"0.01,0.02,TRUE"][: rows - 1]
    )


def test_rows_stay_aligned_across_batches(tmp_path):
    p = np.random.default_rng(0).random(150_000)
    data = fdrcore.read_table("\n".join(["id,p", *(f"g{at},{value}" for at, value in enumerate(p))]).encode())
    result = data.adjust("lsu")
    fdrcore.save(tmp_path / "out.csv", data, result)
    rows = read_back(tmp_path / "out.csv")[1:]
    assert [(row[0], float(row[2])) for row in rows] == [
        (f"g{at}", q) for at, q in enumerate(result.adjusted)
    ]


def test_a_failure_leaves_the_old_file(tmp_path):
    data, path = fdrcore.read_table(f"id,p\n{'x' * 40_000},0.1\n".encode()), tmp_path / "out.xlsx"
    path.write_text("mine")
    with pytest.raises(fdrcore.InputError, match="Use CSV"):
        fdrcore.save(path, data, data.adjust())
    with pytest.raises(fdrcore.InputError, match="other p-values"):
        fdrcore.save(path, data, fdrcore.adjust([0.2]))
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.xlsx", "mine")]
