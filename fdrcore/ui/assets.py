"""Serving the JavaScript in `browser/`, and Plotly, from the app's own server."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitAPIException

from fdrcore.figures.formats import PLOTLY_FOLDER, as_json
from fdrcore.ui import internals
from fdrcore.ui.binding import held

_FOLDER = Path(__file__).parent / "browser"
_COMPONENT = "fdrcore.browser"  # pyproject.toml gives it the folder
_LOADER = """export default async function (mounting) {
  const [{ name: loadedAt }] = performance.getEntriesByType("navigation");
  return (await import(new URL("%smount.js", loadedAt))).default(mounting);
}"""


def _entry_point() -> str:
    try:
        st.components.v2.component(_COMPONENT, js="mount.js")
    except StreamlitAPIException:
        # Streamlit reads pyproject.toml only of an installed package, which a bare clone is not.
        return _LOADER % internals.serve_folder("browser", _FOLDER)
    return "mount.js"


def _copies_of_plotly() -> list[str]:
    """Streamlit's is served as it is and cached for good. The package's is compressed for each visitor."""
    folder = internals.serve_folder("plotly", PLOTLY_FOLDER)
    return list(filter(None, [internals.plotly_address(), folder and f"{folder}plotly.min.js"]))


def serve_assets() -> None:
    if "assets" not in st.session_state:
        st.session_state["assets"] = _entry_point(), _copies_of_plotly()
    add_style("style")


def mount(module: str, key: str, data: dict[str, Any], **callbacks: Callable[[], None]) -> None:
    """Hand `data` to the default export of browser/<module>.js."""
    entry_point, plotly = st.session_state["assets"]
    # Plotly puts its styles in the document's head, where a shadow root would not see them.
    component = st.components.v2.component(_COMPONENT, js=entry_point, isolate_styles=False)
    callbacks = {name: held(f"{key}.{name}", callback) for name, callback in callbacks.items()}
    component(key=key, data=as_json(data | {"module": module, "plotly": plotly}), **callbacks)  # type: ignore[arg-type]


def add_style(name: str) -> None:
    st.html(_FOLDER / f"{name}.css")
