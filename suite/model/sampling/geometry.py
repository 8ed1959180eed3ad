"""Axes, distances and translations from which hard inputs are built. Vectors are columns."""

import itertools
import math

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk.quaternions import plain_length
from ..widths import Width
from .stream import Stream

FARTHEST_EXPONENT = -2  # probes reach 0.25 rad from a singularity
PLAIN_SHARE = 0.25  # built from small integers and powers of ten, to give simple failing inputs
DEEP_SHARE = 0.1  # closer than rounding can matter, to reach underflow

# Every pattern of signs and zeros.
SIGN_PATTERNS = np.array([v for v in itertools.product((1.0, 0.0, -1.0), repeat=3) if any(v)])
_LENGTH_EXPONENTS = (-10, 10)  # of translations: a millimetre and a kilometre, in metres
_UNMOVED_SHARE = 0.05  # of the translations are zero
_POWERS_OF_TEN = np.array([float(f"1e-{n}") for n in range(1, 18)])


def distances(stream: Stream, plain: Bools, width: Width) -> Floats:
    """Draw distances on a log scale down to a thirty-second of an ulp, and a few far below."""
    count = len(plain)
    below_rounding = math.frexp(width.epsilon)[1] - 6
    near = stream.log_scale(count, below_rounding, FARTHEST_EXPONENT)
    deep = stream.log_scale(count, width.deepest_exponent, below_rounding)
    tens = stream.choice(count, _POWERS_OF_TEN[math.ldexp(1, below_rounding) < _POWERS_OF_TEN])
    return np.where(plain, tens, np.where(stream.chance(count, DEEP_SHARE), deep, near))


def snap_offsets(stream: Stream, count: int, period: int, width: Width) -> Floats:
    """Draw offsets from round values that recur every `period` rows, too many to surround each.

    The nearest input that a snap to the value makes wrong finds any such snap, however wide; so
    each value gets one just past the upper line, one well past the lower, and one on a log scale.
    """
    turn = np.arange(count) // period % 3
    lines = np.where(turn == 0, width.wrong, min(100 * width.right, width.wrong / 4))
    anywhere = distances(stream, np.zeros(count, bool), width)
    return np.where(turn < 2, lines * stream.uniform(count, 1.2, 2), anywhere) * stream.signs(count)


def plain_axes(stream: Stream, count: int) -> Floats:
    """Draw axes of small integers: each sign pattern in turn, half with unequal components."""
    patterns = SIGN_PATTERNS[np.arange(count) % len(SIGN_PATTERNS)].T
    sizes = stream.integers(3 * count, 1, 3).reshape(3, count)
    unequal = np.arange(count) // len(SIGN_PATTERNS) % 2 == 1
    return _unit(patterns * np.where(unequal, sizes, 1.0))


def special_axes(stream: Stream, count: int, width: Width) -> Floats:
    """Draw axes of any sign pattern, with zeros kept or made tiny, and the rest equal or random."""
    patterns = stream.choice(count, SIGN_PATTERNS).T
    sizes = np.where(stream.chance(count, 0.7), np.abs(stream.sphere(count)), 1.0)
    tiny = distances(stream, np.zeros(3 * count, bool), width) * stream.signs(3 * count)
    tiny = np.where(stream.chance(count, 0.5), tiny.reshape(3, count), 0.0)
    return _unit(np.where(patterns == 0, tiny, patterns * sizes))


def mixed_axes(stream: Stream, plain: Bools, width: Width) -> Floats:
    """Draw axes that are plain where asked, and elsewhere special or uniform."""
    axes = np.empty((3, len(plain)))
    special = ~plain & stream.chance(len(plain), 0.5)
    uniform = ~(plain | special)
    axes[:, plain] = plain_axes(stream, int(plain.sum()))
    axes[:, special] = special_axes(stream, int(special.sum()), width)
    axes[:, uniform] = stream.sphere(int(uniform.sum()))
    return axes


def translations(stream: Stream, count: int, width: Width) -> Floats:
    """Draw translations, as rows: of small integers, or of any length. A few are zero."""
    low, high = np.clip(_LENGTH_EXPONENTS, *width.length_exponents)
    plain = stream.chance(count, PLAIN_SHARE) & (high > 1)
    scaled = mixed_axes(stream, plain, width) * stream.log_scale(count, low, high)
    shifts = np.where(plain, stream.integers(3 * count, -3, 3).reshape(3, count), scaled)
    return np.where(stream.chance(count, _UNMOVED_SHARE), 0.0, shifts).T


def _unit(vectors: Floats) -> Floats:
    return vectors / plain_length(list(vectors))
