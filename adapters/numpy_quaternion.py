"""numpy-quaternion, called in batches."""
# mypy: ignore-errors

import numpy as np
import quaternion
from quaternion import as_float_array, as_quat_array

VERSION = quaternion.__version__


def quat_to_matrix(q):
    return quaternion.as_rotation_matrix(as_quat_array(q))


def quat_to_euler(q):
    return quaternion.as_euler_angles(as_quat_array(q))


def quat_to_rotvec(q):
    return quaternion.as_rotation_vector(as_quat_array(q))


def matrix_to_quat(m):
    return as_float_array(quaternion.from_rotation_matrix(m))


def matrix_to_quat__orthogonal(m):
    return as_float_array(quaternion.from_rotation_matrix(m, nonorthogonal=False))


def euler_to_quat(angles):
    return as_float_array(quaternion.from_euler_angles(angles))


def rotvec_to_quat(v):
    return as_float_array(quaternion.from_rotation_vector(v))


def quat_multiply(a, b):
    return as_float_array(as_quat_array(a) * as_quat_array(b))


def quat_inverse(q):
    return as_float_array(np.reciprocal(as_quat_array(q)))


def quat_inverse__conjugate(q):
    return as_float_array(np.conjugate(as_quat_array(q)))


def quat_slerp(a, b, t):
    return as_float_array(np.slerp_vectorized(as_quat_array(a), as_quat_array(b), t))


def quat_distance(a, b):
    return quaternion.rotation_intrinsic_distance(as_quat_array(a), as_quat_array(b))


def quat_normalise(q):
    return as_float_array(np.normalized(as_quat_array(q)))


# rotate_vectors would turn every vector of a batch by every quaternion.
BATCH = {name for name in dir() if "_to_" in name or name.startswith("quat_")}


def quat_rotate(q, v):
    return quaternion.rotate_vectors(as_quat_array(q), v)


_CALLS = {
    "quat_to_matrix": ["as_rotation_matrix", "as_quat_array"],
    "quat_to_euler": ["as_euler_angles", "as_quat_array"],
    "quat_to_rotvec": ["as_rotation_vector", "as_quat_array"],
    "matrix_to_quat": ["from_rotation_matrix"],
    "matrix_to_quat__orthogonal": ["from_rotation_matrix"],
    "euler_to_quat": ["from_euler_angles"],
    "rotvec_to_quat": ["from_rotation_vector"],
    "quat_multiply": ["as_quat_array", "quaternion.__mul__"],
    "quat_inverse": ["quaternion.reciprocal", "as_quat_array"],
    "quat_inverse__conjugate": ["quaternion.conjugate", "as_quat_array"],
    "quat_distance": ["rotation_intrinsic_distance", "as_quat_array"],
    "quat_normalise": ["quaternion.normalized", "as_quat_array"],
    "quat_rotate": ["rotate_vectors", "as_quat_array"],
}
CALLS = {name: [f"quaternion.{x}" for x in paths] for name, paths in _CALLS.items()}
