"""What the text around a table says about its p-values."""

import re

from fdrcore.diagnostics.notices import Notice
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.candidates import adjusted_columns
from fdrcore.text import quoted
from fdrcore.words import UNADJUSTED, words_of

_METHOD = r"bonferroni|holm|tukey|scheff[eé]|[sš]id[aá]k|dunnett|games.howell|benjamini|hochberg|fdr|bh"
_P_VALUES = r"\bp(?:.?values?|s)?\b"
_DONE = r"(?:adjusted|corrected)"
_SAYS_ADJUSTED = re.compile(
    # As programs print it; as a title; as people write it; and within a cell.
    rf"p.value adjustment(?: method)?:|adjustment for multiple comparisons:|adjusted p values reported"
    rf"|p values +adjust =|^(?:{_METHOD})(?: hsd)?$"
    rf"|{_P_VALUES}.{{0,30}}(?:(?:{_METHOD}).{_DONE}|{_DONE} .{{0,30}}(?:multiple|family|{_METHOD}))"
    rf"|(?:{_METHOD}).{_DONE} {_P_VALUES}|{_DONE} p ?[=<] ?[\d.,]"
)
# That nothing was adjusted, or only that stars or bold type follow an adjustment.
_SAYS_OTHERWISE = re.compile(
    rf"\b(?:no|not|none|raw|un{_DONE}|before|without|should|will|bold\w*|threshold|alpha|level|significan\w+)\b|[*α]"
)
_LINES_JUDGED = 12


def _is_called_raw(label: str) -> bool:
    return bool(UNADJUSTED.search(words := words_of(label))) or "raw" in words.split("_")


def adjustment_findings(block: Block) -> list[Notice]:
    """Beside an adjusted column, such a note is about that column."""
    table = block.table
    said = any(finding.code == "already-adjusted" for finding in block.findings)
    if said or adjusted_columns(table) or any(map(_is_called_raw, block.labels[:50])):
        return []
    around = [*table.around[:_LINES_JUDGED], *table.around[-_LINES_JUDGED:]]
    lines = [table.title, *(" ".join(row[:50]) for row in around), *table.columns[0][-3:].to_pylist()]
    lines += block.typed[:3].to_pylist() if block.pattern else []
    for sentence in (part for line in lines for part in re.split(r"\.\s", " ".join(line[:2000].split()))):
        if _SAYS_ADJUSTED.search(sentence.lower()) and not _SAYS_OTHERWISE.search(sentence.lower()):
            message = (
                f"The words {quoted(sentence)} suggest that these p-values are already adjusted. Adjusting "
                "twice gives a wrong answer: use the raw p-values."
            )
            return [Notice("already-adjusted", message)]
    return []
