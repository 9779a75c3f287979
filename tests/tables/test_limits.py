"""Files that are too large are refused, and ordinary ones that only look so are not."""

import gzip
import io
import json
import subprocess
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter

from fdrcore import InputError
from fdrcore.reports.saving import download
from tests.tables import files
from tests.tables.files import codes, read

ROWS = [["gene", "p"], *([f"g{at}", f"0.{at + 1:03}"] for at in range(300))]
FRAME = pd.DataFrame(ROWS[1:], columns=ROWS[0])


def npy():
    np.save(file := io.BytesIO(), FRAME["p"].to_numpy(float))
    return file.getvalue()


LONG = {
    "csv": files.delimited(ROWS),
    "one line": " ".join(FRAME["p"]),
    "gzip": gzip.compress(files.delimited(ROWS).encode()),
    "xlsx": files.workbook({"S": ROWS}),
    "parquet": FRAME.to_parquet(),
    "npy": npy(),
    "json": json.dumps(dict(ROWS[1:])),
    "html": files.web_table(ROWS),
    "markdown": files.markdown_table(ROWS),
    "latex": files.latex_table(ROWS),
    "docx": files.word_document(files.word_table(ROWS)),
}


@pytest.mark.parametrize("kind", LONG)
def test_one_setting_lowers_the_limit_in_every_format(kind, monkeypatch):
    monkeypatch.setenv("FDRCORE_MAX_ROWS", "310")
    assert read(LONG[kind]).m == 300
    monkeypatch.setenv("FDRCORE_MAX_ROWS", "290")
    with pytest.raises(InputError, match="limit of 290 rows"):
        read(LONG[kind])


def test_a_stray_cell_far_down_an_ods_sheet():
    cell = '<table:table-cell office:value-type="float" office:value="0.5"/>'
    gap = '<table:table-row table:number-rows-repeated="90000"><table:table-cell/></table:table-row>'
    far = f'<table:table-row><table:table-cell table:number-columns-repeated="1000"/>{cell}</table:table-row>'
    with pytest.raises(InputError, match="stray cells"):
        read(files.ods(f"<table:table-row>{cell}</table:table-row>{gap}{far}"))


def test_a_parser_that_aborts_and_memory_that_runs_out(monkeypatch):
    def exhaust(*arguments):
        raise MemoryError

    monkeypatch.setattr(subprocess, "run", lambda *a, **k: subprocess.CompletedProcess(a, -6, b"", b""))
    with pytest.raises(InputError, match="more memory"):
        read(LONG["xlsx"])
    monkeypatch.setattr("fdrcore.tables.read.tables_in", exhaust)
    with pytest.raises(InputError, match="not enough memory"):
        read(LONG["csv"])


def test_a_small_sheet_beside_a_styled_corner_a_spill_and_a_vast_sheet():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        vast, small = book.add_worksheet("Vast"), book.add_worksheet("Small")
        vast.write(0, 0, 1)
        vast.write(1_000_000, 16_000, 1)
        small.write_column(0, 0, ["p", 0.1, "SPILL", 0.3])
        small.write_formula(2, 0, "=B1:B9", None, "#N/A")
        small.write_blank(1_000_000, 16_000, None, book.add_format({"bold": True}))
    with zipfile.ZipFile(file) as archive:
        content = files.zipped(
            {name: archive.read(name).replace(b"#N/A", b"#SPILL!") for name in archive.namelist()}
        )
    data = read(content)
    assert (files.values(data), codes(data)) == ([0.1, 0.3], ["several-sheets", "missing"])
    assert "“Vast”" in data.notices[0].message


def test_parquets_dictionary_counts_once_and_its_named_range_is_kept(monkeypatch):
    monkeypatch.setattr("fdrcore.tables.formats.parquet._BATCH", 10)
    monkeypatch.setattr("fdrcore.tables.limits._MOST_BYTES", 20_000)
    frame = FRAME.astype({"gene": "category"}).set_axis(pd.RangeIndex(5, 305, name="probe"))
    data = read(frame.to_parquet())
    assert (data.tests.table["gene"][299].as_py(), data.tests.table["probe"][0].as_py()) == ("g299", "5")


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp932", ["インスリン受容体の遺伝子", "神経成長因子", "熱ショックたんぱく質"]),
        ("cp949", ["인슐린 수용체 유전자", "신경 성장 인자", "열 충격 단백질"]),
        ("cp936", ["胰岛素受体的基因", "神经生长因子", "热休克蛋白质"]),
    ],
)
@pytest.mark.parametrize("shift", ["", "x"])
def test_long_files_in_east_asian_code_pages(encoding, words, shift):
    names = [shift + words[0], *words * 2500]
    content = "name,p\n" + "".join(f"{name},0.5\n" for name in names)
    assert read(content.encode(encoding)).tests.table["name"].to_pylist() == names


def test_deflate64_is_named():
    content = bytearray(files.zipped({"a.csv": LONG["csv"]}))
    content[content.rindex(b"PK\1\2") + 10] = 9
    with pytest.raises(InputError, match="Deflate64"):
        read(bytes(content))


def test_an_xlsx_cell_is_measured_in_characters():
    data = read(f"name,p\n{'ж' * 17_000},0.1\n")
    assert (
        len(openpyxl.load_workbook(io.BytesIO(download("xlsx", data.adjust()))).active["A2"].value) == 17_000
    )
