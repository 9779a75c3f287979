"""Columns chosen by patterns such as `pre_*`. Only *, ? and [ ] are special."""

import fnmatch
import re
from collections.abc import Sequence

from fdrcore.errors import InputError
from fdrcore.measurements.cells import heading_of
from fdrcore.tables.layout.table import Table
from fdrcore.text import listed, quoted

# Each further star multiplies the ways in which a name could match.
_MOST_STARS = 3
_STARS = re.compile(r"(\[!?\]?[^\]]*\])|\*+")


def escaped(name: str) -> str:
    return re.sub(r"([*?[])", r"[\1]", name)


def _as_regex(pattern: str) -> re.Pattern[str]:
    """With a group for each star."""
    pieces = _STARS.sub(lambda found: found[1] or "\0", pattern.strip()).split("\0")
    if len(pieces) > _MOST_STARS + 1:
        raise InputError(f"{quoted(pattern)} has too many stars. Use at most {_MOST_STARS}.")
    return re.compile("(.*?)".join(fnmatch.translate(piece)[:-2] for piece in pieces), re.DOTALL)


def matching(table: Table, pattern: str) -> dict[str, str]:
    """By label, the text that the stars stand for in each matching column. A whole heading wins."""
    headings = {label: heading_of(table, label) for label in table.labels}
    if same := [label for label, heading in headings.items() if pattern.strip() in (heading, label)]:
        return dict.fromkeys(same, "")
    regex = _as_regex(pattern)
    found = {label: regex.fullmatch(heading) for label, heading in headings.items()}
    return {label: " ".join(" ".join(match.groups()).split()) for label, match in found.items() if match}


def columns_matching(table: Table, patterns: Sequence[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pattern in patterns:
        if not (own := matching(table, pattern)):
            raise InputError(
                f"No column matches {quoted(pattern)}, in which * stands for any text, and capitals matter. "
                f"The columns are {listed(map(quoted, table.labels), most=12)}."
            )
        columns = own | columns
    return dict(sorted(columns.items(), key=lambda item: table.positions[item[0]]))


def group_name(patterns: Sequence[str]) -> str:
    """`pre_*` names the group pre."""
    return listed((pattern.strip("*?_-. ") or pattern for pattern in patterns), most=3)
