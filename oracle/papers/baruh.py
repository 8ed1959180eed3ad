"""Kamman, "Conversion of Direction Cosines to Euler Parameters", after Baruh (1999).

The Euler parameters e1, e2, e3, e4 have the scalar last. The matrix R is passive. Degrees.
"""

from ..algebra import Vector, scale
from ..precision import Real
from .page import MATRIX, NUMBER, QUATERNION, VECTOR, Entries, Page, formula


@formula(VECTOR, NUMBER)
def euler_parameters(p: Page, axis: Vector, theta: Real) -> Vector:
    """Examples, part (a). `axis` is a unit vector; any angle."""
    return (*scale(axis, p.sin(theta / 2)), p.cos(theta / 2))


@formula(QUATERNION)
def transformation_matrix(p: Page, e: Vector) -> Vector:
    """The unnumbered matrix [R], row by row. A rotation for unit parameters."""
    e1, e2, e3, e4 = e
    return (
        *(e1**2 - e2**2 - e3**2 + e4**2, 2 * (e1 * e2 + e3 * e4), 2 * (e1 * e3 - e2 * e4)),
        *(2 * (e1 * e2 - e3 * e4), -(e1**2) + e2**2 - e3**2 + e4**2, 2 * (e2 * e3 + e1 * e4)),
        *(2 * (e1 * e3 + e2 * e4), 2 * (e2 * e3 - e1 * e4), -(e1**2) - e2**2 + e3**2 + e4**2),
    )


@formula(MATRIX)
def trace(p: Page, r: Entries) -> Vector:
    """Eq. (1): 4 e4^2 - 1, for any rotation."""
    return (r[11] + r[22] + r[33],)


@formula(MATRIX)
def differences(p: Page, r: Entries) -> Vector:
    """Eqs. (4), (3), (2): 4 e1 e4, 4 e2 e4, 4 e3 e4, for any rotation."""
    return (r[23] - r[32], r[31] - r[13], r[12] - r[21])


@formula(MATRIX)
def euler_parameters_by_trace(p: Page, r: Entries) -> Vector:
    """The first procedure, Eqs. (1)-(4). Undefined at a half turn."""
    e4 = p.sqrt(trace.at(p, r)[0] + 1) / 2
    return (*p.divide(differences.at(p, r), 4 * e4, "e4"), e4)


@formula(MATRIX)
def squares(p: Page, r: Entries) -> Vector:
    """Eqs. (5)-(8): 4 e1^2, 4 e2^2, 4 e3^2, 4 e4^2, for any rotation."""
    return (
        r[11] - r[22] - r[33] + 1,
        -r[11] + r[22] - r[33] + 1,
        -r[11] - r[22] + r[33] + 1,
        r[11] + r[22] + r[33] + 1,
    )


@formula(MATRIX)
def magnitudes(p: Page, r: Entries) -> Vector:
    """Examples, part (c): |e1|, |e2|, |e3|, |e4| from Eqs. (5)-(8), for any rotation."""
    return tuple(p.sqrt(square) / 2 for square in squares.at(p, r))


@formula(MATRIX)
def euler_parameters_by_largest(p: Page, r: Entries) -> Vector:
    """The second procedure: the largest of Eqs. (5)-(8), taken positive, then Eqs. (2)-(4).

    Still undefined at a half turn (erratum). The page leaves ties open; the first wins here.
    """
    four_squared, d = squares.at(p, r), differences.at(p, r)
    n = next(n for n in range(4) if not p.snap(max(four_squared) - four_squared[n]))
    largest = p.sqrt(four_squared[n]) / 2
    e4 = largest if n == 3 else p.divide([d[n]], 4 * largest, "the largest parameter")[0]
    e = [*p.divide(d, 4 * e4, "e4"), e4]
    e[n] = largest
    return tuple(e)


@formula(QUATERNION)
def axis_and_positive_angle(p: Page, e: Vector) -> Vector:
    """Examples, part (d): the direction, then +2 arccos(e4). Undefined at the identity."""
    return _axis_and_angle(p, e, 2 * p.acos(e[3]))


@formula(QUATERNION)
def axis_and_negative_angle(p: Page, e: Vector) -> Vector:
    """Examples, part (d): the direction, then -2 arccos(e4). Undefined at the identity."""
    return _axis_and_angle(p, e, -2 * p.acos(e[3]))


def _axis_and_angle(p: Page, e: Vector, theta: Real) -> Vector:
    return (*p.divide(e[:3], p.sin(theta / 2), "sin(theta / 2)"), theta)
