"""Every procedure as its definition reads: slow, in plain Python, sharing no code with the package."""

import itertools
import math
from fractions import Fraction

import numpy as np
from scipy.interpolate import make_smoothing_spline
from scipy.optimize import brentq
from scipy.special import betaincinv
from scipy.stats import chi2_contingency


def at_most(p, threshold):
    return p <= threshold * (1 + 1e-12)


def up(p, delta):
    return max((i for i in range(1, len(p) + 1) if at_most(p[i - 1], delta(i))), default=0)


def down(p, delta):
    return next((i - 1 for i in range(1, len(p) + 1) if not at_most(p[i - 1], delta(i))), len(p))


def beta_for(prior, m):
    if prior is None:
        return lambda i: i
    named = {
        "harmonic": lambda k: 1 / k,
        "uniform": lambda k: 1,
        "linear": lambda k: k,
        "exponential": lambda k: math.exp(-k / (0.15 * m)),
    }
    nu = [named[prior](k) for k in range(1, m + 1)] if isinstance(prior, str) else list(prior)
    return lambda i: sum(k * nu[k - 1] for k in range(1, i + 1)) / sum(nu)


LAMBDAS = np.arange(1, 20) / 20


def _smoother(penalty):
    return np.array([make_smoothing_spline(LAMBDAS, unit, lam=penalty)(LAMBDAS) for unit in np.eye(19)]).T


SPLINE = _smoother(brentq(lambda penalty: np.trace(_smoother(penalty)) - 3, 1e-4, 1, xtol=1e-15))


def qvalue_pi0(p):
    shares = [sum(at_most(lam, x) for x in p) / (len(p) * (1 - lam)) for lam in LAMBDAS]
    value = (SPLINE @ shares)[-1]
    return min(value, 1) if shares[-1] > 0 and value > 0 else 1


def through(points, x):
    for (x0, c0), (x1, c1) in itertools.pairwise([(0, 0), *points]):
        if x <= x1:
            return c0 + (c1 - c0) * (x - x0) / (x1 - x0)
    raise AssertionError("the points end before x")


def count(
    key, p, a, lam=None, eta=0.5, q=0.5, kappa=2, pi0=None, cap=False, prior=None, points=(), step_down=False
):
    """The number of rejections among the p-values `p` at level `a`."""
    p, m = sorted(p), len(p)
    lam = a if lam is None else lam
    beta = beta_for(prior, m)

    def plug_in(g):
        return up(p, lambda i: min(a * g * i / m, lam if cap else math.inf))

    def one_of(n):
        return betaincinv(1, n, a)  # of the smallest of n uniform values

    match key:
        case "uncorrected":
            return up(p, lambda i: a)
        case "bonferroni":
            return up(p, lambda i: a / m)
        case "holm":
            return down(p, lambda i: a / (m - i + 1))
        case "sidak":
            return up(p, lambda i: one_of(m))
        case "holm_sidak":
            return down(p, lambda i: one_of(m - i + 1))
        case "hommel":
            h = next(i for i in range(m, -1, -1) if not up(p[m - i :], lambda j, i=i: j * a / i))
            return up(p, lambda i: a / h) if h else m
        case "hochberg":
            return up(p, lambda i: a / (m - i + 1))
        case "lsu":
            return up(p, lambda i: a * i / m)
        case "by":
            return up(p, lambda i: a * i / (m * sum(1 / k for k in range(1, m + 1))))
        case "shape":
            return up(p, lambda i: a * beta(i) / m)
        case "oracle":
            return m if pi0 == 0 else up(p, lambda i: a * i / (pi0 * m))
        case "br1s":
            return up(p, lambda i: min((1 - lam) * a * i / (m - i + 1), lam))
        case "fdr09":
            return up(p, lambda i: min(a * i / (m - i + a * i), a * i / (eta * m)))
        case "gbs":
            return down(p, lambda i: a * i / (m + 1 - (1 - a) * i))
        case "custom":
            return (down if step_down else up)(p, lambda i: a * through(points, i / m))
        case "storey":
            return plug_in((1 - lam) * m / (sum(not at_most(x, lam) for x in p) + 1))
        case "quant":
            k0 = max(1, math.floor(Fraction(str(q)) * m))
            return plug_in((1 - p[k0 - 1]) * m / (m - k0 + 1))
        case "bky06":
            return plug_in((1 - lam) * m / (m - count("lsu", p, lam) + 1))
        case "br2s":
            return plug_in((1 - lam) * m / (m - count("br1s", p, a, lam=lam) + 1))
        case "tsbky":
            r = count("lsu", p, a / (1 + a))
            return m if r == m else up(p, lambda i: a / (1 + a) * i / (m - r))
        case "qvalue":
            return plug_in(1 / qvalue_pi0(p))
        case "brdep":
            x = up(p, lambda i: a * beta(i) / (2 * kappa * m)) / m
            if x == 1:
                return m
            f = 1 if x <= 1 / kappa else (2 / kappa) / (1 - math.sqrt(1 - 4 * (1 - x) / kappa))
            return up(p, lambda i: a / 2 * beta(i) * f / m)
        case "brdep_holm":
            r = count("holm", p, a / 2)
            return m if r == m else up(p, lambda i: a / 2 * beta(i) / (m - r))
    raise AssertionError(f"{key} has no literal version")


def rejected(key, p, a, **parameters):
    k = count(key, p, a, **parameters)
    return [k > 0 and x <= sorted(p)[k - 1] for x in p]


def learned_weights(p, groups, tau, adaptive, seed):
    folds, weights = np.random.default_rng(seed).integers(5, size=len(p), dtype=np.int8), np.ones(len(p))
    for fold in set(folds):
        own, counts = folds == fold, []
        for name in set(groups):
            others = p[~own & (groups == name)]
            counts.append([sum(others > tau), sum(others <= tau)])
            weights[own & (groups == name)] = 1 - min(1, (sum(others > tau) + 1) / (len(others) * (1 - tau)))
        if not weights[own].any() or chi2_contingency(counts, correction=False).pvalue > 0.01:
            weights[own] = 1
        weights[own] /= weights[own].mean()
        if adaptive:
            weights[own] /= (weights[own].max() + weights[own & (p > tau)].sum()) / ((1 - tau) * own.sum())
    return weights


def cross_weighted(p, weights, tau, alpha):
    scaled = [x / w if w and x <= tau else np.inf for x, w in zip(p, weights, strict=True)]
    found = count("lsu", scaled, alpha)
    return np.array(scaled) <= (sorted(scaled)[found - 1] if found else -1)
