"""Every expected value is the exact result, rounded once."""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from exact_reference import mp, rational_matrix
from rotcheck.oracle.notation import to_fraction
from rotcheck.suite.model.forms import all_forms, parse_form
from rotcheck.suite.model.representations import POSES, REPRESENTATIONS
from rotcheck.suite.model.widths import FLOAT32, FLOAT64
from rotcheck.suite.tools.golden.contents import Recipe, signature_of
from rotcheck.suite.tools.golden.enclosures import enclose
from rotcheck.suite.tools.golden.exact import expected_exactly
from rotcheck.suite.tools.golden.inputs import input_blocks
from rotcheck.suite.tools.golden.making import answers, make_vectors, round_in_bulk
from some_operations import SOME_OPERATIONS

_chance = random.Random(1)


def any_form(kind):
    return replace(_chance.choice(all_forms(kind)), passive=_chance.random() < 0.5)


def conversion(source, target):
    return signature_of(None, parse_form(source), parse_form(target))


# Each result has an exact zero, which comes of cancelling, and which no error bound can settle.
ALWAYS_BY_ORACLE = ("euler_rate_matrix", "euler_omega_matrix")
SIGNATURES = [
    *(
        signature_of(None, any_form(a), any_form(b))
        for a, b in [*itertools.product(REPRESENTATIONS, repeat=2), *[("quat", "euler")] * 8]
    ),
    *(
        signature_of(name, form, form)
        for name, operation in SOME_OPERATIONS.items()
        if name not in ALWAYS_BY_ORACLE
        for form in [any_form(operation.kind)]
    ),
    *(signature_of(None, any_form(a), any_form(b)) for a, b in itertools.permutations(POSES, 2)),
    conversion("trs:trs_xyzw", "affine"),
    conversion("affine:rows", "trs:srt_wxyz"),
]
TO_EULER = conversion("quat:wxyz", "euler:zyx,intrinsic")
TO_MATRIX = conversion("quat:wxyz", "matrix")


def label(signature):
    return f"{signature.operation.name}({signature.source}->{signature.target})"


def inputs_of(signature, count, width=FLOAT64):
    return np.concatenate([b.rows for b in input_blocks(Recipe(signature, count, 3, width))])


def assert_as_the_oracle(signature, inputs, width, most=None):
    """Returns how many rows were settled without it."""
    expected, unique, doubtful = round_in_bulk(signature, inputs, width)
    settled = np.delete(np.arange(len(inputs)), doubtful)
    for row in settled[:most]:
        right = expected_exactly(signature, inputs[row].tolist(), width)
        assert list(map(float.hex, expected[row])) == list(map(float.hex, right.values))
        assert unique[row] == right.unique
    return len(settled)


@pytest.mark.parametrize("width", [FLOAT64, FLOAT32], ids=lambda width: width.name)
@pytest.mark.parametrize("signature", SIGNATURES, ids=label)
def test_bulk_is_bit_identical_to_the_oracle(signature, width):
    inputs = inputs_of(signature, 1500, width)[np.r_[:15, 600:1500:4]]
    assert assert_as_the_oracle(signature, inputs, width, most=36) >= 15


def test_quaternion_to_euler_is_bit_identical_and_seldom_needs_the_oracle():
    inputs = inputs_of(TO_EULER, 100_000)
    assert len(round_in_bulk(TO_EULER, inputs, FLOAT64)[2]) < 30
    assert_as_the_oracle(TO_EULER, inputs[np.r_[:2000:2, 2000:100_000:500]], FLOAT64)


@pytest.mark.parametrize("signature", SIGNATURES, ids=label)
def test_the_bounds_hold_with_room_to_spare(signature):
    """A bound that is too small would misround only one value in millions."""
    inputs = inputs_of(signature, 1500)[600::30]
    enclosure = enclose(signature, inputs)
    rows = np.flatnonzero(enclosure.rounded(FLOAT32)[1])[:8]
    assert len(rows)
    for row in rows:
        right = signature.exact_answer(inputs[row].tolist(), 40).values
        for value, exact, bound in zip(enclosure.values, right, enclosure.bounds[row], strict=True):
            error = Fraction(value.hi[row]) + Fraction(value.low[row]) - to_fraction(exact)
            assert abs(error) <= bound / 4


