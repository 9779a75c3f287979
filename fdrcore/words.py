"""The words in a name, be it a column's or a Series'."""

import re

UNADJUSTED = re.compile(r"(?:un|non|not)_?(?:adj(?:usted)?|corr(?:ected)?)|(?<![a-z])unc(?![a-z])")
_ADJUSTED = re.compile(
    r"adj(?!uv|acen|ect|oin|udic|unct)|fdr|fwe|bonf|(?<!stock)holm|benjamini|hochberg|sidak|corrected"
    r"|false_discovery|(?<![a-z])p_?corr?(?![a-z])"
    r"|(?<![a-z])(?:q_?val(?:ue)?s?|bh)(?![a-z])|^q$|p_by$"
)
_PRECISION = re.compile(
    r"(?:^|_)(?:(?:lfc_?)?se|sem|std?_?(?:err(?:or)?|dev)|standard_(?:error|deviation)|sd|sigma|s2|var(?:iance)?"
    r"|precision|ci_width)\d?(?:_|$)"
)
# The spread of all the samples together, which ignores the groups, is independent of a null p-value.
_OVERALL = re.compile(r"(?:^|_)(?:overall|total|all|base|row)(?:_|$)")


def words_of(name: str) -> str:
    """Lower-case words joined by underscores: adj.P.Val and adjPVal both give adj_p_val."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name[:200].replace("₁₀", "10"))
    return "_".join(re.findall(r"[^\W_]+", spaced.lower()))


def says_adjusted(name: str) -> bool:
    return bool(_ADJUSTED.search(UNADJUSTED.sub("", words_of(name)).strip("_")))


def says_precision(name: str) -> bool:
    """A standard error, or a spread within groups: the denominator of a t statistic."""
    words = words_of(name)
    return bool(_PRECISION.search(words)) and not _OVERALL.search(words)
