"""Word, HTML, Markdown and LaTeX."""

import pytest

from fdrcore import InputError
from tests.tables.files import (
    codes,
    latex_table,
    markdown_table,
    names,
    read,
    values,
    web_table,
    word_document,
    word_table,
    word_text,
)

ROWS = [["Trait", "d", "p"], ["mood", "0.5", "0.01"], ["sleep", "-0.1", "0.6"], ["pain", "1.4", "<.001"]]
OTHER = [["Gene", "p"], ["Abc1", "0.2"], ["Def2", "0.003"]]
PROSE = "Overall, p = .02 for the model."
DOCUMENTS = {
    "Word": word_document(
        f"<w:p>{word_text('Traits')}</w:p>{word_table(ROWS)}<w:p>{word_text(PROSE)}</w:p>{word_table(OTHER)}"
    ),
    "HTML": (
        f"<html><table><tr><td><h2>Traits</h2>{web_table(ROWS)}<p>{PROSE}</p>{web_table(OTHER)}</td></tr>"
        "</table>"
    ),
    "Markdown": f"# Traits\n\n{markdown_table(ROWS)}\n{PROSE}\n\n```\n{markdown_table(OTHER)}```\n",
    "LaTeX": f"\\caption{{Traits}}\n{latex_table(ROWS)}{PROSE}\n% a & 0.9 \\\\\n{latex_table(OTHER)}",
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_tables_among_prose(kind):
    data = read(DOCUMENTS[kind])
    assert names(data) == {"mood": 0.01, "sleep": 0.6, "pain": 0.001}
    assert codes(data) == ["several-tables", "stray-values", "bounds"]
    assert "“Traits”" in data.notices[0].message
    assert read(DOCUMENTS[kind], table="all").m == 5


RAISED = '<w:rPr><w:vertAlign w:val="superscript"/></w:rPr>'
MARKED_UP = {
    "Word": word_document(
        word_table(
            [
                ["Site", '<w:tcPr><w:gridSpan w:val="2"/></w:tcPr><w:p>' + word_text("Test") + "</w:p>"],
                ["", "t", "p"],
                [
                    '<w:tcPr><w:vMerge w:val="restart"/></w:tcPr><w:p>' + word_text("north") + "</w:p>",
                    "2.2",
                    f"<w:p>{word_text('.03')}{word_text('1', RAISED)}</w:p>",
                ],
                [
                    "<w:tcPr><w:vMerge/></w:tcPr><w:p/>",
                    "4.4",
                    f"<w:p>{word_text('2 × 10')}{word_text('−', RAISED)}{word_text('5', RAISED)}</w:p>",
                ],
                [
                    "south",
                    "0.7",
                    f"<w:p><w:del>{word_text('.04')}</w:del><w:ins>{word_text('.5')}</w:ins></w:p>",
                ],
            ]
        )
    ),
    "HTML": "<table><thead><tr><th rowspan=2>Site<th colspan=2>Test<tr><th>t<th>p</thead>"
    "<tr><td "
    "rowspan=2>north<td>2.2<td>.03<sup>1</sup><tr><td>4.4<td>2&nbsp;&times;&nbsp;10<sup>&minus;5</sup><tr>"
    "<td>south<td>0.7<td><!-- .04 --><b>.5</b></table>",
    "LaTeX": r"""\begin{tabular}{@{}l*{2}{r}@{}} Site & \multicolumn{2}{c}{Test} \\ \cmidrule(lr){2-3}
    & $t$ & \textit{p} \\ \hline \multirow{2}{*}{north} & 2.2 & .03\tnote{1} \\[2pt]
    & 4.4 & $2 \times 10^{-5}$ \\ south & 0.7 & \cellcolor{gray!10}\phantom{0}\textbf{.5} \\ \end{tabular}""",
}


@pytest.mark.parametrize("kind", MARKED_UP)
def test_spans_superscripts_and_edits(kind):
    data = read(MARKED_UP[kind], by="Site")
    assert (data.column, data.p.tolist()) == ("Test · p", [0.03, 2e-5, 0.5])
    assert data.adjust().families["tests"].tolist() == [2, 1]


def test_bare_rows_of_latex():
    assert values(read("trait & $p$ \\\\\nmood & 0.01$^{**}$ \\\\\npain & \\textless 0.001 \\\\\n")) == [
        0.001,
        0.01,
    ]


def test_a_markdown_row_with_a_cell_too_many_is_not_cut_short():
    with pytest.raises(InputError, match="row 4"):
        read("| trait | p |\n|---|---|\n| mood | 0.01 |\n| sleep | 0.5 | 0.002 |\n| pain | 0.3 |\n")


def test_entities_are_not_resolved(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("0.123")
    preamble = f'<!DOCTYPE d [<!ENTITY x SYSTEM "{secret.as_uri()}">]>'
    rows = [*OTHER, ["Ghi3", "<w:p><w:r><w:t>&x;</w:t></w:r></w:p>"]]
    assert values(read(word_document(word_table(rows), preamble))) == [0.003, 0.2]
    assert values(
        read(
            preamble + web_table(OTHER).replace("</table>", "<tr><td>Ghi3<td>&x;</table>"), skip_invalid=True
        )
    ) == [0.003, 0.2]
    assert values(read(latex_table([*OTHER, ["Ghi3", f"\\input{{{secret}}}"]]), skip_invalid=True)) == [
        0.003,
        0.2,
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (word_document(f"<w:p>{word_text('Mood improved.')}</w:p>"), "no table"),
        (word_document("<w:p>"), "damaged"),
        ("<table>" + "<tr><td colspan=999999>p" * 99, "limit"),
        ("\\begin{tabular}{ll} a & {0.1 \\\\ b & 0.2 \\\\ \\end{tabular}", "brace"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_caption_under_a_latex_table():
    floats = [
        f"\\begin{{table}}{latex_table(rows)}\\caption{{{caption}}}\\end{{table}}"
        for caption, rows in {"Traits": ROWS, "Genes": OTHER}.items()
    ]
    assert "“Traits”, but there are also p-values in “Genes”" in read("\n".join(floats)).notices[0].message
