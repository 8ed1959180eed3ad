"""Finds the lines in which a function or a class is defined."""

from __future__ import annotations

import dis
import inspect
import linecache
import os
import re
from types import CodeType
from typing import Any

from .messages import Span

_DEFINITION = re.compile(r"\s*(async\s+)?def\b")


def span_of(thing: Any) -> Span | None:
    """Return None for compiled code. A class stands for its constructor."""
    try:
        function = inspect.unwrap(thing.__init__ if inspect.isclass(thing) else thing)
        code = getattr(function, "__code__", None)
    except Exception:  # a proxy may raise anything when it is inspected
        return None
    if not isinstance(code, CodeType) or not os.path.isfile(code.co_filename):
        return None
    lines = [line for _, line in dis.findlinestarts(code) if line]
    first, last = code.co_firstlineno, max([code.co_firstlineno, *lines])
    for number in range(first, last + 1):  # past its decorators
        if _DEFINITION.match(linecache.getline(code.co_filename, number)):
            first = number
            break
    return {"file": os.path.abspath(code.co_filename), "first": first, "last": last}
