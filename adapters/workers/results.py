"""Turns whatever a function returned into float64 numbers, or says why it cannot."""

from __future__ import annotations

from collections.abc import Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

from .tensors import as_numpy

# One more than the largest result has, so that an endless iterator is refused for its size.
_MOST_ITEMS = 37
_HOMOGENEOUS = (4, 4)
_BORDER_ROUNDING = 1e-5  # it may have been computed in float32


class NotARotationError(Exception):
    """A result of the wrong size or type."""


def row_bytes(result: Any, size: int, is_pair: bool) -> bytes:
    """Return one result's numbers. A pair is an axis and an angle, which their sizes tell apart."""
    if is_pair and _has_two_parts(result):
        axis, angle = sorted(map(_floats, result), key=lambda part: -part.size)
        if (axis.size, angle.size) != (3, 1):
            raise NotARotationError("returned a pair that is not an axis and an angle")
        return bytes(axis.tobytes() + angle.tobytes())
    array = _unbordered(_floats(result), size)
    if array.size != size:
        raise NotARotationError(f"returned shape {array.shape} where {size} numbers are expected")
    return array.tobytes()  # type: ignore[no-any-return]


def batch_bytes(result: Any, count: int, size: int, is_pair: bool) -> bytes:
    if count == 1:
        return row_bytes(result, size, is_pair)
    if is_pair and _has_two_parts(result):
        parts = sorted(map(_floats, result), key=lambda part: -part.size)
        if parts[0].size != parts[1].size:  # if equal, they are the two rows of a batch
            return np.hstack([_rows(parts[0], count, 3), _rows(parts[1], count, 1)]).tobytes()
    return bytes(_rows(_unbordered(_floats(result), size), count, size).tobytes())


def _has_two_parts(result: Any) -> bool:
    return isinstance(result, (tuple, list)) and len(result) == 2


def _unbordered(array: Any, size: int) -> Any:
    """Return the 3 by 3 corner of homogeneous matrices that only rotate."""
    if size != 9 or array.squeeze().shape[-2:] != _HOMOGENEOUS:
        return array
    array = array.squeeze()
    for border in (array[..., 3, :], array[..., :, 3]):
        if (np.abs(border - [0, 0, 0, 1]) > _BORDER_ROUNDING).any():
            raise NotARotationError("returned a 4 by 4 matrix whose border is not 0, 0, 0, 1")
    return array[..., :3, :3]


def _rows(array: Any, count: int, size: int) -> Any:
    if array.shape[:1] != (count,) or array.size != count * size:
        raise NotARotationError(
            f"returned shape {array.shape} where {count} rows of {size} numbers are expected"
        )
    return array.reshape(count, size)


def _floats(result: Any) -> Any:
    try:
        array = np.asarray(as_numpy(result))
        if array.dtype.kind in "fiu":
            return array.astype(float, copy=False)
        if array.dtype.kind == "c":
            if array.imag.any():
                raise NotARotationError("returned complex numbers")
            return array.real.astype(float)  # an eigenvector, typed after its complex siblings
        if array.dtype.kind == "O" and not isinstance(result, (Mapping, Set)):
            items = array.flat if array.ndim else islice(result, _MOST_ITEMS)
            numbers = np.array([_real(item) for item in items])
            return numbers.reshape(array.shape or -1)
    except NotARotationError:
        raise
    except Exception:  # a container may raise anything when it is read
        pass
    what = "None" if result is None else f"a value of type {type(result).__name__}"
    raise NotARotationError(f"returned {what}, which is not an array of real numbers")


def _real(item: Any) -> float:
    if isinstance(item, (str, bytes, complex, bool)):
        raise TypeError
    return float(item)
