"""Writes files atomically, and only where nothing of the user's is lost."""

import os
import stat
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ..base.errors import UsageError

_LOCK_SECONDS = 120  # another run holds the lock only while it reads, merges and writes the file


class FileKind(NamedTuple):
    """What a command writes, and how to tell an earlier file of that kind."""

    noun: str  # such as "a JSON report of rotcheck check"
    recognises: Callable[[Path], bool]


def require_place(path: Path) -> None:
    """Refuse, before any work is done, a path at which no file can be written."""
    try:
        is_folder = stat.S_ISDIR(path.stat().st_mode)
    except FileNotFoundError:
        if not path.parent.is_dir():
            raise _cannot_write(path, f"there is no folder {path.parent}") from None
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None
    else:
        if is_folder:
            raise _cannot_write(path, "it is a folder")


def require_replaceable(path: Path, kind: FileKind, *, force: bool) -> None:
    """Refuse to replace a file, unless it is writable, and empty or of the same kind."""
    require_place(path)
    if force or not path.is_file() or _is_appended_to(path):
        return
    status = path.stat()
    if not (status.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        obstacle = "is read-only"
    elif status.st_size and not kind.recognises(path):
        obstacle = f"is not {kind.noun}"
    else:
        return
    raise UsageError(f"{path} exists and {obstacle}; name another file, or replace it with --force")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other runs from changing a file while the block reads and rewrites it."""
    from filelock import SoftFileLock, Timeout

    target = Path(os.path.realpath(path))
    lock = SoftFileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        cause = f"another run is writing it; if none is, delete .{target.name}.lock"
        raise _cannot_write(path, cause) from None
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def atomic_writer(path: Path) -> Iterator[BinaryIO]:
    """Open a binary file that replaces `path` only if the block ends without an error.

    A stream, a device, a pipe or the summary of a step of GitHub's is added to instead.
    """
    with _failure_explained(path), _opened(path) as file:
        yield file


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with the line ends as given, atomically. A pipe's reader may stop early."""
    with _failure_explained(path), suppress(BrokenPipeError), _opened(path) as file:
        file.write(text.encode("utf-8", errors="backslashreplace"))


def _opened(path: Path) -> AbstractContextManager[BinaryIO]:
    return _appending(path) if _is_appended_to(path) else _replacing(path)


@contextmanager
def _failure_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None


def _cannot_write(path: Path, cause: str | None) -> UsageError:
    return UsageError(f"{path}: cannot write it: {cause}")


def _is_appended_to(path: Path) -> bool:
    if not path.exists():
        return False
    return not path.is_file() or _descriptor_of(path) is not None or _is_step_summary(path)


def _descriptor_of(path: Path) -> int | None:
    """Return the descriptor under which this process was handed the file, if it was."""
    if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
        return int(path.name)
    for descriptor in (1, 2):
        with suppress(OSError):
            if path.stat().st_ino and os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def _is_step_summary(path: Path) -> bool:
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    return bool(summary) and os.path.realpath(path) == os.path.realpath(str(summary))


def _appending(path: Path) -> BinaryIO:
    descriptor = _descriptor_of(path)
    if descriptor is not None:  # opened anew, it would not share its position with the shell
        return os.fdopen(os.dup(descriptor), "wb")
    if not path.is_file():
        return path.open("wb")
    file = path.open("ab")
    file.write(b"\n\n" if file.tell() else b"")  # ends whatever block of Markdown came before
    return file


@contextmanager
def _replacing(link: Path) -> Iterator[BinaryIO]:
    path = Path(os.path.realpath(link))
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
