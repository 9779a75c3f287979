"""A Word document: the table, the methods paragraph and its references."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import IO, Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt

from fdrcore.analysis.result import Result
from fdrcore.reports.extras import Extras
from fdrcore.reports.manuscript import ITALIC, Printout, manuscript_table
from fdrcore.reports.paragraph import paragraph, references


def _clean(text: str) -> str:
    """XML has no place for control characters."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _add_with_italics(line: Any, text: str) -> None:
    for at, part in enumerate(ITALIC.split(_clean(text))):
        if part:
            line.add_run(part).italic = bool(at % 2) or None


def _rule(cell: Any, side: str) -> None:
    properties = cell._tc.get_or_add_tcPr()
    if (borders := properties.find(qn("w:tcBorders"))) is None:
        properties.append(borders := OxmlElement("w:tcBorders"))
    borders.append(OxmlElement(f"w:{side}", {qn("w:val"): "single", qn("w:sz"): "6"}))


def _add_table(document: Any, printout: Printout, table_number: int) -> None:
    """With horizontal rules only, as journals set them."""
    title = document.add_paragraph()
    title.paragraph_format.keep_with_next = True
    title.add_run(f"Table {table_number}. ").bold = True
    _add_with_italics(title, printout.title)
    table = document.add_table(0, len(printout.header))
    longest = [
        max(
            min(max(len(row[at]) for row in [[""] * len(printout.header), *printout.rows]), 30),
            *map(len, name.split() or [""]),
        )
        + 3
        for at, name in enumerate(printout.header)
    ]
    widths = [Cm(min(15.2 / sum(longest), 0.26) * length) for length in longest]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    lines = zip(
        [printout.header, *printout.rows], [[False] * len(printout.header), *printout.bold], strict=True
    )
    # Set by name, a style is looked up anew for every cell, which takes most of the time of a long table.
    style_id = document.styles["Table Text"].style_id
    for number, (texts, marks) in enumerate(lines):
        row = table.add_row()
        for at, (cell, text, bold) in enumerate(zip(row.cells, texts, marks, strict=True)):
            line = cell.paragraphs[0]
            line._p.style = style_id
            line.alignment = WD_ALIGN_PARAGRAPH.RIGHT if at else None
            if number:
                line.add_run(_clean(text)).bold = bold or None
            else:
                _add_with_italics(line, text)
                _rule(cell, "top")
            if number in (0, len(printout.rows)):
                _rule(cell, "bottom")
        if not number:
            row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    _add_with_italics(document.add_paragraph(style="Table Text"), printout.note)


def write_docx(file: IO[bytes], results: Sequence[Result], extras: Extras) -> None:
    document: Any = docx.Document()
    about = document.core_properties
    about.author, about.comments, about.title = "", "", "Correction for multiple testing"
    about.created = about.modified = datetime.now(UTC)
    document.styles["Normal"].font.name = "Times New Roman"
    small = document.styles.add_style("Table Text", document.styles["Normal"].type)
    small.base_style, small.font.size = document.styles["Normal"], Pt(10)
    small.paragraph_format.space_before = small.paragraph_format.space_after = Pt(2)

    def heading(text: str) -> None:
        line = document.add_paragraph()
        line.add_run(text).bold = True
        line.paragraph_format.space_before, line.paragraph_format.keep_with_next = Pt(14), True

    for number, result in enumerate(results, 1):
        heading("Methods")
        _add_with_italics(document.add_paragraph(), paragraph(result, extras))
        heading("Results")
        _add_table(document, manuscript_table(result, extras), number)
    if cited := sorted({reference for result in results for reference in references(result, extras)}):
        heading("References")
        for reference in cited:
            document.add_paragraph(reference)
    document.save(packed := io.BytesIO())
    file.write(packed.getbuffer())
