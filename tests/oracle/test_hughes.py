"""Hughes's formulas against the general oracle."""

from fractions import Fraction

import pytest
from hypothesis import given

from exact_reference import (
    assert_digits,
    assert_places,
    mp,
    rational_unit_quaternion,
    real,
    whole_quaternions,
    whole_vectors,
)
from rotcheck import oracle
from rotcheck.oracle import EulerFormula
from rotcheck.oracle.papers import hughes

unit_quaternions = whole_quaternions.map(rational_unit_quaternion)
each_sequence = pytest.mark.parametrize("sequence", hughes.SEQUENCES)


def rotation(xyzw):
    return oracle.from_quat([xyzw[3], *xyzw[:3]])


def assert_same(xyzw, general):
    assert oracle.angle_between(rotation(xyzw.values), general).values[0] < 1e-49


@given(unit_quaternions.filter(lambda q: any(q[:3])))
def test_axis_and_angle(q):
    *axis, phi = hughes.axis_and_angle(q).values
    assert_places(hughes.quaternion(axis, phi).values, q)
    assert_same(hughes.quaternion(axis, phi), oracle.from_axis_angle([*axis, phi], degrees=True))
    assert_digits(hughes.squared_norm([3 * c for c in q]), [9])


@given(unit_quaternions, unit_quaternions, unit_quaternions, whole_vectors)
def test_algebra(a, b, c, v):
    ab, bc = hughes.multiply(a, b), hughes.multiply(b, c)
    assert_same(ab, oracle.multiply(rotation(a), rotation(b)))
    assert_places(hughes.multiply(ab.values, c).values, hughes.multiply(a, bc.values).values)
    assert_digits(hughes.multiply(a, hughes.IDENTITY), a)
    assert_digits(hughes.multiply(hughes.IDENTITY, a), a)
    assert_places(hughes.multiply(a, hughes.conjugate(a).values).values, hughes.IDENTITY)
    assert_places(hughes.multiply(a, hughes.conjugate_second_form(a).values).values, [0, 0, 0, -1])
    assert_digits(hughes.rotate(a, v), oracle.rotate(rotation(a), v))
    assert_digits(hughes.transform(a, v), oracle.rotate(oracle.inverse(rotation(a)), v))


def test_products_do_not_commute():
    i, j = [1, 0, 0, 0], [0, 1, 0, 0]
    assert hughes.multiply(i, j).values == (0, 0, 1, 0)
    assert hughes.multiply(j, i).values == (0, 0, -1, 0)


@each_sequence
@pytest.mark.parametrize("numbers", [(1, 2, 4, 7), (3, -8, 2, -1)])
def test_each_step(sequence, numbers):
    q, formula = rational_unit_quaternion(numbers), EulerFormula.intrinsic(sequence)
    theta = oracle.to_euler(rotation(q), formula, 60, degrees=True).values
    third = [int(n == formula.axes[2]) for n in range(3)]
    v3rot = oracle.rotate(rotation(q), third).values
    assert_digits(hughes.rotated_third_axis(q, sequence), v3rot)
    assert_digits(hughes.first_two_angles(q, sequence), theta[:2])
    first_two = oracle.from_euler([*theta[:2], 0], formula, degrees=True)
    assert_same(hughes.first_two_turns(theta[:2], sequence), first_two)
    assert_digits(hughes.next_axis(sequence), [third[-1], *third[:-1]])
    cosine, sine = mp.cos_sin(mp.radians(real(theta[2])))
    products = hughes.dot_and_cross(q, sequence, theta[:2]).values
    assert_places(products, [cosine, *(sine * real(c) for c in v3rot)])
    assert_digits(hughes.third_angle(q, sequence, theta[:2]), theta[2:])
    assert_digits(hughes.euler_angles(q, sequence), theta)
    assert_same(hughes.quaternion_from_euler(theta, sequence), rotation(q))


@each_sequence
def test_a_third_angle_of_180_is_lost(sequence):
    *angles, mismatch = hughes.round_trip_from_angles([30, 60, 180], sequence).values
    assert_digits(angles, [30, 60, 0])
    assert mismatch >= 1
    nearly = hughes.round_trip_from_angles([30, 60, "-180+1e-30"], sequence)
    assert_digits(nearly, [30, 60, Fraction(1, 10**30) - 180, 0])


def test_match_criterion():
    q = [Fraction(c, 5) for c in (1, 2, 2, 4)]
    assert hughes.mismatch(q, [-c for c in q]).values == (0,)
    assert_digits(hughes.mismatch(hughes.IDENTITY, q), [1])
    assert hughes.Trial("312", (), (), 9e-7).matches
    assert not hughes.Trial("312", (), (), 1e-6).matches


def test_selected_mode():
    """Each sequence keeps the sum of the outer angles at one pole, the difference at the other."""
    trials, kept = hughes.selected_rotation_test(2, seed=1), set()
    assert len(trials) == 12 * 2 * 2
    for trial in trials:
        first, pole, third = map(real, trial.drawn)
        assert trial.matches and trial.angles[0] == 0
        assert_digits(trial.angles[1:2], [pole])
        turns = {"sum": third + first, "difference": third - first}
        gaps = {name: mp.sin(mp.radians(x - trial.angles[2]) / 2) for name, x in turns.items()}
        (name,) = (name for name, gap in gaps.items() if abs(gap) < 1e-45)
        kept.add((trial.sequence, name))
    assert len(kept) == 12 * 2


def test_random_mode():
    trials = hughes.random_rotation_test(4, seed=1)
    assert len(trials) == 4 * 12
    for trial in trials:
        formula = EulerFormula.intrinsic(trial.sequence)
        assert trial.matches
        assert_digits(trial.angles, oracle.to_euler(rotation(trial.drawn), formula, degrees=True))
    assert hughes.random_rotation_test(1, seed=1) == trials[:12]
    assert hughes.random_rotation_test(1, seed=2)[0].drawn != trials[0].drawn


@each_sequence
def test_rounding_breaks_the_arcsine(sequence):
    """Fig. 4's quaternion is 3e-7 too long. Normalised, it passes in every sequence."""
    q = [0, 0, "0.707107", "0.707107"]
    *angles, mismatch = hughes.round_trip(q, sequence).values
    assert mismatch == 0
    if sequence in ("121", "123", "212", "213"):
        assert_digits(hughes.euler_angles(q, sequence), angles)
    else:
        with pytest.raises(oracle.OracleError, match=r"arc(sin|cos) of a number beyond 1"):
            hughes.euler_angles(q, sequence)
