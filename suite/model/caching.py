"""A cache for what is worked out from small tables, since the same ones come again and again."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import TypeVar

import numpy as np

from ..base.arrays import Floats

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")

_FEW_ROWS = 64  # so few cost about as much as a thousand
_CACHED_TABLES = 1024  # one operation may have 300 conventions


def cache_small_tables(work: Callable[[Key, Floats], Result]) -> Callable[[Key, Floats], Result]:
    """Cache a function's results for tables of few rows. They are shared, so never change one."""

    @lru_cache(maxsize=_CACHED_TABLES)
    def cached(key: Key, numbers: bytes, count: int) -> Result:
        return work(key, np.frombuffer(numbers).reshape(count, -1))

    @wraps(work)
    def wrapper(key: Key, rows: Floats) -> Result:
        if not 0 < len(rows) <= _FEW_ROWS:
            return work(key, rows)
        return cached(key, np.asarray(rows, float).tobytes(), len(rows))

    return wrapper
