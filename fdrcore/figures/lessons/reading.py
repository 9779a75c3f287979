"""The figure on reading a test's adjusted p-value, q-value and local fdr."""

from dataclasses import dataclass, replace

import numpy as np

from fdrcore.arrays import Floats, Ints
from fdrcore.figures.lessons.basics import HEIGHT
from fdrcore.figures.panels import Cell, Panel, panel_figure
from fdrcore.figures.style import (
    ACCENT,
    FALSE_DISCOVERY,
    RANK,
    WASH,
    Figure,
    Look,
    axis,
    bars,
    curve,
    dots,
    labels,
    look,
    translucent,
    upright_line,
)
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.qvalue import QValue

_TOP, _POINTS_ON_CURVE = 0.75, 120


@dataclass(frozen=True, eq=False)
class Columns:
    """The columns of a table of results, in order of p. The local fdr is None where it is unreliable."""

    p: Floats
    adjusted: Floats
    q: Floats
    local_fdr: Floats | None


def _drawn(columns: Columns) -> list[tuple[Floats | None, Look]]:
    return [
        (columns.p, Look("Raw p-value", ACCENT, "dot", "circle")),
        (columns.adjusted, replace(look(LSU()), name="Adjusted p-value (Benjamini-Hochberg)")),
        (columns.q, replace(look(QValue()), name="q-value")),
        (columns.local_fdr, Look("Local fdr", FALSE_DISCOVERY, "solid", "circle")),
    ]


def _by_rank_panel(columns: Columns, listed: int, false_ranks: Ints, end: int) -> Panel:
    ranks = np.unique(np.append(np.linspace(1, end, _POINTS_ON_CURVE).round(), listed)).astype(int)
    known = [(values, style) for values, style in _drawn(columns) if values is not None]
    traces = [curve(ranks, values[ranks - 1], style, showlegend=False) for values, style in known]
    if columns.local_fdr is not None:
        traces[-1]["meta"] = "answer"
    marker = {"color": [style.colour for _, style in known], "size": 10}
    heights = [values[listed - 1] for values, _ in known]
    quiet = {"meta": "answer", "hoverinfo": "skip"}
    traces.append(dots([listed] * len(known), heights, "", marker, showlegend=False, **quiet))
    # One broken line is much quicker to draw than a marker for each.
    ticks = np.tile([-0.06 * _TOP, -0.015 * _TOP, np.nan], len(false_ranks))
    tick = Look("", FALSE_DISCOVERY, "solid", "")
    traces.append(curve(false_ranks.repeat(3), ticks, tick, line=tick.line(1), showlegend=False, **quiet))
    the_list = upright_line(listed) | {"type": "rect", "x0": 0, "fillcolor": WASH, "line": {"width": 0}}
    return Panel(
        traces,
        axis(RANK, range=[0, end], tickformat=",", nticks=5),
        axis("p, q or local fdr", range=[-0.07 * _TOP, _TOP], hoverformat=".2g"),
        "The top genes; the list is shaded",
        shapes=[the_list | {"layer": "below"}],
    )


def _last_gene_panel(columns: Columns, listed: int) -> Panel:
    styles, rows = [style for _, style in _drawn(columns)], -np.arange(4)
    values = [None if column is None else column[listed - 1] for column, _ in _drawn(columns)]
    lengths = np.minimum([value or 0 for value in values], _TOP)
    texts = ["Unreliable: too few discoveries" if value is None else f"{value:#.2g}" for value in values]
    fills = [translucent(style.colour, 0.6) for style in styles]
    traces = [labels(0 * rows, rows + 0.44, [style.name for style in styles], "middle right")]
    # The local fdr is the answer.
    for part, role in ((slice(0, 3), {}), (slice(3, 4), {"meta": "answer"})):
        shape = {"orientation": "h", "width": 0.42, "showlegend": False, "hoverinfo": "skip"}
        traces.append(bars(lengths[part], rows[part], "", fills[part], **shape, **role))
        bold = [f" <b>{text}</b>" for text in texts[part]]
        traces.append(labels(lengths[part], rows[part], bold, "middle right", **role))
    hidden = {"visible": False, "fixedrange": True}
    across, down = hidden | {"range": [0, 1.2 * _TOP]}, hidden | {"range": [-3.4, 0.7]}
    return Panel(traces, across, down, f"The list's last gene, at rank {listed:,}")


def reading_figure(columns: Columns, listed: int, false_ranks: Ints, end: int) -> Figure:
    """The first `end` genes, of which `listed` are discoveries, beside the values of the last of those."""
    panels = [_by_rank_panel(columns, listed, false_ranks, end), _last_gene_panel(columns, listed)]
    wide = [Cell(0, 0.6, 0, HEIGHT + 10), Cell(0.62, 1, 0, HEIGHT - 40)]
    narrow = [Cell(0, 1, 0, 215), Cell(0.03, 1, 215, 395)]
    return panel_figure(panels, wide, narrow, barmode="overlay", showlegend=False)
