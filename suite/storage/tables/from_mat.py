"""MAT-files up to version 7."""

import io
import math
import struct
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.errors import UsageError
from .from_json import MAX_DEPTH
from .table import Table, check_size
from .variables import from_variables

_MAGIC = b"MATLAB 5.0"  # of versions 5 to 7
_OLD_HEADER = "5i"  # of a variable in version 4: type, rows, columns, is complex, length of name
_OLD_TYPES = {10 * number + matrix for number in range(6) for matrix in range(3)}


def is_mat(data: bytes) -> bool:
    """Whether these are a MAT-file's bytes. Version 4 has no mark, but begins with a variable."""
    if data.startswith(_MAGIC):
        return True
    size = struct.calcsize(_OLD_HEADER)
    for order, machine in (("<", 0), (">", 1000)):
        header = struct.unpack(order + _OLD_HEADER, data[:size].ljust(size, b"\0"))
        kind, rows, columns, is_complex, name_length = header
        is_sound = kind - machine in _OLD_TYPES and min(rows, columns) >= 0 and is_complex in (0, 1)
        if is_sound and name_length > 1 and data.startswith(b"\0", size + name_length - 1):
            return True
    return False


def parse_mat(data: bytes, name: str, part: str | None) -> Table:
    try:
        from scipy.io import loadmat, whosmat
    except ImportError:
        raise UsageError(
            f"{name}: to read a MAT-file, pip install 'rotcheck[mat]'; "
            "or write the matrix as text with writematrix"
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            sizes = [math.prod(shape) for _, shape, _ in whosmat(io.BytesIO(data))]
            check_size(name, sum(sizes), 1)
            content = loadmat(io.BytesIO(data))
    except UsageError:
        raise
    except Exception as error:  # the reader raises whatever the damage leads it to
        raise UsageError(f"{name}: the MAT-file is damaged or cut short ({error})") from None
    leaves = (leaf for key, value in content.items() for leaf in _numeric(key, value, MAX_DEPTH))
    return from_variables(name, {key: a for key, a in leaves if not key.startswith("__")}, part)


def _numeric(key: str, value: object, depth: int) -> Iterator[tuple[str, NDArray[Any]]]:
    """The arrays of numbers within a variable. Cells and arrays of structures become rows."""
    if not (depth and isinstance(value, np.ndarray) and value.size):
        return
    if value.dtype.names:
        for field in value.dtype.names:
            yield from _numeric(f"{key}.{field}", value[field], depth - 1)
    elif value.dtype.kind in "fiuc":
        yield key, value
    elif value.dtype.kind == "O" and value.size == 1:
        yield from _numeric(key, value.item(), depth - 1)
    elif value.dtype.kind == "O":
        items = [dict(_numeric(key, item, depth - 1)) for item in value.flat]
        for inner, first in items[0].items():
            if all(inner in item and item[inner].shape == first.shape for item in items):
                stack = np.stack([np.atleast_1d(item[inner].squeeze()) for item in items])
                yield inner, np.moveaxis(stack, 0, -1) if stack.ndim > 2 else stack
