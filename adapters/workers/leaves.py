"""Finds the numbers inside whatever a trial call left behind, and how to get at them."""

from __future__ import annotations

import contextlib
import inspect
import numbers
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from .messages import Leaf
from .survey import type_name
from .tensors import as_numpy, is_tensor

_DEPTH = 3
_MOST_ITEMS = 16  # a 4 by 4 matrix
_MOST_PARTS = 4  # of a tuple of results
_ARRAY_PROTOCOLS = ("__array__", "__array_interface__")


def leaves(value: Any, place: Leaf, views: Sequence[str], closed: Sequence[str]) -> Iterator[Leaf]:
    """Yield each array, number and object in a value, which lies at `place`.

    `views` are the attributes, or the methods without arguments, that may be read on any object.
    Instances of the `closed` types are not looked into.
    """
    is_plain = type(value) is np.ndarray or is_tensor(value) or isinstance(value, numbers.Real)
    if not is_plain and type(value) not in (list, tuple, dict, str, type(None)):
        types = [type_name(cls) for cls in type(value).__mro__]
        yield {**place, "types": types}
        if set(types) & set(closed):
            return
    with contextlib.suppress(Exception):
        yield {**place, **_numbers(value, is_plain)}
    if len(place["steps"]) < _DEPTH and not is_plain and not isinstance(value, np.ndarray):
        for step, child in _children(value, views):
            yield from leaves(child, {**place, "steps": [*place["steps"], step]}, views, closed)


def state_of(value: Any, depth: int = _DEPTH + 1) -> str:
    """Return a text that changes with the numbers that a value holds, private ones included."""
    parts = list(getattr(value, "__dict__", {}).values())
    if isinstance(value, np.ndarray) or is_tensor(value):
        parts.append(repr(np.asarray(as_numpy(value)).tolist()))
    parts += [getattr(value, name, None) for name in getattr(type(value), "__slots__", ())]
    if isinstance(value, (list, tuple, dict)):
        parts += value.values() if isinstance(value, dict) else value
    if parts and depth:
        return repr([state_of(part, depth - 1) for part in parts])
    return re.sub(r"0x[0-9a-f]+", "", repr(value))


def _numbers(value: Any, is_plain: bool) -> Leaf:
    """Return the shape and the first numbers; raise if the value is no array of real numbers."""
    leaf: Leaf = {}
    if not (is_plain or isinstance(value, (list, tuple, np.ndarray))):
        if any(hasattr(value, name) for name in _ARRAY_PROTOCOLS):
            leaf["view"] = "array"
        else:
            value, leaf["view"] = [float(x) for x in islice(value, _MOST_ITEMS + 1)], "items"
    elif isinstance(value, (list, tuple)) and not all(map(_is_numeric, value)):
        raise TypeError
    array = np.real_if_close(np.asarray(as_numpy(value)))
    if array.dtype.kind not in "fiu":
        raise TypeError
    first = array.ravel()[:_MOST_ITEMS].astype(float)
    return {**leaf, "shape": list(array.shape), "numbers": [str(x) for x in first.tolist()]}


def _is_numeric(item: Any) -> bool:
    return isinstance(item, (numbers.Number, list, tuple, np.ndarray)) or is_tensor(item)


def _children(value: Any, views: Sequence[str]) -> Iterator[tuple[Any, Any]]:
    """Yield each part of a value, after the step that leads to it."""
    if isinstance(value, Mapping):
        items = islice(value.items(), _MOST_ITEMS)
        yield from ((("item", key), child) for key, child in items if isinstance(key, str))
    elif isinstance(value, tuple) or type(value) is list:
        if len(value) <= _MOST_PARTS:
            yield from ((("item", n), child) for n, child in enumerate(value))
    elif not isinstance(value, (str, type(None))):
        stored = [*getattr(value, "__dict__", ()), *getattr(type(value), "__slots__", ())]
        for name in dict.fromkeys([*stored[:_MOST_ITEMS], *views]):
            with contextlib.suppress(Exception):
                child = getattr(value, name)
                if inspect.isroutine(child) and name in views:
                    yield ("call", name), child()
                elif not name.startswith("_"):
                    yield ("member", name), child
