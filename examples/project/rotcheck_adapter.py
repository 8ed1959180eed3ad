"""Tells rotcheck which function does what, and which conventions we promise."""

import attitude

CONVENTIONS = {"quat": "wxyz", "matrix": "active", "euler": "zyx,intrinsic"}

quat_to_matrix = attitude.rotation_matrix
quat_multiply = attitude.compose
quat_to_euler = attitude.yaw_pitch_roll


def euler_to_quat(angles):
    return attitude.from_yaw_pitch_roll(*angles)
