"""Exact rigid motions, their twists, and the Jacobian of their exponential.

A pose takes the point p to R p + t. A twist has its angular part first.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from . import algebra
from .algebra import Vector
from .errors import OracleError
from .motion import (
    LinearMap,
    axis_and_length,
    combine,
    frame_sign,
    left_jacobian,
    left_jacobian_inverse,
    matrix_of,
    resolve_values,
)
from .notation import Number
from .operations import inverse, multiply, power, slerp
from .outputs import canonical_sign
from .precision import DEFAULT_DIGITS, Answer, Work, resolve
from .rotation import Inputs, Rotation


@dataclass(frozen=True)
class Pose:
    """An exact pose: a rotation, and a recipe for the translation that follows it."""

    rotation: Rotation
    translation: Callable[[Work], Vector]
    bits: int  # of all its inputs, so it also bounds the translation's size


def pose_from(rotation: Rotation, translation: Iterable[Number]) -> Pose:
    inputs = Inputs(translation, 3, "a translation")
    return Pose(rotation, inputs.at, rotation.bits + inputs.bits)


def pose_rotation(pose: Pose) -> Rotation:
    return pose.rotation


def pose_translation(pose: Pose, digits: int = DEFAULT_DIGITS) -> Answer:
    return resolve_values(pose.translation, pose.bits, digits)


def pose_multiply(a: Pose, b: Pose) -> Pose:
    """First `b`, then `a`."""
    return Pose(
        multiply(a.rotation, b.rotation),
        lambda work: _moved(work, a, b.translation(work)),
        a.bits + b.bits,
    )


def pose_inverse(pose: Pose) -> Pose:
    back = inverse(pose.rotation)

    def translation(work: Work) -> Vector:
        return algebra.sandwich(back.quaternion(work), algebra.scale(pose.translation(work), -1))

    return Pose(back, translation, pose.bits)


def pose_apply(pose: Pose, point: Iterable[Number], digits: int = DEFAULT_DIGITS) -> Answer:
    """`point` after the rotation and the translation."""
    inputs = Inputs(point, 3, "a point")
    return resolve_values(
        lambda work: _moved(work, pose, inputs.at(work)), pose.bits + inputs.bits, digits
    )


def twist_to_pose(angular: Iterable[Number], linear: Iterable[Number]) -> Pose:
    """The exponential: where moving at this twist for a unit of time leads."""
    turn, shift, bits = _twist(angular, linear)
    return Pose(
        Rotation(
            lambda work: algebra.turn(work.mp, *axis_and_length(work, turn.at(work))), turn.bits
        ),
        lambda work: left_jacobian(work, turn.at(work))(shift.at(work)),
        bits,
    )


def pose_to_twist(pose: Pose, digits: int = DEFAULT_DIGITS, *, long_way: bool = False) -> Answer:
    """The logarithm with its angle in [0, pi], or the one that turns the other way round."""

    def compute(work: Work) -> Answer:
        angular, linear = _logarithm(work, pose, long_way)
        is_unique = bool(work.snap(pose.rotation.quaternion(work)[0]))
        return Answer((*angular, *map(work.snap, linear)), is_unique)

    return resolve(compute, pose.bits, digits)


def pose_power(pose: Pose, t: Number, *, long_way: bool = False) -> Pose:
    """The screw motion about the same line, by `t` times the angle and `t` times the slide."""
    fraction = Inputs([t], 1, "t")

    def translation(work: Work) -> Vector:
        parts = _logarithm(work, pose, long_way)
        angular, linear = (algebra.scale(part, *fraction.at(work)) for part in parts)
        return left_jacobian(work, angular)(linear)

    return Pose(power(pose.rotation, t, long_way=long_way), translation, pose.bits + fraction.bits)


def pose_slerp(a: Pose, b: Pose, t: Number, path: str, *, long_way: bool = False) -> Pose:
    """The pose at fraction `t` of the way from `a` to `b`.

    The `path` is one "screw" motion; or is "split" into a slerp and a straight line.
    """
    if path == "screw":
        step = pose_multiply(pose_inverse(a), b)
        return pose_multiply(a, pose_power(step, t, long_way=long_way))
    if path != "split":
        raise OracleError(f'a path is "screw" or "split", not {path!r:.60}')
    fraction = Inputs([t], 1, "t")

    def translation(work: Work) -> Vector:
        (share,) = fraction.at(work)
        return combine((1 - share, a.translation(work)), (share, b.translation(work)))

    rotation = slerp(a.rotation, b.rotation, t, long_way=long_way)
    return Pose(rotation, translation, a.bits + b.bits + fraction.bits)


def from_dual_quat(real_then_dual: Iterable[Number]) -> Pose:
    """The pose of a dual quaternion's normalisation. Each half is w, x, y, z."""
    inputs = Inputs(real_then_dual, 8, "a dual quaternion")
    rotation = Rotation(
        lambda work: algebra.normalise(work.mp, inputs.at(work)[:4], "quaternion"), inputs.bits
    )

    def translation(work: Work) -> Vector:
        values, back = inputs.at(work), algebra.conjugate(rotation.quaternion(work))
        half = algebra.hamilton_product(values[4:], back)[1:]
        return algebra.scale(half, 2 / algebra.norm(work.mp, values[:4]))

    return Pose(rotation, translation, 2 * inputs.bits)


