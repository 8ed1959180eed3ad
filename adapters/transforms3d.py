"""transforms3d."""
# mypy: ignore-errors

import transforms3d
from transforms3d import axangles, euler, quaternions, taitbryan

VERSION = transforms3d.__version__
_AXES = [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]
EULER_SEQUENCES = [frame + axes for frame in "sr" for axes in _AXES]


def quat_to_matrix(q):
    return quaternions.quat2mat(q)


def quat_to_euler(q, sequence):
    return euler.quat2euler(q, sequence)


def quat_to_axis_angle(q):
    return quaternions.quat2axangle(q)


def matrix_to_quat(m):
    return quaternions.mat2quat(m)


def matrix_to_euler(m, sequence):
    return euler.mat2euler(m, sequence)


def matrix_to_axis_angle(m):
    return axangles.mat2axangle(m)


def euler_to_quat(angles, sequence):
    return euler.euler2quat(*angles, sequence)


def euler_to_matrix(angles, sequence):
    return euler.euler2mat(*angles, sequence)


def euler_to_axis_angle(angles, sequence):
    return euler.euler2axangle(*angles, sequence)


def axis_angle_to_quat(axis, angle):
    return quaternions.axangle2quat(axis, angle)


def axis_angle_to_matrix(axis, angle):
    return axangles.axangle2mat(axis, angle)


def axis_angle_to_euler(axis, angle, sequence):
    return euler.axangle2euler(axis, angle, sequence)


def quat_multiply(a, b):
    return quaternions.qmult(a, b)


def quat_inverse(q):
    return quaternions.qinverse(q)


def quat_inverse__qconjugate(q):
    return quaternions.qconjugate(q)


def quat_rotate(q, v):
    return quaternions.rotate_vector(v, q)


def quat_to_euler__taitbryan(q):
    return taitbryan.quat2euler(q)


def matrix_to_euler__taitbryan(m):
    return taitbryan.mat2euler(m)


def euler_to_quat__taitbryan(angles):
    return taitbryan.euler2quat(*angles)


def euler_to_matrix__taitbryan(angles):
    return taitbryan.euler2mat(*angles)


def euler_to_axis_angle__taitbryan(angles):
    return taitbryan.euler2axangle(*angles)


def axis_angle_to_euler__taitbryan(axis, angle):
    return taitbryan.axangle2euler(axis, angle)


_CALLS = {
    "quat_to_matrix": ["quaternions.quat2mat"],
    "quat_to_euler": ["euler.quat2euler"],
    "quat_to_axis_angle": ["quaternions.quat2axangle"],
    "matrix_to_quat": ["quaternions.mat2quat"],
    "matrix_to_euler": ["euler.mat2euler"],
    "matrix_to_axis_angle": ["axangles.mat2axangle"],
    "euler_to_quat": ["euler.euler2quat"],
    "euler_to_matrix": ["euler.euler2mat"],
    "euler_to_axis_angle": ["euler.euler2axangle"],
    "axis_angle_to_quat": ["quaternions.axangle2quat"],
    "axis_angle_to_matrix": ["axangles.axangle2mat"],
    "axis_angle_to_euler": ["euler.axangle2euler"],
    "quat_multiply": ["quaternions.qmult"],
    "quat_inverse": ["quaternions.qinverse"],
    "quat_inverse__qconjugate": ["quaternions.qconjugate"],
    "quat_rotate": ["quaternions.rotate_vector"],
    "quat_to_euler__taitbryan": ["taitbryan.quat2euler"],
    "matrix_to_euler__taitbryan": ["taitbryan.mat2euler"],
    "euler_to_quat__taitbryan": ["taitbryan.euler2quat"],
    "euler_to_matrix__taitbryan": ["taitbryan.euler2mat"],
    "euler_to_axis_angle__taitbryan": ["taitbryan.euler2axangle"],
    "axis_angle_to_euler__taitbryan": ["taitbryan.axangle2euler"],
}
CALLS = {name: [f"transforms3d.{x}" for x in paths] for name, paths in _CALLS.items()}
