"""Matrices and lists of pairs: what may be counted twice, not counted, or not be p-values at all."""

from collections.abc import Iterator

from fdrcore.arrays import Bools
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.finding.block import Block, MatrixWarning
from fdrcore.tables.finding.mirrored import repeats
from fdrcore.text import counted, listed, quoted


def matrix_notices(block: Block) -> Iterator[Notice]:
    signs = {
        MatrixWarning.ONES_ON_DIAGONAL: "has ones on its diagonal",
        MatrixWarning.TITLED_CORRELATIONS: f"is headed {quoted(block.table.title)}",
    }
    if sign := next((signs[one] for one in block.warnings if one in signs), None):
        yield Notice(
            "maybe-correlations",
            f"The matrix {sign}, so it may hold correlations, not p-values.",
            (Remedy("Give the matrix of their p-values"),),
        )
    if MatrixWarning.COUNTED_TWICE in block.warnings:
        yield Notice(
            "mirrored-pairs",
            "The matrix is symmetric, so taking all its cells counts each pair twice.",
            (Remedy("Count each pair once", {"matrix": None}),),
        )
    if MatrixWarning.VALUES_ON_DIAGONAL in block.warnings:
        yield Notice(
            "stray-values",
            "The diagonal was not counted, although it has values between 0 and 1.",
            (
                Remedy("Check that the headings stand over the right columns"),
                Remedy("List all the p-values in one column, if those are tests"),
            ),
        )


def mirrored_notices(block: Block, tested: Bools) -> Iterator[Notice]:
    if (found := repeats(block)) is None:
        return
    turned, selves = int((found.reversed & tested).sum()), int((found.selves & tested).sum())
    counts = []
    # Once a filter keeps one side of the pairs, what remains is not repeated.
    if turned and (tested & ~found.reversed & ~found.selves).sum() >= turned:
        counts.append(f"{counted(turned, 'pair')} both ways")
    if selves:
        counts.append(f"{counted(selves, 'thing')} against itself")
    if counts:
        yield Notice(
            "mirrored-pairs",
            f"{listed(map(quoted, found.labels))} list {listed(counts)}. Those rows are not further tests, "
            "and change the answer.",
            (Remedy("Count each pair once", {"matrix": "upper"}),),
        )
