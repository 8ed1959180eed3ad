"""Reads text however it was saved."""

import os
from pathlib import Path

from ..base.errors import UsageError

MEBIBYTE = 1 << 20
_UNICODE = (
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "utf-32-le",
    "utf-32-be",
)
# Consoles leave bells, backspaces and escapes in a log, and DOS ends one with Ctrl-Z. To chardet
# they are signs of a binary file, so it is shown spaces in their place.
_CONSOLE_CODES = bytes.maketrans(b"\a\b\x1b\x1a", b"    ")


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
    """Decodes UTF-8, -16 or -32, with or without a byte-order mark, and gives it LF line ends.

    Anything else is refused, since a code page cannot be known, unless the caller needs only the
    ASCII in the file and names a `legacy_encoding` to read the rest with.
    """
    import chardet  # takes as long as all of `rotcheck --help`

    other = legacy_encoding or "utf-8"
    encoding = chardet.detect(
        data.translate(_CONSOLE_CODES),
        max_bytes=len(data) + 1,
        include_encodings=(*_UNICODE, other),
        no_match_encoding=other,
    )["encoding"]
    if not encoding:
        raise UsageError(f"{name}: this is a binary file, not text")
    try:
        text = data.decode(encoding, "replace" if legacy_encoding else "strict")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UsageError(
            f"{name}:{line}: byte 0x{data[error.start]:02x} is not valid "
            f"{error.encoding.upper()}; save the file as UTF-8"
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def is_installed(path: Path) -> bool:
    """Whether it belongs to a package, and not to the user's own code."""
    return not {"site-packages", "dist-packages", "node_modules"}.isdisjoint(path.parts)
