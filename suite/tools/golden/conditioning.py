"""How far the numbers of a canonical spelling can move when the rotation moves a little.

This bounds the error of a computed value, and sets the tolerance that a consumer is given.
"""

import math

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form


def spread(form: Form | None, rows: Floats, angle: Floats) -> Floats:
    """For each number, the most that turning its row by `angle` radians can change it.

    It is infinite where such a turn could reach a jump: lock, the cut at pi, or a half turn. The
    jump of a quaternion's sign is left to the caller. It is in units of the operation's `scale`;
    without a form, the numbers are no rotation and move just that much.
    """
    if not form:
        return np.repeat(angle[:, None], rows.shape[1], axis=1)
    unit = np.ones(form.size)
    if form.degrees:
        unit[list(form.representation.angle_columns)] = 180 / math.pi
    with np.errstate(all="ignore"):
        return (
            np.stack(
                form.representation.sensitivity.largest_changes(form, list((rows / unit).T), angle),
                1,
            )
            * unit
        )
