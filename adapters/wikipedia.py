"""Wikipedia, "Conversion between quaternions and Euler angles" (an old revision).

Its methods in float64, with no guard that the page does not have. The angles are roll, pitch, yaw.
"""
# mypy: ignore-errors

import numpy as np

CONVENTIONS = {
    "quat": "wxyz",
    "matrix": "active",
    "euler": "xyz,extrinsic",
    "axis_angle": "rad",
    "float": "float64",
}


def axis_angle_to_quat(axis, angle):
    """Section "Definition". The axis holds the direction cosines."""
    return [np.cos(angle / 2), *(np.sin(angle / 2) * axis)]


def quat_to_matrix(q):
    """The homogeneous expression, which the page prefers."""
    q0, q1, q2, q3 = q
    return [
        [q0**2 + q1**2 - q2**2 - q3**2, 2 * (q1 * q2 - q0 * q3), 2 * (q0 * q2 + q1 * q3)],
        [2 * (q1 * q2 + q0 * q3), q0**2 - q1**2 + q2**2 - q3**2, 2 * (q2 * q3 - q0 * q1)],
        [2 * (q1 * q3 - q0 * q2), 2 * (q0 * q1 + q2 * q3), q0**2 - q1**2 - q2**2 + q3**2],
    ]


def quat_to_matrix__inhomogeneous(q):
    q0, q1, q2, q3 = q
    return [
        [1 - 2 * (q2**2 + q3**2), 2 * (q1 * q2 - q0 * q3), 2 * (q0 * q2 + q1 * q3)],
        [2 * (q1 * q2 + q0 * q3), 1 - 2 * (q1**2 + q3**2), 2 * (q2 * q3 - q0 * q1)],
        [2 * (q1 * q3 - q0 * q2), 2 * (q0 * q1 + q2 * q3), 1 - 2 * (q1**2 + q2**2)],
    ]


def euler_to_matrix(angles):
    """The direction cosine matrix of the body 3-2-1 sequence."""
    (c_phi, c_theta, c_psi), (s_phi, s_theta, s_psi) = np.cos(angles), np.sin(angles)
    return [
        [
            c_theta * c_psi,
            -c_phi * s_psi + s_phi * s_theta * c_psi,
            s_phi * s_psi + c_phi * s_theta * c_psi,
        ],
        [
            c_theta * s_psi,
            c_phi * c_psi + s_phi * s_theta * s_psi,
            -s_phi * c_psi + c_phi * s_theta * s_psi,
        ],
        [-s_theta, s_phi * c_theta, c_phi * c_theta],
    ]


def euler_to_quat(angles):
    """Section "Conversion"."""
    (c_phi, c_theta, c_psi), (s_phi, s_theta, s_psi) = np.cos(angles / 2), np.sin(angles / 2)
    return [
        c_phi * c_theta * c_psi + s_phi * s_theta * s_psi,
        s_phi * c_theta * c_psi - c_phi * s_theta * s_psi,
        c_phi * s_theta * c_psi + s_phi * c_theta * s_psi,
        c_phi * c_theta * s_psi - s_phi * s_theta * c_psi,
    ]


def quat_to_euler(q):
    """The atan2 form."""
    q0, q1, q2, q3 = q
    return [
        np.arctan2(2 * (q0 * q1 + q2 * q3), 1 - 2 * (q1**2 + q2**2)),
        np.arcsin(2 * (q0 * q2 - q3 * q1)),
        np.arctan2(2 * (q0 * q3 + q1 * q2), 1 - 2 * (q2**2 + q3**2)),
    ]


def quat_to_euler__arctan(q):
    """The arctan form, which the page says does not reach every orientation."""
    q0, q1, q2, q3 = q
    return [
        np.arctan(2 * (q0 * q1 + q2 * q3) / (1 - 2 * (q1**2 + q2**2))),
        np.arcsin(2 * (q0 * q2 - q3 * q1)),
        np.arctan(2 * (q0 * q3 + q1 * q2) / (1 - 2 * (q2**2 + q3**2))),
    ]
