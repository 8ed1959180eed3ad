"""Rotations in each region, as double-double quaternions of moderate length."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Floats, Ints
from ...bulk import euler, trig
from ...bulk.double_double import DD, concatenate, where
from ...bulk.quaternions import Columns
from ..widths import Width
from . import geometry
from .regions import Region
from .stream import Stream

Key = TypeVar("Key")

_ZYX = EulerFormula.intrinsic("zyx")
# q and -q of the 24 rotations of a cube: one, two or four components of equal size.
_CUBE = np.array(
    [q for q in itertools.product((1.0, 0.0, -1.0), repeat=4) if sum(map(abs, q)) in (1, 2, 4)]
)
_PLAIN_PHASORS = np.array([z for z in itertools.product(range(-2, 3), repeat=2) if any(z)], float)
ROUND_DEGREES = 15
# The round sizes of a turn, but for those that are singularities or boundaries between branches.
ROUND_TURNS = np.array([15.0, 30, 45, 60, 75, 105, 135, 150, 165])
_ROUND_KINDS = {"right": 40, "step": 48, "turn": 12}
_SINE_ERROR = 1e-22  # what the bulk sines leave where a product should cancel
PLAIN_LOCKS = EulerFormula.intrinsic("xyz"), EulerFormula.intrinsic("xyx")
_KEPT_ROWS = 60_000  # the first batches of all forms, in 4 MiB
_draws: dict[object, tuple[Columns, Ints, tuple[int, int]]] = {}


@dataclass(frozen=True)
class RegionOptions:
    """What the hard regions depend on: the float width, and the sequence if there is one."""

    width: Width
    lock: EulerFormula | None = None


Generator = Callable[[Stream, int, RegionOptions], Columns]


def _columns(*parts: Floats) -> Columns:
    return [DD(np.ascontiguousarray(part)) for part in parts]


def uniform(stream: Stream, count: int, _: RegionOptions) -> Columns:
    w, *vector = stream.quaternions(count)
    return _columns(np.abs(w), *vector)


def cube(stream: Stream, count: int, _: RegionOptions) -> Columns:
    return _columns(*_CUBE[np.resize(stream.shuffle(len(_CUBE)), count)].T)


def identity(stream: Stream, count: int, _: RegionOptions) -> Columns:
    return _columns(np.ones(count), *np.zeros((3, count)))


def near_identity(stream: Stream, count: int, options: RegionOptions) -> Columns:
    plain = stream.chance(count, geometry.PLAIN_SHARE)
    half_angle = geometry.distances(stream, plain, options.width) / 2
    return _columns(np.ones(count), *geometry.mixed_axes(stream, plain, options.width) * half_angle)


def half_turn(stream: Stream, count: int, options: RegionOptions) -> Columns:
    axes = geometry.mixed_axes(stream, stream.chance(count, 0.5), options.width)
    return _columns(np.zeros(count), *axes)


def near_half_turn(stream: Stream, count: int, options: RegionOptions) -> Columns:
    plain = stream.chance(count, geometry.PLAIN_SHARE)
    scalar = geometry.distances(stream, plain, options.width) / 2
    return _columns(scalar, *geometry.mixed_axes(stream, plain, options.width))


def special_axis(stream: Stream, count: int, options: RegionOptions) -> Columns:
    cosine, sine = stream.circle(count)
    return _columns(cosine, *geometry.special_axes(stream, count, options.width) * sine)


def _beside_pole(stream: Stream, count: int, options: RegionOptions, *, near: bool) -> Columns:
    """Draw rotations at or near each pole in turn.

    The ratio of the two phasors is the tangent of half the distance from the pole.
    """
    assert options.lock
    plain = stream.chance(count, geometry.PLAIN_SHARE)
    ratio = geometry.distances(stream, plain, options.width) / 2 if near else np.zeros(count)
    first_pole = np.arange(count) % 2 == 0

    def phasor(size: Floats) -> euler.Phasor:
        simple = stream.choice(count, _PLAIN_PHASORS).T
        simple = simple / np.sqrt(simple[0] * simple[0] + simple[1] * simple[1])
        real, imaginary = _columns(*np.where(plain, simple, stream.circle(count)) * size)
        return real, imaginary

    plus, minus = phasor(np.where(first_pole, 1.0, ratio)), phasor(np.where(first_pole, ratio, 1.0))
    return euler.from_phasors(plus, minus, options.lock)


def gimbal_lock(stream: Stream, count: int, options: RegionOptions) -> Columns:
    return _beside_pole(stream, count, options, near=False)


def near_gimbal_lock(stream: Stream, count: int, options: RegionOptions) -> Columns:
    return _beside_pole(stream, count, options, near=True)


def branch_boundary(stream: Stream, count: int, options: RegionOptions) -> Columns:
    """Draw at and beside ties for the largest component, a zero trace and a quarter turn."""
    q = stream.quaternions(count)
    offset = geometry.distances(stream, np.zeros(count, bool), options.width) * stream.signs(count)
    nudge = 1 + np.where(stream.chance(count, 0.5), offset, 0.0)
    rivals = stream.chance(4 * count, 0.5).reshape(4, count)
    # Leaving w out sometimes also ties the diagonal that a non-positive trace consults.
    first = np.where(stream.chance(count, 0.5), np.abs(q[0]), 0.0)
    tied = np.where(rivals, np.copysign(np.maximum(np.abs(q[1:]).max(axis=0), first), q), q)
    tied[stream.integers(count, 0, 3), np.arange(count)] *= nudge
    tangent = np.sqrt(stream.choice(count, np.array([3.0, 3.0, 1.0])))  # of 60 and 45 degrees
    at_angle = np.vstack([nudge, stream.sphere(count) * tangent])
    return _columns(*np.where(stream.chance(count, 0.7), tied, at_angle))


def round_numbers(stream: Stream, count: int, options: RegionOptions) -> Columns:
    """Draw what people type: Euler angles in whole steps or zero, and small integers."""
    steps = stream.integers(3 * count, -180 // ROUND_DEGREES, 180 // ROUND_DEGREES)
    degrees = np.where(stream.chance(3 * count, 0.3), 0.0, steps * ROUND_DEGREES)
    turned = _turns(degrees.reshape(3, count), np.zeros((3, count)), options.lock or _ZYX)
    integers = stream.integers(4 * count, -4, 4).reshape(4, count).astype(float)
    use_integers = stream.chance(count, 0.5) & integers.any(axis=0)
    return [where(use_integers, a, b) for a, b in zip(integers, turned, strict=True)]


def round_angle(stream: Stream, count: int, options: RegionOptions) -> Columns:
    """Draw rotations with one angle at or near a value that code may treat apart."""
    kinds = {"right": _right_angle, "step": _round_step, "turn": _round_turn}
    sizes = apportion(_ROUND_KINDS, count) if options.lock else {"turn": count}
    parts = [kinds[kind](stream, size, options) for kind, size in sizes.items()]
    return [concatenate(column) for column in zip(*parts, strict=True)]


def _round_turn(stream: Stream, count: int, options: RegionOptions) -> Columns:
    offsets = geometry.snap_offsets(stream, count, len(ROUND_TURNS), options.width)
    angles = DD(np.resize(ROUND_TURNS, count)) * trig.RADIANS_PER_DEGREE + offsets
    cosine, sine = trig.cos_sin(angles.scaled(0.5))
    return [cosine, *(sine * part for part in stream.sphere(count))]


def _round_step(stream: Stream, count: int, options: RegionOptions) -> Columns:
    """Put each Euler angle in turn near each multiple of 15 degrees."""
    assert options.lock
    outer = range(-180, 180, ROUND_DEGREES)
    centre = 90 if options.lock.repeats_axis else 0  # of the middle angle's range
    middle = [centre + x for x in outer if abs(x) < 90]
    every = np.array([(n, x) for n, values in enumerate([outer, middle, outer]) for x in values])
    place, value = every[np.resize(stream.shuffle(len(every)), count)].T
    chosen = np.arange(3)[:, None] == place
    others = stream.uniform(3 * count, -1, 1).reshape(3, -1) * [[180], [70], [180]]
    others[1] += centre
    offsets = geometry.snap_offsets(stream, count, len(every), options.width)
    return _turns(np.where(chosen, value, others), np.where(chosen, offsets, 0.0), options.lock)


def _right_angle(stream: Stream, count: int, options: RegionOptions) -> Columns:
    """Put one Euler angle at or near a multiple of 90 degrees, where acos and the cut at pi lie."""
    assert options.lock
    chosen = np.arange(3)[:, None] == np.array([0, 2, 0, 2, 1])[np.arange(count) % 5]
    quarter_turns = stream.choice(count, np.array([0.0, 0, 2, 2, 2, 1, -1]))
    offsets = geometry.distances(stream, np.zeros(count, bool), options.width) * stream.signs(count)
    degrees = np.where(
        chosen, 90 * quarter_turns, stream.uniform(3 * count, -180, 180).reshape(3, -1)
    )
    is_offset = chosen & stream.chance(count, 0.7)
    return _turns(degrees, np.where(is_offset, offsets, 0.0), options.lock)


def _turns(degrees: Floats, radians: Floats, formula: EulerFormula) -> Columns:
    """Return the rotations whose Euler angles are the sums of `degrees` and `radians`."""
    angles = [DD(a) * trig.RADIANS_PER_DEGREE + b for a, b in zip(degrees, radians, strict=True)]
    q = euler.to_quaternion(angles, formula)
    return [where(np.abs(part.hi) < _SINE_ERROR, 0.0, part) for part in q]


GENERATORS: dict[Region, Generator] = {
    Region.UNIFORM: uniform,
    Region.NEGATED: uniform,
    Region.LARGE_ANGLE: special_axis,
    Region.UNNORMALISED: uniform,
    Region.GIMBAL_LOCK: gimbal_lock,
    Region.NEAR_GIMBAL_LOCK: near_gimbal_lock,
    Region.HALF_TURN: half_turn,
    Region.NEAR_HALF_TURN: near_half_turn,
    Region.IDENTITY: identity,
    Region.NEAR_IDENTITY: near_identity,
    Region.SPECIAL_AXIS: special_axis,
    Region.CUBE: cube,
    Region.BRANCH_BOUNDARY: branch_boundary,
    Region.ROUND_NUMBERS: round_numbers,
    Region.ROUND_ANGLE: round_angle,
}


def apportion(shares: Mapping[Key, int], count: int) -> dict[Key, int]:
    """Split `count` in proportion to `shares`, and leave out the keys that get nothing."""
    total = sum(shares.values())
    edges = [-(-count * edge // total) for edge in itertools.accumulate(shares.values(), initial=0)]
    sizes = zip(shares, itertools.pairwise(edges), strict=True)
    return {key: high - low for key, (low, high) in sizes if high > low}


def draw(
    stream: Stream, count: int, shares: Mapping[Region, int], options: RegionOptions
) -> tuple[Columns, Ints]:
    """Draw `count` rotations, region after region, and return them with the region of each.

    Forms share their draws. So do sequences: each is x-y-z or x-y-x with the axes renamed.
    """
    lock = options.lock
    plain = replace(options, lock=PLAIN_LOCKS[lock.repeats_axis]) if lock else options
    key = stream.position, count, tuple(shares.items()), plain
    drawn = _draws.get(key)
    if drawn is None:
        drawn = *_draw(stream, count, shares, plain), stream.position
        if sum(len(regions) for _, regions, _ in list(_draws.values())) + count > _KEPT_ROWS:
            _draws.clear()
        _draws[key] = drawn
    q, regions, end = drawn
    stream.skip_to(end)
    q = [DD(part.hi, part.lo) for part in q]
    return euler.placed(q, lock) if lock else q, regions.copy()


def _draw(
    stream: Stream, count: int, shares: Mapping[Region, int], options: RegionOptions
) -> tuple[Columns, Ints]:
    sizes = apportion(shares, count)
    parts = [GENERATORS[region](stream, size, options) for region, size in sizes.items()]
    regions = np.repeat(np.array(list(sizes), np.uint8), list(sizes.values()))
    return [concatenate(column) for column in zip(*parts, strict=True)], regions
