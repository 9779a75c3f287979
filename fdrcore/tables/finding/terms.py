"""Rows that test a model's covariates or its intercept, and not the effect of interest."""

import re

import numpy as np

from fdrcore.arrays import Bools
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import codes_of, matches
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.names import grouping_columns
from fdrcore.text import counted, listed, quoted
from fdrcore.words import words_of

_INTERCEPT = r"^\s*\(?(intercept|_cons|const|constant|konstante|constante)\)?\s*$"
_HOLDS_TERMS = re.compile(
    r"(?:model_)?(?:test|term|variable|predictor|covariate|parameter|param|effect|coef(?:ficient)?|regressor)s?(?:_name)?"
)
_COVARIATE = re.compile(
    r"(?i)\(?(?:intercept|_cons|const|age|sex|gender|bmi|batch|site|plate|(?:pc|cov(?:ar)?|sv|mds|c)_?\d+)"
)
_MAIN_GENETIC_TEST = re.compile(r"(?:ADD|DOM|REC|HOM|HET|GENO_2DF)(?:-WGR(?:-\w+)?)?")
_MOST_SEARCHED = 5_000_000


def _term_columns(block: Block) -> list[str]:
    return [label for label in block.table.labels if _HOLDS_TERMS.fullmatch(words_of(label))]


def intercepts(block: Block) -> Bools:
    columns = [block.table[label] for label in _term_columns(block)]
    if block.names is not None and len(block) < _MOST_SEARCHED // 50:
        columns.append(block.names)
    found = np.zeros(len(block), dtype=bool)
    for column in columns if not block.of_pairs else []:
        found |= matches(block.along(column), _INTERCEPT)
    return found


def _covariate_rows(block: Block, tested: Bools) -> Notice | None:
    terms = _term_columns(block)
    for label in [label for label in terms if label in grouping_columns(block.table)] if terms else []:
        codes, distinct = codes_of(block.along(block.table[label]).filter(tested))
        levels, sizes = distinct.to_pylist(), np.bincount(codes)
        main = [level for level in levels if _MAIN_GENETIC_TEST.fullmatch(level)]
        main = main or [level for level in levels if not _COVARIATE.match(level)]
        covariates = [level for level in levels if level not in main]
        if (
            len(levels) > 1
            and sizes.min() > 1
            and any(not re.match(_INTERCEPT, level, re.IGNORECASE) for level in covariates)
        ):
            main = main or [level for level in levels if not re.match(_INTERCEPT, level, re.IGNORECASE)]
            return Notice(
                "covariate-rows",
                f"Rows where {quoted(label)} is {listed(map(quoted, covariates), 'or', most=5)} seem to test "
                "a model's covariates. Counted as tests, they change the answer for the others.",
                tuple(
                    Remedy(f"Keep only {quoted(level)}", {"where": [(label, level)]}) for level in main[:4]
                ),
            )
    return None


def term_findings(block: Block, tested: Bools) -> list[Notice]:
    findings = list(filter(None, [_covariate_rows(block, tested)]))
    if count := int((intercepts(block) & tested).sum()):
        message = (
            f"{counted(count, 'test is', 'tests are')} of an intercept, which is seldom a hypothesis and "
            "makes the others easier to reject."
        )
        findings.append(
            Notice("intercepts", message, (Remedy("Leave intercepts out", {"skip_intercepts": True}),))
        )
    return findings
