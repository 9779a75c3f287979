"""A figure shows every test, or one that covers it; and its words match its axes."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.analysis.exploring import pi0_by_lambda
from fdrcore.figures.decision import View, decision_figure
from fdrcore.figures.diagnostics import histogram_figure, pi0_figure, qq_figure
from fdrcore.figures.volcano import volcano_figure
from tests.tables.files import read

PLOT = np.array([900, 360])  # pixels, in two columns of a journal
RADIUS = 2.5  # of the smallest marker
M = 20_000


@pytest.fixture(scope="module")
def genes():
    rng = np.random.default_rng(0)
    z = rng.normal(size=M) + (rng.random(M) < 0.15) * rng.normal(0, 5, M)
    change, p = z * rng.uniform(0.1, 0.5, M), 2 * norm.sf(abs(z))
    columns = {"gene": [f"GENE{at}" for at in range(M)], "log2FC": change, "Fold change": 2**change, "p": p}
    return pd.DataFrame(columns | {"w": rng.uniform(0.2, 3, M)})


@pytest.fixture(scope="module")
def content(genes):
    return genes.to_csv(index=False)


@pytest.fixture(scope="module")
def result(content):
    return read(content).adjust("lsu")


def trace(figure, start):
    (found,) = (one for one in figure["data"] if one.get("name", "").startswith(start))
    return found


def furthest_from_drawn(x, y, drawn, spans, scale=np.asarray):
    pixels = PLOT / np.array(spans)
    tree = KDTree(scale(np.column_stack([drawn["x"], drawn["y"]])) * pixels)
    return tree.query(scale(np.column_stack([x, y])) * pixels)[0].max()


@pytest.mark.parametrize(("column", "size"), [("log2FC", 1), ("Fold change", 2)])
def test_the_volcano_covers_every_test_in_its_own_colour(genes, result, column, size):
    figure, x, y = volcano_figure(result, column, size), genes["log2FC"], -np.log10(genes["p"])
    found = false_discovery_control(genes["p"]) <= 0.05
    spans = [np.ptp(figure["layout"][name]["range"]) for name in ("xaxis", "yaxis")]
    groups = {
        "Up": found & (x >= 1),
        "Down": found & (x <= -1),
        "Small effect": found & (x.abs() < 1),
        "Not significant": ~found,
    }
    for name, members in groups.items():
        drawn = trace(figure, f"{name} ({members.sum():,})")
        assert furthest_from_drawn(x[members], y[members], drawn, spans) < RADIUS
    assert len(drawn["x"]) < M / 4
    assert trace(figure, "p = ")["y"] == pytest.approx([y[found].min()] * 2)
    assert set(figure["data"][1]["x"]) == {-1, None, 1}


def test_the_volcano_names_the_top_or_the_sought_and_keeps_names_apart(genes, result):
    notes = volcano_figure(result, "log2FC")["layout"]["annotations"]
    # The seventh and the eighth have no clear place.
    assert [note["text"] for note in notes] == genes.nsmallest(6, "p")["gene"].tolist()
    layout = volcano_figure(result, "log2FC")["layout"]
    for width, (first, second) in itertools.product((300, 900), itertools.combinations(notes, 2)):
        scale = width / np.ptp(layout["xaxis"]["range"]), 340 / layout["yaxis"]["range"][1]
        half = [3.3 * len(note["text"]) for note in (first, second)]
        middles = [
            np.array([note["x"], note["y"]]) * scale + [note["ax"] + np.sign(note["ax"]) * reach, -note["ay"]]
            for note, reach in zip((first, second), half, strict=True)
        ]
        assert (abs(middles[0] - middles[1]) > [sum(half), 11]).any()
    sought = volcano_figure(result, "log2FC", marked=[7])
    assert [note["text"] for note in sought["layout"]["annotations"]] == ["GENE7"]
    assert trace(sought, "Found")["x"] == pytest.approx([genes["log2FC"][7]])


def test_the_volcano_owns_up_to_what_it_cannot_draw():
    figure = volcano_figure(read("gene,FC,p\na,0,1e-9\nb,3,0\nc,NA,0.7\nd,0.9,0.6\n").adjust("lsu"), "FC")
    assert "Not drawn: 2 tests" in figure["layout"]["xaxis"]["title"]["text"]
    assert "p = 0 at the top" in figure["layout"]["yaxis"]["title"]["text"]


@pytest.mark.parametrize(("whole", "log"), [(False, False), (True, False), (True, True)])
def test_the_threshold_picture_covers_every_test_in_view(genes, result, whole, log):
    figure, p = decision_figure(result, 0, View(whole, log)), np.sort(genes["p"])
    end, scale = int(trace(figure, "Other")["x"][-1]), np.log10 if log else np.asarray
    top = p[-1] if whole else min(figure["layout"]["yaxis"]["range"][1], p[end - 1])
    spans, ranks = np.ptp(scale([[1, p[0]], [end, top]]), axis=0), np.arange(1, M + 1)
    found = ranks <= result.n_rejected
    for name, members in (("Discoveries", found), ("Other", ~found & (ranks <= end) & (p <= top))):
        assert furthest_from_drawn(ranks[members], p[members], trace(figure, name), spans, scale) < RADIUS


def test_the_qq_plot_covers_every_test_even_when_weights_mix_the_colours(genes, content):
    result = read(content, weights="w").adjust("lsu")
    x, y = -np.log10(genes["p"].rank() / (M + 1)), -np.log10(genes["p"])
    for name, members in (("Discoveries", result.rejected), ("Other", ~result.rejected)):
        drawn = trace(qq_figure(result), name)
        assert furthest_from_drawn(x[members], y[members], drawn, [np.ptp(x), np.ptp(y)]) < RADIUS


def test_with_weights_the_marks_match_what_is_drawn(genes, content):
    result = read(content, weights="w").adjust("storey")
    figure = decision_figure(result, 0, View())
    last = (genes["p"] / genes["w"] * genes["w"].mean())[result.rejected].max()
    assert trace(figure, "Discoveries")["y"][-1] == pytest.approx(last)
    assert figure["layout"]["annotations"][0]["text"].endswith(f"up to p ÷ weight = {last:.3g}")
    assert "In use" not in [
        one.get("name") for one in pi0_figure(pi0_by_lambda(result.study), result)["data"]
    ]
    assert len(histogram_figure(result)["data"]) == 2
    assert not any(one["name"].startswith("p = ") for one in volcano_figure(result, "log2FC")["data"])


def test_without_weights_the_marker_lies_on_the_curve(genes):
    result = fdrcore.adjust(genes["p"])
    figure = pi0_figure(pi0_by_lambda(result.study), result)
    expected = ((genes["p"] > 0.05).sum() + 1) / (0.95 * M)
    assert [trace(figure, "In use")["y"][0], trace(figure, "Storey")["y"][4]] == pytest.approx([expected] * 2)
