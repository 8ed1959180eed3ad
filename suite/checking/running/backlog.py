"""Work that needs no subject, done while a job would otherwise only wait for its subject."""

import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeAlias

Chore: TypeAlias = Callable[[], object]

_MOST_PUT_OFF = 256  # each holds the outputs of a batch, which are under half a megabyte
# A chore outlasts a wait this brief, and would hold up the subject. It keeps for a longer one.
_BRIEF_SECONDS = 0.02
_TURN_SECONDS = 0.0005  # for which a chore may keep the interpreter from a reply that has come


class Backlog:
    """Chores run one at a time, and beside nothing but the block of `meanwhile`.

    So they need no locks; but no result may depend on when one is run.
    """

    def __init__(self) -> None:
        self._ahead: deque[Chore] = deque()
        self._put_off: deque[Chore] = deque()
        self._thread = ThreadPoolExecutor(1)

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

    @contextmanager
    def meanwhile(self) -> Iterator[None]:
        """The block stays in this thread, which is the one that Ctrl-C reaches."""
        is_over, usual = threading.Event(), sys.getswitchinterval()
        sys.setswitchinterval(min(usual, _TURN_SECONDS))
        work = self._thread.submit(self._work_until, is_over)
        try:
            yield
        finally:
            is_over.set()
            sys.setswitchinterval(usual)
            work.result()

    def _work_until(self, is_over: threading.Event) -> None:
        while self._ahead and not is_over.is_set():
            self._ahead.popleft()()
        is_over.wait(_BRIEF_SECONDS)
        while self._put_off and not is_over.is_set():
            self._put_off.popleft()()
