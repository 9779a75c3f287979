"""A figure as JSON for the app, and as HTML for a report."""

import base64
import json
import math
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from fdrcore.figures.style import Figure

PLOTLY_FOLDER = str(files("plotly") / "package_data")

_WORTH_PACKING = 32


def _plain(value: Any) -> Any:
    """JSON's own types. A setting of None is left out, and a number that is not finite is a gap."""
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        array = np.asarray(value)
        if array.ndim == 1 and array.dtype.kind in "fi" and len(array) > _WORTH_PACKING:
            return {"dtype": "f8", "bdata": base64.b64encode(array.astype("<f8").tobytes()).decode()}
        return _plain(array.tolist())
    return value


def as_json(content: object) -> bytes:
    """Bytes are JSON already. They may stand in lists, and as the values of the outermost dictionary."""
    if isinstance(content, bytes):
        return content
    if isinstance(content, list):
        return b"[%b]" % b",".join(map(as_json, content))
    if isinstance(content, dict) and any(isinstance(item, bytes) for item in content.values()):
        items = (as_json(name) + b":" + as_json(item) for name, item in content.items() if item is not None)
        return b"{%b}" % b",".join(items)
    return json.dumps(_plain(content), separators=(",", ":")).encode()


def as_html(figure: Figure, file_name: str) -> str:
    """For a page that has loaded Plotly."""
    from plotly.io import to_html  # slow to import, and the app draws without it

    config = {
        "responsive": True,
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
        "toImageButtonOptions": {"format": "svg", "filename": file_name},
    }
    # Streamlit swaps Plotly's default template for one of placeholder colours.
    layout = figure["layout"] | {"template": "plotly_white"}
    page = to_html(
        {"data": figure["data"], "layout": layout}, config, include_plotlyjs=False, full_html=False
    )
    return str(page)
