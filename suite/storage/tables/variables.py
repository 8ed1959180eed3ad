"""The named arrays of MATLAB and Octave, set side by side as one table."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.errors import UsageError, did_you_mean
from ...base.wording import some
from .from_npy import from_fields
from .table import Table, check_size, complex_note

_LONGEST_ROW = 16  # a 4x4 pose; a matrix that is wider than this and than tall holds columns
_LARGEST_BLOCK = 4


def from_variables(name: str, variables: Mapping[str, NDArray[Any]], part: str | None) -> Table:
    """Those that `part` lists, or else all, as far as they share the length of most numbers."""
    arrays = {key: array for key, array in _asked(name, variables, part).items() if array.size}
    check_size(name, len(arrays), 1)
    lengths: Counter[int] = Counter()
    for array in arrays.values():
        lengths[array.shape[_row_axis(array)]] += array.size
    ((rows, _),) = lengths.most_common(1)
    fields = {key: _by_rows(array, rows) for key, array in arrays.items() if rows in _ends(array)}
    notes = []
    for key, array in fields.items():
        if np.iscomplexobj(array):
            fields[key] = np.where(array.imag == 0, array.real, np.nan)
            if len(bad := np.unique(np.nonzero(array.imag)[0])):
                notes.append(complex_note(f"row {bad[0] + 1} of {key}", len(bad)))
    if rest := [key for key, array in arrays.items() if key not in fields and array.size > 1]:
        notes.append(
            f"read {some(list(fields))}; left out for their other lengths: {some(rest)}. "
            "FILE#NAME+NAME chooses variables"
        )
    return from_fields(name, fields, named=len(fields) > 1).noting(*notes).as_part(part)


def _asked(
    name: str, variables: Mapping[str, NDArray[Any]], part: str | None
) -> Mapping[str, NDArray[Any]]:
    if not part:
        return variables
    asked: dict[str, NDArray[Any]] = {}
    for word in part.split("+"):
        found = {key: a for key, a in variables.items() if f"{key}.".startswith(f"{word}.")}
        if not found:
            raise UsageError(
                f"{name}: no numeric variable {word!r}; it has {some(list(variables), 9)}."
                + did_you_mean(word, variables)
            )
        asked |= found
    return asked


def _ends(array: NDArray[Any]) -> tuple[int, int]:
    return array.shape[0], array.shape[-1]


def _row_axis(array: NDArray[Any]) -> int:
    """MATLAB stacks matrices along the last axis, and NumPy along the first."""
    first, last = _ends(array)
    if array.ndim > 2:
        return -1 if first <= _LARGEST_BLOCK else 0
    return -1 if last > max(first, _LONGEST_ROW) else 0


def _by_rows(array: NDArray[Any], rows: int) -> NDArray[Any]:
    axis = _row_axis(array)
    moved = np.moveaxis(array, axis if array.shape[axis] == rows else -1 - axis, 0)
    return moved.reshape(rows) if moved.size == rows else moved
