"""Kamman, "Conversion of Direction Cosines to Euler Parameters", after Baruh (1999).

Its methods in float64, with no guard that the notes do not have.
"""
# mypy: ignore-errors

import numpy as np

CONVENTIONS = {"quat": "xyzw", "matrix": "passive", "axis_angle": "deg", "float": "float64"}


def axis_angle_to_quat(axis, angle):
    """Examples, part (a)."""
    half = np.radians(angle) / 2
    return [*(axis * np.sin(half)), np.cos(half)]


def quat_to_matrix(q):
    """The matrix [R]."""
    e1, e2, e3, e4 = q
    return [
        [e1**2 - e2**2 - e3**2 + e4**2, 2 * (e1 * e2 + e3 * e4), 2 * (e1 * e3 - e2 * e4)],
        [2 * (e1 * e2 - e3 * e4), -(e1**2) + e2**2 - e3**2 + e4**2, 2 * (e2 * e3 + e1 * e4)],
        [2 * (e1 * e3 + e2 * e4), 2 * (e2 * e3 - e1 * e4), -(e1**2) - e2**2 + e3**2 + e4**2],
    ]


def _differences(m):
    """Eqs. (4), (3), (2): 4 e1 e4, 4 e2 e4, 4 e3 e4."""
    return np.array([m[1, 2] - m[2, 1], m[2, 0] - m[0, 2], m[0, 1] - m[1, 0]])


def matrix_to_quat__trace(m):
    """The first procedure, Eqs. (1)-(4)."""
    e4 = np.sqrt(m[0, 0] + m[1, 1] + m[2, 2] + 1) / 2
    return [*(_differences(m) / (4 * e4)), e4]


def matrix_to_quat(m):
    """The second procedure: the largest of Eqs. (5)-(8), then Eqs. (2)-(4) as in example 2."""
    r11, r22, r33 = m.diagonal()
    squares = [r11 - r22 - r33 + 1, -r11 + r22 - r33 + 1, -r11 - r22 + r33 + 1, r11 + r22 + r33 + 1]
    n, differences = np.argmax(squares), _differences(m)
    largest = np.sqrt(squares[n]) / 2
    e4 = largest if n == 3 else differences[n] / (4 * largest)
    e = [*(differences / (4 * e4)), e4]
    e[n] = largest
    return e


def quat_to_axis_angle(q):
    """Examples, part (d), with the positive angle. The other solution is its exact negative."""
    theta = 2 * np.arccos(q[3])
    return q[:3] / np.sin(theta / 2), np.degrees(theta)
