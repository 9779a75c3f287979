"""Streams joined end to end, and the projects of other programs."""

import bz2
import gzip
import lzma

import pytest

from fdrcore import InputError
from tests.tables.files import names, read, values, web_table, zipped

FIRST, SECOND = b"gene,p\na,0.01\nb,0.2\n", b"c,0.3\nd,0.4\n"


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress, gzip.compress])
def test_every_stream_is_read_and_none_may_be_damaged(pack):
    first, second = pack(FIRST), pack(SECOND)
    assert values(read(first + second + bytes(4))) == [0.01, 0.2, 0.3, 0.4]
    for damaged in (b"??" + second[2:], second[:20] + bytes(8) + second[28:], second[:-6]):
        with pytest.raises(InputError, match="damaged"):
            read(first + damaged)


@pytest.mark.parametrize("data_file", ["data.bin", "analyses.json"])
def test_a_jasp_or_jamovi_project(data_file):
    tables = [
        web_table([["", "p"], *rows]).replace("<table>", f"<table><tr><th colspan=2>{title}</th></tr>")
        for title, rows in {"ANOVA": [["dose", ".01"], ["sex", ".4"]], "T-Test": [["age", ".2"]]}.items()
    ]
    data = read(zipped({data_file: "", "index.html": "<h1>Results</h1>".join(["", *tables])}))
    assert names(data) == {"dose": 0.01, "sex": 0.4}
    assert "“T-Test”" in data.notices[0].message
    with pytest.raises(InputError, match="Run the analyses"):
        read(zipped({data_file: "", "index.html": "<html></html>"}))


@pytest.mark.parametrize(
    "content",
    [
        b"PCFFGRA4\0\0",
        b'<?xml version="1.0"?>\n<GraphPadPrismFile><Table/></GraphPadPrismFile>',
        zipped({"document.json": "{}", "data/sheets/A/sheet.json": "{}"}),
    ],
)
def test_a_prism_project_is_told_how_to_export(content):
    with pytest.raises(InputError, match="In Prism, open the sheet of results"):
        read(content)
