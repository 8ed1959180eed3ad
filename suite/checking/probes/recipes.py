"""The rows of inputs for each operation."""

from collections.abc import Callable, Mapping

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, rounded, where
from ...bulk.quaternions import Columns
from ...model.forms import Form
from . import rotations, shapes, spelling
from .model import Layout, Probes
from .regions import Region
from .stream import Stream

# Most probes go where defects hide: the log-scaled neighbourhoods of the singularities.
_SHARES = {
    Region.UNIFORM: 12,
    Region.NEAR_HALF_TURN: 16,
    Region.NEAR_IDENTITY: 16,
    Region.HALF_TURN: 6,
    Region.CUBE: 4,
    Region.SPECIAL_AXIS: 5,
    Region.BRANCH_BOUNDARY: 6,
    Region.ROUND_NUMBERS: 5,
    Region.IDENTITY: 1,
}
_LOCK_SHARES = {Region.NEAR_GIMBAL_LOCK: 40, Region.GIMBAL_LOCK: 8, Region.ROUND_ANGLE: 8}
_SECOND_SPELLING_SHARE = 6  # -q, or an angle out of range
_SLERP_STEPS = {
    Region.UNIFORM: 25,
    Region.NEAR_IDENTITY: 35,
    Region.IDENTITY: 5,
    Region.NEAR_HALF_TURN: 20,
    Region.HALF_TURN: 5,
    Region.CUBE: 10,
}
_ROUND_FRACTIONS = np.array([0.0, 1.0, 0.5, 0.5, 0.25, 0.1, 0.9, 1e-9])
_BETWEEN_SHARES = {
    Region.UNIFORM: 15,
    Region.NEAR_OPPOSITE: 50,
    Region.NEAR_PARALLEL: 25,
    Region.SPECIAL_AXIS: 10,
}
_EXACT_SHARE = 0.25  # of near-parallel and near-opposite pairs are exactly so, before noise
_VECTOR_EXPONENTS = (-10, 10)


def _shares(layout: Layout) -> Mapping[Region, int]:
    assert layout.source
    shares = {**(_LOCK_SHARES if layout.terrain.lock else {}), **_SHARES}
    if layout.source.kind != "matrix":
        second = Region.NEGATED if layout.source.quat_order else Region.LARGE_ANGLE
        shares[second] = _SECOND_SPELLING_SHARE
    return shares


def _spell(stream: Stream, layout: Layout, q: Columns, noisy: Bools) -> Floats:
    assert layout.source
    return spelling.spell_roughly(stream, layout.source, q, noisy, layout.terrain.width)


def _respell(stream: Stream, form: Form, rows: Floats, regions: Ints) -> None:
    """Gives rows, in place, the other spellings that the form has for the same rotations."""
    if form.quat_order:
        either = (regions != Region.UNIFORM) & stream.chance(len(rows), 0.5)
        rows *= np.where(either | (regions == Region.NEGATED), -1.0, 1.0)[:, None]
    elif (wound := regions == Region.LARGE_ANGLE).any():
        rows[wound] = spelling.wind_up(stream, form, rows[wound])


def one_rotation(stream: Stream, count: int, layout: Layout) -> Probes:
    assert layout.source
    q, regions = rotations.draw(stream, count, _shares(layout), layout.terrain)
    noisy = stream.chance(count, spelling.NOISY_SHARE)
    rows = _spell(stream, layout, q, noisy)
    _respell(stream, layout.source, rows, regions)
    return Probes(rows, regions, noisy)


def _product(stream: Stream, count: int, layout: Layout) -> Probes:
    """A hard rotation times another, itself, or its inverse."""
    assert layout.source
    first = one_rotation(stream, count, layout)
    other = one_rotation(stream, count, layout)[stream.shuffle(count)]
    conjugate = first.inputs * np.where(np.array(layout.source.columns) == "w", 1.0, -1.0)
    pick = stream.uniform(count)[:, None]
    second = np.select([pick < 0.1, pick < 0.2], [first.inputs, conjugate], other.inputs)
    return Probes(np.hstack([first.inputs, second]), first.regions, first.noisy | other.noisy)


