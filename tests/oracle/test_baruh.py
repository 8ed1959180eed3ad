"""Baruh's formulas against the general oracle."""

from fractions import Fraction

import pytest
from hypothesis import given

from exact_reference import (
    assert_digits,
    rational_matrix,
    rational_unit_quaternion,
    real,
    whole_quaternions,
)
from rotcheck import oracle
from rotcheck.oracle.papers import baruh

unit_quaternions = whole_quaternions.map(rational_unit_quaternion)


def passive_matrix(q):
    return rational_matrix([q[0], *(-c for c in q[1:])])


@pytest.mark.parametrize(("angle", "sign"), [(350, -1), (-250, -1), (110, 1), ("1e-300", 1)])
def test_parameters(angle, sign):
    axis = ["2/7", "-3/7", "6/7"]
    e1, e2, e3, e4 = baruh.euler_parameters(axis, angle).values
    general = oracle.to_quat(oracle.from_axis_angle([*axis, angle], degrees=True))
    assert_digits(general, [sign * real(e) for e in (e4, e1, e2, e3)])


@given(unit_quaternions)
def test_matrix_and_identities(q):
    e, r = [*q[1:], q[0]], passive_matrix(q)
    general = oracle.to_matrix(oracle.inverse(oracle.from_quat(q)))
    assert_digits(baruh.transformation_matrix(e), general)
    assert_digits(baruh.trace(r), [4 * e[3] ** 2 - 1])
    assert_digits(baruh.differences(r), [4 * c * e[3] for c in e[:3]])
    assert_digits(baruh.squares(r), [4 * c**2 for c in e])
    assert_digits(baruh.magnitudes(r), map(abs, e))


@given(unit_quaternions.filter(lambda q: q[0]))
def test_both_procedures(q):
    r = passive_matrix(q)
    w, x, y, z = oracle.to_quat(oracle.inverse(oracle.from_matrix(r))).values
    assert_digits(baruh.euler_parameters_by_trace(r), [x, y, z, w])
    e = [*q[1:], q[0]]
    sign = 1 if max(e, key=abs) > 0 else -1
    assert_digits(baruh.euler_parameters_by_largest(r), [sign * c for c in e])


@given(unit_quaternions.filter(lambda q: q[0] > 0 and any(q[1:])))
def test_both_solutions(q):
    general = oracle.to_axis_angle(oracle.from_quat(q), degrees=True).values
    assert_digits(baruh.axis_and_positive_angle([*q[1:], q[0]]), general)
    assert_digits(baruh.axis_and_negative_angle([*q[1:], q[0]]), [-real(x) for x in general])


@pytest.mark.parametrize(
    "procedure", [baruh.euler_parameters_by_trace, baruh.euler_parameters_by_largest]
)
def test_a_half_turn_defeats_both_procedures(procedure):
    with pytest.raises(oracle.OracleError, match=f"{procedure.name}: it divides by e4"):
        procedure(passive_matrix([0, 2, -3, 6]))
    nearly = procedure(passive_matrix([Fraction(7, 10**300), 2, -3, 6]))
    assert_digits(nearly, [Fraction(2, 7), Fraction(-3, 7), Fraction(6, 7), "1e-300"])


def test_outside_the_domain():
    with pytest.raises(oracle.OracleError, match="divides by sin"):
        baruh.axis_and_positive_angle([0, 0, 0, -1])
    with pytest.raises(oracle.OracleError, match="square root of a negative"):
        baruh.magnitudes([-1, 0, 0, 0, -1, 0, 0, 0, -1])
    with pytest.raises(oracle.OracleError, match="takes 2 arguments, not 1"):
        baruh.euler_parameters([1, 0, 0])
