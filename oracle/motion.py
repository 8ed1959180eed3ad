"""Exact differences, steps, rates and Jacobians, in radians.

`frame` says where a small turn or an angular velocity is expressed: a "body" turn multiplies the
rotation on the right, and a "world" turn on the left. With `degrees` the angles are in degrees;
their rates always have the unit of the angular velocity.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from . import algebra
from .algebra import Matrix, Quaternion, Vector
from .errors import OracleError
from .euler_formula import EulerFormula
from .notation import Number
from .operations import inverse, multiply
from .precision import DEFAULT_DIGITS, Answer, Real, Work, resolve
from .rotation import Inputs, Rotation, from_quat, radians_per_unit

LinearMap: TypeAlias = Callable[[Vector], Vector]

AXES = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
_FRAME_SIGNS = {"world": 1, "body": -1}


class _Angles(Inputs):
    """Three numbers that are read in radians."""

    def __init__(self, values: Iterable[Number], name: str, degrees: bool) -> None:
        super().__init__(values, 3, name)
        self._degrees = degrees

    def at(self, work: Work) -> Vector:
        return algebra.scale(super().at(work), radians_per_unit(work, self._degrees))


def turned(rotation: Rotation, turn: Rotation, frame: str) -> Rotation:
    """`rotation` with a further turn that is expressed in the frame."""
    return multiply(turn, rotation) if frame_sign(frame) > 0 else multiply(rotation, turn)


def minus(a: Rotation, b: Rotation, frame: str) -> Rotation:
    """The turn that takes `b` to `a`."""
    return turned(inverse(b), a, frame)


def integrate(rotation: Rotation, omega: Iterable[Number], dt: Number, frame: str) -> Rotation:
    """`rotation` after the time `dt` at the constant angular velocity `omega`."""
    velocity, time = _velocity(omega), Inputs([dt], 1, "dt")

    def step(work: Work) -> Quaternion:
        axis, speed = axis_and_length(work, velocity.at(work))
        return algebra.turn(work.mp, axis, speed * time.at(work)[0])

    return turned(rotation, Rotation(step, velocity.bits + time.bits), frame)


def quat_rate(
    wxyz: Iterable[Number], omega: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """The time derivative of this quaternion's normalisation, whose sign is kept."""
    rotation, velocity, sign = from_quat(wxyz), _velocity(omega), frame_sign(frame)

    def rate(work: Work) -> Vector:
        q, half = rotation.quaternion(work), (0, *algebra.scale(velocity.at(work), 0.5))
        return algebra.hamilton_product(*((half, q) if sign > 0 else (q, half)))

    return resolve_values(rate, rotation.bits + velocity.bits, digits)


