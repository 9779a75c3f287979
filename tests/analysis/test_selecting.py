import numpy as np
from scipy.stats import norm

import fdrcore
from fdrcore.analysis.array_tests import array_study
from tests import literal
from tests.samples import awkward


def literal_selecting(p, groups, alpha):
    members = [np.flatnonzero(groups == name) for name in set(groups)]
    simes = [min(len(rows) * x / j for j, x in enumerate(sorted(p[rows]), 1)) for rows in members]
    chosen = literal.rejected("lsu", simes, alpha)
    rejected = np.zeros(len(p), dtype=bool)
    for rows, selected in zip(members, chosen, strict=True):
        if selected:
            rejected[rows] = literal.rejected("lsu", list(p[rows]), alpha * sum(chosen) / len(members))
    return rejected.tolist()


def test_equals_the_literal_rule_at_every_level():
    rng = np.random.default_rng(0)
    for p, alpha in awkward(1, 100):
        groups = rng.integers(rng.choice([1, 3, 8]), size=len(p))
        result = fdrcore.adjust(p, "lsu", alpha, by=groups, select_families=True)
        assert result.rejected.tolist() == literal_selecting(p, groups, alpha)
        table = result.families
        assert set(table["family"][table["selected"]]) == set(groups[result.rejected])
        sizes = np.bincount(groups)[groups]
        np.testing.assert_allclose(result.threshold, alpha * table["selected"].mean() * result.rank / sizes)
        for value in np.unique(result.adjusted):
            for level in (value * (1 - 1e-7), max(value * (1 + 1e-7), 1e-200)):
                if 0 < level < 1:
                    assert literal_selecting(p, groups, level) == (result.adjusted <= level).tolist()


def test_holds_the_mean_fdp_over_selected_families_where_separate_correction_fails():
    rng, real = np.random.default_rng(0), np.zeros((20, 4), dtype=bool)
    real[:2, :2] = True
    means = {True: [], False: []}
    for _ in range(300):
        p = norm.sf(rng.normal(size=real.shape) + 3 * real)
        for select, shares in means.items():
            found = (
                array_study(p, axis=1, select_families=select).rejected(fdrcore.LSU(), 0.1).reshape(p.shape)
            )
            counts = found.sum(axis=1)
            shares.append(
                ((found & ~real).sum(axis=1) / np.maximum(counts, 1)).sum() / max((counts > 0).sum(), 1)
            )
    assert 0.05 < np.mean(means[True]) < 0.1 + 3 * np.std(means[True]) / 300**0.5
    assert np.mean(means[False]) > 0.35
