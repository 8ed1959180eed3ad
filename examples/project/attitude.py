"""Attitude of a small drone. Quaternions are w, x, y, z; matrices turn body axes into the world."""

import numpy as np


def rotation_matrix(q):
    w, x, y, z = q / np.linalg.norm(q)
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
        ]
    )


def compose(a, b):
    """First b, then a."""
    vector = a[0] * b[1:] + b[0] * a[1:] + np.cross(a[1:], b[1:])
    return np.array([a[0] * b[0] - a[1:] @ b[1:], *vector])


def from_yaw_pitch_roll(yaw, pitch, roll):
    cy, cp, cr = np.cos([yaw / 2, pitch / 2, roll / 2])
    sy, sp, sr = np.sin([yaw / 2, pitch / 2, roll / 2])
    return np.array(
        [
            cy * cp * cr + sy * sp * sr,
            cy * cp * sr - sy * sp * cr,
            cy * sp * cr + sy * cp * sr,
            sy * cp * cr - cy * sp * sr,
        ]
    )


def yaw_pitch_roll(q):
    """For the pilot's display. With the nose all but vertical, roll is shown as zero."""
    m = rotation_matrix(q)
    level = np.hypot(m[0, 0], m[1, 0])
    pitch = np.arctan2(-m[2, 0], level)
    if level < 1e-4:
        return np.arctan2(-m[0, 1], m[1, 1]), pitch, 0.0
    return np.arctan2(m[1, 0], m[0, 0]), pitch, np.arctan2(m[2, 1], m[2, 2])
