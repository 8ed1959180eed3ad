"""Exact mathematics of 3D rotations, to any number of digits.

The convention throughout: Hamilton quaternions w, x, y, z; active matrices on column vectors.

>>> quarter_turn = from_euler(["pi/2", 0, 0], EulerFormula.intrinsic("zyx"))
>>> [float(x) for x in to_quat(quarter_turn).values]
[0.7071067811865476, 0.0, 0.0, 0.7071067811865476]
"""

from .errors import OracleError
from .euler_formula import EulerFormula
from .operations import angle_between, between, inverse, multiply, rotate, slerp
from .outputs import (
    nearest_rotation,
    to_axis_angle,
    to_euler,
    to_matrix,
    to_mrp,
    to_quat,
    to_rotvec,
)
from .precision import Answer
from .rotation import (
    Rotation,
    from_axis_angle,
    from_euler,
    from_matrix,
    from_mrp,
    from_quat,
    from_rotvec,
)

__all__ = [
    "Answer",
    "EulerFormula",
    "OracleError",
    "Rotation",
    "angle_between",
    "between",
    "from_axis_angle",
    "from_euler",
    "from_matrix",
    "from_mrp",
    "from_quat",
    "from_rotvec",
    "inverse",
    "multiply",
    "nearest_rotation",
    "rotate",
    "slerp",
    "to_axis_angle",
    "to_euler",
    "to_matrix",
    "to_mrp",
    "to_quat",
    "to_rotvec",
]
