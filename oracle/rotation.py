"""Exact rotations, and how to make one from each representation."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from . import algebra
from .algebra import Matrix, Quaternion, Vector
from .errors import OracleError
from .euler_formula import EulerFormula
from .notation import Number, exact
from .precision import GUARD_BITS, Real, Work

MAX_POLAR_STEPS = 100  # scaled Newton steps needed: about 10 + log2(precision)


@dataclass(frozen=True)
class Rotation:
    """An exact rotation: a recipe for its unit quaternion at whatever precision is needed."""

    quaternion: Callable[[Work], Quaternion]
    bits: int


class Inputs:
    """A counted list of exact numbers, given flat or in rows."""

    def __init__(self, values: Iterable[Number], count: int, name: str) -> None:
        if not _is_list(values):
            raise OracleError(f"{name} takes a list of {count} numbers, not {values!r:.60}")
        rows: Iterable[Any] = (row if _is_list(row) else [row] for row in values)
        self._numbers = tuple(exact(number) for row in rows for number in row)
        if len(self._numbers) != count:
            raise OracleError(f"{name} takes {count} numbers, not {len(self._numbers)}")
        self.bits = max(number.bits for number in self._numbers)

    def at(self, work: Work) -> Vector:
        return tuple(number.evaluate(work.mp) for number in self._numbers)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def from_quat(wxyz: Iterable[Number]) -> Rotation:
    """The rotation of a Hamilton quaternion's normalisation."""
    inputs = Inputs(wxyz, 4, "a quaternion")
    return Rotation(
        lambda work: algebra.normalise(work.mp, inputs.at(work), "quaternion"), inputs.bits
    )


def from_matrix(row_major: Iterable[Number]) -> Rotation:
    """The rotation nearest, in the Frobenius norm, to an active matrix of nine numbers."""
    inputs = Inputs(row_major, 9, "a matrix")

    def quaternion(work: Work) -> Quaternion:
        flat = inputs.at(work)
        return nearest_quaternion(work, (flat[:3], flat[3:6], flat[6:]))

    # A determinant is cubic, and scaling can double the spread of the entries.
    return Rotation(quaternion, 2 * inputs.bits)


def from_euler(
    angles: Iterable[Number], formula: EulerFormula, *, degrees: bool = False
) -> Rotation:
    """The product that `formula` makes of the angles a0, a1, a2."""
    inputs = Inputs(angles, 3, "a set of Euler angles")

    def quaternion(work: Work) -> Quaternion:
        values = algebra.scale(inputs.at(work), radians_per_unit(work, degrees))
        factors = zip(formula.axes, formula.arguments, formula.signs, strict=True)
        turns = [
            algebra.turn(work.mp, tuple(int(n == axis) for n in range(3)), sign * values[argument])
            for axis, argument, sign in factors
        ]
        return reduce(algebra.hamilton_product, turns)

    return Rotation(quaternion, inputs.bits)


def from_axis_angle(axis_then_angle: Iterable[Number], *, degrees: bool = False) -> Rotation:
    """The right-handed turn x, y, z, angle. The axis may have any length, even zero at angle 0."""
    inputs = Inputs(axis_then_angle, 4, "an axis and angle")

    def quaternion(work: Work) -> Quaternion:
        *axis, angle = inputs.at(work)
        direction = algebra.normalise(work.mp, tuple(axis), "axis") if angle else (1, 0, 0)
        return algebra.turn(work.mp, direction, angle * radians_per_unit(work, degrees))

    return Rotation(quaternion, inputs.bits)


def from_rotvec(vector: Iterable[Number], *, degrees: bool = False) -> Rotation:
    """The turn about `vector` by its length."""
    inputs = Inputs(vector, 3, "a rotation vector")

    def quaternion(work: Work) -> Quaternion:
        v = algebra.scale(inputs.at(work), radians_per_unit(work, degrees))
        angle = algebra.norm(work.mp, v)
        return algebra.turn(work.mp, algebra.scale(v, 1 / angle) if angle else v, angle)

    return Rotation(quaternion, inputs.bits)


def from_mrp(parameters: Iterable[Number]) -> Rotation:
    """Modified Rodrigues parameters, axis * tan(angle / 4); the shadow set is welcome."""
    inputs = Inputs(parameters, 3, "a set of modified Rodrigues parameters")

    def quaternion(work: Work) -> Quaternion:
        p = inputs.at(work)
        square = algebra.dot(p, p)
        return algebra.scale((1 - square, *algebra.scale(p, 2)), 1 / (1 + square))

    return Rotation(quaternion, inputs.bits)


