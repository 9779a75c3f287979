"""One HTML file that opens offline, and prints on a few pages."""

from collections.abc import Iterator, Sequence
from datetime import date
from html import escape

from plotly.offline import get_plotlyjs

from fdrcore._version import __version__
from fdrcore.analysis.result import Result
from fdrcore.diagnostics.blocking import unresolved
from fdrcore.diagnostics.histogram import histogram_shape
from fdrcore.diagnostics.notices import is_warning
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.diagnostics import histogram_figure
from fdrcore.figures.forest import forest_figure
from fdrcore.figures.formats import as_html
from fdrcore.messages import in_words
from fdrcore.reports.extras import Extras
from fdrcore.reports.manuscript import ITALIC, MOST_LISTED, Printout, manuscript_table
from fdrcore.reports.paragraph import bibtex, paragraph, references
from fdrcore.reports.recipes import adjust_commands
from fdrcore.reports.sentences import answer, assumption
from fdrcore.text import quoted

_IN_VIEW, _BEFORE_THE_FOLD = 60, 20
# As wide as a printed page, since a figure is not drawn again for the printer.
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2129; background: #fff; max-width: 42rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h1 { font-size: 1.6rem; line-height: 1.25; margin-bottom: .3rem }
h2 { font-size: 1.25rem; line-height: 1.3; margin-top: 1.6rem } h3 { font-size: 1rem; margin: 1.6rem 0 .4rem }
h2, h3 { break-after: avoid } tr, .plotly-graph-div { break-inside: avoid }
.quiet { color: #5b6270; font-size: .87rem; margin: .4rem 0 }
.warning { background: #fff4d6; padding: .7rem 1rem; border-radius: .4rem }
pre { background: #f3f4f6; padding: .7rem 1rem; border-radius: .4rem; white-space: pre-wrap }
table { border-collapse: collapse; font-size: .87rem; font-variant-numeric: tabular-nums }
td, th { padding: .1rem 0 .1rem 1.3rem; text-align: right } th { border-bottom: 1px solid #8a8f98 }
td:first-child, th:first-child { padding-left: 0; text-align: left }
@media print { body { margin: 0 auto } details:not([open]), .modebar { display: none } }
"""


def _tag(name: str, text: object, style: str = "") -> str:
    return f"<{name}{f' class={style}' if style else ''}>{escape(str(text))}</{name}>"


def _with_italics(name: str, text: str, style: str = "") -> str:
    parts = [_tag("i", part) if at % 2 else escape(part) for at, part in enumerate(ITALIC.split(text))]
    return f"<{name}{f' class={style}' if style else ''}>{''.join(parts)}</{name}>"


def _fold(title: str, content: str) -> str:
    return f"<details>{_tag('summary', title)}{content}</details>"


def _rows(table: Printout, rows: slice) -> str:
    lines = [[_with_italics("th", name) for name in table.header]] + [
        [f"<td>{_tag('b' if bold else 'span', text)}</td>" for text, bold in zip(*row, strict=True)]
        for row in zip(table.rows[rows], table.bold[rows], strict=True)
    ]
    return "<table>" + "".join(f"<tr>{''.join(line)}</tr>" for line in lines) + "</table>"


def _table(table: Printout) -> str:
    note = _with_italics("p", table.note, "quiet")
    if len(table.rows) <= _IN_VIEW:
        return _rows(table, slice(None)) + note
    rest = _fold("The other rows", _rows(table, slice(_BEFORE_THE_FOLD, None)))
    more = _tag("p", f"{len(table.rows) - _BEFORE_THE_FOLD:,} more rows are folded away.", "quiet")
    return _rows(table, slice(_BEFORE_THE_FOLD)) + more + rest + note


def _picture(result: Result) -> str:
    if result.families is None:
        view = View(blocked=bool(unresolved(result.notices)))
        return as_html(decision_figure(result, 0, view), "decision")
    rows = [
        [str(name), f"{tests:,}", f"{found:,}"]
        for name, tests, found in result.families[["family", "tests", "discoveries"]]
        .head(MOST_LISTED)
        .to_numpy()
    ]
    cut = ""
    if len(rows) < len(result.families):
        cut = f"The first {len(rows):,} of {len(result.families):,} families."
    return _table(Printout(["Family", "Tests", "Discoveries"], rows, [[False] * 3] * len(rows), cut))


def _section(result: Result, extras: Extras) -> Iterator[str]:
    yield _tag("h2", answer(result))
    for notice in filter(is_warning, result.notices):
        yield _tag("p", in_words(notice), "warning")
    yield _tag("p", assumption(result))
    yield from (_tag("p", in_words(one), "quiet") for one in result.notices if not is_warning(one))
    yield _picture(result)
    yield _tag("h3", "Methods") + _tag("p", paragraph(result, extras))
    yield from (_tag("p", reference, "quiet") for reference in references(result, extras))
    cited = {name: getattr(extras, name) for name in ("local_fdr", "min_effect", "intervals", "check")}
    yield _fold("BibTeX", _tag("pre", bibtex(result, **cited)))
    if (table := manuscript_table(result, extras)).rows:
        yield _with_italics("h3", table.title) + _table(table)
    if extras.intervals and result.n_rejected:
        yield as_html(forest_figure(result), "forest")
    yield _tag("h3", "All p-values") + _tag("p", histogram_shape(result.study.sorted_p, result.m).value)
    yield as_html(histogram_figure(result), "histogram")
    if commands := adjust_commands([result], extras):
        yield _tag("h3", "To reproduce")
    for shell, line in commands.items():
        yield (_tag("p", f"In {shell}:", "quiet") if shell else "") + _tag("pre", line)


def html_report(results: Sequence[Result], extras: Extras) -> str:
    source = results[0].tests.provenance
    title = f"Multiple testing report: {source.file_name}" if source.file_name else "Multiple testing report"
    made = f"Made on {date.today().isoformat()} with fdrcore {__version__}."
    body = [_tag("h1", title), _tag("p", f"{made} {source.reading}", "quiet")]
    if source.checksum:
        body.append(_tag("p", f"SHA-256 of {quoted(source.file_name)}: {source.checksum}", "quiet"))
    body += [part for result in results for part in _section(result, extras)]
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"{_tag('title', title)}<style>{_STYLE}</style>"
        f"<script>{get_plotlyjs()}</script></head>\n<body>\n" + "\n".join(body) + "\n</body></html>\n"
    )
