"""P-values against the statistics in their rows. The right values come from scipy.stats."""

import numpy as np
import pytest
from scipy import stats

from tests.tables.files import codes, delimited, read

NAMES = ["mood", "sleep", "pain", "focus", "energy", "appetite"]
T = np.array([1.13, -3.42, 4.01, -1.97, 0.58, -2.65])
P = 2 * stats.t.sf(abs(T), 38)
NORMAL_P = 2 * stats.norm.sf(abs(T))
SE = np.array([0.071, 0.091, 0.119, 0.099, 0.065, 0.08])
ALARMS = {"p-mismatch", "inconsistent-rows", "already-adjusted"}


def table(columns, names=NAMES):
    cells = [np.broadcast_to(values, len(names)) for values in columns.values()]
    rows = [
        [one if isinstance(one, str) else f"{one:.4g}" for one in row]
        for row in zip(names, *cells, strict=True)
    ]
    return delimited([["outcome", *columns], *rows])


def alarms(data):
    return set(codes(data)) & ALARMS


def reading(data):
    return data.tests.provenance.reading


RATIOS = np.exp([T * SE, (T - 1.96) * SE, (T + 1.96) * SE])
AGREEING = {
    "t": {"t": T, "df": 38, "p": P},
    "t with its df in the heading": {"t(38)": T, "p": P},
    "z": {"z value": T, "Pr(>|z|)": NORMAL_P},
    "F": {"F": T**2, "NumDF": 3, "DenDF": 20, "p": stats.f.sf(T**2, 3, 20)},
    "F with both df in a cell": {"F": T**2, "df": "3, 20", "p": stats.f.sf(T**2, 3, 20)},
    "chi-squared": {"χ²": T**2, "df": 4, "p": stats.chi2.sf(T**2, 4)},
    "r": {"r": T / np.sqrt(T**2 + 38), "n": 40, "p": P},
    "estimate": {"Estimate": T * SE, "Std. Error": SE, "p": NORMAL_P},
    "SPSS's Wald": {"B": T * SE, "S.E.": SE, "Wald": T**2, "df": 1, "Sig.": NORMAL_P},
    "ratio": {"OR": RATIOS[0], "2.5 %": RATIOS[1], "97.5 %": RATIOS[2], "p": NORMAL_P},
    "ratio in a cell": {"HR (95% CI)": [f"{a:.2f} ({b:.2f}–{c:.2f})" for a, b, c in RATIOS.T], "p": NORMAL_P},
    "a column of statements": {"statistic": [f"t(38) = {t}" for t in T], "p": P},
    "statements": {"result": [f"t(38) = {t}, p = {p:.4f}" for t, p in zip(T, P, strict=True)]},
    "logarithms": {"CHISQ": T**2, "LOG10P": -np.log10(NORMAL_P)},
    "bounds": {"t": T, "df": 38, "p": [f"{p:.3f}" if p > 0.001 else "<.001" for p in P]},
    "coarse rounding": {"t": T.round(1), "df": 38, "p": [f"{p:.2f}" for p in P]},
}


@pytest.mark.parametrize("kind", AGREEING)
def test_the_reading_line_says_that_they_match(kind):
    data = read(table(AGREEING[kind]))
    assert ", and match " in reading(data)
    assert "tests" not in reading(data).partition(", and match ")[2]
    assert not alarms(data)


@pytest.mark.parametrize("kind", AGREEING)
def test_a_column_that_slipped_blocks(kind):
    columns = dict(AGREEING[kind])
    last = list(columns)[-1]
    order = np.argsort(np.argsort(abs(T)))
    if kind == "statements":
        columns[last] = [f"t(38) = {t}, p = {p:.4f}" for t, p in zip(T, np.sort(P)[order], strict=True)]
    else:
        columns[last] = np.array(columns[last])[np.argsort(-abs(T))][order]
    assert alarms(read(table(columns))) == {"p-mismatch"}


@pytest.mark.parametrize("size", [12, 100, 2000])
@pytest.mark.parametrize("damage", [np.sort, lambda p: np.append(p[1:], 0.5)])
def test_damage_shows_without_degrees_of_freedom(size, damage):
    t = np.random.default_rng(2).normal(0, 2, size)
    content = table({"t": t, "p": damage(2 * stats.t.sf(abs(t), 8))}, [f"g{at}" for at in range(size)])
    assert alarms(read(content)) == {"p-mismatch"}


def test_correlations_with_no_n_are_checked_by_their_order():
    r = np.sort(abs(T)) / 5
    assert alarms(read(table({"r": r, "p": np.sort(P)}))) == {"p-mismatch"}
    assert "match" not in reading(data := read(table({"r": r, "p": np.sort(P)[::-1]})))
    assert not alarms(data)


def test_a_typing_error_is_named_with_the_right_value():
    data = read(table({"t": T, "df": 38, "p": P / [1, 1, 1, 1, 10, 1]}))
    (notice,) = data.notices
    assert notice.code == "inconsistent-rows"
    assert "“energy” has “0.05653” where 0.57 is expected" in notice.message
    assert "in 5 of 6 tests" in reading(data)


def test_rows_with_no_statistic_are_not_counted_as_mismatches():
    data = read(table({"t": [*T[:4], "", ""], "df": 38, "p": P}))
    assert "in the 4 of 6 tests that can be checked" in reading(data)


