"""Example data. README.md in this folder gives sources and licences."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    about: str
    credit: str
    # For measurements, the keywords of `read_measurements` that give its tests.
    comparison: Mapping[str, object] = field(default_factory=dict)

    @property
    def file_name(self) -> str:
        return f"{self.key}.csv"

    def content(self) -> bytes:
        return (files(__name__) / self.file_name).read_bytes()


EXAMPLES = {
    example.key: example
    for example in (
        Example(
            "hedenfalk",
            "Breast cancer (Hedenfalk)",
            "Gene expression in BRCA1 against BRCA2 breast tumours.",
            "Hedenfalk et al. (2001); p-values by Storey and Tibshirani (2003), from R's qvalue (LGPL).",
        ),
        Example(
            "golub",
            "Leukaemia (Golub)",
            "Gene expression in two kinds of acute leukaemia, by Welch's t-test.",
            "Golub et al. (1999), as prepared in R's multtest (LGPL).",
        ),
        Example(
            "golub16",
            "Leukaemia, with covariates (Golub)",
            "Eight samples of each kind of leukaemia, by Student's t-test, with each gene's mean and spread.",
            "Golub et al. (1999), as prepared in R's multtest (LGPL).",
        ),
        Example(
            "golub_measurements",
            "Leukaemia, measurements (Golub)",
            "Eight samples of each of two leukaemias, by the moderated t-test. The effect is AML minus ALL.",
            "Golub et al. (1999), as prepared in R's multtest (LGPL).",
            {"first": "ALL_*", "second": "AML_*", "test": "moderated"},
        ),
        Example(
            "bh1995",
            "Heart trial (Benjamini-Hochberg)",
            "Endpoints of a trial of two treatments for heart attack.",
            "Neuhaus et al. (1992), as printed by Benjamini and Hochberg (1995).",
        ),
    )
}
