"""One message, as each front end words it."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import fdrcore
from fdrcore import InputError, Notice
from fdrcore.cli import main
from fdrcore.messages import Placeholder, Remedy, beside_buttons, in_words
from fdrcore.reports.flags import with_flags

ROLES = {"r": "r", "n": Placeholder("N")}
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
        (Remedy("Go", {"formula_guard": False}), "formula_guard=False", "--no-formula-guard"),
        (Remedy("Go", {"statistics": ROLES}), "statistics={'r': 'r', 'n': ...}", "--from r=r --from n=N"),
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


def test_a_remedy_that_needs_a_value_is_no_button():
    assert not Remedy("Go", {"statistics": ROLES}).is_complete
    assert Remedy("Go", {"statistics": {"r": "r", "n": 30}}).is_complete


def test_no_message_outside_the_command_holds_a_flag():
    flags = {flag for one in main.commands.values() for option in one.params for flag in option.opts}
    package, found = Path(fdrcore.__file__).parent, set()
    for path in set(package.rglob("*.py")) - set(package.glob("cli/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value:
                found |= {
                    (path.name, flag) for flag in flags & set(re.findall(r"(?<!`)--[a-z-]+", node.value))
                }
    assert "--matrix" in flags
    assert found == set()


def test_an_error_keeps_its_remedies_between_processes():
    error = InputError("Unclear.", *REMEDIES)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
