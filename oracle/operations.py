"""Exact operations on rotations."""

from collections.abc import Iterable

from . import algebra
from .algebra import Quaternion, Vector
from .notation import Number
from .outputs import canonical_sign
from .precision import DEFAULT_DIGITS, Answer, Real, Work, estimate, resolve
from .rotation import Inputs, Rotation, from_quat

DISTANCE_PLACES = 40


def multiply(a: Rotation, b: Rotation) -> Rotation:
    """The Hamilton product: first `b`, then `a`."""
    return Rotation(
        lambda work: algebra.hamilton_product(a.quaternion(work), b.quaternion(work)),
        a.bits + b.bits,
    )


def inverse(rotation: Rotation) -> Rotation:
    return Rotation(lambda work: algebra.conjugate(rotation.quaternion(work)), rotation.bits)


def rotate(rotation: Rotation, vector: Iterable[Number], digits: int = DEFAULT_DIGITS) -> Answer:
    """`vector` after the rotation."""
    inputs = Inputs(vector, 3, "a vector")

    def compute(work: Work) -> Answer:
        v = inputs.at(work)
        length = algebra.norm(work.mp, v) or 1
        turned = algebra.sandwich(rotation.quaternion(work), algebra.scale(v, 1 / length))
        return Answer(algebra.scale(map(work.snap, turned), length))

    return resolve(compute, rotation.bits + inputs.bits, digits)


def slerp(a: Rotation, b: Rotation, t: Number, *, long_way: bool = False) -> Rotation:
    """The point at fraction `t` of the shorter arc from `a` to `b`, or of the other arc.

    Half a turn apart the arcs are equally long; the canonical axis of inverse(a) * b decides.
    """
    fraction = Inputs([t], 1, "t")
    step = multiply(inverse(a), b)

    def quaternion(work: Work) -> Quaternion:
        mp = work.mp
        w, *vector = canonical_sign(work, step.quaternion(work))
        sine = algebra.norm(mp, tuple(vector))
        if not sine:
            return a.quaternion(work)
        angle = 2 * mp.atan2(sine, w) - (2 * mp.pi if long_way else 0)
        part = algebra.turn(mp, algebra.scale(vector, 1 / sine), angle * fraction.at(work)[0])
        return algebra.hamilton_product(a.quaternion(work), part)

    return Rotation(quaternion, step.bits + fraction.bits)


def power(rotation: Rotation, t: Number, *, long_way: bool = False) -> Rotation:
    """The turn about the same axis by `t` times the angle in [0, pi], or the other way round."""
    return slerp(from_quat([1, 0, 0, 0]), rotation, t, long_way=long_way)


def between(u: Iterable[Number], v: Iterable[Number]) -> Rotation:
    """The shortest turn from the direction of `u` to that of `v`.

    Between opposite vectors it is the half turn about u x e, where e is the first coordinate axis
    along which u is shortest.
    """
    start, end = Inputs(u, 3, "a vector"), Inputs(v, 3, "a vector")

    def quaternion(work: Work) -> Quaternion:
        a, b = _direction(work, start), _direction(work, end)
        axis = tuple(map(work.snap, algebra.cross(a, b)))
        if not any(axis) and algebra.dot(a, b) < 0:
            least = min(map(abs, a))
            shortest = next(n for n in range(3) if not work.snap(abs(a[n]) - least))
            axis = algebra.cross(a, tuple(int(n == shortest) for n in range(3)))
            return (work.mp.zero, *algebra.normalise(work.mp, axis, "axis"))
        bisector = tuple(x + y for x, y in zip(a, b, strict=True))
        # |a + b|^2 / 2 is 1 + a.b without the cancellation.
        return algebra.normalise(work.mp, (algebra.dot(bisector, bisector) / 2, *axis), "turn")

    return Rotation(quaternion, start.bits + end.bits)


def angle_between(a: Rotation, b: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
    """The angle in [0, pi] of the turn that takes `a` to `b`."""
    step = multiply(inverse(a), b)
    return resolve(lambda work: Answer((work.snap(_angle(work, step)),)), step.bits, digits)


def distance(a: Rotation, b: Rotation) -> float:
    """`angle_between` as a float, good to 1e-40 rad absolutely, and several times quicker."""
    step = multiply(inverse(a), b)
    quick = estimate(lambda work: Answer((_angle(work, step),)), step.bits, DISTANCE_PLACES)
    angle = float((quick or angle_between(a, b, DISTANCE_PLACES)).values[0])
    return angle if angle > 10.0**-DISTANCE_PLACES else 0.0


def _angle(work: Work, rotation: Rotation) -> Real:
    q = rotation.quaternion(work)
    return 2 * work.mp.atan2(algebra.norm(work.mp, q[1:]), abs(q[0]))


def _direction(work: Work, inputs: Inputs) -> Vector:
    return algebra.normalise(work.mp, inputs.at(work), "vector")
