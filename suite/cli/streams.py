"""Standard output and error as the commands need them when they are not a terminal."""

import io
import sys
from typing import TYPE_CHECKING, TextIO

from ..base.errors import UsageError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class _Stream(io.FileIO):
    """A standard stream that drops what follows its first failure."""

    is_broken = False

    def write(self, data: "ReadableBuffer", /) -> int:
        if not self.is_broken:
            try:
                return super().write(data)
            except OSError as error:
                self.is_broken = True
                # `| head` must not change the exit code, and nothing can tell of a lost message.
                if self.fileno() == 1 and not isinstance(error, BrokenPipeError):
                    raise UsageError(f"cannot write to standard output: {error.strerror}") from None
        return memoryview(data).nbytes


def prepare_streams() -> None:
    sys.stdout = _prepared(sys.stdout, sys.__stdout__)
    sys.stderr = _prepared(sys.stderr, sys.__stderr__)


def _prepared(stream: TextIO, original: TextIO | None) -> TextIO:
    """Return a stream that writes UTF-8 to a pipe or a file, whatever the system's code page."""
    if stream is not original or not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="backslashreplace")
        return stream
    raw = _Stream(stream.fileno(), "wb", closefd=False)
    return io.TextIOWrapper(
        io.BufferedWriter(raw), "utf-8", "backslashreplace", line_buffering=True
    )
