"""How a file's tests were read: in a line, for a methods paragraph, and as what reads them again."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fdrcore.analysis.options import keywords_of
from fdrcore.analysis.tests import Provenance
from fdrcore.tables.cells.numbers import Kind
from fdrcore.tables.finding.computing import how_computed
from fdrcore.tables.finding.found import FoundTests
from fdrcore.tables.finding.statistics import STATED
from fdrcore.tables.options import SCALES, Selection
from fdrcore.tables.read import Document
from fdrcore.text import counted, listed, quoted

_COUNTED_AS = {
    Kind.BELOW: "given as an upper bound {} set to that bound",
    Kind.ROUNDED_ZERO: "rounded to zero {} set to one unit of the last decimal",
    Kind.TOO_SMALL: "too small for floating point {} set to 5 × 10⁻³²⁴",
    Kind.ABOVE: "given as a lower bound {} set to 1",
    Kind.NOT_SIGNIFICANT: "given only as not significant (ns) {} set to 1",
}


def _reading(found: FoundTests) -> str:
    blocks = found.blocks
    places = listed(dict.fromkeys(block.place for block in blocks), most=3)
    if found.match:
        places += f", and {found.match}"
    if len(blocks) == 1:
        return f"{blocks[0].table.description} The p-values are {places}."
    names = listed((quoted(found.table_name(block)) for block in blocks), most=6)
    rows = counted(sum(len(block.table) for block in blocks), "row")
    return f"Read {rows} from {len(blocks):,} tables: {names}. The p-values are {places}."


def _what_was_a_test(found: FoundTests, selection: Selection) -> Iterator[str]:
    is_triangle = selection.matrix in ("upper", "lower")
    if is_triangle or any(block.of_pairs for block in found.blocks):
        both = selection.matrix == "all"
        yield "Both directions of each pair were counted." if both else "Each pair was counted once."
    if selection.restriction:
        yield (
            f"Only rows where {selection.restriction} were counted as tests; the guarantee below needs that "
            "rule to be independent of the p-values of the true null hypotheses."
        )
    if selection.skip_intercepts:
        yield "Intercepts were not counted as tests."
    if left_out := int(np.isnan(found.p).sum() - found.headings.sum() - found.n_unchosen):
        on_purpose = selection.restriction or selection.skip_intercepts or is_triangle
        reason = "without a usable p-value"
        if on_purpose:
            reason = "that did not meet those rules or had no p-value"
        yield f"We left out {counted(left_out, 'row' if found.one_a_row else 'cell')} {reason}."


def _how_cells_were_counted(found: FoundTests) -> Iterator[str]:
    yield from dict.fromkeys(
        how_computed(block.computed_from) for block in found.blocks if block.computed_from
    )
    scales = dict.fromkeys(scale for block in found.blocks for scale in block.scales or ["p"])
    if logs := [SCALES[scale] for scale in scales if scale != "p"]:
        yield f"{'Some' if 'p' in scales else 'The'} p-values were computed from {listed(logs, 'or')}."
    counts = np.bincount(found.kinds, minlength=len(Kind))
    for kind, words in _COUNTED_AS.items():
        if count := int(counts[kind]):
            subject = "One p-value" if count == 1 else f"The {count:,} p-values"
            yield f"{subject} {words.format('was' if count == 1 else 'were')}."


def _keywords(document: Document, found: FoundTests, selection: Selection) -> dict[str, object]:
    """With our guesses written out."""
    format, (block, *others) = document.format, found.blocks
    if not others and not block.is_matrix and not selection.statistics:
        is_sure = len(set(block.scales)) == 1 and block.unknown_base is None
        column = () if selection.cells else tuple(block.labels)
        selection = replace(selection, column=column, scale=block.scale_of(0) if is_sure else None)
    if selection.table is None and all(other.table.sheet == block.table.sheet for other in others):
        format = replace(format, sheet=block.table.sheet)
    keywords = keywords_of(selection, format)
    statistic = block.computed_from
    if statistic and not others and STATED not in statistic.sources:
        keywords["statistics"] = dict(statistic.sources)
    elif isinstance(selection.statistics, tuple):
        keywords["statistics"] = dict(selection.statistics)
    return keywords


def provenance_of(document: Document, found: FoundTests, selection: Selection) -> Provenance:
    return Provenance(
        _reading(found),
        (*_what_was_a_test(found, selection), *_how_cells_were_counted(found)),
        file_name=document.name,
        checksum=document.checksum,
        path=document.path,
        command="adjust" if document.checksum else "",
        function="read_table",
        keywords=_keywords(document, found, selection),
    )
