"""Methods side by side on one set of p-values."""

from typing import Any

import pandas as pd

from fdrcore.figures.style import (
    ACCENT,
    NEUTRAL,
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
    ("FWER", Dependence.UNKNOWN): "Any false discovery is unlikely: any tests",
    ("FWER", Dependence.POSITIVE): "The same: independent or positively related",
    ("FWER", Dependence.INDEPENDENT): "The same: independent tests only",
}
_THE_REST = "No proof for a given number of tests"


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
    traces: list[dict[str, Any]] = []
    names: dict[float, str] = {}
    headings, line = [], 0.0
    for group in [*_GROUPS.values(), _THE_REST]:
        if not (members := [row for row in rows if _group(row[2]) == group]):
            continue
        procedures, counts, own = zip(*members, strict=True)
        headings.append(note(f"<b>{group}</b>", 0, line, xref="x domain", xanchor="left"))
        lines = [line + at for at in range(1, len(members) + 1)]
        for at, one in zip(lines, procedures, strict=True):
            names[at] = f"<b>{_name(one)} (yours)</b>" if one == in_use else _name(one)
        is_faded = dependence is not None and own[0].under(dependence) is not Standing.PROVED
        traces.append(
            bars(
                list(counts),
                lines,
                group,
                [ACCENT if one == in_use else NEUTRAL for one in procedures],
                orientation="h",
                width=0.72,
                opacity=0.3 if is_faded else 1,
                texttemplate="%{x:,}",
                textposition="outside",
                cliponaxis=False,
                hoverinfo="skip",
            )
        )
        line = lines[-1] + 1.4
    return figure(
        traces,
        round(70 + 23 * line),
        xaxis=axis("Discoveries", range=[0, 1.15 * max(table["discoveries"].max(), 1)], tickformat=",~r"),
        yaxis=axis(
            "",
            tickvals=list(names),
            ticktext=list(names.values()),
            range=[line - 0.7, -0.7],
            showgrid=False,
            zeroline=False,
            ticklabelstandoff=6,
        ),
        annotations=headings,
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
