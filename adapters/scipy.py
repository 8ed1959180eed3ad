"""scipy.spatial.transform, called in batches."""
# mypy: ignore-errors

import scipy
from scipy.spatial import transform
from scipy.spatial.transform import Rotation, Slerp

VERSION = scipy.__version__
_AXES = [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]
EULER_SEQUENCES = _AXES + [axes.upper() for axes in _AXES]


def quat_to_matrix(q):
    return Rotation.from_quat(q).as_matrix()


def quat_to_euler(q, sequence):
    return Rotation.from_quat(q).as_euler(sequence)


def quat_to_rotvec(q):
    return Rotation.from_quat(q).as_rotvec()


def quat_to_mrp(q):
    return Rotation.from_quat(q).as_mrp()


def matrix_to_quat(m):
    return Rotation.from_matrix(m).as_quat()


def matrix_to_euler(m, sequence):
    return Rotation.from_matrix(m).as_euler(sequence)


def matrix_to_rotvec(m):
    return Rotation.from_matrix(m).as_rotvec()


def matrix_to_mrp(m):
    return Rotation.from_matrix(m).as_mrp()


def euler_to_quat(angles, sequence):
    return Rotation.from_euler(sequence, angles).as_quat()


def euler_to_matrix(angles, sequence):
    return Rotation.from_euler(sequence, angles).as_matrix()


def euler_to_rotvec(angles, sequence):
    return Rotation.from_euler(sequence, angles).as_rotvec()


def euler_to_mrp(angles, sequence):
    return Rotation.from_euler(sequence, angles).as_mrp()


def rotvec_to_quat(v):
    return Rotation.from_rotvec(v).as_quat()


def rotvec_to_matrix(v):
    return Rotation.from_rotvec(v).as_matrix()


def rotvec_to_euler(v, sequence):
    return Rotation.from_rotvec(v).as_euler(sequence)


def rotvec_to_mrp(v):
    return Rotation.from_rotvec(v).as_mrp()


def mrp_to_quat(p):
    return Rotation.from_mrp(p).as_quat()


def mrp_to_matrix(p):
    return Rotation.from_mrp(p).as_matrix()


def mrp_to_euler(p, sequence):
    return Rotation.from_mrp(p).as_euler(sequence)


def mrp_to_rotvec(p):
    return Rotation.from_mrp(p).as_rotvec()


def quat_multiply(a, b):
    return (Rotation.from_quat(a) * Rotation.from_quat(b)).as_quat()


def quat_inverse(q):
    return Rotation.from_quat(q).inv().as_quat()


def quat_rotate(q, v):
    return Rotation.from_quat(q).apply(v)


def quat_distance(a, b):
    return (Rotation.from_quat(a).inv() * Rotation.from_quat(b)).magnitude()


def quat_normalise(q):
    return Rotation.from_quat(q).as_quat()


def twist_to_pose(x):
    return transform.RigidTransform.from_exp_coords(x).as_matrix()


def pose_to_twist(t):
    return transform.RigidTransform.from_matrix(t).as_exp_coords()


def pose_multiply(a, b):
    first, second = map(transform.RigidTransform.from_matrix, (a, b))
    return (first * second).as_matrix()


def pose_inverse(t):
    return transform.RigidTransform.from_matrix(t).inv().as_matrix()


def pose_apply(t, point):
    return transform.RigidTransform.from_matrix(t).apply(point)


# What follows takes one set of rotations at a time.
BATCH = {name for name in dir() if "_to_" in name or name.startswith(("quat_", "pose_"))}


def quat_mean(qs):
    return Rotation.from_quat(qs).mean().as_quat()


def quat_slerp(a, b, t):
    return Slerp([0, 1], Rotation.from_quat([a, b]))(t).as_quat()


_CALLS = {
    "quat_to_matrix": ["Rotation.from_quat", "Rotation.as_matrix"],
    "quat_to_euler": ["Rotation.from_quat", "Rotation.as_euler"],
    "quat_to_rotvec": ["Rotation.from_quat", "Rotation.as_rotvec"],
    "quat_to_mrp": ["Rotation.from_quat", "Rotation.as_mrp"],
    "matrix_to_quat": ["Rotation.from_matrix", "Rotation.as_quat"],
    "matrix_to_euler": ["Rotation.from_matrix", "Rotation.as_euler"],
    "matrix_to_rotvec": ["Rotation.from_matrix", "Rotation.as_rotvec"],
    "matrix_to_mrp": ["Rotation.from_matrix", "Rotation.as_mrp"],
    "euler_to_quat": ["Rotation.from_euler", "Rotation.as_quat"],
    "euler_to_matrix": ["Rotation.from_euler", "Rotation.as_matrix"],
    "euler_to_rotvec": ["Rotation.from_euler", "Rotation.as_rotvec"],
    "euler_to_mrp": ["Rotation.from_euler", "Rotation.as_mrp"],
    "rotvec_to_quat": ["Rotation.from_rotvec", "Rotation.as_quat"],
    "rotvec_to_matrix": ["Rotation.from_rotvec", "Rotation.as_matrix"],
    "rotvec_to_euler": ["Rotation.from_rotvec", "Rotation.as_euler"],
    "rotvec_to_mrp": ["Rotation.from_rotvec", "Rotation.as_mrp"],
    "mrp_to_quat": ["Rotation.from_mrp", "Rotation.as_quat"],
    "mrp_to_matrix": ["Rotation.from_mrp", "Rotation.as_matrix"],
    "mrp_to_euler": ["Rotation.from_mrp", "Rotation.as_euler"],
    "mrp_to_rotvec": ["Rotation.from_mrp", "Rotation.as_rotvec"],
    "quat_multiply": ["Rotation.from_quat", "Rotation.__mul__", "Rotation.as_quat"],
    "quat_inverse": ["Rotation.from_quat", "Rotation.inv", "Rotation.as_quat"],
    "quat_rotate": ["Rotation.from_quat", "Rotation.apply"],
    "quat_distance": [
        "Rotation.from_quat",
        "Rotation.inv",
        "Rotation.__mul__",
        "Rotation.magnitude",
    ],
    "twist_to_pose": ["RigidTransform.from_exp_coords", "RigidTransform.as_matrix"],
    "pose_to_twist": ["RigidTransform.from_matrix", "RigidTransform.as_exp_coords"],
    "pose_inverse": [
        "RigidTransform.from_matrix",
        "RigidTransform.inv",
        "RigidTransform.as_matrix",
    ],
    "pose_apply": ["RigidTransform.from_matrix", "RigidTransform.apply"],
    "quat_mean": ["Rotation.from_quat", "Rotation.mean", "Rotation.as_quat"],
    "quat_slerp": ["Slerp", "Rotation.from_quat", "Rotation.as_quat"],
}
CALLS = {name: [f"scipy.spatial.transform.{x}" for x in paths] for name, paths in _CALLS.items()}
