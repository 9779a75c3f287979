"""Measurements on Analyze: from a proposal to a result, its check and its intervals."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from scipy import stats

import fdrcore
from tests.measurements import sheets
from tests.measurements.sheets import POST, PRE, csv
from tests.ui.app import answer, checked, figures, labelled, text, upload, visit


def source(app):
    return app.session_state["visitor"].sources["upload"]


def click(app, label):
    return checked(labelled(app.button, label).click().run())


def set_to(app, widgets, label, value):
    return checked(labelled(widgets, label).set_value(value).run())


def test_groups_are_shown_with_their_sizes_and_wait_for_one_click():
    app = upload(visit(), csv(sheets.in_long_format()))
    assert answer(app).startswith("These look like measurements")
    assert source(app).comparison is None
    assert labelled(app.selectbox, "Compare").options == ["pre (6)", "post (6)"]
    assert "of 3 tests" in answer(click(app, "Compare"))
    assert_allclose(source(app).tests().p, stats.ttest_rel(POST, PRE).pvalue)


def test_each_control_changes_the_tests():
    app = upload(visit(), csv(sheets.in_rows()))
    set_to(app, app.selectbox, "Compare", "pre")
    set_to(app, app.multiselect, "Leave out", ["pain"])
    assert "We will test 2 features" in text(app)
    click(app, "Compare")
    source(app).reading_view = "first cells"
    app.run()
    set_to(app, app.checkbox, "Paired", False)
    set_to(app, app.selectbox, "Test", "student")
    set_to(app, app.checkbox, "Take logarithms", True)
    expected = stats.ttest_ind(np.log2(PRE), np.log2(POST)).statistic[:2]
    assert_allclose(source(app).tests().numbers("statistic"), expected)


def test_skewed_intensities_are_proposed_logarithms_and_moderation_and_a_zero_asks():
    rng = np.random.default_rng(0)
    values = np.exp(rng.normal(10, 2, (80, 1)) + rng.normal(0, 0.3, (80, 6)))
    values[3, 2] = 0
    frame = pd.DataFrame(values, columns=[f"{group}_{at}" for group in ("wt", "ko") for at in (1, 2, 3)])
    app = upload(visit(), csv(frame.rename("protein {}".format), index=True))
    assert labelled(app.selectbox, "Test").value == "moderated"
    assert labelled(app.checkbox, "Take logarithms").value
    assert not labelled(app.checkbox, "Paired").value
    assert "Zero has no logarithm" in text(click(app, "Compare"))
    assert "of 80 tests" in answer(click(app, "Treat zeros as missing"))


def test_samples_that_are_only_numbered_are_picked_by_hand():
    frame = pd.concat([PRE, POST]).T.set_axis([f"S{at}" for at in range(12)], axis=1)
    app = upload(visit(), csv(frame, index=True))
    assert labelled(app.button, "Compare").disabled
    set_to(app, app.multiselect, "Group 1", list(frame.columns[:6]))
    set_to(app, app.multiselect, "Group 2", list(frame.columns[6:]))
    click(app, "Compare")
    assert_allclose(source(app).tests().p, stats.ttest_ind(POST, PRE, equal_var=False).pvalue)


def test_the_check_stands_in_for_the_stress_test_and_discoveries_get_a_forest_plot():
    app = click(upload(visit(), csv(sheets.in_named_columns())), "Compare")
    source(app).tests().check_of(fdrcore.LSU(), 0.05).advance()
    app.query_params["tab"] = "stress"
    assert text(checked(app.run())).count("under your data") == 1
    assert [one["name"] for one in figures(app)] == ["dependence-check"]
    app.query_params["tab"] = "figures"
    assert "forest" in [one["name"] for one in figures(checked(app.run()))]


def test_the_example_opens_already_compared():
    assert "of 3,051 tests" in answer(visit(example="golub_measurements"))
