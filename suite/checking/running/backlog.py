"""Work that needs no subject, done while a job would otherwise only wait for its subject."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeAlias

Chore: TypeAlias = Callable[[], object]

_MOST_PUT_OFF = 512  # half of them hold the outputs of a batch, which are under a megabyte
_SENDING_SECONDS = 0.0004  # in which the request goes out, without a rival for the interpreter
_CHORE_SECONDS = 0.008  # about; one that outlasts the wait holds up the subject


class Backlog:
    """Chores run one at a time, and beside nothing but the block of `meanwhile`.

    So they need no locks; but no result may depend on when one is run.
    """

    def __init__(self) -> None:
        self._ahead: deque[Chore] = deque()
        self._put_off: deque[Chore] = deque()
        self._thread = ThreadPoolExecutor(1)
        self._last_wait = 0.0  # seconds; the next is probably like it

    def look_ahead(self, chores: Iterable[Chore]) -> None:
        """Chores that only fill a cache. They come first, in the place of any earlier ones."""
        self._ahead = deque(chores)

    def put_off(self, chore: Chore) -> None:
        """It has been run by the end of the next `finish`."""
        self._put_off.append(chore)
        if len(self._put_off) > _MOST_PUT_OFF:
            self._put_off.popleft()()

    def finish(self) -> None:
        while self._put_off:
            self._put_off.popleft()()

    def close(self) -> None:
        """Drops what is left."""
        self._ahead.clear()
        self._put_off.clear()
        self._thread.shutdown()

    @contextmanager
    def meanwhile(self) -> Iterator[None]:
        """The block stays in this thread, which is the one that Ctrl-C reaches."""
        is_over, began = threading.Event(), time.monotonic()
        work = self._thread.submit(self._work_until, is_over, began + self._last_wait)
        try:
            yield
        finally:
            is_over.set()
            self._last_wait = time.monotonic() - began
            work.result()

    def _work_until(self, is_over: threading.Event, expected_end: float) -> None:
        is_over.wait(_SENDING_SECONDS)
        while self._ahead and not is_over.is_set():
            self._ahead.popleft()()
        self._catch_up(is_over, expected_end - _CHORE_SECONDS)
        # A wait that goes on well past its expected end is a long one.
        is_over.wait(max(0, expected_end + _CHORE_SECONDS - time.monotonic()))
        self._catch_up(is_over, math.inf)

    def _catch_up(self, is_over: threading.Event, last_start: float) -> None:
        while self._put_off and not is_over.is_set() and time.monotonic() < last_start:
            self._put_off.popleft()()
