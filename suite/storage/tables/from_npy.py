"""NumPy's NPY files. Nothing is ever unpickled."""

import io
import math
from collections.abc import Mapping
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.errors import UsageError
from .cells import read_column
from .table import Table, check_size, empty_cells

NPY_MAGIC = b"\x93NUMPY"


def load_npy(data: bytes, name: str) -> NDArray[Any]:
    """A view of `data`, so that a header that promises more than is there allocates nothing."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        old = npy.read_magic(stream) == (1, 0)
        header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        shape, by_columns, dtype = header(stream)
        if dtype.hasobject:
            raise UsageError(f"{name}: it holds pickled objects; save an array of floats")
        flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        return flat.reshape(shape, order="F" if by_columns else "C")
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError) as error:
        raise UsageError(f"{name}: the array is damaged or cut short ({error})") from None


def parse_npy(data: bytes, name: str) -> Table:
    array = np.atleast_1d(load_npy(data, name))
    if array.ndim == 1 and not array.dtype.names:
        array = array[None]
    fields = {field: array[field] for field in array.dtype.names or ()} or {"": array}
    return from_fields(name, fields, named=bool(array.dtype.names))


def from_fields(name: str, fields: Mapping[str, NDArray[Any]], named: bool) -> Table:
    """Arrays of one length side by side, each flattened row by row."""
    rows = len(next(iter(fields.values())))
    check_size(name, rows, sum(math.prod(part.shape[1:]) for part in fields.values()))
    columns: list[Any] = []
    names = []
    for field, part in fields.items():
        if part.dtype.kind not in "fiuUSM":
            raise UsageError(f"{name}: it holds {part.dtype} values; save an array of floats")
        flat = part.reshape(rows, -1).T
        columns += list(np.char.decode(flat, "latin-1") if part.dtype.kind == "S" else flat)
        names += [field] if part.ndim == 1 else [f"{field}[{n}]" for n in range(len(flat))]
    values, is_text = empty_cells(rows, len(columns))
    for n, cells in enumerate(columns):
        if cells.dtype.kind in "fiu":
            values[:, n] = cells
        else:
            values[:, n], is_text[:, n] = read_column(cells.astype(str).tolist())
    return Table(
        name,
        values,
        tuple(names) if named else None,
        np.arange(1, rows + 1),
        tuple(not texts.any() for texts in is_text.T),
        is_text,
        columns,
        has_lines=False,
        printed=False,
        float32={cells.itemsize for cells in columns if cells.dtype.kind == "f"} == {4},
    )
