"""All that rests on parts of Streamlit which it does not promise to keep. See also browser/internals.js.

Nothing here can stop the app. When a part is gone, its function logs what is lost, once, and returns the
answer that does least harm. So each imports what it needs by itself.
"""

import logging
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import streamlit as st

P = ParamSpec("P")
T = TypeVar("T")

_warned: set[str] = set()


def _optional(loss: str, fallback: Any = None) -> Callable[[Callable[P, T]], Callable[P, T]]:
    def decorate(use: Callable[P, T]) -> Callable[P, T]:
        @wraps(use)
        def guarded(*args: P.args, **kwargs: P.kwargs) -> Any:
            try:
                return use(*args, **kwargs)
            except Exception as error:
                if loss not in _warned:
                    _warned.add(loss)
                    message = "Streamlit %s differs from what fdrcore expects (%r), so %s."
                    logging.getLogger(__name__).warning(message, st.__version__, error, loss)
                return fallback

        return guarded

    return decorate


_FREED_LATE = "a visitor's data stays in memory until Streamlit drops the session"


def _run() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def _server() -> Any:
    from streamlit import runtime

    return runtime.get_instance()


@_optional("Back and Forward are inferred from a changed address", fallback=True)
def came_by_history() -> bool:
    """Whether Back or Forward began this run. Any other request may carry an address that is out of date.

    A `popstate` listener cannot say so: Streamlit's own request would be here before its report.
    """
    return bool(_run().is_history_navigation)


@_optional("a figure's request may undo the click just before it", fallback=False)
def only_fragments_run() -> bool:
    return bool(_run().fragment_ids_this_run)


@_optional("a click at the moment when a figure asks for a picture shows only after the next", fallback=False)
def page_widget_changed() -> bool:
    """Whether this run brought a change to a widget outside every fragment.

    The browser sends all the changes of one moment together. If one is a fragment's, only that fragment runs.
    """
    state = _run().session_state._state
    widgets = state._new_widget_state
    of_the_page = [name for name, known in widgets.widget_metadata.items() if not known.fragment_id]
    return any(name in widgets.states and state._widget_changed(name) for name in of_the_page)


@_optional("a second copy of each upload stays in memory until its visitor leaves")
def forget_upload(file_id: str) -> None:
    """Streamlit keeps an upload even after its widget has gone."""
    run = _run()
    run.uploaded_file_mgr.remove_file(run.session_id, file_id)


@_optional(f"{_FREED_LATE}, and no pictures are prepared for a class")
def connected_session() -> str | None:
    """The id of this run's session, if a browser is connected to it."""
    run = _run()
    return str(run.session_id) if run and _server().is_active_session(run.session_id) is True else None


@_optional(_FREED_LATE, fallback=True)
def is_connected(session: str) -> bool:
    """A session-scoped cache cannot say so: it is released at any break, and not told of a return."""
    return bool(_server().is_active_session(session))


@_optional("a closed tab's data is kept for a minute, whatever the configuration", fallback=120.0)
def seconds_to_reconnect() -> float:
    """How long Streamlit remembers a session whose connection broke."""
    return float(str(st.get_option("server.disconnectedSessionTTL")))


@_optional(_FREED_LATE)
def _close_now(session: str) -> None:
    server = _server()
    if info := server._session_mgr.get_session_info(session):
        server.close_session(session)
        # The server's loop still refers to the last session that it served. Clearing its state would
        # leave the widgets' callbacks, and the data that they were given.
        info.session._session_state = type(info.session._session_state)()
        info.session._fragment_storage.clear()


@_optional(_FREED_LATE)
def close_session(session: str) -> None:
    """From any thread."""
    _server()._get_async_objs().eventloop.call_soon_threadsafe(_close_now, session)


@cache
@_optional("figures use the plotly package's copy of Plotly, which is slower to load")
def plotly_address() -> str | None:
    """Where Streamlit serves its own copy of Plotly, from the app's root."""
    static = Path(st.__file__).parent / "static"
    (copy,) = static.glob("static/js/PlotlyChart.*.js")
    return copy.relative_to(static).as_posix()


@_optional("there is no reserve for the files that figures need")
def serve_folder(name: str, folder: str | Path) -> str | None:
    """Serve a folder as that of a first-generation component, and return its address from the app's root."""
    from streamlit.components.v1 import declare_component

    return f"component/{declare_component(name, folder).name}/"


@_optional("it may ask an outside host for this machine's address when an unknown origin connects")
def stop_address_lookups() -> None:
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        getattr(net_util, lookup)  # setting a name that has gone would do nothing, in silence
        setattr(net_util, lookup, lambda: None)
