"""Rotation arithmetic on arrays, in double-double precision.

Only +, -, *, / and sqrt are used, which IEEE 754 fixes, so the bits are the same on every platform.
"""

BLOCK_ROWS = 8192  # long enough to hide NumPy's call overhead, short enough to stay in cache

# The most by which a decoded quaternion, or an error angle below 1e-6 rad, can be off. It is set
# by the sine and cosine (1e-23 each, three to an Euler triple) and by float64 rounding in the last
# step of `angle_between` (1e-6 * 2^-53, a few times over).
ERROR_BOUND = 2e-21
# Larger error angles carry that last rounding in proportion.
RELATIVE_ERROR_BOUND = 4e-15


def blocks(rows: int) -> list[slice]:
    """Slices that cover `rows` rows in blocks."""
    return [slice(start, start + BLOCK_ROWS) for start in range(0, rows, BLOCK_ROWS)]
