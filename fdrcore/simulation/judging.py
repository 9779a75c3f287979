"""The one rule by which a claim about simulated numbers is judged."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

_ERRORS = 4
RULE = (
    f"± is {_ERRORS} standard errors, which allows for looking at a hundred settings. A claim holds if the "
    "whole range is on its side of the line, and does not hold if the whole range is on the other side. If "
    "the range takes in the line, the run is consistent with the claim, and only noise is left. The setting "
    "shown is the one that decides. A point is one percent of the real effects."
)


class Verdict(StrEnum):
    HOLDS = "Holds"
    FAILS = "Does not hold"
    CONSISTENT = "Consistent with this run"

    @property
    def opposite(self) -> "Verdict":
        return {Verdict.HOLDS: Verdict.FAILS, Verdict.FAILS: Verdict.HOLDS}.get(self, self)


def ranged(rows: pd.DataFrame, values: "pd.Series[float]", errors: "pd.Series[float]") -> pd.DataFrame:
    """With `value` and `margin` in hundredths of a percent: whole numbers, as the reader will see them."""
    return rows.assign(value=np.round(1e4 * values), margin=np.round(1e4 * _ERRORS * errors))


@dataclass(frozen=True, eq=False)
class Judgement:
    verdict: Verdict
    row: "pd.Series[float]"  # the one that decides

    def shown(self, unit: str = "%") -> str:
        return f"{self.row['value'] / 100 + 0:.2f}{unit} ± {self.row['margin'] / 100:.2f}{unit}"


def never_above(rows: pd.DataFrame, line: "float | pd.Series[float]") -> Judgement:
    """For the claim that no value of `ranged` rows is truly above the line."""
    excess = rows["value"] - np.round(1e4 * line)
    verdict, deciding = Verdict.HOLDS, np.ones(len(rows), dtype=bool)
    for worse, reaching in (
        (Verdict.CONSISTENT, ~(excess + rows["margin"] <= 0)),
        (Verdict.FAILS, excess - rows["margin"] > 0),
    ):
        if reaching.any():
            verdict, deciding = worse, reaching.to_numpy()
    return Judgement(verdict, rows.iloc[int(np.where(deciding, excess, -np.inf).argmax())])
