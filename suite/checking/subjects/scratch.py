"""The folder in which code runs that was not written for us."""

import contextlib
import os
import shutil
import tempfile
from collections import deque

from ...storage.files import MEBIBYTE

# What is copied for code that reads files as it is imported; the nearest files come first.
_MOST_BYTES, _MOST_ENTRIES = 256 * MEBIBYTE, 5000


class ScratchFolder:
    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="rotcheck-", ignore_cleanup_errors=True)
        self.path = os.path.realpath(self._folder.name)
        self.is_filled = False

    def fill_from(self, source: str) -> None:
        """Copy a folder's files into this one, as far as the limits allow."""
        self.is_filled = True
        room, entries, waiting = _MOST_BYTES, 0, deque([os.curdir])
        while waiting and entries < _MOST_ENTRIES:
            folder = waiting.popleft()
            with contextlib.suppress(OSError):
                os.makedirs(os.path.join(self.path, folder), exist_ok=True)
                for entry in list(os.scandir(os.path.join(source, folder)))[:_MOST_ENTRIES]:
                    name, entries = os.path.join(folder, entry.name), entries + 1
                    if entry.is_dir() and not entry.name.startswith((".", "rotcheck-")):
                        waiting.append(name)
                    elif entry.is_file() and entry.stat().st_size <= room:
                        room -= entry.stat().st_size
                        with contextlib.suppress(OSError):
                            shutil.copy(entry, os.path.join(self.path, name))

    def remove(self) -> None:
        self._folder.cleanup()
