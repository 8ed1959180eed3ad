"""Exact means of rotations. A mean that is not unique is refused when its numbers are asked for."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from . import algebra
from .algebra import Quaternion, Vector
from .errors import OracleError
from .motion import AXES, combine
from .precision import Context, Real, Work
from .rotation import Rotation

Points: TypeAlias = Sequence[Quaternion]  # on the unit sphere, where q and -q differ

MAX_SQUARINGS = 40  # enough unless the two top eigenvalues are within about 1e-9
MAX_SCATTERED = 12  # rotations whose 2^(n - 1) choices of sign are searched
FLOAT_DOUBT = 1e-9  # costs and angles that differ by less are not told apart in floats
FLOAT_STEP = 1e-15  # descent has reached the rounding of floats
MAX_STEPS = 100  # near the least cost, a step of descent all but halves the error


def chordal_mean(rotations: Iterable[Rotation]) -> Rotation:
    """The rotation with the least sum of squared Frobenius distances to the matrices."""
    return _mean(_dominant_direction, rotations)


def geodesic_mean(rotations: Iterable[Rotation]) -> Rotation:
    """The rotation with the least sum of squared angles to the rotations: the global minimum."""
    return _mean(_least_squared_angles, rotations)


def linear_mean(rotations: Iterable[Rotation]) -> Rotation:
    """The normalised sum of the unit quaternions, each with the sign that is nearer the first."""
    return _mean(_aligned_sum, rotations)


def _aligned_sum(work: Work, points: Points) -> Quaternion:
    signs = tuple(work.mp.sign(work.snap(algebra.dot(q, points[0]))) for q in points)
    if not all(signs):
        raise OracleError("rotations half a turn from the first have no unique linear mean")
    return algebra.normalise(work.mp, _total(_signed(points, signs)), "quaternion")


def _mean(find: Callable[[Work, Points], Quaternion], rotations: Iterable[Rotation]) -> Rotation:
    members = tuple(rotations)
    if not members:
        raise OracleError("a mean takes at least one rotation")
    return Rotation(
        lambda work: find(work, [member.quaternion(work) for member in members]),
        sum(member.bits for member in members),
    )


def _dominant_direction(work: Work, points: Points) -> Quaternion:
    """The top eigenvector of the sum of q q^T: squaring the sum leaves only that direction.

    It runs on integers that count units of 2^-precision, at a trace of 1, which is ten times
    quicker than a general eigensolver. That is left to decide what is nearly a tie.
    """
    mp, bits = work.mp, work.mp.prec
    rows = [[int(mp.ldexp(q[n], bits)) for q in points] for n in range(4)]
    for squarings in range(MAX_SQUARINGS):
        square = [[algebra.dot(a, b) for b in rows] for a in rows]
        trace = sum(square[n][n] for n in range(4)) >> bits
        rows = [[entry // trace for entry in row] for row in square]
        # Only at rank one does squaring keep the trace; the step has squared what was lacking.
        if squarings and ((1 << bits) - trace).bit_length() < bits // 2:
            longest = max(range(4), key=lambda n: rows[n][n])
            return algebra.normalise(mp, tuple(map(mp.mpf, rows[longest])), "quaternion")
    return _by_eigensolver(work, points)


def _by_eigensolver(work: Work, points: Points) -> Quaternion:
    components = list(zip(*points, strict=True))
    outer = work.mp.matrix([[work.mp.fdot(a, b) for b in components] for a in components])
    rising, vectors = work.mp.eigsy(outer)
    if not work.snap(rising[3] - rising[2]):
        raise OracleError("these rotations have no unique chordal mean")
    return tuple(vectors[n, 3] for n in range(4))


def _least_squared_angles(work: Work, points: Points) -> Quaternion:
    """Floats find the choices of sign that may cost least; Newton's method then decides."""
    mp, minima = work.mp, []
    for signs, start in _contenders([tuple(map(float, q)) for q in points]):
        signed = _signed(points, signs)
        minima.append((_refine(mp, signed, start), signed))
    if len(minima) == 1:
        return minima[0][0]
    best, second, *_ = sorted((_cost(mp, signed, mean), mean) for mean, signed in minima)
    if not work.snap(second[0] - best[0]):
        raise OracleError("these rotations have no unique geodesic mean")
    return best[1]


