"""AHRS: common.orientation, and the classes Quaternion, DCM and QuaternionArray."""
# mypy: ignore-errors

from importlib.metadata import version

import numpy as np
from ahrs import DCM, Quaternion, QuaternionArray
from ahrs.common import orientation, quaternion
from ahrs.utils import metrics

VERSION = version("ahrs")
EULER_SEQUENCES = [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]


def quat_to_matrix__q2R(q):
    return orientation.q2R(q)


def quat_to_matrix__q2R_version2(q):
    return orientation.q2R(q, version=2)


def quat_to_matrix__to_DCM(q):
    return Quaternion(q).to_DCM()


def quat_to_matrix__from_quaternion(q):
    return DCM.from_quaternion(q)


def quat_to_euler__q2euler(q):
    return orientation.q2euler(q)


def quat_to_euler__q2rpy(q):
    return orientation.q2rpy(q)


def quat_to_euler__to_angles(q):
    return Quaternion(q).to_angles()


def quat_to_axis_angle__quat2axang(q):
    return orientation.quat2axang(q)


def quat_to_axis_angle__to_axang(q):
    return Quaternion(q).to_axang()


def matrix_to_quat__dcm2quat(m):
    return orientation.dcm2quat(m)


def matrix_to_quat__chiaverini(m):
    return orientation.chiaverini(m)


def matrix_to_quat__hughes(m):
    return orientation.hughes(m)


def matrix_to_quat__itzhack(m):
    return orientation.itzhack(m)


def matrix_to_quat__sarabandi(m):
    return orientation.sarabandi(m)


def matrix_to_quat__shepperd(m):
    return orientation.shepperd(m)


def matrix_to_euler__to_rpy(m):
    return DCM(m).to_rpy()


def matrix_to_axis_angle__to_axisangle(m):
    return DCM(m).to_axisangle()


def matrix_to_rotvec__log(m):
    skew = DCM(m).log
    return skew[2, 1], skew[0, 2], skew[1, 0]


def euler_to_quat__rpy2q(angles):
    return orientation.rpy2q(angles)


def euler_to_quat__from_rpy(angles):
    return Quaternion(rpy=angles).to_array()


def euler_to_matrix__DCM_rpy(angles):
    return DCM(rpy=angles).A


def euler_to_matrix__DCM_euler(angles, sequence):
    return DCM(euler=(sequence, angles)).A


def axis_angle_to_quat__axang2quat(axis, angle):
    return orientation.axang2quat(axis, angle)


def axis_angle_to_matrix__from_axisangle(axis, angle):
    return DCM().from_axisangle(axis, angle)


def quat_multiply__q_prod(a, b):
    return orientation.q_prod(a, b)


def quat_multiply__product(a, b):
    return Quaternion(a).product(b)


def quat_inverse__q_conj(q):
    return orientation.q_conj(q)


def quat_inverse__inverse(q):
    return Quaternion(q).inverse


def quat_rotate__q_rot(q, v):
    return orientation.q_rot(q, v)


def quat_rotate__rotate(q, v):
    return Quaternion(q).rotate(v)


def quat_slerp__orientation_slerp(a, b, t):
    return orientation.slerp(a, b, np.array([t]))


def quat_slerp__quaternion_slerp(a, b, t):
    return quaternion.slerp(a, b, np.array([t]))


def quat_distance__qad(a, b):
    return metrics.qad(a, b)


def quat_distance__qcip(a, b):
    return metrics.qcip(a, b)


def quat_normalise__q_norm(q):
    return orientation.q_norm(q)


def matrix_inverse__inv(m):
    return DCM(m).inv


def quat_to_matrix__q2R_batch(q):
    return orientation.q2R(q)


def quat_to_matrix__to_DCM_batch(q):
    return QuaternionArray(q).to_DCM()


def quat_to_euler__to_angles_batch(q):
    return QuaternionArray(q).to_angles()


def matrix_to_quat__chiaverini_batch(m):
    return orientation.chiaverini(m)


def matrix_to_quat__hughes_batch(m):
    return orientation.hughes(m)


def euler_to_quat__from_rpy_batch(angles):
    return QuaternionArray(rpy=angles).to_array()


BATCH = {name for name in dir() if name.endswith("_batch")}


_CALLS = {
    "quat_to_matrix__q2R": ["common.orientation.q2R"],
    "quat_to_matrix__q2R_version2": ["common.orientation.q2R"],
    "quat_to_matrix__to_DCM": ["Quaternion.to_DCM"],
    "quat_to_matrix__from_quaternion": ["DCM.from_quaternion"],
    "quat_to_euler__q2euler": ["common.orientation.q2euler"],
    "quat_to_euler__q2rpy": ["common.orientation.q2rpy"],
    "quat_to_euler__to_angles": ["Quaternion.to_angles"],
    "quat_to_axis_angle__quat2axang": ["common.orientation.quat2axang"],
    "quat_to_axis_angle__to_axang": ["Quaternion.to_axang"],
    "matrix_to_quat__dcm2quat": ["common.orientation.dcm2quat"],
    "matrix_to_quat__chiaverini": ["common.orientation.chiaverini"],
    "matrix_to_quat__hughes": ["common.orientation.hughes"],
    "matrix_to_quat__itzhack": ["common.orientation.itzhack"],
    "matrix_to_quat__sarabandi": ["common.orientation.sarabandi"],
    "matrix_to_quat__shepperd": ["common.orientation.shepperd"],
    "matrix_to_euler__to_rpy": ["DCM.to_rpy"],
    "matrix_to_axis_angle__to_axisangle": ["DCM.to_axisangle"],
    "matrix_to_rotvec__log": ["DCM.log"],
    "euler_to_quat__rpy2q": ["common.orientation.rpy2q"],
    "euler_to_quat__from_rpy": ["Quaternion"],
    "euler_to_matrix__DCM_rpy": ["DCM"],
    "euler_to_matrix__DCM_euler": ["DCM"],
    "axis_angle_to_quat__axang2quat": ["common.orientation.axang2quat"],
    "axis_angle_to_matrix__from_axisangle": ["DCM.from_axisangle"],
    "quat_multiply__q_prod": ["common.orientation.q_prod"],
    "quat_multiply__product": ["Quaternion.product"],
    "quat_inverse__q_conj": ["common.orientation.q_conj"],
    "quat_inverse__inverse": ["Quaternion.inverse"],
    "quat_rotate__q_rot": ["common.orientation.q_rot"],
    "quat_rotate__rotate": ["Quaternion.rotate"],
    "quat_slerp__orientation_slerp": ["common.orientation.slerp"],
    "quat_slerp__quaternion_slerp": ["common.quaternion.slerp"],
    "quat_distance__qad": ["utils.qad"],
    "quat_distance__qcip": ["utils.qcip"],
    "quat_normalise__q_norm": ["common.orientation.q_norm"],
    "matrix_inverse__inv": ["DCM.inv"],
    "quat_to_matrix__q2R_batch": ["common.orientation.q2R"],
    "quat_to_matrix__to_DCM_batch": ["QuaternionArray.to_DCM"],
    "quat_to_euler__to_angles_batch": ["QuaternionArray.to_angles"],
    "matrix_to_quat__chiaverini_batch": ["common.orientation.chiaverini"],
    "matrix_to_quat__hughes_batch": ["common.orientation.hughes"],
    "euler_to_quat__from_rpy_batch": ["QuaternionArray"],
}
CALLS = {name: [f"ahrs.{x}" for x in paths] for name, paths in _CALLS.items()}
