"""Quaternion and vector algebra on lists of double-double columns (w, x, y, z and x, y, z)."""

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from . import trig
from .double_double import DD, dot, lift, where

Columns: TypeAlias = list[DD]

# Lengths closer than this leave `angle_between` within its bound; others are rescaled first.
_SIMILAR_LENGTHS = 1e-6
# Relative to the operands: a hundred double-double roundings, more than any formula here has.
ARITHMETIC_ERROR = 1e-29
# Below this angle sin(x) = x to every digit that we keep.
NEGLIGIBLE_ANGLE = 1e-17


def take(values: Sequence[DD], rows: slice | Bools | Ints) -> Columns:
    return [value[rows] for value in values]


def leading(values: Sequence[DD]) -> list[Floats]:
    return [value.hi for value in values]


def plain_dot(a: Sequence[Floats], b: Sequence[Floats]) -> Floats:
    """In float64, summed in a fixed order."""
    return reduce(np.add, (x * y for x, y in zip(a, b, strict=True)))


def plain_length(values: Sequence[Floats]) -> Floats:
    return np.sqrt(plain_dot(values, values))


def plain_cross(a: Sequence[Floats], b: Sequence[Floats]) -> list[Floats]:
    return [a[j] * b[k] - a[k] * b[j] for j, k in ((1, 2), (2, 0), (0, 1))]


def largest_magnitude(values: Sequence[Floats]) -> Floats:
    return reduce(np.maximum, map(np.abs, values))


def binary_scale(values: Sequence[DD]) -> Floats:
    """The power of two that brings the largest component near 1, so that squares stay in range."""
    exponent = np.frexp(largest_magnitude(leading(values)))[1]
    return np.ldexp(1.0, np.minimum(-exponent, 1000))


def length(values: Sequence[DD]) -> DD:
    scale = binary_scale(values)
    scaled = [value.scaled(scale) for value in values]
    return dot(scaled, scaled).sqrt().scaled(1 / scale)


def safe_length(values: Sequence[Floats]) -> Floats:
    """`plain_length` for numbers whose squares may overflow or vanish."""
    scale = binary_scale(list(map(DD, values)))
    return plain_length([value * scale for value in values]) / scale


def either(rows: Bools, a: Sequence[DD], b: Sequence[DD]) -> Columns:
    """`a` in these rows, and `b` in the others."""
    return [where(rows, x, y) for x, y in zip(a, b, strict=True)]


def normalise(values: Sequence[DD]) -> Columns:
    """At unit length; zero stays zero."""
    scale = binary_scale(values)
    scaled = [value.scaled(scale) for value in values]
    size = dot(scaled, scaled).sqrt()
    inverse = lift(1.0) / where(size.hi > 0, size, 1.0)
    return [value * inverse for value in scaled]


def conjugate(q: Sequence[DD]) -> Columns:
    return [q[0], -q[1], -q[2], -q[3]]


def canonical_sign(q: Sequence[DD]) -> Columns:
    """q or -q, whichever has its first non-zero component positive."""
    first = reduce(lambda found, part: np.where(found != 0, found, part), leading(q))
    sign = np.where(first < 0, -1.0, 1.0)
    return [part.scaled(sign) for part in q]


def axis_and_angle(q: Sequence[DD]) -> Columns:
    """A unit axis, which is x for the identity, and the angle in radians."""
    sine = length(q[1:])
    x, y, z = normalise(q[1:])
    return [where(sine.hi > 0, x, 1.0), y, z, trig.atan2(sine, q[0]).scaled(2.0)]


def about(axis: Sequence[DD], angle: DD) -> Columns:
    """The turn about an axis of any length."""
    cosine, sine = trig.cos_sin(angle.scaled(0.5))
    return [cosine, *(part * sine for part in normalise(axis))]


def plain_angle(q: Sequence[DD]) -> Floats:
    """The size of the turn, in float64."""
    return 2 * np.arctan2(plain_length(leading(q[1:])), np.abs(q[0].hi))


def plain_distances(q: Sequence[DD]) -> tuple[Floats, Floats]:
    """From the identity and from a half turn, each right however small it is."""
    w, x, y, z = leading(q)
    sine, cosine = np.hypot(np.hypot(x, y), z), np.abs(w)
    return 2 * np.arctan2(sine, cosine), 2 * np.arctan2(cosine, sine)


def cross(a: Sequence[DD], b: Sequence[DD]) -> Columns:
    return [dot([a[j], a[k]], [b[k], b[j]], (1, -1)) for j, k in ((1, 2), (2, 0), (0, 1))]


