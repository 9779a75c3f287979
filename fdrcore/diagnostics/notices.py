"""Notices: things about the data or the result that the user should know."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fdrcore.messages import Remedy, as_keywords, worded

# While one of these stands, the count is not a result: the headline, the paragraph and the report all say so.
BLOCKING = (
    "p-mismatch",
    "cut-list",
    "already-adjusted",
    "maybe-correlations",
    "log-base",
    "filler-zeros",
    "outcome-dependent",
    "covariate-rows",
    "mirrored-pairs",
    "guessed-pi0",
)
_WARNINGS = (
    *BLOCKING,
    "counts",
    "repeated-subjects",
    "small-unequal-groups",
    "rank-limit",
    "unmatched",
    "rejects-everything",
    "many-families",
    "invalid",
    "short-rows",
    "summary-row",
    "not-uniform",
    "zeros",
    "pi0-fallback",
)
_REMARKS = (
    "inconsistent-rows",
    "maybe-truncated",
    "rounding",
    "no-weights-learned",
    "several-columns",
    "several-tables",
    "several-sheets",
    "stray-values",
    "intercepts",
    "bounds",
    "missing",
    "no-group",
    "filtered",
    "not-outcomes",
    "stricter-than-lsu",
    "rejects-above-alpha",
    "formula-guard",
)
BY_SERIOUSNESS = _WARNINGS + _REMARKS


@dataclass(frozen=True)
class Notice:
    """Something to know about the data or the result.

    Attributes
    ----------
    code : str
        A stable name, for programs. The manual's page on files lists them.
    message : str
        The cause and the ways out, for people. Its wording may change.

    Examples
    --------
    >>> import fdrcore
    >>> (notice,) = fdrcore.adjust([0.004, None, 0.6], "lsu").notices
    >>> notice.code
    'missing'
    """

    code: str
    message: str
    remedies: tuple[Remedy, ...] = field(default=(), compare=False, repr=False)
    cause: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        """The message is given as the cause alone, and gains its remedies as Python's keywords."""
        object.__setattr__(self, "cause", self.message)
        object.__setattr__(self, "message", worded(self.cause, self.remedies, as_keywords))


def is_warning(notice: Notice) -> bool:
    """Whether the notice must be read before the answer."""
    return notice.code in _WARNINGS


def ordered(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Most serious first, without repeats."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: BY_SERIOUSNESS.index(notice.code)))
