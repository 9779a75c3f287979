"""A JASP or jamovi project, which keeps its results as a web page."""

from dataclasses import replace

from fdrcore.errors import InputError
from fdrcore.tables.formats.documents import web_page
from fdrcore.tables.formats.encoding import to_utf8
from fdrcore.tables.formats.grid import Grid
from fdrcore.tables.formats.packing import is_project, member, members
from fdrcore.tables.options import Format


def read(content: bytes, format: Format) -> list[Grid] | None:
    if not is_project(members(content)):
        return None
    if not (grids := web_page.tables_of(to_utf8(member(content, "index.html"), None)[0])):
        raise InputError(
            "The JASP or jamovi project holds no table of results. Run the analyses, and save it again."
        )
    return [replace(grid, form="a table in a JASP or jamovi project") for grid in grids]
