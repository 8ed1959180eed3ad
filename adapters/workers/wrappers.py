"""Sees through decorators, partial applications and compilers to the function that was written."""

from __future__ import annotations

import contextlib
import inspect
from typing import Any

# Where functools, NumPy, Numba and TorchScript keep what they wrap.
_WRAPPED = ("__wrapped__", "func", "pyfunc", "py_func", "_torchdynamo_inline")
_MOST_LAYERS = 10


def unwrapped(thing: Any, name: str) -> Any:
    """Return the innermost callable behind the one that a module has under this name."""
    for _ in range(_MOST_LAYERS):
        inner = None if inspect.isclass(thing) else _inside(thing, name)
        if inner is None:
            break
        thing = inner
    return thing


def _inside(thing: Any, name: str) -> Any:
    for attribute in _WRAPPED:
        with contextlib.suppress(Exception):  # a proxy may raise anything
            if callable(inner := getattr(thing, attribute)):
                return inner
    if getattr(thing, "__name__", None) == name:
        return None
    # A decorator that copies no name still holds the function, in a closure or an attribute.
    held = list(getattr(thing, "__dict__", {}).values())
    for cell in getattr(thing, "__closure__", None) or ():
        with contextlib.suppress(ValueError):
            held.append(cell.cell_contents)
    return next((x for x in held if inspect.isfunction(x) and x.__name__ == name), None)
