"""The two ways to cite the software agree with each other, and with the package."""

import re
from pathlib import Path

import fdrcore


def test_the_citation_file_and_the_bibtex_entry_agree():
    text = (Path(__file__).parents[1] / "CITATION.cff").read_text(encoding="utf-8")
    stated = dict(re.findall(r'^(?:  - )?([\w-]+): "?(.+?)"?$', text, re.MULTILINE))
    entry = fdrcore.bibtex(fdrcore.adjust([0.01, 0.5])).split("\n\n")[-1]
    fields = dict(re.findall(r"(\w+) = \{+(.+?)\}", entry))
    assert stated["version"] == fields["version"] == fdrcore.__version__
    assert (stated["name"], stated["title"]) == (fields["author"], fields["title"])
    assert stated["date-released"][:4] == fields["year"]
    assert entry.count("{") == entry.count("}")
