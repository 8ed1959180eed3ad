"""Corduneanu, "Expressions of Euler Angles as Functions of the Directional Cosines of
Three-Orthogonal Axes in Rigid Body Kinematics - I" (2019).

The rows of A are the mobile axes i', j', k' in the fixed frame, so A is passive. The angles are
precession psi, nutation theta and own rotation phi, in degrees: z-x-z with the third one negated.
"""

from ..algebra import Matrix, Vector, cross, dot, scale
from ..errors import OracleError
from ..precision import Real
from .page import ANGLES, MATRIX, NUMBER, VECTOR, Entries, Page, entries, formula

_I, _K = (1, 0, 0), (0, 0, 1)


@formula(MATRIX, VECTOR)
def to_mobile(p: Page, a: Entries, fixed: Vector) -> Vector:
    """Eqs. (1), (22): a vector's components along the mobile axes."""
    return tuple(dot(row, fixed) for row in _rows(a))


@formula(MATRIX, VECTOR)
def to_fixed(p: Page, a: Entries, mobile: Vector) -> Vector:
    """Eq. (2): back to the fixed axes, if A is orthogonal."""
    return tuple(dot(column, mobile) for column in _columns(a))


@formula(MATRIX)
def conditions(p: Page, a: Entries) -> Vector:
    """Eqs. (3)-(6), left side minus right: twelve zeros for a rotation, and for a reflection."""
    return (*_orthonormality(*_rows(a)), *_orthonormality(*_columns(a)))


def _orthonormality(u: Vector, v: Vector, w: Vector) -> Vector:
    return (dot(u, u) - 1, dot(v, v) - 1, dot(w, w) - 1, dot(u, v), dot(v, w), dot(u, w))


@formula(MATRIX)
def nutation(p: Page, a: Entries) -> Vector:
    """Eqs. (8), (29): theta in [0, 180], for any rotation."""
    return (p.acos(dot(_rows(a)[2], _K)),)


@formula(MATRIX)
def node_line(p: Page, a: Entries) -> Vector:
    """Eqs. (7), (9): the unit vector n in the fixed frame. Undefined at theta = 0 and 180."""
    return p.divide(cross(_K, _rows(a)[2]), p.sin(nutation.at(p, a)[0]), "sin(theta)")


@formula(MATRIX)
def angles_by_definition(p: Page, a: Entries) -> Vector:
    """Eqs. (10)-(12): both outer angles are measured to n. Undefined at theta = 0 and 180."""
    i_mobile, _, k_mobile = _rows(a)
    n = node_line.at(p, a)
    psi = _angle(p, dot(_I, n), dot(cross(_I, n), _K))
    phi = _angle(p, dot(i_mobile, n), dot(cross(i_mobile, n), k_mobile))
    return (psi, *nutation.at(p, a), phi)


@formula(ANGLES)
def direction_cosines(p: Page, angles: Vector) -> Vector:
    """Eq. (13), row by row, for any angles. Not the textbook z-x-z matrix (erratum)."""
    (psi, theta, phi), sin, cos = angles, p.sin, p.cos
    return (
        cos(phi) * cos(psi) + sin(phi) * sin(psi) * cos(theta),
        cos(phi) * sin(psi) - sin(phi) * cos(psi) * cos(theta),
        -sin(phi) * sin(theta),
        sin(phi) * cos(psi) - cos(phi) * sin(psi) * cos(theta),
        sin(phi) * sin(psi) + cos(phi) * cos(psi) * cos(theta),
        cos(phi) * sin(theta),
        sin(psi) * sin(theta),
        -cos(psi) * sin(theta),
        cos(theta),
    )


@formula(ANGLES)
def node_line_from_angles(p: Page, angles: Vector) -> Vector:
    """Eqs. (14)-(16): n through the fixed axes, then through the mobile ones. Any angles."""
    psi, _, phi = angles
    a = entries(direction_cosines.at(p, angles))
    return (p.cos(psi), p.sin(psi), 0, *to_fixed.at(p, a, (p.cos(phi), p.sin(phi), 0)))


