"""pyquaternion."""
# mypy: ignore-errors

from importlib.metadata import version

from pyquaternion import Quaternion

VERSION = version("pyquaternion")


def quat_to_matrix(q):
    return Quaternion(q).rotation_matrix


def quat_to_euler__yaw_pitch_roll(q):
    return Quaternion(q).yaw_pitch_roll


def quat_to_axis_angle(q):
    rotation = Quaternion(q)
    return rotation.axis, rotation.angle


def matrix_to_quat(m):
    return Quaternion(matrix=m).elements


def axis_angle_to_quat(axis, angle):
    return Quaternion(axis=axis, angle=angle).elements


def quat_multiply(a, b):
    return (Quaternion(a) * Quaternion(b)).elements


def quat_inverse(q):
    return Quaternion(q).inverse.elements


def quat_inverse__conjugate(q):
    return Quaternion(q).conjugate.elements


def quat_rotate(q, v):
    return Quaternion(q).rotate(v)


def quat_slerp__slerp(a, b, t):
    start, end = Quaternion(a), Quaternion(b)
    between = Quaternion.slerp(start, end, t)
    if a.flags.writeable:  # the objects are copies, so pass on what slerp did to them
        a[:], b[:] = start.elements, end.elements
    return between.elements


def quat_normalise(q):
    return Quaternion(q).normalised.elements


_CALLS = {
    "quat_to_matrix": ["Quaternion.rotation_matrix"],
    "quat_to_euler__yaw_pitch_roll": ["Quaternion.yaw_pitch_roll"],
    "quat_to_axis_angle": ["Quaternion.axis", "Quaternion.angle"],
    "matrix_to_quat": ["Quaternion"],
    "axis_angle_to_quat": ["Quaternion"],
    "quat_multiply": ["Quaternion.__mul__"],
    "quat_inverse": ["Quaternion.inverse"],
    "quat_inverse__conjugate": ["Quaternion.conjugate"],
    "quat_rotate": ["Quaternion.rotate"],
    "quat_slerp__slerp": ["Quaternion.slerp"],
    "quat_normalise": ["Quaternion.normalised"],
}
CALLS = {name: [f"pyquaternion.{x}" for x in paths] for name, paths in _CALLS.items()}
