"""Writes files atomically."""

import os
import stat
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..base.errors import UsageError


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
