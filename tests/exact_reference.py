"""Rotations as plain mpmath matrices: a derivation that shares nothing with the oracle."""

from fractions import Fraction

import mpmath
from hypothesis import strategies as st

mp = mpmath.MPContext()
mp.dps = 1400  # room for a product of four numbers of size 1e-300, and 200 digits of it

SEQUENCES = [a + b + c for a in "xyz" for b in "xyz" for c in "xyz" if a != b != c]

whole_vectors = st.tuples(*[st.integers(-30, 30)] * 3).filter(any)
whole_quaternions = st.tuples(*[st.integers(-30, 30)] * 4).filter(any)


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else mp.mpf(x)


def flat(matrix):
    return [entry for row in matrix.tolist() for entry in row]


def square(values):
    return mp.matrix([[real(x) for x in values[row : row + 3]] for row in (0, 3, 6)])


def rodrigues(axis, angle):
    x, y, z = (real(c) / mp.norm([real(c) for c in axis]) for c in axis)
    k = mp.matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return mp.eye(3) + mp.sin(angle) * k + (1 - mp.cos(angle)) * k * k


def euler_matrix(formula, angles):
    product = mp.eye(3)
    for axis, argument, sign in zip(formula.axes, formula.arguments, formula.signs, strict=True):
        turn, i, j = mp.eye(3), (axis + 1) % 3, (axis + 2) % 3
        cosine, sine = mp.cos_sin(sign * real(angles[argument]))
        turn[i, i], turn[i, j], turn[j, i], turn[j, j] = cosine, -sine, sine, cosine
        product *= turn
    return product


def rational_matrix(q):
    """The exact matrix of a quaternion of whole numbers, row by row."""
    w, *v = q
    skew = [0, -v[2], v[1], v[2], 0, -v[0], -v[1], v[0], 0]
    diagonal = w * w - sum(c * c for c in v)
    return [
        Fraction(
            diagonal * (i == j) + 2 * v[i] * v[j] + 2 * w * skew[3 * i + j], w * w * 2 - diagonal
        )
        for i in range(3)
        for j in range(3)
    ]


def rational_unit_quaternion(q):
    """The square of a quaternion of whole numbers has a whole length."""
    w, *v = q
    length = sum(c * c for c in q)
    return [Fraction(2 * w * w - length, length), *(Fraction(2 * w * c, length) for c in v)]


def assert_digits(got, expected, digits=50):
    """Every value right to `digits` significant digits, and a zero exactly zero."""
    got = getattr(got, "values", got)
    for value, right in zip(got, getattr(expected, "values", expected), strict=True):
        right = mp.chop(real(right), mp.mpf(10) ** (50 - mp.dps))
        if abs(real(value) - right) > abs(right) / 10**digits:
            raise AssertionError(f"{mp.nstr(real(value), 60)} is not {mp.nstr(right, 60)}")


def assert_places(got, expected, places=48):
    for value, right in zip(got, expected, strict=True):
        assert float(abs(real(value) - real(right)) * 10**places) < 1