@formula(MATRIX, NUMBER)
def outer_cosines_and_sines(p: Page, a: Entries, sign: Real) -> Vector:
    """Eqs. (17)-(20): cos psi, sin psi, cos phi, sin phi, for either choice of sign.

    `sign` is 1 for the upper one and -1 for the lower. Undefined at theta = 0 and 180.
    """
    if abs(sign) != 1:
        raise OracleError("the sign must be 1 or -1")
    numerators = (a[11] * a[23] - a[21] * a[13], a[12] * a[23] - a[22] * a[13], a[23], -a[13])
    return p.divide(scale(numerators, sign), p.sqrt(a[13] ** 2 + a[23] ** 2), "sin(theta)")


@formula(MATRIX)
def third_axis(p: Page, a: Entries) -> Vector:
    """Eqs. (21), (23)-(25): k' from the first two rows, for any rotation."""
    return (
        a[12] * a[23] - a[22] * a[13],
        -(a[11] * a[23] - a[21] * a[13]),
        a[11] * a[22] - a[21] * a[12],
    )


@formula(ANGLES)
def third_axis_from_angles(p: Page, angles: Vector) -> Vector:
    """Eqs. (26), (27): k', for any angles."""
    psi, theta, _ = angles
    return (p.sin(psi) * p.sin(theta), -p.cos(psi) * p.sin(theta), p.cos(theta))


@formula(MATRIX)
def nutation_sines(p: Page, a: Entries) -> Vector:
    """Eqs. (30), (31), then Eq. (32): sin(theta) in two ways, for any rotation."""
    return (p.sqrt(1 - a[33] ** 2), p.sqrt(a[13] ** 2 + a[23] ** 2))


@formula(MATRIX, NUMBER)
def sign_residuals(p: Page, a: Entries, sign: Real) -> Vector:
    """Eqs. (28), (33), left side minus right: zeros for the upper sign only."""
    cos_psi, sin_psi, _, _ = outer_cosines_and_sines.at(p, a, sign)
    sin_theta = nutation_sines.at(p, a)[1]
    return (
        a[12] * a[23] - a[22] * a[13] - sin_psi * sin_theta,
        a[11] * a[23] - a[21] * a[13] - cos_psi * sin_theta,
    )


@formula(MATRIX)
def angles_from_six_cosines(p: Page, a: Entries) -> Vector:
    """Eqs. (34)-(36), from the first two rows. Undefined at theta = 0 and 180 (erratum)."""
    cos_psi, sin_psi, cos_phi, sin_phi = outer_cosines_and_sines.at(p, a, 1)
    theta = p.acos(a[11] * a[22] - a[21] * a[12])
    return (_angle(p, cos_psi, sin_psi), theta, _angle(p, cos_phi, sin_phi))


@formula(MATRIX)
def angles_from_five_cosines(p: Page, a: Entries) -> Vector:
    """Eq. (37), from the last row and column. Undefined at theta = 0 and 180 (erratum)."""
    cos_psi, sin_psi, cos_phi, sin_phi = p.divide(
        (-a[32], a[31], a[23], -a[13]), p.sqrt(1 - a[33] ** 2), "sin(theta)"
    )
    return (_angle(p, cos_psi, sin_psi), p.acos(a[33]), _angle(p, cos_phi, sin_phi))


def _angle(p: Page, cosine: Real, sine: Real) -> Real:
    """In [0, 360)."""
    angle = p.atan2(sine, cosine)
    return angle + 360 if angle < 0 else angle


def _rows(a: Entries) -> Matrix:
    return ((a[11], a[12], a[13]), (a[21], a[22], a[23]), (a[31], a[32], a[33]))


def _columns(a: Entries) -> Matrix:
    return tuple(zip(*_rows(a), strict=True))
