"""Hughes, "Quaternion to Euler Angle Conversion for Arbitrary Rotation Sequence Using Geometric
Methods".

Quaternions q1, q2, q3, q4 have the scalar last and are active; nothing normalises them. Sequences
are intrinsic, with axes 1, 2, 3, such as 312. Degrees.
"""

import random
from dataclasses import dataclass

from ..algebra import Vector, cross, dot, scale
from ..euler_formula import AXIS_SEQUENCES
from ..precision import DEFAULT_DIGITS, Real
from .page import ANGLES, NUMBER, PAIR, QUATERNION, SEQUENCE, VECTOR, Axes, Page, formula

IDENTITY = (0, 0, 0, 1)  # Eq. (11)
MATCH_LIMIT = 1e-6  # a round trip matches if `mismatch` is below this
SEQUENCES = tuple("".join(str(axis + 1) for axis in axes) for axes in AXIS_SEQUENCES)


@formula(VECTOR, NUMBER)
def quaternion(p: Page, e: Vector, phi: Real) -> Vector:
    """Eqs. (2)-(4). `e` is a unit vector; any angle."""
    return (*scale(e, p.sin(phi / 2)), p.cos(phi / 2))


@formula(QUATERNION)
def squared_norm(p: Page, q: Vector) -> Vector:
    """Eq. (5): 1 for a rotation."""
    return (dot(q, q),)


@formula(QUATERNION)
def axis_and_angle(p: Page, q: Vector) -> Vector:
    """Eq. (2) solved for e and phi, as in Eqs. (7), (8). Undefined at the identity."""
    phi = 2 * p.acos(q[3])
    return (*p.divide(q[:3], p.sin(phi / 2), "sin(phi / 2)"), phi)


@formula(QUATERNION, QUATERNION)
def multiply(p: Page, a: Vector, b: Vector) -> Vector:
    """Fig. 3 and Eqs. (9), (10), (12): every element times every other, by Hamilton's rules."""
    product = [p.mp.zero] * 4
    for m in (1, 2, 3, 4):
        for n in (1, 2, 3, 4):
            sign, element = _unit_product(m, n)
            product[element - 1] += sign * a[m - 1] * b[n - 1]
    return tuple(product)


def _unit_product(m: int, n: int) -> tuple[int, int]:
    """The sign and index of the product of two of i, j, k, 1."""
    if 4 in (m, n):
        return 1, min(m, n)
    if m == n:
        return -1, 4
    return (1 if n == _next(m) else -1), 6 - m - n


@formula(QUATERNION)
def conjugate(p: Page, q: Vector) -> Vector:
    """Eq. (13), first form: the inverse of a unit quaternion, Eq. (14)."""
    return (-q[0], -q[1], -q[2], q[3])


@formula(QUATERNION)
def conjugate_second_form(p: Page, q: Vector) -> Vector:
    """Eq. (13), second form: minus the conjugate, so Eq. (14) fails for it (erratum)."""
    return (q[0], q[1], q[2], -q[3])


@formula(QUATERNION, VECTOR)
def rotate(p: Page, q: Vector, v: Vector) -> Vector:
    """Eq. (15). A rotation for a unit quaternion."""
    return multiply.at(p, multiply.at(p, q, (*v, 0)), conjugate.at(p, q))[:3]


@formula(QUATERNION, VECTOR)
def transform(p: Page, q: Vector, v: Vector) -> Vector:
    """After Fig. 4: `v` in the turned frame, which is Eq. (15) with the conjugate."""
    return rotate.at(p, conjugate.at(p, q), v)


@formula(QUATERNION, SEQUENCE)
def rotated_third_axis(p: Page, q: Vector, axes: Axes) -> Vector:
    """Eq. (16): v3rot."""
    return rotate.at(p, q, _unit_vector(axes[2]))


@formula(QUATERNION, SEQUENCE)
def first_two_angles(p: Page, q: Vector, axes: Axes) -> Vector:
    """Eqs. (22)-(29), for a unit quaternion. At gimbal lock theta1 is atan2(0, 0), taken as 0."""
    i1, i2, i3 = axes
    i1n, i1nn = _next(i1), _next(_next(i1))
    v = dict(enumerate(rotated_third_axis.at(p, q, axes), start=1))
    circular, repeated = i2 == i1n, i1 == i3
    if not circular and repeated:
        return p.atan2(v[i1nn], v[i1n]), p.acos(v[i1])  # (22), (23)
    if not circular:
        return p.atan2(v[i1nn], v[i1n]), -p.asin(v[i1])  # (24), (25)
    if repeated:
        return p.atan2(v[i1n], -v[i1nn]), p.acos(v[i1])  # (26), (27)
    return p.atan2(-v[i1n], v[i1nn]), p.asin(v[i1])  # (28), (29)


