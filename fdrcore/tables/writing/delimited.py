"""CSV and TSV, in which no cell can run as a formula."""

from collections.abc import Iterator, Sequence
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.tables.cells.columns import bytes_of, starts_with
from fdrcore.tables.layout.table import Table
from fdrcore.tables.writing.sheets import Sheet, merged
from fdrcore.text import counted

_BATCH = 2**16
_MAY_START_FORMULA = np.isin(np.arange(256), list(b"=@+- \t\r\n"))
_FORMULA = r"^\s*[=@+\-]"
# Numbers, and strings of bare signs such as METAL's +-?+.
_HARMLESS = r"^\s*([+\-?0]+|[+\-]([\d.,]+([eE][+\-]?\d+)?%?|(?i:inf|infinity|nan)))\s*$"


def _formulas(cells: Any) -> Any:
    """Which cells a spreadsheet would run. Only those with a suspect first character meet the regex."""
    suspect = starts_with(cells, _MAY_START_FORMULA)
    if suspect.any():
        some = cells.filter(pa.array(suspect))
        unsafe = pc.and_not(
            pc.match_substring_regex(some, _FORMULA), pc.match_substring_regex(some, _HARMLESS)
        )
        suspect[suspect] = np.array(unsafe, dtype=bool)
    return suspect


def _guard_notice(count: int) -> list[Notice]:
    message = (
        f"{counted(count, 'cell')} would run as a formula in a spreadsheet, so in CSV and TSV an apostrophe "
        "is put in front. In xlsx the text is unchanged."
    )
    remedy = Remedy("Leave the cells as they are", {"formula_guard": False})
    return [Notice("formula-guard", message, (remedy,))] if count else []


def formula_notices(tables: Sequence[Table]) -> list[Notice]:
    """What `write_text` would say, without writing."""
    chunks = [pa.array(table.names or [], pa.string()) for table in tables]
    chunks += [chunk for table in tables for column in table.columns for chunk in column.chunks]
    return _guard_notice(sum(int(_formulas(chunk).sum()) for chunk in chunks if len(chunk)))


def _as_cells(values: Any, separator: str, decimal: str, guard: bool) -> tuple[Any, int]:
    if pa.types.is_boolean(values.type):
        return pc.if_else(values, "TRUE", "FALSE"), 0
    guarded = 0
    if pa.types.is_floating(values.type):
        values = pc.cast(values, pa.string()).fill_null("")
        values = values if decimal == "." else pc.replace_substring(values, ".", decimal)
    elif guard and (guarded := int((formulas := _formulas(values)).sum())):
        values = pc.if_else(pa.array(formulas), pc.binary_join_element_wise("'", values, ""), values)
    data = bytes_of(values)[1].tobytes()
    # Semicolons too: a European spreadsheet would split there, and could start a formula.
    special = dict.fromkeys(f'{separator}"\r\n;')
    if present := "".join(char for char in special if char.encode() in data):
        in_quotes = pc.binary_join_element_wise('"', pc.replace_substring(values, '"', '""'), '"', "")
        values = pc.if_else(pc.match_substring_regex(values, f"[{present}]"), in_quotes, values)
    return values, guarded


def _batches(sheet: Sheet, titled: bool) -> Iterator[list[Any]]:
    if titled:
        yield [pa.array([sheet.title], pa.string())]
    yield [pa.array([name], pa.string()) for name in sheet.names]
    table = pa.table(sheet.columns, names=list(map(str, range(len(sheet.columns)))))
    yield from (batch.columns for batch in table.to_batches(_BATCH) if batch.num_rows)


def write_text(
    sheets: Sequence[Sheet], file: IO[bytes], separator: str, decimal: str, guard: bool = True
) -> list[Notice]:
    """Tables with different headings stand one under another, each with its title."""
    guarded, sheets = 0, merged(sheets)
    for sheet in sheets:
        if sheet is not sheets[0]:
            file.write(b"\n")
        for batch in _batches(sheet, titled=len(sheets) > 1):
            cells, counts = zip(
                *(_as_cells(values, separator, decimal, guard) for values in batch), strict=True
            )
            last = pc.binary_join_element_wise(cells[-1], "\n", "")
            file.write(bytes_of(pc.binary_join_element_wise(*cells[:-1], last, separator))[1].data)
            guarded += sum(counts)
    return _guard_notice(guarded)
