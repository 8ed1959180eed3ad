"""Corduneanu, "Expressions of Euler Angles as Functions of the Directional Cosines of
Three-Orthogonal Axes in Rigid Body Kinematics - I" (2019).

Its methods in float64, with no guard that the paper does not have. The angles are psi, theta, phi.
"""
# mypy: ignore-errors

import numpy as np

CONVENTIONS = {"matrix": "passive", "euler": "Rz(a0)Rx(a1)Rz(-a2),deg", "float": "float64"}


def euler_to_matrix(angles):
    """Eq. (13)."""
    c_psi, c_theta, c_phi = np.cos(np.radians(angles))
    s_psi, s_theta, s_phi = np.sin(np.radians(angles))
    return [
        [
            c_phi * c_psi + s_phi * s_psi * c_theta,
            c_phi * s_psi - s_phi * c_psi * c_theta,
            -s_phi * s_theta,
        ],
        [
            s_phi * c_psi - c_phi * s_psi * c_theta,
            s_phi * s_psi + c_phi * c_psi * c_theta,
            c_phi * s_theta,
        ],
        [s_psi * s_theta, -c_psi * s_theta, c_theta],
    ]


def _angle(cosine, sine):
    """In degrees, from 0 to 360."""
    return np.degrees(np.arctan2(sine, cosine)) % 360


def matrix_to_euler(m):
    """Eqs. (34)-(36), from six cosines."""
    (a11, a12, a13), (a21, a22, a23), _ = m
    root = np.sqrt(a13**2 + a23**2)
    psi = _angle((a11 * a23 - a21 * a13) / root, (a12 * a23 - a22 * a13) / root)
    return [psi, np.degrees(np.arccos(a11 * a22 - a21 * a12)), _angle(a23 / root, -a13 / root)]


def matrix_to_euler__five_cosines(m):
    """Eq. (37)."""
    (_, _, a13), (_, _, a23), (a31, a32, a33) = m
    root = np.sqrt(1 - a33**2)
    psi, phi = _angle(-a32 / root, a31 / root), _angle(a23 / root, -a13 / root)
    return [psi, np.degrees(np.arccos(a33)), phi]
