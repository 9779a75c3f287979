"""From bytes in any encoding to UTF-8."""

import codecs
import re

import pyarrow as pa

from fdrcore.errors import InputError
from fdrcore.text import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)]
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR_CODE = re.compile(rb"\x1b\[[\d;]*+[mK]")  # left by a terminal
_SAMPLE, _WIDE_SAMPLE = 2**16, 4096
# In UTF-16, digits and separators have a zero high byte, and hardly any character a zero low byte.
_SHARE_HIGH_ZEROS, _SHARE_LOW_ZEROS = 0.6, 0.02
# Text has next to no control characters, and packed or numeric data have one in ten.
_SHARE_CONTROL = 0.005


def _wide_encoding(start: bytes) -> str | None:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # With no mark, UTF-16 shows as a zero in every other byte.
    even, odd = start[:_WIDE_SAMPLE:2], start[1:_WIDE_SAMPLE:2]
    for high, low, name in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if high.count(0) > _SHARE_HIGH_ZEROS * len(high) and low.count(0) <= _SHARE_LOW_ZEROS * len(low):
            return name
    return None


def is_binary(content: bytes) -> bool:
    start = content[:_SAMPLE]
    return len(_CONTROL.findall(start)) > 1 + _SHARE_CONTROL * len(start) and not _wide_encoding(start)


def _is_utf8(content: bytes) -> bool:
    offsets = pa.array([0, len(content)], pa.int64()).buffers()[1]
    try:  # in place, where decoding would copy the whole file
        pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(content)]).validate(
            full=True
        )
    except pa.ArrowInvalid:
        return False
    return True


def _code_page(content: bytes) -> str:
    """Numbers read the same in every code page, so a wrong guess can only misspell names."""
    from charset_normalizer import from_bytes

    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = b"\n".join(
        line for line in content[start : start + 16 * _SAMPLE].splitlines() if not line.isascii()
    )
    if len(content) > start + _SAMPLE:
        # Cut inside a character, it would be invalid in the very code page that it is in.
        sample = sample[:_SAMPLE].rstrip(bytes(range(0x40, 0x100)))
    # Western text has accents here and there; other scripts have whole words of high bytes.
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample)
    guesses = [] if western else [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]
    for name in [*guesses, "cp1252"]:
        try:
            content.decode(name)
        except UnicodeDecodeError:
            continue
        return name
    return "latin-1"


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str | None]:
    """The text, and its encoding if that was not UTF-8."""
    encoding = encoding or _wide_encoding(content) or (None if _is_utf8(content) else _code_page(content))
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except (LookupError, TypeError):
            raise InputError(
                f"There is no encoding {quoted(encoding)}. Try utf-8, utf-16 or cp1252."
            ) from None
        except ValueError:
            raise InputError(
                f"The file is not valid {quoted(encoding)} text: it is cut short, or in another encoding. "
                "Save it again as UTF-8."
            ) from None
    if b"\0" in content:
        raise InputError(
            "The file holds binary zeros, so it is damaged or unfinished. Download or save it again."
        )
    content = content.removeprefix(codecs.BOM_UTF8)
    # Python's csv module writes CR CR LF on Windows; DOS programs end with Ctrl-Z.
    if b"\r\r\n" in content[:_SAMPLE]:
        content = content.replace(b"\r\r\n", b"\n")
    if b"\x1b[" in content:
        content = _COLOUR_CODE.sub(b"", content)
    return content.removesuffix(b"\x1a"), encoding
