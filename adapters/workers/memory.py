"""Keeps the C allocator from handing every temporary array back to the system."""

import numpy as np

_BYTES = 30 << 20  # just under the ceiling of glibc's adaptive threshold


def keep_freed_memory() -> None:
    """Free one large block, since glibc keeps up to twice the largest block that it has freed.

    Otherwise each block of arithmetic faults its pages in anew, which can double its time.
    """
    np.empty(_BYTES, np.uint8)
