"""Methods side by side on one set of p-values."""

from typing import Any

import pandas as pd

from fdrcore.figures.style import (
    Figure,
    axis,
    bars,
    by_method,
    curve,
    figure,
    note,
    upright_line,
)
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.guarantees import Dependence, Guarantee, Standing
from fdrcore.procedures.specs import entry_of, label, parse

_GROUPS = {
    ("FDR", Dependence.POSITIVE): "FDR proved: independent or positively related",
    ("FDR", Dependence.INDEPENDENT): "FDR proved: independent tests only",
    ("FDR", Dependence.UNKNOWN): "FDR proved: tests related in any way",
    ("FWER", Dependence.UNKNOWN): "Family-wise error proved: related in any way",
    ("FWER", Dependence.POSITIVE): "Family-wise error: independent or positive",
    ("FWER", Dependence.INDEPENDENT): "Family-wise error: independent tests only",
}
_THE_REST = "No proof for a given number of tests"
# Pale, since the names are written over them.
_YOURS, _OTHERS = "rgba(47, 143, 214, 0.45)", "rgba(138, 143, 152, 0.25)"


def _group(promise: Guarantee) -> str:
    if promise.under(promise.proved_under) is not Standing.PROVED:
        return _THE_REST
    return _GROUPS[str(promise.error_rate), promise.proved_under]


def _name(procedure: Procedure) -> str:
    """The authors' names, where the usual label is an abbreviation."""
    entry = entry_of(procedure)
    if procedure != entry.procedure():
        return label(procedure)
    return entry.name.partition(" (")[0]


def bars_figure(
    table: pd.DataFrame, promises: list[Guarantee], in_use: Procedure, dependence: Dependence | None
) -> Figure:
    """`table` is from `compare`. Methods stand under their guarantee, in the table's order.

    With a `dependence`, those with no proof for it are faded.
    """
    rows = list(zip(map(parse, table["method"]), table["discoveries"], promises, strict=True))
    lines: list[float] = []
    counts, colours, notes, line = [], [], [], 0.0
    for group in [*_GROUPS.values(), _THE_REST]:
        if not (members := [row for row in rows if _group(row[2]) == group]):
            continue
        applies = dependence is None or members[0][2].under(dependence) is Standing.PROVED
        look: dict[str, Any] = {"xref": "x domain", "xanchor": "left", "opacity": 1 if applies else 0.5}
        notes.append(note(f"<b>{group}</b>", 0, line, **look))
        for procedure, count, _ in members:
            line += 1
            name = f"{_name(procedure)} (yours)" if procedure == in_use else _name(procedure)
            notes.append(note(name, 0, line, xshift=4, **look))
            lines.append(line)
            counts.append(count)
            colours.append(_YOURS if procedure == in_use else _OTHERS)
        line += 1.4
    return figure(
        [bars(counts, lines, "Discoveries", colours, orientation="h", width=0.88, hoverinfo="skip")],
        round(60 + 25 * line),
        xaxis=axis("Discoveries", range=[0, 1.02 * max(*counts, 1)], tickformat=",~r", showgrid=False),
        yaxis=axis(
            "",
            tickvals=lines,
            ticktext=[f"{count:,}" for count in counts],
            range=[line - 0.7, -0.7],
            showgrid=False,
            zeroline=False,
            ticklabelstandoff=6,
        ),
        annotations=notes,
        showlegend=False,
    )


def by_alpha_figure(table: pd.DataFrame, alpha: float) -> Figure:
    """`table` is from `discoveries_by_alpha`."""
    traces = [curve(rows["alpha"], rows["discoveries"], style) for rows, style in by_method(table)]
    return figure(
        traces,
        380,
        xaxis=axis("Level, α", tickformat=".3~%"),
        yaxis=axis("Discoveries", rangemode="tozero", tickformat=",~r"),
        shapes=[upright_line(alpha)],
        hovermode="x unified",
        showlegend=True,
    )
