"""What the Analyze page keeps in its URL."""

from fdrcore.procedures.classic import BY, LSU
from fdrcore.procedures.plug_in import BR2S, Storey
from fdrcore.ui.controls import ALPHA, Choice, Switch
from fdrcore.ui.method_controls import Methods, OneMethod
from fdrcore.ui.sources import EXAMPLE, ORIGIN

METHOD = OneMethod("method", Storey(), "All methods")
TAB = Choice(
    "tab",
    "result",
    options={
        "result": "Result",
        "choose": "Result",  # with Help choosing open
        "compare": "Compare",
        "diagnostics": "Diagnostics",
        "stress": "Stress test",
        "export": "Export",
    },
)
ALL_TESTS = Switch(
    "all", False, "All tests", "Otherwise, only the smallest p-values, where the decision is made."
)
LOG_AXES = Switch("log", False, "Log axes")
RELATED = Choice(
    "related",
    "independent",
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
