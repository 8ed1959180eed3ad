"""Textbook formulas with their usual defects, for `gate_changes.py` to accept, refactor and break.

Each takes a batch, the `Arithmetic` to compute with, and settings that a regression may change.
"""

import itertools
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Arithmetic:
    """Ways to write the same formula, which differ in the last bits."""

    order: int = 0  # of the terms of a sum
    reciprocal: bool = False
    hypot: bool = False
    fused: bool = False  # a sum is rounded once, where the platform has wider floats

    def sum(self, *terms):
        orders = list(itertools.permutations(terms))
        start = np.longdouble(0) if self.fused else 0
        return sum(orders[self.order % len(orders)], start).astype(terms[-1].dtype)

    def divide(self, a, b):
        return a * (1 / b) if self.reciprocal else a / b

    def norm(self, *parts):
        return np.hypot.reduce(parts) if self.hypot else np.sqrt(self.sum(*(x * x for x in parts)))

    def unit(self, *parts):
        return [self.divide(part, self.norm(*parts)) for part in parts]


def _skew(m):
    return m[:, 2, 1] - m[:, 1, 2], m[:, 0, 2] - m[:, 2, 0], m[:, 1, 0] - m[:, 0, 1]


def _diagonal(m):
    return m[:, 0, 0], m[:, 1, 1], m[:, 2, 2]


def matrix_to_rotvec__acos(m, a, small=1e-5):
    angle = np.arccos(np.clip((a.sum(*_diagonal(m)) - 1) / 2, -1, 1))
    scale = np.where(angle < small, 0, a.divide(angle, 2 * np.sin(angle)))
    return [scale * part for part in _skew(m)]


def matrix_to_quat__trace(m, a, small=1e-12, fallback=(0, 1, 0, 0)):
    w = np.sqrt(np.maximum(0, a.sum(1, *_diagonal(m)))) / 2
    q = a.unit(w, *(a.divide(part, 4 * w) for part in _skew(m)))
    return [np.where(w < small, spare, part) for spare, part in zip(fallback, q, strict=True)]


def matrix_to_quat__copysign(m, a, small=0.0):
    x, y, z = _diagonal(m)
    squares = [a.sum(1, x, y, z), a.sum(1, x, -y, -z), a.sum(1, -x, y, -z), a.sum(1, -x, -y, z)]
    w, *sizes = (np.sqrt(np.where(square > small, square, 0)) / 2 for square in squares)
    return a.unit(w, *map(np.copysign, sizes, _skew(m)))


def quat_to_euler__asin(q, a, clamp=True):
    w, x, y, z = a.unit(*q.T)
    sine = 2 * (w * y - x * z)
    yaw = np.arctan2(2 * (w * z + x * y), a.sum(w * w, x * x, -y * y, -z * z))
    roll = np.arctan2(2 * (w * x + y * z), a.sum(w * w, -x * x, -y * y, z * z))
    return [yaw, np.arcsin(np.clip(sine, -1, 1) if clamp else sine), roll]


def quat_to_euler__one_pole(q, a, small=1e-7, signs=(1, -1), lock_angle=0):
    w, x, y, z = a.unit(*q.T)
    sine, angles = 2 * (w * y - x * z), quat_to_euler__asin(q, a)
    for pole, sign in zip((1, -1), signs, strict=True):
        locked = [0, pole * np.pi / 2, 0]
        turn = sign * 2 * np.arctan2(z - pole * x, w + pole * y)
        locked[lock_angle] = -pole * turn if lock_angle else turn
        angles = [
            np.where(pole * sine > 1 - small, *pair) for pair in zip(locked, angles, strict=True)
        ]
    return angles


def matrix_to_euler__threshold(m, a, small=1e-15):
    cosine = a.norm(m[:, 0, 0], m[:, 1, 0])
    yaw = np.where(cosine > small, np.arctan2(m[:, 1, 0], m[:, 0, 0]), 0)
    roll = np.arctan2(*np.where(cosine > small, m[:, 2, 1:].T, [-m[:, 1, 2], m[:, 1, 1]]))
    return [yaw, np.arctan2(-m[:, 2, 0], cosine), roll]


def quat_to_rotvec__acos(q, a, small=1e-4, normalise=True, shortest=True):
    w, *vector = a.unit(*q.T) if normalise else q.T
    sign = np.where(shortest & (w < 0), -1, 1)
    sine = np.sqrt(np.maximum(0, 1 - w * w))
    scale = np.where(sine < small, 0, a.divide(2 * np.arccos(np.clip(sign * w, -1, 1)), sine))
    return [sign * scale * part for part in vector]


def rotvec_to_quat__snap(v, a, small=1e-4):
    angle = a.norm(*v.T)
    scale = np.where(angle < small, 0, a.divide(np.sin(angle / 2), angle))
    return [np.where(angle < small, 1, np.cos(angle / 2)), *(scale * v.T)]


def rotvec_to_quat__nan(v, a, small=1e-9):
    is_small = a.norm(*v.T) < small
    return [np.where(is_small, np.nan, part) for part in rotvec_to_quat__snap(v, a, 0)]


def quat_slerp__lerp(p, q, t, a, small=5e-6, shortest=True):
    p, q = np.array(a.unit(*p.T)), np.array(a.unit(*q.T))
    cosine = a.sum(*(p * q))
    if shortest:
        q, cosine = q * np.where(cosine < 0, -1, 1), np.abs(cosine)
    angle = np.arccos(np.clip(cosine, -1, 1))
    weights = [np.where(cosine > 1 - small, s, np.sin(s * angle)) for s in (1 - t, t)]
    return a.unit(*(weights[0] * p + weights[1] * q))


def quat_between__opposite(u, v, a, small=1e-8):
    w = a.sum(1, *(u * v).T)
    aside = np.cross(u, np.eye(3, dtype=u.dtype)[np.abs(u).argmin(axis=1)])
    return a.unit(np.where(w < small, 0, w), *np.where(w < small, aside.T, np.cross(u, v).T))
