"""`fdrcore app`."""

import math
import os
import runpy
import sys
from pathlib import Path

import click

from fdrcore.cli.options import NumberList
from fdrcore.errors import checked_count
from fdrcore.tables import limits

_LARGEST_UPLOAD = 500  # MB, as in the app's config


@click.command(context_settings={"ignore_unknown_options": True})
@click.option(
    "--max-rows",
    type=NumberList(),
    help="Lower the limit on a file's rows, and with it those on its cells and bytes.",
)
@click.argument("streamlit_options", nargs=-1, type=click.UNPROCESSED)
def app(max_rows: float | None, streamlit_options: tuple[str, ...]) -> None:
    """Open the web app. Other options go to Streamlit, as in --server.port 8600."""
    from fdrcore.ui.internals import stop_address_lookups  # only this command loads Streamlit

    if max_rows is not None:
        os.environ[limits.VARIABLE] = str(checked_count("--max-rows", max_rows, 10_000, limits.MOST_ROWS))
    upload = min(math.ceil(limits.most_bytes() / 2**20), _LARGEST_UPLOAD)
    os.environ.setdefault("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", str(upload))
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    # Before it refuses an unknown origin, Streamlit would ask outside hosts for this machine's addresses.
    stop_address_lookups()

    package = Path(__file__).resolve().parents[1]
    # An editable install has no copy inside the package, and runs the checkout's.
    script = next(path for path in (package / "_app/app.py", package.parent / "app.py") if path.exists())
    sys.argv = ["streamlit", "run", str(script), *streamlit_options]
    runpy.run_module("streamlit", run_name="__main__")
