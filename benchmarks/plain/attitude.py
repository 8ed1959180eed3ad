"""Sound, but for `quat2rpy` at gimbal lock and `rotvec2quat` for tiny turns."""

import math

import numpy as np


def quat_conj(q):
    return np.array([q[0], -q[1], -q[2], -q[3]])


def quat_mul(a, b):
    w = a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]
    x = a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2]
    y = a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1]
    z = a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0]
    return np.array([w, x, y, z])


def quat2mat(q):
    w, x, y, z = q
    s = 2 / (w * w + x * x + y * y + z * z)
    rows = [
        [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
        [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
        [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
    ]
    return np.array(rows)


def rotate_vector(q, v):
    return quat2mat(q) @ v


def quat2rpy(q, degrees=False):
    w, x, y, z = q
    roll = math.atan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z)
    pitch = np.arcsin(2 * (w * y - x * z) / (w * w + x * x + y * y + z * z))
    yaw = math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
    return np.degrees([roll, pitch, yaw]) if degrees else np.array([roll, pitch, yaw])


def euler2quat(angles, order="zyx"):
    if order not in ("zyx", "xyz"):
        raise ValueError("unknown order")
    q = np.array([1.0, 0, 0, 0])
    for axis, angle in zip(order, angles, strict=True):
        turn = np.array([math.cos(angle / 2), 0, 0, 0])
        turn["wxyz".index(axis)] = math.sin(angle / 2)
        q = quat_mul(q, turn)
    return q


def rotvec2quat(v):
    angle = math.hypot(*v)
    if angle < 1e-5:
        return np.array([1.0, 0, 0, 0])
    return np.array([math.cos(angle / 2), *(v * math.sin(angle / 2) / angle)])
