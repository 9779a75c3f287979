"""From styled text to plain text, so that no style can change a number."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple


class Style(Enum):
    PLAIN = auto()
    RAISED = auto()
    LOWERED = auto()
    STRUCK = auto()
    HIDDEN = auto()


class Run(NamedTuple):
    text: str
    style: Style = Style.PLAIN


_DECIMAL = re.compile(r"\d*\.\d")
_ENDS_IN_E = re.compile(r"\d ?[eE]$")


def _spelt_out(run: Run, before: str) -> str:
    mark = run.text.strip()
    if run.style is Style.LOWERED and before[-1:].isdecimal() and mark:
        return f"^{mark}"
    if run.style is not Style.RAISED:
        return run.text
    is_whole_number = not before.strip() and _DECIMAL.match(mark)
    is_exponent = _ENDS_IN_E.search(before[-3:]) and mark.lstrip("+-−–").isdecimal()
    return mark if is_whole_number or is_exponent or not mark.strip("*†‡") else f"^{mark}"


def plain_text(runs: Iterable[Run]) -> str:
    """A superscript gets a caret: 0.05^1 then reads as a number with a footnote, and 10^-5 as a power.

    What is struck out goes, unless it is all there is.
    """
    shown = [run for run in runs if run.text and run.style is not Style.HIDDEN]
    standing = [run for run in shown if run.style is not Style.STRUCK]
    if any(run.text.strip() for run in standing):
        shown = standing
    pieces: list[str] = []
    for style, alike in groupby(shown, lambda run: run.style):
        pieces.append(
            _spelt_out(Run("".join(run.text for run in alike), style), pieces[-1] if pieces else "")
        )
    return "".join(pieces)
