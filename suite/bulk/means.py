"""Means of rotations that all lie within a quarter turn of each other.

With their signs aligned, each mean is the unit quaternion at which the pulls of the members cancel.
One that lies an arc x away pulls with sin x (linear), sin x cos x (chordal) or x (geodesic).
"""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from ..base.arrays import Floats
from . import quaternions as quat
from . import trig
from .double_double import DD, where
from .quaternions import Columns

_NEWTON_STEPS = 4  # the linear mean is within 0.03 of the others, and each step squares that

# From the cosine and the vector part of a member: its pull over sin x, and that pull's slope.
_Law = Callable[[DD, Columns], tuple[DD, Floats]]


def linear(members: Sequence[Columns]) -> Columns:
    return _normalised_sum(_aligned(members))


def chordal(members: Sequence[Columns]) -> Columns:
    return _balanced(_aligned(members), lambda cosine, _: (cosine, 2 * cosine.hi**2 - 1))


def geodesic(members: Sequence[Columns]) -> Columns:
    def law(cosine: DD, vector: Columns) -> tuple[DD, Floats]:
        sine = quat.length(vector)
        ratio = where(sine.hi > quat.NEGLIGIBLE_ANGLE, trig.atan2(sine, cosine) / sine, 1.0)
        return ratio, np.ones_like(sine.hi)

    return _balanced(_aligned(members), law)


def _aligned(members: Sequence[Columns]) -> Columns:
    """Unit quaternions whose components have the shape (members, rows)."""
    q = quat.normalise(
        [
            DD(np.array(quat.leading(parts)), np.array([part.low for part in parts]))
            for parts in zip(*members, strict=True)
        ]
    )
    cosines = quat.plain_dot(quat.leading(q), [part.hi[0] for part in q])
    return [part.scaled(np.copysign(1.0, cosines)) for part in q]


def _total(values: DD) -> DD:
    return reduce(DD.__add__, map(DD, values.hi, values.low))


def _normalised_sum(q: Columns) -> Columns:
    return quat.normalise(list(map(_total, q)))


def _balanced(q: Columns, law: _Law) -> Columns:
    """Newton's method. Only the pulls need all digits; the stiffness is taken in float64."""
    mean = _normalised_sum(q)
    for _ in range(_NEWTON_STEPS):
        cosine, *vector = quat.relative(mean, q)
        weight, slope = law(cosine, vector)
        pull = np.array([_total(part * weight).hi for part in vector])
        ways = np.array(quat.leading(vector))
        ways /= np.maximum(quat.plain_length(list(ways)), quat.NEGLIGIBLE_ANGLE)
        across = weight.hi * cosine.hi
        stiffness = np.einsum("mr,imr,jmr->ijr", slope - across, ways, ways)
        stiffness += np.eye(3)[:, :, None] * across.sum(axis=0)
        step = _solved(stiffness, pull)
        mean = quat.normalise(quat.multiply(mean, list(map(DD, [np.ones_like(pull[0]), *step]))))
    return mean


def _solved(matrix: Floats, right: Floats) -> list[Floats]:
    """By Cramer's rule, which gives NaN for a singular row where a solver would raise."""
    duals = [quat.plain_cross(list(matrix[n - 2]), list(matrix[n - 1])) for n in range(3)]
    volume = quat.plain_dot(list(matrix[0]), duals[0])
    return [quat.plain_dot(dual, list(right)) / volume for dual in duals]
