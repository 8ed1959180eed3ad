"""The rotation nearest to a nearly orthogonal matrix, or that two vectors span."""

import math
from collections.abc import Sequence

import numpy as np

from ..base.arrays import Bools, Floats
from .double_double import DD, dot, where
from .quaternions import (
    Columns,
    cross,
    largest_magnitude,
    leading,
    normalise,
    plain_cross,
    plain_dot,
    plain_length,
)

MAX_SKEW = 0.05  # beyond this the power iteration below converges too slowly to be worth it
_FLOAT_ERROR = 1e-16
_TARGET_ERROR = 1e-26
_SQUARINGS = 7  # enough while the second eigenvalue is under 0.6 of the first


def skew(entries: Sequence[Floats]) -> Floats:
    """The largest entry of M M^T - I."""
    rows = [entries[n : n + 3] for n in (0, 3, 6)]
    return largest_magnitude(
        [plain_dot(rows[i], rows[j]) - (i == j) for i in range(3) for j in range(i + 1)]
    )


def determinant(entries: Sequence[Floats]) -> Floats:
    return plain_dot(entries[:3], plain_cross(entries[3:6], entries[6:]))


def nearest_quaternion(entries: Sequence[DD], worst_skew: float) -> Columns:
    """The dominant eigenvector of a symmetric matrix that is q q^T for an exact rotation.

    Its other eigenvalues are smaller than the skew, so each product gains at least that factor:
    first in float64, then in double-double.
    """
    outer = _outer_product(entries)
    plain = [leading(row) for row in outer]
    diagonal = [plain[n][n] for n in range(4)]
    largest = largest_magnitude(diagonal)
    guess = plain[0]
    for n in (1, 2, 3):
        best = diagonal[n] == largest
        guess = [np.where(best, new, old) for new, old in zip(plain[n], guess, strict=True)]
    gain = math.log(max(worst_skew, _FLOAT_ERROR))
    for _ in range(math.ceil(math.log(_FLOAT_ERROR) / gain) - 1):
        guess = [plain_dot(row, guess) for row in plain]
    size = plain_length(guess)
    q = [DD(part / size) for part in guess]
    for _ in range(math.ceil(math.log(_TARGET_ERROR / _FLOAT_ERROR) / gain)):
        q = [dot(row, q) for row in outer]
    return q


def gram_schmidt(first: Sequence[DD], second: Sequence[DD]) -> Columns:
    """The rotation that takes x along `first`, and y as near to `second` as it then can."""
    x = normalise(first)
    z = normalise(cross(x, second))
    return nearest_quaternion(
        [part for row in zip(x, cross(z, x), z, strict=True) for part in row], 0.0
    )


def polar_quaternion(entries: Sequence[DD]) -> tuple[Columns, Bools]:
    """The same for any matrix, by repeated squaring; and the rows for which that converged.

    The others, reflections among them, come back as the identity.
    """
    with np.errstate(all="ignore"):
        size = plain_length(leading(entries)) / math.sqrt(3)
        usable = (size > 1e-60) & (size < 1e60) & (determinant(leading(entries)) > 0)
        scaled = [where(usable, x * (1 / size), float(n % 4 == 0)) for n, x in enumerate(entries)]
    power = _outer_product(scaled)
    for _ in range(_SQUARINGS):
        trace = sum(power[n][n].hi for n in range(4))
        upper = {(i, j): dot(power[i], power[j]) for i in range(4) for j in range(i, 4)}
        squared_trace = sum(upper[n, n].hi for n in range(4))
        scale = np.ldexp(1.0, -np.frexp(squared_trace)[1])
        power = [[upper[min(i, j), max(i, j)].scaled(scale) for j in range(4)] for i in range(4)]
    # The two traces agree once a single eigenvalue is left; the last squaring then doubled that.
    converged = np.abs(squared_trace / trace**2 - 1) < math.sqrt(_TARGET_ERROR)
    q = power[0]
    for n in (1, 2, 3):
        longer = plain_length(leading(power[n])) > plain_length(leading(q))
        q = [where(longer, new, old) for new, old in zip(power[n], q, strict=True)]
    return q, usable & converged


def _outer_product(entries: Sequence[DD]) -> list[Columns]:
    xx, xy, xz, yx, yy, yz, zx, zy, zz = (entry.scaled(0.25) for entry in entries)
    above, below, both, gap = xx + 0.25, -xx + 0.25, yy + zz, yy - zz
    wx, wy, wz, i_j, i_k, j_k = zy - yz, xz - zx, yx - xy, xy + yx, xz + zx, yz + zy
    return [
        [above + both, wx, wy, wz],
        [wx, above - both, i_j, i_k],
        [wy, i_j, below + gap, j_k],
        [wz, i_k, j_k, below - gap],
    ]
