"""Records the source lines that a call runs."""

from __future__ import annotations

import linecache
import os
import sys
import sysconfig
from functools import lru_cache
from typing import Any, Callable

import numpy as np

from .messages import CallReply

_MOST_LINES = 5000
_TEXT_LENGTH = 120
# The workers, the built-in adapters beside them, and NumPy are nobody's rotation code.
_FOREIGN = tuple(
    os.path.realpath(os.path.dirname(path)) + os.sep
    for path in (os.path.dirname(__file__), np.__file__)
)
_STANDARD = os.path.realpath(sysconfig.get_path("stdlib")) + os.sep


def traced(function: Callable[..., Any], reply: CallReply) -> Callable[..., Any]:
    """Wrap a function so that it puts the lines that it runs into `reply["lines"]`.

    Each is a file, a number and the text, in the order in which they first ran.
    """
    seen: dict[tuple[str, int], None] = {}

    def on_line(frame: Any, event: str, _: Any) -> Any:
        if event == "line" and len(seen) < _MOST_LINES:
            seen[frame.f_code.co_filename, frame.f_lineno] = None
        return on_line

    def on_call(frame: Any, *_: Any) -> Any:
        return on_line if _is_subjects(frame.f_code.co_filename) else None

    def call(*arguments: Any) -> Any:
        previous = sys.gettrace()
        sys.settrace(on_call)
        try:
            return function(*arguments)
        finally:
            sys.settrace(previous)
            reply["lines"] = [
                (os.path.abspath(file), line, linecache.getline(file, line).strip()[:_TEXT_LENGTH])
                for file, line in seen
            ]

    return call


@lru_cache(maxsize=None)
def _is_subjects(file: str) -> bool:
    path = os.path.realpath(file)
    is_standard = path.startswith(_STANDARD) and "-packages" + os.sep not in path
    return os.path.isfile(path) and not is_standard and not path.startswith(_FOREIGN)
