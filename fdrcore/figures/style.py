"""One palette and one frame for every figure. Each colour reads on white and on near-black."""

import html
import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np
import pandas as pd

from fdrcore.arrays import Floats
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.plug_in import Storey
from fdrcore.procedures.shapes import NAMED_PRIORS
from fdrcore.procedures.specs import entry_of, label, parse, settings


class Figure(TypedDict):
    """In Plotly's own terms. Its `Figure` class checks every setting, which is too slow for a drag."""

    data: list[dict[str, Any]]
    layout: dict[str, Any]


NEUTRAL = "#8A8F98"
ACCENT = "#0A7FC7"
FAINT = "rgba(138, 143, 152, 0.45)"
WASH = "rgba(138, 143, 152, 0.13)"
TRUE_DISCOVERY = ACCENT
FALSE_DISCOVERY = "#D55E00"

AXIS_TITLES = {
    "m": "Number of tests, m",
    "pi0": "Share of true nulls, π₀",
    "mu": "Effect size, μ",
    "rho": "Correlation, ρ",
    "alpha": "Level, α",
    "fdr": "False discovery rate",
    "power": "Power",
    "relative_power": "Power relative to the oracle",
    "fnr": "False non-discovery rate",
}
RANK = "Rank of the p-value"

# Colours from Okabe and Ito, and from Paul Tol. Twenty cannot all be told apart, hence dash and marker.
_LOOKS = {
    "lsu": (NEUTRAL, "solid", "circle"),
    "oracle": ("#A6854F", "dot", "star"),
    "storey": (ACCENT, "solid", "diamond"),
    "br2s": ("#D55E00", "solid", "square"),
    "br1s": ("#009E73", "solid", "triangle-up"),
    "bky06": ("#CC79A7", "dash", "cross"),
    "quant": ("#E69F00", "dashdot", "x"),
    "fdr09": ("#56B4E9", "longdash", "triangle-down"),
    "aorc": ("#AA4499", "dot", "hexagon"),
    "gbs": ("#999933", "dashdot", "pentagon"),
    "qvalue": ("#8877DD", "dash", "hexagram"),
    "tsbky": ("#EE6677", "longdash", "hourglass"),
    "by": ("#44AA99", "dash", "triangle-left"),
    "shape": ("#C4A92E", "solid", "triangle-right"),
    "brdep": ("#EE7733", "solid", "diamond-tall"),
    "brdep_holm": ("#AA66CC", "dash", "diamond-wide"),
    "holm": ("#6699CC", "dashdot", "bowtie"),
    "hochberg": ("#66AA55", "longdash", "star-square"),
    "bonferroni": ("#CC6677", "dot", "octagon"),
    "uncorrected": ("#997700", "longdashdot", "star-diamond"),
    "sidak": ("#BB7744", "dash", "square-cross"),
    "holm_sidak": ("#3399AA", "dot", "diamond-cross"),
    "hommel": ("#9966BB", "dashdot", "circle-cross"),
    "custom": ("#E6407A", "solid", "square-x"),
}
# Storey with a λ of its own behaves so unlike Storey-α that a dash is not difference enough.
_STOREY_WITH_FIXED_LAMBDA = "#8A4BF8"
_DOTS_IN_A_LINE = 50
_SPARE_LOOK = ("#7788AA", "longdashdot", "star-triangle-up")
_OTHER_DASHES = ("longdash", "dashdot", "longdashdot", "dash", "dot", "solid")
_OTHER_SYMBOLS = ("-open", "-open-dot", "-dot")
# A parameter's value picks its dash by the gap between these that it lies in.
_DASH_CHANGES_AT = (0.125, 0.22, 0.4, 0.6)


@dataclass(frozen=True)
class Look:
    name: str
    colour: str
    dash: str
    symbol: str

    def line(self, width: float = 2.5) -> dict[str, Any]:
        return {"color": self.colour, "dash": self.dash, "width": width}

    def marker(self, size: float = 7) -> dict[str, Any]:
        return {
            "color": self.colour,
            "symbol": self.symbol,
            "size": size,
            "line": {"color": self.colour, "width": 1},
        }


def _variant(value: object) -> tuple[int, int]:
    """Which other dash and marker a parameter's value gets."""
    if isinstance(value, float):
        return bisect(_DASH_CHANGES_AT, value), round(100 * value)
    place = list(NAMED_PRIORS).index(value) if isinstance(value, str) else 1
    return place, place


def look(procedure: Procedure) -> Look:
    """A procedure keeps its colour, and its parameters set its dash, whatever else is drawn."""
    key = entry_of(procedure).key
    colour, dash, symbol = _LOOKS.get(key, _SPARE_LOOK)
    if isinstance(procedure, Storey) and procedure.lam is not None:
        colour = _STOREY_WITH_FIXED_LAMBDA
    usual = settings(type(procedure)())
    changes = [
        _variant(value)
        for name, value in settings(procedure).items()
        if value != usual[name] and name not in ("pi0", "points")
    ]
    if changes:
        dashes = [other for other in _OTHER_DASHES if other != dash]
        dash = dashes[sum(step for step, _ in changes) % len(dashes)]
        symbol += _OTHER_SYMBOLS[sum(step for _, step in changes) % len(_OTHER_SYMBOLS)]
    return Look(label(procedure), colour, dash, symbol)


def looks(procedures: Iterable[Procedure]) -> list[Look]:
    return [look(procedure) for procedure in procedures]


