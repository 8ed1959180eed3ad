"""Small subjects for the gate's tests, whose faults can be set."""

import numpy as np

SAMPLES = 600


def subject(
    *, snap=0.0, loss=0.0, nan_within=None, scalar_last=False, sequences="xyz", snapping="xyz"
):
    """`snap`: smaller turns become the identity. `loss`: every turn is that much too large.

    `nan_within`: turns this close to a half turn give NaN. `sequences` are the Euler sequences by
    their first letters, and `snapping` those of them that `snap` applies to.
    """

    def rotvec_to_quat(v):
        angle = np.linalg.norm(v, axis=1, keepdims=True)
        half = (angle + loss * (angle > 1e-3)) / 2
        scale = np.where(angle < 1e-100, 0.5, np.sin(half) / np.maximum(angle, 1e-100))
        q = np.where(angle < snap, [1.0, 0, 0, 0], np.hstack([np.cos(half), v * scale]))
        if nan_within is not None:
            q = np.where(np.abs(angle - np.pi) <= nan_within, np.nan, q)
        return np.roll(q, -1, axis=1) if scalar_last else q

    def euler_to_matrix(angles, sequence):
        if sequence[0] in snapping:
            angles = np.where(np.abs(angles).max(axis=1, keepdims=True) < snap, 0, angles)
        a, b, c = (_turn("xyz".index(axis), angles[:, n]) for n, axis in enumerate(sequence))
        return a @ b @ c

    labels = [{"x": "xyz", "y": "yzx", "z": "zyx"}[letter] for letter in sequences]
    return {
        "rotvec_to_quat": rotvec_to_quat,
        "euler_to_matrix": euler_to_matrix,
        "EULER_SEQUENCES": labels,
        "BATCH": True,
    }


def _turn(axis, angles):
    i, j = (axis + 1) % 3, (axis + 2) % 3
    m = np.tile(np.eye(3), (len(angles), 1, 1))
    m[:, i, i] = m[:, j, j] = np.cos(angles)
    m[:, j, i], m[:, i, j] = np.sin(angles), -np.sin(angles)
    return m


def adapter_source(**faults):
    """The same subject as a file."""
    with open(__file__, encoding="utf-8") as file:
        return f"{file.read()}\n\nglobals().update(subject(**{faults!r}))\n"
