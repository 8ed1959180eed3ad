"""Keeps what was worked out for small tables, since the same ones come again and again."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import TypeVar

import numpy as np

from ..base.arrays import Floats

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")

_FEW_ROWS = 64  # so few cost about as much as a thousand
_KEPT_TABLES = 256


def for_few_rows(work: Callable[[Key, Floats], Result]) -> Callable[[Key, Floats], Result]:
    """The results are shared, so nobody may change one."""

    @lru_cache(maxsize=_KEPT_TABLES)
    def kept(key: Key, numbers: bytes, count: int) -> Result:
        return work(key, np.frombuffer(numbers).reshape(count, -1))

    @wraps(work)
    def remembering(key: Key, rows: Floats) -> Result:
        if not 0 < len(rows) <= _FEW_ROWS:
            return work(key, rows)
        return kept(key, np.asarray(rows, float).tobytes(), len(rows))

    return remembering
