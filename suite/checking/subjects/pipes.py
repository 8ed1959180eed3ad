"""Reads a child's pipe with a limit on the wait."""

import contextlib
import queue
import select
import sys
import threading
from typing import IO

CHUNK_BYTES = 1 << 19  # most batches
_QUEUED_CHUNKS = 16


class Pumped:
    """By a thread, which any system allows."""

    def __init__(self, pipe: IO[bytes]) -> None:
        self._chunks: queue.Queue[bytes] = queue.Queue(_QUEUED_CHUNKS)
        self._is_closed = False
        threading.Thread(target=self._pump, args=(pipe,), daemon=True).start()

    def read(self, seconds: float) -> bytes | None:
        """The next piece: empty at the end, None if nothing came in time."""
        with contextlib.suppress(queue.Empty):
            return self._chunks.get(timeout=seconds)
        return None

    def close(self) -> None:
        self._is_closed = True
        while self.read(0) is not None:  # frees the pump if it waits for room
            pass

    def _pump(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._is_closed:
                self._chunks.put(chunk := pipe.read(CHUNK_BYTES))
                if not chunk:
                    return


if sys.platform == "win32":
    Inlet = Pumped
else:

    class Polled:
        """Directly, which spares waking a thread for each reply."""

        def __init__(self, pipe: IO[bytes]) -> None:
            self._pipe, self._poller = pipe, select.poll()
            self._poller.register(pipe, select.POLLIN)

        def read(self, seconds: float) -> bytes | None:
            return self._pipe.read(CHUNK_BYTES) if self._poller.poll(1000 * seconds) else None

        def close(self) -> None:
            self._pipe.close()

    Inlet = Polled


def widen(*pipes: IO[bytes]) -> None:
    """A batch that fits its pipe crosses in one piece, without waking either side in between."""
    if sys.platform == "linux":
        import fcntl

        for pipe in pipes:
            with contextlib.suppress(OSError):  # the user's quota may be used up
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, CHUNK_BYTES)