def to_dual_quat(pose: Pose, digits: int = DEFAULT_DIGITS) -> Answer:
    """The quaternion q with its canonical sign, and then t q / 2."""

    def values(work: Work) -> Vector:
        q = canonical_sign(work, pose.rotation.quaternion(work))
        return *q, *algebra.hamilton_product((0, *algebra.scale(pose.translation(work), 0.5)), q)

    return resolve_values(values, pose.bits, digits)


def twist_jacobian(
    angular: Iterable[Number], linear: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """The 6 x 6 matrix, row by row, that takes the twist's rate to its pose's velocity.

    The "world" Jacobian is the left one, and the "body" Jacobian the right one.
    """
    (turn, shift, bits), sign = _twist(angular, linear), frame_sign(frame)

    def entries(work: Work) -> Vector:
        v, u = (algebra.scale(part.at(work), sign) for part in (turn, shift))
        diagonal = matrix_of(left_jacobian(work, v))
        corner = matrix_of(_left_jacobian_derivative(work, v, u))
        blocks = zip((*diagonal, *corner), ((0, 0, 0),) * 3 + diagonal, strict=True)
        return tuple(entry for left, right in blocks for entry in (*left, *right))

    return resolve_values(entries, bits, digits)


def _twist(angular: Iterable[Number], linear: Iterable[Number]) -> tuple[Inputs, Inputs, int]:
    """The two parts, and the bits of results, which are quadratic in the angular part."""
    turn = Inputs(angular, 3, "the angular part of a twist")
    shift = Inputs(linear, 3, "the linear part of a twist")
    return turn, shift, 2 * turn.bits + shift.bits


def _logarithm(work: Work, pose: Pose, long_way: bool) -> tuple[Vector, Vector]:
    mp, q = work.mp, canonical_sign(work, pose.rotation.quaternion(work))
    axis, sine = axis_and_length(work, q[1:])
    if long_way and not sine:
        raise OracleError("a pose that does not turn has no axis to go the long way round")
    angular = algebra.scale(axis, 2 * mp.atan2(sine, q[0]) - (2 * mp.pi if long_way else 0))
    return angular, left_jacobian_inverse(work, angular)(pose.translation(work))


def _moved(work: Work, pose: Pose, point: Vector) -> Vector:
    turned = algebra.sandwich(pose.rotation.quaternion(work), point)
    return combine((1, turned), (1, pose.translation(work)))


def _left_jacobian_derivative(work: Work, v: Vector, direction: Vector) -> LinearMap:
    """How the left Jacobian, a I + (1 - a) n n^T + b [n], changes as `v` moves in `direction`.

    With the axis n and the angle t, a is sin(t) / t and b is (1 - cos(t)) / t.
    """
    mp, (n, t) = work.mp, axis_and_length(work, v)
    if not t:
        return lambda u: algebra.scale(algebra.cross(direction, u), 0.5)
    a, b = mp.sinc(t), mp.sinc(t / 2) * mp.sin(t / 2)
    dt = algebra.dot(n, direction)
    dn = combine((1 / t, direction), (-dt / t, n))
    da, db = (mp.cos(t) - a) / t * dt, (a - b / t) * dt
    return lambda u: combine(
        (da, u),
        ((1 - a) * algebra.dot(dn, u) - da * algebra.dot(n, u), n),
        ((1 - a) * algebra.dot(n, u), dn),
        (db, algebra.cross(n, u)),
        (b, algebra.cross(dn, u)),
    )
