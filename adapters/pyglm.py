"""PyGLM, in its float32 and float64 types."""
# mypy: ignore-errors

from importlib.metadata import version

import glm  # `from pyglm import glm` exists only in recent releases

VERSION = version("pyglm")


def _wxyz(q):
    """In the order in which the constructor takes them."""
    return q.w, q.x, q.y, q.z


def _rows(m):
    """GLM indexes a matrix by column first."""
    return [[m[column][row] for column in range(3)] for row in range(3)]


def quat_to_matrix__float32(q):
    return _rows(glm.mat3_cast(glm.quat(*q.tolist())))


def quat_to_euler__eulerAngles_float32(q):
    return list(glm.eulerAngles(glm.quat(*q.tolist())))


def quat_to_axis_angle__float32(q):
    rotation = glm.quat(*q.tolist())
    return list(glm.axis(rotation)), glm.angle(rotation)


def matrix_to_quat__float32(m):
    return _wxyz(glm.quat_cast(glm.mat3(*m.flatten("F").tolist())))


def euler_to_quat__float32(angles):
    return _wxyz(glm.quat(glm.vec3(*angles.tolist())))


def axis_angle_to_quat__float32(axis, angle):
    return _wxyz(glm.angleAxis(angle, glm.vec3(*axis.tolist())))


def axis_angle_to_matrix__float32(axis, angle):
    return _rows(glm.rotate(glm.mat4(), angle, glm.vec3(*axis.tolist())))


def quat_multiply__float32(a, b):
    return _wxyz(glm.quat(*a.tolist()) * glm.quat(*b.tolist()))


def quat_inverse__float32(q):
    return _wxyz(glm.inverse(glm.quat(*q.tolist())))


def quat_rotate__float32(q, v):
    return list(glm.quat(*q.tolist()) * glm.vec3(*v.tolist()))


def quat_slerp__float32(a, b, t):
    return _wxyz(glm.slerp(glm.quat(*a.tolist()), glm.quat(*b.tolist()), t))


def quat_between__float32(u, v):
    return _wxyz(glm.quat(glm.vec3(*u.tolist()), glm.vec3(*v.tolist())))


def quat_to_matrix__float64(q):
    return _rows(glm.mat3_cast(glm.dquat(*q.tolist())))


def quat_to_euler__eulerAngles_float64(q):
    return list(glm.eulerAngles(glm.dquat(*q.tolist())))


def quat_to_axis_angle__float64(q):
    rotation = glm.dquat(*q.tolist())
    return list(glm.axis(rotation)), glm.angle(rotation)


def matrix_to_quat__float64(m):
    return _wxyz(glm.quat_cast(glm.dmat3(*m.flatten("F").tolist())))


def euler_to_quat__float64(angles):
    return _wxyz(glm.dquat(glm.dvec3(*angles.tolist())))


def axis_angle_to_quat__float64(axis, angle):
    return _wxyz(glm.angleAxis(angle, glm.dvec3(*axis.tolist())))


def axis_angle_to_matrix__float64(axis, angle):
    return _rows(glm.rotate(glm.dmat4(), angle, glm.dvec3(*axis.tolist())))


def quat_multiply__float64(a, b):
    return _wxyz(glm.dquat(*a.tolist()) * glm.dquat(*b.tolist()))


def quat_inverse__float64(q):
    return _wxyz(glm.inverse(glm.dquat(*q.tolist())))


def quat_rotate__float64(q, v):
    return list(glm.dquat(*q.tolist()) * glm.dvec3(*v.tolist()))


def quat_slerp__float64(a, b, t):
    return _wxyz(glm.slerp(glm.dquat(*a.tolist()), glm.dquat(*b.tolist()), t))


def quat_between__float64(u, v):
    return _wxyz(glm.dquat(glm.dvec3(*u.tolist()), glm.dvec3(*v.tolist())))


def quat_normalise__float32(q):
    return _wxyz(glm.normalize(glm.quat(*q.tolist())))


def quat_normalise__float64(q):
    return _wxyz(glm.normalize(glm.dquat(*q.tolist())))


_CALLS = {
    "quat_to_matrix__float32": ["mat3_cast"],
    "quat_to_euler__eulerAngles_float32": ["eulerAngles"],
    "quat_to_axis_angle__float32": ["axis", "angle"],
    "matrix_to_quat__float32": ["quat_cast"],
    "euler_to_quat__float32": ["quat"],
    "axis_angle_to_quat__float32": ["angleAxis"],
    "axis_angle_to_matrix__float32": ["rotate"],
    "quat_multiply__float32": ["quat.__mul__"],
    "quat_inverse__float32": ["inverse"],
    "quat_rotate__float32": ["quat.__mul__"],
    "quat_slerp__float32": ["slerp"],
    "quat_to_matrix__float64": ["mat3_cast"],
    "quat_to_euler__eulerAngles_float64": ["eulerAngles"],
    "quat_to_axis_angle__float64": ["axis", "angle"],
    "matrix_to_quat__float64": ["quat_cast"],
    "euler_to_quat__float64": ["dquat"],
    "axis_angle_to_quat__float64": ["angleAxis"],
    "axis_angle_to_matrix__float64": ["rotate"],
    "quat_multiply__float64": ["dquat.__mul__"],
    "quat_inverse__float64": ["inverse"],
    "quat_rotate__float64": ["dquat.__mul__"],
    "quat_slerp__float64": ["slerp"],
    "quat_normalise__float32": ["normalize"],
    "quat_normalise__float64": ["normalize"],
}
CALLS = {name: [f"glm.{x}" for x in paths] for name, paths in _CALLS.items()}
