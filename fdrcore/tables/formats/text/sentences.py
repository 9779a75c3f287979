"""Sentences from a manuscript: a row for each p-value, with a name and the statistic that came before it."""

import re
from dataclasses import astuple, dataclass, replace

from fdrcore.tables.cells.columns import text_column, unique
from fdrcore.tables.cells.numbers import is_value
from fdrcore.tables.formats.grid import Grid
from fdrcore.text import counted

_POWER = r"10 ?(?:\^ ?[({]?[-−–]?\d+[)}]?|[-−–] ?\d+|⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_NUMBER = rf"(?:{_POWER}|(?:\d*[.·]\d+|[01]?,\d+(?![.\d])|\d+)(?: ?e[-−–+]?\d+| ?[x×·⋅*] ?{_POWER}| ?%)?)"
_NS = r"n\.? ?s\b\.?"
_ADJUSTED = r"(?:adj(?:usted|\.)?|corr(?:ected|\.)?|fdr|fwe|bonf(?:erroni)?|holm|tukey|bh)"
_KIND = r"(?:trend|int(?:er(?:action)?)?|het(?:erogeneity)?|perm|raw|unc(?:orr(?:ected)?)?|log.?rank)"
_SIGN = r"(?:[<>≤≥⩽⩾]=?|=(?: ?[<>])?|≈)"
_STATED = re.compile(
    # Neither a key's `* p < .05`, nor the p of a partial η².
    rf"(?<![\w*²†])(?<![*²†η] )(?<!\^2 )(?:(?P<before>{_ADJUSTED}(?:[- ]{_ADJUSTED})?[- ])?"
    r"p(?P<plural>['’]?s)?(?P<word>[ _-]?val(?:ue)?s?)?"
    rf"(?:[ _(.-]{{0,2}}(?P<after>{_ADJUSTED})\)?"
    rf"|[ _(-]{{0,2}}(?:for )?{_KIND}\)?)?"
    rf" ?(?P<sign>{_SIGN}|(?(word)(?::|of|was|were|is)(?: ?[<>])?(?= ?\d*[.,]\d)|(?!))) ?"
    rf"(?P<value>{_NUMBER}(?:[-–]\d*\.\d+)?|{_NS}|[^\s,;)]+)"
    # The rest of a list, as in `p = .03, .04 and .20`.
    rf"(?P<more>(?:(?:,|,? and) [<>]? ?(?=0?\.\d|\d\.?\d*e-){_NUMBER}(?=[,;.)]| and| resp|$))*)"
    r"(?: for (?P<subject>[^,;.()=<>]{1,60}?)(?=[,;.)]| and |$))?"
    rf"|(?:(?<=\d[,;] )|(?<=\())(?P<ns>{_NS})(?=[).,;]|$|(?<=\.) ))",
    re.IGNORECASE,
)
_STATISTIC = re.compile(
    r"(?<![\w])(?:(?:[tFrzZ]|[χX𝜒] ?\^?[2²]|[Cc]hi-?(?:squared?|2)) ?(?:[(\[][^()\[\]]{1,30}[)\]])?"
    r"|[tF]_?\d[\d., ]{0,12})"
    r" ?[=<>] ?[-−–]? ?\d*[.,]?\d+(?:, df ?= ?[\d.]*\d)?"
)
_ANY_FIGURE = re.compile(
    r"(?:\d+% ?CI:? ?=? ?|(?<!\S)[^\s=,;]{1,12} ?(?:\([^()]{0,30}\))? ?[=<>] ?)[-−–]?[\d.,]*\d%?"
    r"(?:(?: to |[-–])[-−–]?[\d.]*\d)?|\d+% ?CI"
)
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_SENTENCE_END = re.compile(
    r"(?<!\bvs)(?<!\bal)(?<!\b[Ff]ig)(?<!\be\.g)(?<!\bi\.e)(?<!\b[Aa]dj)(?<!\bcorr)"
    r"[.!?] (?=[^a-z\d=<>])|\n"
)
_LINKING_WORDS = re.compile(
    r"^(?:\W|(?:and|but|or|nor|not|while|whereas|although|however|as (?:did|was|were|well as)|so did|"
    r"respectively)\b)+",
    re.IGNORECASE,
)
_SETS_THE_LEVEL = re.compile(
    r"\b(?:considered|deemed|regarded|accepted|defined|taken|declared) (?:(?:as|to|be|being|indicate) )*"
    r"(?:statistical(?:ly)? )?significan|(?:significance|alpha|α) (?:was|is) (?:set|defined|accepted|assumed)"
    r"|(?:significance|alpha|α).(?:level|threshold)|(?:level|threshold) (?:of|for) (?:statistical )?signif"
    r"|(?:threshold|cut-?off) (?:of|at|was) p\b",
    re.IGNORECASE,
)
_MARKUP = re.compile(r"[*_]{1,2}([a-zA-Z]{1,2})[*_]{1,2}(?= ?[=<>≤≥(])|\\(?:textit|emph)\{(\w{1,2})\}|\$")
_MAY_STATE_P = re.compile(r"[=<>≤≥⩽⩾]|[pP].values? ")
_STARTS_A_LIST = re.compile(r"\s*[\w.-]+ ?=")  # such as `p = [0.01, 0.2]`
# A number that may be a p-value without its `p =`, as in `B (p = .01) and C (.02)`.
_UNLABELLED = re.compile(r"(?:\(|\b(?:or|and) )(0?\.\d+)(?=\))|(?<=[^\W\d] )(0?\.\d+)\.?$")
_IN_BRACKETS = re.compile(r"\w \([pP] ?[=<>≤≥][^()]*\)")
_NUMBERS_IN_A_ROW = re.compile(r"\.\d++ +[-<]?\d*\.\d")
_SEPARATOR = re.compile(r"\S *[\t|]|\S {3,}\S|(?<![\d\s])[,;]\S|\d;\S|\d,[^\d\s]|,\d*\.\d")
# Enough for a clause, and short enough for a table's first column.
_WORDS_IN_A_NAME = 12
# Text that a PDF or an editor has wrapped has lines at least this long.
_SHORTEST_WRAPPED_LINE = 40
# A sentence's figures and their subject are within this many characters of its p-value.
_CONTEXT = 600
# Enough to get past a paper's methods, and little enough to cost a large table nothing.
_LINES_JUDGED, _LONGEST_PARAGRAPH = 400, 3000


