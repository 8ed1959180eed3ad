"""Hughes, "Quaternion to Euler Angle Conversion for Arbitrary Rotation Sequence Using Geometric
Methods".

Its methods in float64, with no guard that the paper does not have.
"""
# mypy: ignore-errors

import numpy as np

EULER_SEQUENCES = {
    a + b + c: f"{a}{b}{c},intrinsic,deg"
    for a in "123"
    for b in "123"
    for c in "123"
    if a != b != c
}
CONVENTIONS = {
    "quat": "xyzw",
    "axis_angle": "deg",
    "float": "float64",
    "quat_rotate__transform": {"quat": "xyzw,passive"},
}


def _unit(index):
    return np.eye(3)[index]


def _turn(axis, radians):
    return [*(axis * np.sin(radians / 2)), np.cos(radians / 2)]


def axis_angle_to_quat(axis, angle):
    """Eq. (2)."""
    return _turn(axis, np.radians(angle))


def quat_multiply(a, b):
    """Fig. 3."""
    (a1, a2, a3, a4), (b1, b2, b3, b4) = a, b
    return [
        a4 * b1 + a1 * b4 + a2 * b3 - a3 * b2,
        a4 * b2 + a2 * b4 + a3 * b1 - a1 * b3,
        a4 * b3 + a3 * b4 + a1 * b2 - a2 * b1,
        a4 * b4 - a1 * b1 - a2 * b2 - a3 * b3,
    ]


def quat_inverse(q):
    """Eq. (13), first form."""
    return [-q[0], -q[1], -q[2], q[3]]


def quat_inverse__second_form(q):
    """Eq. (13), second form."""
    return [q[0], q[1], q[2], -q[3]]


def quat_rotate(q, v):
    """Eq. (15)."""
    return quat_multiply(quat_multiply(q, [*v, 0]), quat_inverse(q))[:3]


def quat_rotate__transform(q, v):
    """After Fig. 4: the change of frame, which is Eq. (15) with the conjugate."""
    return quat_rotate(quat_inverse(q), v)


def _indices(sequence):
    """i1, i2, i3, counted from 0."""
    return [int(digit) - 1 for digit in sequence]


def _first_two_angles(v3rot, i1, i2, i3):
    """Eqs. (22)-(29)."""
    along, after, last = v3rot[i1], v3rot[(i1 + 1) % 3], v3rot[(i1 + 2) % 3]
    circular, repeated = i2 == (i1 + 1) % 3, i1 == i3
    if not circular and repeated:
        return np.arctan2(last, after), np.arccos(along)
    if not circular:
        return np.arctan2(last, after), -np.arcsin(along)
    if repeated:
        return np.arctan2(after, -last), np.arccos(along)
    return np.arctan2(-after, last), np.arcsin(along)


def _dot(u, v):
    """Written out, since the last bit of a library's sum may differ between machines."""
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _cross(u, v):
    return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]


def quat_to_euler(q, sequence):
    """Eqs. (16)-(42)."""
    i1, i2, i3 = _indices(sequence)
    v3rot = quat_rotate(q, _unit(i3))
    theta1, theta2 = _first_two_angles(v3rot, i1, i2, i3)
    q12 = quat_multiply(_turn(_unit(i1), theta1), _turn(_unit(i2), theta2))
    v3n = _unit((i3 + 1) % 3)
    v3n12, v3ng = quat_rotate(q12, v3n), quat_rotate(q, v3n)
    m = _dot(_cross(v3n12, v3ng), v3rot)
    return np.degrees([theta1, theta2, np.sign(m) * np.arccos(_dot(v3n12, v3ng))])


def euler_to_quat(angles, sequence):
    """The companion function: the product of three turns."""
    q1, q2, q3 = map(_turn, map(_unit, _indices(sequence)), np.radians(angles))
    return quat_multiply(quat_multiply(q1, q2), q3)
