"""Sine, cosine and arctangent from a table and a short series."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...oracle.precision import Real, working_precision
from ..base.arrays import Floats, Ints
from .double_double import DD, dot, renormalise, split, two_sum, where

STEPS = 16384  # per turn; the series then runs over 2e-4 rad, where float64 adds only 1e-23
MAX_ANGLE = 1e5  # the count of steps must fit 28 bits for the reduction to be exact
ARCTANGENT_ERROR = 1e-25  # radians: ten times what `atan2` promises
_FINE_STEPS = 64  # the table is built from two short ones by angle addition
_TABLE_BITS = 160


def from_mpf(values: Sequence[Real]) -> DD:
    """High-precision numbers as double-doubles; call it inside their context."""
    hi = [float(value) for value in values]
    return DD(np.array(hi), np.array([float(v - h) for v, h in zip(values, hi, strict=True)]))


with working_precision(_TABLE_BITS) as _mp:
    RADIANS_PER_DEGREE = from_mpf([_mp.pi / 180])
    DEGREES_PER_RADIAN = from_mpf([180 / _mp.pi])
    _step = 2 * _mp.pi / STEPS
    _STEP = from_mpf([_step])
    # Two 25-bit parts, whose multiples are exact, and the rest.
    _STEP_1 = float(_mp.ldexp(_mp.floor(_mp.ldexp(_step, 36)), -36))
    _STEP_2 = float(_mp.ldexp(_mp.floor(_mp.ldexp(_step - _STEP_1, 61)), -61))
    _STEP_3 = float(_step - _STEP_1 - _STEP_2)


@dataclass(frozen=True)
class _Table:
    """Sines of a turn and a quarter, so that cosines lie a quarter further on."""

    sines: DD
    heads: Floats  # 26 bits of each
    tails: Floats


@cache
def _table() -> _Table:
    quarter = STEPS // 4
    with working_precision(_TABLE_BITS) as mp:
        fine, coarse = (
            [mp.expjpi(mp.mpf(2 * n) / STEPS) for n in steps]
            for steps in (range(_FINE_STEPS), range(0, quarter + 1, _FINE_STEPS))
        )
        far, near = np.divmod(np.arange(quarter + 1), _FINE_STEPS)
        rising = dot(
            [from_mpf([z.imag for z in coarse])[far], from_mpf([z.real for z in coarse])[far]],
            [from_mpf([z.real for z in fine])[near], from_mpf([z.imag for z in fine])[near]],
        )
    halves, step = np.divmod(np.arange(STEPS + quarter), 2 * quarter)
    sines = rising[np.minimum(step, 2 * quarter - step)].scaled(np.where(halves == 1, -1.0, 1.0))
    heads, rest = split(sines.hi)
    return _Table(sines, heads, rest + sines.low)


def cos_sin(angle: DD) -> tuple[DD, DD]:
    """Both to 1e-23 for |angle| <= MAX_ANGLE; the sine of a tiny angle to that ratio."""
    steps = np.rint(angle.hi * (1 / _STEP.hi[0]))
    rest, error = two_sum(angle.hi - steps * _STEP_1, steps * -_STEP_2)
    error -= steps * _STEP_3
    if angle.lo is not None:
        error += angle.lo
    head, tail = split(rest)
    tail += error
    rest += error
    square = rest * rest
    cos_less_one = square * (square * (1 / 24) - 0.5)
    sin_tail = tail + rest * square * (square * (1 / 120) - 1 / 6)

    def advance(value: tuple[Floats, Floats], slope: tuple[Floats, Floats]) -> DD:
        total = renormalise(value[0], slope[0] * head)
        small = slope[0] * sin_tail
        small += slope[1] * (head + sin_tail)
        small += total.low
        small += (value[0] + value[1]) * cos_less_one
        small += value[1]
        return renormalise(total.hi, small)

    table, index = _table(), _index(steps)
    sine = table.heads.take(index), table.tails.take(index)
    index += STEPS // 4
    cosine = table.heads.take(index), table.tails.take(index)
    return advance(cosine, (-sine[0], -sine[1])), advance(sine, cosine)


def atan2(y: DD, x: DD) -> DD:
    """In (-pi, pi], to 1e-26; a tiny angle to 1e-23 of itself. atan2(0, 0) is 0."""
    x = where((x.hi == 0) & (y.hi == 0), 1.0, x)
    steps = np.rint(_rough_atan2(y.hi, x.hi) / _STEP.hi[0])
    index = _index(steps)
    sine, cosine = _table().sines[index], _table().sines[index + STEPS // 4]
    tangent = dot([y, x], [cosine, sine], (1, -1)) / dot([x, y], [cosine, sine])
    square = tangent.hi * tangent.hi
    series = tangent.hi * square * (square * (1 / 5 - square / 7) - 1 / 3)
    return DD(steps) * _STEP + (tangent + series)


def _rough_atan2(y: Floats, x: Floats) -> Floats:
    """To 2e-5 rad: halve the first octant's angle, then five terms of the series."""
    across, along = np.abs(y), np.abs(x)
    ratio = np.minimum(across, along) / np.maximum(across, along)
    half = ratio / (1 + np.sqrt(1 + ratio * ratio))
    s = half * half
    angle = 2 * half * (1 - s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s / 9))))
    angle = np.where(across > along, np.pi / 2 - angle, angle)
    angle = np.where(x < 0, np.pi - angle, angle)
    return np.asarray(np.where(y < 0, -angle, angle))


def _index(steps: Floats) -> Ints:
    return steps.astype(np.int64) & (STEPS - 1)
