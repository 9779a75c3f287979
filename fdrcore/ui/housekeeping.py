"""Giving memory back. Streamlit keeps every upload, and drops a closed session only when another arrives."""

import ctypes
import gc
import sys
import threading
import time
from contextlib import suppress

import pyarrow as pa
import streamlit as st
from streamlit.typing import UploadedFile

from fdrcore.ui import internals

_ROUND = 3  # seconds

_lock = threading.Lock()
_last_seen: dict[str, float] = {}  # the sessions that hold a visitor's own data
_untidy = threading.Event()


def take_upload(file: UploadedFile) -> bytes:
    """The file's content, of which Streamlit then keeps no copy."""
    internals.forget_upload(file.file_id)
    content = file.getvalue()
    file.close()
    return content


def _release() -> None:
    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only glibc has it, and needs it
            ctypes.CDLL(None).malloc_trim(0)


def _close_abandoned() -> None:
    """A visitor may reconnect for a while; but this must come before Streamlit loses track of the session."""
    grace, now = internals.seconds_to_reconnect() / 2, time.monotonic()
    with _lock:
        _last_seen.update(dict.fromkeys(filter(internals.is_connected, _last_seen), now))
        for session in [session for session, seen in _last_seen.items() if now - seen > grace]:
            del _last_seen[session]
            internals.close_session(session)
            _untidy.set()


def _make_rounds() -> None:
    while True:
        # Noted a round ahead, so that the run or session which holds the old data has ended.
        due = _untidy.is_set()
        _untidy.clear()
        time.sleep(_ROUND)
        if due:
            _release()
        _close_abandoned()


_keeper = threading.Thread(target=_make_rounds, name="fdrcore-housekeeping", daemon=True)


def has_own_data() -> bool:
    """Whether this visitor has ever loaded a file, or pasted."""
    return "has_own_data" in st.session_state


def note_new_data() -> None:
    """What it replaced is freed soon, and the rest once the visitor has left."""
    st.session_state["has_own_data"] = True
    if session := internals.connected_session():
        with _lock:
            _last_seen[session] = time.monotonic()
            _untidy.set()
            if not _keeper.is_alive():
                # Arrow's own allocator keeps what other threads have freed, until more is asked of it.
                pa.set_memory_pool(pa.system_memory_pool())
                _keeper.start()
