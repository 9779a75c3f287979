"""The one rule by which a claim about simulated numbers is judged."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from fdrcore.simulation.wording import ERRORS_IN_MARGIN, MARGIN_MEANING, number

# Four standard errors, which allows for looking at a hundred settings.
_MARGINS_TO_DECIDE = 2
RULE = (
    f"{MARGIN_MEANING}. As many settings are looked at, a verdict needs twice that margin: a claim holds if "
    "the number is that far on its side of the line, and does not hold if it is that far on the other. "
    "Otherwise the run is consistent with the claim, and only noise is left. The setting shown is the one "
    "that decides. A point is one percent of the real effects."
)


class Verdict(StrEnum):
    HOLDS = "Holds"
    FAILS = "Does not hold"
    CONSISTENT = "Consistent with this run"

    @property
    def opposite(self) -> "Verdict":
        return {Verdict.HOLDS: Verdict.FAILS, Verdict.FAILS: Verdict.HOLDS}.get(self, self)


def ranged(rows: pd.DataFrame, values: "pd.Series[float]", errors: "pd.Series[float]") -> pd.DataFrame:
    """With `value`, its `margin`, and the `clearance` that a verdict needs.

    They are in hundredths of a percent: whole numbers, as the reader will see them.
    """
    margin = np.ceil(np.round(1e4 * ERRORS_IN_MARGIN * errors, 6))
    return rows.assign(value=np.round(1e4 * values), margin=margin, clearance=_MARGINS_TO_DECIDE * margin)


@dataclass(frozen=True, eq=False)
class Judgement:
    verdict: Verdict
    row: "pd.Series[float]"  # the one that decides

    def shown(self, unit: str = "%") -> str:
        return f"{number(self.row['value'] / 100, 'z.2f')}{unit} ± {self.row['margin'] / 100:.2f}"


def never_above(rows: pd.DataFrame, line: "float | pd.Series[float]") -> Judgement:
    """For the claim that no value of `ranged` rows is truly above the line."""
    excess = rows["value"] - np.round(1e4 * line)
    verdict, deciding = Verdict.HOLDS, np.ones(len(rows), dtype=bool)
    for worse, reaching in (
        (Verdict.CONSISTENT, ~(excess + rows["clearance"] <= 0)),
        (Verdict.FAILS, excess - rows["clearance"] > 0),
    ):
        if reaching.any():
            verdict, deciding = worse, reaching.to_numpy()
    return Judgement(verdict, rows.iloc[int(np.where(deciding, excess, -np.inf).argmax())])
