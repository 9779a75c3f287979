"""How typed p-values stand to those that their statistics give: within rounding, in order, or adjusted."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from fdrcore.arrays import Bools, Floats
from fdrcore.procedures.stepping import envelope
from fdrcore.tables.cells.rounded import Rounded
from fdrcore.tables.finding.laws import ImpliedP

LARGEST_ZERO = 0.005  # a p-value typed as 0 was rounded to two decimals or more
ALMOST_NONE = 0.02

_SPARE = 1.04  # for programs that cut digits off, or approximate a law
_SMALLEST_COMPARED = 1e-15  # under this, programs print a floor, or 0
_FEWEST_RANKED, _FEWEST_DISTINCT = 5, 4
# Any adjustment raises all but the largest p-values, and the middle one about twofold or more.
_FEWEST_ADJUSTED, _NEARLY_ALL, _ADJUSTED_FACTOR = 3, 0.75, 1.5
_SMALLEST_ADJUSTED = 1e-10  # Tukey's distribution is not computed any further
_RISE = 1.02  # more than rounding makes of a constant factor
# A short column that slipped loses a value or two. A long one is sampled, so only its distribution counts.
_FEWEST_DISTRIBUTED, _SHARE_FOUND, _WIDEST_GAP = 30, 0.75, 0.2


def above(typed: Rounded, implied: ImpliedP, spare: float = _SPARE) -> Bools:
    return np.asarray(typed.low > np.maximum(implied.high * spare, _SMALLEST_COMPARED))


def below(typed: Rounded, implied: ImpliedP, spare: float = _SPARE) -> Bools:
    return np.asarray(np.maximum(typed.high * spare, _SMALLEST_COMPARED) < implied.low)


def differs(typed: Rounded, implied: ImpliedP, spare: float = _SPARE) -> Bools:
    return above(typed, implied, spare) | below(typed, implied, spare)


def _rank_correlation(first: Floats, second: Floats) -> float:
    known = ~np.isnan(first + second)
    x, y = (pd.Series(one[known]).rank().to_numpy() - (known.sum() + 1) / 2 for one in (first, second))
    scale = np.sqrt((x * x).sum() * (y * y).sum())
    return float((x * y).sum() / scale) if scale else np.nan


def order(typed: Rounded, implied: ImpliedP) -> float:
    """How surely p falls as the statistic grows, in size or in one direction."""
    p = np.where(typed.high <= LARGEST_ZERO, np.fmin(typed.value, typed.high), typed.value)
    p[(p == 1) | np.isnan(implied.p)] = np.nan  # programs give 1 to rows that they could not test
    ranked = p[~np.isnan(p)]
    if len(ranked) < _FEWEST_RANKED or len(np.unique(ranked)) < _FEWEST_DISTINCT:
        return np.nan
    by_size = -_rank_correlation(p, implied.p)
    if (implied.signed > 0).any() and (implied.signed < 0).any():
        return float(np.fmin(by_size, -abs(_rank_correlation(p, implied.signed))))
    return by_size


def is_rearranged(typed: Rounded, implied: ImpliedP) -> bool:
    """Whether these are the implied p-values, in whichever rows."""
    known, given = ~np.isnan(typed.low), ~np.isnan(implied.p)
    in_rows = Rounded(*(one[known, np.newaxis] for one in (typed.value, typed.low, typed.high)))
    too_large, too_small = above(in_rows, implied)[:, given], below(in_rows, implied)[:, given]
    if known.sum() < _FEWEST_DISTRIBUTED:
        return bool((~too_large & ~too_small).any(axis=1).mean() >= _SHARE_FOUND)
    # As in Kolmogorov's test: the share of implied values beyond each typed one, against that of the typed.
    shares = np.arange(known.sum()) / known.sum()
    return all((np.sort(one.mean(axis=1)) - shares).max() <= _WIDEST_GAP for one in (too_large, too_small))


def _benjamini_hochberg(p: Floats) -> Floats:
    adjusted = envelope(np.sort(p) * len(p) / np.arange(1, len(p) + 1), step_down=False)
    return adjusted[np.argsort(np.argsort(p))]


def _is_benjamini_hochberg(typed: Rounded, implied: ImpliedP) -> bool:
    rows = ~np.isnan(implied.p)
    adjusted = np.full((4, len(rows)), np.nan)
    adjusted[:3, rows] = [_benjamini_hochberg(one[rows]) for one in (implied.p, implied.low, implied.high)]
    return not differs(typed, ImpliedP(*adjusted)).any()


def _spares_the_strongest(typed: Floats, implied: Floats) -> bool:
    """As z-scores, an adjustment shrinks weak results by a larger factor than strong ones.

    Fewer degrees of freedom, or a larger standard error, shrink the strong ones at least as much.
    """
    rows = np.argsort(implied)
    rows = rows[(implied[rows] > _SMALLEST_ADJUSTED) & (implied[rows] < 1)]
    kept = ndtri(typed[rows] / 2) / ndtri(implied[rows] / 2)
    if not (half := len(kept) // 2):
        return False
    strong, weak = kept[:half].mean(), kept[-half:].mean()
    return bool(strong > _RISE * weak or weak == 0)


def looks_adjusted(typed: Rounded, implied: ImpliedP) -> bool:
    rows = ~np.isnan(typed.value + implied.p)
    # A repeated smallest value may be the floor of a permutation test.
    if (at_floor := typed.value == typed.value[rows].min(initial=1)).sum() > 2:
        rows &= ~at_floor
    return bool(
        rows.sum() >= _FEWEST_ADJUSTED
        and above(typed, implied)[rows].mean() >= _NEARLY_ALL
        and below(typed, implied)[rows].mean() <= ALMOST_NONE
        and np.median(typed.value[rows] / implied.p[rows].clip(_SMALLEST_COMPARED)) >= _ADJUSTED_FACTOR
        and (
            _spares_the_strongest(typed.value[rows], implied.p[rows])
            or _is_benjamini_hochberg(typed, implied)
        )
    )