@pytest.mark.parametrize("p", [P / 2, stats.t.sf(T, 38), stats.t.cdf(T, 38)])
def test_one_sided_tests_are_called_so(p):
    data = read(table({"t": T, "df": 38, "p": p}))
    assert ("as one-sided tests" in reading(data), alarms(data)) == (True, set())
    assert ("direction of its own effect" in reading(data)) == (p < 0.5).all()


@pytest.mark.parametrize(
    "p",
    [
        stats.studentized_range.sf(abs(T) * 2**0.5, 4, 38),
        stats.false_discovery_control(P),
        (6 * P).clip(0, 1),
    ],
)
def test_adjusted_values_under_a_plain_name_lead_to_the_raw_ones(p):
    content = table({"t.ratio": T, "df": 38, "p.value": p})
    (notice,) = [one for one in read(content).notices if one.code == "already-adjusted"]
    raw = read(content, **notice.remedies[0].changes)
    assert raw.p == pytest.approx(P, rel=1e-9)
    assert not alarms(raw)


INNOCENT = {
    "permutations": {"t": T, "df": 38, "p": P * [1.2, 0.7, 1.5, 0.8, 1.1, 1.3]},
    "t of a small study with no df": {"t": T, "p": 2 * stats.t.sf(abs(T), 9)},
    "a time": {"t": np.arange(-0.2, 0.35, 0.1), "p": P},
    "a coordinate": {"x": 4, "y": -20, "z": [8, -42, 4, 30, 56, 12], "p": P},
    "a cell type": {"T_cells": [3.1, 0.2, 0.13, 1.7, 5.9, 0.9], "p": P},
    "Shapiro's W": {"statistic": 0.9 + P / 10, "p": P},
    "several kinds of test": {"statistic": [412, -3.42, 4.01, -1.97, 530.5, 2.65], "p": P},
    "the df of a coefficient": {"DF": 1, "t Value": T / 9, "Pr > |t|": 2 * stats.t.sf(abs(T) / 9, 38)},
    "another group's statistic": {"t_women": T[::-1], "p_women": P[::-1], "p_men": P},
    "a test of heterogeneity": {"z": 1 / T, "p for heterogeneity": P},
    "an activation score": {"z-score": 1 / T, "p": P},
    "an instrument's strength": {"F": 90 / abs(T), "p": P},
    "the mean of the treated": {"C": 20 + T, "T": 20 - abs(T), "p": P},
    "a model's R": {"n": 50, "R": 0.8 - abs(T) / 9, "p": P},
    "a ratio called estimate": {"estimate": np.exp(-abs(T) * SE), "std.error": SE, "p": NORMAL_P},
    "the χ² of heterogeneity": {"Chi2": 9 / abs(T), "df": 4, "I2": 40, "p": P},
    "Knapp and Hartung's test": {"zval": T, "pval": 2 * stats.t.sf(abs(T), 4)},
    "a partial correlation": {"n": 20, "r": T / np.sqrt(T**2 + 10), "p": 2 * stats.t.sf(abs(T), 10)},
    "genomic control": {"Z": T, "P": 2 * stats.norm.sf(abs(T) / 1.2)},
    "errors that are not the robust ones": {"b": T * SE, "se": SE / 1.5, "df": 38, "p": P},
    "a score test, in full": {"BETA": T * SE, "SE": SE, "p": list(map(str, NORMAL_P / [1, 1, 1, 1, 99, 1]))},
}


@pytest.mark.parametrize("kind", INNOCENT)
def test_no_false_alarm(kind):
    assert not alarms(read(table(INNOCENT[kind]), column=list(INNOCENT[kind])[-1]))


def test_honest_tables_of_any_size_and_rounding_draw_no_alarm():
    random = np.random.default_rng(0)
    for _ in range(60):
        size, df = random.integers(2, 40), random.integers(3, 200)
        t = random.normal(0, random.uniform(0.5, 4), size)
        decimals = random.integers(1, 4), random.integers(2, 5)
        columns = {
            "t": [f"{one:.{decimals[0]}f}" for one in t],
            "df": df,
            "p": [f"{p:.{decimals[1]}f}" for p in 2 * stats.t.sf(abs(t), df)],
        }
        assert not alarms(read(table(columns, [f"g{at}" for at in range(size)]))), columns


def test_a_long_table_is_checked_in_every_row():
    z = np.random.default_rng(1).normal(size=2000)
    p = 2 * stats.norm.sf(abs(z))
    p[1234] /= 10
    data = read(table({"z": z, "p": p}, [f"g{at}" for at in range(2000)]))
    assert "“g1234”" in next(one.message for one in data.notices if one.code == "inconsistent-rows")


@pytest.mark.parametrize(
    ("columns", "chosen"),
    [
        ({"P": SE, "t": T, "df": 38, "Sig.": P}, "Sig."),
        ({"t": T, "df": 38, "p-value": (6 * P).clip(0, 1), "p simple": P}, "p simple"),
        ({"t": T, "df": 38, "share": SE, "outcome of test": P}, "outcome of test"),
        ({"p": NORMAL_P[::-1], "F_batch": T**2, "df_batch": 1, "df2_batch": 38, "p_batch": P}, "p"),
    ],
)
def test_the_check_chooses_among_columns(columns, chosen):
    assert read(table(columns)).column == chosen