def nearest_float32(number):
    guess = np.float32(float(number))
    near = [guess, *(np.nextafter(guess, np.float32(side)) for side in (-2, 2))]
    return float(min(near, key=lambda x: (abs(Fraction(float(x)) - number), x.view("u4") % 2)))


@pytest.mark.parametrize(("width", "nearest"), [(FLOAT64, float), (FLOAT32, nearest_float32)])
def test_matrices_equal_exact_rational_arithmetic(width, nearest):
    for vector in itertools.chain(*make_vectors(Recipe(TO_MATRIX, 2200, 0, width))):
        exact = rational_matrix(list(map(Fraction, vector.input)))
        assert vector.expected == list(map(nearest, exact)), vector.id


def expected(signature, row, width=FLOAT64, digits=None):
    return answers(Recipe(signature, 1, 0, width, digits), np.array([row], dtype=float))


def test_a_tie_that_is_broken_hundreds_of_digits_later():
    """x = (a + b) / |q| is just under a midpoint whose even neighbour is the upper one."""
    form, a = parse_form("quat:wxyz"), math.ldexp(1 + 2.0**-52, -500)
    row = [1, a, 0, 0, 1, math.ldexp(1, -553), 0, 0]
    assert expected(signature_of("quat_multiply", form, form), row).expected[0, 1] == a


def test_an_exact_tie_goes_to_even():
    """(3, 0, 0, 1) turns by the angle with cosine 4/5 and sine 3/5, so x is (4 vx - 3 vy) / 5."""
    form = parse_form("quat:wxyz")
    row = [3, 0, 0, 1, 5 * 2.0**51, -5, 0]  # x = 2^53 + 3, between 2^53 + 2 and 2^53 + 4
    assert expected(signature_of("quat_rotate", form, form), row).expected[0, 0] == 2.0**53 + 4


def test_float32_is_not_rounded_through_float64():
    """The exact x is within 2^-120 of a float32 midpoint, which a float64 would land on."""
    form, a = parse_form("quat:wxyz"), math.ldexp(1 + 2.0**-23, -60)
    row = [1, a, 0, 0, 1, math.ldexp(1, -84), 0, 0]
    assert expected(signature_of("quat_multiply", form, form), row, FLOAT32).expected[0, 1] == a


@pytest.mark.parametrize(
    ("row", "angles", "unique"),
    [
        ([0.5, 0.5, 0.5, -0.5], [-math.pi / 2, math.pi / 2, 0], False),
        ([0, 0, 0, -1], [math.pi, 0, 0], True),
        ([1e-200, 0, 0, -1], [-math.pi, 0, 0], True),
        ([1, 5e-324, 0, 0], [0, 0, 1e-323], True),
        ([1, 1e-200, 1e-200, 0], [0, 2e-200, 2e-200], True),
    ],
)
def test_lock_the_cut_and_underflow(row, angles, unique):
    found = expected(TO_EULER, row)
    assert (found.expected[0].tolist(), found.unique[0]) == (angles, unique)


def test_ties_between_rotations_are_not_unique():
    form = parse_form("quat:wxyz")
    slerp, between = (signature_of(name, form, form) for name in ("quat_slerp", "quat_between"))
    assert not expected(slerp, [1, 0, 0, 0, 0, 1, 0, 0, 0.5]).unique[0]
    assert expected(slerp, [1, 0, 0, 0, 0, 1, 0, 0, 1]).unique[0]
    assert not expected(between, [0.6, 0.8, 0, -0.6, -0.8, 0]).unique[0]
    assert expected(between, [0.6, 0.8, 0, -0.6, -0.8, 1e-30]).unique[0]


def test_more_digits():
    (texts,) = expected(TO_EULER, [2, 0, 0, 1], digits=40).digits
    assert texts == [mp.nstr(2 * mp.atan(mp.mpf(1) / 2), 40), "0", "0"]
