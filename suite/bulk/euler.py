"""Euler angles to and from quaternions."""

from collections.abc import Sequence

import numpy as np

from ...oracle import EulerFormula
from ..base.arrays import Floats
from . import trig
from .double_double import DD, dot, where
from .quaternions import Columns, binary_scale, leading, length, plain_length

Phasor = tuple[DD, DD]  # a complex number


def to_quaternion(angles: Sequence[DD], formula: EulerFormula) -> Columns:
    """The product of the three turns, multiplied out; `angles` are a0, a1, a2 in radians."""
    (c1, s1), (c2, s2), (c3, s3) = (
        trig.cos_sin(angles[argument].scaled(0.5 * sign))
        for argument, sign in zip(formula.arguments, formula.signs, strict=True)
    )
    w, i, j, k = c1 * c2, s1 * c2, c1 * s2, s1 * s2  # the first two turns
    last = [c3, s3]
    # The last turn mixes the components in pairs, each as a plane rotation.
    if formula.repeats_axis:
        mixed = [([w, i], -1), ([i, w], 1), ([j, k], 1), ([k, j], -1)]
    else:
        sign = formula.parity
        mixed = [([w, k], -sign), ([i, j], sign), ([j, i], -sign), ([k, w], sign)]
    return placed([dot(pair, last, (1, sign)) for pair, sign in mixed], formula)


def from_quaternion(q: Sequence[DD], formula: EulerFormula) -> Columns:
    """Canonical a0, a1, a2 in radians; the method is that of the oracle's `to_euler`."""
    w, i, j, k = _arrange(q, formula)
    plus, minus = phasors(q, formula)
    if formula.repeats_axis:
        middle = trig.atan2(length(minus), length(plus)).scaled(2.0)
        minus = (minus[0].scaled(formula.signs[1]), minus[1].scaled(formula.signs[1]))
    else:
        sine = dot([w, i], [j, k]).scaled(2.0 * formula.signs[1])
        middle = trig.atan2(sine, length(plus) * length(minus))
    zero_last = formula.arguments[2] > formula.arguments[0]
    plus, minus = _or_free(plus, minus, zero_last), _or_free(minus, plus, zero_last)
    turned = [minus[1], minus[0]]
    last_sign = formula.signs[2] * (1 if formula.repeats_axis else formula.parity)
    first = trig.atan2(dot(plus, turned).scaled(formula.signs[0]), dot(plus, minus, (1, -1)))
    last = trig.atan2(dot(plus, turned, (1, -1)).scaled(-last_sign), dot(plus, minus))
    by_argument = dict(zip(formula.arguments, (first, middle, last), strict=True))
    return [by_argument[n] for n in range(3)]


def phasors(q: Sequence[DD], formula: EulerFormula) -> tuple[Phasor, Phasor]:
    """The complex numbers in q whose arguments are half the sum and difference of the outer angles.

    The second vanishes at the first pole (middle angle 0 or pi/2), the first at the other.
    """
    w, i, j, k = _arrange(q, formula)
    return ((w, i), (j, k)) if formula.repeats_axis else ((w + j, i + k), (w - j, i - k))


def from_phasors(plus: Phasor, minus: Phasor, formula: EulerFormula) -> Columns:
    """A quaternion, not of unit length, with these phasors."""
    if formula.repeats_axis:
        return placed([*plus, *minus], formula)
    sums = [plus[0] + minus[0], plus[1] + minus[1]]
    return placed([*sums, plus[0] - minus[0], plus[1] - minus[1]], formula)


def pole_distances(q: Sequence[DD], formula: EulerFormula) -> tuple[Floats, Floats]:
    """How far the middle angle is from the first pole, and from the other."""
    plus, minus = (plain_length(leading(z)) for z in phasors(q, formula))
    return 2 * np.arctan2(minus, plus), 2 * np.arctan2(plus, minus)


def _or_free(z: Phasor, other: Phasor, zero_last: bool) -> Phasor:
    """`z` at moderate length or, where it vanishes, the value that makes one outer angle 0."""
    vanished = (z[0].hi == 0) & (z[1].hi == 0)
    if vanished.any():
        free = other[1] if zero_last else -other[1]
        z = (where(vanished, other[0], z[0]), where(vanished, free, z[1]))
    scale = binary_scale(z)
    return z[0].scaled(scale), z[1].scaled(scale)


def _arrange(q: Sequence[DD], formula: EulerFormula) -> Columns:
    """w and the components along the first axis, the second, and their cross product."""
    i, j, _ = formula.axes
    third = q[4 - i - j]
    return [q[0], q[1 + i], q[1 + j], third if formula.parity > 0 else -third]


def placed(arranged: Sequence[DD], formula: EulerFormula) -> Columns:
    """The inverse of `_arrange`."""
    i, j, _ = formula.axes
    third = arranged[3] if formula.parity > 0 else -arranged[3]
    by_axis = {i: arranged[1], j: arranged[2], 3 - i - j: third}
    return [arranged[0], by_axis[0], by_axis[1], by_axis[2]]