def _rotated_vector(stream: Stream, count: int, layout: Layout) -> Probes:
    turn = one_rotation(stream, count, layout)
    plain = stream.chance(count, shapes.PLAIN_SHARE)
    scaled = ~plain & stream.chance(count, 0.6)
    lengths = np.where(scaled, stream.log_scale(count, *_VECTOR_EXPONENTS), 1.0)
    vectors = shapes.mixed_axes(stream, plain, layout.terrain.width) * lengths
    return Probes(np.hstack([turn.inputs, vectors.T]), turn.regions, turn.noisy)


def _slerp(stream: Stream, count: int, layout: Layout) -> Probes:
    terrain = layout.terrain
    step, steps = rotations.draw(stream, count, _SLERP_STEPS, terrain)
    plain = stream.chance(count, shapes.PLAIN_SHARE)
    start = quat.take(rotations.draw(stream, count, _SHARES, terrain)[0], stream.shuffle(count))
    start = [where(plain, float(n == 0), part) for n, part in enumerate(start)]
    noisy = stream.chance(count, spelling.NOISY_SHARE)
    a = _spell(stream, layout, start, noisy) * stream.signs(count)[:, None]
    b = _spell(stream, layout, quat.multiply(start, step), noisy) * stream.signs(count)[:, None]
    round_t = plain | stream.chance(count, 0.2)
    t = np.where(round_t, stream.choice(count, _ROUND_FRACTIONS), stream.uniform(count))
    regions = np.select(
        [
            np.isin(steps, [Region.NEAR_IDENTITY, Region.IDENTITY]),
            np.isin(steps, [Region.NEAR_HALF_TURN, Region.HALF_TURN]),
            quat.plain_dot(list(a.T), list(b.T)) < 0,
        ],
        [Region.NEAR_EQUAL, Region.FAR_APART, Region.OPPOSITE_SIGN],
        steps,
    )
    return Probes(np.hstack([a, b, t[:, None]]), regions.astype(np.uint8), noisy)


def _vector_pair(stream: Stream, count: int, layout: Layout) -> Probes:
    width = layout.terrain.width
    sizes = rotations.apportion(_BETWEEN_SHARES, count)
    regions = np.repeat(np.array(list(sizes), np.uint8), list(sizes.values()))
    generic, special = regions == Region.UNIFORM, regions == Region.SPECIAL_AXIS
    plain = ~generic & stream.chance(count, 1.5 * shapes.PLAIN_SHARE)
    u = np.where(generic, stream.sphere(count), shapes.mixed_axes(stream, plain, width))
    patterns = stream.choice(count, shapes.SIGN_PATTERNS).T
    other = np.where(plain | special, patterns, stream.sphere(count))
    gap = shapes.distances(stream, plain, width) * ~stream.chance(count, _EXACT_SHARE)
    sign = np.where(regions == Region.NEAR_OPPOSITE, -1.0, 1.0)
    aside = quat.plain_cross(list(u), list(other))
    v = [
        where(generic | special, far, DD(along * sign) + across * gap)
        for along, across, far in zip(u, aside, other, strict=True)
    ]
    rows = np.hstack([rounded(quat.normalise(w)) for w in ([DD(part) for part in u], v)]) + 0.0
    noisy = stream.chance(count, spelling.NOISY_SHARE)
    spelling.roughen(stream, rows, noisy, width)
    return Probes(rows, regions, noisy)


_RECIPES: dict[str | None, Callable[[Stream, int, Layout], Probes]] = {
    None: one_rotation,
    "quat_inverse": one_rotation,
    "quat_multiply": _product,
    "quat_rotate": _rotated_vector,
    "quat_slerp": _slerp,
    "quat_between": _vector_pair,
}


def hard_probes(stream: Stream, count: int, layout: Layout) -> Probes:
    """`count` valid inputs from all regions, in the layout's own convention and width."""
    with np.errstate(under="ignore"):
        probes = _RECIPES[layout.operation](stream, count, layout)
        probes.inputs = spelling.narrow(probes.inputs, layout.terrain.width)
    return probes