def short_name(procedure: Procedure) -> str:
    return "LSU" if procedure == LSU() else label(procedure)


def full_name(procedure: Procedure) -> str:
    """Its label, with the paper's name for Benjamini-Hochberg."""
    return entry_of(procedure).name if procedure == LSU() else label(procedure)


def by_method(table: pd.DataFrame) -> list[tuple[pd.DataFrame, Look]]:
    groups = [rows for _, rows in table.groupby("method", sort=False)]
    return list(zip(groups, looks(parse(rows["method"].iloc[0]) for rows in groups), strict=True))


def translucent(colour: str, opacity: float) -> str:
    return f"rgba({', '.join(str(part) for part in bytes.fromhex(colour[1:]))}, {opacity})"


def literal(text: object) -> str:
    """Users' text for a title, legend or hover label, where Plotly would read HTML."""
    return html.escape(str(text)[:120], quote=False)


def round_up(value: float) -> float:
    """A round end for an axis. There are few, so the axis seldom moves."""
    decade: float = 10.0 ** math.floor(math.log10(value))
    return next(
        step * decade for step in (1, 1.5, 2, 3, 4, 5, 7.5, 10) if step * decade >= value * (1 - 1e-9)
    )


def axis(title: str, **settings: Any) -> dict[str, Any]:
    heading = {"title": {"text": title, "standoff": 14}} if title else {}
    return {**heading, "automargin": True, "exponentformat": "power", **settings}


def level_line(y: float, xref: str = "x domain", yref: str = "y") -> dict[str, Any]:
    line = {"color": NEUTRAL, "width": 1.5, "dash": "dash"}
    return {
        "type": "line",
        "xref": xref,
        "yref": yref,
        "x0": 0,
        "x1": 1,
        "y0": y,
        "y1": y,
        "line": line,
        "layer": "below",
    }


def upright_line(x: float, colour: str = NEUTRAL) -> dict[str, Any]:
    line = {"color": colour, "width": 1.5, "dash": "dash"}
    return {"type": "line", "xref": "x", "yref": "y domain", "x0": x, "x1": x, "y0": 0, "y1": 1, "line": line}


def note(text: str, x: float, y: float, **settings: Any) -> dict[str, Any]:
    return {"text": text, "x": x, "y": y, "showarrow": False, **settings}


def curve(x: Any, y: Any, style: Look, **settings: Any) -> dict[str, Any]:
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": "lines",
        "name": style.name,
        "line": style.line(),
        **settings,
    }


def dots(x: Any, y: Any, name: str, marker: dict[str, Any], **settings: Any) -> dict[str, Any]:
    return {"type": "scatter", "x": x, "y": y, "mode": "markers", "name": name, "marker": marker, **settings}


def merged(trace: dict[str, Any]) -> dict[str, Any]:
    """Many sorted dots as the line that they make, which is much quicker to draw. Other symbols stay."""
    if trace.get("mode") != "markers" or "symbol" in trace["marker"] or len(trace["x"]) <= _DOTS_IN_A_LINE:
        return trace
    line = {"color": trace["marker"]["color"], "width": trace["marker"]["size"]}
    return trace | {"mode": "lines", "line": line, "hovertext": None}


def bars(x: Any, y: Any, name: str, colour: object, **settings: Any) -> dict[str, Any]:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": colour}, **settings}


def labels(
    x: Any, y: Any, texts: Sequence[str], side: object, colour: object = None, **settings: Any
) -> dict[str, Any]:
    """Quicker to draw than notes. `side` and `colour` are one for all, or one for each."""
    text = {"text": texts, "textposition": side, "textfont": {"color": colour}, "cliponaxis": False}
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    return {"type": "scatter", "x": x, "y": y, "mode": "text", **text, **quiet, **settings}


def band(x: Floats, y: Floats, error: Floats, colour: str) -> dict[str, Any]:
    """Two standard errors either side of a curve."""
    known = np.isfinite(y + error)
    x, y, error = x[known], y[known], error[known]
    outline = {"x": np.append(x, x[::-1]), "y": np.append(y + 2 * error, (y - 2 * error)[::-1])}
    fill = {"mode": "none", "fill": "toself", "fillcolor": translucent(colour, 0.18)}
    return {"type": "scatter", "hoverinfo": "skip", "showlegend": False, **outline, **fill}


def _without(drawn: Figure, role: str) -> Figure:
    kept = [trace for trace in drawn["data"] if trace.get("meta") != role]
    return Figure(data=kept, layout=drawn["layout"])


def for_question(drawn: Figure) -> Figure:
    """Before a student has predicted. A trace's `meta` can say that it is for the question or the answer."""
    return _without(drawn, "answer")


def with_answer(drawn: Figure) -> Figure:
    return _without(drawn, "question")


def figure(traces: Iterable[dict[str, Any]], height: int = 440, **layout: Any) -> Figure:
    """The legend has a band of its own above the plot, so that it covers nothing."""
    frame = {
        "height": height,
        "margin": {"l": 8, "r": 12, "t": 14, "b": 8},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yref": "container",
            "yanchor": "top",
            "itemwidth": 36,
            "tracegroupgap": 0,
        },
        "hoverlabel": {"namelength": -1},
        "dragmode": False,  # a finger on the figure must still scroll the page
    }
    return Figure(data=list(traces), layout=frame | layout)
