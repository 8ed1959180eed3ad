"""The angular velocity, from the rate of each representation's numbers.

These are the converses of the rates in `motion`, whose frames they share.
"""

from collections.abc import Callable, Iterable

from . import algebra
from .algebra import Vector
from .motion import AXES, combine, frame_sign, left_jacobian, resolve_values
from .notation import Number
from .precision import DEFAULT_DIGITS, Answer, Work
from .rotation import Inputs, Rotation, from_quat, radians_per_unit


def quat_omega(
    wxyz: Iterable[Number], rates: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """From the rate of this quaternion's normalisation. A part along the quaternion is ignored."""
    rotation, speeds, sign = from_quat(wxyz), Inputs(rates, 4, "a set of rates"), frame_sign(frame)

    def omega(work: Work) -> Vector:
        back, rate = algebra.conjugate(rotation.quaternion(work)), speeds.at(work)
        half = algebra.hamilton_product(*((rate, back) if sign > 0 else (back, rate)))
        return algebra.scale(half[1:], 2)

    return resolve_values(omega, rotation.bits + speeds.bits, digits)


def matrix_omega(
    rotation: Rotation, rates: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """From the rate of the active matrix, row by row. A part that stretches it is ignored."""
    speeds, sign = Inputs(rates, 9, "a set of rates"), frame_sign(frame)

    def omega(work: Work) -> Vector:
        q, rate = rotation.quaternion(work), speeds.at(work)
        columns = (algebra.sandwich(q, axis) for axis in AXES)
        world = combine(*((0.5, algebra.cross(x, rate[n::3])) for n, x in enumerate(columns)))
        return world if sign > 0 else algebra.sandwich(algebra.conjugate(q), world)

    return resolve_values(omega, rotation.bits + speeds.bits, digits)


def rotvec_omega(
    v: Iterable[Number],
    rates: Iterable[Number],
    frame: str,
    digits: int = DEFAULT_DIGITS,
    *,
    degrees: bool = False,
) -> Answer:
    """From the rate of this rotation vector, however long."""

    def in_world(work: Work, v: Vector, rate: Vector) -> Vector:
        return left_jacobian(work, algebra.scale(v, radians_per_unit(work, degrees)))(rate)

    return _of_vector(in_world, Inputs(v, 3, "a rotation vector"), rates, frame, digits)


def mrp_omega(
    p: Iterable[Number], rates: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """From the rate of these modified Rodrigues parameters, of either set."""

    def in_world(_: Work, p: Vector, rate: Vector) -> Vector:
        square = algebra.dot(p, p)
        terms = (1 - square, rate), (2, algebra.cross(p, rate)), (2 * algebra.dot(p, rate), p)
        return algebra.scale(combine(*terms), 4 / (1 + square) ** 2)

    parameters = Inputs(p, 3, "a set of modified Rodrigues parameters")
    return _of_vector(in_world, parameters, rates, frame, digits)


def gibbs_omega(
    g: Iterable[Number], rates: Iterable[Number], frame: str, digits: int = DEFAULT_DIGITS
) -> Answer:
    """From the rate of this Gibbs vector."""

    def in_world(_: Work, g: Vector, rate: Vector) -> Vector:
        total = combine((1, rate), (1, algebra.cross(g, rate)))
        return algebra.scale(total, 2 / (1 + algebra.dot(g, g)))

    return _of_vector(in_world, Inputs(g, 3, "a Gibbs vector"), rates, frame, digits)


def _of_vector(
    in_world: Callable[[Work, Vector, Vector], Vector],
    vector: Inputs,
    rates: Iterable[Number],
    frame: str,
    digits: int,
) -> Answer:
    """From the rate of three numbers that are negated by inverting the rotation."""
    speeds, sign = Inputs(rates, 3, "a set of rates"), frame_sign(frame)
    return resolve_values(
        lambda work: in_world(work, algebra.scale(vector.at(work), sign), speeds.at(work)),
        2 * vector.bits + speeds.bits,
        digits,
    )
