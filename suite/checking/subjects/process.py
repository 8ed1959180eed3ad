"""A child process whose pipes never block us, and which leaves nothing behind."""

import atexit
import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import IO, Any, cast

from .stopwatch import Stopwatch

_CHUNK_BYTES = 1 << 19  # most batches
_QUEUED_CHUNKS = 16
_STDERR_TAIL_BYTES = 2000
_GRACE_SECONDS = 0.5
_SETTLING_SECONDS = 5.0  # for what follows a death at once, unless the machine is busy
# Leads the child's process group and ends it when our end of a pipe closes, however we die.
_GUARD = ("/bin/sh", "-c", "read line; kill -s KILL 0")

# Once it is set, from any thread, waiting for a child raises `SystemExit`. Unlike a signal, that
# cannot land in the middle of starting or ending one.
stop_requested = threading.Event()
_alive: set["Process"] = set()


@atexit.register
def _end_all() -> None:
    """End every child: Ctrl-C can land where one has no owner yet, or is half ended."""
    for process in list(_alive):
        process.kill()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_alive.clear)


class Process:
    def __init__(self, argv: Sequence[str], environment: Mapping[str, str], directory: str) -> None:
        self.stderr_tail = b""
        self.stderr_bytes = 0
        self._is_killed = False
        self._guard: subprocess.Popen[bytes] | None = None
        pipe, nothing = subprocess.PIPE, subprocess.DEVNULL
        grouping: dict[str, Any]
        if sys.platform == "win32":
            grouping = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        else:
            self._guard = subprocess.Popen(
                _GUARD, stdin=pipe, stdout=nothing, stderr=nothing, process_group=0
            )
            grouping = {"process_group": self._guard.pid}
        streams: dict[str, Any] = {"stdin": pipe, "stdout": pipe, "stderr": pipe, "bufsize": 0}
        try:
            self._child = subprocess.Popen(
                argv, env=environment, cwd=directory, **streams, **grouping
            )
        except BaseException:
            self._end_group()
            raise
        _alive.add(self)
        self._stdin = cast(IO[bytes], self._child.stdin)
        stdout = cast(IO[bytes], self._child.stdout)
        _widen(self._stdin, stdout)
        self._chunks: queue.Queue[bytes] = queue.Queue(_QUEUED_CHUNKS)
        _in_background(self._pump_stdout, stdout)
        self._stderr_pump = _in_background(self._pump_stderr, self._child.stderr)

    def send(self, data: bytes) -> None:
        """Write to the child, but return at once: it may answer or hang before it reads all."""
        if sys.platform != "win32":  # most requests fit the pipe, and need no thread
            with contextlib.suppress(OSError, ValueError):
                os.set_blocking(self._stdin.fileno(), False)
                try:
                    data = data[self._stdin.write(data) or 0 :]
                finally:
                    os.set_blocking(self._stdin.fileno(), True)
        if data:
            _in_background(self._write, data)

    def stopwatch(self) -> Stopwatch:
        return Stopwatch(self._child.pid)

    def receive(self, seconds: float) -> bytes | None:
        """Return the next piece of output: empty at its end, None if nothing came in time."""
        if stop_requested.is_set():
            raise SystemExit
        if (chunk := self._next_chunk(seconds)) is not None or self._child.poll() is None:
            return chunk
        self._end_group()  # a grandchild may still hold the pipe open
        return self._next_chunk(_SETTLING_SECONDS) or b""

    def cause_of_death(self) -> str:
        """Return how the child ended, once its standard output has."""
        try:
            code = self._child.wait(_SETTLING_SECONDS)
        except subprocess.TimeoutExpired:
            return "closed its standard output"
        self._end_group()
        self._stderr_pump.join(_SETTLING_SECONDS)
        with contextlib.suppress(ValueError):
            return f"was killed by {signal.Signals(-code).name}"
        return f"exited with status {code}"

    def stop(self) -> None:
        """Give the child a moment to end by itself at the end of its input, and then kill it."""
        try:
            if sys.platform != "win32":  # there, descendants are found only through a live child
                self._stdin.close()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._child.wait(_GRACE_SECONDS)
        finally:
            self.kill()

    def kill(self) -> None:
        self._is_killed = True
        if sys.platform == "win32":
            tree = ["taskkill", "/F", "/T", "/PID", str(self._child.pid)]
            subprocess.run(tree, capture_output=True, check=False)
        self._end_group()
        self._child.kill()
        self._child.wait()
        _alive.discard(self)
        self._stdin.close()
        while self._next_chunk(0) is not None:  # frees the pump if it waits for room
            pass

    def _end_group(self) -> None:
        guard = self._guard
        if guard and guard.returncode is None and sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(guard.pid, signal.SIGKILL)
            guard.communicate()

    def _write(self, data: bytes) -> None:
        rest = memoryview(data)
        with contextlib.suppress(OSError, ValueError):  # the reader reports the child's death
            while rest:
                rest = rest[self._stdin.write(rest) :]

    def _next_chunk(self, seconds: float) -> bytes | None:
        with contextlib.suppress(queue.Empty):
            return self._chunks.get(timeout=seconds)
        return None

    def _pump_stdout(self, stream: IO[bytes]) -> None:
        with stream:
            while not self._is_killed:
                chunk = stream.read(_CHUNK_BYTES)
                self._chunks.put(chunk)
                if not chunk:
                    return

    def _pump_stderr(self, stream: IO[bytes]) -> None:
        with stream:
            while not self._is_killed and (chunk := stream.read(_CHUNK_BYTES)):
                self.stderr_bytes += len(chunk)
                self.stderr_tail = (self.stderr_tail + chunk)[-_STDERR_TAIL_BYTES:]


def _widen(*pipes: IO[bytes]) -> None:
    """Enlarge pipes, so that a batch crosses in one piece and wakes either side only once."""
    if sys.platform == "linux":
        import fcntl

        for pipe in pipes:
            with contextlib.suppress(OSError):  # the user's quota may be used up
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _CHUNK_BYTES)


def _in_background(task: Callable[[Any], None], argument: object) -> threading.Thread:
    thread = threading.Thread(target=task, args=(argument,), daemon=True)
    thread.start()
    return thread
