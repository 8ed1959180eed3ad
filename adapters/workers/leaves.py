"""Finds the numbers inside whatever a trial call left behind, and how to get at them."""

from __future__ import annotations

import contextlib
import inspect
import numbers
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from .survey import type_name
from .tensors import as_numpy, is_tensor

_DEPTH = 3
_MOST_ITEMS = 16  # a 4 by 4 matrix
_MOST_PARTS = 4  # of a tuple of results
_ARRAY_PROTOCOLS = ("__array__", "__array_interface__")


def leaves(
    value: Any, at: str, views: Sequence[str], closed: Sequence[str], depth: int = _DEPTH
) -> Iterator[Any]:
    """Each array, number and object, with the expression `at` which it is.

    `views` are the attributes, or the methods without arguments, that may be read on any object.
    Instances of the `closed` types are not looked into.
    """
    is_plain = type(value) is np.ndarray or is_tensor(value) or isinstance(value, numbers.Real)
    if not is_plain and type(value) not in (list, tuple, dict, str, type(None)):
        types = [type_name(cls) for cls in type(value).__mro__]
        yield {"at": at, "types": types}
        if set(types) & set(closed):
            return
    with contextlib.suppress(Exception):
        yield _numbers(value, at, is_plain)
    if depth and not is_plain and not isinstance(value, np.ndarray):
        for key, access, child in _children(value, views):
            for leaf in leaves(child, at + access, views, closed, depth - 1):
                yield {"parent": at, "key": key, **leaf}


def _numbers(value: Any, at: str, is_plain: bool) -> dict[str, Any]:
    if not (is_plain or isinstance(value, (list, tuple, np.ndarray))):
        if any(hasattr(value, name) for name in _ARRAY_PROTOCOLS):
            at = f"np.asarray({at})"
        else:
            value, at = [float(x) for x in islice(value, _MOST_ITEMS + 1)], f"list({at})"
    elif isinstance(value, (list, tuple)) and not all(map(_is_numeric, value)):
        raise TypeError
    array = np.real_if_close(np.asarray(as_numpy(value)))
    if array.dtype.kind not in "fiu":
        raise TypeError
    first = array.ravel()[:_MOST_ITEMS].astype(float)
    return {"at": at, "shape": array.shape, "numbers": [str(x) for x in first.tolist()]}


def _is_numeric(item: Any) -> bool:
    return isinstance(item, (numbers.Number, list, tuple, np.ndarray)) or is_tensor(item)


def _children(value: Any, views: Sequence[str]) -> Iterator[tuple[str, str, Any]]:
    if isinstance(value, Mapping):
        items = islice(value.items(), _MOST_ITEMS)
        yield from ((key, f"[{key!r}]", x) for key, x in items if isinstance(key, str))
    elif isinstance(value, tuple) or type(value) is list:
        yield from ((str(n), f"[{n}]", x) for n, x in enumerate(value) if len(value) <= _MOST_PARTS)
    elif not isinstance(value, (str, type(None))):
        stored = [*getattr(value, "__dict__", ()), *getattr(type(value), "__slots__", ())]
        for name in dict.fromkeys([*stored[:_MOST_ITEMS], *views]):
            with contextlib.suppress(Exception):
                child = getattr(value, name)
                if inspect.isroutine(child) and name in views:
                    yield name, f".{name}()", child()
                elif not name.startswith("_"):
                    yield name, f".{name}", child
