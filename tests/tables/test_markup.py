"""No style within a cell changes its number."""

import io

import pytest
import xlsxwriter

from fdrcore import InputError
from tests.tables.files import (
    markdown_table,
    names,
    read,
    word_table,
    word_text,
    zipped,
)


def last_p(content):
    return read(content).p[-1]


def rich_workbook(*pieces, inline=False):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["trait", "p"])
        sheet.write_row(1, 0, ["mood", 0.2])
        sheet.write(2, 0, "sleep")
        sheet.write_rich_string(
            2, 1, *(book.add_format(one) if isinstance(one, dict) else one for one in pieces)
        )
    return file.getvalue()


UP, DOWN, STRUCK = {"font_script": 1}, {"font_script": 2}, {"font_strikeout": True}


@pytest.mark.parametrize(
    ("pieces", "inline", "p"),
    [
        (["0.05", UP, "1"], False, 0.05),
        (["<0.05", UP, "1,2"], True, 0.05),
        (["0.05", DOWN, "1"], False, 0.05),
        (["10", UP, "-5"], False, 1e-5),
        (["2 × 10", UP, "−", UP, "5"], True, 2e-5),
        (["2.5E", UP, "-5"], False, 2.5e-5),
        (["0.0", STRUCK, "4", {"bold": True}, "6"], False, 0.06),
    ],
)
def test_xlsx(pieces, inline, p):
    assert last_p(rich_workbook(*pieces, inline=inline)) == p


def test_ods():
    def row(*cells):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, cells))}</table:table-row>"

    rows = (
        row("trait", "p")
        + row("mood", "0.2")
        + row("sleep", '0.05<text:span text:style-name="T1">1</text:span>')
    )
    content = (
        '<office:document-content><office:automatic-styles><style:style style:name="T1" style:family="text">'
        '<style:text-properties style:text-position="33% 58%"/></style:style></office:automatic-styles>'
        f'<office:body><office:spreadsheet><table:table table:name="S">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    files = {"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content}
    assert last_p(zipped(files)) == 0.05


@pytest.mark.parametrize(
    ("properties", "p"),
    [
        ('<w:rStyle w:val="Mark"/>', 0.05),
        ('<w:rStyle w:val="Mark"/><w:vertAlign w:val="baseline"/>', 0.051),
        ('<w:position w:val="8"/>', 0.05),
        ("<w:vanish/>", 0.05),
        ('<w:vanish w:val="0"/>', 0.051),
        ("<w:strike/>", 0.05),
        ("<w:b/>", 0.051),
    ],
)
def test_word(properties, p):
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    cell = f"<w:p>{word_text('0.05')}{word_text('1', f'<w:rPr>{properties}</w:rPr>')}</w:p>"
    table = word_table([["trait", "p"], ["mood", "0.2"], ["sleep", cell]])
    files = {
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": f"<w:document {space}><w:body>{table}</w:body></w:document>",
        "word/styles.xml": f"<w:styles {space}>"
        '<w:style w:styleId="Mark"><w:basedOn w:val="Raised"/></w:style>'
        '<w:style w:styleId="Raised"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style></w:styles>',
    }
    assert last_p(zipped(files)) == p


CSS = """
.up, h1 { vertical-align: super }  #results .key { display: none }  #other .digit { display: none }
@media print { .digit { display: none } }  td { vertical-align: top; font-size: 9pt }
"""


@pytest.mark.parametrize(
    ("cell", "p"),
    [
        ('0.05<span style="vertical-align: super">1</span>', 0.05),
        ('0.05<span style="position: relative; top: -0.5em">1</span>', 0.05),
        ('0.05<span class="c2 up"><b>1</b></span>', 0.05),
        ('0.05<a href="#note1">1</a>', 0.05),
        ("0.05<sub>1</sub>", 0.05),
        ('10<span class="up">-3</span>', 0.001),
        ('0.05<span class="key">1</span>', 0.05),
        ("0.05<span hidden>1</span>", 0.05),
        ('0.05<span class="digit">1</span>', 0.051),
        ("<del>0.04</del>0.06", 0.06),
        ("<s>0.04</s>", 0.04),
    ],
)
def test_html(cell, p):
    table = f"<table id=results><tr><th>trait<th>p<tr><td>mood<td>0.2<tr><td>sleep<td>{cell}</table>"
    assert last_p(f"<html><head><style>{CSS}</style></head><body>{table}") == p


@pytest.mark.parametrize(
    ("cell", "p"),
    [
        ('0.05<SUP class="note">1</SUP>', 0.05),
        ("0.05^1^", 0.05),
        ("**0.05**[^1]", 0.05),
        ("0.05[1](#note)", 0.05),
        ("0.0~~4~~6", 0.06),
        ("2 × 10^-5^", 2e-5),
        (r"$2 \times 10^{-5}$", 2e-5),
    ],
)
def test_markdown(cell, p):
    assert last_p(markdown_table([["trait", "p"], ["mood", "0.2"], ["sleep", cell]])) == p


def tabular(cell):
    return f"\\begin{{tabular}}{{lr}} trait & p \\\\ mood & 0.2 \\\\ sleep & {cell} \\\\ \\end{{tabular}}"


@pytest.mark.parametrize(
    ("cell", "p"),
    [
        (r"\texttt{>}0.05", 1),
        (r"\mbox{$>$}0.05", 1),
        (r"\textsf{\textgreater}0.05", 1),
        (r"\verb|>|0.05", 1),
        (r"\makebox[0pt][r]{$>$}0.05", 1),
        (r"\scalebox{1}{.05}", 0.05),
        (r"0.05\footnotemark[1]", 0.05),
        (r"0.05\raisebox{1ex}{1}", 0.05),
        (r"0.05\mynote{1}", 0.05),
        (r"\bfseries 0.05", 0.05),
        (r"\best{0.05}", 0.05),
        (r"\num[round-precision=2]{2e-5}", 2e-5),
    ],
)
def test_latex(cell, p):
    assert names(read(tabular(cell))) == {"mood": 0.2, "sleep": p}


def test_an_unknown_macro_before_a_number_is_reported():
    with pytest.raises(InputError, match="above"):
        read(tabular(r"\above 0.05"))