def from_gibbs(vector: Iterable[Number]) -> Rotation:
    """The Gibbs vector, or classical Rodrigues parameters: axis * tan(angle / 2)."""
    inputs = Inputs(vector, 3, "a Gibbs vector")
    return Rotation(
        lambda work: algebra.normalise(work.mp, (work.mp.one, *inputs.at(work)), "quaternion"),
        inputs.bits,
    )


def from_sixd(first_then_second: Iterable[Number]) -> Rotation:
    """The matrix whose first two columns Gram-Schmidt makes of two independent vectors."""
    inputs = Inputs(first_then_second, 6, "a pair of vectors")

    def quaternion(work: Work) -> Quaternion:
        values = inputs.at(work)
        return gram_schmidt(work, values[:3], values[3:])

    return Rotation(quaternion, 2 * inputs.bits)


def gram_schmidt(work: Work, first: Vector, second: Vector) -> Quaternion:
    """The rotation that takes x along `first`, and y as near to `second` as it then can."""
    x, second = (algebra.normalise(work.mp, v, "vector") for v in (first, second))
    normal = tuple(map(work.snap, algebra.cross(x, second)))
    if not any(normal):
        raise OracleError("two parallel vectors describe no rotation")
    z = algebra.normalise(work.mp, normal, "vector")
    return _orthogonal_to_quat(work, tuple(zip(x, algebra.cross(z, x), z, strict=True)))


def nearest_quaternion(work: Work, m: Matrix) -> Quaternion:
    """The rotation nearest to a matrix in the Frobenius norm."""
    return _orthogonal_to_quat(work, _polar_factor(work, m))


def radians_per_unit(work: Work, degrees: bool) -> Real:
    return work.mp.pi / 180 if degrees else work.mp.one


def _polar_factor(work: Work, m: Matrix) -> Matrix:
    """Newton's iteration: average the matrix and its inverse transpose, both at unit scale.

    It runs on integers that count units of 2^-precision, which is ten times quicker than on mpf.
    """
    mp, bits = work.mp, work.mp.prec
    top = max((mp.mag(x) for row in m for x in row if x), default=0)
    m = _at_unit_scale(tuple(tuple(int(mp.ldexp(x, bits - top)) for x in row) for row in m), bits)
    determinant = work.snap(mp.ldexp(algebra.dot(m[0], algebra.cross(m[1], m[2])), -3 * bits))
    if determinant <= 0:
        kind = "negative: it is a reflection" if determinant else "zero: it is singular"
        raise OracleError(f"the matrix's determinant is {kind}, not a rotation")
    for _ in range(MAX_POLAR_STEPS):
        partner = _at_unit_scale(algebra.cofactors(m), bits)
        pairs = [list(zip(a, b, strict=True)) for a, b in zip(m, partner, strict=True)]
        m = _at_unit_scale(tuple(tuple(x + y for x, y in row) for row in pairs), bits)
        # Convergence is quadratic: a gap of half the precision leaves none after the step.
        if all((x - y).bit_length() < bits // 2 for row in pairs for x, y in row):
            return tuple(tuple(mp.ldexp(x, -bits) for x in row) for row in m)
    raise OracleError("the nearest rotation to this matrix could not be found")


def _at_unit_scale(m: Matrix, bits: int) -> Matrix:
    """Integers in the same proportions, with 2^bits times the Frobenius norm of a rotation."""
    surplus = max(0, max(x.bit_length() for row in m for x in row) - bits - GUARD_BITS)
    m = tuple(tuple(x >> surplus for x in row) for row in m)
    size = math.isqrt(sum(algebra.dot(row, row) for row in m) // 3) or 1
    shift = size.bit_length()
    factor = (1 << bits + shift) // size
    return tuple(tuple(x * factor >> shift for x in row) for row in m)


def _orthogonal_to_quat(work: Work, m: Matrix) -> Quaternion:
    """The longest row of 4 q q^T, which is linear in the matrix."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = m
    outer = (
        (1 + xx + yy + zz, zy - yz, xz - zx, yx - xy),
        (zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx),
        (xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy),
        (yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz),
    )
    longest = max(range(4), key=lambda n: outer[n][n])
    return algebra.normalise(work.mp, outer[longest], "quaternion")
