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
from .operations import inverse, multiply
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
        mp, q = work.mp, canonical_sign(work, pose.rotation.quaternion(work))
        axis, sine = axis_and_length(work, q[1:])
        if long_way and not sine:
            raise OracleError("a pose that does not turn has no axis to go the long way round")
        angular = algebra.scale(axis, 2 * mp.atan2(sine, q[0]) - (2 * mp.pi if long_way else 0))
        linear = left_jacobian_inverse(work, angular)(pose.translation(work))
        return Answer((*angular, *map(work.snap, linear)), unique=bool(q[0]))

    return resolve(compute, pose.bits, digits)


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
