"""Times a child without the time for which a busy machine kept it from running."""

import contextlib
import os
import time


class Stopwatch:
    """A clock that stops while a process waits for a core, where the system tells of that."""

    def __init__(self, pid: int) -> None:
        self._folder = f"/proc/{pid}/task"
        self._threads = self._read_threads()
        self._read_at, self._seconds = time.monotonic(), 0.0

    def seconds(self) -> float:
        """Return the seconds so far, less those for which any thread has waited.

        Since threads may wait side by side, it advances at least as far as the busiest one has run.
        """
        now, threads = time.monotonic(), self._read_threads()
        ran = waited = 0
        for thread, (running, waiting) in threads.items():
            before = self._threads.get(thread, (0, 0))
            ran, waited = max(ran, running - before[0]), waited + waiting - before[1]
        self._seconds += max(now - self._read_at - waited / 1e9, ran / 1e9)
        self._threads, self._read_at = threads, now
        return self._seconds

    def _read_threads(self) -> dict[str, tuple[int, int]]:
        """Return the nanoseconds that each thread has run, and has waited for a core."""
        threads = {}
        with contextlib.suppress(OSError):
            for thread in os.listdir(self._folder):
                path = f"{self._folder}/{thread}/schedstat"
                with contextlib.suppress(OSError, ValueError), open(path, "rb", 0) as file:
                    running, waiting = map(int, file.read(100).split()[:2])
                    threads[thread] = running, waiting
        return threads
