"""Wikipedia's formulas against the general oracle."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_reference import (
    assert_digits,
    assert_places,
    mp,
    rational_matrix,
    rational_unit_quaternion,
    real,
    whole_quaternions,
)
from rotcheck import oracle
from rotcheck.oracle import EulerFormula
from rotcheck.oracle.papers import wikipedia

BODY_321 = EulerFormula.extrinsic("xyz")


@pytest.mark.parametrize("alpha", [0, 1, "pi", -2, "1e-300"])
def test_axis_and_angle(alpha):
    general = oracle.to_quat(oracle.from_axis_angle([1, "-sqrt(2)", 1, alpha]))
    assert_digits(wikipedia.quaternion(alpha, ["pi/3", "3pi/4", "pi/3"]), general)


@given(whole_quaternions)
def test_both_matrices(q):
    unit, length = rational_unit_quaternion(q), sum(c * c for c in q)
    assert_digits(wikipedia.inhomogeneous_matrix(unit), oracle.to_matrix(oracle.from_quat(unit)))
    assert_digits(wikipedia.squared_norm(q), [length])
    assert_digits(wikipedia.homogeneous_matrix(q), [length * x for x in rational_matrix(q)])


@given(st.tuples(*[st.fractions(-7, 7, max_denominator=100)] * 3))
def test_body_321(angles):
    rotation = oracle.from_euler(angles, BODY_321)
    assert_digits(wikipedia.body_321_matrix(angles), oracle.to_matrix(rotation))
    q = wikipedia.body_321_quaternion(angles).values
    assert_digits(wikipedia.body_321_product(angles), q)
    assert_digits(oracle.to_quat(rotation), [mp.sign(q[0]) * real(c) for c in q])


@given(whole_quaternions.map(rational_unit_quaternion))
def test_both_inverse_forms(q):
    general, m = oracle.to_euler(oracle.from_quat(q), BODY_321), rational_matrix(q)
    if general.unique:
        assert_digits(wikipedia.angles_by_atan2(q), general)
    if m[0] and m[8]:
        folded = [real(x) - mp.pi * mp.nint(real(x) / mp.pi) for x in general.values]
        assert_places(wikipedia.angles_by_arctan(q).values, folded)
    else:
        with pytest.raises(oracle.OracleError, match="divides by cos"):
            wikipedia.angles_by_arctan(q)


def test_limits():
    assert_digits(wikipedia.angles_by_arctan(["1/2", "sqrt(3)/2", 0, 0]), [-mp.pi / 3, 0, 0])
    assert_digits(wikipedia.angles_by_atan2([0.5, 0.5, 0.5, -0.5]), [0, mp.pi / 2, 0])
    with pytest.raises(oracle.OracleError, match="arcsin of a number beyond 1"):
        wikipedia.angles_by_atan2([0.7071067811865476, 0, 0.7071067811865476, 0])