@formula(PAIR, SEQUENCE)
def first_two_turns(p: Page, theta: Vector, axes: Axes) -> Vector:
    """Eqs. (30)-(34): Q12, for any theta1, theta2."""
    q1 = quaternion.at(p, _unit_vector(axes[0]), theta[0])
    q2 = quaternion.at(p, _unit_vector(axes[1]), theta[1])
    return multiply.at(p, q1, q2)


@formula(SEQUENCE)
def next_axis(p: Page, axes: Axes) -> Vector:
    """Eqs. (35), (36): v3n, the unit vector of the axis that follows the third."""
    return _unit_vector(_next(axes[2]))


@formula(QUATERNION, SEQUENCE, PAIR)
def dot_and_cross(p: Page, q: Vector, axes: Axes, theta: Vector) -> Vector:
    """Eqs. (37), (38) and (40): v3n12 . v3nG, then the three components of v3n12 x v3nG."""
    v3n = next_axis.at(p, axes)
    v3n12 = rotate.at(p, first_two_turns.at(p, theta, axes), v3n)
    v3ng = rotate.at(p, q, v3n)
    return (dot(v3n12, v3ng), *cross(v3n12, v3ng))


@formula(QUATERNION, SEQUENCE, PAIR)
def third_angle(p: Page, q: Vector, axes: Axes, theta: Vector) -> Vector:
    """Eqs. (39), (41), (42), given theta1, theta2. Gives 0 where theta3 is 180 (erratum)."""
    cosine, *vc = dot_and_cross.at(p, q, axes, theta)
    m = dot(vc, rotated_third_axis.at(p, q, axes))
    return (p.sign(m) * p.acos(cosine),)


@formula(QUATERNION, SEQUENCE)
def euler_angles(p: Page, q: Vector, axes: Axes) -> Vector:
    """The whole method, Eqs. (16)-(42). For a unit quaternion whose theta3 is not 180."""
    theta = first_two_angles.at(p, q, axes)
    return (*theta, *third_angle.at(p, q, axes, theta))


@formula(ANGLES, SEQUENCE)
def quaternion_from_euler(p: Page, theta: Vector, axes: Axes) -> Vector:
    """The companion function of the tests: the product of three turns, for any angles."""
    q3 = quaternion.at(p, _unit_vector(axes[2]), theta[2])
    return multiply.at(p, first_two_turns.at(p, theta, axes), q3)


@formula(QUATERNION, QUATERNION)
def mismatch(p: Page, q_in: Vector, q_out: Vector) -> Vector:
    """The match criterion: |q1| + |q2| + |q3| of q_in times the conjugate of q_out."""
    return (sum(map(abs, multiply.at(p, q_in, conjugate.at(p, q_out))[:3])),)


@formula(QUATERNION, SEQUENCE)
def round_trip(p: Page, numbers: Vector, axes: Axes) -> Vector:
    """The driver, on four numbers that it normalises: the Euler angles, then their `mismatch`."""
    q = p.divide(numbers, p.sqrt(dot(numbers, numbers)), "the norm")
    theta = euler_angles.at(p, q, axes)
    return (*theta, *mismatch.at(p, q, quaternion_from_euler.at(p, theta, axes)))


@formula(ANGLES, SEQUENCE)
def round_trip_from_angles(p: Page, theta: Vector, axes: Axes) -> Vector:
    """`round_trip` on the quaternion of these angles, unrounded so that a lock stays exact."""
    return round_trip.at(p, quaternion_from_euler.at(p, theta, axes), axes)


@dataclass(frozen=True)
class Trial:
    """One round trip: the numbers drawn, the Euler angles found, and the match criterion."""

    sequence: str
    drawn: tuple[float, ...]
    angles: tuple[Real, ...]
    mismatch: Real

    @property
    def matches(self) -> bool:
        return bool(self.mismatch < MATCH_LIMIT)


def selected_rotation_test(count: int, seed: int = 0, digits: int = DEFAULT_DIGITS) -> list[Trial]:
    """The selected mode: `count` random pairs of outer angles at both poles of each sequence."""
    draw, trials = random.Random(seed).uniform, []
    for sequence in SEQUENCES:
        for pole in ((0, 180) if sequence[0] == sequence[2] else (90, -90)) * count:
            drawn = (draw(-180, 180), pole, draw(-180, 180))
            values = round_trip_from_angles(drawn, sequence, digits=digits).values
            trials.append(Trial(sequence, drawn, values[:3], values[3]))
    return trials


def random_rotation_test(count: int, seed: int = 0, digits: int = DEFAULT_DIGITS) -> list[Trial]:
    """The random mode: `count` sets of four numbers between -1 and 1, through each sequence."""
    draw, trials = random.Random(seed).uniform, []
    for _ in range(count):
        drawn = tuple(draw(-1, 1) for _ in range(4))
        for sequence in SEQUENCES:
            values = round_trip(drawn, sequence, digits=digits).values
            trials.append(Trial(sequence, drawn, values[:3], values[3]))
    return trials


def _next(index: int) -> int:
    return index % 3 + 1


def _unit_vector(index: int) -> Vector:
    return tuple(int(n == index) for n in (1, 2, 3))
