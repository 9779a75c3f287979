"""What the Analyze page keeps in its URL."""

from dataclasses import dataclass

from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import BY, LSU
from fdrcore.procedures.plug_in import BR2S
from fdrcore.procedures.specs import runnable, spec
from fdrcore.ui.controls import ALPHA, Choice, Switch
from fdrcore.ui.method_controls import Methods, OneMethod
from fdrcore.ui.settings import Setting
from fdrcore.ui.sources import EXAMPLE, ORIGIN


@dataclass(frozen=True, eq=False)
class ChosenMethod(Setting[Procedure | None]):
    """None until the visitor or a link has chosen one."""

    def read(self, text: str) -> Procedure:
        return runnable(text)

    def write(self, value: Procedure | None) -> str:
        return "" if value is None else spec(value)


METHOD = ChosenMethod("method", None)
# Each tab's first key is its own. The others also open one of its menus or folds.
TAB = Choice(
    "tab",
    "result",
    options={
        "result": "Results",
        "choose": "Results",
        "options": "Results",
        "export": "Results",
        "figures": "Figures",
        "checks": "Checks",
        "diagnostics": "Checks",
        "stress": "Checks",
        "compare": "Checks",
    },
)
ALL_TESTS = Switch("all", False, "Draw all the tests")
LOG_AXES = Switch("log", False, "Log axes")
RELATED = Choice(
    "related",
    "",
    "How are your tests related?",
    options={"independent": "Independent", "positive": "Positively correlated", "unknown": "Unknown"},
)
RIVALS = Methods("rivals", (LSU(), BR2S(), BY()), "Methods to draw beside yours")
OTHER = OneMethod("versus", LSU(), "Compare yours with")
TWO_SIDED = Switch("two_sided", True, "My tests are two-sided", "Most programs report two-sided p-values.")
MORE_METHODS = Switch("more_methods", False, "Draw more methods")

SETTINGS = (
    ORIGIN,
    EXAMPLE,
    ALPHA,
    METHOD,
    TAB,
    ALL_TESTS,
    LOG_AXES,
    RELATED,
    RIVALS,
    OTHER,
    TWO_SIDED,
    MORE_METHODS,
)
