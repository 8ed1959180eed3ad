"""Exact mathematics of 3D rotations, to any number of digits.

The convention throughout: Hamilton quaternions w, x, y, z; active matrices on column vectors.

>>> quarter_turn = from_euler(["pi/2", 0, 0], EulerFormula.intrinsic("zyx"))
>>> [float(x) for x in to_quat(quarter_turn).values]
[0.7071067811865476, 0.0, 0.0, 0.7071067811865476]
"""

import importlib
from typing import TYPE_CHECKING

from .aiming import about, look, look_at
from .errors import OracleError
from .euler_formula import EulerFormula
from .means import chordal_mean, geodesic_mean, linear_mean
from .motion import (
    euler_omega,
    euler_rate,
    gibbs_rate,
    integrate,
    matrix_rate,
    minus,
    mrp_rate,
    quat_rate,
    rotvec_jacobian,
    rotvec_jacobian_inverse,
    rotvec_rate,
    turned,
)
from .operations import angle_between, between, inverse, multiply, power, rotate, slerp
from .outputs import (
    nearest_rotation,
    to_axis_angle,
    to_euler,
    to_gibbs,
    to_matrix,
    to_mrp,
    to_quat,
    to_rotvec,
    to_sixd,
)
from .poses import (
    Pose,
    from_dual_quat,
    pose_apply,
    pose_from,
    pose_inverse,
    pose_multiply,
    pose_power,
    pose_rotation,
    pose_slerp,
    pose_to_twist,
    pose_translation,
    to_dual_quat,
    twist_jacobian,
    twist_to_pose,
)
from .precision import Answer
from .rotation import (
    Rotation,
    from_axis_angle,
    from_euler,
    from_gibbs,
    from_matrix,
    from_mrp,
    from_quat,
    from_rotvec,
    from_sixd,
)
from .scaled_poses import ScaledPose, from_affine, pose_scale, to_scaled_matrix, with_scale
from .velocities import gibbs_omega, matrix_omega, mrp_omega, quat_omega, rotvec_omega

if TYPE_CHECKING:
    from . import papers
else:

    def __getattr__(name):
        """`papers` is imported on first use: no check needs it."""
        if name != "papers":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return importlib.import_module(".papers", __name__)


__all__ = [
    "Answer",
    "EulerFormula",
    "OracleError",
    "Pose",
    "Rotation",
    "ScaledPose",
    "about",
    "angle_between",
    "between",
    "chordal_mean",
    "euler_omega",
    "euler_rate",
    "from_affine",
    "from_axis_angle",
    "from_dual_quat",
    "from_euler",
    "from_gibbs",
    "from_matrix",
    "from_mrp",
    "from_quat",
    "from_rotvec",
    "from_sixd",
    "geodesic_mean",
    "gibbs_omega",
    "gibbs_rate",
    "integrate",
    "inverse",
    "linear_mean",
    "look",
    "look_at",
    "matrix_omega",
    "matrix_rate",
    "minus",
    "mrp_omega",
    "mrp_rate",
    "multiply",
    "nearest_rotation",
    "papers",
    "pose_apply",
    "pose_from",
    "pose_inverse",
    "pose_multiply",
    "pose_power",
    "pose_rotation",
    "pose_scale",
    "pose_slerp",
    "pose_to_twist",
    "pose_translation",
    "power",
    "quat_omega",
    "quat_rate",
    "rotate",
    "rotvec_jacobian",
    "rotvec_jacobian_inverse",
    "rotvec_omega",
    "rotvec_rate",
    "slerp",
    "to_axis_angle",
    "to_dual_quat",
    "to_euler",
    "to_gibbs",
    "to_matrix",
    "to_mrp",
    "to_quat",
    "to_rotvec",
    "to_scaled_matrix",
    "to_sixd",
    "turned",
    "twist_jacobian",
    "twist_to_pose",
    "with_scale",
]
