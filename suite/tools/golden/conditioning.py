"""How far the numbers of a canonical spelling can move when the rotation moves a little.

This bounds the error of a computed value, and sets the tolerance that a consumer is given.
"""

import math

import numpy as np

from ...base.arrays import Floats
from ...bulk.quaternions import plain_length
from ...model.forms import Form

_DISTANCE_ROUNDING = 2e-15  # radians: distances from a singularity are taken in float64


def spread(form: Form, rows: Floats, angle: Floats) -> Floats:
    """For each number, the most that turning its row by `angle` radians can change it.

    It is infinite where such a turn could reach a jump: lock, the cut at pi, or a half turn. The
    jump of a quaternion's sign is left to the caller.
    """
    unit = np.ones(form.size)
    if form.degrees:
        unit[list(form.representation.angle_columns)] = 180 / math.pi
    values, result = list((rows / unit).T), [angle] * form.size
    with np.errstate(all="ignore"):
        if form.euler:
            result = _euler(form, values, angle)
        elif form.kind == "axis_angle":
            # The axis moves by angle / (2 sin(turn / 2)), and sin(x) >= 2 x / pi.
            axis = _short_of(math.pi - values[3], angle, _over(2 * angle, values[3] - 2 * angle))
            result = [axis, axis, axis, angle]
        elif form.kind == "rotvec":  # at most pi / 2 times as fast as the rotation
            result = [_short_of(math.pi - plain_length(values), angle, 2 * angle)] * 3
        elif form.kind == "mrp":
            result = [_short_of(1 - plain_length(values), angle, angle)] * 3
        return np.stack(result, axis=1) * unit


def _euler(form: Form, angles: list[Floats], angle: Floats) -> list[Floats]:
    """The outer angles move by angle / sin(distance from lock)."""
    assert form.euler
    middle = form.euler.arguments[1]
    centre = math.pi / 2 if form.euler.repeats_axis else 0.0
    from_lock = math.pi / 2 - np.abs(angles[middle] - centre)
    outer = _over(2 * angle, from_lock - 2 * angle - _DISTANCE_ROUNDING)
    return [
        angle if n == middle else _short_of(math.pi - np.abs(value), outer, outer)
        for n, value in enumerate(angles)
    ]


def _over(size: Floats, distance: Floats) -> Floats:
    return np.where(distance > 0, size / distance, np.inf)


def _short_of(distance: Floats, reach: Floats, size: Floats) -> Floats:
    """`size`, unless a jump at this distance is within reach."""
    return np.where(distance > 2 * reach + _DISTANCE_ROUNDING, size, np.inf)
