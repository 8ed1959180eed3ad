"""Reads text however it was saved, and writes files atomically."""

import codecs
import os
import stat
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


def require_place(path: Path) -> None:
    """Refuses, before any work is done, a path at which no file can be written."""
    if path.is_dir() or not path.parent.is_dir():
        cause = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
        raise UsageError(f"{path}: cannot write it: {cause}")


@contextmanager
def atomic_writer(path: Path) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` only if the block ends without an error.

    What others write to as well is added to instead.
    """
    try:
        with _shared(path) or _replacing(path.resolve()) as file:
            yield file
    except OSError as error:
        raise UsageError(f"{path}: cannot write it: {error.strerror}") from None


def _shared(path: Path) -> BinaryIO | None:
    """A stream that we were handed, a device, a pipe, or the summary of a step of GitHub's."""
    if not path.exists():
        return None
    if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve():
        return os.fdopen(os.dup(int(path.name)), "wb")
    for descriptor in (1, 2):  # opened anew, it would not share its position with the shell
        with suppress(OSError):
            if path.stat().st_ino and os.path.samestat(path.stat(), os.fstat(descriptor)):
                return os.fdopen(os.dup(descriptor), "wb")
    if not path.is_file():
        return path.open("wb")
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    if not summary or path.resolve() != Path(summary).resolve():
        return None
    file = path.open("ab")
    file.write(b"\n\n" if file.tell() else b"")  # ends whatever block of Markdown came before
    return file


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Writes UTF-8 with the line ends as given, atomically."""
    with atomic_writer(path) as file:
        file.write(text.encode("utf-8", errors="backslashreplace"))
