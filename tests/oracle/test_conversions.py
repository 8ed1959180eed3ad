"""Conversions against exact rational rotations and plain matrices."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_reference import (
    assert_digits,
    assert_places,
    euler_matrix,
    flat,
    mp,
    rational_matrix,
    rational_unit_quaternion,
    real,
    rodrigues,
    square,
    whole_quaternions,
    whole_vectors,
)
from rotcheck import oracle
from rotcheck.oracle import EulerFormula, OracleError
from rotcheck.oracle.euler_formula import all_formulas

formulas = st.sampled_from(all_formulas())
angles = st.floats(-20, 20).map(lambda x: round(x, 9))
ZYX = EulerFormula.intrinsic("zyx")


@given(whole_quaternions)
def test_quaternion_to_rational_matrix(q):
    assert_digits(oracle.to_matrix(oracle.from_quat(q)), rational_matrix(q))


@given(whole_quaternions.map(rational_unit_quaternion), st.sampled_from([1, 17, 50, 300]))
def test_rational_matrix_to_canonical_quaternion(q, digits):
    sign = 1 if next(filter(None, q)) > 0 else -1
    answer = oracle.to_quat(oracle.from_matrix(rational_matrix(q)), digits)
    assert_digits(answer, [sign * c for c in q], digits)


@given(whole_vectors, angles)
def test_axis_angle_rotvec_and_mrp_against_rodrigues(axis, angle):
    expected = flat(rodrigues(axis, angle))
    assert_digits(oracle.to_matrix(oracle.from_axis_angle([*axis, angle])), expected)
    length = mp.norm(axis)
    assert_digits(oracle.to_matrix(oracle.from_rotvec(axis)), flat(rodrigues(axis, length)))
    mrp = [Fraction(c, 16) for c in axis]
    expected = flat(rodrigues(axis, 4 * mp.atan(length / 16)))
    assert_digits(oracle.to_matrix(oracle.from_mrp(mrp)), expected)


@given(whole_quaternions.filter(lambda q: any(q[1:])))
def test_axis_angle_rotvec_and_mrp_are_right_and_canonical(q):
    rotation = oracle.from_quat(q)
    answer = oracle.to_axis_angle(rotation)
    *axis, angle = map(real, answer.values)
    assert_places(flat(rodrigues(axis, angle)), rational_matrix(q))
    assert_places([mp.norm(axis)], [1])
    assert 0 < float(angle) <= float(mp.pi)
    assert answer.unique == bool(q[0])
    assert_digits(oracle.to_rotvec(rotation), [c * angle for c in axis])
    assert_digits(oracle.to_rotvec(rotation, degrees=True), [c * mp.degrees(angle) for c in axis])
    assert_digits(oracle.to_mrp(rotation), [c * mp.tan(angle / 4) for c in axis])


@given(formulas, st.tuples(angles, angles, angles))
def test_euler_angles_to_matrix(formula, triple):
    expected = euler_matrix(formula, triple)
    assert_digits(oracle.to_matrix(oracle.from_euler(triple, formula)), flat(expected))
    assert_digits(oracle.to_matrix(oracle.from_euler(triple, formula.inverse())), flat(expected.T))


def test_every_formula_gives_right_angles_in_canonical_ranges():
    draw = random.Random(0)
    for formula in all_formulas():
        q = [draw.choice([-1, 0, 1, 1, 2, -5]) for _ in range(3)] + [1]
        draw.shuffle(q)
        answer = oracle.to_euler(oracle.from_quat(q), formula, degrees=True)
        with mp.workdps(60):
            radians = [mp.radians(real(x)) for x in answer.values]
            assert_places(flat(euler_matrix(formula, radians)), rational_matrix(q))
        first, middle, last = (float(answer.values[n]) for n in formula.arguments)
        poles = (0, 180) if formula.repeats_axis else (-90, 90)
        assert -180 < first <= 180 and -180 < last <= 180 and poles[0] <= middle <= poles[1]
        assert answer.unique == (middle not in poles)


def test_intrinsic_and_extrinsic_mean_what_they_say():
    assert str(ZYX) == "Rz(a0)Ry(a1)Rx(a2)"
    assert str(EulerFormula.extrinsic("123")) == "Rz(a2)Ry(a1)Rx(a0)"
    assert len(set(all_formulas())) == 12 * 6 * 8
    assert all(EulerFormula.parse(str(formula)) == formula for formula in all_formulas())


@given(st.lists(st.integers(-9, 9), min_size=9, max_size=9), st.sampled_from([0, -12, 12]))
def test_nearest_rotation_against_an_svd(entries, stretch):
    determinant = round(np.linalg.det(np.reshape(entries, (3, 3))))
    entries = [Fraction(x) * Fraction(10) ** (stretch * (n < 3)) for n, x in enumerate(entries)]
    if determinant <= 0:
        with pytest.raises(OracleError, match="determinant"):
            oracle.nearest_rotation(entries)
        return
    with mp.workdps(120):
        u, _, v = mp.svd_r(square(entries))
        assert_places(oracle.nearest_rotation(entries).values, flat(u * v))


def test_a_matrix_may_come_in_rows():
    assert oracle.to_quat(oracle.from_matrix([[1, 0, 0], [0, -1, 0], [0, 0, -1]])).values[1] == 1


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: oracle.from_quat([0, 0, 0, 0]), "zero quaternion"),
        (lambda: oracle.from_quat(["pi-pi", 0, 0, "sqrt(2)^2-2"]), "zero quaternion"),
        (lambda: oracle.from_quat([1, 0, 0]), "takes 4 numbers, not 3"),
        (lambda: oracle.from_quat("1000"), "takes a list"),
        (lambda: oracle.from_quat(1), "takes a list"),
        (lambda: oracle.from_quat([1, 0, 0, None]), "not a number"),
        (lambda: oracle.from_rotvec([float("nan"), 0, 0]), "not a finite"),
        (lambda: oracle.from_mrp([0, float("-inf"), 0]), "not a finite"),
        (lambda: oracle.from_axis_angle([0, 0, 0, 1]), "zero axis"),
        (lambda: oracle.from_matrix([0] * 9), "singular"),
        (lambda: oracle.from_matrix([f"{n}/7" for n in range(1, 10)]), "singular"),
        (lambda: oracle.from_matrix([1, 0, 0, 0, 1, 0, 0, 0, -1e-300]), "reflection"),
        (lambda: oracle.between([0, 0, 0], [1, 0, 0]), "zero vector"),
        (lambda: EulerFormula.intrinsic("zzx"), "neighbours must differ"),
        (lambda: EulerFormula.extrinsic("zy"), "not an axis sequence"),
        (lambda: EulerFormula.parse("Rz(a0)Ry(a0)Rx(a2)"), "once"),
        (lambda: EulerFormula((0, 1, 2), signs=(1, 2, 0)), "1 or -1"),
    ],
)
def test_refusals_name_the_cause(make, cause):
    with pytest.raises(OracleError, match=cause):
        oracle.to_quat(make())
