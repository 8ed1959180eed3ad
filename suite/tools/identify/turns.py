"""Unit quaternions in plain float64, with the components along the first axis."""

import math

import numpy as np

from ....oracle.algebra import hamilton_product
from ...base.arrays import Floats

Turn = tuple[float, ...]  # a single quaternion that can be a key
NO_TURN = np.array([1.0, 0.0, 0.0, 0.0])


def product(a: Floats, b: Floats, *more: Floats) -> Floats:
    """Hamilton's. The axes after the first broadcast."""
    first = np.array(hamilton_product(tuple(a), tuple(b)))
    return product(first, *more) if more else first


def inverse(q: Floats) -> Floats:
    return np.concatenate([q[:1], -q[1:]])


def angles(p: Floats, q: Floats) -> Floats:
    """Between the rotations; 0 where either is NaN."""
    chord = np.minimum(np.linalg.norm(p - q, axis=0), np.linalg.norm(p + q, axis=0))
    return np.asarray(np.nan_to_num(4 * np.arcsin(chord / 2)))


def size(q: Floats) -> Floats:
    """The angle of each turn."""
    return np.asarray(2 * np.arctan2(np.linalg.norm(q[1:], axis=0), np.abs(q[0])))


def log(q: Floats) -> Floats:
    """Rotation vectors, of length up to pi."""
    return np.asarray(q[1:] * np.where(q[0] < 0, -2, 2) / np.sinc(size(q) / (2 * math.pi)))


def exp(vectors: Floats) -> Floats:
    angle = np.linalg.norm(vectors, axis=0, keepdims=True)
    return np.concatenate([np.cos(angle / 2), vectors * np.sinc(angle / (2 * math.pi)) / 2])


def between(p: Floats, q: Floats, shares: Floats) -> Floats:
    """That share of the shorter arc from p to q; exactly p at 0."""
    return product(p, exp(shares * log(product(inverse(p), q))))


def quantile(values: Floats, share: float) -> Floats:
    """Along the last axis: the least value that `share` of them do not exceed."""
    place = math.ceil(round(share * values.shape[-1], 6)) - 1
    return np.partition(values, place, axis=-1)[..., place]