@dataclass(frozen=True)
class _Test:
    name: str
    statistic: str = ""
    p: str = ""
    adjusted: str = ""


def _without_markup(text: str) -> str:
    return _MARKUP.sub(lambda found: found[1] or found[2] or "", text)


def _is_a_row(line: str) -> bool:
    bare = _BRACKETED.sub("", line.strip())
    *before, last = bare.split() or [""]
    ends_in_a_value = (
        is_value(last) and not last.isdecimal() and not re.search("[=<>≤≥]", " ".join(before[-1:]) + last)
    )
    return bool(_SEPARATOR.search(bare) or _NUMBERS_IN_A_ROW.search(bare)) or (
        ends_in_a_value and len(line) < _SHORTEST_WRAPPED_LINE
    )


def is_prose(lines: list[str]) -> bool:
    """Not a table with notes, nor a plain list with a result on each line: those keep their own rows."""
    lines = [line[:_LONGEST_PARAGRAPH] for line in lines if line.strip()][:_LINES_JUDGED]
    if not any(map(_MAY_STATE_P.search, lines)):
        return False
    counts = [len(_STATED.findall(" ".join(_without_markup(line).split()))) for line in lines]
    if not any(counts) or (sum(counts) == 1 and _STARTS_A_LIST.match(lines[0])):
        return False
    stating = [line for line, count in zip(lines, counts, strict=True) if count]
    rows = [line for line in lines if _is_a_row(line)]
    rows_of_numbers = [row for row in rows if row not in stating and re.search(r"[.,]\d", row)]
    if len(rows_of_numbers) > 1 or (len(rows) > 1 and 2 * len(rows) > len(lines)):
        return False
    if all(re.fullmatch(r"[\s,;]*", _STATED.sub("", line)) for line in stating):
        return False
    is_wrapped = any(
        len(line) >= _SHORTEST_WRAPPED_LINE and not count
        for line, count in zip(lines[1:], counts[1:], strict=True)
    )
    full_stops = sum(bool(re.search(r"(?<!n\.s)\.(?:\s+[A-Z]|\s*$)", line)) for line in stating)
    in_brackets = sum(bool(_IN_BRACKETS.search(line)) for line in stating)
    return max(counts) > 1 or is_wrapped or len(lines) == 1 or 2 * max(full_stops, in_brackets) > len(stating)


def _unwrapped(text: str) -> str:
    """A line break stays only after a paragraph, a heading or an item of a list."""
    lines = [" ".join(line.split()) for line in text.splitlines()]
    pieces = []
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        is_open = line.endswith((",", "=", "<", ">")) or line.count("(") > line.count(")")
        starts_anew = following[:1].isupper() and line[-1:] in "0123456789)"
        goes_on = is_open or (len(line) >= _SHORTEST_WRAPPED_LINE and not starts_anew)
        pieces += [line, " " if following and goes_on else "\n"]
    return "".join(pieces)


