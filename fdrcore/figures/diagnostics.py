"""Figures that show whether the p-values, and the estimate of π0, can be trusted."""

import numpy as np
import pandas as pd

from fdrcore.analysis.result import Result
from fdrcore.analysis.views import histogram, quantiles
from fdrcore.figures.decision import discovery_colour, named_dots
from fdrcore.figures.style import (
    ACCENT,
    FAINT,
    NEUTRAL,
    Figure,
    Look,
    axis,
    band,
    bars,
    curve,
    dots,
    figure,
    level_line,
    literal,
    look,
)
from fdrcore.procedures.plug_in import Storey

_HEIGHT = 340
_ALL_NULL = Look("If no test had an effect", NEUTRAL, "dash", "circle")


def _pooled_pi0(result: Result) -> float | None:
    """These figures show the tests unweighted, so a weighted estimate of π0 has no place in them."""
    return None if result.weighted or result.pi0 is None or not np.isfinite(result.pi0) else result.pi0


def histogram_figure(result: Result) -> Figure:
    edges, counts = histogram(
        result.study.sorted_p, bins=10 if result.m < 200 else 20 if result.m < 5000 else 50
    )
    width, per_bin = edges[1], result.m * edges[1]
    traces = [
        bars(edges[:-1] + width / 2, counts, "Tests", FAINT, width=0.94 * width, showlegend=False),
        curve([0, 1], [per_bin] * 2, _ALL_NULL, hoverinfo="skip"),
    ]
    if (pi0 := _pooled_pi0(result)) is not None:
        style = Look(
            f"True nulls, if π₀ = {pi0:.3g}" if pi0 <= 1 else "The estimate of true nulls",
            discovery_colour(result.method),
            "solid",
            "circle",
        )
        traces.append(curve([0, 1], [pi0 * per_bin] * 2, style, hoverinfo="skip"))
    return figure(traces, _HEIGHT, xaxis=axis("p-value", range=[0, 1]), yaxis=axis("Tests"), showlegend=True)


def qq_figure(result: Result) -> Figure:
    found = result.rejected.ravel()[result.study.order]
    colours = (quantiles(result.study, np.flatnonzero(chosen)) for chosen in (found, ~found))
    rows, expected, observed = map(np.concatenate, zip(*colours, strict=True))
    traces = [curve([0, expected.max()], [0, expected.max()], _ALL_NULL, hoverinfo="skip")]
    traces += named_dots(result, rows, expected, observed, result.rejected.ravel()[rows])
    return figure(traces, _HEIGHT, xaxis=axis("Expected −log₁₀ p"), yaxis=axis("Observed −log₁₀ p"))


def pi0_figure(estimates: pd.DataFrame, result: Result) -> Figure:
    """`estimates` is from `pi0_by_lambda`."""
    colour = look(Storey()).colour
    lam, pi0, error = (estimates[name].to_numpy() for name in ("lam", "pi0", "pi0_se"))
    traces = [
        band(lam, pi0, error, colour),
        curve(
            lam,
            pi0,
            Look("Storey's estimate ± 2 standard errors", colour, "solid", ""),
            hovertemplate="λ = %{x}: %{y:.3f}<extra></extra>",
        ),
    ]
    if isinstance(result.method, Storey) and (in_use := _pooled_pi0(result)) is not None:
        traces.append(
            dots([result.method.lam_at(result.alpha)], [in_use], "In use", look(Storey()).marker(11))
        )
    top = 1.08 * max(
        1.0,
        float(np.max(pi0 + 2 * error)),
        *(y for trace in traces[2:] for y in trace["y"]),
    )
    return figure(
        traces,
        _HEIGHT,
        xaxis=axis("Tuning level, λ", range=[0, 1]),
        yaxis=axis("Estimate of π₀", range=[min(0.0, float(np.min(pi0 - 2 * error))), top]),
        shapes=[level_line(1)],
        showlegend=True,
    )


def weights_figure(groups: pd.DataFrame, covariate: str) -> Figure:
    """`groups` is one family's `learned_weights`. The groups hold about equally many tests."""
    names = [
        literal(group if np.isnan(median) else f"{median:.3g}")
        for group, median in zip(groups["group"], groups["median"], strict=True)
    ]
    places = list(range(len(groups)))
    step = len(places) // 7 + 1
    hover = [
        f"{literal(group)}: {tests:,} tests"
        for group, tests in zip(groups["group"], groups["tests"], strict=True)
    ]
    return figure(
        [bars(places, groups["weight"].to_numpy(), "Weight", ACCENT, hovertext=hover, hoverinfo="text+y")],
        _HEIGHT,
        xaxis=axis(f"{literal(covariate)}, by group", tickvals=places[::step], ticktext=names[::step]),
        yaxis=axis("Learned weight", rangemode="tozero"),
        shapes=[level_line(1)],
    )
