"""One message, as each front end words it."""

import pickle

import pytest

from fdrcore import InputError, Notice
from fdrcore.messages import Placeholder, Remedy, beside_buttons, in_words
from fdrcore.reports.flags import with_flags

REMEDIES = (
    Remedy("Take every cell", {"matrix": "all", "column": ()}),
    Remedy("Choose a column", {"column": Placeholder("NAME")}),
    Remedy("Save it again"),
)


@pytest.mark.parametrize(
    "message", [InputError("Unclear.", *REMEDIES), Notice("zeros", "Unclear.", REMEDIES)]
)
def test_each_front_end_words_the_remedies(message):
    assert getattr(message, "message", str(message)) == (
        "Unclear. Take every cell (matrix='all'), or choose a column (column=...), or save it again."
    )
    assert with_flags(message) == (
        "Unclear. Take every cell (--matrix all), or choose a column (--column NAME), or save it again."
    )
    assert in_words(message) == "Unclear. Take every cell, or choose a column, or save it again."
    assert beside_buttons(message) == "Unclear. Choose a column, or save it again."


@pytest.mark.parametrize(
    ("remedy", "keywords", "flags"),
    [
        (Remedy("Go", {"covariate": None}), "leave out covariate", "leave out --covariate"),
        (Remedy("Go", {"header_row": 0}), "header_row=0", "--header-row 0"),
        (
            Remedy("Go", {"separately": True}, "lsu"),
            "separately=True, method='lsu'",
            "--separately --method lsu",
        ),
        (Remedy("Go", {"column": ("a b", "c")}), "column=['a b', 'c']", '--column "a b" --column c'),
        (Remedy("Go", {"where": [("TEST", "ADD")]}), "where=('TEST', 'ADD')", "--where TEST=ADD"),
    ],
)
def test_a_remedy_as_keywords_and_as_flags(remedy, keywords, flags):
    error = InputError("No.", remedy)
    assert (str(error), with_flags(error)) == (f"No. Go ({keywords}).", f"No. Go ({flags}).")


def test_an_error_keeps_its_remedies_between_processes():
    error = InputError("Unclear.", *REMEDIES)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