def _name(clause: str) -> str:
    """Its words, without the figures."""
    clause = _STATISTIC.sub("", clause)
    for _ in range(2):  # brackets within brackets
        clause = _BRACKETED.sub(lambda found: "" if re.search(r"\d", found[0]) else found[0], clause)
    clause = re.sub(r"^[^(]*\)", "", clause)
    if opened := re.search(r" ?[(\[]([^()\[\]]*)$", clause):  # the bracket that the p-value is in
        inside = "" if re.search(r"(?<![\w-])\d", opened[1]) else opened[1]
        clause = f"{clause[: opened.start()]}, {inside}"
    clause = _LINKING_WORDS.sub("", _ANY_FIGURE.sub("", clause)).rstrip(",;: ")
    words = [word for word in clause.split() if word.strip(",;")]
    name = " ".join(words[-_WORDS_IN_A_NAME:])
    return f"… {name}" if len(words) > _WORDS_IN_A_NAME else name


def _statistic(clause: str) -> str:
    """The last one, unless words or a closing bracket have come since."""
    found = list(_STATISTIC.finditer(clause))
    if not found:
        return ""
    since = _ANY_FIGURE.sub("", _BRACKETED.sub("", clause[found[-1].end() :]))
    return "" if re.search(r"\)|[^\W\d]{4}", since) else found[-1][0]


def _values(stated: re.Match[str]) -> list[str]:
    if stated["ns"]:
        return ["ns"]
    bound = re.sub(r"[^<>≤≥⩽⩾]", "", stated["sign"])
    if bound and not stated["more"] and (stated["plural"] or (stated["word"] or "").endswith("s")):
        return [stated[0]]  # `all ps > .2` is some unknown number of tests, and so is reported as invalid
    more = re.findall(rf"[<>]? ?{_NUMBER}", stated["more"], re.IGNORECASE)
    values = [bound + stated["value"], *map(str.strip, more)]
    return [re.sub(r"(?<=^\d)·|(?<=^[<>]\d)·", ".", value) for value in values]


def _tests_in_sentence(sentence: str) -> list[_Test]:
    tests: list[_Test] = []
    position = 0
    for stated in _STATED.finditer(sentence):
        clause, position = sentence[position : stated.start()][-_CONTEXT:], stated.end()
        name, values = stated["subject"] or _name(clause), _values(stated)
        statistic = _statistic(clause) if len(values) == 1 else ""
        is_adjusted = bool(stated["before"] or stated["after"])
        if tests and not (name or statistic) and len(values) == 1:  # the raw and adjusted values of one test
            if is_adjusted and not tests[-1].adjusted:
                tests[-1] = replace(tests[-1], adjusted=values[0])
                continue
            if not is_adjusted and not tests[-1].p:
                tests[-1] = replace(tests[-1], p=values[0])
                continue
        name = name or (tests[-1].name if tests else _name(sentence[position:][:_CONTEXT].partition("(")[0]))
        for value in values:
            tests.append(
                _Test(name, statistic, adjusted=value) if is_adjusted else _Test(name, statistic, value)
            )
    return tests


def _sets_the_level(sentence: str, tests: list[_Test]) -> bool:
    """As in `p < .05 was considered significant`."""
    only_bounds = all(not test.statistic and re.search("[<≤]", test.p + test.adjusted) for test in tests)
    return only_bounds and bool(_SETS_THE_LEVEL.search(sentence[: 2 * _CONTEXT]))


def tests_in(text: str) -> Grid | None:
    tests: list[_Test] = []
    others, levels = [], 0
    for sentence in _SENTENCE_END.split(_unwrapped(_without_markup(text))):
        own = _tests_in_sentence(sentence)
        if own and _sets_the_level(sentence, own):
            own, levels = [], levels + 1
        tests += own
        # Whatever else may be a p-value is left for the notice that names strays.
        if rest := (_STATED.sub("", sentence) if own else sentence).strip():
            others += [rest, *(found[1] or found[2] for found in _UNLABELLED.finditer(rest))]
    if not tests:
        return None
    names, *cells = zip(*map(astuple, tests), strict=True)
    columns = {"test": unique([name.rstrip(".") or "test" for name in names], "{} ({})")} | {
        heading: list(column)
        for heading, column in zip(("statistic", "p", "adjusted p"), cells, strict=True)
        if any(column)
    }
    details = (f"{counted(levels, 'sentence')} on the significance level left out",) if levels else ()
    return Grid(
        list(map(text_column, columns.values())),
        "sentences",
        header=list(columns),
        prose=others,
        details=details,
    )
