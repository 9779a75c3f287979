"""What the manual's site has beyond its Markdown: a Sphinx extension that fills each page's marker."""

import re
import shutil
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby
from pathlib import Path

from latex2mathml.converter import convert
from sphinx.application import Sphinx

from fdrcore.procedures.entry import Entry
from fdrcore.procedures.registry import REGISTRY
from scripts.public_names import public_names

_MARKER = re.compile(r"<!-- make docs adds (.+?) here -->")


def _method_row(entry: Entry) -> str:
    direction = "step-down" if entry.procedure().step_down else "step-up"
    about = f"<b>{escape(entry.name)}</b><br><code>{entry.key}</code>, {direction}"
    formulas = "<br>".join(convert(part, display="block") for part in entry.formula.split(r",\quad"))
    cited = "; ".join(paper.short for paper in entry.citations)
    idea = escape(entry.idea) + (f" <small>({escape(cited)})</small>" if cited else "")
    proved = "A curve only" if entry.refusal else escape(entry.guarantee.brief)
    return f"<tr><td>{about}</td><td>{formulas}<p>{idea}</p></td><td>{proved}</td></tr>"


def _table_of_methods() -> Iterator[str]:
    for group in dict.fromkeys(entry.group for entry in REGISTRY.values()):
        rows = "".join(_method_row(entry) for entry in REGISTRY.values() if entry.group is group)
        header = "<tr><th>Method</th><th>Thresholds</th><th>Proved</th></tr>"
        yield f"## {group}\n"
        yield f'<div class="table-wrapper"><table class="docutils methods">{header}{rows}</table></div>\n'
    yield "## Papers\n"
    papers = {paper.full for entry in REGISTRY.values() for paper in entry.citations}
    yield from (f"- {paper}" for paper in sorted(papers))


def _reference() -> Iterator[str]:
    for section, names in groupby(public_names(), lambda name: name.section):
        yield f"## {section}\n\n```{{eval-rst}}"
        for name in names:
            if not isinstance(name.value, type):
                yield f".. autofunction:: {name.path}\n"
                continue
            yield f".. autoclass:: {name.path}{'()' if name.is_returned else ''}\n"
            yield from (f"   .. automethod:: {method}\n" for method in name.methods)
        yield "```\n"


_FILLERS: dict[str, Callable[[], Iterator[str]]] = {
    "the table of methods": _table_of_methods,
    "the docstrings": _reference,
}


def _contents(readme: str) -> str:
    """The site's menu is the README's list of documentation, so that it stands once."""
    listed = readme[readme.index("## Documentation") :]
    pages = dict.fromkeys(re.findall(r"\]\(([\w/-]+)\.md\)", listed))
    return "\n```{toctree}\n:hidden:\n\n" + "\n".join(pages) + "\n```\n"


def _fill(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = _MARKER.sub(lambda marker: "\n".join(_FILLERS[marker[1]]()), source[0])
    if page == app.config.root_doc:
        source[0] += _contents(source[0])


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{app.config.root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _fill)
    app.connect("build-finished", _add_index)
    return {"parallel_read_safe": True}
