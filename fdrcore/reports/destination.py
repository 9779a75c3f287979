"""Where output goes. Whatever fails, nothing that was there is lost."""

import errno
import io
import os
import shutil
import stat
import sys
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from fdrcore.errors import InputError
from fdrcore.text import listed, quoted


def kind_of(path: str | os.PathLike[str], kinds: Sequence[str]) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise InputError(
            f"The output {quoted(path)} must end in {listed((f'.{kind}' for kind in kinds), 'or')}."
        )
    return kind


def cause_of(error: OSError) -> str | None:
    return "it is closed" if error.errno == errno.EBADF else error.strerror


def _unwritable(what: str, cause: str | None) -> InputError:
    return InputError(f"{what} cannot be written: {cause}. Choose another place.")


def _check_replaceable(path: str | os.PathLike[str]) -> None:
    with suppress(FileNotFoundError):
        mode = Path(path).stat().st_mode
        if not stat.S_ISREG(mode):
            raise _unwritable(quoted(path), "it is a folder, a pipe or a device, not an ordinary file")
        # Renaming over a file asks only its folder's permission, and root is refused nothing.
        if not (mode & 0o222 and os.access(path, os.W_OK)):
            raise _unwritable(quoted(path), "it is read-only")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete."""
    draft = None
    try:
        _check_replaceable(path)
        target = Path(path).resolve()
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        with draft.open("xb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(quoted(path), error.strerror) from None
    finally:
        if draft is not None:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def standard_output() -> Iterator[IO[bytes]]:
    stream: IO[bytes] = sys.stdout.buffer
    # Unbuffered, as under PYTHONUNBUFFERED, a write may stop short with no error.
    if isinstance(stream, io.FileIO):
        stream = io.BufferedWriter(io.FileIO(stream.fileno(), "w", closefd=False))
    try:
        yield stream
        stream.flush()
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        raise
    except OSError as error:
        # Or Python would try the unwritten rest again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise _unwritable("The output", cause_of(error)) from None


def refuse_to_overwrite(source: str, output: str | None) -> None:
    """`source` may be - and `output` None, which a shell may have tied to one file."""
    with suppress(OSError):
        given = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        written = os.fstat(sys.stdout.fileno()) if output is None else Path(output).stat()
        if stat.S_ISREG(given.st_mode) and os.path.samestat(given, written):
            raise InputError(
                f"The output{'' if output is None else f' {quoted(output)}'} is the input file. Choose "
                "another name."
            )
