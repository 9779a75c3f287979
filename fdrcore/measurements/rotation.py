"""Null test statistics with the data's own dependence, by rotating the residuals (Langsrud 2005)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtr

from fdrcore.arrays import Floats
from fdrcore.errors import InputError
from fdrcore.measurements.laws import Sampling
from fdrcore.measurements.moderation import fit_prior, variance_floor
from fdrcore.measurements.rank_tests import midranks
from fdrcore.measurements.two_groups import Status, feature_statistics

# A t statistic's normal score is nearly linear in w = √(df·log(1 + t²/df)), so these few values of w will do.
_KNOT_STEP = 1 / 8
_KNOTS = np.arange(0, 9, _KNOT_STEP)


def _helmert_contrasts(values: Floats) -> Floats:
    """n − 1 rows that are free of each column's mean and, for normal data, independent like the n."""
    centred = values - values.mean(axis=0)
    k = np.arange(1, len(values))[:, None]
    return np.asarray((centred[:-1].cumsum(axis=0) - k * centred[1:]) / np.sqrt(k * (k + 1)))


def _rank_scores(values: Floats) -> Floats:
    """Blom's normal scores. An outlier that features share correlates their values, but not their ranks."""
    return np.asarray(ndtri((midranks(values)[0] - 3 / 8) / (len(values) + 1 / 4)))


def normal_scores(t: Floats, df: Floats) -> Floats:
    """Φ⁻¹ of the t law's distribution function, some ten times faster. `df` has a row for each of `t`'s."""
    table = -ndtri(stdtr(df, -np.sqrt(df * np.expm1(_KNOTS**2 / df))))
    slopes = np.diff(table, append=table[:, -1:])
    place = np.sqrt(np.log1p(t * t / df) * (df / _KNOT_STEP**2))
    np.minimum(place, len(_KNOTS) - 1, out=place)
    knot = place.astype(np.intp)
    place -= knot
    knot += len(_KNOTS) * np.arange(len(table))[:, None]
    place *= slopes.take(knot)
    place += table.take(knot)
    return np.asarray(np.copysign(place, t, out=place))


@dataclass(frozen=True, eq=False)
class Residuals:
    """What is left of the features with no missing value, once any real effect is taken out."""

    contrasts: Floats  # a row for each degree of freedom, a column for each feature
    squares: Floats  # each column's sum of squares
    floor: float  # for the moderated test's variances
    sampling: Sampling

    @staticmethod
    def of(first: Floats, second: Floats, test: str, paired: bool) -> "Residuals":
        """Samples that have no value at all are passed over."""
        present = [~np.isnan(group).all(axis=1) for group in (first, second)]
        if paired:
            present = [present[0] & present[1]] * 2
        first, second = first[present[0]], second[present[1]]
        df = len(first) - 1 if paired else len(first) + len(second) - 2
        if df < 2 or min(len(first), len(second)) < 2:
            raise InputError("The check needs at least two samples in each group, or three pairs.")
        usable = np.isfinite(first).all(axis=0) & np.isfinite(second).all(axis=0)
        usable &= feature_statistics(first, second, "student", paired).status == Status.TESTED
        if np.count_nonzero(usable) < 2:
            raise InputError(
                "The check needs at least two features that vary and have no missing value, and there are "
                "fewer here. Leave out the samples with the most missing values."
            )
        first, second = first[:, usable], second[:, usable]
        groups = [second - first] if paired else [first, second]
        if test == "rank":
            groups = [_rank_scores(group) for group in groups]
        contrasts = np.concatenate([_helmert_contrasts(group) for group in groups])
        squares = np.einsum("ij,ij->j", contrasts, contrasts)
        floor, total_df = variance_floor(squares / df), float(df)
        if test == "moderated":
            total_df = min(df + fit_prior(squares / df, df, floor).df.item(), contrasts.size)
        return Residuals(contrasts, squares, floor, Sampling(test, tuple(map(len, groups)), total_df))

    @property
    def m(self) -> int:
        return len(self.squares)

    def rotated_scores(self, reps: int, rng: np.random.Generator) -> Floats:
        """A row for each rotation: the normal scores of the t statistics of a study with one sample fewer."""
        df = len(self.contrasts) - 1
        directions = rng.standard_normal((reps, df + 1))
        directions /= np.linalg.norm(directions, axis=1, keepdims=True)
        effects = directions @ self.contrasts
        variances: Floats = np.maximum(self.squares - effects**2, np.finfo(float).eps * self.squares) / df
        total_df: Floats = np.full((1, 1), float(df))
        if self.sampling.test == "moderated":
            # Correlated variances mislead the prior, which only refitting it can show.
            prior = fit_prior(variances, df, self.floor)
            variances, total_df = prior.shrink(variances, df), np.minimum(df + prior.df, df * self.m)
        effects /= np.sqrt(variances, out=variances)
        return normal_scores(effects, total_df)
