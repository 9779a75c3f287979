"""A result describes its own run, whether its p-values came in a file or in an array."""

import inspect
import pickle

import docx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

import fdrcore
from fdrcore.analysis.options import OPTION_NAMES

P = pd.Series(
    [0.004, np.nan, 0.03, 0.6], pd.Index(["mood", "pain", "sleep", "=diet"], name="outcome"), name="pval"
)
CONTENT = b"outcome,logFC,pval\nmood,2,0.004\npain,1,NA\nsleep,0.1,0.03\ndiet,0,0.6\n"


def test_a_series_is_saved_with_its_names_and_families(tmp_path):
    result = fdrcore.adjust(P, "lsu", by=pd.Series(list("aabb"), P.index, name="arm"))
    (notice,) = fdrcore.save(tmp_path / "out.csv", result)
    assert notice.code == "formula-guard"
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "outcome,arm,pval,adjusted_lsu,rejected_lsu",
        "mood,a,0.004,0.004,TRUE",
        "pain,a,,,FALSE",
        "sleep,b,0.03,0.06,FALSE",
        "'=diet,b,0.6,0.6,FALSE",
    ]


@pytest.mark.parametrize("shape", [(60,), (60, 1), (5, 12), (3, 4, 5)])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "docx", "html"])
def test_any_shape_goes_to_any_kind_of_file(tmp_path, shape, kind):
    p = np.random.default_rng(0).random(shape) ** 4
    path, expected = tmp_path / f"out.{kind}", false_discovery_control(p.ravel())
    fdrcore.save(path, fdrcore.adjust(p, "lsu"), critical_values=True)
    if kind in ("csv", "xlsx"):
        table = pd.read_csv(path) if kind == "csv" else pd.read_excel(path, engine="openpyxl")
        np.testing.assert_allclose(table[["p", "adjusted_lsu"]].T, [p.ravel(), expected])
    else:
        text = (
            path.read_text()
            if kind == "html"
            else " ".join(one.text for one in docx.Document(path).paragraphs)
        )
        assert f"{(expected <= 0.05).sum()} discoveries" in text
        assert "To reproduce" not in text


def test_the_paragraph_names_only_what_has_a_name():
    named = fdrcore.methods_paragraph(fdrcore.adjust(P, "lsu", weights=pd.Series(1, P.index, name="size")))
    unnamed = fdrcore.methods_paragraph(fdrcore.adjust(P, "lsu", weights=[1] * 4))
    assert ("“size”" in named, "“" in unnamed) == (True, False)
    assert "1 missing p-value" in named
    assert fdrcore.bibtex(fdrcore.adjust(P, "lsu")).startswith("@article{benjamini1995")


def test_a_false_alarm_can_be_overruled_for_an_array_too():
    p = np.linspace(0.0001, 0.04, 40)
    assert "Do not publish" in fdrcore.methods_paragraph(fdrcore.adjust(p))
    text = fdrcore.methods_paragraph(fdrcore.adjust(p, confirm="cut-list"))
    assert ("Do not publish" in text, "We confirmed" in text) == (False, True)


def test_the_table_may_still_come_first(tmp_path):
    data = fdrcore.read_table(CONTENT)
    result = data.adjust("lsu")
    text = fdrcore.methods_paragraph(result, min_effect=("logFC", 1))
    assert fdrcore.methods_paragraph(data, result, narrow=("logFC", 1)) == text
    assert fdrcore.methods_paragraph(data=data, result=result, narrow=("logFC", 1)) == text
    assert fdrcore.bibtex(data, result) == fdrcore.bibtex(result)
    fdrcore.save(tmp_path / "old.csv", data, fdrcore.adjust(data.p, "lsu"), working=True)
    fdrcore.save(tmp_path / "new.csv", result, critical_values=True)
    assert (tmp_path / "old.csv").read_text() == (tmp_path / "new.csv").read_text()


def test_the_result_and_not_the_table_says_what_was_run():
    data = fdrcore.read_table(CONTENT, n_tests=50)
    text = fdrcore.methods_paragraph(data, fdrcore.adjust(data.p, "lsu", weights=[2, 1, 1, 1]))
    assert ("3 tests" in text, "rior weights" in text, "50" in text.split("fdrcore")[0]) == (
        True,
        True,
        False,
    )


def test_a_result_of_other_data_is_refused(tmp_path):
    data, other = fdrcore.read_table(CONTENT), fdrcore.adjust([0.01, 0.2, 0.3, 0.4])
    for call in (
        lambda: fdrcore.methods_paragraph(data, other),
        lambda: fdrcore.bibtex(data, other),
        lambda: fdrcore.explore.check_adjusted(data, other),
        lambda: fdrcore.save(tmp_path / "out.csv", data, other),
        lambda: fdrcore.save(tmp_path / "out.csv", data.adjust(), other),
    ):
        with pytest.raises(fdrcore.InputError, match="other p-values"):
            call()
    with pytest.raises(fdrcore.InputError, match="Give the result"):
        fdrcore.methods_paragraph(data)


def test_a_result_is_not_changed_by_its_caller_and_can_be_pickled():
    p, weights = np.array([0.01, 0.5]), np.array([1.0, 2.0])
    result = fdrcore.adjust(p, "lsu", weights=weights)
    p[:], weights[:] = 1, 0
    for one in (result, pickle.loads(pickle.dumps(result))):
        assert (one.p.tolist(), one.tests.numbers("weights").tolist()) == ([0.01, 0.5], [1, 2])
    from_file = fdrcore.read_table(CONTENT).adjust()
    assert fdrcore.methods_paragraph(pickle.loads(pickle.dumps(from_file))) == fdrcore.methods_paragraph(
        from_file
    )


def test_every_option_is_a_keyword_for_arrays_too():
    for function in (fdrcore.adjust, fdrcore.compare):
        assert set(OPTION_NAMES) - set(inspect.signature(function).parameters) == {"separately"}  # axis
    result = fdrcore.adjust([0, 0, 0.01, None, 0.6], "lsu", skip_zeros=True)
    assert (result.m, "1 missing p-value" in fdrcore.methods_paragraph(result)) == (2, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"axis": 0}, "The tests came from 3 columns, each corrected separately."),
        ({"axis": -1}, "The tests came from 2 rows, each corrected separately."),
        ({"axis": 0, "select_families": True}, "of 5%, with none of 3 families selected, by"),
        ({"alpha": 5e-8}, "of 0.000005%, by"),
    ],
)
def test_the_paragraph_at_the_edges(options, words):
    assert words in fdrcore.methods_paragraph(
        fdrcore.adjust([[0.2, 0.5, 0.9], [0.3, 0.6, 0.8]], "lsu", **options)
    )
