"""The text that a piece of LaTeX prints."""

import re
from contextlib import suppress
from functools import cache
from typing import Any

GROUP = r"\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\}"
OPTION = r"(?:\s*+\[[^\]\n]{0,80}\])?"

_END = r"(?![a-zA-Z])"
# In order. Sizes and colours go, since their numbers would join the cell's.
_REWRITTEN = [
    (rf"\\footnotemark{_END}{OPTION}|\\(?:table)?footnote{OPTION}{GROUP}|\\(?:footref|tnotex){GROUP}", "^a"),
    (rf"\\(?:tnote|textsuperscript|sym){_END}|(?<=\d)\\textsubscript{_END}", "^"),
    (rf"(?<=\d)\s*+\\raisebox{GROUP}{OPTION}{OPTION}", "^"),
    (rf"\\(?:textless|lt){_END}", "<"),
    (rf"\\(?:textgreater|gt){_END}", ">"),
    (rf"\\textminus{_END}", "-"),
    (r"\\verb\*?([^a-zA-Z\s])(.{0,80}?)\1", r"\2"),
    (rf"\\(?:fontsize|rule|setlength|resizebox\*?|fcolorbox){OPTION}{GROUP}{GROUP}", ""),
    (
        r"\\(?:c(?:mid)?(?:rule|line)(?:\([lr]*\))?|label|[hv]?phantom|[hv]space\*?|(?:row|cell|text)?color"
        rf"|noalign|hhline|href|(?:color|par|raise|scale|rotate)box){OPTION}{GROUP}",
        "",
    ),
    (
        r"\\(?:(?:top|mid|bottom)rule|addlinespace|hline|end(?:first)?head|end(?:last)?foot|makebox|framebox"
        rf"|makecell|thead|shortstack|num|tablenum){_END}{OPTION}{OPTION}",
        "",
    ),
    (rf"\\(?:mbox|text(?:tt|sf|md|up|normal)){_END}", ""),
    (rf"\\(?:sout|st|cancel){GROUP}(?=[^\d]{{0,20}}\d)", ""),
]
_PATTERNS = [(re.compile(pattern), replacement) for pattern, replacement in _REWRITTEN]
_CHANGES_ONLY_THE_LOOK = re.compile(
    r"bf|it|em|rm|sf|tt|sc|sl|\w+(?:series|shape|family|size|style|strut)|(?:un)?boldmath|selectfont|normalfont"
    r"|tiny|small|large|Large|centering|ragged\w+|arraybackslash|strut|[hv]fill?|noindent|relax|protect|enspace"
)
_MACRO_BEFORE_NUMBER = re.compile(r"\\([a-zA-Z]++)(?:\{\})?[\s$~]*+(?=\d*+\.\d)")
_MACRO_AFTER_NUMBER = re.compile(r"(?<=\d)\\([a-zA-Z]++)(?=\{\d)")
_PLAIN = re.compile(r"[^\\${}~]*")
# No cell is longer, and the parser is slow.
_LONGEST = 5000


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    return LatexNodes2Text()


def _is_unknown(macro: str) -> bool:
    known = _converter().latex_context.get_macro_spec(macro) is not None
    return not known and not _CHANGES_ONLY_THE_LOOK.fullmatch(macro)


def text_of(source: str) -> str:
    """An author's own macro before a number may be its sign, so the cell stays as typed and is reported."""
    if "\\" in source:
        for pattern, replacement in _PATTERNS:
            source = pattern.sub(replacement, source)
    if not _PLAIN.fullmatch(source):
        if any(map(_is_unknown, _MACRO_BEFORE_NUMBER.findall(source))):
            return source
        source = _MACRO_AFTER_NUMBER.sub(lambda found: "^" if _is_unknown(found[1]) else found[0], source)
        # The parser fails in many ways on broken markup, which then stays as typed.
        with suppress(Exception):
            source = str(_converter().latex_to_text(source[:_LONGEST].replace("\\\\", " ")))
    return re.sub(r"\^(?=[*†‡]|\s*$)", "", source)