def _contenders(points: Points) -> list[tuple[Vector, Quaternion]]:
    """The signs, and their mean on the sphere, for which floats cannot rule out the least cost.

    Every local minimum is the one spherical mean of the quaternions with some choice of signs. If
    all the rotations are within a quarter turn of one, it is the global minimum (Afsari, 2011).
    """
    aligned = tuple(1 if algebra.dot(q, points[0]) > 0 else -1 for q in points)
    signed = _signed(points, aligned)
    mean = _descend(signed)
    if all(arc < math.pi / 4 - FLOAT_DOUBT for _, arc, _ in _bearings(math, signed, mean)):
        return [(aligned, mean)]
    if len(points) > MAX_SCATTERED:
        raise OracleError(
            f"a geodesic mean takes at most {MAX_SCATTERED} rotations,"
            " unless all are within a quarter turn of it"
        )
    least, found = _cost(math, signed, mean), []
    for signs in itertools.product((1,), *[(1, -1)] * (len(points) - 1)):
        signed = _signed(points, signs)
        if _cost_floor(signed) < least + FLOAT_DOUBT:
            mean = _descend(signed)
            found.append((_cost(math, signed, mean), signs, mean))
            least = min(least, found[-1][0])
    return [(signs, mean) for cost, signs, mean in found if cost < least + FLOAT_DOUBT]


def _signed(points: Points, signs: Vector) -> Points:
    return [algebra.scale(q, sign) for q, sign in zip(points, signs, strict=True)]


def _total(points: Points) -> Quaternion:
    return combine(*((1, q) for q in points))


def _cost(mp: Context, points: Points, centre: Quaternion) -> Real:
    return sum(arc * arc for _, arc, _ in _bearings(mp, points, centre))


def _cost_floor(points: Points) -> float:
    """No centre costs less, because the squared arc is a convex function of its cosine."""
    return len(points) * math.acos(min(1, math.hypot(*_total(points)) / len(points))) ** 2


def _bearings(
    mp: Context, points: Points, centre: Quaternion
) -> Iterator[tuple[Vector, Real, Real]]:
    """For each point: its direction from `centre`, the arc to it, and arc / tan(arc)."""
    back = algebra.conjugate(centre)
    for q in points:
        step = algebra.hamilton_product(back, q)
        sine = algebra.norm(mp, step[1:])
        arc = mp.atan2(sine, step[0])
        if sine:
            yield algebra.scale(step[1:], 1 / sine), arc, arc * step[0] / sine
        else:
            yield step[1:], arc, 1


def _moved(mp: Context, centre: Quaternion, step: Vector) -> Quaternion:
    return algebra.normalise(mp, algebra.hamilton_product(centre, (1, *step)), "quaternion")


def _descend(points: Points) -> Quaternion:
    """The mean on the sphere, in floats: steps along the mean bearing never raise the cost."""
    mean = algebra.normalise(math, _total(points), "quaternion")
    for _ in range(MAX_STEPS):
        step = combine(*((arc / len(points), way) for way, arc, _ in _bearings(math, points, mean)))
        mean = _moved(math, mean, step)
        if math.hypot(*step) < FLOAT_STEP:
            break
    return mean


def _refine(mp: Context, points: Points, start: Quaternion) -> Quaternion:
    """Newton's method. A point's cost curves by 1 along its bearing, and by `bend` across it."""
    mean = algebra.normalise(mp, tuple(map(mp.mpf, start)), "quaternion")
    for _ in range(MAX_STEPS):
        bearings = list(_bearings(mp, points, mean))
        pull = combine(*((arc, way) for way, arc, _ in bearings))
        across = sum(bend for _, _, bend in bearings)
        hessian = tuple(
            combine((across, AXES[n]), *(((1 - bend) * way[n], way) for way, _, bend in bearings))
            for n in range(3)
        )
        duals = algebra.cofactors(hessian)
        step = tuple(algebra.dot(dual, pull) / algebra.dot(hessian[0], duals[0]) for dual in duals)
        mean = _moved(mp, mean, step)
        # Convergence is quadratic: a step of half the precision leaves no error after it.
        if mp.mag(algebra.dot(step, step)) < -mp.prec:
            return mean
    raise OracleError("the geodesic mean of these rotations could not be found")
