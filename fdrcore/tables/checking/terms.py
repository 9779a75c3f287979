"""Rows that test a model's covariates or its intercept, and not the effect of interest."""

import re
from collections.abc import Iterator

import numpy as np

from fdrcore.arrays import Bools
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import codes_of
from fdrcore.tables.finding.block import Block
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.names import grouping_columns
from fdrcore.tables.finding.terms import INTERCEPT, intercepts, term_columns
from fdrcore.text import counted, listed, quoted

_COVARIATE = re.compile(
    r"(?i)\(?(?:intercept|_cons|const|age|sex|gender|bmi|batch|site|plate|(?:pc|cov(?:ar)?|sv|mds|c)_?\d+)"
)
_MAIN_GENETIC_TEST = re.compile(r"(?:ADD|DOM|REC|HOM|HET|GENO_2DF)(?:-WGR(?:-\w+)?)?")
_MOST_OFFERED = 4


def _covariate_rows(block: Block, tested: Bools, label: str) -> Notice | None:
    codes, distinct = codes_of(block.along(block.table[label]).filter(tested))
    levels = distinct.to_pylist()
    slopes = [level for level in levels if not re.match(INTERCEPT, level, re.IGNORECASE)]
    main = [level for level in levels if _MAIN_GENETIC_TEST.fullmatch(level)]
    main = main or [level for level in levels if not _COVARIATE.match(level)]
    covariates = [level for level in levels if level not in main]
    if len(levels) < 2 or np.bincount(codes).min() < 2 or not set(covariates) & set(slopes):
        return None
    return Notice(
        "covariate-rows",
        f"Rows where {quoted(label)} is {listed(map(quoted, covariates), 'or', most=5)} seem to test a "
        "model's covariates. Counted as tests, they change the answer for the others.",
        tuple(
            Remedy(f"Keep only {quoted(level)}", {"where": [(label, level)]})
            for level in (main or slopes)[:_MOST_OFFERED]
        ),
    )


def covariate_notices(block: Block, tested: Bools) -> Iterator[Notice]:
    for label in term_columns(block):
        if label in grouping_columns(block.table) and (notice := _covariate_rows(block, tested, label)):
            yield notice
            break


def intercept_notices(found: FoundTests) -> Iterator[Notice]:
    if count := sum(
        int((intercepts(block) & ~np.isnan(found.p[part])).sum()) for block, part in found.parts()
    ):
        yield Notice(
            "intercepts",
            f"{counted(count, 'test is', 'tests are')} of an intercept, which is seldom a hypothesis and "
            "makes the others easier to reject.",
            (Remedy("Leave intercepts out", {"skip_intercepts": True}),),
        )
