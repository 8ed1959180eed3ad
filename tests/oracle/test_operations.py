"""The laws of the operations, and their singular cases."""

from fractions import Fraction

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
    rodrigues,
    square,
    whole_quaternions,
    whole_vectors,
)
from rotcheck import oracle
from rotcheck.oracle.operations import distance

rotations = whole_quaternions.map(oracle.from_quat)
IDENTITY = oracle.from_quat([1, 0, 0, 0])


def angle(a, b):
    return real(oracle.angle_between(a, b).values[0])


@given(whole_quaternions, whole_quaternions, whole_vectors)
def test_product_inverse_and_rotate_match_matrices(p, q, v):
    a, b = oracle.from_quat(p), oracle.from_quat(q)
    m, n = square(rational_matrix(p)), square(rational_matrix(q))
    assert_digits(oracle.to_matrix(oracle.multiply(a, b)), flat(m * n))
    assert_digits(oracle.to_matrix(oracle.inverse(a)), flat(m.T))
    assert_digits(oracle.rotate(a, v), flat(m * mp.matrix(v)))
    assert_places([1 + 2 * mp.cos(angle(a, b))], [sum(flat(m.T * n)[::4])])


@given(rotations, rotations, rotations)
def test_group_and_metric_laws(a, b, c):
    multiply = oracle.multiply
    assert angle(multiply(multiply(a, b), c), multiply(a, multiply(b, c))) == 0
    assert angle(multiply(a, oracle.inverse(a)), IDENTITY) == 0
    assert_digits([angle(multiply(c, a), multiply(c, b))], [angle(b, a)])
    assert angle(a, c) <= angle(a, b) + angle(b, c) + 1e-49
    assert distance(a, b) == float(angle(a, b))


@given(rotations, whole_vectors, st.integers(1, 31), st.fractions(-2, 2, max_denominator=20))
def test_slerp_turns_at_constant_speed_about_one_axis(start, axis, tenths, t):
    end = oracle.multiply(start, oracle.from_axis_angle([*axis, Fraction(tenths, 10)]))
    for long_way, whole in ((False, mp.mpf(tenths) / 10), (True, mp.mpf(tenths) / 10 - 2 * mp.pi)):
        step = oracle.multiply(
            oracle.inverse(start), oracle.slerp(start, end, t, long_way=long_way)
        )
        assert_digits(oracle.to_matrix(step), flat(rodrigues(axis, whole * real(t))))


@given(whole_vectors, whole_vectors, st.booleans())
def test_between_is_the_shortest_turn(u, v, opposite):
    v = [-2 * c for c in u] if opposite else v
    turn = oracle.between(u, v)
    assert_digits(oracle.rotate(turn, u), [c * mp.norm(u) / mp.norm(v) for c in v])
    cosine = mp.fdot(u, v) / mp.sqrt(mp.fdot(u, u) * mp.fdot(v, v))
    assert_digits([angle(turn, IDENTITY)], [mp.acos(cosine)])


@pytest.mark.parametrize("n", [2, 3, 5, 6, 7, 11])
def test_between_opposite_vectors_breaks_a_tie_by_the_first_axis(n):
    u = [f"1/sqrt({n})", f"sqrt({n})/{n}", 1]
    assert oracle.to_quat(oracle.between(u, [f"-({c})" for c in u])).values[:2] == (0, 0)


def test_next_to_opposite_vectors_the_axis_is_fixed():
    turn = oracle.between([1, 0, 0], [-1, 0, "1e-300"])
    assert_digits(oracle.to_quat(turn), ["5e-301", 0, -1, 0])
    assert distance(turn, oracle.from_quat([0, 0, 1, 0])) == 0


@pytest.mark.parametrize(("w", "x"), [(1e-300, 1), (0, 1), (-1e-300, -1)])
def test_next_to_a_half_turn_slerp_takes_the_shorter_arc(w, x):
    middle = oracle.slerp(IDENTITY, oracle.from_quat([w, 1, 0, 0]), 0.5)
    assert_digits(oracle.to_quat(middle), [mp.sqrt(0.5), x * mp.sqrt(0.5), 0, 0])
    assert distance(middle, oracle.from_quat([1, x, 0, 0])) == 0


def test_tiny_differences_keep_their_digits():
    a, b = (oracle.from_axis_angle([1, 2, 3, t]) for t in (1, "1+1e-300"))
    assert_digits(oracle.angle_between(a, b), ["1e-300"])
    assert_digits(oracle.angle_between(a, oracle.slerp(a, b, "1/4")), ["2.5e-301"])
    assert_digits(oracle.rotate(IDENTITY, [1e300, 1e-300, 0]), [1e300, 1e-300, 0])
    assert oracle.rotate(a, [0, 0, 0]).values == (0, 0, 0)
