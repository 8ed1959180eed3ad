"""Seeded random numbers that depend on neither NumPy's generators nor the C maths library."""

import hashlib
import math
from functools import lru_cache, reduce

import numpy as np

from ...base.arrays import Bools, Floats, Ints

# The constants of SplitMix64 (Steele, Lea and Flood, 2014).
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_MIXERS = ((30, np.uint64(0xBF58476D1CE4E5B9)), (27, np.uint64(0x94D049BB133111EB)))

# Good to 1e-11 over an eighth of a turn. That only bounds how even the spread on a circle is.
_SINE_SERIES = [(-1) ** n / math.factorial(2 * n + 1) for n in reversed(range(6))]
_SHORT, _BLOCK = 2048, 16384  # a short draw is cut from a block, which costs little more to make


def _fractions(start: np.uint64, first: int, count: int) -> Floats:
    bits = np.arange(first, first + count, dtype=np.uint64)
    bits *= _INCREMENT
    bits += start
    for shift, multiplier in _MIXERS:
        bits ^= bits >> np.uint64(shift)
        bits *= multiplier
    bits ^= bits >> np.uint64(31)
    return (bits >> np.uint64(11)).view(np.int64).astype(np.float64) * 2.0**-53


@lru_cache(maxsize=16)
def _block(start: np.uint64, index: int) -> Floats:
    return _fractions(start, index * _BLOCK, _BLOCK)


class Stream:
    """A sequence of random numbers that is fixed by its key."""

    def __init__(self, *key: int | str) -> None:
        digest = hashlib.sha256("/".join(map(str, key)).encode()).digest()
        self._start = np.uint64(int.from_bytes(digest[:8], "big"))
        self._drawn = 0

    @property
    def position(self) -> tuple[int, int]:
        """The state that decides what the stream gives next."""
        return int(self._start), self._drawn

    def skip_to(self, position: tuple[int, int]) -> None:
        self._drawn = position[1]

    def uniform(self, count: int, low: float = 0.0, high: float = 1.0) -> Floats:
        first, self._drawn = self._drawn, self._drawn + count
        block, offset = divmod(first, _BLOCK)
        if count < _SHORT and offset + count <= _BLOCK:
            fraction = _block(self._start, block)[offset : offset + count].copy()
        else:
            fraction = _fractions(self._start, first, count)
        return fraction if (low, high) == (0, 1) else low + (high - low) * fraction

    def integers(self, count: int, low: int, high: int) -> Ints:
        """Draw integers from `low` to `high`, both included."""
        return (self.uniform(count) * (high - low + 1)).astype(np.int32) + low

    def chance(self, count: int, probability: float) -> Bools:
        return self.uniform(count) < probability

    def signs(self, count: int) -> Floats:
        return np.copysign(1.0, self.uniform(count) - 0.5)

    def choice(self, count: int, options: Floats) -> Floats:
        """Draw entries, or rows, of `options`."""
        return options[self.integers(count, 0, len(options) - 1)]

    def log_scale(self, count: int, low_exponent: int, high_exponent: int) -> Floats:
        """Draw numbers from 2^low to 2^high, every octave equally likely."""
        octaves = self.integers(count, low_exponent, high_exponent - 1)
        return np.ldexp(self.uniform(count, 1, 2), octaves)

    def shuffle(self, count: int) -> Ints:
        return np.argsort(self.uniform(count), kind="stable")

    def circle(self, count: int) -> tuple[Floats, Floats]:
        """Draw the cosines and sines of uniform angles."""
        angle = self.uniform(count, -math.pi / 4, math.pi / 4)
        square = angle * angle
        sine = angle * reduce(lambda total, term: total * square + term, _SINE_SERIES, square * 0)
        cosine = np.sqrt(1 - sine * sine)
        for _ in range(2):
            cosine, sine = (cosine - sine) * (cosine + sine), 2 * sine * cosine
        length = np.sqrt(cosine * cosine + sine * sine)
        return cosine / length, sine / length

    def sphere(self, count: int) -> Floats:
        """Draw uniform unit vectors, one to a column."""
        z = self.uniform(count, -1, 1)
        radius = np.sqrt(1 - z * z)
        return np.stack([*(radius * part for part in self.circle(count)), z])

    def quaternions(self, count: int) -> Floats:
        """Draw uniform rotations, one to a column, from two circles that share the unit length."""
        share = self.uniform(count)
        radii = np.sqrt(share), np.sqrt(1 - share)
        return np.stack([radius * part for radius in radii for part in self.circle(count)])
