"""What a heading says about the cells that it stands over."""

import re
from dataclasses import dataclass, replace

from fdrcore.words import UNADJUSTED, says_adjusted, says_precision, words_of

JOINT = " · "  # between the rows of a heading

_P_VALUE = (
    r"p_?val(?:ue|eur|or|ore)?(?:e?s)?|p_?werte?|p_?waarden?|p_?v[äæe]r(?:de|di)|p_?arvo|p_?hodnota|p_?değeri"
    r"|(?:val(?:eur|or|ore)(?:e?s)?|wartość|hodnota)_(?:de_|di_)?p|[pр]_?(?:значение|уровень)|p_?[值値값]"
)
_TWO_SIDED = (
    r"(?:(?:2|two)_(?:tailed|sided)|(?:2_|zwei)seitig|bilat[eé]rale?|2_extremidades|a_due_code|2_zijdig)"
)
_PLAIN = re.compile(
    rf"(?:raw_?|nom(?:inal)?_?|asymp_|exact_|{_TWO_SIDED}_)?(?:{_P_VALUE}|p)(?:_?raw)?"
    rf"|(?:asymp(?:totic)?_|exact_)?sig(?:n|nificance|nifikanz)?_{_TWO_SIDED}|有意確率(?:_両側)?|显著性(?:_双尾)?"
)
# SPSS's Sig., with or without a footnote's letter; SAS's Probt and ProbF; R's Pr(Chi).
_ABBREVIATED = re.compile(
    r"(?:asymp_|exact_)?sig(?:nifikanz)?(?:_(?:1|one)_(?:tailed|sided)|_[a-d])?|pr(?:ob)?_?(?:t|f|z|chi(?:_?sq)?)"
)
_TAIL_AREA = re.compile(
    r"(?:pr|prob|p)\s*\(?\s*>(?!\s*[\d.])|^pr\.\.+[a-z]+\.*$", re.IGNORECASE
)  # Pr(>|t|), Pr...t..
# The word log must be about the p-value: a log-rank test's, or a log fold change's, is a plain one.
_OTHER_LOG = re.compile(r"log_?(?:2|10)?_?(?=rank|fc|fold|odds|or(?![a-z])|reg|ratio|lik|linear|normal|cpm)")
_LOG = re.compile(
    r"(?<![a-z])(?:(?:neg(?:ative)?|minus|m|n)?_?(?:log|ln|lg(?=_?10|p|_p$))_?(?:10|2|e)?)"
    r"(?:_|$|(?=p(?:val|adj|_|$)|fdr|q))"
)
_BASES = {
    "e": re.compile(r"(?<![a-z])(?:neg|minus|m|n)?(?:ln|log_?e(?![a-z]))|natural"),
    "2": re.compile(r"(?<![a-z])(?:neg|minus|m|n)?log_?2"),
    "10": re.compile(r"(?:log|lg)_?10|(?<![a-z])lg"),
}
_FOOTNOTE_MARK = re.compile(r"\^[\w,*†‡]{1,3}$|[ᵃ-ᵍ¹²³⁴⁵]+$")
_SIDE_TEST = re.compile(r"(?<![a-z])(?:het|hwe|heterogeneity|levene|shapiro)")
_NOT_A_TEST = re.compile(
    r"freq|(?<![a-z])(?:[mea]?af|pct|percent|allele|prop(?!_test)|cutoff|threshold)(?![a-z])"
    r"|^(?:[ηω]|eta)[_2²]*p[_2²]*$"
)
_POST_HOC = r"(?:tukey|scheff[eé]|dunnett|games_?howell)(?:_hsd)?"
_FAMILY_WISE = re.compile(rf"(?:{_P_VALUE}|p)_?{_POST_HOC}|{_POST_HOC}_?(?:{_P_VALUE}|p)")
_IDENTIFIER = re.compile(
    r"(?:^|_)(?:gene|symbol|snp|rs_?id|marker|protein|probe|term|name|id|code)(?:_|$|name|id)"
)
_EFFECT = re.compile(
    r"(?:^|_)(?:log_?2?_?(?:fc|fold_?change|ratio)|lfc|beta|effect(?:_size)?|estimate|coef|nes|difference)$"
)
_STATISTIC = re.compile(
    r"base_mean|ave_expr|log_cpm|(?:lfc_)?se|stat(?:istic)?|[tzfr]|df|r2|sd|mean|median|share|proportion"
    r"|score|weight|loading|variance|alpha|auc|accuracy|correlation"
)
_OUTCOME = re.compile(
    r"(?:^|_)(?:abs_?)?(?:(?:log_?2?_?)?(?:fc|fold(?:_?change)?s?)|lfc|log_?ratio|beta|effect_size|estimate|coef(?:ficient)?|nes"
    r"|diff(?:erence)?|(?:[tzf]_?)?stat(?:istic)?|[tzf]_?(?:score|value)|chi_?(?:sq(?:uared?)?|2)|odds_ratio|cohens?_d)(?:_|$)"
    r"|^(?:abs_?)?(?:[tzfr]|or|effect)$"
)
_FOLD_CHANGE = re.compile(r"(?:^|_)(?:(?:log_?2?_?)?(?:fc|fold_?change)|lfc)$")
_RATIO = re.compile(r"a?_?(?:or|hr|rr|irr)|(?:odds|hazard|risk|rate)_?ratio|relative_risk")
_TERMS = re.compile(
    r"(?:model_)?(?:test|term|variable|predictor|covariate|parameter|param|effect|coef(?:ficient)?|regressor)s?"
    r"(?:_name)?"
)
_INTERCEPT = re.compile(r"(?:^|_)(?:intercept|cons|const|constant)(?:_|$)")
_VERDICT = re.compile(
    r"(?:^|_)(?:sig(?:nif(?:icant|icance)?)?|is_de|deg?|diff_?expr\w*|hit|reject(?:ed)?|discovery)(?:_|$)"
)


