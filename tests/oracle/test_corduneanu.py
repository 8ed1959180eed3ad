"""Corduneanu's formulas against the general oracle."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_reference import (
    assert_digits,
    assert_places,
    flat,
    mp,
    rational_matrix,
    real,
    square,
    whole_quaternions,
    whole_vectors,
)
from rotcheck import oracle
from rotcheck.oracle import EulerFormula
from rotcheck.oracle.papers import corduneanu

FORMULA = EulerFormula.parse("Rz(a0)Rx(a1)Rz(-a2)")
INVERSE_FORMS = (
    corduneanu.angles_by_definition,
    corduneanu.angles_from_six_cosines,
    corduneanu.angles_from_five_cosines,
)
matrices = whole_quaternions.map(rational_matrix)
unlocked = matrices.filter(lambda a: abs(a[8]) != 1)


def general_angles(a):
    rotation = oracle.inverse(oracle.from_matrix(a))
    return [real(x) % 360 for x in oracle.to_euler(rotation, FORMULA, 60, degrees=True).values]


@given(matrices, whole_vectors)
def test_change_of_base(a, v):
    assert_digits(corduneanu.to_mobile(a, v), oracle.rotate(oracle.from_matrix(a), v))
    assert_digits(corduneanu.to_fixed(a, v), flat(square(a) ** -1 * mp.matrix(v)))


@given(st.lists(st.integers(-9, 9), min_size=9, max_size=9), matrices)
def test_twelve_conditions(anything, rotation):
    m = square(anything)
    gaps = [flat(m * m.T - mp.eye(3)), flat(m.T * m - mp.eye(3))]
    expected = [gap[n] for gap in gaps for n in (0, 4, 8, 1, 5, 2)]
    assert_digits(corduneanu.conditions(anything), expected)
    assert_digits(corduneanu.conditions(rotation), [0] * 12)
    assert_digits(corduneanu.conditions([-x for x in rotation]), [0] * 12)


@given(st.tuples(*[st.integers(-400, 400)] * 3))
def test_from_angles(angles):
    rotation = oracle.from_euler(angles, FORMULA, degrees=True)
    assert_digits(corduneanu.direction_cosines(angles), oracle.to_matrix(oracle.inverse(rotation)))
    assert_digits(corduneanu.third_axis_from_angles(angles), oracle.rotate(rotation, [0, 0, 1]))
    precession = oracle.from_axis_angle([0, 0, 1, angles[0]], degrees=True)
    node = oracle.rotate(precession, [1, 0, 0]).values
    assert_digits(corduneanu.node_line_from_angles(angles), node + node)


@given(unlocked)
def test_identities(a):
    angles = general_angles(a)
    with mp.workdps(60):
        psi, theta, phi = (mp.cos_sin(mp.radians(x)) for x in angles)
    assert_digits(corduneanu.nutation(a), angles[1:2])
    assert_places(corduneanu.node_line(a).values, [*psi, 0])
    assert_digits(corduneanu.third_axis(a), a[6:])
    assert_digits(corduneanu.nutation_sines(a), [theta[1]] * 2)
    for sign in (1, -1):
        both = corduneanu.outer_cosines_and_sines(a, sign).values
        assert_places(both, [sign * x for x in (*psi, *phi)])
        assert_digits(corduneanu.sign_residuals(a, sign), [(1 - sign) * a[6], (sign - 1) * a[7]])


@given(unlocked)
def test_inverse_forms(a):
    angles = general_angles(a)
    assert_digits(corduneanu.angles_by_definition(a), angles)
    assert_digits(corduneanu.angles_from_six_cosines(a), angles)
    assert_digits(corduneanu.angles_from_five_cosines(a), angles)


@pytest.mark.parametrize("inverse_form", INVERSE_FORMS, ids=lambda f: f.name)
def test_inverse_forms_fail_at_both_poles(inverse_form):
    for q in ([3, 0, 0, 4], [0, 3, 4, 0]):
        with pytest.raises(oracle.OracleError, match=r"divides by sin\(theta\)"):
            inverse_form(rational_matrix(q))


def test_three_cosines_do_not_fix_the_rest():
    a, other = rational_matrix([1, 2, 3, 4]), rational_matrix([1, -2, 3, 4])
    assert a[::4] == other[::4] and a != other
    assert corduneanu.conditions(a) == corduneanu.conditions(other)
