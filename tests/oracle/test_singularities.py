"""The digits asked for are right at, and 1e-300 from, gimbal lock, a half turn and the identity."""

import random
from fractions import Fraction

import pytest

from exact_reference import SEQUENCES, assert_digits, euler_matrix, flat, mp, real, rodrigues
from rotcheck import oracle
from rotcheck.oracle import EulerFormula
from rotcheck.oracle.euler_formula import all_formulas

TINY = mp.mpf("1e-300")
CONVENTIONS = [f(s) for s in SEQUENCES for f in (EulerFormula.intrinsic, EulerFormula.extrinsic)]
FORMULAS = CONVENTIONS + random.Random(0).sample(all_formulas(), 12)
AXIS = [Fraction(2, 7), Fraction(-3, 7), Fraction(6, 7)]


def poles(formula):
    """Each pole as text and as a number, with the direction that leads into the range."""
    if formula.repeats_axis:
        return [("0", 0, 1), ("pi", mp.pi, -1)]
    return [("-pi/2", -mp.pi / 2, 1), ("pi/2", mp.pi / 2, -1)]


def listed(formula, first, middle, last):
    by_argument = dict(zip(formula.arguments, (first, middle, last), strict=True))
    return [by_argument[n] for n in range(3)]


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_at_lock_the_last_listed_outer_angle_is_zero(formula):
    first, middle, last = formula.arguments
    for text, pole, _ in poles(formula):
        answer = oracle.to_euler(
            oracle.from_euler(listed(formula, 2, text, -0.5), formula), formula
        )
        assert not answer.unique
        assert answer.values[max(first, last)] == 0
        assert_digits([answer.values[middle]], [pole])
        found = listed(formula, answer.values[first], pole, answer.values[last])
        given = listed(formula, 2, pole, -0.5)
        with mp.workdps(60):
            assert mp.norm(euler_matrix(formula, found) - euler_matrix(formula, given)) < 1e-49


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_next_to_lock_all_three_angles_are_recovered(formula):
    for text, pole, inward in poles(formula):
        angles = listed(formula, 2, pole + inward * TINY, -0.5)
        exact = oracle.from_euler(listed(formula, 2, f"{text}+{inward}e-300", -0.5), formula)
        answer = oracle.to_euler(exact, formula)
        assert answer.unique
        assert_digits(answer, angles)
        with mp.workdps(400):  # and from a matrix that the oracle had no part in
            matrix = flat(euler_matrix(formula, angles))
        assert_digits(oracle.to_euler(oracle.from_matrix(matrix), formula), angles)


@pytest.mark.parametrize("formula", CONVENTIONS[::3], ids=str)
def test_tiny_angles_and_the_branch_cut(formula):
    for texts, angles in [
        (["1e-300", "2e-300", "-3e-300"], [TINY, 2 * TINY, -3 * TINY]),
        (["-pi", 1, "-pi+1e-300"], [mp.pi, 1, -mp.pi + TINY]),
        (["pi+1e-300", 1, "1e-300"], [-mp.pi + TINY, 1, TINY]),
    ]:
        assert_digits(oracle.to_euler(oracle.from_euler(texts, formula), formula), angles)


@pytest.mark.parametrize(
    ("text", "angle", "sign"),
    [
        ("1e-300", TINY, 1),
        ("pi-1e-300", mp.pi - TINY, 1),
        ("pi", mp.pi, 1),
        ("-pi", mp.pi, 1),
        ("pi+1e-300", mp.pi - TINY, -1),
        ("2pi-1e-300", TINY, -1),
    ],
)
def test_half_turn_and_identity(text, angle, sign):
    axis = [sign * real(c) for c in AXIS]
    matrix = flat(rodrigues(axis, angle))
    rotations = [oracle.from_axis_angle([*AXIS, text])]
    rotations.append(oracle.from_rotvec([f"({text})*({c})" for c in AXIS]))
    if angle != mp.pi:
        with mp.workdps(400):
            rotations.append(oracle.from_matrix([+entry for entry in matrix]))
    for rotation in rotations:
        quaternion = [mp.cos(angle / 2), *(c * mp.sin(angle / 2) for c in axis)]
        assert_digits(oracle.to_quat(rotation), quaternion)
        assert_digits(oracle.to_matrix(rotation), matrix)
        assert_digits(oracle.to_axis_angle(rotation), [*axis, angle])
        assert_digits(oracle.to_rotvec(rotation), [c * angle for c in axis])
        assert_digits(oracle.to_mrp(rotation), [c * mp.tan(angle / 4) for c in axis])
        assert oracle.to_rotvec(rotation).unique == (angle != mp.pi)


@pytest.mark.parametrize("angle", [0, 360, -720, "360*10^30"])
def test_whole_turns_are_exactly_the_identity(angle):
    rotation = oracle.from_axis_angle([*AXIS, angle], degrees=True)
    assert oracle.to_quat(rotation).values == (1, 0, 0, 0)
    assert oracle.to_axis_angle(rotation) == oracle.Answer((1, 0, 0, 0), unique=False)


@pytest.mark.parametrize(
    ("axis", "angle"),
    [
        ((1e300, 1e-300, 0), 1e-300),
        ((1e300, 1e-300, -1e-300), 3.0),
        ((5e-324, 0, 5e-324), 5e-324),
        ((1, 2, 3), 1.7e308),
    ],
)
def test_extreme_sizes(axis, angle):
    matrix = oracle.to_matrix(oracle.from_axis_angle([*axis, angle]))
    assert_digits(matrix, flat(rodrigues(axis, angle)))


def test_a_nearly_singular_matrix_still_has_a_nearest_rotation():
    stretched = [0, -1e-300, 0, 1e300, 0, 0, 0, 0, 1e-300]
    assert_digits(oracle.nearest_rotation(stretched), [0, -1, 0, 1, 0, 0, 0, 0, 1])
