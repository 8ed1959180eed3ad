"""SciPy's rotations on JAX arrays, so that their gradients are judged too."""

import os

os.environ["SCIPY_ARRAY_API"] = "1"  # SciPy reads it when it is imported

from scipy.spatial.transform import Rotation

ARRAYS = "jax"
BATCH = True


def quat_to_matrix(q):
    return Rotation.from_quat(q).as_matrix()


def matrix_to_quat(m):
    return Rotation.from_matrix(m).as_quat()


def rotvec_to_quat(v):
    return Rotation.from_rotvec(v).as_quat()


def quat_to_rotvec(q):
    return Rotation.from_quat(q).as_rotvec()
