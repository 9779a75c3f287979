"""P-values stated among other things in one cell, as in `t(28) = 2.1, p = .04`.

The patterns are run by both Python and Arrow.
"""

import re

from fdrcore.tables.cells.numbers import normalised

POWER = r"(?:[eE][-−+]?[0-9]+| ?[x×·⋅*] ?10 ?(?:\^ ?[-−–]?[0-9]+|[-−–][0-9]+|⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
NOT_SIGNIFICANT = r"\bn\.?s\b\.?"

# Neither a key's `* p < .05`, nor the p of a partial η².
_P = r"(?:^ *|[^*\w η²]|[^*²] )p(?:[ -]?value)? ?"
_VALUE = rf"[<>≤≥]? ?(?:(?:\b[0-9]+)?[.,][0-9]+(?:{POWER}|%)?|\b[0-9]{POWER}|\b[01]\b)"
STATED_P = rf"{_P}(?:= ?)?(?P<p>{_VALUE})"
# Whether or not the value can be read. With no sign, only a decimal will do: P 1 is a name.
STATES_P = rf"{_P}(?:[=<>≤≥]|(?:\b[01])?[.,][0-9])"
_NUMBER = rf"[<>≤≥]? ?[-−]?[0-9]*[.,]?[0-9]+{POWER}?|{NOT_SIGNIFICANT}"
BRACKETED = rf"(?:p ?=? ?)?(?P<p>{_NUMBER})\**"
IN_BRACKETS = rf"^\s*[(\[] ?{BRACKETED} ?[)\]]\**\s*$"  # and nothing else in the cell
STATES_NS = rf"(?:[0-9][,;]|\bp ?=) ?{NOT_SIGNIFICANT}"

_REPORT = re.compile(rf"= ?[-−]?[\d.,]*\d\**[,;] (?:(?:\w+ )?p ?[=<>≤≥]|{NOT_SIGNIFICANT})", re.IGNORECASE)

_DF = r"\d+(?:\.\d+)?"
_STATISTIC = re.compile(
    r"(?<![\w.])(?P<name>[tfzr]|[χx] ?\^?2|(?:chi|x)[ -]?(?:\^?2|sq(?:uared?)?)) ?"
    rf"(?:[(\[] ?(?:df ?= ?)?(?P<df>{_DF})(?: ?[,;] ?(?:n ?= ?[\d,]+|(?P<df2>{_DF})))? ?[)\]] ?)?"
    rf"= ?(?P<value>-?\d*[.,]?\d+(?:e[+-]?\d+)?)(?:\**[,;] df ?= ?(?P<df_after>{_DF}))?"
)
_DEGREES = {"z": (), "t": ("df",), "r": ("df",), "chi2": ("df",), "f": ("df", "df2")}


def reports_a_test(text: str) -> bool:
    """A statistic, then its p-value."""
    return "=" in text and bool(_REPORT.search(text[:500]))


def stated_values(text: str) -> list[str]:
    return re.findall(STATED_P, text[:500], re.IGNORECASE)


def stated_statistic(text: str) -> dict[str, str]:
    """The first statistic whose law is given in full, by role: {"t": "2.1", "df": "28"}. Or else nothing."""
    for found in _STATISTIC.finditer(normalised(text[:500])):
        role = found["name"] if found["name"] in _DEGREES else "chi2"
        degrees = [one for one in (found["df"] or found["df_after"], found["df2"]) if one]
        if len(degrees) == len(_DEGREES[role]):
            return {role: found["value"].replace(",", "."), **dict(zip(_DEGREES[role], degrees, strict=True))}
    return {}
