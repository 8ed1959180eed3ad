"""Reads text however it was saved."""

import codecs
import os
from pathlib import Path

from ..base.errors import UsageError

MEBIBYTE = 1 << 20
# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, max_bytes: int) -> bytes:
    """The file's content; refuses one over `max_bytes` without reading it all."""
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > max_bytes
            data = b"" if too_large else file.read(max_bytes + 1)
    except OSError as error:
        raise UsageError(f"{path}: cannot read it: {error.strerror}") from None
    if too_large or len(data) > max_bytes:
        raise UsageError(f"{path}: larger than the limit of {max_bytes / MEBIBYTE:g} MiB")
    return data


def read_text(path: Path, max_bytes: int, *, legacy_encoding: str | None = None) -> str:
    """The file's text with LF line ends; see `decode_text`."""
    return decode_text(read_bytes(path, max_bytes), str(path), legacy_encoding=legacy_encoding)


def decode_text(data: bytes, name: str, *, legacy_encoding: str | None = None) -> str:
    """UTF-8, -16 or -32, with or without a byte-order mark.

    Anything else is refused, since a code page cannot be known, unless the caller needs only the
    ASCII in the file and names a `legacy_encoding` to read the rest with.
    """
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if not legacy_encoding or encoding != "utf-8":
            line = data.count(b"\n", 0, error.start) + 1
            raise UsageError(
                f"{name}:{line}: byte 0x{data[error.start]:02x} is not valid "
                f"{encoding.removesuffix('-sig').upper()}; save the file as UTF-8"
            ) from None
        text = data.decode(legacy_encoding, errors="replace")
    if "\0" in text:
        raise UsageError(f"{name}: this is a binary file, not text")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero high bytes of ASCII characters.
    even, odd = data[0:512:2], data[1:512:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    return "utf-8"


def is_installed(path: Path) -> bool:
    """Whether it belongs to a package, and not to the user's own code."""
    return not {"site-packages", "dist-packages", "node_modules"}.isdisjoint(path.parts)
