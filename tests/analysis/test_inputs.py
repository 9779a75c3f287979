"""p-values and labels in the forms that people hold them in."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

import fdrcore

CUBE = np.random.default_rng(0).random((4, 5, 3)) ** 4
FRAME = pd.DataFrame(CUBE[:, :, 0], list("wxyz"), list("abcde"))
P = CUBE.ravel()[:6]
FIRST, SECOND = list("aabbab"), [1, 2, 1, 1, 1, 1]


@pytest.mark.parametrize("axis", [None, 0, 1, -1])
@pytest.mark.parametrize("p", [CUBE, np.asfortranarray(CUBE), CUBE[0].T, FRAME, CUBE[0].tolist()])
def test_any_shape_comes_back_and_axis_means_what_it_does_in_scipy(p, axis):
    expected = false_discovery_control(p, axis=axis).reshape(np.shape(p))
    result = fdrcore.adjust(p, "lsu", axis=axis)
    np.testing.assert_allclose(result.adjusted, expected, strict=True)
    np.testing.assert_array_equal(result.rejected, expected <= 0.05, strict=True)
    np.testing.assert_array_equal(result.p, p)


def test_a_frame_keeps_its_labels():
    result = fdrcore.adjust(FRAME, "lsu", axis=0)
    pd.testing.assert_frame_equal(result.to_frame()["adjusted"], FRAME.apply(false_discovery_control))
    assert result.families["family"].tolist() == list("abcde")
    assert fdrcore.step_up(FRAME, [0.05] * 20).tolist() == (FRAME <= 0.05).to_numpy().tolist()


@pytest.mark.parametrize(
    "dress",
    [
        iter,
        lambda p: dict(enumerate(p)).values(),
        lambda p: dict(enumerate(p)),
        pd.DataFrame,
        lambda p: p.astype(">f8"),
    ],
)
def test_other_containers(dress):
    np.testing.assert_allclose(fdrcore.adjust(dress(P), "lsu").adjusted.ravel(), false_discovery_control(P))


@pytest.mark.parametrize(
    "p",
    [
        np.float32([0.025, 0.9]),
        list(np.float32([0.025, 0.9])),
        pd.Series([0.025, 0.9, None], dtype="Float32"),
        pd.DataFrame({"a": np.float32([0.025]), "b": [0.9]}),
        np.ma.masked_array(np.float32([0.025, 0.9, 0]), [0, 0, 1]),
    ],
)
def test_a_float32_on_its_threshold_is_a_discovery(p):
    assert fdrcore.adjust(p, "lsu").n_rejected == 1


def test_float32_moves_by_no_more_than_its_own_rounding():
    p = np.float32([0, 1, 1e-45, *np.random.default_rng(0).random(5000) ** 20])
    np.testing.assert_array_equal(np.float32(fdrcore.adjust(p).p), p)


@pytest.mark.parametrize(
    "by",
    [
        pd.MultiIndex.from_arrays([FIRST, SECOND]),
        pd.DataFrame({"first": FIRST, "second": SECOND}),
        [FIRST, SECOND],
        [pd.Series(FIRST), pd.Series(SECOND)],
        list(zip(FIRST, SECOND, strict=True)),
        np.array([FIRST, SECOND]).T,
        np.rec.fromarrays([FIRST, np.array(SECOND, ">i4")]),
        np.array([5, 6, 7, 7, 5, 7], ">i4"),
        np.array(list("xyzzxz"), "S1"),
        ["", "y", "z", "z", "NA", "z"],
        [None, "y", "z", "z", np.nan, "z"],
    ],
)
def test_labels_for_families(by):
    expected = pd.Series(P).groupby(list("xyzzxz")).transform(false_discovery_control)
    np.testing.assert_allclose(fdrcore.adjust(P, "lsu", by=by).adjusted, expected)


def test_one_weight_a_row():
    weights = np.arange(1.0, 5)[:, None]
    expected = false_discovery_control(np.minimum(FRAME / weights * 2.5, 1), axis=None)
    found = fdrcore.adjust(FRAME, "lsu", weights=weights).rejected
    assert found.ravel().tolist() == (expected <= 0.05).tolist()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"p": {0.1, 0.2}}, "no order"),
        ({"p": 0.1}, "must be a list"),
        ({"p": np.array(0.1)}, "must be a list"),
        ({"p": FRAME.reset_index()}, "“w” at row “0”, column “index”.* into the index"),
        ({"p": [[0.1, 0.2], [0.3, 4]]}, r"4 at position \(1, 1\)"),
        ({"axis": 1}, "axis must be a whole number from -1 to 0"),
        ({"axis": 0, "by": FIRST}, "by cannot be combined with axis"),
        ({"by": "cluster"}, "must be a list"),
        ({"by": []}, "one value for each of the 6"),
        ({"by": FIRST[1:]}, "one value for each of the 6"),
        ({"by": [{}] * 6}, "by "),
        ({"by": [[1], [1, 2]] * 3}, "cannot serve as labels"),
        ({"p": pd.Series(P), "by": pd.DataFrame({"a": FIRST})[::-1]}, "different indexes"),
        ({"p": {"a": 0.1, "b": 0.2}, "weights": {"b": 1, "a": 2}}, "different indexes"),
        ({"p": FRAME, "weights": [1, 2, 3, 4]}, r"\(4, 1\) for one value a row"),
    ],
)
def test_what_cannot_be_taken_is_named(arguments, message):
    with pytest.raises(fdrcore.InputError, match=message):
        fdrcore.adjust(**{"p": P, **arguments})


def test_arrays_and_files_agree_on_which_labels_are_missing():
    labels = ["NULL", "n/a", "NA", "", "Na", "None", "null"]
    p = np.linspace(0.01, 0.9, len(labels))
    content = "g,p\n" + "".join(f"{label},{value}\n" for label, value in zip(labels, p, strict=True))
    for result in (fdrcore.adjust(p, by=labels), fdrcore.read_table(content.encode(), by="g").adjust()):
        assert result.families["tests"].tolist() == [4, 1, 1, 1]
        assert result.families["family"].tolist()[1:] == ["Na", "None", "null"]
