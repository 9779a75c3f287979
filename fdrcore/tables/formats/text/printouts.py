"""Tables pasted from a console, with the text that surrounds them there."""

import re
from collections import Counter

from fdrcore.tables.cells.headings import clue
from fdrcore.tables.cells.numbers import is_value

_MODEL_HEADER = re.compile(r"\s(?:Pr ?\(?> ?\|?\w+\|?\)?|P\(?>\|[tz]\|\)?)(?:\s|$)")
_R_CALL = re.compile(r"Call:\s*+(?:[\w.]+\(.*)?")
_RULE = re.compile(r"\s*+[-=+─━═]{3}[-=+─━═\s]*+$")
_ASIDE = re.compile(
    r"> (?![\d.])|>>> |# A tibble|Name: .*dtype: |dtype: |Signif\. codes|\s*+(?:<\w+>\s*+)+$"
    r"|\s*+(?:\*+ ?p ?<|Notes?: .*\* ?p ?<|[^\d]{0,40} in (?:parenthes|bracket))"
    r"|\s*+(?:\w[\w ]{0,30} Correlation Coefficients|Prob > \|\w+\| under H0)"
)
_BAR = re.compile(r"(?<= )\|(?= |$)")
_DETACHED = re.compile(r"(?<!\S)(?:([pP] ?[=<>≤≥]|[<>≤≥]) (?=[\d.])|([\d.,]++) (?=%(?!\S)))")
_WORDS_IN_A_REMARK = 6  # more than the title of a section has
_LINES_TO_A_TITLE = 4  # past a rule, and the program's own name for the table
_NUMBERS_ALIGNED = 3  # fewer could end in the same places by chance


def glued(text: str) -> str:
    """With `p > 0.05` and `3 %` each made one word. What follows keeps its place."""
    return _DETACHED.sub(lambda found: found[0].replace(" ", "").rjust(len(found[0])), text)


def has_detached_signs(text: bytes) -> bool:
    return any(sign.encode() in text for sign in ("< ", "> ", "≤ ", "≥ ", "= ", " %"))


def is_model_header(line: str) -> bool:
    return bool(_MODEL_HEADER.search(line))


def count_models(lines: list[str]) -> int:
    return sum(
        ">" in line and "  " in line and is_model_header(line) and not re.search("[\t,;]", line)
        for line in lines
    )


def is_printout(lines: list[str]) -> bool:
    return count_models(lines) > 0 or (
        any(map(_R_CALL.fullmatch, lines)) and any(map(_heads_p_values, lines))
    )


def _heads_p_values(line: str) -> bool:
    words = line.split()
    return (
        len(words) > 2
        and "  " in line
        and not re.search("[:=]", line)
        and not any(map(is_value, words))
        and any(clue(word).strength == 3 for word in words)
    )


def _alignment(line: str) -> tuple[int, ...]:
    """Where its last numbers end."""
    return tuple(word.end() for word in re.finditer(r"\S+", line) if is_value(word[0]))[-_NUMBERS_ALIGNED:]


def _model_table(lines: list[str], header: int, limit: int) -> list[int]:
    end = header + 1
    while end < limit and not _alignment(lines[end]):
        end += 1
    while end < limit and lines[end].strip() and not _RULE.match(lines[end]):
        end += 1
    # Rows may go on after a gap; only a rule, a summary's closing remarks or the next table ends this one.
    rest = next((line for line in lines[end:limit] if line.strip()), "")
    is_remark = (
        ":" in rest or "=" in rest or (len(rest.split()) >= _WORDS_IN_A_REMARK and rest.count(".") < 2)
    )
    if not (_RULE.match(rest) or is_remark or limit < len(lines)):
        return list(range(header, limit))
    # Even then, the rows of a further equation line up with those of the first.
    known = {ends for line in lines[header:end] if len(ends := _alignment(line)) == _NUMBERS_ALIGNED}
    return [*range(header, end), *(at for at in range(end, limit) if _alignment(lines[at]) in known)]


def printed_tables(lines: list[str]) -> tuple[list[tuple[int, list[str]]], list[str]]:
    """Each table's first line number, from 0, and its lines with rules made blank; then the other lines."""
    headers = [at for at, line in enumerate(lines) if _MODEL_HEADER.search(line)]
    if headers or is_printout(lines):
        headers = sorted({*headers, *(at for at, line in enumerate(lines) if _heads_p_values(line))})
    limits = [*headers[1:], len(lines)]
    spans = [_model_table(lines, *ends) for ends in zip(headers, limits, strict=False)] or [
        [*range(len(lines))]
    ]
    kept = {at for span in spans for at in span if not (_RULE.match(lines[at]) or _ASIDE.match(lines[at]))}
    tables = [
        (span[0], [_BAR.sub(" ", lines[at]) if at in kept else "" for at in range(span[0], span[-1] + 1)])
        for span in spans
    ]
    return tables, [line for at, line in enumerate(lines) if at not in kept and line.strip()]


def titles_above(lines: list[str], starts: list[int]) -> list[str]:
    """For each of several tables, the nearest words above it that stand above no other."""
    candidates = [
        [
            line.strip().rstrip(":")
            for line in reversed(lines[max(start - _LINES_TO_A_TITLE, 0) : start])
            if line.strip()
            and not _RULE.match(line)
            and not _ASIDE.match(line)
            and not re.search(r"\.\d", line)
        ]
        for start in starts
    ]
    counts = Counter(line for own in candidates for line in own)
    return [next((line for line in own if counts[line] == 1), "") for own in candidates]