def multiply(a: Sequence[DD], b: Sequence[DD]) -> Columns:
    w, x, y, z = b
    return [
        dot(a, [w, x, y, z], (1, -1, -1, -1)),
        dot(a, [x, w, z, y], (1, 1, 1, -1)),
        dot(a, [y, z, w, x], (1, -1, 1, 1)),
        dot(a, [z, y, x, w], (1, 1, -1, 1)),
    ]


def matrix(q: Sequence[DD]) -> Columns:
    """The active matrix, row by row, of a quaternion of any length near 1."""
    w, x, y, z = q
    ww, xx, yy, zz = (part * part for part in q)
    first, second, third, fourth = ww + xx, yy + zz, ww - xx, yy - zz
    once = lift(1.0) / (first + second)
    twice = once.scaled(2.0)

    def pair(a: DD, b: DD) -> tuple[DD, DD]:
        return (a + b) * twice, (a - b) * twice

    (yx, xy), (xz, zx), (zy, yz) = pair(x * y, w * z), pair(x * z, w * y), pair(y * z, w * x)
    diagonal = [part * once for part in (first - second, third + fourth, third - fourth)]
    return [diagonal[0], xy, xz, yx, diagonal[1], yz, zx, zy, diagonal[2]]


def rotate(q: Sequence[DD], vector: Sequence[DD]) -> Columns:
    entries = matrix(q)
    return [dot(entries[row : row + 3], vector) for row in (0, 3, 6)]


def relative(a: Sequence[DD], b: Sequence[DD]) -> Columns:
    """The turn from `a` to `b`."""
    return multiply(conjugate(a), b)


def slerp(a: Sequence[DD], b: Sequence[DD], t: DD, *, long_way: bool = False) -> Columns:
    """The point at fraction `t` of the shorter arc, or of the other one."""
    return normalise(multiply(a, power(relative(a, b), t, long_way=long_way)))


def power(q: Sequence[DD], t: DD, *, long_way: bool = False) -> Columns:
    """The unit quaternion of `t` times the shorter turn, or the other one."""
    step = canonical_sign(q)
    w, *vector = [-part for part in step] if long_way else step
    sine = length(vector)
    cosine, part_sine = trig.cos_sin(trig.atan2(sine, w) * t)
    moves = sine.hi > NEGLIGIBLE_ANGLE
    ratio = where(moves, part_sine / where(moves, sine, 1.0), t / w)
    return [cosine, *(part * ratio for part in vector)]


def between(u: Sequence[DD], v: Sequence[DD]) -> Columns:
    """The shortest turn from `u` to `v`; its error grows as 1e-31 / distance from opposite."""
    a, b = normalise(u), normalise(v)
    bisector = [x + y for x, y in zip(a, b, strict=True)]
    return normalise([dot(bisector, bisector).scaled(0.5), *cross(a, b)])


def difference(a: Sequence[DD], b: Sequence[DD]) -> list[Floats]:
    """a - b in float64. The subtraction of close leading parts is exact."""
    return [(x.hi - y.hi) + (x.low - y.low) for x, y in zip(a, b, strict=True)]


def vector_angle(u: Sequence[DD], v: Sequence[DD]) -> Floats:
    """The angle between unit vectors."""
    gap, span = difference(u, v), difference(u, [-part for part in v])
    return 2 * np.arctan2(plain_length(gap), plain_length(span))


def plain_cosine(a: Sequence[Floats], b: Sequence[Floats]) -> Floats:
    """Of the angle between vectors of any length."""
    u, v = ([part / largest_magnitude(parts) for part in parts] for parts in (a, b))
    return plain_dot(u, v) / (plain_length(u) * plain_length(v))


def angle_between(a: Sequence[DD], b: Sequence[DD]) -> Floats:
    """The angle between two rotations, whose quaternions need only be of moderate length.

    Since conj(a) * a is real, the vector part of conj(a) * b equals that of conj(a) * (b - a).
    That difference is small when the angle is, so float64 suffices from there on.
    """
    p, q = leading(a), leading(b)
    cosine = plain_dot(p, q)
    ratio = np.sqrt(plain_dot(p, p) / plain_dot(q, q))
    if (np.abs(ratio - 1) > _SIMILAR_LENGTHS).any():
        factor = DD(np.copysign(ratio, cosine))
        b, cosine = [part * factor for part in b], cosine * ratio
    else:
        sign = np.copysign(1.0, cosine)
        b = [part.scaled(sign) for part in b]
    d = difference(b, a)
    turned = plain_cross(p[1:], d[1:])
    vector = [p[0] * d[n] - d[0] * p[n] - turned[n - 1] for n in (1, 2, 3)]
    return 2 * np.arctan2(plain_length(vector), np.abs(cosine))
