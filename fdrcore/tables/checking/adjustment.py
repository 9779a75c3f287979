"""Headings and notes which say that a table's p-values are adjusted already."""

import re

from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.checking.consistency import recomputing
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.candidates import adjusted_columns
from fdrcore.tables.finding.found import FoundTests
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
_BLOCKS_JUDGED = 20


def _is_called_raw(label: str) -> bool:
    return bool(UNADJUSTED.search(words := words_of(label))) or "raw" in words.split("_")


def _telling_note(block: Block) -> str | None:
    """Beside an adjusted column, such a note is about that column."""
    table = block.table
    if block.computed_from or adjusted_columns(table) or any(map(_is_called_raw, block.labels[:50])):
        return None
    around = [*table.around[:_LINES_JUDGED], *table.around[-_LINES_JUDGED:]]
    lines = [table.title, *(" ".join(row[:50]) for row in around), *table.columns[0][-3:].to_pylist()]
    lines += block.typed[:3].to_pylist() if block.pattern else []
    for sentence in (part for line in lines for part in re.split(r"\.\s", " ".join(line[:2000].split()))):
        if _SAYS_ADJUSTED.search(sentence.lower()) and not _SAYS_OTHERWISE.search(sentence.lower()):
            return sentence
    return None


def adjustment_notices(found: FoundTests) -> list[Notice]:
    for at, block in enumerate(found.blocks):
        if block.named_adjusted is not None:
            sign = f"The name {quoted(block.named_adjusted)} suggests"
        elif at < _BLOCKS_JUDGED and (note := _telling_note(block)):
            sign = f"The words {quoted(note)} suggest"
        else:
            continue
        raw = block.others[:1] if block.named_adjusted else ()
        remedies = (
            *(Remedy(f"Use {quoted(label)}", {"column": label}) for label in raw),
            *recomputing(found),
        )
        return [
            Notice(
                "already-adjusted",
                f"{sign} that these p-values are already adjusted. Adjusting twice gives a wrong answer.",
                remedies or (Remedy("Use the raw p-values"),),
            )
        ]
    return []
