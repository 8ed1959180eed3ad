"""A sound float64 implementation: wxyz, active, radians; Euler angles are intrinsic z-y-x."""

import math
from functools import reduce

import numpy as np


def unit(v):
    return np.asarray(v, float) / math.hypot(*v)


def quat_multiply(a, b):
    (aw, ax, ay, az), (bw, bx, by, bz) = a, b
    return np.array(
        [
            aw * bw - ax * bx - ay * by - az * bz,
            aw * bx + ax * bw + ay * bz - az * by,
            aw * by - ax * bz + ay * bw + az * bx,
            aw * bz + ax * by - ay * bx + az * bw,
        ]
    )


def quat_inverse(q):
    return np.array([q[0], -q[1], -q[2], -q[3]])


def quat_rotate(q, v):
    return quat_to_matrix(q) @ v


def quat_to_matrix(q):
    w, x, y, z = unit(q).tolist()
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
        ]
    )


def outer_product(m):
    """4 q q^T."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = m.tolist()
    return [
        [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
        [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
        [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
        [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
    ]


def largest_branch(outer):
    return max(range(4), key=lambda n: outer[n][n])


def matrix_to_quat(m):
    """Shepperd's method."""
    outer = outer_product(m)
    return unit(outer[largest_branch(outer)])


def turn(axis, angle):
    q = [math.cos(angle / 2), 0.0, 0.0, 0.0]
    q[1 + axis] = math.sin(angle / 2)
    return q


def turns_to_quat(axes, angles):
    return reduce(quat_multiply, map(turn, axes, angles))


def quat_to_turns(q, axes):
    """The angles of R_i R_j R_k, from half-angle sums; valid at gimbal lock without a branch."""
    i, j, last = axes
    parity = 1 if (j - i) % 3 == 1 else -1
    a, b, c, d = q[0], q[1 + i], q[1 + j], parity * q[4 - i - j]
    if last != i:
        a, b, c, d = a + c, b + d, a - c, b - d
    total, difference = math.atan2(b, a), math.atan2(d, c)
    middle = 2 * math.atan2(math.hypot(c, d), math.hypot(a, b))
    if last == i:
        return [total + difference, middle, total - difference]
    return [total + difference, math.pi / 2 - middle, parity * (total - difference)]


def euler_to_quat(angles):
    return turns_to_quat((2, 1, 0), angles)


def quat_to_euler(q):
    return [math.remainder(angle, math.tau) for angle in quat_to_turns(q, (2, 1, 0))]


def axis_angle_to_quat(axis, angle):
    return np.array([math.cos(angle / 2), *(unit(axis) * math.sin(angle / 2))])


def quat_to_axis_angle(q):
    w, *vector = q if q[0] >= 0 else -np.asarray(q)
    sine = math.hypot(*vector)
    return (unit(vector) if sine else np.array([1.0, 0, 0])), 2 * math.atan2(sine, w)


def rotvec_to_quat(v):
    angle = math.hypot(*v)
    return axis_angle_to_quat(v, angle) if angle else np.array([1.0, 0, 0, 0])


def quat_to_rotvec(q):
    axis, angle = quat_to_axis_angle(q)
    return axis * angle


def mrp_to_quat(p):
    square = p @ p
    return np.array([1 - square, *(2 * p)]) / (1 + square)


def quat_to_mrp(q):
    q = unit(q) if q[0] >= 0 else -unit(q)
    return q[1:] / (1 + q[0])


def quat_slerp(a, b, t):
    return quat_multiply(a, rotvec_to_quat(t * quat_to_rotvec(quat_multiply(quat_inverse(a), b))))


def cross(a, b):
    return quat_multiply([0, *a], [0, *b])[1:]


def perpendicular(u):
    return unit(cross(u, np.eye(3)[np.argmin(np.abs(u))]))


def quat_between(u, v):
    total = u + v
    axis = cross(u, total)
    if math.hypot(*axis) < 1e-14 and u @ v < 0:
        return np.array([0.0, *perpendicular(u)])
    return unit([total @ total / 2, *axis])
