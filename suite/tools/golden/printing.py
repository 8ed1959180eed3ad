"""How much error the printing of results can account for."""

import math

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk.matrices import MAX_SKEW
from ...model.operations import Signature

MAX_SLACK = MAX_SKEW  # radians; beyond it, rotations cannot be told from other numbers
# The most that a rotation moves, and a quaternion or matrix is deformed, when its numbers move by a
# vector of length 1; a tenth is added for terms of second order.
_RADIANS_PER_STEP = {
    kind: 1.1 * rate
    for kind, rate in {
        "quat": 2,
        "matrix": 2 / math.sqrt(3),
        "euler": math.sqrt(3),
        "axis_angle": math.sqrt(5),
        "rotvec": 1,
        "mrp": 4,
    }.items()
}
_COARSER = 12  # than the median row: more than one decade of the numbers' size explains


def printing_errors(signature: Signature, inputs: Floats, half_steps: Floats) -> Floats:
    """For each row, in the judge's measure: radians, or relative to a rotated vector."""
    target = signature.target
    if target and target.degrees:
        half_steps = half_steps.copy()
        half_steps[:, target.representation.angle_columns] *= math.pi / 180
    with np.errstate(over="ignore"):
        steps = np.hypot.reduce(half_steps, axis=1)
        if target:
            return np.asarray(steps * _RADIANS_PER_STEP[target.kind])
        lengths = np.hypot.reduce(inputs[:, signature.operation.slices[1]], axis=1)
        return np.asarray(steps / np.where(lengths > 0, lengths, 1.0))


def common_slack(errors: Floats) -> tuple[float, Bools]:
    """The slack for all rows, and the rows that need more, such as short vectors.

    One such row, or one huge wrong number, must not loosen the judging of the others.
    """
    coarse = errors / _COARSER > np.sort(errors)[(len(errors) - 1) // 2]
    return float(errors[~coarse].max()), coarse
