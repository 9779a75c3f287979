"""Rows of text, written out in each format."""

import csv
import html
import io
import zipfile

import xlsxwriter

import fdrcore


def read(content, **options):
    return fdrcore.read_table(content.encode() if isinstance(content, str) else content, **options)


def codes(data):
    return [notice.code for notice in data.notices]


def values(data):
    return sorted(data.sorted_p.tolist())


def names(data):
    return dict(zip(data.tests.names_of(data.order), data.sorted_p.tolist(), strict=True))


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def delimited(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def workbook(sheets, corner=(0, 0), merges=(), hidden=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in merges:
                sheet.merge_range(cells, "")
            for at, row in enumerate(rows):
                cells = [
                    float(cell)
                    if cell.lstrip("-")[:1].isdigit()
                    and "." in cell
                    and cell[-1].isdigit()
                    and " " not in cell
                    else cell
                    for cell in row
                ]
                sheet.write_row(corner[0] + at, corner[1], cells)
            sheet.hide() if name in hidden else None
        next(sheet for sheet in book.worksheets() if sheet.name not in hidden).activate()
    return file.getvalue()


def web_table(rows):
    lines = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def markdown_table(rows):
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:], ""])


def latex_table(rows):
    body = "".join(
        " & ".join(cell.replace("_", r"\_").replace("<", "$<$") for cell in row) + " \\\\\n" for row in rows
    )
    return f"\\begin{{tabular}}{{{'l' * len(rows[0])}}}\n\\toprule\n{body}\\bottomrule\n\\end{{tabular}}\n"


def word_text(text, properties=""):
    return f"<w:r>{properties}<w:t>{html.escape(text)}</w:t></w:r>"


def word_table(rows):
    """A cell that starts with <w: is taken as its own XML."""

    def cell(text):
        return f"<w:tc>{text if text.startswith('<w:') else f'<w:p>{word_text(text)}</w:p>'}</w:tc>"

    return "<w:tbl>" + "".join(f"<w:tr>{''.join(map(cell, row))}</w:tr>" for row in rows) + "</w:tbl>"


def word_document(body, preamble=""):
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    document = f'{preamble}<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": document})


def ods(rows):
    content = (
        "<office:document-content><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content})
