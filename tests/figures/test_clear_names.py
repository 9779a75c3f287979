"""No dot or mark lies under a name."""

from itertools import permutations

import numpy as np
import pytest

import fdrcore
from fdrcore.examples import EXAMPLES
from fdrcore.figures.bars import ROW_HEIGHT, fdr_panel
from fdrcore.figures.style import look
from fdrcore.figures.volcano import volcano_figure

HALF_A_LINE, LETTER = 7, 6.6  # pixels


def lies_under(name, across, up):
    """Whether any of these points does, in pixels from the name's near end."""
    along = across * np.sign(name["ax"])
    return ((along > 0) & (along < LETTER * len(name["text"])) & (abs(up) < HALF_A_LINE)).any()


@pytest.fixture(scope="module")
def result():
    content = EXAMPLES["golub_measurements"].content()
    return fdrcore.read_measurements(content, first="ALL_*", second="AML_*", test="moderated").adjust()


@pytest.mark.parametrize("width", [300, 450, 620, 850])
def test_no_name_on_the_volcano_lies_over_a_dot(result, width):
    figure = volcano_figure(result, "effect")
    layout, clouds = figure["layout"], [one for one in figure["data"] if one["mode"] == "markers"]
    x, y = (np.concatenate([one[axis] for one in clouds]) for axis in "xy")
    assert len(layout["annotations"]) >= 4
    for note in layout["annotations"]:
        across = (x - note["x"]) * width / np.ptp(layout["xaxis"]["range"]) - note["ax"]
        up = (y - note["y"]) * 340 / layout["yaxis"]["range"][1] + note["ay"]
        assert not lies_under(note, across, up)


def test_a_test_that_was_sought_is_named_even_in_the_thick_of_the_dots(result):
    middling = int(np.argmin(abs(result.p - 0.5)))
    assert len(volcano_figure(result, "effect", marked=[middling])["layout"]["annotations"]) == 1


def test_the_marks_of_the_level_stop_short_of_the_methods_names():
    methods = [fdrcore.LSU(), fdrcore.BY()]
    table = fdrcore.simulate(methods, m=10, reps=20)
    _, marks, _, names = fdr_panel(table, [look(one) for one in methods], ["one", "two"], 0.05).traces
    apart = abs(np.subtract.outer(np.array(marks["y"], dtype=float), names["y"]))
    assert np.nanmin(apart) * ROW_HEIGHT > HALF_A_LINE + 1


@pytest.mark.parametrize("width", [300, 620])
def test_no_name_on_the_volcano_is_crossed_by_the_line_to_another(result, width):
    layout = volcano_figure(result, "effect")["layout"]
    scale = np.array([width / np.ptp(layout["xaxis"]["range"]), 340 / layout["yaxis"]["range"][1]])
    for name, other in permutations(layout["annotations"], 2):
        line = scale * [other["x"], other["y"]] + np.linspace([0, 0], [other["ax"], -other["ay"]])
        across, up = (line - scale * [name["x"], name["y"]] - [name["ax"], -name["ay"]]).T
        assert not lies_under(name, across, up)
