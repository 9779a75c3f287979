"""Taking off gzip, bzip2, xz, zstd and zip, within the size limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import pyarrow as pa

from fdrcore.errors import InputError
from fdrcore.tables import limits
from fdrcore.tables.formats.encoding import is_binary
from fdrcore.tables.formats.unread import PRISM, refusal
from fdrcore.text import listed, quoted

_CHUNK, _PACKED_CHUNK = 2**22, 2**16
_PADDING = b"\0\r\n "
_KEPT_WHILE_MEASURING = 2**28
_DEEPEST_PACKING = 3  # a download may be packed twice; an archive that holds itself never ends
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DEFLATE64 = 9


class _Streams(io.RawIOBase):
    """Streams joined end to end. Python's own readers take a damaged later stream for the end of the file."""

    def __init__(self, content: bytes, new_decompressor: Callable[[], Any]) -> None:
        self._source, self._new_decompressor = io.BytesIO(content), new_decompressor
        self._decompressor = new_decompressor()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while True:
            packed = b""
            if self._decompressor.eof:
                packed = self._decompressor.unused_data.lstrip(_PADDING)
                while not packed and (more := self._source.read(_PACKED_CHUNK)):
                    packed = more.lstrip(_PADDING)
                if not packed:
                    return 0
                self._decompressor = self._new_decompressor()
            elif self._decompressor.needs_input and not (packed := self._source.read(_PACKED_CHUNK)):
                raise EOFError
            if plain := self._decompressor.decompress(packed, len(buffer)):
                buffer[: len(plain)] = plain
                return len(plain)


def _streams(content: bytes, new_decompressor: Callable[[], Any]) -> Any:
    return io.BufferedReader(_Streams(content, new_decompressor))


_STREAMS: dict[str, tuple[bytes, Callable[[bytes], Any]]] = {
    "gzip": (rb"\x1f\x8b", lambda content: gzip.open(io.BytesIO(content))),  # noqa: SIM115
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", lambda content: _streams(content, bz2.BZ2Decompressor)),
    "xz": (rb"\xfd7zXZ", lambda content: _streams(content, lzma.LZMADecompressor)),
    "zstd": (
        rb"\x28\xb5\x2f\xfd",
        lambda content: pa.CompressedInputStream(pa.BufferReader(content), "zstd"),
    ),
}


@contextmanager
def damage_reported(what: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (
        EOFError,
        OSError,
        zlib.error,
        lzma.LZMAError,
        zipfile.BadZipFile,
        RuntimeError,
        ValueError,
        KeyError,
        OverflowError,
    ) as error:
        raise InputError(
            f"The {what} cannot be opened: it is cut short, damaged or locked with a password. "
            "Download or save it again."
        ) from error


def members(content: bytes) -> dict[str, int]:
    """The files in a zip archive, with their sizes; none if this is not one."""
    if not content.startswith(_ZIP):
        return {}
    with damage_reported("zip file or workbook"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if any(member.compress_type == _DEFLATE64 for member in archive.infolist()):
            raise InputError(
                "The zip file is packed with Deflate64, as Windows does with large files, and that cannot be "
                "opened here. Unpack it first, or pack it with gzip."
            )
        return {member.filename: member.file_size for member in archive.infolist()}


def _read_within_limits(opener: Callable[[], Any]) -> bytes:
    """A large stream is measured before it is kept, so that refusing one costs little memory."""
    chunks: list[bytes] = []
    size = lines = 0
    with opener() as stream:
        while chunk := stream.read(_CHUNK):
            if not size:
                is_text = not is_binary(chunk)
            size, lines = size + len(chunk), lines + (chunk.count(b"\n") if is_text else 0)
            limits.check_bytes(size, "Unpacked, the file")
            limits.check_count(lines - 1, limits.most_rows(), "rows")
            if size <= _KEPT_WHILE_MEASURING:
                chunks.append(chunk)
    if size <= _KEPT_WHILE_MEASURING:
        return b"".join(chunks)
    del chunks
    with opener() as stream:
        return bytes(stream.read(size))


def member(content: bytes, name: str) -> bytes:
    with damage_reported("zip file"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return _read_within_limits(lambda: archive.open(name))


def is_project(names: Collection[str]) -> bool:
    """Whether a zip archive with these files is JASP's or jamovi's."""
    return "index.html" in names and any(name in names for name in ("data.bin", "analyses.json"))


def _only_file(content: bytes) -> str | None:
    """The name of the one file in a zip archive, or None if the archive is itself a workbook or document."""
    sizes = members(content)
    limits.check_bytes(sum(sizes.values()), "Unpacked, the file")
    if {"xl/workbook.xml", "xl/workbook.bin", "content.xml", "[Content_Types].xml"} & sizes.keys():
        return None
    if is_project(sizes):
        return None
    files = [name for name in sizes if name.rsplit("/", 1)[-1][:1] not in ("", ".")]
    if any(name.startswith("outputViewer") for name in files):
        raise InputError("The file is SPSS output (.spv). In SPSS, export it as Excel, Word or HTML.")
    if "document.json" in files and any(name.startswith("data/sheets/") for name in files):
        raise refusal(PRISM)
    if len(files) != 1:
        held = listed(map(quoted, files), most=5) or "no file"
        raise InputError(f"The zip file holds {held}. Unpack it, and give the one table with the p-values.")
    return files[0]


def _unpacked_once(content: bytes) -> tuple[bytes, str] | None:
    for name, (signature, opener) in _STREAMS.items():
        if re.match(signature, content):
            with damage_reported(f"{name} file"):
                return _read_within_limits(partial(opener, content)), name
    if content.startswith(_ZIP) and (only := _only_file(content)):
        return member(content, only), "zip"
    return None


def unpack(content: bytes) -> tuple[bytes, list[str]]:
    """The innermost content, and the packings that were taken off."""
    limits.check_bytes(len(content))
    packings: list[str] = []
    while inner := _unpacked_once(content):
        content = inner[0]
        packings.append(inner[1])
        if len(packings) > _DEEPEST_PACKING:
            raise InputError("The file is packed many times over. Unpack it first.")
    return content, packings
