"""The edges of the process: standard streams that are closed or full, and being told to stop."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from fdrcore.errors import InputError
from fdrcore.reports.destination import cause_of
from fdrcore.tables.limits import most_bytes

_STREAM_FAULTS = (errno.EBADF, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.ENOSPC)


def content_of(file: str) -> str | bytes:
    """A path, or what standard input holds."""
    if file != "-":
        return file
    try:
        return sys.stdin.buffer.read(most_bytes() + 1)
    except OSError as error:
        raise InputError(f"Standard input cannot be read: {cause_of(error)}. Give a file's name.") from None


def _stand_in_for_closed_streams() -> None:
    """Python makes a closed stream None. Opened the wrong way round, a stand-in fails only if it is used."""
    if sys.stdin is None:
        sys.stdin = os.fdopen(os.open(os.devnull, os.O_WRONLY))
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    if sys.stderr is None:  # whoever closed it wants no messages
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")


@contextmanager
def stream_faults_reported() -> Iterator[None]:
    _stand_in_for_closed_streams()
    # Messages hold Greek letters, which a redirected stream on Windows would otherwise refuse.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        yield
    except OSError as error:
        if error.filename or error.errno not in _STREAM_FAULTS:
            raise
        with suppress(OSError):
            print(f"Error: The output cannot be written: {cause_of(error)}.", file=sys.stderr, flush=True)
        # Or Python would try the unwritten rest again on its way out.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        sys.exit(2)


def _stop(number: int, _: object) -> NoReturn:
    signal.signal(number, signal.SIG_IGN)  # a second one would cut the tidying short
    sys.exit(128 + number)


@contextmanager
def tidy_when_stopped() -> Iterator[None]:
    """By default these signals end the process at once, leaving drafts and temporary copies of the data."""
    numbers = []
    if threading.current_thread() is threading.main_thread():
        known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
        numbers = [number for number in known if signal.getsignal(number) is signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, _stop)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
