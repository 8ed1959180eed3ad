"""The exponential of rotation vectors, its Jacobians, and the axes of Euler rates.

W is the cross-product matrix of v, whose length is t. Jacobians are the left ones, row by row.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from ...oracle import EulerFormula
from . import quaternions as quat
from . import trig
from .double_double import DD, Operand, dot, where
from .quaternions import Columns

_LAST_FACTORIAL = 26  # below t = 1, the terms after this one are under 1e-27


def exponential(v: Sequence[DD]) -> Columns:
    """The unit quaternion of a rotation vector."""
    angle = dot(v, v).sqrt()
    cosine, sine = trig.cos_sin(angle.scaled(0.5))
    ratio = where(angle.hi > quat.NEGLIGIBLE_ANGLE, sine / angle, 0.5)
    return [cosine, *(part * ratio for part in v)]


def logarithm(q: Sequence[DD]) -> Columns:
    """The rotation vector of a quaternion whose first component is not negative."""
    *axis, angle = quat.axis_and_angle(q)
    return [part * angle for part in axis]


def stumpff(square: DD, count: int) -> Columns:
    """The first `count` of c_n = sum (-t^2)^k / (2k + n)!, from t^2.

    They are cos t, sin t / t, and then c_(n+2) = (1 / n! - c_n) / t^2, which cancels for small t.
    """
    is_small = square.hi < 1
    small, large = where(is_small, square, 0.0), where(is_small, 1.0, square)
    series = {n: _reciprocal(n) for n in (_LAST_FACTORIAL - 1, _LAST_FACTORIAL)}
    for n in reversed(range(_LAST_FACTORIAL - 1)):
        series[n] = _reciprocal(n) - small * series[n + 2]
    angle = large.sqrt()
    cosine, sine = trig.cos_sin(angle)
    closed = [cosine, sine / angle]
    for n in range(count - 2):
        closed.append((_reciprocal(n) - closed[n]) / large)
    return [where(is_small, series[n], closed[n]) for n in range(count)]


@cache
def _reciprocal(n: int) -> DD:
    """Of n!."""
    exact = Fraction(1, math.factorial(n))
    return DD(np.array(float(exact)), np.array(float(exact - Fraction(float(exact)))))


def jacobian(v: Sequence[DD]) -> Columns:
    """I + c_2 W + c_3 W^2."""
    _, _, c2, c3 = stumpff(dot(v, v), 4)
    return _matrix(1.0, _times(v, c2), v, _times(v, c3.scaled(0.5)))


def jacobian_inverse(v: Sequence[DD]) -> Columns:
    """I - W / 2 + (c_2 - c_3) / (4 c_1) W^2, with the c_n of half the angle."""
    _, c1, c2, c3 = stumpff(dot(v, v).scaled(0.25), 4)
    return _matrix(1.0, _times(v, -0.5), v, _times(v, (c2 - c3) / c1.scaled(8.0)))


def jacobian_derivative(v: Sequence[DD], u: Sequence[DD]) -> Columns:
    """In the direction u.

    It is c_2 U + c_3 (U W + W U) + (v . u) ((2 c_4 - c_3) W + (3 c_5 - c_4) W^2).
    """
    _, _, c2, c3, c4, c5 = stumpff(dot(v, v), 6)
    along = dot(v, u)
    first, second = along * (c4.scaled(2.0) - c3), along * (c5 * 3.0 - c4).scaled(0.5)
    skew, partner = (
        [dot(pair, factors) for pair in zip(u, v, strict=True)]
        for factors in ((c2, first), (c3, second))
    )
    return _matrix(0.0, skew, v, partner)


def applied(matrix: Sequence[DD], vector: Sequence[DD]) -> Columns:
    return [dot(matrix[row : row + 3], vector) for row in (0, 3, 6)]


def gimbal_axes(angles: Sequence[DD], formula: EulerFormula, side: int) -> list[Columns]:
    """The angular velocity for a unit rate of a0, a1 and a2; `side` is 1 for the world's frame."""
    formula = formula if side > 0 else formula.inverse()
    zero = DD(np.zeros_like(angles[0].hi))
    axes: dict[int, Columns] = {}
    factors = zip(formula.axes, formula.arguments, formula.signs, strict=True)
    for axis, argument, sign in reversed(list(factors)):
        j, k = (axis + 1) % 3, (axis + 2) % 3
        turn = trig.cos_sin(angles[argument].scaled(sign))
        for inner in axes.values():
            inner[j], inner[k] = (
                dot([inner[j], inner[k]], turn, (1, -1)),
                dot([inner[k], inner[j]], turn),
            )
        axes[argument] = [zero + float(side * sign if n == axis else 0) for n in range(3)]
    return [axes[n] for n in range(3)]


def _times(vector: Sequence[DD], factor: Operand) -> Columns:
    return [part * factor for part in vector]


def _matrix(diagonal: float, s: Sequence[DD], a: Sequence[DD], b: Sequence[DD]) -> Columns:
    """`diagonal` I + S + A B + B A, where S, A and B are cross-product matrices."""
    entries = {}
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        entries[i, i] = dot([a[j], a[k]], [b[j], b[k]]).scaled(-2.0) + diagonal
        shared = dot([a[j], a[k]], [b[k], b[j]])
        entries[j, k], entries[k, j] = shared - s[i], shared + s[i]
    return [entries[key] for key in sorted(entries)]
