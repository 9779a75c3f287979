"""The rotation check against fresh studies: python -m benchmarks.rotation_accuracy [MODEL ...]

For each model of dependence, design and test, the truth comes from running the real test on many fresh
studies. The estimate is the check's mean over a few data sets from the same model.
"""

import sys
from collections.abc import Sequence

import numpy as np

from fdrcore.arrays import Floats
from fdrcore.measurements.dependence import DependenceCheck, measures_of
from fdrcore.measurements.laws import Sampling, half_power_effect
from fdrcore.measurements.rotation import Residuals
from fdrcore.measurements.two_groups import TESTS, feature_statistics
from fdrcore.procedures.specs import parse

MODELS = ("independent", "equal", "block", "factor")
METHODS = ("lsu", "storey:lam=0.5")
ALPHA, RHO, BLOCKS, FACTORS, PRIOR_DF = 0.05, 0.5, 5, 3, 6
FEATURES, STUDIES, DATA_SETS, ROTATIONS = 200, 3000, 30, 300
DESIGNS = ((4, 4), (12, 12), (6, 14), (10,))


def noise(model: str, samples: int, m: int, rng: np.random.Generator) -> Floats:
    """With variance 1, of which the features share a part `RHO`."""
    own = rng.standard_normal((samples, m))
    if model == "independent":
        return own
    if model == "factor":
        loadings = np.random.default_rng(0).standard_normal((FACTORS, m))
        shared = rng.standard_normal((samples, FACTORS)) @ (loadings / np.linalg.norm(loadings, axis=0))
    else:
        blocks = BLOCKS if model == "block" else 1
        shared = rng.standard_normal((samples, blocks))[:, np.arange(m) * blocks // m]
    return np.asarray(np.sqrt(1 - RHO) * own + np.sqrt(RHO) * shared)


def study(
    model: str, sizes: Sequence[int], effects: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """One size stands for pairs. Variances follow the moderated test's prior."""
    m = len(effects)
    sd = np.sqrt(PRIOR_DF / rng.chisquare(PRIOR_DF, m))
    second = sd * (noise(model, sizes[-1], m, rng) + effects)
    if len(sizes) == 2:
        return sd * noise(model, sizes[0], m, rng), second
    baseline = rng.standard_normal(second.shape)
    return baseline, baseline + second


def planted(m: int, pi0: float, effect: float, rng: np.random.Generator) -> Floats:
    return rng.permutation(np.where(np.arange(m) < round(pi0 * m), 0, effect * rng.choice([-1, 1], m)))


def truth_and_estimate(
    model: str,
    sizes: tuple[int, ...],
    test: str,
    pi0: float,
    m: int = FEATURES,
    studies: int = STUDIES,
    data_sets: int = DATA_SETS,
) -> Floats:
    """Axes: truth or estimate; mean or its standard error; FDR, power or exceedance; method."""
    rng, paired = np.random.default_rng(1), len(sizes) == 1
    effect = half_power_effect(Sampling(test, sizes, sum(sizes) - len(sizes)), 0.8, ALPHA)
    p, is_null = np.empty((studies, m)), np.empty((studies, m), dtype=bool)
    for at in range(studies):
        effects = planted(m, pi0, effect, rng)
        p[at], is_null[at] = (
            feature_statistics(*study(model, sizes, effects, rng), test, paired).p,
            effects == 0,
        )
    nulls_up_to = np.take_along_axis(is_null, p.argsort(), axis=1).cumsum(axis=1)
    truths = measures_of([parse(method) for method in METHODS], np.sort(p), nulls_up_to, ALPHA)
    truths[1] /= m - round(pi0 * m) or np.nan
    estimates = []
    for seed in range(data_sets):
        residuals = Residuals.of(*study(model, sizes, planted(m, pi0, effect, rng), rng), test, paired)
        table = DependenceCheck(residuals, METHODS, ALPHA, pi0, effect, ROTATIONS, seed).advance()
        estimates.append(table[["fdr", "power", "fdp_exceedance"]].to_numpy().T)
    both = truths, np.stack(estimates, axis=-1)
    return np.array([[runs.mean(axis=-1), runs.std(axis=-1) / np.sqrt(runs.shape[-1])] for runs in both])


def main() -> None:
    print(f"truth/estimate in %, for {' and '.join(METHODS)}; * marks a gap over three standard errors")
    print(f"{'':<32}{'FDR, no effects':<24}{'FDR, a fifth real':<24}{'power':<24}FDP over 2α")
    for model in sys.argv[1:] or MODELS:
        for sizes in DESIGNS:
            for test in TESTS if len(sizes) == 2 else TESTS[1:]:
                null, mixed = (100 * truth_and_estimate(model, sizes, test, pi0) for pi0 in (1, 0.8))
                (truths, errors), (estimates, other_errors) = np.dstack(
                    [null[:, :, :1].reshape(2, 2, -1), mixed.reshape(2, 2, -1)]
                )
                marks = np.where(abs(truths - estimates) > 3 * np.hypot(errors, other_errors), "*", " ")
                cells = [
                    f"{a:5.1f}/{b:<4.1f}{mark} " for a, b, mark in zip(truths, estimates, marks, strict=True)
                ]
                print(f"{model:<13}{'+'.join(map(str, sizes)):<7}{test:<11}{''.join(cells)}", flush=True)


if __name__ == "__main__":
    main()