def matrix_rate(
    rotation: Rotation, omega: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """The time derivative of the active matrix, row by row."""
    velocity, sign = _velocity(omega), frame_sign(frame)

    def rate(work: Work) -> Vector:
        q, w = rotation.quaternion(work), velocity.at(work)
        world = w if sign > 0 else algebra.sandwich(q, w)
        return _flat(matrix_of(lambda axis: algebra.cross(world, algebra.sandwich(q, axis))))

    return resolve_values(rate, rotation.bits + velocity.bits, digits)


def rotvec_rate(
    v: Iterable[Number],
    omega: Iterable[Number],
    frame: str,
    digits: int = DEFAULT_DIGITS,
    *,
    degrees: bool = False,
) -> Answer:
    """The time derivative of this rotation vector, however long. It has none at whole turns."""
    vector = _Angles(v, "a rotation vector", degrees)
    return _vector_rate(left_jacobian_inverse, vector, omega, frame, digits)


def mrp_rate(
    p: Iterable[Number], omega: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """The time derivative of these modified Rodrigues parameters, of either set."""

    def world_rate(_: Work, p: Vector) -> LinearMap:
        return lambda w: combine(
            ((1 - algebra.dot(p, p)) / 4, w), (0.5, algebra.cross(w, p)), (algebra.dot(p, w) / 2, p)
        )

    parameters = Inputs(p, 3, "a set of modified Rodrigues parameters")
    return _vector_rate(world_rate, parameters, omega, frame, digits)


def gibbs_rate(
    g: Iterable[Number], omega: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """The time derivative of this Gibbs vector."""

    def world_rate(_: Work, g: Vector) -> LinearMap:
        return lambda w: combine((0.5, w), (0.5, algebra.cross(w, g)), (algebra.dot(g, w) / 2, g))

    return _vector_rate(world_rate, Inputs(g, 3, "a Gibbs vector"), omega, frame, digits)


def euler_rate(
    angles: Iterable[Number],
    formula: EulerFormula,
    omega: Iterable[Number],
    frame: str,
    digits: int = DEFAULT_DIGITS,
    *,
    degrees: bool = False,
) -> Answer:
    """The time derivatives of a0, a1, a2. They have none at gimbal lock."""
    inputs, velocity = _Angles(angles, "a set of Euler angles", degrees), _velocity(omega)

    def rates(work: Work) -> Vector:
        axes = _gimbal_axes(work, inputs.at(work), formula, frame)
        duals = algebra.cofactors(axes)
        volume = work.snap(algebra.dot(axes[0], duals[0]))
        if not volume:
            raise OracleError("Euler angles have no rates at gimbal lock")
        return tuple(algebra.dot(dual, velocity.at(work)) / volume for dual in duals)

    return resolve_values(rates, 2 * inputs.bits + velocity.bits, digits)


def euler_omega(
    angles: Iterable[Number],
    formula: EulerFormula,
    rates: Iterable[Number],
    frame: str,
    digits: int = DEFAULT_DIGITS,
    *,
    degrees: bool = False,
) -> Answer:
    """The angular velocity when a0, a1, a2 change at `rates`."""
    inputs = _Angles(angles, "a set of Euler angles", degrees)
    speeds = Inputs(rates, 3, "a set of rates")

    def omega(work: Work) -> Vector:
        axes = _gimbal_axes(work, inputs.at(work), formula, frame)
        return combine(*zip(speeds.at(work), axes, strict=True))

    return resolve_values(omega, inputs.bits + speeds.bits, digits)


def rotvec_jacobian(
    v: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS, *, degrees: bool = False
) -> Answer:
    """The matrix, row by row, that takes the rate of `v` to the angular velocity.

    The "world" Jacobian is the left one, and the "body" Jacobian the right one.
    """
    return _jacobian(left_jacobian, _Angles(v, "a rotation vector", degrees), frame, digits)


def rotvec_jacobian_inverse(
    v: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS, *, degrees: bool = False
) -> Answer:
    """The inverse of `rotvec_jacobian`. There is none at whole turns."""
    return _jacobian(left_jacobian_inverse, _Angles(v, "a rotation vector", degrees), frame, digits)


def left_jacobian(work: Work, v: Vector) -> LinearMap:
    """The left Jacobian of the exponential at `v`."""
    axis, angle = axis_and_length(work, v)
    cosine, sine = work.mp.cos_sin(angle / 2)
    shrink = work.mp.sinc(angle / 2)
    return _about(axis, across=shrink * cosine, around=shrink * sine)


def left_jacobian_inverse(work: Work, v: Vector) -> LinearMap:
    axis, angle = axis_and_length(work, v)
    shrink = work.snap(work.mp.sinc(angle / 2))
    if not shrink:
        raise OracleError("the Jacobian of a rotation vector has no inverse at a whole turn")
    return _about(axis, across=work.mp.cos(angle / 2) / shrink, around=-angle / 2)


def frame_sign(frame: str) -> int:
    """1 for "world" and -1 for "body": a body formula is the world's at the inverse rotation."""
    if frame not in _FRAME_SIGNS:
        raise OracleError(f'a frame is "body" or "world", not {frame!r:.60}')
    return _FRAME_SIGNS[frame]


def resolve_values(compute: Callable[[Work], Iterable[Real]], bits: int, digits: int) -> Answer:
    """`resolve` for values of which any may cancel. `bits` must also cover their size."""
    return resolve(lambda work: Answer(tuple(map(work.snap, compute(work)))), bits, digits)


def axis_and_length(work: Work, v: Vector) -> tuple[Vector, Real]:
    """The direction of `v`, which is zero if `v` is, and its length."""
    length = algebra.norm(work.mp, v)
    return algebra.scale(v, 1 / length) if length else v, length


def combine(*terms: tuple[Real, Vector]) -> Vector:
    """The sum of the vectors, each times the factor before it."""
    scaled = (algebra.scale(vector, factor) for factor, vector in terms)
    return tuple(map(sum, zip(*scaled, strict=True)))


def matrix_of(linear_map: LinearMap) -> Matrix:
    return tuple(zip(*map(linear_map, AXES), strict=True))


def _flat(matrix: Matrix) -> Vector:
    return tuple(entry for row in matrix for entry in row)


def _velocity(omega: Iterable[Number]) -> Inputs:
    return Inputs(omega, 3, "an angular velocity")


def _about(axis: Vector, across: Real, around: Real) -> LinearMap:
    """The map that keeps `axis`, and multiplies the plane across it by `across` + i `around`."""
    return lambda u: combine(
        (across, u), ((1 - across) * algebra.dot(axis, u), axis), (around, algebra.cross(axis, u))
    )


def _vector_rate(
    world_rate: Callable[[Work, Vector], LinearMap],
    vector: Inputs,
    omega: Iterable[Number],
    frame: str,
    digits: int,
) -> Answer:
    """The rate of three numbers that are negated by inverting the rotation."""
    velocity, sign = _velocity(omega), frame_sign(frame)
    return resolve_values(
        lambda work: world_rate(work, algebra.scale(vector.at(work), sign))(velocity.at(work)),
        2 * vector.bits + velocity.bits,  # the rates are quadratic in the vector
        digits,
    )


def _jacobian(
    left: Callable[[Work, Vector], LinearMap],
    vector: Inputs,
    frame: str,
    digits: int,
) -> Answer:
    sign = frame_sign(frame)
    return resolve_values(
        lambda work: _flat(matrix_of(left(work, algebra.scale(vector.at(work), sign)))),
        2 * vector.bits,
        digits,
    )


def _gimbal_axes(work: Work, angles: Vector, formula: EulerFormula, frame: str) -> Matrix:
    """The angular velocity that a unit rate of a0, of a1 and of a2 gives."""
    side = frame_sign(frame)
    formula = formula if side > 0 else formula.inverse()
    axes: dict[int, Vector] = {}
    outer: Quaternion = (work.mp.one, 0, 0, 0)
    for axis, argument, sign in zip(formula.axes, formula.arguments, formula.signs, strict=True):
        axes[argument] = algebra.scale(algebra.sandwich(outer, AXES[axis]), side * sign)
        turn = algebra.turn(work.mp, AXES[axis], sign * angles[argument])
        outer = algebra.hamilton_product(outer, turn)
    return axes[0], axes[1], axes[2]
