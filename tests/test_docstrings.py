"""The examples in the public docstrings run, and what those docstrings name exists."""

import doctest
import inspect
import re

import pytest

from fdrcore.procedures.registry import REGISTRY
from scripts.public_names import documented, public_names

DOCUMENTED = documented()


def run_examples(path):
    """Returns the names that they leave."""
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(DOCUMENTED[path]), {}, path, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples, clear_globs=False)
    assert (failed, attempted > 0) == (0, True)
    return examples.globs


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


RETURNED = [name.path for name in public_names() if name.is_returned]


@pytest.mark.parametrize("path", [path for path in DOCUMENTED if path not in RETURNED])
def test_examples(path):
    run_examples(path)


@pytest.mark.parametrize("path", RETURNED)
def test_what_is_returned_has_the_attributes_listed(path):
    kind = DOCUMENTED[path]
    value = next(value for value in run_examples(path).values() if isinstance(value, kind))
    section = re.search(r"Attributes\n-+\n(.*?)\n\n", inspect.getdoc(kind), re.DOTALL)[1]
    listed = [
        name for names in re.findall(r"^(\w[\w, ]*) :", section, re.MULTILINE) for name in names.split(", ")
    ]
    assert listed
    assert [name for name in listed if not hasattr(value, name)] == []


@pytest.mark.parametrize("entry", REGISTRY.values(), ids=REGISTRY)
def test_a_procedure_cites_what_the_registry_does(entry):
    text = " ".join(entry.procedure.__doc__.split())
    assert [paper.short for paper in entry.citations if paper.full not in text] == []
