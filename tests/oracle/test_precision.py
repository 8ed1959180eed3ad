"""Doubled precision, the caller's context, and the documented examples."""

import doctest
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_reference import assert_digits, mp
from rotcheck import oracle
from rotcheck.oracle.euler_formula import all_formulas
from rotcheck.oracle.papers import hughes
from rotcheck.oracle.precision import MAX_DIGITS, Answer, resolve

hard_numbers = st.sampled_from([0, 1, -1, "pi", "pi/2", "sqrt(2)", 1e-30, "1+1e-30", 1e30])
numbers = hard_numbers | st.floats(-4, 4, width=32)
triples, formulas = st.tuples(numbers, numbers, numbers), st.sampled_from(all_formulas())
rotations = st.one_of(
    st.builds(oracle.from_euler, triples, formulas),
    triples.map(oracle.from_rotvec),
    triples.map(oracle.from_mrp),
    triples.map(lambda v: oracle.from_quat([*v, 1])),
)


@given(rotations, formulas, st.sampled_from([3, 16, 50]))
def test_twice_the_precision_changes_no_digit(rotation, formula, digits):
    longer = oracle.Rotation(rotation.quaternion, 2 * rotation.bits)  # looks further for zeros too
    writers = [oracle.to_quat, oracle.to_matrix, oracle.to_axis_angle, oracle.to_rotvec]
    for write in (*writers, oracle.to_mrp, partial(oracle.to_euler, formula=formula)):
        answer, finer = write(rotation, digits=digits), write(longer, digits=2 * digits)
        assert_digits(answer, finer, digits)
        assert answer.unique == finer.unique


def test_a_thousand_digits():
    answer = oracle.to_axis_angle(oracle.from_quat([1, 0, 0, 2]), 1000)
    assert_digits(answer, [0, 0, 1, 2 * mp.atan(2)], 1000)


@pytest.mark.parametrize("digits", [0, -1, MAX_DIGITS + 1])
def test_digits_out_of_range(digits):
    with pytest.raises(oracle.OracleError, match="digits must be"):
        oracle.to_quat(oracle.from_mrp([0, 0, 0]), digits)


def test_a_result_that_never_settles_is_refused():
    with pytest.raises(oracle.OracleError, match="did not settle"):
        resolve(lambda work: Answer((work.mp.mpf(work.mp.prec),)), 1, 10)


def test_the_callers_context_is_neither_used_nor_changed():
    with mpmath.workprec(7):
        general = oracle.to_axis_angle(oracle.from_quat([1, 0, 0, "sqrt(3)"]))
        paper = hughes.quaternion([0, 0, 1], 90)
        with pytest.raises(oracle.OracleError):
            oracle.to_quat(oracle.from_quat([0, 0, 0, 0]))
        assert mpmath.mp.prec == 7
    assert_digits(general, [0, 0, 1, 2 * mp.pi / 3])
    assert_digits(paper, [0, 0, mp.sqrt(0.5), mp.sqrt(0.5)])
    assert all(type(value) is mpmath.mpf for value in general.values + paper.values)


def test_threads_do_not_share_a_precision():
    rotation, digits = oracle.from_quat([1, 0, 0, 2]), [5, 400] * 50
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(partial(oracle.to_rotvec, rotation), digits))
    angle = 2 * mp.atan(2)
    for answer, count in zip(answers, digits, strict=True):
        assert_digits(answer, [0, 0, angle], count)


def test_the_examples_in_the_docstring():
    result = doctest.testmod(oracle)
    assert result.attempted and not result.failed