@dataclass(frozen=True)
class NameClue:
    strength: int = 0  # 3: just "p-value"; 2: says so among other words; 1: a lone "p" among them
    adjusted: bool = False
    logarithm: bool = False
    base: str | None = None  # of the logarithm, if the name gives it: "10", "e" or "2"
    side_test: bool = False  # of an assumption, such as heterogeneity
    not_a_test: bool = False  # a frequency or a share, which lies between 0 and 1 too


def clue(name: str) -> NameClue:
    return _joint_clue(name.split(JOINT)) if JOINT in name[:200] else _own_clue(name[:200])


def _joint_clue(parts: list[str]) -> NameClue:
    """The lowest part that says p speaks for all. Over it, "Adjusted" is about a model's covariates."""
    clues = [_own_clue(part[:200]) for part in parts]
    naming = [
        at for at, one in enumerate(clues) if one.strength > 1 or (one.strength and at == len(clues) - 1)
    ]
    if not naming:
        return clues[-1]
    at = max([at for at in naming if not clues[at].adjusted] or naming[-1:])
    if clues[at].adjusted and at < len(parts) - 1 and not _says_correction(parts[at]):
        return clues[-1]
    adjusted = any(one.adjusted for one in clues[at:]) or any(map(_says_correction, parts[:at]))
    return replace(clues[at], adjusted=adjusted)


def _says_correction(part: str) -> bool:
    return says_adjusted(re.sub("(?i)adj", "", part)) or (
        says_adjusted(part) and "p" in words_of(part).split("_")
    )


def _own_clue(name: str) -> NameClue:
    words = _OTHER_LOG.sub("", words_of(_FOOTNOTE_MARK.sub("", name.strip())))
    if words == "lp":  # GWAS-VCF
        return NameClue(1, logarithm=True, base="10")
    rest, logs = _LOG.subn("", UNADJUSTED.sub("", words))
    rest = rest.strip("_")
    adjusted = says_adjusted(rest) or bool(_FAMILY_WISE.fullmatch(rest))
    if _NOT_A_TEST.search(rest) and not re.search(_P_VALUE, rest):
        return NameClue(not_a_test=True)
    if _PLAIN.fullmatch(rest) or _TAIL_AREA.search(name):
        strength = 3
    elif (
        adjusted
        or _ABBREVIATED.fullmatch(rest)
        or name.strip() == "Prob."
        or re.search(rf"(?:{_P_VALUE})(?![a-z])", rest)
    ):
        strength = 2
    else:
        strength = int(bool(re.search(r"(?:^|_)p(?:_|$)|^(?:significance|pperm)$", rest) or words == "unadj"))
    base = next((base for base, pattern in _BASES.items() if logs and pattern.search(words)), None)
    return NameClue(strength, adjusted, bool(logs), base, bool(_SIDE_TEST.search(rest)))


def names_tests(name: str) -> bool:
    return bool(_IDENTIFIER.search(words_of(name))) and not clue(name).strength


def names_effect(name: str) -> bool:
    return bool(_EFFECT.search(words_of(name))) and not clue(name).strength


def names_numbers(name: str) -> bool:
    return bool(clue(name).strength or names_effect(name) or _STATISTIC.fullmatch(words_of(name)))


def names_verdict(name: str) -> bool:
    """A flag such as "significant"."""
    return bool(_VERDICT.search(words_of(name)))


def names_outcome(name: str) -> bool:
    """An effect size or a test statistic."""
    return bool(_OUTCOME.search(words_of(name)))


def names_fold_change(name: str) -> bool:
    return bool(_FOLD_CHANGE.search(words_of(name))) and not clue(name).strength and not says_precision(name)


def names_ratio(name: str) -> bool:
    return bool(_RATIO.fullmatch(words_of(name))) or names_fold_change(name)


def names_terms(name: str) -> bool:
    """A column that says which term of a model each row tests."""
    return bool(_TERMS.fullmatch(words_of(name)))


def names_intercept(name: str) -> bool:
    return bool(_INTERCEPT.search(words_of(name)))
