"""Saving onto the file that was read never loses any of it."""

import openpyxl
import pytest

import fdrcore

TABLE = "gene,p\nA,0.001\nB,0.5\nC,0.9\n"


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(path)
    return path


def refused(path, source=None, read=None, **extras):
    before, result = path.read_bytes(), fdrcore.read_table(source or path, **read or {}).adjust("lsu")
    with pytest.raises(fdrcore.InputError, match="is the file that was read"):
        fdrcore.save(path, result, **extras)
    return path.read_bytes() == before


@pytest.mark.parametrize("way", ["path", "bytes", "link"])
def test_discoveries_only_is_refused(tmp_path, way):
    (path := tmp_path / "results.csv").write_text(TABLE)
    (link := tmp_path / "link.csv").symlink_to(path)
    source = {"path": path, "bytes": path.read_bytes(), "link": link}[way]
    assert refused(path, source, discoveries_only=True)


@pytest.mark.parametrize(
    "text",
    [
        f"Trial 7 of the year\n\n{TABLE}",
        f"{TABLE}\nNote. Tests were two-sided.\n",
        f"# made by hand\n{TABLE}",
        f"{TABLE}\ntrait,p\nD,0.2\nE,0.3\n",
        ",a,b,c\na,,0.01,0.5\nb,0.01,,0.2\nc,0.5,0.2,\n",
    ],
)
def test_a_title_a_note_another_table_or_a_matrix_is_kept(tmp_path, text):
    (path := tmp_path / "results.csv").write_text(text)
    assert refused(path)


@pytest.mark.parametrize("other", [TABLE, "Read me first", "dose,weight\n5,70\n10,80"])
def test_another_sheet_is_kept(tmp_path, other):
    path = workbook(tmp_path / "results.xlsx", first=TABLE, second=other)
    assert refused(path)
    assert refused(path, read={"sheet": "first"})


def test_a_report_does_not_replace_the_page_that_was_read(tmp_path):
    rows = "".join(f"<tr><td>{line.replace(',', '</td><td>')}</td></tr>" for line in TABLE.splitlines())
    (path := tmp_path / "results.html").write_text(f"<html><table>{rows}</table></html>")
    assert refused(path)


def test_adding_columns_in_place_still_works(tmp_path):
    (path := tmp_path / "results.csv").write_text(TABLE)
    result = fdrcore.read_table(path, where=("gene", "A")).adjust("lsu")
    fdrcore.save(path, result)
    assert [line.rsplit(",", 2)[0] for line in path.read_text().splitlines()] == TABLE.splitlines()
    with pytest.raises(fdrcore.InputError, match="is the file that was read"):
        fdrcore.save(path, result, discoveries_only=True)
