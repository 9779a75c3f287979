"""What a heading says about a test's statistic: its role, and which of several tests it belongs to."""

import re
from dataclasses import dataclass

from fdrcore.tables.cells.headings import JOINT
from fdrcore.words import words_of

_VALUE = r"(?:_?(?:val(?:ue)?|stat(?:istic)?|ratio|score|obs|wert))?"
_ERROR = r"(?:den(?:om)?|error|res(?:id(?:ual)?)?)"
_LIMIT = r"(?:_?(?:bound|limit|cl))?"
# Beside the roles that a user can give, "statistic" has no known law and "interval" holds both limits.
_PATTERNS = {
    "z": rf"(?:wald_)?z{_VALUE}",
    "t": rf"t{_VALUE}",
    "f": rf"f{_VALUE}",
    "chi2": rf"(?:(?:wald|lr|pearson)_)?(?:(?:chi|χ|x)_?(?:sq(?:uared?)?|[2²])){_VALUE}",
    "r": r"(?:pearson(?:_?s)?_)?(?:r|corr?|correlation)",
    "statistic": r"(?:(?:test|wald)_?)?stat(?:istic)?|wald",
    "se": r"(?:lfc_?|robust_)?(?:s_?e|(?:std?|standard)_?err(?:or)?)(?:_?(?:b|beta))?",
    "estimate": (
        r"b|β|beta|(?:parameter_)?est(?:imate)?|coef(?:f|ficient)?|effect|slope|(?:mean_)?diff(?:erence)?|lfc"
        r"|log_?2?_?(?:fc|fold_?change)|log_?(?:or|hr|odds)"
    ),
    "ratio": r"a?(?:or|hr|rr|irr)|(?:odds|hazard|haz|risk|rate)_?ratio|relative_risk|exp_(?:b|coef)",
    "lower": rf"(?:asymp_)?(?:low(?:er)?{_LIMIT}|lcl|lci|llci|ll|lwr|l_?9\d|2_5|0_025)",
    "upper": rf"(?:asymp_)?(?:(?:up(?:per)?|high){_LIMIT}|ucl|uci|ulci|ul|upr|u_?9\d|97_5|0_975)",
    "df2": rf"df_?(?:2|d|{_ERROR})|{_ERROR}_?df|ddf|ddof2",
    "df": r"d_?o?_?f|df_?(?:1|n|num)|num_?df|ndf|ddof1|degrees_of_freedom|parameter",
    "n": r"n|n_?obs|sample_size",
}
_WHOLE = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_QUALIFIED = {
    role: re.compile(rf"(?:{pattern})_(.+)|(.+?)_(?:{pattern})") for role, pattern in _PATTERNS.items()
}
_INTERVAL = re.compile(
    r"(?:^|_)(?:(?:[89]\d_?)?(?:ci|conf(?:idence)?(?:_int(?:erval)?)?)(?:_?[89]\d)?|[89]\d(?=_(?:low|up))|(?<=er_)[89]\d)"
    r"(?=_|$)"
)
_LEVEL = re.compile(r"(?<![\d.])([89]\d)(?![\d.])")
_DEGREES = re.compile(r"\s*[(\[]\s*(\d+(?:\.\d+)?)(?:\s*,\s*(\d+(?:\.\d+)?))?\s*[)\]]\s*$")
_ABOUT_P = re.compile(
    r"(?:^|_)(?:p_?val(?:ue)?s?|p|pr|prob|sig|raw|nom(?:inal)?|unc|(?:neg|minus|m)?_?log_?(?:10)?p?"
    r"|(?:1|2|one|two)_(?:tailed|sided))(?=_|$)"
)


@dataclass(frozen=True)
class RoleClue:
    role: str
    qualifier: str = ""  # "men", of t_men or of Men · t
    degrees: tuple[float, ...] = ()  # of freedom, as in the heading F(1, 38)
    with_interval: bool = False  # as in the heading OR (95% CI)
    level: float | None = None


def _joined(*qualifiers: str) -> str:
    return "_".join(filter(None, (one.strip("_") for one in qualifiers)))


def role_clue(heading: str) -> RoleClue | None:
    *above, own = heading[:200].split(JOINT)
    degrees: tuple[float, ...] = ()
    if found := _DEGREES.search(own):
        own, degrees = own[: found.start()], tuple(float(one) for one in found.groups() if one)
    words, mentions = _INTERVAL.subn("", words_of(own))
    words, group = words.strip("_"), _INTERVAL.sub("", words_of(" ".join(above)))
    level = int(found[1]) / 100 if (found := _LEVEL.search(heading[:200])) else None
    if mentions and not words:
        return RoleClue("interval", _joined(group), level=level)
    for role, pattern in _WHOLE.items():
        if pattern.fullmatch(words):
            return RoleClue(role, _joined(group), degrees, bool(mentions), level)
    for role, pattern in _QUALIFIED.items():
        if found := pattern.fullmatch(words):
            return RoleClue(role, _joined(group, found[1] or found[2]), degrees, bool(mentions), level)
    return None


def qualifier_of_p(heading: str) -> str:
    """What is left of a p-value's heading without its words for p: "men", of p_men."""
    *above, own = heading[:200].split(JOINT)
    is_tail_area = ">" in own
    return _joined(words_of(" ".join(above)), "" if is_tail_area else _ABOUT_P.sub("", words_of(own)))
