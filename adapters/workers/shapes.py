"""Hands a batch over in another shape, and puts the result back into rows."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np

from .results import NotARotationError
from .tensors import as_numpy


def nested(function: Callable[..., Any], is_pair: bool) -> Callable[..., Any]:
    """Wrap a function so that it gets two batches of half the rows each."""

    def call(*arguments: Any) -> Any:
        levels = 2, len(arguments[0]) // 2
        result = function(*(array.reshape(*levels, *array.shape[1:]) for array in arguments))
        if is_pair and isinstance(result, tuple):
            return tuple(_in_rows(part, levels) for part in result)
        return _in_rows(result, levels)

    return call


def empty(function: Callable[..., Any], is_pair: bool) -> Callable[..., Any]:
    """Wrap a function so that it gets no rows; and then, for the reply, the usual ones."""

    def call(*arguments: Any) -> Any:
        result = function(*(array[:0] for array in arguments))
        parts = result if is_pair and isinstance(result, tuple) else [result]
        if size := sum(np.asarray(as_numpy(part)).size for part in parts):
            raise NotARotationError(f"returned {size} numbers for no rows")
        return function(*arguments)

    return call


def broadcast(function: Callable[..., Any], is_pair: bool) -> Callable[..., Any]:
    """Wrap a function so that it gets one rotation, and a batch only as its last argument."""
    return lambda *arguments: function(*(array[0] for array in arguments[:-1]), arguments[-1])


SHAPES = {"nested": nested, "empty": empty, "broadcast": broadcast}


def _in_rows(result: Any, levels: tuple[int, int]) -> Any:
    array = np.asarray(as_numpy(result))
    if array.shape[:2] != levels:
        raise NotARotationError(f"returned shape {array.shape} for a batch of shape {levels}")
    return array.reshape(-1, *array.shape[2:])
